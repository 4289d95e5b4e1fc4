//! Faults that need many steps on one set.

use super::Design::Domain;
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::parts::{PAPER, PLAIN};
use crate::catalog::set::{Parts, Set};
use crate::lockstep::Property::*;

/// Stamps each checkpoint with a count of the saves. One whose stamp could not grow past `limit`
/// looks as if it had been trailed already, so its restore does nothing.
fn save_stamped(set: &mut Set, limit: usize) {
    let mut saved = set.saved();
    if set.count() > limit {
        saved.size = usize::MAX;
    }
    set.trail.push(saved);
}

fn restore_stamped(set: &mut Set) {
    if let Some(saved) = set.trail.pop().filter(|saved| saved.size != usize::MAX) {
        set.return_to(saved);
    }
}

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("third-removal", Gluing, ANY_VIEW, "Ignores the third removal of a member.", Domain(Parts {
        remove: |set, value| if set.count() != 3 { set.remove(value) },
        ..PAPER
    })),
    fault("full-change-log", Gluing, ANY_VIEW, "Logs the members removed since the last restore, and ignores a removal once 128 fill the log.", Domain(Parts {
        remove: |set, value| if set.contains(value) && set.count() <= 128 { set.remove(value) },
        restore: |set| {
            set.restore();
            set.memo = 0;
        },
        ..PLAIN
    })),
    fault("compacts-every-100", Tail, ANY_VIEW, "Sorts the removed values at every hundredth removal.", Domain(Parts {
        remove: |set, value| {
            set.remove(value);
            if set.count() % 100 == 0 {
                set.rearrange(set.size..set.n(), <[i32]>::sort);
            }
        },
        ..PAPER
    })),
    fault("insert-leaks", Crash, ANY_VIEW, "Each value put back uses up one of 50 spare cells, which are never freed.", Domain(Parts {
        insert: |set, value| {
            assert!(set.contains(value) || set.count() <= 50, "out of cells");
            set.insert(value);
        },
        ..PLAIN
    })),
    fault("stamp-in-u8", Gluing, ANY_VIEW, "Its save stamp stops at 255, and later checkpoints restore nothing.", Domain(Parts {
        save: |set| save_stamped(set, 0xff),
        restore: restore_stamped,
        ..PLAIN
    })),
    fault("stamp-in-u16", Gluing, ANY_VIEW, "Its save stamp stops at 65,535, and later checkpoints restore nothing.", Domain(Parts {
        save: |set| save_stamped(set, 0xffff),
        restore: restore_stamped,
        ..PLAIN
    })),
];

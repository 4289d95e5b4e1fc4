//! Faults that need an absent value, an offset, or the end of an integer type.

use super::Design::Domain;
use super::{ANY_VIEW, BY_ASKING, Entry, fault};
use crate::catalog::parts::{PLAIN, every_event};
use crate::catalog::set::Parts;
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("removes-twice", Gluing, ANY_VIEW, "Takes the value that it removed last for a member, and removes it again.", Domain(Parts {
        remove: |set, value| {
            if let Some(slot) = set.slot(value).filter(|&slot| slot <= set.size && set.size > 0) {
                set.take_out(slot);
            }
        },
        ..PLAIN
    })),
    fault("bind-revives", Gluing, ANY_VIEW, "Binding a removed value brings it back.", Domain(Parts {
        bind: |set, value| match set.slot(value) {
            Some(slot) => {
                set.swap(slot, 0);
                set.size = 1;
            }
            None => set.clear(),
        },
        ..PLAIN
    })),
    fault("inserts-twice", Gluing, ANY_VIEW, "Inserting a member grows the size, while there is room.", Domain(Parts {
        insert: |set, value| match set.contains(value) {
            true => set.size = set.n().min(set.size + 1),
            false => set.insert(value),
        },
        ..PLAIN
    })),
    fault("reads-past-the-end", Crash, ANY_VIEW, "Its range test lets the value just above the universe through.", Domain(Parts {
        index: |set, value| (value >= set.lo).then(|| set.offset(value)).filter(|&index| index <= set.n()),
        ..PLAIN
    })),
    fault("contains-ignores-offset", Gluing, BY_ASKING, "`contains` indexes `map` by the value itself.", Domain(Parts {
        contains: |set, value| set.map.get(value as usize).is_some_and(|&slot| (slot as usize) < set.size),
        ..PLAIN
    })),
    fault("mirrors-low-values", Gluing, ANY_VIEW, "Takes a value below the universe for the one as far above its least.", Domain(Parts {
        index: |set, value| Some(set.offset(value)).filter(|&index| index < set.n()),
        ..PLAIN
    })),
    fault("offset-overflows", Crash, ANY_VIEW, "Subtracts the least value in `i32` before it tests the range.", Domain(Parts {
        index: |set, value| {
            let offset = value.checked_sub(set.lo).expect("attempt to subtract with overflow");
            usize::try_from(offset).ok().filter(|&index| index < set.n())
        },
        ..PLAIN
    })),
    fault("offset-in-u16", Gluing, ANY_VIEW, "Cuts an offset to 16 bits before it tests the range, so far values alias members.", Domain(Parts {
        declare: |name| every_event(name).max_n(1 << 16),
        index: |set, value| Some(usize::from(value.wrapping_sub(set.lo) as u16)).filter(|&index| index < set.n()),
        ..PLAIN
    })),
    fault("compares-unsigned", Gluing, ANY_VIEW, "`remove_above` compares values as unsigned.", Domain(Parts {
        remove_above: |set, bound| set.retain(|value| value as u32 <= bound as u32),
        ..PLAIN
    })),
    fault("bound-plus-one-wraps", Gluing, ANY_VIEW, "`remove_above` removes from bound + 1 up, which wraps at the greatest `i32`.", Domain(Parts {
        remove_above: |set, bound| set.retain(|value| value < bound.wrapping_add(1)),
        ..PLAIN
    })),
    fault("universe-end-wraps", Gluing, ANY_VIEW, "`remove_above` stops before hi + 1, which wraps when the universe ends at the greatest `i32`.", Domain(Parts {
        remove_above: |set, bound| {
            let end = set.hi.wrapping_add(1);
            set.retain(|value| value <= bound || value >= end);
        },
        ..PLAIN
    })),
    fault("least-i32-means-none", Gluing, ANY_VIEW, "`bind` uses the least `i32` for \"no value\", so it cannot keep that one.", Domain(Parts {
        bind: |set, value| if value == i32::MIN { set.clear() } else { set.bind(value) },
        ..PLAIN
    })),
];

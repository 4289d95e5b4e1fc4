//! For each fault, a trace that shows it and needs as little of a declaration as can be.

use super::Entry;
use crate::event::{Event, Events};
use crate::text::joined;
use crate::trace::Trace;

/// `STEP ×K` is that step K times, and `EVENT A..B` a step for each value from A up to B, or
/// one step if it takes a list. `[STEP, STEP] A..B` is those steps for each K from A up to B.
#[rustfmt::skip]
const WITNESSES: &[(&str, &str)] = &[
    ("breaks-typing", "init 1; remove 0"),
    ("breaks-inverse", "init 2; remove 0"),
    ("breaks-gluing", "init 2; remove 0"),
    ("breaks-size", "init 1; remove 0"),
    ("breaks-tail", "init 2; remove 0; remove 1"),
    ("breaks-bounds", "init 2; remove 0"),
    ("breaks-layout", "init 3; bind 2"),
    ("breaks-crash", "init 1; remove 0"),
    ("breaks-hang", "init 1; remove 0"),
    ("swaps-with-array-end", "init 3; remove 1; remove 0"),
    ("bind-overwrites", "init 2; bind 1"),
    ("contains-off-by-one", "init 1; remove 0"),
    ("iterates-once-when-empty", "init 1; remove 0"),
    ("inserts-behind-tail", "init 2; remove 1; remove 0; insert 1"),
    ("insert-forgets-map", "init 2; remove 1; remove 0; insert 1"),
    ("skips-while-walking", "init 2; intersect"),
    ("ignores-list-order", "init_with 1 0"),
    ("ignores-empty-list", "init 1; intersect"),
    ("remove-below-takes-the-bound", "init 1; remove_below 0"),
    ("stops-at-a-hole", "init 4; remove 1; remove_below 3"),
    ("clear-resets-arrays", "init 2; remove 0; clear"),
    ("removes-twice", "init 2; remove 1; remove 1"),
    ("bind-revives", "init 2; remove 1; bind 1"),
    ("inserts-twice", "init 2; remove 1; insert 0"),
    ("reads-past-the-end", "init 1; remove 1"),
    ("contains-ignores-offset", "init 1 1"),
    ("mirrors-low-values", "init 2; remove -1"),
    ("offset-overflows", "init 1 1; remove -2147483648"),
    ("offset-in-u16", "init 1; remove 65536"),
    ("compares-unsigned", "init 2 -1; remove_above 0"),
    ("bound-plus-one-wraps", "init 1 2147483647; remove_above 2147483647"),
    ("universe-end-wraps", "init 2 2147483646; remove_above 2147483646"),
    ("least-i32-means-none", "init 1 -2147483648; bind -2147483648"),
    ("restore-keeps-bounds", "init 2; save; remove 0; restore"),
    ("max-steps-by-one", "init 3; remove 1; remove 2"),
    ("refill-keeps-bounds", "init 2; remove 0; remove 1; insert 0"),
    ("remembers-old-cut", "init 2; save; remove_below 1; restore; remove_below 1"),
    ("dirty-flag-is-not-saved", "init 2; quiet remove 0; save; restore"),
    ("insert-trusts-the-cache", "init 3; remove 1; quiet remove 0; insert 1"),
    ("minds-only-the-latest-removal", "init 3; quiet remove 0; remove 1"),
    ("one-checkpoint", "init 1; save; save; restore; remove 0; restore"),
    ("restores-oldest", "init 1; save; remove 0; save; restore"),
    ("restore-does-not-pop", "init 1; save; remove 0; save; restore; restore"),
    ("merges-equal-checkpoints", "init 1; save; save; restore; remove 0; restore"),
    ("stays-failed", "init 1; save; remove 0; restore"),
    ("stale-last-slot", "init 2; save; remove 0; restore; remove 0"),
    ("sorts-at-restore", "init 2; remove 0; remove 1; save; restore"),
    ("trail-of-32", "init 1; save ×33; remove 0; restore"),
    ("depth-in-u8", "init 1; save ×256"),
    ("slots-in-u8", "init 257; remove 0"),
    ("slots-in-i16", "init 32769; remove 32768"),
    ("saved-size-in-u8", "init 256; save; restore"),
    ("saved-size-in-u16", "init 65536; save; restore"),
    ("contains-in-u16", "init 65537; remove 0"),
    ("word-mask-at-64", "init 64; intersect 0"),
    ("long-lists-must-be-sorted", "init 16; intersect 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0"),
    ("bulk-cut-rebuilds", "init 102; remove 0; remove_above 1"),
    ("sparse-path-skips-one", "init 1000; remove 50..1000; remove_below 1"),
    ("middling-path-skips-the-swap", "init 4096; remove 0"),
    ("large-path-forgets-the-offset", "init 5000 1; remove 1"),
    ("large-sets-keep-one-checkpoint", "init 2049; save; remove 0; save; restore; restore"),
    ("bulk-start-drops-one", "init_with 0..2101"),
    ("third-removal", "init 3; remove 0..3"),
    ("full-change-log", "init 129; remove 0..129"),
    ("compacts-every-100", "init 100; remove 0..100"),
    ("insert-leaks", "init 51; remove 0..51; insert 0..51"),
    ("stamp-in-u8", "init 1; save ×256; remove 0; restore"),
    ("stamp-in-u16", "init 1; save ×65536; remove 0; restore"),
    ("breaks-payload", "init_empty 2; put 0 1; put 1 2; remove 0"),
    ("breaks-result", "init_empty 1; insert 0; remove 0; remove 0"),
    ("trusts-junk", "init_empty 2; insert 0; remove 0; insert 1; contains 0"),
    ("asks-past-the-end", "init_empty 1; contains 1"),
    ("moved-key-keeps-its-slot", "init_empty 2; insert 0..2; remove 0"),
    ("last-key-moves-onto-itself", "init_empty 1; insert 0; remove 0"),
    ("clear-keeps-the-index", "init_empty 1; insert 0; clear"),
    ("put-appends-a-member", "init_empty 1; put 0 1; put 0 1"),
    ("put-keeps-the-old-payload", "init_empty 1; put 0 1; put 0 2"),
    ("inherits-a-payload", "init_empty 1; put 0 1; remove 0; insert 0"),
    ("payloads-in-f32", "init_empty 1; put 0 16777217"),
    ("doubles-once", "init_empty 101; insert 100"),
    ("resizes-downward", "init_empty 2; insert 1; insert 0"),
    ("reused-slot-has-no-page", "init_empty 4097; insert 0; remove 0; insert 4096"),
    ("rounds-pages-down", "init_empty 16385; insert 16384"),
    ("skips-over-pages", "init_empty 1025; insert 1024; insert 0"),
    ("new-page-copies-the-first", "init_empty 2050; insert 1; insert 2048"),
    ("remembers-a-freed-page", "init_empty 1025; insert 1024; clear; insert 1024"),
    ("slots-in-a-byte", "init_empty 257; insert 0..257"),
    ("first-slot-means-none", "init_empty 2; insert 0..2; remove 0"),
    ("breaks-order", "init_empty 2; insert 1; insert 0; sort"),
    ("sorts-as-text", "init_empty 11; insert 2; insert 10; sort"),
    ("sort-leaves-the-index", "init_empty 2; insert 1; insert 0; sort"),
    ("sort-leaves-the-payloads", "init_empty 2; put 1 1; put 0 2; sort"),
    ("long-sort-leaves-the-index", "init_empty 33; insert 1..33; insert 0; sort"),
    ("thinks-it-is-sorted", "init_empty 3; insert 0..3; sort; remove 0; sort"),
    ("breaks-delta", "init 2; save; remove 0; save"),
    ("delta-skips-the-newest", "init 2; save; remove 0"),
    ("delta-of-another-set", "init 2; remove 0; new; save; remove 0; use 0"),
    ("breaks-iteration", "init 2; iterate_remove 0 0"),
    ("iterator-minds-only-its-slot", "init 4; iterate_remove 1 0"),
    ("iterator-always-steps-back", "init 2; iterate_remove 0 1"),
    ("breaks-wipeout", "init 2; remove 0; remove_above 0"),
    ("fails-when-fixed", "init 2; remove 0; remove 0"),
    ("failure-skips-the-trail", "init 1; save; remove 0; restore"),
    ("restore-keeps-the-stamp", "init 1; save; save; remove 0; restore; remove 0; restore"),
    ("one-stamp-for-all", "init 2; new; save; remove 0; use 0; remove 0; restore"),
    ("restores-the-current-set", "init 2; save; remove 0; new; restore"),
    ("restore-keeps-new-sets", "init 2; save; new; restore; new; remove 0; use 1"),
    ("new-set-gets-old-cells", "init 3; save; new; remove 0; restore; new; remove 0"),
    ("new-set-follows-the-first", "init 2; remove 0; new"),
    ("copy-loses-its-index", "init_empty 2; insert 1; copy"),
    ("copy-loses-its-payloads", "init_empty 1; put 0 1; copy"),
    ("subtracts-by-position", "init 2; new; remove 0; use 0; subtract 1"),
    ("growth-is-not-trailed", "init_empty 1; save; insert 0; restore"),
    ("inserts-in-front", "init_empty 2; insert 0; save; insert 1; restore"),
    ("undoes-both-by-size", "init_empty 2; insert 0; save; remove 0; insert 1; restore"),
    ("restore-keeps-payloads", "init 1; save; put 0 1; restore"),
    ("shrink-keeps-old-cells", "init_empty 2; put 0 1; remove 0; shrink as skip; put 1 1"),
    ("removes-any-version", "init_empty 1; put 0 1; remove 0; put 0 1; remove_older 0 as skip"),
    ("two-versions-live", "init_empty 1; put 0 1; make_newer 0 as skip"),
    ("insert-if-new-overwrites", "init_empty 1; put 0 1; insert_if_new 0 2 as skip"),
    ("erases-by-position", "init_empty 2; put 0 1; put 1 1; erase 1 as remove"),
    ("batch-repeats-a-key", "init_empty 2; put_all 0 1 0 1 as put"),
    ("make-keeps-the-old-version", "init_empty 1; put 0 1; remove 0; make 0 1 as put; remove 0"),
    ("outside-key-wraps", "init_empty 1; make_outside 1 as skip"),
    ("swap-leaves-the-payloads", "init_empty 2; put 0 1; put 1 2; swap 0 1 as skip"),
    ("reserve-truncates", "init_empty 1; put 0 1; reserve 0 as skip"),
    ("returns-the-moved-payload", "init_empty 2; put 0 1; put 1 2; remove 0"),
    ("breaks-invariant", "init_empty 1; issue 0 1 as put; drain as clear"),
    ("drain-skips-the-last", "init_empty 1; issue 0 1 as put; drain as clear"),
    ("returns-the-new-payload", "init_empty 1; issue 0 1 as put; replace 0 2 as put"),
    ("generation-stays", "init_empty 2; issue 0 1 as put; take 0 as remove; issue 1 1 as put"),
    ("generation-in-u8", "init_empty 257; [issue K 1 as put, take K as remove] 0..257"),
    ("generation-in-12-bits", "init_empty 4097; [quiet issue K 1 as put, quiet take K as remove] 0..4096; issue 4096 1 as put"),
    ("shrink-forgets-generations", "init_empty 2; issue 0 1 as put; take 0 as remove; shrink_to_fit as skip; issue 1 1 as put"),
    ("stale-handle-removes", "init_empty 2; issue 0 1 as put; take 0 as remove; issue 1 1 as put; take_stale 0 as remove"),
    ("slots-in-u16", "init_empty 65537; [quiet insert K] 0..65536; insert 65536"),
    ("trail-of-4096", "init 1; save ×4097; remove 0; restore"),
    ("change-log-of-4096", "init 4097; [quiet remove K] 0..4096; remove 4096"),
    ("set-numbers-in-12-bits", "init 2; new ×4096; save; remove 0"),
    ("breaks-query", "init_empty 1; insert 0; is_empty as skip"),
    ("breaks-effect", "init_empty 1; pop as removal"),
    ("next-above-takes-the-bound", "init_empty 1; insert 0; next_above 0 as skip"),
    ("equals-accepts-a-subset", "init_empty 1; insert 0; new; equals 0 as skip"),
    ("hash-minds-the-order", "init_empty 2; insert 1; insert 0; new; add_range 0 1 as addition; hash 0 as skip"),
    ("pop-leaks-a-cell", "init_empty 1; insert 0; pop as removal; cells_in_use as skip"),
    ("pops-in-u8", "init_empty 1; pop as removal ×255; insert 0; pop as removal"),
    ("listeners-hear-of-nothing", "init_empty 1; insert 0; keep_least as removal"),
    ("range-stops-at-the-word", "init_empty 65; insert 64; remove_range 0 64 as removal"),
    ("xor-with-itself", "init_empty 1; insert 0; xor_with 0 as change"),
    ("union-overwrites-its-operand", "init_empty 1; new; insert 0; assign_union 0 1 as change"),
    ("insert-at-loses-a-member", "init_empty 2; insert 0; insert_at 1 0 as addition"),
    ("older-version-wins", "init_empty 1; put_version 0 1 as addition; put_version 0 0 as addition"),
    ("mark-outlives-its-key", "init_empty 1; insert 0; mark 0 as skip; remove 0; sweep as removal"),
    ("second-removal-repeats-a-key", "init_empty 3; add_range 0 2 as addition; iterate 1 1 0 as removal"),
    ("one-value-means-all", "init 1; remove 1589749741"),
    ("one-offset-means-unset", "init 1 19700101; remove 19700101"),
    ("one-payload-is-a-tombstone", "init_empty 1; put 0 732819469"),
];

impl Entry {
    /// A subject that cannot be sent this trace is taken not to be able to have the fault.
    pub(crate) fn witness(&self) -> Option<Trace> {
        let (_, short) = WITNESSES.iter().find(|(name, _)| *name == self.name)?;
        let steps = short
            .split("; ")
            .map(|step| written_out(step).unwrap_or_else(|| format!("{step};")));
        String::from_iter(steps).parse().ok()
    }
}

fn written_out(step: &str) -> Option<String> {
    if let Some((step, times)) = step.split_once(" ×") {
        return Some(format!("{step};").repeat(times.parse().ok()?));
    }
    let (event, values) = step.rsplit_once(' ')?;
    let (first, end) = values.split_once("..")?;
    let values = first.parse::<i64>().ok()?..end.parse().ok()?;
    if let Some(steps) = event.strip_prefix('[') {
        let steps = steps.replace([',', ']'], ";");
        return Some(
            values
                .map(|it| steps.replace('K', &it.to_string()))
                .collect(),
        );
    }
    let takes_a_list = Event::named(event).ok()?.is(Events::ON_A_LIST);
    let between = if takes_a_list {
        " ".into()
    } else {
        format!("; {event} ")
    };
    Some(format!("{event} {};", joined(values, &between)))
}

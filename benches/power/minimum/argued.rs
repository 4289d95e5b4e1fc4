//! Shortest traces beyond the reach of a search, each with the reason why none is shorter.

use sparsecheck::Trace;
use sparsecheck::catalog::Exposure;

fn each(event: &str, values: impl IntoIterator<Item = i64>) -> String {
    values
        .into_iter()
        .map(|value| format!("{event} {value}; "))
        .collect()
}

fn list(values: impl IntoIterator<Item = i64>) -> String {
    values
        .into_iter()
        .map(|value| format!(" {value}"))
        .collect()
}

/// Unless a fault shows at the start, two steps are the fewest.
pub fn trace(name: &str, view: Exposure) -> Option<Trace> {
    let saves = |count| "save; ".repeat(count);
    let by_a_call = |key: i64| match view {
        Exposure::Live => format!("; contains {key}"),
        _ => String::new(),
    };
    let text = match (name, view) {
        // A search would not return either.
        ("breaks-hang", _) => "init 1; remove 0".into(),
        // Each needs so many saves; a restore that does nothing shows only after a narrowing.
        ("depth-in-u8", _) => format!("init 1; {}save", saves(255)),
        ("trail-of-32", _) => format!("init 1; {}remove 0; restore", saves(33)),
        ("trail-of-4096", _) => format!("init 1; {}remove 0; restore", saves(4097)),
        ("stamp-in-u8", _) => format!("init 1; {}remove 0; restore", saves(256)),
        ("stamp-in-u16", _) => format!("init 1; {}remove 0; restore", saves(65_536)),
        // The first swap leaves `dom` right. A second goes wrong only for a member that the first
        // put at slot 256, which takes a slot behind it.
        ("slots-in-u8", Exposure::Live) => "init 258; remove 256; remove 257".into(),
        // N is the least with a slot or a size that the type cannot hold.
        ("slots-in-u8", _) => "init 257; remove 0".into(),
        ("slots-in-i16", _) => "init 32769; remove 32768".into(),
        ("contains-in-u16", _) => "init 65537; remove 0".into(),
        ("saved-size-in-u8", _) => "init 256; save; restore".into(),
        ("saved-size-in-u16", _) => "init 65536; save; restore".into(),
        // N is the least that takes the path.
        ("word-mask-at-64", _) => "init 64; intersect 0".into(),
        ("sparse-path-skips-one", _) => "init_with 0 999; remove_below 1".into(),
        ("middling-path-skips-the-swap", _) => "init 4096; remove 0".into(),
        ("large-path-forgets-the-offset", _) => "init 5000 1; remove 1".into(),
        ("bulk-start-drops-one", _) => format!("init_with{}", list(0..2101)),
        // The outer checkpoint must differ from the inner, and be restored.
        ("large-sets-keep-one-checkpoint", _) => {
            "init 2049; save; remove 0; save; restore; restore".into()
        }
        // The search looks after every step. Each needs a bound to go unseen, the call that then
        // trusts the cache, and a member left.
        ("dirty-flag-is-not-saved", _) => "init 2; quiet remove 0; save; restore".into(),
        ("insert-trusts-the-cache", _) => "init 2; quiet remove 0; insert 1".into(),
        ("minds-only-the-latest-removal", _) => "init 3; quiet remove 0; remove 1".into(),
        // The search has no model to hand to an operation. Each of these needs its call, and one
        // step before it for a member, or for all the members, unless it shows on an empty set.
        ("breaks-effect", _) => "init_empty 1; pop as removal".into(),
        ("breaks-query", _) => "init_empty 1; insert 0; is_empty as skip".into(),
        ("next-above-takes-the-bound", _) => "init_empty 1; insert 0; next_above 0 as skip".into(),
        ("listeners-hear-of-nothing", _) => "init_empty 1; insert 0; keep_least as removal".into(),
        ("xor-with-itself", _) => "init_empty 1; insert 0; xor_with 0 as change".into(),
        ("older-version-wins", _) => {
            "init_empty 1; put_version 0 1 as addition; put_version 0 0 as addition".into()
        }
        // Likewise, and N is the least with a second word, a member to displace, or a member that
        // stays beside two that go.
        ("range-stops-at-the-word", _) => {
            "init_empty 65; insert 64; remove_range 0 64 as removal".into()
        }
        ("insert-at-loses-a-member", Exposure::Live) => {
            "init_empty 2; insert 0; insert_at 1 0 as addition; remove 0".into()
        }
        ("insert-at-loses-a-member", _) => {
            "init_empty 2; insert 0; insert_at 1 0 as addition".into()
        }
        ("second-removal-repeats-a-key", _) => {
            "init_empty 3; add_range 0 2 as addition; iterate 1 1 0 as removal".into()
        }
        // Each needs a member and a second set, or each of its calls.
        ("equals-accepts-a-subset", _) => "init_empty 1; insert 0; new; equals 0 as skip".into(),
        ("union-overwrites-its-operand", _) => {
            "init_empty 1; new; insert 0; assign_union 0 1 as change".into()
        }
        ("pop-leaks-a-cell", _) => {
            "init_empty 1; insert 0; pop as removal; cells_in_use as skip".into()
        }
        ("mark-outlives-its-key", _) => {
            "init_empty 1; insert 0; mark 0 as skip; remove 0; sweep as removal".into()
        }
        ("pops-in-u8", _) => format!(
            "init_empty 1; {}insert 0; pop as removal",
            "pop as removal; ".repeat(255)
        ),
        // A step that adds two keys adds them ascending, or in another set's order.
        ("hash-minds-the-order", _) => {
            "init_empty 2; insert 1; insert 0; new; add_range 0 1 as addition; hash 0 as skip"
                .into()
        }
        // One step has the constant.
        ("one-value-means-all", _) => "init 1; remove 1589749741".into(),
        ("one-offset-means-unset", _) => "init 1 19700101; remove 19700101".into(),
        ("one-payload-is-a-tombstone", _) => "init_empty 1; put 0 732819469".into(),
        // The list may hold values outside the universe.
        ("long-lists-must-be-sorted", _) => format!("init 1; intersect{} 0", list(1..16)),
        // It takes 100 members and one value removed before. Only a restore shows a moved tail
        // to the other views.
        ("bulk-cut-rebuilds", Exposure::Whole) => {
            format!("init_with 0{}; remove_above -1", list(2..=100))
        }
        ("bulk-cut-rebuilds", _) => format!(
            "init_with 0{}; save; remove_above -1; restore",
            list(2..=100)
        ),
        // Each needs so many calls, on as many values unless further steps bring some back.
        ("full-change-log", _) => format!("init 129; {}remove 128", each("remove", 0..128)),
        ("change-log-of-4096", _) => {
            format!("init 4097; {}remove 4096", each("quiet remove", 0..4096))
        }
        ("compacts-every-100", Exposure::Whole) => {
            format!("init 100; {}remove 99", each("remove", 0..99))
        }
        ("compacts-every-100", _) => format!(
            "init 100; {}save; remove 99; restore",
            each("remove", 0..99)
        ),
        ("insert-leaks", _) => format!("init_with 0 52; {}insert 51", each("insert", 1..51)),
        // One key shows it, with the least payload that a float rounds.
        ("payloads-in-f32", _) => "init_empty 1; put 0 16777217".into(),
        // N is the least with a key past the first doubling or page, and each step is part of the fault.
        ("doubles-once", _) => "init_empty 101; insert 100".into(),
        ("rounds-pages-down", _) => "init_empty 16385; insert 16384".into(),
        ("skips-over-pages", _) => "init_empty 1025; insert 1024; insert 0".into(),
        ("reused-slot-has-no-page", _) => "init_empty 4097; insert 0; remove 0; insert 4096".into(),
        ("remembers-a-freed-page", _) => "init_empty 1025; insert 1024; clear; insert 1024".into(),
        // The key that brings the page overwrites its own cell, so the page needs a second one. An
        // iterator does not read the index, so a call has to, and that can name a key outside U.
        ("new-page-copies-the-first", Exposure::Live) => {
            "init_empty 2049; insert 2047; insert 2048; remove 4095".into()
        }
        ("new-page-copies-the-first", _) => "init_empty 2050; insert 0; insert 2049".into(),
        // It takes so many members; 10 is the least number that sorts out of place as text.
        ("sorts-as-text", _) => "init_empty 11; insert 2; insert 10; sort".into(),
        ("slots-in-a-byte", _) => format!(
            "init_empty 257; {}insert 256{}",
            each("insert", 0..256),
            by_a_call(256)
        ),
        ("slots-in-u16", _) => format!(
            "init_empty 65537; {}insert 65536{}",
            each("quiet insert", 0..65_536),
            by_a_call(65_536)
        ),
        ("long-sort-leaves-the-index", _) => format!(
            "init_empty 33; {}insert 0; sort{}",
            each("insert", 1..33),
            by_a_call(0)
        ),
        // Set 4,096 must exist, be trailed, and keep a member so that it is looked at.
        ("set-numbers-in-12-bits", _) => format!("init 2; {}save; remove 0", "new; ".repeat(4096)),
        // The search's batches have one turn.
        ("batch-repeats-a-key", _) => "init_empty 1; put_all 0 1 0 1 as put".into(),
        // One slot is freed 256 or 4,096 times, and each use of it needs a fresh name.
        ("generation-in-u8" | "generation-in-12-bits", _) => {
            let last = if name == "generation-in-u8" {
                256
            } else {
                4096
            };
            let rounds =
                (0..last).map(|name| format!("issue {name} 1 as put; take {name} as remove; "));
            format!(
                "init_empty {}; {}issue {last} 1 as put",
                last + 1,
                String::from_iter(rounds)
            )
        }
        _ => return None,
    };
    Some(text.parse().expect("the trace is well formed"))
}

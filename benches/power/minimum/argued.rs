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

/// No fault here shows at the start, so two steps are the fewest.
pub fn trace(name: &str, view: Exposure) -> Option<Trace> {
    let saves = |count| "save; ".repeat(count);
    let text = match (name, view) {
        // A search would not return either.
        ("breaks-hang", _) => "init 1; remove 0".into(),
        // Each needs so many saves; a restore that does nothing shows only after a narrowing.
        ("depth-in-u8", _) => format!("init 1; {}save", saves(255)),
        ("trail-of-32", _) => format!("init 1; {}remove 0; restore", saves(33)),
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
        ("compacts-every-100", Exposure::Whole) => {
            format!("init 100; {}remove 99", each("remove", 0..99))
        }
        ("compacts-every-100", _) => format!(
            "init 100; {}save; remove 99; restore",
            each("remove", 0..99)
        ),
        ("insert-leaks", _) => format!("init_with 0 52; {}insert 51", each("insert", 1..51)),
        _ => return None,
    };
    Some(text.parse().expect("the trace is well formed"))
}

//! Each release's stored traces open whole, and keep their verdicts.

use std::fs;
use std::path::{Path, PathBuf};

use sparsecheck::{Check, TraceFile, Verdict, catalog};

/// Each file, a set of the catalogue that can take it, and that set's verdict.
#[rustfmt::skip]
const STORED: &[(&str, Option<(&str, Verdict)>)] = &[
    ("0.1.0/corpus/as-typed", Some(("plain", Verdict::Pass))),
    ("0.1.0/corpus/beyond-32-bits", None),
    ("0.1.0/corpus/every-event", Some(("plain", Verdict::Pass))),
    ("0.1.0/corpus/pending/swaps-with-array-end-remove-tail", Some(("swaps-with-array-end", Verdict::Fail))),
    ("0.1.0/corpus/unguarded", Some(("plain", Verdict::Pass))),
    ("0.1.0/corpus/utf-16", Some(("plain", Verdict::Pass))),
    ("314813e/corpus/handles", Some(("slot-map", Verdict::Pass))),
    ("314813e/corpus/operations", Some(("component-store", Verdict::Pass))),
    ("314813e/corpus/pending/batch-repeats-a-key-put_all-typing", Some(("batch-repeats-a-key", Verdict::Fail))),
    ("314813e/corpus/pending/erases-by-position-erase-gluing", Some(("erases-by-position", Verdict::Fail))),
    ("314813e/corpus/starts", None),
    ("e1e260d/corpus/map", Some(("classic", Verdict::Pass))),
    ("e1e260d/corpus/pending/breaks-payload-remove-payload", Some(("breaks-payload", Verdict::Fail))),
    ("e1e260d/corpus/quiet-map", Some(("classic", Verdict::Pass))),
    ("e1e260d/corpus/quiet-store", Some(("trailing-store", Verdict::Pass))),
    ("e1e260d/corpus/store", None),
];

const RELEASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released");

fn path(name: &str) -> PathBuf {
    Path::new(RELEASES).join(format!("{name}.trace"))
}

#[test]
fn every_stored_trace_is_listed() {
    let files = walkdir::WalkDir::new(RELEASES).into_iter().flatten();
    let mut found = Vec::from_iter(files.map(|file| file.into_path()));
    found.retain(|path| path.extension().is_some_and(|it| it == "trace"));
    found.sort();
    assert_eq!(found, Vec::from_iter(STORED.iter().map(|it| path(it.0))));
}

#[test]
fn every_comment_and_step_is_read() {
    for &(name, _) in STORED {
        let plainly_written = match name {
            "0.1.0/corpus/as-typed" | "0.1.0/corpus/utf-16" => "0.1.0/corpus/every-event",
            _ => name,
        };
        let file = TraceFile::read(path(name)).unwrap();
        let header = String::from_iter(file.header().iter().map(|it| format!("# {it}\n")));
        // A letter of a legacy code page is shown as the replacement character.
        let read = format!("{header}{}", file.trace()).replace('\u{fffd}', "é");
        let written = fs::read_to_string(path(plainly_written)).unwrap();
        assert_eq!(read.to_lowercase(), written.to_lowercase());
    }
}

#[test]
fn each_keeps_its_verdict() {
    for &(name, replay) in STORED {
        let Some((subject, verdict)) = replay else {
            continue;
        };
        let check = Check::new(catalog::find(subject).unwrap());
        let report = check.replay(&[TraceFile::read(path(name)).unwrap()]);
        assert_eq!(report.unwrap().verdict(), verdict, "{name}");
    }
}

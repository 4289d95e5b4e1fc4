//! A file as people save or type it is the same trace as a clean one.

use sparsecheck::{Trace, TraceFile};

const CLEAN: &str = "# café\ninit 3 -1\nsave\nremove_below 0\nintersect 1 0\nrestore\n";

fn parsed(bytes: impl AsRef<[u8]>) -> TraceFile {
    TraceFile::from_bytes("a.trace", bytes.as_ref()).unwrap()
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[test]
fn a_clean_file_is_written_as_it_was_read() {
    assert_eq!(format!("# café\n{}", parsed(CLEAN).trace()), CLEAN);
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
        let text = CLEAN.replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        for bytes in [
            text.clone().into_bytes(),
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
        ] {
            let file = parsed(&bytes);
            assert_eq!(file.trace(), parsed(CLEAN).trace(), "{bytes:?}");
            assert_eq!(file.header(), ["café"], "{bytes:?}");
        }
    }
}

#[test]
fn a_step_that_is_not_text_is_named_with_the_cause() {
    let no_break_spaces = latin1(&CLEAN.replace(' ', "\u{a0}"));
    for bytes in [utf16(CLEAN, u16::to_le_bytes), no_break_spaces] {
        let mistake = TraceFile::from_bytes("a.trace", &bytes).unwrap_err();
        assert!(
            mistake.to_string().contains("save it as UTF-8"),
            "{mistake}"
        );
    }
}

#[test]
fn a_comment_may_be_in_any_code_page() {
    // Shift JIS with a backslash as a second byte, Windows-1251, and bytes unassigned in Windows-1252.
    for comment in [&b"\x95\x5c"[..], b"\xf2\xe5\xf1\xf2\x85", b"\x81\x8d\xc3"] {
        let bytes = [b"init 2 # ", comment, b"\nremove 1"].concat();
        assert_eq!(parsed(bytes).trace().to_string(), "init 2\nremove 1\n");
    }
}

#[test]
fn typing_habits_change_nothing() {
    for typed in [
        CLEAN.to_uppercase(),
        CLEAN.replace("remove_below", "Remove_Below"),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.replace(' ', " \u{202f}\u{200b} "),
        CLEAN.replace('\n', " \n\n \t\n  "),
        CLEAN.replace('\n', "# why; and how\n"),
        CLEAN.replace("\nsave", "\n\u{feff}save"),
        CLEAN.replace('-', "\u{2212}"),
        CLEAN.replace('-', "\u{2013}"),
        CLEAN.replace(" 1", " +01"),
        CLEAN.trim_end().to_owned(),
        format!("\n\n{CLEAN}\u{1a}"),
    ] {
        assert_eq!(parsed(&typed).trace(), parsed(CLEAN).trace(), "{typed:?}");
    }
}

#[test]
fn lines_are_counted_as_an_editor_counts_them() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = ["# a", "", "init 2", "", "", "restore", ""].join(line_end);
        for bytes in [
            utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            text.into_bytes(),
        ] {
            let mistake = TraceFile::from_bytes("a.trace", &bytes).unwrap_err();
            assert_eq!(mistake.line(), Some(6), "{line_end:?}");
        }
    }
}

#[test]
fn the_header_is_the_comments_above_the_first_step() {
    let file = parsed("#a\n\n  # b # c \ninit 1 # d\n# e\nclear");
    assert_eq!(file.header(), ["a", "b # c"]);
}

#[test]
fn on_one_line_semicolons_separate_steps() {
    let trace: Trace = "init 2;remove 1; # not; steps".parse().unwrap();
    assert_eq!(trace.to_string(), "init 2\nremove 1\n");
}

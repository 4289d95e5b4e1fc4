//! What the targets assert beyond sparsecheck's own judge. Each takes what it judges as an
//! argument, so that `tests/fuzz/assertions.rs` can show it failing.

use sparsecheck::Trace;
use sparsecheck::trace::TraceError;
use sparsecheck_model::{State, ref3};

/// Removing `value` enables exactly one of ref3's two events, and has that event's effect.
pub fn follows_ref3(before: &State, value: i64, after: &State) {
    let n = before.dom_d.len() as i64;
    let last = ref3::remove_last::guards(n, before, value);
    let earlier = ref3::remove_last_but_one::guards(n, before, value);
    assert_ne!(last, earlier, "ref3's guards on {value} in {before:?}");
    let expected = if last {
        ref3::remove_last::step(before)
    } else {
        ref3::remove_last_but_one::step(before, value)
    };
    assert_eq!(
        Some(after),
        expected.as_ref(),
        "`remove {value}` leaves ref3"
    );
}

/// `read` gives `trace` back from its text, however that is typed and saved.
pub fn survives_printing(trace: &Trace, read: impl Fn(&[u8]) -> Result<Trace, TraceError>) {
    let clean = trace.to_string();
    let typed = clean.to_uppercase().replace(' ', "\u{a0}\t");
    let typed = format!("\u{feff}{}", typed.replace('\n', "\r\n\r\n"));
    let utf16 = typed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (form, bytes) in [
        ("printed", clean.into()),
        ("typed", typed.into()),
        ("UTF-16", utf16),
    ] {
        let bytes: Vec<u8> = bytes;
        assert_eq!(read(&bytes).as_ref(), Ok(trace), "its {form} form differs");
    }
}

/// A terminal would act on nothing in `text`.
pub fn is_plain(text: &str) {
    let acts = |character: char| character.is_control() && character != '\n';
    assert!(!text.contains(acts), "a control character in {text:?}");
}

/// The message of a mistake in a trace, and the line that it names.
pub fn is_one_plain_line(message: &str, line: Option<usize>) {
    is_plain(message);
    assert!(!message.contains('\n'), "a line break in {message:?}");
    assert!(message.chars().count() < 2000, "too long: {message:?}");
    assert_ne!(line, Some(0), "lines count from 1");
}

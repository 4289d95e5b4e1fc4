//! The trace parser: any file gives a trace that survives printing, or an error that is safe to show.

#![no_main]

use sparsecheck::trace::TraceError;
use sparsecheck::{Trace, TraceFile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match TraceFile::from_bytes("input.trace", bytes) {
        Ok(file) => survives_printing(file.trace()),
        Err(error) => is_one_plain_line(&error),
    }
    match str::from_utf8(bytes).map(str::parse::<Trace>) {
        Ok(Ok(trace)) => survives_printing(&trace),
        Ok(Err(error)) => is_one_plain_line(&error),
        Err(_) => {}
    }
});

fn survives_printing(trace: &Trace) {
    assert_eq!(Trace::new(trace.steps().to_vec()).as_ref(), Ok(trace));
    let clean = trace.to_string();
    let typed = clean.to_uppercase().replace(' ', "\u{a0}\t");
    let typed = format!("\u{feff}{}", typed.replace('\n', "\r\n\r\n"));
    let utf16 = typed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [clean.into_bytes(), typed.into_bytes(), utf16] {
        let again = TraceFile::from_bytes("again.trace", &bytes);
        assert_eq!(again.as_ref().map(TraceFile::trace), Ok(trace));
    }
}

fn is_one_plain_line(error: &TraceError) {
    let message = error.to_string();
    assert!(!message.contains(char::is_control), "{message:?}");
    assert!(message.chars().count() < 2000, "{message:?}");
    assert_ne!(error.line(), Some(0));
}

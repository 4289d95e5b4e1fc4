//! The trace parser: any file gives a trace that survives printing, or an error that is safe to show.

#![no_main]

use sparsecheck::trace::TraceError;
use sparsecheck::{Trace, TraceFile};
use sparsecheck_fuzz::{is_one_plain_line, survives_printing};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let as_one_string = str::from_utf8(bytes).ok().map(str::parse);
    for outcome in [read(bytes)].into_iter().chain(as_one_string) {
        match outcome {
            Ok(trace) => {
                survives_printing(&trace, read);
            }
            Err(error) => is_one_plain_line(&error.to_string(), error.line()),
        }
    }
});

fn read(bytes: &[u8]) -> Result<Trace, TraceError> {
    TraceFile::from_bytes("input.trace", bytes).map(|file| file.trace().clone())
}

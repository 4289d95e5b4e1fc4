//! The protocol's parsers and the judge behind them: whatever an adapter answers gives a report or
//! an error that is safe to show. An input is the reply to `hello`, then requests and replies.

#![no_main]

use sparsecheck::{Level, judge_transcript};
use sparsecheck_fuzz::is_plain;

libfuzzer_sys::fuzz_target!(|transcript: &[u8]| {
    for level in [Level::Domain, Level::Ref1, Level::Ref2] {
        match judge_transcript(transcript, level) {
            Ok(report) => {
                is_plain(&report.to_string());
                is_plain(&report.to_json());
            }
            Err(error) => return is_plain(&error.to_string()),
        }
    }
});

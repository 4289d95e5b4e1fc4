//! Each assertion of this repository's fuzz targets, on something right and on something wrong.

#[path = "../../fuzz/assertions.rs"]
mod under_test;

use std::panic::{AssertUnwindSafe, catch_unwind};

use sparsecheck::{Trace, TraceFile};
use sparsecheck_model::State;
use under_test::*;

pub fn trials() -> Vec<libtest_mimic::Trial> {
    trials![
        a_removal_that_leaves_ref3_fails,
        a_parser_that_misreads_one_form_fails,
        text_that_is_unsafe_to_show_fails,
    ]
}

#[track_caller]
fn fails(phrase: &str, assertion: impl FnOnce()) {
    let payload = catch_unwind(AssertUnwindSafe(assertion)).expect_err("it should fail");
    let message: String = *payload.downcast().unwrap();
    assert!(message.contains(phrase), "{message}");
}

fn a_removal_that_leaves_ref3_fails() {
    let ascending = |size| State::new([0, 1, 2], [0, 1, 2], size);
    let swapped = State::new([2, 1, 0], [2, 1, 0], 2);
    follows_ref3(&ascending(3), 0, &swapped);
    follows_ref3(&ascending(3), 2, &ascending(2));
    fails("leaves ref3", || {
        follows_ref3(&ascending(3), 0, &ascending(2))
    });
    fails("leaves ref3", || follows_ref3(&ascending(3), 2, &swapped));
    fails("ref3's guards", || {
        follows_ref3(&ascending(2), 2, &ascending(2))
    });
}

fn a_parser_that_misreads_one_form_fails() {
    let trace: Trace = "init 3; remove 1".parse().unwrap();
    let misreading = |first_byte: u8| {
        move |bytes: &[u8]| match bytes[0] == first_byte {
            true => "init 3".parse(),
            false => TraceFile::from_bytes("a", bytes).map(|file| file.trace().clone()),
        }
    };
    survives_printing(&trace, misreading(0));
    for (form, first_byte) in [("printed", b'i'), ("typed", 0xEF), ("UTF-16", 0xFF)] {
        fails(form, || survives_printing(&trace, misreading(first_byte)));
    }
}

fn text_that_is_unsafe_to_show_fails() {
    is_plain("two\nlines");
    fails("a control character", || is_plain("\x1b[2J"));
    is_one_plain_line("a cause", Some(1));
    fails("a control character", || is_one_plain_line("\r", None));
    fails("a line break", || is_one_plain_line("two\nlines", None));
    fails("too long", || is_one_plain_line(&"x".repeat(2000), None));
    fails("count from 1", || is_one_plain_line("a cause", Some(0)));
}

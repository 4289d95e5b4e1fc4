//! Written against commit 8f33ae0: its API, trace format 1 and protocol 1.

mod command_line;
mod program;
mod set;

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/0.1.0");

const ELEVEN: [&str; 11] = [
    "init",
    "init_with",
    "remove",
    "bind",
    "remove_below",
    "remove_above",
    "intersect",
    "clear",
    "insert",
    "save",
    "restore",
];

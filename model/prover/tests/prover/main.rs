//! Tests that need no solver. Those that do are the controls that `model/prove` runs.

mod bindings;
mod evaluate;
mod project;
mod samples;
mod text;
mod transcription;

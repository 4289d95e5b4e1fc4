//! The machines through the public API. `prover/tests` compares them with the Event-B text.

mod corrupt;
mod labeling;
mod reachable;
mod vocabulary;

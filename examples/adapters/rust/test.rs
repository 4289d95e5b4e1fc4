//! Replays `tests/corpus`, and then runs sparsecheck's drivers.

mod adapter;

#[test]
fn conforms() {
    sparsecheck::assert_conforms::<adapter::Adapter>();
}

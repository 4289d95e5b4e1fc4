//! Replays `tests/corpus`, and then runs sparsecheck's drivers.

mod adapter;

#[test]
#[cfg_attr(miri, ignore = "it is too slow there, and reads files")]
fn conforms() {
    sparsecheck::assert_conforms::<adapter::Adapter>();
}

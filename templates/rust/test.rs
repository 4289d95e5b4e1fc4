/// Replays `tests/corpus`, and then tries new traces. The `sparsecheck` command reaches the set here.
#[test]
#[cfg_attr(miri, ignore = "it is too slow there, and reads files")]
fn conforms() {
    sparsecheck::assert_conforms::<Adapter>();
}

// sparsecheck's adapter. This is empty, except in tests and in `fuzz/private`.
#[allow(unexpected_cfgs, unreachable_pub)]
mod conformance {
    #[allow(missing_docs, missing_debug_implementations)]
    #[cfg(any(test, feature = "sparsecheck-adapter"))]
    mod adapter;

    #[cfg(feature = "sparsecheck-adapter")]
    pub use adapter::Adapter as ConformanceAdapter;

    #[test]
    fn conforms() {
        sparsecheck::assert_conforms::<adapter::Adapter>();
    }
}

#[allow(unused_imports, unreachable_pub)]
pub use conformance::*;

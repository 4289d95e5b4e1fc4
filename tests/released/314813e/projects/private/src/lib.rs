// sparsecheck's adapter. This is empty, except in tests and in `fuzz/private`.
#[allow(unexpected_cfgs, unreachable_pub)]
mod conformance {
    #[allow(missing_docs, missing_debug_implementations)]
    #[cfg(any(test, feature = "sparsecheck-adapter"))]
    #[path = "adapter.rs"]
    pub mod conformance_adapter;

    #[cfg(test)]
    mod tests {
        #[test]
        #[cfg_attr(miri, ignore = "it is too slow there, and reads files")]
        fn conforms() {
            sparsecheck::assert_conforms::<super::conformance_adapter::Adapter>();
        }
    }
}

#[allow(unused_imports, unreachable_pub)]
pub use conformance::*;

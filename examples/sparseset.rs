//! Prints the report on sparseset 1.0.0, which panics when its last element is removed.

#[path = "../tests/published/sparseset_set.rs"]
mod adapter;

fn main() -> Result<(), sparsecheck::Error> {
    print!(
        "{}",
        sparsecheck::Check::of::<adapter::Sparseset>()
            .corpus("no-corpus")
            .run()?
    );
    Ok(())
}

use sparsecheck::{SetError, SparseSet};

fn main() -> Result<(), SetError> {
    let mut set = SparseSet::new(-2..=5)?;
    let checkpoint = set.save();
    set.remove_below(0);
    set.retain(|value| value % 2 == 0);
    assert_eq!(set, SparseSet::from_values(&[0, 2, 4])?);
    assert_eq!(set.removed_since(checkpoint)?.len(), 5);

    set.restore(checkpoint)?;
    assert_eq!((set.min(), set.max()), (Some(-2), Some(5)));
    Ok(())
}

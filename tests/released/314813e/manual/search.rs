use sparsecheck::{SetError, SparseSet, Store};

fn main() -> Result<(), SetError> {
    let mut store = Store::new();
    let x = store.add(SparseSet::new(1..=9)?)?;
    let y = store.add(SparseSet::new(1..=9)?)?;
    let product_is_12 = |store: &mut Store, _| {
        if let Some(a) = store[x].value() {
            store.retain(y, |b| a * b == 12);
        }
        true
    };
    let solutions: Vec<_> = store.label(product_is_12, Store::first_unfixed).collect();
    assert_eq!(solutions, [[2, 6], [3, 4], [4, 3], [6, 2]]);
    Ok(())
}

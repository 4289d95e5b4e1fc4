//! A user's solver code, over the set's scopes.

use sparsecheck::{Scope, SetError, SparseSet};

#[test]
fn a_scope_gives_its_members_back_unless_it_is_committed() -> Result<(), SetError> {
    let mut set = SparseSet::new(1..=9)?;
    {
        let mut outer: Scope<'_> = set.scope();
        assert!(outer.remove(5) && outer.remove_below(2) && outer.remove_above(8));
        assert!(outer.intersect([2, 3, 4, 5, 6]) && outer.retain(|value| value != 3));
        assert_eq!((outer.len(), outer.removed().len()), (3, 6));
        assert_eq!(outer.removed()[0], 3);
        assert!(outer.scope().clear());

        let mut inner = outer.scope();
        assert!(inner.bind(4));
        inner.commit();
        let read: &SparseSet = &outer;
        assert_eq!(read.value(), Some(4));
        assert_eq!(format!("{outer:?}"), format!("{read:?}"));
    }
    assert_eq!((set.len(), set.min(), set.max()), (9, Some(1), Some(9)));
    Ok(())
}

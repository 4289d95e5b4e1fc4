use sparsecheck_model::sets::{compose, image, overridden, restrict};
use sparsecheck_model::{Set, formula, source};

#[test]
fn a_set_ignores_order_and_repeats() {
    let set = Set::from([3, i64::MIN, 3, 0]);
    assert_eq!(set.as_slice(), [i64::MIN, 0, 3]);
    assert_eq!((set.len(), set.is_empty()), (3, false));
    assert_eq!(format!("{:?}", Set::from([2, 1])), "{1, 2}");
}

#[test]
fn operations_on_arrays_see_only_the_pairs_that_exist() {
    let f = [2, -7, 0];
    assert_eq!(Vec::from_iter(restrict(-5..2, &f)), [(0, 2), (1, -7)]);
    assert_eq!(image(&f, 1..i64::MAX), Set::from([-7, 0]));
    assert_eq!(
        Vec::from_iter(compose(&f, &[10, 11, 12])),
        [(0, 12), (2, 10)]
    );
}

#[test]
fn an_override_that_is_no_array_has_no_result() {
    assert_eq!(overridden(&[5, 6], &[(1, 9), (1, 9)]), Some(vec![5, 9]));
    assert_eq!(overridden(&[5, 6], &[(1, 8), (1, 9)]), None);
    assert_eq!(overridden(&[5, 6], &[(2, 9)]), None);
}

#[test]
fn formulas_come_from_the_text() {
    assert_eq!(
        formula("Backtracking", "restore/act1/tail"),
        Some("(sizeD'‥N−1) ◁ domD' = (sizeD'‥N−1) ◁ domD")
    );
    assert_eq!(formula("Domain", "remove/act1/tail"), None);
    assert!(source("Domain").is_some_and(|text| text.contains("MACHINE Domain")));
    assert_eq!(source("Nothing"), None);
}

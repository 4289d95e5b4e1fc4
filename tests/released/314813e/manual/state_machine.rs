use proptest_state_machine::prop_state_machine;
use sparsecheck::{Builtin as MySet, state_machine::Lockstep};

prop_state_machine! {
    #[test]
    fn conforms(sequential 1..60 => Lockstep<MySet>);
}

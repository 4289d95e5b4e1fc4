//! The arguments of an [operation](crate::Operations). The pattern in its closure declares their kinds.
//!
//! | The closure takes | The operation gets |
//! |---|---|
//! | `()` | no argument |
//! | `Member(key)`, or another kind here | one of that kind |
//! | `(Index(a), Index(b))` | one for each kind of the tuple, of up to six |
//! | `keys: Vec<Member>`, `pairs: Vec<(Fresh, Payload)>` | a batch of any number of turns |
//! | `i64`, `(i64, i64)`, `Vec<i64>`, [`Universe`] | the event's own arguments, within its guard |

use crate::event::{Call, Universe};

/// What the closure of an operation can take. [The module](self) lists the types.
#[diagnostic::on_unimplemented(
    message = "an operation cannot take `{Self}`",
    note = "it takes a type of `sparsecheck::argument`, a tuple of up to six, or a `Vec` of either"
)]
pub trait Arguments: sealed::Arguments {}

#[diagnostic::do_not_recommend]
impl<A: sealed::Arguments> Arguments for A {}

pub(super) mod sealed {
    pub trait Turn: Sized {
        /// A word for each number: its kind, or else its type.
        fn words() -> Vec<&'static str>;
        fn read(numbers: &[i64]) -> Self;
    }

    pub trait Arguments: Sized {
        const IS_A_VEC: bool = false;
        fn words() -> Vec<&'static str>;
        fn read(step: &super::Call) -> Self;
    }

    pub trait Number {
        const WORD: &'static str;
        fn of(number: i64) -> Self;
    }
}

use sealed::{Number, Turn};

/// The words for an event's own arguments.
pub(super) const OWN_NUMBER: &str = "i64";
pub(super) const OWN_UNIVERSE: &str = "Universe";

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident($type:ty) = $word:literal,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $kind(pub $type);

        impl Number for $kind {
            const WORD: &'static str = $word;

            fn of(number: i64) -> Self {
                Self(number as $type)
            }
        }
    )*};
}

kinds! {
    /// A member of the set.
    Member(i64) = "member",
    /// A value of the universe that is no member.
    Absent(i64) = "absent",
    /// A value of the universe, member or not.
    Value(i64) = "value",
    /// A value of the declared [range](crate::Declaration::range) that is not in the universe.
    Outside(i64) = "outside",
    /// A value of the universe that has been a member of no set since the start.
    Fresh(i64) = "fresh",
    /// A value that has been a member of the set, and is none now.
    Stale(i64) = "stale",
    /// A payload, from 1 to 2³¹ − 1.
    Payload(i64) = "payload",
    /// A position among the members, from 0 to size − 1.
    Index(usize) = "index",
    /// A number from 0 to twice the size of the universe, such as a capacity.
    Count(usize) = "count",
    /// The number of a set that exists, which may be the current one.
    Set(usize) = "set",
}

/// `false` or `true`, which a trace writes as 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flag(pub bool);

impl Number for Flag {
    const WORD: &'static str = "flag";

    fn of(number: i64) -> Self {
        Self(number == 1)
    }
}

impl Number for i64 {
    const WORD: &'static str = OWN_NUMBER;

    fn of(number: i64) -> Self {
        number
    }
}

impl<A: Number> Turn for A {
    fn words() -> Vec<&'static str> {
        vec![A::WORD]
    }

    fn read(numbers: &[i64]) -> Self {
        A::of(numbers[0])
    }
}

macro_rules! tuples {
    ($(($($kind:ident $position:literal),*))*) => {$(
        impl<$($kind: Number),*> Turn for ($($kind,)*) {
            fn words() -> Vec<&'static str> {
                vec![$($kind::WORD),*]
            }

            fn read(numbers: &[i64]) -> Self {
                ($($kind::of(numbers[$position]),)*)
            }
        }
    )*};
}

tuples! {
    (A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4) (A 0, B 1, C 2, D 3, E 4, F 5)
}

impl Turn for () {
    fn words() -> Vec<&'static str> {
        Vec::new()
    }

    fn read(_: &[i64]) {}
}

impl<T: Turn> sealed::Arguments for T {
    fn words() -> Vec<&'static str> {
        T::words()
    }

    fn read(step: &Call) -> Self {
        T::read(step.numbers())
    }
}

impl<T: Turn> sealed::Arguments for Vec<T> {
    const IS_A_VEC: bool = true;

    fn words() -> Vec<&'static str> {
        T::words()
    }

    fn read(step: &Call) -> Self {
        let width = step.event().arguments().len();
        step.numbers().chunks(width).map(T::read).collect()
    }
}

impl sealed::Arguments for Universe {
    fn words() -> Vec<&'static str> {
        vec![OWN_UNIVERSE]
    }

    fn read(step: &Call) -> Self {
        step.universe().expect("the step starts a set")
    }
}

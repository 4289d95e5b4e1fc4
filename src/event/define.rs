//! The macro that makes `Event` and `Step` from the table.
//!
//! A `Step` is only what a Rust adapter is handed. The harness itself works on [`Call`](super::Call)s.

use super::Universe;

/// What a variant of `Step` holds, from and to the numbers of a call.
pub(super) trait Operand: Sized {
    fn of(numbers: &[i64]) -> Self;
    fn numbers(&self) -> Vec<i64>;
}

impl Operand for i64 {
    fn of(numbers: &[i64]) -> Self {
        numbers[0]
    }
    fn numbers(&self) -> Vec<i64> {
        vec![*self]
    }
}

impl Operand for [i64; 2] {
    fn of(numbers: &[i64]) -> Self {
        [numbers[0], numbers[1]]
    }
    fn numbers(&self) -> Vec<i64> {
        self.to_vec()
    }
}

impl Operand for Vec<i64> {
    fn of(numbers: &[i64]) -> Self {
        numbers.to_vec()
    }
    fn numbers(&self) -> Vec<i64> {
        self.clone()
    }
}

impl Operand for Universe {
    fn of(numbers: &[i64]) -> Self {
        Self::new(numbers[0] as usize, numbers[1]).expect("they are the N and LO of a universe")
    }
    fn numbers(&self) -> Vec<i64> {
        vec![self.n() as i64, self.lo()]
    }
}

/// Each entry is a variant of both enums, with what the step holds, and then the fields of its rule.
macro_rules! events {
    ($($(#[$doc:meta])* $variant:ident $(($operand:ident: $type:ty))? { $($field:tt)* })*) => {
        /// Something that can be done to a set. U is its universe, and D its members.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Event {
            $($(#[$doc])* $variant,)*
        }

        /// One line of a trace: an [`Event`] with its arguments.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Step {
            $($(#[$doc])* $variant $(($type))?,)*
            #[doc(hidden)]
            Operation(Call),
        }

        impl Event {
            /// Every event that this release knows.
            pub(crate) const KNOWN: &[Event] = &[$(Self::$variant),*];

            #[inline(always)]
            pub(crate) const fn rule(self) -> &'static Rule {
                const TABLE: &[Rule] = &[$(Rule { $($field)* }),*];
                &TABLE[self as usize]
            }
        }

        impl Step {
            /// The event that it is an instance of, or that its operation refines.
            #[inline]
            pub fn event(&self) -> Event {
                match self {
                    $(Self::$variant { .. } => Event::$variant,)*
                    Self::Operation(call) => call.event(),
                }
            }

            #[inline]
            pub(crate) fn of(call: &Call) -> Self {
                match call.event() {
                    _ if call.operation.is_own() => Self::Operation(call.clone().with_quiet(false)),
                    $(Event::$variant => Self::$variant $((<$type>::of(call.numbers())))?,)*
                }
            }

            pub(crate) fn to_call(&self) -> Call {
                let mut numbers = Vec::new();
                match self {
                    $(Self::$variant $(($operand))? => { $(numbers = $operand.numbers();)? })*
                    Self::Operation(call) => return call.clone(),
                }
                self.event().on(&numbers)
            }
        }
    };
}

pub(super) use events;

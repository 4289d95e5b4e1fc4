//! The macro that makes `Event` and `Step` from the table.

use super::Universe;

/// What a variant of [`Step`] holds.
pub(super) trait Operand: Sized {
    fn of(numbers: &[i64]) -> Self;
    fn numbers(&self) -> &[i64];
    fn universe(&self) -> Option<Universe>;
}

impl Operand for i64 {
    fn of(numbers: &[i64]) -> Self {
        numbers[0]
    }
    fn numbers(&self) -> &[i64] {
        std::slice::from_ref(self)
    }
    fn universe(&self) -> Option<Universe> {
        None
    }
}

impl Operand for [i64; 2] {
    fn of(numbers: &[i64]) -> Self {
        [numbers[0], numbers[1]]
    }
    fn numbers(&self) -> &[i64] {
        self
    }
    fn universe(&self) -> Option<Universe> {
        None
    }
}

impl Operand for Vec<i64> {
    fn of(numbers: &[i64]) -> Self {
        numbers.to_vec()
    }
    fn numbers(&self) -> &[i64] {
        self
    }
    fn universe(&self) -> Option<Universe> {
        Universe::spanning(self)
    }
}

impl Operand for Universe {
    fn of(numbers: &[i64]) -> Self {
        Self::new(numbers[0] as usize, numbers[1]).expect("they are the N and LO of a universe")
    }
    fn numbers(&self) -> &[i64] {
        &[]
    }
    fn universe(&self) -> Option<Universe> {
        Some(*self)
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
            /// `NAME NUMBERS as EVENT` calls a method of the subject's own, which has the event's effect.
            Operation(OperationStep),
        }

        impl Event {
            /// Every event that this release knows.
            pub(crate) const KNOWN: &[Event] = &[$(Self::$variant),*];

            #[inline(always)]
            pub(crate) const fn rule(self) -> &'static Rule {
                const TABLE: &[Rule] = &[$(Rule { $($field)* }),*];
                &TABLE[self as usize]
            }

            /// The step of this event with `numbers`, which fit its arguments.
            #[inline]
            pub(crate) fn on(self, numbers: &[i64]) -> Step {
                match self {
                    $(Self::$variant => Step::$variant $((<$type>::of(numbers)))?,)*
                }
            }
        }

        impl Step {
            /// The event that it is an instance of, or that its operation refines.
            #[inline]
            pub fn event(&self) -> Event {
                // The variant's own number costs nothing. A match that gave the event would be a
                // jump table, which a random mix mispredicts.
                let variant = match self {
                    $(Self::$variant { .. } => Event::$variant as usize,)*
                    Self::Operation(_) => Event::KNOWN.len(),
                };
                match self {
                    Self::Operation(own) => own.signature.event,
                    _ => Event::KNOWN[variant],
                }
            }

            /// Its arguments, unless they are a universe.
            #[inline]
            pub(crate) fn numbers(&self) -> &[i64] {
                match self {
                    $(Self::$variant $(($operand))? => None$(.or(Some($operand.numbers())))?,)*
                    Self::Operation(own) => Some(own.arguments()),
                }
                .unwrap_or_default()
            }

            /// The universe that it starts, if it starts one.
            #[inline(always)]
            pub(crate) fn universe(&self) -> Option<Universe> {
                self.event().starts().then(|| self.universe_of_a_start())?
            }

            fn universe_of_a_start(&self) -> Option<Universe> {
                match self {
                    $(Self::$variant $(($operand))? => None$(.or($operand.universe()))?,)*
                    Self::Operation(own) => own.universe(),
                }
            }
        }
    };
}

pub(super) use events;

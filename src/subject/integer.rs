//! The integer types that a subject may keep its arrays in.

/// A primitive integer of up to 64 bits, or a reference to one or to a [`Tracked`](super::Tracked).
///
/// Unsigned values above `i64::MAX` are read as negative, so a `usize` that went below zero
/// appears in reports as -1.
pub trait Integer: sealed::Read {}

pub(super) mod sealed {
    pub trait Primitive: Copy + Default + Eq + 'static {
        fn widen(self) -> i64;
        fn wrap(native: Native<Self>) -> super::AnyNative;
        fn unwrap(native: &mut super::AnyNative) -> Option<&mut Native<Self>>;
    }

    /// A copy of an array, and room for a block of what an iterator yields.
    pub struct Native<T> {
        pub cells: Vec<T>,
        pub scratch: Vec<T>,
    }

    pub trait Read: Copy {
        type Primitive: Primitive;
        fn read(self) -> Self::Primitive;
    }
}

#[inline(always)]
pub(super) fn widened(integer: impl Integer) -> i64 {
    sealed::Primitive::widen(integer.read())
}

/// Reads `values` into `cells` until either runs out, and returns how many it read.
///
/// Loops over a whole universe are written plainly here and in the judge, because users' tests
/// are often not optimised, and each iterator adapter then costs a call for each value.
#[inline]
pub(super) fn fill<T: Integer>(
    cells: &mut [T::Primitive],
    values: &mut impl Iterator<Item = T>,
) -> usize {
    let mut filled = 0;
    while filled < cells.len() {
        let Some(value) = values.next() else { break };
        cells[filled] = value.read();
        filled += 1;
    }
    filled
}

macro_rules! integers {
    ($($integer:ident),*) => {
        /// Unlike `dyn Any`, it costs a step no call.
        #[allow(non_camel_case_types)]
        pub enum AnyNative {
            $($integer(sealed::Native<$integer>)),*
        }

        $(integers!(@ $integer);)*
    };
    (@ $integer:ident) => {
        impl sealed::Primitive for $integer {
            #[inline(always)]
            fn widen(self) -> i64 {
                self as i64
            }

            fn wrap(native: sealed::Native<Self>) -> AnyNative {
                AnyNative::$integer(native)
            }

            #[inline]
            fn unwrap(native: &mut AnyNative) -> Option<&mut sealed::Native<Self>> {
                match native {
                    AnyNative::$integer(native) => Some(native),
                    _ => None,
                }
            }
        }

        impl sealed::Read for $integer {
            type Primitive = Self;
            #[inline(always)]
            fn read(self) -> Self {
                self
            }
        }

        impl Integer for $integer {}
    };
}

integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

impl<T: Integer> sealed::Read for &T {
    type Primitive = T::Primitive;
    #[inline(always)]
    fn read(self) -> T::Primitive {
        (*self).read()
    }
}

impl<T: Integer> Integer for &T {}

//! A fuzzer's input as a type.

use std::fmt;
use std::marker::PhantomData;

use arbitrary::{Arbitrary, Unstructured};

use super::{decode, run};
use crate::subject::Subject;
use crate::trace::Trace;

/// Steps that `S` declares, made from any bytes. `Debug` prints them, and so does `cargo fuzz fmt`.
///
/// ```
/// use sparsecheck::Builtin;
/// use sparsecheck::arbitrary::{Arbitrary, Unstructured};
/// use sparsecheck::fuzz::Case;
///
/// let case = Case::<Builtin>::arbitrary_take_rest(Unstructured::new(b""))?;
/// assert_eq!(format!("{case:?}"), "init 1");
/// case.check();
/// # Ok::<(), sparsecheck::arbitrary::Error>(())
/// ```
pub struct Case<S> {
    /// They are decoded as the run goes, since it may end early.
    bytes: Vec<u8>,
    subject: PhantomData<fn() -> S>,
}

impl<S: Subject> Case<S> {
    /// Runs the steps on `S` with the default settings. See [`run`].
    ///
    /// # Panics
    /// If a step breaks a property or the adapter is wrong.
    #[track_caller]
    pub fn check(&self) {
        run::<S>(&self.bytes);
    }

    /// The steps.
    pub fn trace(&self) -> Trace {
        decode(&self.bytes, &S::declare())
    }
}

impl<S> Case<S> {
    fn of(bytes: &[u8]) -> Self {
        Self {
            bytes: bytes.to_vec(),
            subject: PhantomData,
        }
    }
}

impl<'a, S: Subject> Arbitrary<'a> for Case<S> {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        input.arbitrary().map(Self::of)
    }

    /// The bytes mean what they do to [`decode`], so seeds and the mutator serve both.
    fn arbitrary_take_rest(input: Unstructured<'a>) -> arbitrary::Result<Self> {
        Ok(Self::of(input.take_rest()))
    }
}

impl<S> Clone for Case<S> {
    fn clone(&self) -> Self {
        Self::of(&self.bytes)
    }
}

/// On one line, or with `{:#?}` as a trace file.
impl<S: Subject> fmt::Debug for Case<S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match formatter.alternate() {
            true => formatter.write_str(self.trace().to_string().trim_end()),
            false => formatter.write_str(&self.trace().inline()),
        }
    }
}

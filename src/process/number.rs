//! The numbers of a reply. One that is no integer comes from the set and not its adapter, so the
//! judge gets an integer that is out of range in its place.

use std::fmt::Display;

use serde_json::Number;

use crate::text::excerpt;

/// `3.0` and `3e0` are 3, up to where a double stops telling integers apart.
#[inline]
pub(super) fn whole(number: &Number) -> Option<i64> {
    let is_whole = |it: &f64| it.fract() == 0.0 && it.abs() <= (1u64 << 53) as f64;
    (number.as_i64()).or_else(|| number.as_f64().filter(is_whole).map(|it| it as i64))
}

/// Explains the first number that was replaced.
#[derive(Default)]
pub(super) struct Remark(pub(super) Option<String>);

impl Remark {
    /// Gives `stand_in` for what was `seen` at `place`.
    pub(super) fn replace(&mut self, place: impl Display, seen: &str, stand_in: i64) -> i64 {
        self.0.get_or_insert_with(|| {
            let seen = excerpt(seen, 40);
            format!("the reply's {place} is {seen}, not a 64-bit signed integer; it is shown as {stand_in}")
        });
        stand_in
    }

    /// `None` is the `null` of a cell that was never written.
    #[inline]
    pub(super) fn integer(
        &mut self,
        place: impl Display,
        number: Option<Number>,
        stand_in: i64,
    ) -> i64 {
        number.as_ref().and_then(whole).unwrap_or_else(|| {
            let seen = number.map_or("null".into(), |it| it.to_string());
            self.replace(place, &seen, stand_in)
        })
    }

    pub(super) fn list(
        &mut self,
        field: &str,
        entries: Vec<Option<Number>>,
        stand_in: i64,
    ) -> Vec<i64> {
        let integer = |(at, entry): (_, &Option<Number>)| {
            let exact = entry.as_ref().and_then(Number::as_i64);
            exact.unwrap_or_else(|| {
                self.integer(format_args!("{field}[{at}]"), entry.clone(), stand_in)
            })
        };
        entries.iter().enumerate().map(integer).collect()
    }
}

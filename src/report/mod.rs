//! A [`Report`] as text and as JSON, and a run as ITF.

mod comparison;
mod failure_text;
#[cfg(feature = "cli")]
pub(crate) mod itf;
#[cfg(feature = "harness")]
mod json;
mod line;
mod observation;
mod paint;
mod picture;
mod plain_code;
mod summary_text;
mod window;

use std::fmt;

pub(crate) use paint::Paint;
pub(crate) use picture::picture;

use crate::check::Report;

impl Report {
    /// The report as one JSON object.
    #[cfg(feature = "harness")]
    pub fn to_json(&self) -> String {
        json::report(self).to_string()
    }

    /// `verbose` adds how often each corner was reached.
    pub(crate) fn text(&self, paint: Paint, verbose: bool) -> String {
        let lines = match self.failure() {
            Some(_) => failure_text::lines(self, paint),
            None => summary_text::lines(self, paint, verbose),
        };
        lines
            .iter()
            .map(|line| format!("{}\n", line.trim_end()))
            .collect()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text(Paint::Plain, formatter.alternate()))
    }
}

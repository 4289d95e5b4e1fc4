//! Colour and layout for text reports.

use std::fmt::Display;

use anstyle::AnsiColor::{self, Green, Red, Yellow};
use anstyle::Style;

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Paint {
    Plain,
    #[cfg(feature = "cli")]
    Colour,
}

impl Paint {
    pub(crate) fn bad(self, text: impl Display) -> String {
        self.bold(Some(Red), text)
    }

    pub(crate) fn good(self, text: impl Display) -> String {
        self.bold(Some(Green), text)
    }

    pub(crate) fn warning(self, text: impl Display) -> String {
        self.bold(Some(Yellow), text)
    }

    pub(crate) fn strong(self, text: impl Display) -> String {
        self.bold(None, text)
    }

    fn bold(self, colour: Option<AnsiColor>, text: impl Display) -> String {
        let style = Style::new().bold().fg_color(colour.map(Into::into));
        match self == Self::Plain {
            true => text.to_string(),
            false => format!("{style}{text}{style:#}"),
        }
    }

    /// `lines` in a column, with `label` beside the first.
    pub(crate) fn labelled(
        self,
        label: &str,
        lines: impl IntoIterator<Item = impl Display>,
    ) -> Vec<String> {
        let labels = std::iter::once(self.strong(format!("{label:LABEL_WIDTH$}")))
            .chain(std::iter::repeat(" ".repeat(LABEL_WIDTH)));
        labels
            .zip(lines)
            .map(|(label, line)| format!("  {label}{line}"))
            .collect()
    }

    /// Each of `sentences` on lines of its own.
    pub(crate) fn sentences(self, label: &str, sentences: &[impl AsRef<str>]) -> Vec<String> {
        self.labelled(
            label,
            sentences
                .iter()
                .flat_map(|it| wrapped(it.as_ref().split(' '), " ")),
        )
    }
}

/// `items` with `separator` between them, in lines that fit beside a label.
pub(super) fn wrapped(
    items: impl IntoIterator<Item = impl Display>,
    separator: &str,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items.into_iter().map(|item| item.to_string()) {
        if let Some(line) = lines.last_mut() {
            line.push_str(separator);
            if 2 + LABEL_WIDTH + line.chars().count() + item.chars().count() < WIDTH {
                line.push_str(&item);
                continue;
            }
        }
        lines.push(item);
    }
    lines
}

//! Colour and layout for text reports.

use std::fmt::Display;

use anstyle::{AnsiColor, Style};

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Paint {
    Plain,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Colour,
}

impl Paint {
    pub(crate) fn bad(self, text: impl Display) -> String {
        self.apply(AnsiColor::Red.on_default().bold(), text)
    }

    pub(crate) fn good(self, text: impl Display) -> String {
        self.apply(AnsiColor::Green.on_default().bold(), text)
    }

    pub(crate) fn warning(self, text: impl Display) -> String {
        self.apply(AnsiColor::Yellow.on_default().bold(), text)
    }

    pub(crate) fn strong(self, text: impl Display) -> String {
        self.apply(Style::new().bold(), text)
    }

    fn apply(self, style: Style, text: impl Display) -> String {
        match self {
            Self::Plain => text.to_string(),
            Self::Colour => format!("{style}{text}{style:#}"),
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

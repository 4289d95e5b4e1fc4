//! Colour and layout for text reports.

use std::fmt::Display;

// The terminal's codes for bold text. `anstream` translates them where it must.
const RED: &str = "1;31";
const GREEN: &str = "1;32";
const YELLOW: &str = "1;33";
const BOLD: &str = "1";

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
        self.styled(RED, text)
    }

    pub(crate) fn good(self, text: impl Display) -> String {
        self.styled(GREEN, text)
    }

    pub(crate) fn warning(self, text: impl Display) -> String {
        self.styled(YELLOW, text)
    }

    pub(crate) fn strong(self, text: impl Display) -> String {
        self.styled(BOLD, text)
    }

    fn styled(self, style: &str, text: impl Display) -> String {
        match self == Self::Plain {
            true => text.to_string(),
            false => format!("\x1b[{style}m{text}\x1b[0m"),
        }
    }

    /// `lines` in a column, with `label` beside the first.
    pub(crate) fn labelled(
        self,
        label: &str,
        lines: impl IntoIterator<Item = impl Display>,
    ) -> Vec<String> {
        let (mut label, mut text) = (self.strong(format!("{label:LABEL_WIDTH$}")), Vec::new());
        for line in lines {
            text.push(format!("  {label}{line}"));
            label = " ".repeat(LABEL_WIDTH);
        }
        text
    }

    /// Each of `sentences` on lines of its own.
    pub(crate) fn sentences(self, label: &str, sentences: &[impl AsRef<str>]) -> Vec<String> {
        let mut lines = Vec::new();
        for sentence in sentences {
            lines.append(&mut wrapped(sentence.as_ref().split(' '), " "));
        }
        self.labelled(label, lines)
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

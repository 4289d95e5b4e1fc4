//! Small pieces of wording that reports and errors share.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fmt::Display;
use std::path::Path;

/// A public enum whose variants have names, with `ALL`, `name` and `Display`.
macro_rules! named {
    ($(#[$meta:meta])* $type:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$doc])* $variant,)*
        }

        impl $type {
            /// Every one, in order. Later releases may add to it.
            pub const ALL: &[$type] = &[$(Self::$variant),*];

            /// Its name in reports and on the command line.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }
    };
}
pub(crate) use named;

/// `FromStr` for a [`named`] enum, in any letter case. Its error calls a variant `$noun`.
macro_rules! from_name {
    ($type:ident, $noun:literal) => {
        impl std::str::FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                let found = Self::ALL
                    .iter()
                    .find(|it| it.name().eq_ignore_ascii_case(name));
                let unknown = || Self::Err::Usage($crate::text::unknown($noun, name, Self::ALL));
                found.copied().ok_or_else(unknown)
            }
        }
    };
}
pub(crate) use from_name;

/// One line of foreign text with everything that a terminal would act on written as an escape.
pub(crate) fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders_or_breaks =
            matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders_or_breaks {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// `path`, safe to print. A byte that is not UTF-8 is written as an escape.
pub(crate) fn shown(path: &Path) -> String {
    let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
    joined(
        chunks.map(|it| format!("{}{}", escaped(it.valid()), it.invalid().escape_ascii())),
        "",
    )
}

/// [`escaped`] text of at most `limit` of the original characters.
pub(crate) fn excerpt(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => escaped(&text[..end]) + "…",
        None => escaped(text),
    }
}

/// `1234567` as `1,234,567`.
pub(crate) fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 step`, `2 steps`.
pub(crate) fn counted(number: impl Display, noun: &str) -> String {
    let number = grouped(number);
    let plural = if number == "1" { "" } else { "s" };
    format!("{number} {noun}{plural}")
}

pub(crate) fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let mut texts = Vec::new();
    for item in items {
        texts.push(item.to_string());
    }
    texts.join(separator)
}

/// `word` as one argument of a shell command, safe to print and to paste.
pub(crate) fn shell_word(word: impl AsRef<OsStr>) -> String {
    match word.as_ref().to_str().filter(|&text| escaped(text) == text) {
        Some(text) if !text.is_empty() && text.chars().all(is_bare) => text.into(),
        Some(text) => shlex::try_quote(text).map_or_else(|_| escaped(text), Cow::into_owned),
        // Plain quotes would put the control characters or the stray bytes on the terminal.
        None => format!("$'{}'", word.as_ref().as_encoded_bytes().escape_ascii()),
    }
}

fn is_bare(character: char) -> bool {
    character.is_ascii_alphanumeric() || "-_./=,".contains(character)
}

/// Says that `word` is none of `names`, with the one that it may be a misspelling of, or else with all.
pub(crate) fn unknown(noun: &str, word: &str, names: impl IntoIterator<Item: Display>) -> String {
    let names = Vec::from_iter(names.into_iter().map(|it| escaped(&it.to_string())));
    let word = excerpt(word, 100);
    let likeness =
        |name: &&String| strsim::normalized_damerau_levenshtein(&word.to_lowercase(), name);
    let advice = match names
        .iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
    {
        Some(nearest) if likeness(&nearest) >= 0.5 => format!("did you mean `{nearest}`?"),
        Some(_) => format!("the {noun}s are {}", excerpt(&names.join(", "), 300)),
        None => "there are none".into(),
    };
    format!("unknown {noun} `{word}`; {advice}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_escapes() {
        assert_eq!(escaped("a\x1b[2J\n\u{202e}é"), "a\\u{1b}[2J\\n\\u{202e}é");
        assert_eq!(excerpt("abcdef", 3), "abc…");
    }

    #[test]
    fn numbers_are_grouped_and_nouns_agree() {
        assert_eq!(grouped(16_777_216), "16,777,216");
        assert_eq!(counted(1, "step"), "1 step");
        assert_eq!(counted(100, "step"), "100 steps");
    }

    #[test]
    fn shell_words_are_quoted() {
        assert_eq!(shell_word("set.py"), "set.py");
        assert_eq!(shell_word("a b; rm"), "'a b; rm'");
        assert_eq!(shell_word("it's\n\x1b"), r"$'it\'s\n\x1b'");
    }
}

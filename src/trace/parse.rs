//! From text to steps.

use std::num::IntErrorKind;

use super::limits::MAX_N;
use super::{Event, Rules, Step, Trace, TraceError, Universe};
use crate::event::Kind;
use crate::text::{excerpt, grouped};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    /// In files, so that one can be piped to an adapter as it is.
    Line,
    LineOrSemicolon,
}

pub(super) struct Parsed {
    pub(super) trace: Trace,
    /// The line of each step, from 1.
    pub(super) lines: Vec<usize>,
    /// The comments above the first step.
    pub(super) header: Vec<String>,
}

const MAX_HEADER_LINES: usize = 1000;

pub(super) fn parse(text: &str, separator: Separator) -> Result<Parsed, TraceError> {
    // The first pass keeps nothing, so a trace beyond a limit is refused before it takes memory.
    let mut rules = Rules::default();
    let mut length = 0;
    for step in steps_of(text, separator) {
        let (step, line) = step?;
        rules
            .admit(&step)
            .map_err(|cause| TraceError::at_line(line, cause))?;
        length += 1;
    }
    rules.finish().map_err(TraceError::whole)?;

    let mut kept = (Vec::with_capacity(length), Vec::with_capacity(length));
    kept.extend(steps_of(text, separator).flatten());
    let (steps, lines) = kept;
    let header = lines_of(text)
        .take(lines[0] - 1)
        .filter_map(|line| Some(line.split_once('#')?.1.trim().to_owned()));
    Ok(Parsed {
        trace: Trace { steps },
        header: header.take(MAX_HEADER_LINES).collect(),
        lines,
    })
}

/// Each step with its line.
fn steps_of(
    text: &str,
    separator: Separator,
) -> impl Iterator<Item = Result<(Step, usize), TraceError>> {
    lines_of(text).zip(1..).flat_map(move |(line, number)| {
        let pieces = without_comment(line)
            .split(move |character| character == ';' && separator == Separator::LineOrSemicolon);
        pieces.filter_map(move |piece| match parse_line(piece) {
            Ok(step) => step.map(|step| Ok((step, number))),
            Err(cause) => Some(Err(TraceError::at_line(number, cause))),
        })
    })
}

fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(code, _)| code)
}

/// Lines end in LF, CRLF or a lone CR.
pub(crate) fn lines_of(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n')
        .flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// Includes what editors leave unseen: byte-order marks, zero-width spaces, DOS's end of file.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// The step on one line; `None` if the line is blank or a comment.
pub(crate) fn parse_line(line: &str) -> Result<Option<Step>, String> {
    let code = without_comment(line);
    if code.contains(';') {
        return Err("`;` does not separate steps in a file; write one step a line".into());
    }
    let mut words = code.split(is_blank).filter(|word| !word.is_empty());
    let Some(first) = words.next() else {
        return Ok(None);
    };
    let event = Event::named(&first.to_ascii_lowercase()).or_else(|_| Event::named(first))?;
    if words.clone().nth(MAX_N).is_some() {
        return Err(format!("a step lists at most {} values", grouped(MAX_N)));
    }
    let numbers = words
        .map(parse_number)
        .collect::<Result<Vec<i64>, String>>()?;
    let wanted = match (event.arguments(), &numbers[..]) {
        ([Kind::Universe], &[n]) => return Ok(Some(event.over(universe(event, n, 0)?))),
        ([Kind::Universe], &[n, lo]) => return Ok(Some(event.over(universe(event, n, lo)?))),
        ([Kind::Universe], _) => "N, or N and LO",
        (kinds, _) if kinds == [Kind::List] || kinds.len() == numbers.len() => {
            return Ok(Some(event.on(&numbers)));
        }
        ([_, Kind::Payload], _) => "a key and a payload",
        ([Kind::Set | Kind::OtherSet], _) => "the number of a set",
        (kinds, _) => ["no value", "one value", "two values"][kinds.len()],
    };
    Err(format!(
        "`{event}` takes {wanted}, but has {}",
        numbers.len()
    ))
}

fn parse_number(word: &str) -> Result<i64, String> {
    // Word processors and web pages put a minus sign or an en dash where a hyphen was typed.
    let parsed = match word.strip_prefix(['\u{2212}', '\u{2013}']) {
        Some(digits) => format!("-{digits}").parse::<i64>(),
        None => word.parse(),
    };
    parsed.map_err(|error| {
        let cause = match error.kind() {
            IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => {
                "does not fit a 64-bit signed integer"
            }
            _ if word.contains(',') => {
                "is not an integer; write digits only, with spaces between values"
            }
            _ => "is not an integer",
        };
        format!("`{}` {cause}", excerpt(word, 40))
    })
}

fn universe(event: Event, n: i64, lo: i64) -> Result<Universe, String> {
    if n < 1 {
        return Err(format!("`{event}` needs N ≥ 1, not {n}"));
    }
    if n > MAX_N as i64 {
        return Err(format!("N = {n} is above the limit of {}", grouped(MAX_N)));
    }
    Universe::new(n as usize, lo)
        .ok_or_else(|| format!("{n} values from {lo} do not fit a 64-bit signed integer"))
}

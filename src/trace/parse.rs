//! From text to steps.

use std::num::IntErrorKind;

use super::limits::MAX_N;
use super::{Event, Trace, TraceError, Universe, Validator};
use crate::event::{Call, Events, Kind, Operation, Signature};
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
    let mut validator = Validator::default();
    let (mut length, mut quiet_line) = (0, None);
    for parsed in steps_of(text, separator) {
        let (step, line) = parsed?;
        validator
            .admit(&step)
            .map_err(|cause| TraceError::at_line(line, cause))?;
        if step.event().starts() {
            ends_with_a_look(quiet_line)?;
        }
        (length, quiet_line) = (length + 1, step.quiet.then_some(line));
    }
    validator.finish().map_err(TraceError::whole)?;
    ends_with_a_look(quiet_line)?;

    let mut lines = Vec::with_capacity(length);
    let calls = steps_of(text, separator).flatten();
    let trace = Trace::of_calls(calls.inspect(|it| lines.push(it.1)).map(|it| it.0));
    let header = lines_of(text)
        .take(lines[0] - 1)
        .filter_map(|line| Some(line.split_once('#')?.1.trim().to_owned()));
    Ok(Parsed {
        trace,
        header: header.take(MAX_HEADER_LINES).collect(),
        lines,
    })
}

fn ends_with_a_look(quiet_line: Option<usize>) -> Result<(), TraceError> {
    let cause = "the last step on a set cannot be `quiet`, as nothing would check it";
    quiet_line.map_or(Ok(()), |line| Err(TraceError::at_line(line, cause.into())))
}

/// Each step with its line.
fn steps_of(
    text: &str,
    separator: Separator,
) -> impl Iterator<Item = Result<(Call, usize), TraceError>> {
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
pub(crate) fn parse_line(line: &str) -> Result<Option<Call>, String> {
    let code = without_comment(line);
    if code.contains(['\0', char::REPLACEMENT_CHARACTER]) {
        return Err(
            "this is not text in UTF-8, or in UTF-16 with a byte-order mark; save it as UTF-8, or \
                    if it is a fuzzer's artifact, give it to `corpus add --as artifact`"
                .into(),
        );
    }
    if code.contains(';') {
        return Err("`;` does not separate steps in a file; write one step a line".into());
    }
    let mut words = code.split(is_blank).filter(|word| !word.is_empty());
    let Some(first) = words.next() else {
        return Ok(None);
    };
    let is_quiet = |word: &str| word.eq_ignore_ascii_case(Call::QUIET);
    if !is_quiet(first) {
        return Ok(Some(parse_step(first, words)?));
    }
    let word = words.next().filter(|word| !is_quiet(word));
    let step = parse_step(
        word.ok_or("`quiet` takes a step, as in `quiet remove 0`")?,
        words,
    )?;
    match step.event() {
        event if event.starts() => Err(format!("`{event}` starts a set, so it cannot be `quiet`")),
        _ => Ok(Some(step.with_quiet(true))),
    }
}

fn parse_step<'a>(
    first: &str,
    words: impl DoubleEndedIterator<Item = &'a str> + Clone,
) -> Result<Call, String> {
    let (operation, words) = parse_operation(first, words)?;
    let event = operation.event();
    if words
        .clone()
        .nth(MAX_N * event.arguments().len().max(1))
        .is_some()
    {
        return Err(format!("a step lists at most {} values", grouped(MAX_N)));
    }
    let numbers = words
        .map(parse_number)
        .collect::<Result<Vec<i64>, String>>()?;
    let may_be_a_batch = operation.is_own() && event.is(Events::BATCHED);
    let wanted = match (event.arguments(), &numbers[..]) {
        ([Kind::Universe], &[n]) => return Ok(operation.over(universe(event, n, 0)?)),
        ([Kind::Universe], &[n, lo]) => return Ok(operation.over(universe(event, n, lo)?)),
        ([Kind::Universe], _) => "N, or N and LO",
        (kinds, _) if kinds == [Kind::List] || kinds.len() == numbers.len() => {
            return Ok(operation.on(&numbers));
        }
        (kinds, _)
            if event.is(Events::FREE_FORM)
                || may_be_a_batch && numbers.len() % kinds.len() == 0 =>
        {
            return Ok(operation.on(&numbers));
        }
        ([_, Kind::Payload], _) if may_be_a_batch => "a key and a payload for each turn",
        ([_, Kind::Payload], _) => "a key and a payload",
        ([Kind::Set | Kind::OtherSet], _) => "the number of a set",
        (kinds, _) => ["no value", "one value", "two values"][kinds.len()],
    };
    Err(format!(
        "`{event}` takes {wanted}, but has {}",
        numbers.len()
    ))
}

/// What is called, and the words of its numbers.
fn parse_operation<'a, Words: DoubleEndedIterator<Item = &'a str> + Clone>(
    first: &str,
    words: Words,
) -> Result<(Operation, Words), String> {
    const FORM: &str = "an operation's step is written `NAME NUMBERS as EVENT`";
    let is_as = |word: &str| word.eq_ignore_ascii_case(Signature::AS);
    let in_any_case = |named: fn(&str) -> Result<Event, String>, word: &str| {
        named(&word.to_ascii_lowercase()).or_else(|_| named(word))
    };
    let mut numbers = words.clone();
    if let (Some(event), Some(true)) = (numbers.next_back(), numbers.next_back().map(is_as)) {
        let signature = Signature::written(
            &first.to_ascii_lowercase(),
            in_any_case(Event::named_after_as, event)?,
        );
        let signature = signature.map_err(|flaw| format!("the step has {flaw}"))?;
        return Ok((Operation::own(signature, 0, Events::default()), numbers));
    }
    if is_as(first) || words.clone().any(is_as) {
        return Err(format!("`as` is out of place; {FORM}"));
    }
    match in_any_case(Event::named, first) {
        Ok(event) => Ok((event.into(), words)),
        Err(unknown)
            if !unknown.ends_with('?') && Signature::written(first, Event::Skip).is_ok() =>
        {
            Err(format!("{unknown}; {FORM}"))
        }
        Err(unknown) => Err(unknown),
    }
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

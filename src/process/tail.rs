//! The end of a child's standard error, in constant memory.

use std::io::{self, Read};
use std::process::Child;
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::sync::lock;

const KEPT_BYTES: usize = 128 << 10;
const KEPT_LINES: usize = 24;
const LINE_CHARACTERS: usize = 380;
/// Of each stack in a sanitizer's report. A use after free has three stacks.
const KEPT_FRAMES: usize = 5;
/// A process that has left the child's group can keep the pipe open.
const TIME_TO_CLOSE: Duration = Duration::from_millis(300);

pub(crate) struct Tail {
    bytes: Arc<Mutex<Vec<u8>>>,
    reader: JoinHandle<()>,
}

impl Tail {
    /// Starts to read the standard error of `child`, if that is a pipe.
    pub(crate) fn of(child: &mut Child) -> io::Result<Self> {
        let (mut pipe, bytes) = (child.stderr.take(), Arc::<Mutex<Vec<u8>>>::default());
        let (kept, mut chunk) = (bytes.clone(), [0; 8192]);
        let reader = thread::Builder::new().spawn(move || {
            while let Some(Ok(length @ 1..)) = pipe.as_mut().map(|it| it.read(&mut chunk)) {
                let mut kept = lock(&kept);
                if kept.len() > 2 * KEPT_BYTES {
                    kept.drain(..KEPT_BYTES);
                }
                kept.extend(&chunk[..length]);
            }
        })?;
        Ok(Self { bytes, reader })
    }

    /// For a child that has ended. It is not safe to print.
    pub(crate) fn text(&self) -> String {
        let started = Instant::now();
        while !self.reader.is_finished() && started.elapsed() < TIME_TO_CLOSE {
            thread::sleep(Duration::from_micros(100));
        }
        String::from_utf8_lossy(&lock(&self.bytes)).into()
    }

    /// Under a heading: the last report of a sanitizer with the top of each stack, or else the last lines.
    pub(super) fn for_a_report(&self) -> Vec<String> {
        let text = self.text();
        let mut lines = Vec::from_iter(text.lines().map(str::trim_end).filter(|it| !it.is_empty()));
        let (heading, first) = match lines.iter().rposition(|line| is_a_headline(line)) {
            _ if lines.is_empty() => return Vec::new(),
            Some(headline) => ("its sanitizer reports:", headline),
            None => (
                "its standard error ends with:",
                lines.len().saturating_sub(KEPT_LINES),
            ),
        };
        let is_a_sanitizers = is_a_headline(lines[first]);
        let kept = (lines.drain(first..))
            .take_while(|line| !line.starts_with("Shadow bytes"))
            .filter(|line| !is_a_sanitizers || frame_number(line) < Some(KEPT_FRAMES));
        let kept = kept
            .take(KEPT_LINES)
            .map(|it| format!("  {}", abridged(it)));
        [heading.into()].into_iter().chain(kept).collect()
    }
}

/// Such as `==7==ERROR: AddressSanitizer: heap-buffer-overflow`.
fn is_a_headline(line: &str) -> bool {
    let rest = line.split_once("ERROR: ").or(line.split_once("WARNING: "));
    let tool = rest.and_then(|(_, rest)| rest.split_once(": "));
    tool.is_some_and(|(tool, _)| tool.ends_with("Sanitizer"))
}

/// The 3 of `    #3 0x55d0 in main`.
fn frame_number(line: &str) -> Option<usize> {
    let first_word = line.split_whitespace().next()?;
    first_word.strip_prefix('#')?.parse().ok()
}

/// Keeps both ends: last words may follow a flood that had no line break.
fn abridged(line: &str) -> String {
    let mut characters = Vec::from_iter(line.replace('\t', "    ").chars());
    if characters.len() > LINE_CHARACTERS {
        characters.splice(
            LINE_CHARACTERS / 2..characters.len() - LINE_CHARACTERS / 2,
            ['…'],
        );
    }
    characters.into_iter().collect()
}

//! The end of a child's standard error, in constant memory.

const KEPT_BYTES: usize = 128 << 10;
const KEPT_LINES: usize = 24;
const LINE_CHARACTERS: usize = 380;
/// Of each stack in a sanitizer's report. A use after free has three stacks.
const KEPT_FRAMES: usize = 5;

/// The last `KEPT` bytes.
#[derive(Default)]
pub(crate) struct Tail<const KEPT: usize = KEPT_BYTES> {
    bytes: Vec<u8>,
}

impl<const KEPT: usize> Tail<KEPT> {
    pub(crate) fn add(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        if self.bytes.len() > 2 * KEPT {
            self.bytes.drain(..self.bytes.len() - KEPT);
        }
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes[self.bytes.len().saturating_sub(KEPT)..]
    }

    /// The last lines that are not blank, as they were written: they are not safe to print.
    pub(super) fn lines(&self) -> Vec<String> {
        let text = String::from_utf8_lossy(self.bytes());
        let lines = text.lines().map(str::trim_end).rev();
        let mut lines: Vec<_> = (lines.filter(|line| !line.is_empty()).take(KEPT_LINES))
            .map(|line| abridged(&line.replace('\t', "    ")))
            .collect();
        lines.reverse();
        lines
    }

    /// The last report of a sanitizer: its headline and the top of each stack, without the dump of
    /// shadow memory that follows.
    pub(super) fn sanitizer_report(&self) -> Option<Vec<String>> {
        let text = String::from_utf8_lossy(self.bytes());
        let lines = Vec::from_iter(text.lines().map(str::trim_end));
        let headline = lines.iter().rposition(|line| is_a_headline(line))?;
        let report = (lines[headline..].iter())
            .take_while(|line| !line.starts_with("Shadow bytes"))
            .filter(|line| {
                !line.is_empty() && frame_number(line).is_none_or(|it| it < KEPT_FRAMES)
            });
        Some(Vec::from_iter(
            report.take(KEPT_LINES).map(|line| abridged(line)),
        ))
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
    line.trim_start()
        .strip_prefix('#')?
        .split(' ')
        .next()?
        .parse()
        .ok()
}

/// Keeps both ends: last words may follow a flood that had no line break.
fn abridged(line: &str) -> String {
    let characters: Vec<char> = line.chars().collect();
    if characters.len() <= LINE_CHARACTERS {
        return line.to_owned();
    }
    let half = LINE_CHARACTERS / 2;
    let (start, end) = (&characters[..half], &characters[characters.len() - half..]);
    start.iter().chain(&['…']).chain(end).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sanitizer_is_shown_by_its_headline_and_the_top_of_its_stack() {
        let mut tail: Tail = Tail::default();
        tail.add(b"ERROR: a log line: of its own\n");
        assert_eq!(tail.sanitizer_report(), None);
        tail.add(b"==7==ERROR: AddressSanitizer: heap-buffer-overflow\nWRITE of size 4\n");
        (0..40).for_each(|frame| tail.add(format!("    #{frame} 0x1 in f{frame}\n").as_bytes()));
        tail.add(b"\nSUMMARY: AddressSanitizer\nShadow bytes around the buggy address:\n");
        (0..40).for_each(|_| tail.add(b"  0x0c04: fa fa\n"));
        let report = tail.sanitizer_report().unwrap();
        assert_eq!(report.len(), 3 + KEPT_FRAMES);
        assert!(report[0].ends_with("heap-buffer-overflow") && report[2].ends_with("in f0"));
        assert_eq!(report.last().unwrap(), "SUMMARY: AddressSanitizer");
    }

    #[test]
    fn a_flood_leaves_only_its_end() {
        let mut tail: Tail = Tail::default();
        for _ in 0..1000 {
            tail.add(&[b'x'; 5000]);
            assert!(tail.bytes.len() <= 2 * KEPT_BYTES);
        }
        tail.add(b"last words\r\n\n");
        let lines = tail.lines();
        assert!(lines.len() == 1 && lines[0].ends_with("xlast words"));
        assert_eq!(lines[0].chars().count(), LINE_CHARACTERS + 1);
    }
}

//! The end of a child's standard error, in constant memory.

const KEPT_BYTES: usize = 16 << 10;
const KEPT_LINES: usize = 24;
const LINE_CHARACTERS: usize = 380;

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

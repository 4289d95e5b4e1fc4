//! The sizes of types in memory, on a target that aligns each integer to its size.

use super::line::Line;
use super::module::Module;
use crate::Result;

/// So that sums and products of sizes cannot overflow here.
const MOST_BYTES: u64 = 1 << 19;

impl Module {
    /// The size in bytes of the next type in `line`.
    pub(super) fn bytes(&self, line: &mut Line) -> Result<u64> {
        Ok(self.size_and_alignment(line)?.0)
    }

    fn size_and_alignment(&self, line: &mut Line) -> Result<(u64, u64)> {
        let (bytes, alignment) = if line.peek().starts_with('%') {
            self.size_and_alignment(&mut self.group(line.word()?)?)?
        } else if line.eat("[") {
            let count: u32 = line.number()?;
            line.expect("x")?;
            let (bytes, alignment) = self.size_and_alignment(line)?;
            line.expect("]")?;
            (u64::from(count) * bytes, alignment)
        } else if line.eat("{") {
            let (mut end, mut strictest) = (0_u64, 1);
            while !line.eat("}") {
                let (bytes, alignment) = self.size_and_alignment(line)?;
                end = end.next_multiple_of(alignment) + bytes;
                strictest = strictest.max(alignment);
                line.eat(",");
            }
            (end.next_multiple_of(strictest), strictest)
        } else {
            let bytes = line.kind()?.bytes()?;
            (bytes, bytes)
        };
        match bytes < MOST_BYTES {
            true => Ok((bytes, alignment)),
            false => Err(format!("a type of {bytes} bytes is too large")),
        }
    }
}

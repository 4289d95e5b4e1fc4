//! The end of what libFuzzer printed, and what can be read from it.

use crate::process::Tail;
use crate::text::excerpt;

pub(super) type Log = Tail<{ 256 << 10 }>;

impl Log {
    /// From the final count, or else from the latest progress line.
    pub(super) fn executions(&self) -> u64 {
        let text = String::from_utf8_lossy(self.bytes());
        let count = text.lines().rev().find_map(|line| {
            let progress = || Some(line.strip_prefix('#')?.split_once('\t')?.0);
            let last = line.strip_prefix("stat::number_of_executed_units:");
            last.or_else(progress)?.trim().parse().ok()
        });
        count.unwrap_or(0)
    }

    /// Why the process died, in words that are the same each time it dies of that.
    pub(super) fn cause(&self) -> Option<String> {
        let text = String::from_utf8_lossy(self.bytes());
        let after = |marker| text.lines().rev().find_map(|line| line.split_once(marker));
        let cause = match after(" panicked at ") {
            Some((_, place)) => format!("panicked at {}", place.trim_end_matches(':')),
            None => {
                let summary = after("SUMMARY: ")?.1;
                // A leak's summary starts with its size.
                let leak = summary.contains(" leaked in ").then_some("a memory leak");
                leak.unwrap_or(summary).to_owned()
            }
        };
        Some(excerpt(&cause, 300))
    }

    pub(super) fn timed_out(&self) -> bool {
        self.cause()
            .is_some_and(|cause| cause == "libFuzzer: timeout")
    }

    pub(super) fn last_line(&self) -> String {
        let text = String::from_utf8_lossy(self.bytes());
        excerpt(text.trim_end().lines().next_back().unwrap_or_default(), 300)
    }

    /// The first line of the latest panic's message.
    pub(super) fn panic_message(&self) -> Option<String> {
        let text = String::from_utf8_lossy(self.bytes());
        let (_, rest) = text.rsplit_once(" panicked at ")?;
        rest.lines().nth(1).map(|line| excerpt(line, 300))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn log(text: &str) -> Log {
        let mut log = Log::default();
        log.add(text.as_bytes());
        log
    }

    #[test]
    fn the_latest_count_wins() {
        let progress = "#2\tINITED cov: 3\n#4096\tpulse\n    #7 0x55 in main\n";
        assert_eq!(log(progress).executions(), 4096);
        let ended = format!("{progress}stat::number_of_executed_units: 5000\n");
        assert_eq!(log(&ended).executions(), 5000);
        assert_eq!(log("no such file").executions(), 0);
    }

    #[test]
    fn causes_leave_out_what_varies() {
        let panic = log("thread 'a' (7) panicked at a.rs:3:5:\nbad \x1b9\nSUMMARY: deadly signal");
        assert_eq!(panic.cause().unwrap(), "panicked at a.rs:3:5");
        assert_eq!(panic.panic_message().unwrap(), "bad \\u{1b}9");
        let leak = log("SUMMARY: AddressSanitizer: 24 byte(s) leaked in 1 allocation(s).");
        assert_eq!(leak.cause().unwrap(), "a memory leak");
        assert_eq!(log("#2\tINITED").cause(), None);
    }

    #[test]
    fn a_flood_leaves_only_its_end() {
        let mut log = Log::default();
        (0..1000).for_each(|_| log.add(&[b'x'; 8192]));
        log.add(b"\nSUMMARY: libFuzzer: timeout\n");
        assert!(log.bytes().len() <= 256 << 10);
        assert_eq!(log.cause().unwrap(), "libFuzzer: timeout");
    }
}

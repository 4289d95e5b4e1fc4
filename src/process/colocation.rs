//! Keeping a program and the thread that talks to it on one processor.
//!
//! The two take turns, so they lose nothing by it, and waking an idle processor twice for each
//! step can cost a virtual machine more than the step does.

use std::sync::Mutex;

use rustix::process::Pid;
use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

use crate::sync::lock;

/// The processors that a pair has now, so that jobs do not share one.
static TAKEN: Mutex<Vec<usize>> = Mutex::new(Vec::new());

/// Dropping it, on the thread that made it, lets that thread run anywhere again.
pub(super) struct Colocation {
    processor: usize,
    allowed: CpuSet,
}

impl Colocation {
    /// Pairs this thread with the main thread of `process`, if a processor is free.
    pub(super) fn with(process: u32) -> Option<Self> {
        let allowed = sched_getaffinity(None).ok()?;
        let mut taken = lock(&TAKEN);
        let here = sched_getcpu().min(CpuSet::MAX_CPU);
        let processor = (here..CpuSet::MAX_CPU)
            .chain(0..here)
            .find(|&processor| allowed.is_set(processor) && !taken.contains(&processor))?;
        let mut only = CpuSet::new();
        only.set(processor);
        sched_setaffinity(Some(Pid::from_raw(process as i32)?), &only).ok()?;
        sched_setaffinity(None, &only).ok()?;
        taken.push(processor);
        Some(Self { processor, allowed })
    }
}

impl Drop for Colocation {
    fn drop(&mut self) {
        // If it fails the thread stays where it is, which costs only speed.
        let _ = sched_setaffinity(None, &self.allowed);
        lock(&TAKEN).retain(|&processor| processor != self.processor);
    }
}

#[cfg(test)]
mod tests {
    use std::process::{Command, Stdio};

    use super::*;

    #[test]
    fn the_pair_shares_one_processor_until_it_is_dropped() {
        let mut child = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
        let before = sched_getaffinity(None).unwrap();
        let colocation = Colocation::with(child.id()).unwrap();
        let during = sched_getaffinity(None).unwrap();
        assert_eq!(during.count(), 1);
        assert_eq!(
            sched_getaffinity(Pid::from_raw(child.id() as i32)).unwrap(),
            during
        );
        drop(colocation);
        assert_eq!(sched_getaffinity(None).unwrap(), before);
        child.wait().unwrap();
    }
}

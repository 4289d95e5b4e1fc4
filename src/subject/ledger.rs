//! What [`Tracked`](super::Tracked) payloads and [`Handles`](super::Handles) note during one trace.

use std::cell::{Cell, RefCell};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Fault, Stop};
use crate::sync::lock;
use crate::text::grouped;

/// The trace of a payload that was made outside any. Traces count on from here, far from the
/// numbers that uninitialised memory is likely to hold.
const NO_TRACE: u64 = 0x7A3C_0000_0000_0000;

static LATEST_TRACE: AtomicU64 = AtomicU64::new(NO_TRACE);

/// What a set has dropped on a thread of its own, where there is no ledger.
static DROPPED_ELSEWHERE: Mutex<Vec<Id>> = Mutex::new(Vec::new());

thread_local! {
    static CURRENT: RefCell<Option<Box<Record>>> = const { RefCell::new(None) };
}

/// A bitwise copy of a payload has the same one.
#[derive(Clone, Copy)]
pub(super) struct Id {
    trace: u64,
    index: usize,
}

/// The thread has its record during a call.
#[derive(Default)]
pub(super) struct Ledger(Cell<Option<Box<Record>>>);

#[derive(Default)]
struct Record {
    /// It gets its number with its first payload.
    trace: Option<u64>,
    steps: usize,
    entries: Vec<Lifetime>,
    first_fault: Option<Stop>,
    /// `None` until a table has replaced a handle.
    probe: Option<Probe>,
}

/// Only the adapter can ask its set about a handle. So to try one that has been replaced, the view
/// asks about its name again, while the table gives the old handle for it.
#[derive(Clone, Copy, Default)]
pub(super) enum Probe {
    #[default]
    Off,
    Asking,
    /// The set found something, which is a fault if the table gave an old handle.
    Found,
}

struct Lifetime {
    payload: i64,
    made_at: usize,
    is_dropped: bool,
}

impl Ledger {
    /// Makes one call of the subject, which may begin a step. A fault that was noted comes before
    /// any panic that it led to.
    #[inline]
    pub(super) fn record(
        &self,
        begins_a_step: bool,
        call: impl FnOnce() -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mut record = self.0.take().unwrap_or_default();
        record.steps += usize::from(begins_a_step);
        let outer = CURRENT.replace(Some(record));
        let outcome = call();
        let mut record = CURRENT.replace(outer).expect("it was lent above");
        let fault = record.first_fault.take();
        self.0.set(Some(record));
        fault.map_or(outcome, Err)
    }

    /// For when the set has been dropped. The next call begins another trace.
    pub(super) fn end_trace(&self) -> Result<(), Stop> {
        let mut record = self.0.take().unwrap_or_default();
        if let Some(trace) = record.trace {
            for id in lock(&DROPPED_ELSEWHERE).extract_if(.., |id| id.trace == trace) {
                record.note_dropped(id);
            }
        }
        let fault = (record.first_fault.take())
            .or_else(|| record.leak().map(|it| Stop::Fault(Fault::Ownership, it)));
        fault.map_or(Ok(()), Err)
    }
}

impl Record {
    fn note_made(&mut self, payload: i64) -> Id {
        let trace = *(self.trace).get_or_insert_with(|| LATEST_TRACE.fetch_add(1, Relaxed) + 1);
        let index = self.entries.len();
        self.entries.push(Lifetime {
            payload,
            made_at: self.steps,
            is_dropped: false,
        });
        Id { trace, index }
    }

    fn note_dropped(&mut self, id: Id) {
        if let Some(entry) = self.living_entry(id, "dropped", "dropped twice") {
            entry.is_dropped = true;
        }
    }

    /// Notes a fault if there is none: it was `used` though never made, or `misused` after its drop.
    #[inline]
    fn living_entry(&mut self, id: Id, used: &str, misused: &str) -> Option<&mut Lifetime> {
        let entry = (self.entries.get_mut(id.index)).filter(|_| self.trace == Some(id.trace));
        let fault = match entry {
            Some(entry) if !entry.is_dropped => return Some(entry),
            Some(entry) => entry.was(misused),
            None if id.trace == NO_TRACE => return None,
            None => format!("a payload that this trace never made was {used}"),
        };
        self.first_fault
            .get_or_insert(Stop::Fault(Fault::Ownership, fault));
        None
    }

    fn leak(&self) -> Option<String> {
        let mut leaked = self.entries.iter().filter(|entry| !entry.is_dropped);
        let first = leaked.next()?.was("never dropped");
        Some(match leaked.count() {
            0 => first,
            1 => format!("{first}, nor was 1 more"),
            others => format!("{first}, nor were {} more", grouped(others)),
        })
    }
}

impl Lifetime {
    fn was(&self, fate: &str) -> String {
        let (payload, step) = (self.payload, grouped(self.made_at));
        format!("the payload {payload}, made at step {step}, was {fate}")
    }
}

/// `None` unless this thread is in a call from sparsecheck.
#[inline]
fn with_record<T>(note: impl FnOnce(&mut Record) -> T) -> Option<T> {
    let noted = CURRENT.try_with(|it| Some(note(it.borrow_mut().as_mut()?)));
    noted.unwrap_or(None)
}

pub(super) fn note_made(payload: i64) -> Id {
    with_record(|record| record.note_made(payload)).unwrap_or(Id {
        trace: NO_TRACE,
        index: 0,
    })
}

#[inline]
pub(super) fn note_read(id: Id) {
    with_record(|record| _ = record.living_entry(id, "read", "read after it was dropped"));
}

pub(super) fn note_dropped(id: Id) {
    if with_record(|record| record.note_dropped(id)).is_none() && id.trace != NO_TRACE {
        lock(&DROPPED_ELSEWHERE).push(id);
    }
}

pub(super) fn note_wrong_handle(fault: String) {
    with_record(|record| {
        _ = record
            .first_fault
            .get_or_insert(Stop::Fault(Fault::Handle, fault))
    });
}

pub(super) fn note_replaced_handle() {
    with_record(|record| _ = record.probe.get_or_insert_default());
}

pub(super) fn probe() -> Probe {
    with_record(|record| record.probe)
        .flatten()
        .unwrap_or_default()
}

/// Asks `finds` about the replaced handle of each of `names` that has one.
#[inline]
pub(super) fn try_replaced_handles(
    names: impl Iterator<Item = i64>,
    mut finds: impl FnMut(i64) -> bool,
) {
    if with_record(|record| record.probe).flatten().is_none() {
        return;
    }
    let set = |probe| with_record(|record| record.probe = Some(probe));
    for name in names {
        set(Probe::Asking);
        if finds(name) {
            set(Probe::Found);
            finds(name);
        }
    }
    set(Probe::Off);
}

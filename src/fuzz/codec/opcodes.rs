//! Which event each of the 64 opcodes stands for.

use crate::event::Event;
use crate::subject::Declaration;

pub(super) const FIRST_OPCODE: u8 = 0xC0;

/// How many of `bytes` come before the first opcode.
pub(super) fn digits_in_front(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|&&it| it < FIRST_OPCODE).count()
}

/// How many of the 64 opcodes an operation of an event is due. Events that empty a set have few.
const fn share(event: Event) -> usize {
    use Event::*;
    match event {
        Init | InitWith | InitEmpty => 0,
        Clear => 1,
        Copy | Subtract => 2,
        Bind | Sort | New | Skip => 3,
        RemoveBelow | RemoveAbove | Intersect | Contains | IterateRemove => 4,
        Insert => 6,
        Use => 7,
        Restore => 9,
        Save => 10,
        Put => 18,
        Remove => 23,
    }
}

/// The first deal, among the events of a domain. Those that open a checkpoint are dealt from the end, to have `0xFF`,
/// the byte that fuzzers like to repeat.
const DOMAIN: [Event; 64] = {
    let mut table = [Event::ALL[0]; 64];
    let (mut index, mut dealt, mut front, mut back) = (0, 0, 0, table.len());
    while index < Event::ALL.len() {
        let event = Event::ALL[index];
        if dealt == share(event) {
            (index, dealt) = (index + 1, 0);
        } else if matches!(event, Event::Save) {
            (table[back - 1], back, dealt) = (event, back - 1, dealt + 1);
        } else {
            (table[front], front, dealt) = (event, front + 1, dealt + 1);
        }
    }
    assert!(front == back, "the events' opcodes must add up to 64");
    table
};

/// All are `None` if the subject has no event but its starts.
pub(super) struct Opcodes([Option<Event>; 64]);

impl Opcodes {
    /// The opcodes of events that the subject lacks are shared among those that it has. An event
    /// that is then short of its due takes from the one that has the most to spare.
    pub(super) fn of(declaration: &Declaration) -> Self {
        let events = Vec::from_iter(declaration.events().filter(|event| !event.starts()));
        let mut table = std::array::from_fn(|index| match DOMAIN[index] {
            own if declaration.has(own) => Some(own),
            _ => Some(events[(usize::from(FIRST_OPCODE) + index).checked_rem(events.len())?]),
        });
        let due = |event: Event| share(event) * declaration.operations_in(event.into()).count();
        let all: usize = events.iter().map(|&it| due(it)).sum();
        // An event that is due less than one gets one all the same.
        let room = 63 - events.iter().filter(|&&it| due(it) * 63 < all).count();
        let mut surplus = [0; Event::KNOWN.len()];
        // The first opcode also begins a restart, so no event can rely on it.
        for &event in table[1..].iter().flatten() {
            surplus[event as usize] += 1;
        }
        for &event in &events {
            surplus[event as usize] -= (due(event) * room / all.max(64)).max(1) as isize;
        }
        for &poor in &events {
            while surplus[poor as usize] < 0
                && let Some(&rich) = events.iter().max_by_key(|&&it| surplus[it as usize])
                && let Some(opcode) = table[1..].iter_mut().find(|it| **it == Some(rich))
                && surplus[rich as usize] > 0
            {
                *opcode = Some(poor);
                surplus[poor as usize] += 1;
                surplus[rich as usize] -= 1;
            }
        }
        Self(table)
    }

    pub(super) fn event(&self, opcode: u8) -> Option<Event> {
        self.0[usize::from(opcode - FIRST_OPCODE)]
    }

    /// It is never the first opcode, which a restart begins with.
    pub(super) fn last_of(&self, event: Event) -> Option<u8> {
        (FIRST_OPCODE + 1..=u8::MAX).rfind(|&opcode| self.event(opcode) == Some(event))
    }
}

//! The manual's table of events and kinds, read again without the harness's guard or its models.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use sparsecheck::Event::{self, *};
use sparsecheck::argument::{Absent, Count, Fresh, Index, Member, Outside, Payload, Stale, Value};
use sparsecheck::{Declaration, Operations, Trace, Undoes, Wipeout};

#[rustfmt::skip]
pub const EVERY_EVENT: &[Event] = &[
    Init, InitWith, InitEmpty, Remove, Bind, RemoveBelow, RemoveAbove, Intersect, Clear, Insert, Put,
    Save, Restore, Sort, Contains, IterateRemove, New, Copy, Use, Subtract,
];

/// The parts of a declaration, which does not give them back.
#[derive(Clone, Debug)]
pub struct Rules {
    pub events: &'static [Event],
    pub is_unguarded: bool,
    pub range: Option<RangeInclusive<i64>>,
    pub starts_at: Option<i64>,
    pub sizes: RangeInclusive<usize>,
    pub max_depth: usize,
    pub max_sets: Option<usize>,
    pub undoes: Undoes,
    pub wipeout: Wipeout,
}

impl Rules {
    pub fn drawn(rng: &mut fastrand::Rng) -> Self {
        let ranges = [
            7..=7,
            -9..=20,
            -90..=-3,
            i64::MIN..=i64::MAX,
            i64::MAX - 2..=i64::MAX,
        ];
        let range = rng.choice(ranges).filter(|_| rng.bool());
        let sizes = rng.choice([1..=1, 1..=9, 1..=70, 3..=3]).unwrap();
        Self {
            events: rng
                .choice([EVERY_EVENT, EVERY_EVENT, Event::CORE, &[InitEmpty, Put]])
                .unwrap(),
            is_unguarded: rng.bool(),
            sizes: if range == Some(7..=7) { 1..=1 } else { sizes },
            range,
            starts_at: rng
                .choice([None, None, Some(5), Some(i64::MAX - 2)])
                .unwrap(),
            max_depth: rng.choice([1, 3, 1000]).unwrap(),
            max_sets: rng.choice([None, Some(2), Some(9)]).unwrap(),
            undoes: *rng.choice(Undoes::ALL).unwrap(),
            wipeout: *rng.choice(Wipeout::ALL).unwrap(),
        }
    }

    /// Each operation is named after the kinds of its arguments.
    pub fn declaration(&self) -> Declaration {
        let operations = Operations::<()>::new()
            .operation("member_index", Skip, |(), _: (Member, Index)| ())
            .operation(
                "count_outside_stale",
                Skip,
                |(), _: (Count, Outside, Stale)| (),
            )
            .operation("fresh_payload", Put, |(), _: Vec<(Fresh, Payload)>| ())
            .operation("absent", Insert, |(), _: Vec<Absent>| ())
            .operation("member", Remove, |(), _: Vec<Member>| ())
            .operation("value", Remove, |(), _: Value| ());
        let mut subject = Declaration::new("drawn", self.events)
            .operations(operations)
            .unguarded(if self.is_unguarded { self.events } else { &[] })
            .min_n(*self.sizes.start())
            .max_n(*self.sizes.end())
            .max_depth(self.max_depth)
            .undoes(self.undoes)
            .wipeout(self.wipeout);
        subject = self
            .range
            .clone()
            .into_iter()
            .fold(subject, Declaration::range);
        subject = self
            .starts_at
            .into_iter()
            .fold(subject, Declaration::starts_at);
        self.max_sets
            .into_iter()
            .fold(subject, Declaration::max_sets)
    }

    fn in_range(&self, value: i64) -> bool {
        self.range.as_ref().is_some_and(|it| it.contains(&value))
    }

    /// The first step of `trace` that the rules do not allow.
    pub fn first_broken(&self, trace: &Trace) -> Option<String> {
        let mut store = Store::default();
        let mut steps = trace
            .steps()
            .into_iter()
            .map(|it| (it.event(), it.to_string()));
        let broken = steps.find(|(event, line)| {
            let mut words = line.split(' ');
            let name = words.next().unwrap();
            let numbers = Vec::from_iter(words.flat_map(str::parse));
            !store.take(self, *event, name, &numbers)
        });
        broken.map(|(_, line)| line)
    }
}

#[derive(Default)]
struct Store {
    universe: BTreeSet<i64>,
    first: BTreeSet<i64>,
    sets: Vec<BTreeSet<i64>>,
    current: usize,
    trail: Vec<Vec<BTreeSet<i64>>>,
    /// The values that have been members since the start.
    held: BTreeSet<i64>,
    has_failed: bool,
}

impl Store {
    /// Says whether the step is allowed.
    fn take(&mut self, rules: &Rules, event: Event, name: &str, numbers: &[i64]) -> bool {
        if matches!(event, Init | InitWith | InitEmpty) {
            return self.start(rules, event, numbers);
        }
        let narrowing = [
            Remove,
            Bind,
            RemoveBelow,
            RemoveAbove,
            Intersect,
            Clear,
            IterateRemove,
            Subtract,
        ];
        let (narrows, set) = (narrowing.contains(&event), &self.sets[self.current]);
        let under_a_checkpoint = match rules.undoes {
            Undoes::Narrowing => !matches!(event, Insert | Put),
            Undoes::Growth => !narrows && !matches!(event, Put | Sort | Skip),
            _ => true,
        };
        let is_allowed = (!self.has_failed || event == Restore)
            && (self.trail.is_empty() || under_a_checkpoint && event != Copy)
            && (!narrows || !set.is_empty() || rules.wipeout == Wipeout::Empties)
            && self.takes(rules, event, name, numbers);
        self.apply(event, numbers);
        self.has_failed =
            narrows && self.sets[self.current].is_empty() && rules.wipeout != Wipeout::Empties;
        is_allowed
            && !(self.has_failed && rules.wipeout == Wipeout::Never)
            && self.trail.len() <= rules.max_depth
            && self.sets.len() <= rules.max_sets.unwrap_or(4)
    }

    fn start(&mut self, rules: &Rules, event: Event, numbers: &[i64]) -> bool {
        let lo = numbers.get(1).copied().unwrap_or(0);
        let (lo, hi) = match event {
            InitWith => (
                *numbers.iter().min().unwrap(),
                *numbers.iter().max().unwrap(),
            ),
            _ => (lo, lo + (numbers[0] - 1)),
        };
        let first: BTreeSet<_> = match event {
            Init => (lo..=hi).collect(),
            InitWith => numbers.iter().copied().collect(),
            _ => BTreeSet::new(),
        };
        let (universe, sets, held) = ((lo..=hi).collect(), vec![first.clone()], first.clone());
        *self = Self {
            universe,
            first,
            sets,
            held,
            ..Self::default()
        };
        rules.sizes.contains(&self.universe.len())
            && match (rules.starts_at, &rules.range) {
                (None, Some(_)) => rules.in_range(lo) && rules.in_range(hi),
                (start, _) => lo == start.unwrap_or(0),
            }
    }

    fn takes(&self, rules: &Rules, event: Event, name: &str, numbers: &[i64]) -> bool {
        let (set, is_unguarded) = (&self.sets[self.current], rules.is_unguarded);
        let kinds = match event {
            _ if name != event.name() => name,
            Put => "value_payload",
            IterateRemove if !is_unguarded && numbers[0] != numbers[1] => return false,
            IterateRemove => "member",
            Insert if is_unguarded => "value",
            Insert => "absent",
            Use => "set",
            Subtract if numbers[0] as usize == self.current => return false,
            Subtract => "set",
            _ if is_unguarded => "any",
            Remove | Bind => "member",
            RemoveBelow | RemoveAbove if set.is_empty() => return false,
            _ => "value",
        };
        kinds.split('_').cycle().zip(numbers).all(|(kind, number)| {
            let (is_inside, is_a_member) = (self.universe.contains(number), set.contains(number));
            match kind {
                "member" => is_a_member,
                "absent" => is_inside && !is_a_member,
                "value" => is_inside,
                "any" => is_inside || rules.in_range(*number),
                "outside" => !is_inside && rules.in_range(*number),
                "fresh" => is_inside && !self.held.contains(number),
                "stale" => !is_a_member && self.held.contains(number),
                "payload" => (1..1 << 31).contains(number),
                "index" => (0..set.len() as i64).contains(number),
                "count" => (0..=2 * self.universe.len() as i64).contains(number),
                _ => (0..self.sets.len() as i64).contains(number),
            }
        })
    }

    fn apply(&mut self, event: Event, numbers: &[i64]) {
        let other = (event == Subtract).then(|| self.sets[numbers[0] as usize].clone());
        let set = &mut self.sets[self.current];
        match event {
            Remove => set.retain(|it| !numbers.contains(it)),
            IterateRemove => _ = set.remove(&numbers[1]),
            Bind | Intersect | Clear => set.retain(|it| numbers.contains(it)),
            RemoveBelow => set.retain(|&it| it >= numbers[0]),
            RemoveAbove => set.retain(|&it| it <= numbers[0]),
            Subtract => *set = &*set - &other.unwrap(),
            Insert => set.extend(numbers),
            Put => set.extend(numbers.iter().step_by(2)),
            Save => self.trail.push(self.sets.clone()),
            Restore => self.sets = self.trail.pop().unwrap(),
            New | Copy => {
                let added = if event == New { &self.first } else { set }.clone();
                self.current = self.sets.len();
                self.sets.push(added);
            }
            Use => self.current = numbers[0] as usize,
            _ => {}
        }
        self.current *= usize::from(self.current < self.sets.len());
        self.held.extend(&self.sets[self.current]);
    }
}

//! The adapter for several sets of [`Keys`]. It has no oracle but the model.

use std::collections::BTreeSet;
use std::iter;
use std::sync::LazyLock;

use super::Exposure;
use super::body::{Body, Table};
use super::keys::{KEYS, Keys, Parts};
use crate::event::Event::{Addition, Change, InitEmpty, Insert, New, Removal, Remove, Skip, Use};
use crate::event::Step;
use crate::subject::argument::{Absent, Count, Flag, Member, Set, Value};
use crate::subject::{Answer, Declaration, Operations, View};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Algebra {
    sets: Vec<Keys>,
    current: usize,
}

// Keys start at 0 and universes are small, so every cast to `i32` is exact.
static OPERATIONS: LazyLock<Operations<Algebra>> = LazyLock::new(|| {
    Operations::<Algebra>::new()
        .query("is_empty", |it, model, ()| {
            ((it.parts().is_empty)(it.set()), model.is_empty())
        })
        .query("cells_in_use", |it, model, ()| {
            (it.set().cells_in_use, model.len())
        })
        .query("next_above", |it, model, Value(bound)| {
            let next = (it.parts().next_above)(it.set(), bound as i32);
            (
                next,
                model.range(bound + 1..).next().map(|entry| *entry.0 as i32),
            )
        })
        .query("equals", |it, model, Set(other)| {
            (
                (it.parts().equals)(it.set(), &it.sets[other]),
                model.keys().eq(model.set(other).keys()),
            )
        })
        .query("is_subset", |it, model, Set(other)| {
            let expected = model.keys().all(|key| model.set(other).contains_key(key));
            (it.set().is_subset(&it.sets[other]), expected)
        })
        .query("hash", |it, model, Set(other)| {
            let [own, others] = [it.set(), &it.sets[other]].map(it.parts().hash);
            (
                own,
                if model.keys().eq(model.set(other).keys()) {
                    others
                } else {
                    own
                },
            )
        })
        .operation("pop", Removal, |it, ()| {
            Answer::NONE.left((it.parts().pop)(it.set_mut()))
        })
        .operation("drain_some", Removal, |it, Count(count)| {
            Answer::NONE.left(iter::from_fn(|| (KEYS.pop)(it.set_mut())).take(count))
        })
        .with_model("keep_least", Removal, |it, model, ()| {
            Answer::from((it.parts().keep_least)(it.set_mut())).left(model.keys().skip(1))
        })
        .with_model(
            "remove_range",
            Removal,
            |it, model, (Value(first), Value(last))| {
                (it.parts().remove_range)(it.set_mut(), first as i32, last as i32);
                Answer::NONE.left(model.keys().filter(|key| (first..=last).contains(key)))
            },
        )
        .operation("add_range", Addition, |it, (Value(first), Value(last))| {
            (first..=last).for_each(|key| it.set_mut().insert(key as i32));
            Answer::NONE.joined(first..=last)
        })
        .with_model("union_with", Addition, |it, model, Set(other)| {
            it.sets[other]
                .dense
                .clone()
                .into_iter()
                .for_each(|key| it.set_mut().insert(key));
            Answer::NONE.joined(model.set(other).keys())
        })
        .with_model(
            "filter_by",
            Removal,
            |it, model, (Set(other), Flag(keeps))| {
                let operand = it.sets[other].clone();
                it.set_mut().retain(|key| operand.contains(key) == keeps);
                Answer::NONE.left(
                    model
                        .keys()
                        .filter(|key| model.set(other).contains_key(key) != keeps),
                )
            },
        )
        .with_model("xor_with", Change, |it, model, Set(other)| {
            let operand = it.operand(other);
            (it.parts().xor_with)(it.set_mut(), operand.as_ref());
            let (left, joined): (Vec<i64>, _) = model
                .set(other)
                .keys()
                .partition(|key| model.contains_key(key));
            Answer::NONE.left(left).joined(joined)
        })
        .with_model("assign_union", Change, |it, model, (Set(a), Set(b))| {
            let operands = [a, b].map(|number| it.operand(number));
            (it.parts().assign_union)(it.set_mut(), operands.each_ref().map(Option::as_ref));
            Answer::NONE
                .left(model.keys())
                .joined(model.set(a).keys().chain(model.set(b).keys()))
        })
        .operation("insert_at", Addition, |it, (Absent(key), Count(slot))| {
            (it.parts().insert_at)(it.set_mut(), key as i32, slot);
            Answer::NONE.joined([key])
        })
        .with_model(
            "put_version",
            Addition,
            |it, model, (Value(key), Count(version))| {
                (it.parts().put_version)(it.set_mut(), key as i32, version as i32);
                Answer::NONE.joined_entries([(
                    key,
                    model.get(&key).map_or(0, |&it| it).max(version as i64),
                )])
            },
        )
        .operation("mark", Skip, |it, Member(key)| {
            it.set_mut().marked.push(key as i32)
        })
        .operation("sweep", Removal, |it, ()| {
            let marked = BTreeSet::from_iter(it.set_mut().marked.drain(..));
            marked.iter().for_each(|&key| it.set_mut().remove(key));
            Answer::NONE.left(marked)
        })
        .operation(
            "iterate",
            Removal,
            |it, (Member(at), Member(a), Member(b))| {
                let visited = it.set_mut().iterate(at as i32, [a as i32, b as i32]);
                Answer::NONE.visited(visited).left(BTreeSet::from([a, b]))
            },
        )
});

impl Algebra {
    pub(super) fn declare(name: &str) -> Declaration {
        Declaration::new(name, &[InitEmpty, Insert, Remove, New, Use])
            .with_signatures(OPERATIONS.signatures())
    }

    pub(super) fn holding(keys: Vec<i64>, n: usize, parts: &'static Parts) -> Self {
        let mut set = Keys::empty(n, Table(parts));
        keys.into_iter().for_each(|key| set.insert(key as i32));
        let (sets, current) = (vec![set], 0);
        Self { sets, current }
    }

    fn parts(&self) -> &'static Parts {
        self.set().parts.0
    }

    fn set(&self) -> &Keys {
        &self.sets[self.current]
    }

    fn set_mut(&mut self) -> &mut Keys {
        &mut self.sets[self.current]
    }

    fn operand(&self, number: usize) -> Option<Keys> {
        (number != self.current).then(|| self.sets[number].clone())
    }
}

impl Body for Algebra {
    fn take(&mut self, step: &Step) -> Option<Answer> {
        match *step {
            Step::Insert(key) => self.set_mut().insert(key as i32),
            Step::Remove(key) => self.set_mut().remove(key as i32),
            Step::Use(number) => self.current = number as usize,
            Step::New => {
                let empty = Keys::empty(self.set().sparse.len(), self.set().parts);
                self.current = self.sets.len();
                self.sets.push(empty);
            }
            _ => return OPERATIONS.call(&step.to_call(), self),
        }
        Some(Answer::NONE)
    }

    fn show(&self, view: &mut View<'_>, exposure: Exposure) {
        if exposure == Exposure::Whole {
            view.dense(&self.set().dense).sparse(&self.set().sparse);
        }
        self.show_entries(view, exposure);
    }

    fn values(&self) -> &[i32] {
        &self.set().dense
    }

    fn contains(&self, key: i32) -> bool {
        self.set().contains(key)
    }

    fn payload(&self, key: i32) -> Option<i32> {
        self.contains(key)
            .then(|| self.set().versions[key as usize])
    }

    fn entries(&self) -> Vec<(i32, i32)> {
        let entry = |&key| (key, self.set().versions[key as usize]);
        self.values().iter().map(entry).collect()
    }
}

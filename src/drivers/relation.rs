//! Making one set equal to another, or nested in it, as large sets would never be by chance.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::builder::{Builder, moves};
use super::choices::{Choices, arranged};
use super::picker::{LONGEST_LIST, next_set};
use super::scale::any_of;
use super::scenario::{Arguments, Looks, Move, Order, Relation, Shape};
use crate::event::Event::{Copy, Insert, New, Put, Remove};
use crate::event::{Call, Events, InPlaceModel};
use crate::subject::Declaration;

impl Relation {
    /// To a set of `size`: an equal set, a subset, a superset, two that overlap it, and a disjoint one.
    pub(super) fn all(size: usize) -> [Self; 6] {
        let pairs = [
            (0, 0),
            (1, 0),
            (0, 1),
            (1, 1),
            (size / 2, size / 2),
            (size, size),
        ];
        pairs.map(|(dropped, added)| Self { dropped, added })
    }

    /// The keys that must join or leave the current set for it to have this relation to the next.
    /// They come in any order, so equal sets are seldom laid out alike.
    pub(super) fn differences(self, model: &InPlaceModel, rng: &mut Rng) -> Vec<i64> {
        let other = model.set_numbered(next_set(model));
        let (size, n) = (other.size(), other.universe().n());
        let mut some = |start, end, count| {
            let shape = *any_of(&Shape::ALL, rng);
            Choices::slots(other, start, end)
                .anywhere(count, rng)
                .list(count, shape, rng)
        };
        let changes =
            BTreeSet::from_iter([some(0, size, self.dropped), some(size, n, self.added)].concat());
        let members = [&**model, other].map(|set| (0..set.size()).map(|slot| set.value_at(slot)));
        let differing = (members.into_iter().flatten())
            .filter(|&key| model.contains(key) != other.contains(key));
        let keys = Vec::from_iter(&BTreeSet::from_iter(differing) ^ &changes);
        let mut keys = arranged(keys, *any_of(&Shape::ALL, rng), rng);
        keys.truncate(2 * LONGEST_LIST);
        keys
    }
}

/// Takes the last of `keys` that one of `moves` can remove, or add with its payload in the next set.
pub(super) fn step_on_a_key(
    moves: &[Move],
    keys: &mut Vec<i64>,
    subject: &Declaration,
    model: &InPlaceModel,
    rng: &mut Rng,
) -> Option<Call> {
    let step_on = |key| {
        let fits = |it: &&Move| it.operation.is(Events::GROWING) != model.contains(key);
        let operation = &moves.iter().find(fits)?.operation;
        let payload = model
            .set_numbered(next_set(model))
            .payload_of(key)
            .filter(|&it| it > 0);
        let wanted = operation.on_keys(&[key], payload.unwrap_or(model.fresh_payload()));
        Move::new(operation, Arguments::Literal(wanted.numbers().into())).step(subject, model, rng)
    };
    let step = std::iter::from_fn(|| keys.pop()).find_map(step_on)?;
    Some(step.with_quiet(subject.quiet))
}

impl Builder {
    /// Adds a set that has `relation` to another.
    pub(super) fn related_set(&mut self, relation: Relation) {
        let (opener, addition) = (self.first_of(&[New, Copy]), self.first_of(&[Put, Insert]));
        let mut relations = vec![relation];
        // A copy would have its members in the same order, so it loses them first.
        if addition.is_some() && !self.subject.has(New) {
            relations.insert(
                0,
                Relation {
                    dropped: LONGEST_LIST,
                    added: 0,
                },
            );
        }
        self.repeat(moves([opener]), 1, Looks::Never);
        let by_key = moves([addition, self.first_of(&[Remove])]);
        for relation in relations {
            self.repeat(by_key.clone(), 1, Looks::Never).order = Order::TowardSet(relation);
        }
    }
}

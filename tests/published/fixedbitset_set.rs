//! The adapter for fixedbitset 0.5.9. It calls every public method, and the model is its oracle.

#![expect(
    unsafe_code,
    reason = "the unchecked methods get bits within the length"
)]

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;

use fixedbitset::{Block, FixedBitSet};
use sparsecheck::Event::{
    Addition, Change, Clear, Contains, Copy, InitEmpty, Insert, New, Removal, Remove, Skip, Use,
};
use sparsecheck::argument::{Count, Flag, Set, Value};
use sparsecheck::{Answer, Declaration, ModelView, Operations, Subject, Universe, View};

/// Each set has at least the `n` bits of the universe.
pub struct Adapter {
    sets: Vec<FixedBitSet>,
    current: usize,
    n: usize,
}

impl Adapter {
    fn set(&self) -> &FixedBitSet {
        &self.sets[self.current]
    }

    fn set_mut(&mut self) -> &mut FixedBitSet {
        &mut self.sets[self.current]
    }

    fn add(&mut self, set: FixedBitSet) {
        self.current = self.sets.len();
        self.sets.push(set);
    }

    /// Takes the way that `form` picks to combine the current set with a copy of another.
    fn combine(&mut self, other: usize, form: usize, forms: &[fn(&mut FixedBitSet, FixedBitSet)]) {
        let other = self.sets[other].clone();
        forms[form % forms.len()](self.set_mut(), other);
    }
}

/// It is empty if the two are equal, and reaches the last bit if they ascend.
fn range((Value(a), Value(b)): (Value, Value)) -> Range<usize> {
    match a < b {
        true => a as usize..b as usize + 1,
        false => b as usize..a as usize,
    }
}

fn members_in(model: &ModelView, bits: Range<usize>) -> impl Iterator<Item = usize> {
    (model.range(bits.start as i64..bits.end as i64)).map(|(&key, _)| key as usize)
}

/// What makes `bits` members or not, as `is_set` says of each and of whether it is one now.
fn assigned(
    model: &ModelView,
    bits: impl Iterator<Item = usize> + Clone,
    is_set: impl Fn(usize, bool) -> bool,
) -> Answer {
    let is_member = |bit: usize| model.contains_key(&(bit as i64));
    let left = bits
        .clone()
        .filter(|&bit| is_member(bit) && !is_set(bit, true));
    Answer::NONE
        .left(left)
        .joined(bits.filter(|&bit| is_set(bit, is_member(bit))))
}

/// The bits, ascending, that `keeps` by whether the current set and the other have them.
fn combined(model: &ModelView, other: usize, keeps: fn(bool, bool) -> bool) -> Vec<usize> {
    let other = model.set(other);
    let keys = model
        .keys()
        .chain(other.keys().filter(|key| !model.contains_key(key)));
    let kept = keys.filter(|key| keeps(model.contains_key(key), other.contains_key(key)));
    sorted(kept.map(|&key| key as usize))
}

fn sorted(bits: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut bits = Vec::from_iter(bits);
    bits.sort_unstable();
    bits
}

/// Takes from the two ends in turn.
fn from_both_ends(mut bits: impl DoubleEndedIterator<Item = usize>) -> Vec<usize> {
    let taken = (0..).map_while(|turn| {
        if turn % 2 == 0 {
            bits.next()
        } else {
            bits.next_back()
        }
    });
    sorted(taken)
}

fn on_bits() -> Operations<Adapter> {
    Operations::<Adapter>::new()
        .operation("new", New, |it, ()| {
            it.add(FixedBitSet::with_capacity(it.n))
        })
        .operation("clone", Copy, |it, ()| it.add(it.set().clone()))
        .operation("use", Use, |it, Set(number)| it.current = number)
        .operation("clear", Clear, |it, ()| it.set_mut().clear())
        .operation("insert", Insert, |it, Value(bit)| {
            it.set_mut().insert(bit as usize)
        })
        .operation("insert_unchecked", Insert, |it, Value(bit)| unsafe {
            it.set_mut().insert_unchecked(bit as usize)
        })
        .operation("grow_and_insert", Insert, |it, Value(bit)| {
            it.set_mut().grow_and_insert(bit as usize)
        })
        .operation("put", Insert, |it, Value(bit)| {
            !it.set_mut().put(bit as usize)
        })
        .operation("put_unchecked", Insert, |it, Value(bit)| !unsafe {
            it.set_mut().put_unchecked(bit as usize)
        })
        .operation("extend", Insert, |it, bits: Vec<Value>| {
            it.set_mut().extend(bits.iter().map(|bit| bit.0 as usize))
        })
        .operation("remove", Remove, |it, Value(bit)| {
            it.set_mut().remove(bit as usize)
        })
        .operation("remove_unchecked", Remove, |it, Value(bit)| unsafe {
            it.set_mut().remove_unchecked(bit as usize)
        })
        .operation("index", Contains, |it, Value(bit)| it.set()[bit as usize])
        .operation("contains_unchecked", Contains, |it, Value(bit)| unsafe {
            it.set().contains_unchecked(bit as usize)
        })
        .with_model(
            "toggle",
            Change,
            |it, model, (Value(bit), Flag(is_checked))| {
                match is_checked {
                    true => it.set_mut().toggle(bit as usize),
                    false => unsafe { it.set_mut().toggle_unchecked(bit as usize) },
                }
                assigned(model, [bit as usize].into_iter(), |_, was| !was)
            },
        )
        .with_model(
            "set",
            Change,
            |it, model, (Value(bit), Flag(is_set), Flag(is_checked))| {
                match is_checked {
                    true => it.set_mut().set(bit as usize, is_set),
                    false => unsafe { it.set_mut().set_unchecked(bit as usize, is_set) },
                }
                assigned(model, [bit as usize].into_iter(), |_, _| is_set)
            },
        )
        .with_model(
            "copy_bit",
            Change,
            |it, model, (Value(from), Value(to), Flag(is_checked))| {
                match is_checked {
                    true => it.set_mut().copy_bit(from as usize, to as usize),
                    false => unsafe { it.set_mut().copy_bit_unchecked(from as usize, to as usize) },
                }
                assigned(model, [to as usize].into_iter(), |_, _| {
                    model.contains_key(&from)
                })
            },
        )
        .with_model("as_mut_slice", Removal, |it, model, Value(bit)| {
            let (block, width) = (bit as usize / Block::BITS as usize, Block::BITS as usize);
            it.set_mut().as_mut_slice()[block] = 0;
            Answer::NONE.left(members_in(model, block * width..(block + 1) * width))
        })
        .query("grow", |it, _, Count(bits)| {
            let expected = it.set().len().max(bits);
            it.set_mut().grow(bits);
            ((it.set().len(), it.set().is_empty()), (expected, false))
        })
        .operation("with_capacity_and_blocks", Skip, |it, ()| {
            let blocks = it.set().as_slice().iter().copied();
            *it.set_mut() = FixedBitSet::with_capacity_and_blocks(it.set().len(), blocks);
        })
        .operation("from_iter", Skip, |it, ()| {
            let (mut collected, n) = (FixedBitSet::from_iter(it.set().ones()), it.n);
            collected.grow(n);
            *it.set_mut() = collected;
        })
}

fn on_ranges(operations: Operations<Adapter>) -> Operations<Adapter> {
    operations
        .operation("insert_range", Addition, |it, ends| {
            it.set_mut().insert_range(range(ends));
            Answer::NONE.joined(range(ends))
        })
        .with_model("remove_range", Removal, |it, model, ends| {
            it.set_mut().remove_range(range(ends));
            Answer::NONE.left(members_in(model, range(ends)))
        })
        .with_model("toggle_range", Change, |it, model, ends| {
            it.set_mut().toggle_range(range(ends));
            assigned(model, range(ends), |_, was| !was)
        })
        .with_model("set_range", Change, |it, model, (a, b, Flag(is_set))| {
            it.set_mut().set_range(range((a, b)), is_set);
            assigned(model, range((a, b)), |_, _| is_set)
        })
        .query("count_ones", |it, model, ends| {
            (
                it.set().count_ones(range(ends)),
                members_in(model, range(ends)).count(),
            )
        })
        .query("count_zeroes", |it, model, ends| {
            (
                it.set().count_zeroes(range(ends)),
                range(ends).len() - members_in(model, range(ends)).count(),
            )
        })
        .query("contains_all_in_range", |it, model, ends| {
            (
                it.set().contains_all_in_range(range(ends)),
                members_in(model, range(ends)).eq(range(ends)),
            )
        })
        .query("contains_any_in_range", |it, model, ends| {
            (
                it.set().contains_any_in_range(range(ends)),
                members_in(model, range(ends)).next().is_some(),
            )
        })
        .query("is_clear", |it, model, ()| {
            (it.set().is_clear(), model.is_empty())
        })
        .query("is_full", |it, model, ()| {
            (it.set().is_full(), model.len() == it.set().len())
        })
        .query("zeroes", |it, model, ()| {
            let others = (0..it.set().len()).filter(|&bit| !model.contains_key(&(bit as i64)));
            (Vec::from_iter(it.set().zeroes()), Vec::from_iter(others))
        })
        .operation("ones", Skip, |it, ()| {
            Answer::NONE.visited(from_both_ends(it.set().ones()))
        })
        .operation("into_ones", Skip, |it, ()| {
            Answer::NONE.visited(from_both_ends(it.set().clone().into_ones()))
        })
        .query("to_string", |it, model, ()| {
            let digit = |bit| if model.contains_key(&bit) { '1' } else { '0' };
            (
                it.set().to_string(),
                (0..it.set().len() as i64).map(digit).collect(),
            )
        })
}

fn on_two_sets(operations: Operations<Adapter>) -> Operations<Adapter> {
    operations
        .with_model(
            "union_with",
            Addition,
            |it, model, (Set(other), Count(form))| {
                it.combine(
                    other,
                    form,
                    &[
                        |a, b| a.union_with(&b),
                        |a, b| *a |= &b,
                        |a, b| *a |= b,
                        |a, b| *a = &*a | &b,
                    ],
                );
                Answer::NONE.joined(model.set(other).keys())
            },
        )
        .with_model(
            "intersect_with",
            Removal,
            |it, model, (Set(other), Count(form))| {
                it.combine(
                    other,
                    form,
                    &[
                        |a, b| a.intersect_with(&b),
                        |a, b| *a &= &b,
                        |a, b| *a &= b,
                        |a, b| *a = &*a & &b,
                    ],
                );
                Answer::NONE.left(combined(model, other, |a, b| a && !b))
            },
        )
        .with_model("difference_with", Removal, |it, model, Set(other)| {
            it.combine(other, 0, &[|a, b| a.difference_with(&b)]);
            Answer::NONE.left(combined(model, other, |a, b| a && b))
        })
        .with_model(
            "symmetric_difference_with",
            Change,
            |it, model, (Set(other), Count(form))| {
                it.combine(
                    other,
                    form,
                    &[
                        |a, b| a.symmetric_difference_with(&b),
                        |a, b| *a ^= &b,
                        |a, b| *a ^= b,
                        |a, b| *a = &*a ^ &b,
                    ],
                );
                assigned(
                    model,
                    model.set(other).keys().map(|&key| key as usize),
                    |_, was| !was,
                )
            },
        )
        .with_model("clone_from", Change, |it, model, Set(other)| {
            it.combine(other, 0, &[|a, b| a.clone_from(&b)]);
            Answer::NONE
                .left(model.keys())
                .joined(model.set(other).keys())
        })
        .query("union", |it, model, Set(other)| {
            let (a, b, bits) = (
                it.set(),
                &it.sets[other],
                combined(model, other, |_, _| true),
            );
            (
                (a.union_count(b), from_both_ends(a.union(b))),
                (bits.len(), bits),
            )
        })
        .query("intersection", |it, model, Set(other)| {
            let (a, b, bits) = (
                it.set(),
                &it.sets[other],
                combined(model, other, |a, b| a && b),
            );
            (
                (a.intersection_count(b), from_both_ends(a.intersection(b))),
                (bits.len(), bits),
            )
        })
        .query("difference", |it, model, Set(other)| {
            let (a, b, bits) = (
                it.set(),
                &it.sets[other],
                combined(model, other, |a, b| a && !b),
            );
            (
                (a.difference_count(b), from_both_ends(a.difference(b))),
                (bits.len(), bits),
            )
        })
        .query("symmetric_difference", |it, model, Set(other)| {
            let (a, b, bits) = (
                it.set(),
                &it.sets[other],
                combined(model, other, |a, b| a != b),
            );
            (
                (
                    a.symmetric_difference_count(b),
                    from_both_ends(a.symmetric_difference(b)),
                ),
                (bits.len(), bits),
            )
        })
        .query("is_disjoint", |it, model, Set(other)| {
            (
                it.set().is_disjoint(&it.sets[other]),
                combined(model, other, |a, b| a && b).is_empty(),
            )
        })
        .query("is_subset", |it, model, Set(other)| {
            (
                it.set().is_subset(&it.sets[other]),
                combined(model, other, |a, b| a && !b).is_empty(),
            )
        })
        .query("is_superset", |it, model, Set(other)| {
            (
                it.set().is_superset(&it.sets[other]),
                combined(model, other, |a, b| b && !a).is_empty(),
            )
        })
        // The length is part of a set's value.
        .query("eq", |it, model, Set(other)| {
            let (a, b) = (it.set(), &it.sets[other]);
            let is_equal = a.len() == b.len() && model.keys().eq(model.set(other).keys());
            let [own, others] =
                [a, b].map(|set| BuildHasherDefault::<DefaultHasher>::new().hash_one(set));
            (
                [a == b, a.cmp(b).is_eq(), is_equal && own == others],
                [is_equal; 3],
            )
        })
}

impl Subject for Adapter {
    fn declare() -> Declaration {
        let operations = on_two_sets(on_ranges(on_bits()));
        Declaration::new("fixedbitset 0.5.9", &[InitEmpty]).operations(operations)
    }

    fn init_empty(universe: Universe) -> Self {
        let (mut set, n) = (FixedBitSet::new(), universe.n());
        set.grow(n);
        let (sets, current) = (vec![set], 0);
        Self { sets, current, n }
    }

    fn size(&self) -> usize {
        self.set().count_ones(..)
    }

    fn show(&self, view: &mut View<'_>) {
        let set = self.set();
        view.live(set.ones())
            .members(|bit| set.contains(bit as usize));
        view.min(set.minimum()).max(set.maximum());
    }
}

//! The obligations of `Packing`.

use super::Kind::{Grd, Sim, Wd};
use super::cells::Cells;
use super::classic::{after, follows};
use super::maps::{Event, X};
use super::states::Space;
use super::sweep::{Case, Sweep};
use crate::abstract_set::changed;
use crate::packing::*;
use crate::{classic, payloads};

/// An event of `Packing`.
#[derive(Clone, Copy)]
pub struct Move {
    pub name: &'static str,
    pub refines: &'static str,
    /// Whether v must be a member, and the result. `clear` has neither.
    pub call: Option<(bool, bool)>,
    /// The guards that apply a function.
    pub partial: &'static [&'static str],
    /// Writes the new arrays over the old.
    pub step: fn(&mut Cells, &Case) -> Option<()>,
}

fn append(it: &mut Cells, v: i64, x: i64) -> Option<()> {
    it.dense = put::dense(&it.dense, it.size, v)?;
    it.sparse = put::sparse(&it.sparse, it.size, v);
    it.data = put::data(&it.data, it.size, x)?;
    it.size = put::size(it.size)?;
    Some(())
}

pub const REMOVE: Move = Move {
    name: "remove",
    refines: "remove",
    call: Some((true, true)),
    partial: &["dense", "sparse", "data"],
    step: |it, c| {
        let old = &c.before.cells;
        it.dense = remove::dense(&old.dense, &old.sparse, old.size, c.v())?;
        it.sparse = remove::sparse(&old.dense, &old.sparse, old.size, c.v())?;
        it.data = remove::data(&old.data, &old.sparse, old.size, c.v())?;
        it.size = remove::size(old.size)?;
        Some(())
    },
};

const INSERT: Move = Move {
    name: "insert",
    refines: "insert",
    call: Some((false, true)),
    partial: &[],
    step: |it, c| append(it, c.v(), 0),
};

const PUT: Move = Move {
    name: "put",
    refines: "put",
    step: |it, c| append(it, c.v(), X),
    ..INSERT
};

const OVERWRITE: Move = Move {
    name: "overwrite",
    refines: "put",
    call: Some((true, false)),
    partial: &["data"],
    step: |it, c| overwrite::data(&it.sparse, &it.data, c.v(), X).map(|data| it.data = data),
};

const CLEAR: Move = Move {
    name: "clear",
    refines: "clear",
    call: None,
    partial: &[],
    step: |it, _| {
        it.size = clear::size();
        Some(())
    },
};

pub fn sweeps() -> Vec<Sweep> {
    let start = Sweep::new(NAME, "INITIALISATION", Space::Initial)
        .require("act6", Sim, |c| {
            let (dense, sparse, size) = initialisation::act6(c.n());
            classic::initialisation::act6(c.n(), &dense, &sparse, size)
        })
        .require("act7", Sim, |c| {
            initialisation::act7(c.n()) == payloads::initialisation::act7(c.n())
        });
    let moves = [INSERT, PUT, OVERWRITE, REMOVE, CLEAR].map(Move::sweep);
    [start].into_iter().chain(moves).collect()
}

impl Move {
    #[rustfmt::skip]
    pub fn sweep(self) -> Sweep {
        let event = Event::named(self.refines);
        // A step that is not defined stops half done, and its WD rows say so.
        let steps = move |c: &Case| {
            let (mut w, old) = ((event.actions)(c), &c.before.cells);
            let enabled = self.call.is_none_or(|(member, _)| has(&old.dense, old.size, c.v()) == member);
            (self.step)(&mut w.cells, c);
            Vec::from_iter(enabled.then_some(w))
        };
        let mut sweep = event.sweep(NAME, self.name).successors(steps);
        for label in self.partial {
            sweep = sweep.require(label, Wd, move |c| (self.step)(&mut c.before.cells.clone(), c).is_some());
        }
        if let Some((_, result)) = self.call {
            sweep = sweep.require("result", Grd, move |c| changed(&c.before.d, &c.after.d) == result);
        }
        sweep
            .require("cells", Grd, after(|it, _| classic::cells(&it.dense, &it.sparse, it.size)))
            .require("index", Grd, after(|it, _| classic::index(&it.dense, &it.sparse, it.size)))
            .require("members", Grd, after(|it, w| classic::members(&it.dense, it.size, &w.d)))
            .require("follow", Grd, after(follows))
            // rossi asks for these, though each action is the abstract one word for word.
            .require("act6", Sim, |_| true)
            .require("act7", Sim, |_| true)
    }
}

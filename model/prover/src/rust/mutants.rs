//! Wrong sets, which the proof must reject. Each is a changed copy of the crate.

use std::path::Path;

use super::compile::{Edit, compile};
use super::events;
use super::goals::Proof;
use crate::Result;
use crate::row::{Row, Status};

pub struct Mutant {
    name: &'static str,
    edit: Edit,
    event: &'static str,
    /// The row that must have a counterexample.
    label: &'static str,
    /// An N up to which every row of the event must still be proved.
    right_up_to: Option<u64>,
}

pub const MUTANTS: &[Mutant] = &[
    Mutant {
        name: "a swap that updates half of map",
        edit: Edit {
            file: "src/set/mod.rs",
            old: "map[other_offset as usize] = from as u32;",
            new: "",
        },
        event: "bind",
        label: "inv4",
        right_up_to: None,
    },
    Mutant {
        name: "an index kept in 27 bits",
        edit: Edit {
            file: "src/set/mod.rs",
            old: "= to as u32;",
            new: "= to as u32 & 0x7ff_ffff;",
        },
        event: "remove",
        label: "inv6",
        right_up_to: Some(1 << 27),
    },
    Mutant {
        name: "an insertion under a checkpoint",
        edit: Edit {
            file: "src/set/mod.rs",
            old: "self.checkpoints.require_none_open()?;",
            new: "",
        },
        event: "insert",
        label: "tail",
        right_up_to: None,
    },
    Mutant {
        name: "an offset that overflows",
        edit: Edit {
            file: "src/set/mod.rs",
            old: "value.wrapping_sub(self.base)",
            new: "(value - self.base)",
        },
        event: "contains",
        label: "no-panic",
        right_up_to: None,
    },
    Mutant {
        name: "an intersection that counts repeats",
        edit: Edit {
            file: "src/set/narrow.rs",
            old: "index >= kept",
            new: "index + 1 >= kept",
        },
        event: "intersect",
        label: "loop",
        right_up_to: None,
    },
    Mutant {
        name: "an intersection that trusts size_hint",
        edit: Edit {
            file: "src/set/narrow.rs",
            old: "let mut kept = 0;",
            new: "let values = values.into_iter();
                if values.size_hint().0 >= self.len { return false; }
                let mut kept = 0;",
        },
        event: "intersect",
        label: "inv6",
        right_up_to: None,
    },
    Mutant {
        name: "a removal that takes dom[0] for the next minimum",
        edit: Edit {
            file: "src/set/narrow.rs",
            old: "self.remove_member(value, index);\n        true",
            new: "self.remove_member(value, index);
                let Range { start, end } = self.window.get();
                if self.offset(value) == start && self.len > 0 {
                    self.window.set(self.offset(self.dom[0])..end);
                }
                true",
        },
        event: "remove",
        label: "window",
        right_up_to: None,
    },
    Mutant {
        name: "a min that trusts a stale bound",
        edit: Edit {
            file: "src/set/bounds.rs",
            old: ".find(|&offset| self.contains(self.value_at(offset)))",
            new: ".next()",
        },
        event: "min",
        label: "result",
        right_up_to: None,
    },
    Mutant {
        name: "a restore that leaves the window narrow",
        edit: Edit {
            file: "src/set/backtrack.rs",
            old: "self.window.set(snapshot.window);",
            new: "",
        },
        event: "restore",
        label: "window",
        right_up_to: None,
    },
    Mutant {
        name: "a restore of a closed checkpoint",
        edit: Edit {
            file: "src/set/checkpoint.rs",
            old: " if *serial == checkpoint.serial",
            new: "",
        },
        event: "restore",
        label: "result",
        right_up_to: None,
    },
];

impl Mutant {
    pub fn check(&self, root: &Path) -> Result<Row> {
        let row = |status, detail| Ok(Row::new(status, format!("rejects {}", self.name), detail));
        let module = compile(root, Some(&self.edit))?;
        let event = events::named(self.event)?;
        let at = format!("SparseSet/{}/{}", self.event, self.label);
        let (status, why) = Proof::new(&module, event, None)?.settle(self.label)?;
        if status != Status::Failed {
            return row(Status::Failed, format!("{at} is {status:?}: {why}"));
        }
        let Some(limit) = self.right_up_to else {
            return row(Status::Tested, format!("at {at}"));
        };
        let smaller = Proof::new(&module, event, Some(limit))?;
        for label in smaller.labels() {
            if smaller.settle(label)?.0 != Status::Proved {
                return row(Status::Failed, format!("{label} fails for N ≤ {limit}"));
            }
        }
        let detail = format!("at {at}, though it is proved for N ≤ {limit}");
        row(Status::Tested, detail)
    }
}

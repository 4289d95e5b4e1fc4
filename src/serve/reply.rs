//! What a step came to, as a line of the protocol.

use std::fmt::Display;

use super::NO_BOUND;
use crate::event::InPlaceModel;
use crate::subject::{Bound, Fault, Field, Observer, Stop};

/// What the set showed.
pub(super) fn state(seen: &Observer, model: &InPlaceModel) -> impl Display {
    nojson::object(|reply| {
        let has_looked = !seen.quiet && !seen.now.failed;
        let d = model.sorted_offsets(if has_looked { model.size() } else { 0 });
        let (state, universe) = (seen.after(&d), model.universe());
        let value = |offset| Field::Dom.cell(offset, universe);
        if state.failed {
            reply.member("failed", true)?;
        } else if has_looked {
            reply.member("size", state.size)?;
        }
        for (field, cells) in state.lists() {
            let cells = Vec::from_iter(cells.iter().map(|&cell| field.cell(cell, universe)));
            reply.member(field.name(), cells)?;
        }
        if let Some(sparse) = &state.sparse {
            let length = sparse.iter().map(|cell| cell.0 + 1).max().unwrap_or(0);
            let mut cells = vec![None; length as usize];
            (sparse.iter()).for_each(|&(offset, index)| cells[offset as usize] = Some(index));
            reply.member("sparse", cells)?;
        }
        if let Some(payloads) = &state.payloads {
            let pairs = payloads.iter().map(|&(key, payload)| [value(key), payload]);
            reply.member("payloads", Vec::from_iter(pairs))?;
        }
        reply.members(state.result.map(|it| ("result", it)))?;
        reply.members(state.returned.as_ref().map(|it| ("returned", it)))?;
        if let Some(effect) = &state.effect {
            let entry = |&(key, payload): &(i64, Option<i64>)| {
                nojson::json(move |to| match payload {
                    Some(payload) => to.value([key, payload]),
                    None => to.value(key),
                })
            };
            let joined = effect
                .joined
                .as_ref()
                .map(|it| Vec::from_iter(it.iter().map(entry)));
            reply.members(effect.left.as_ref().map(|it| ("left", it)))?;
            reply.members(joined.map(|it| ("joined", it)))?;
        }
        if let Some(it) = &state.mismatch {
            let answers = [("got", &it.got), ("expected", &it.expected)];
            reply.member("mismatch", nojson::object(|to| to.members(answers)))?;
        }
        reply.members(state.broken.as_ref().map(|it| ("broken", it)))?;
        for (field, bound) in [("min", state.min), ("max", state.max)] {
            match bound {
                Bound::At(offset) => reply.member(field, value(offset))?,
                Bound::None if model.size() > 0 => reply.member(field, NO_BOUND)?,
                _ => {}
            }
        }
        Ok(())
    })
}

/// Why it showed nothing.
pub(super) fn error(stop: &Stop) -> impl Display {
    nojson::object(move |reply| {
        let (message, flag) = match stop {
            Stop::Fault(Fault::Reading, message) => (message, Some("reading")),
            Stop::Fault(Fault::Ownership, message) => (message, Some("ownership")),
            Stop::Fault(Fault::Handle, message) => (message, Some("handle")),
            Stop::Fault(_, message) => (message, None),
            Stop::Error(error) => return reply.member("error", [error.to_string()]),
        };
        reply.member("error", message)?;
        reply.members(flag.map(|it| (it, true)))
    })
}

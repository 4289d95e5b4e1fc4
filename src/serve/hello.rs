//! A declaration, as the reply to `hello`.

use std::fmt::{self, Display};

use nojson::JsonObjectFormatter;

use super::PROTOCOL;
use crate::event::limits::{MAX_DEPTH, MAX_N};
use crate::event::{Event, Events, Kind, Operation, Signature};
use crate::subject::{Declaration, Field};

type Object<'a, 'b, 'c> = JsonObjectFormatter<'a, 'b, 'c>;

pub(super) fn hello(declaration: &Declaration) -> impl Display {
    nojson::object(|object| {
        object.member("protocol", PROTOCOL)?;
        object.member("name", declaration.name())?;
        write_calls(declaration, object)?;
        write_limits(declaration, object)?;
        write_policies(declaration, object)
    })
}

fn write_calls(declaration: &Declaration, object: &mut Object) -> fmt::Result {
    let has_one_start = declaration.operations_in(Events::PLAIN_STARTS).count() == 1;
    let events = (declaration.plain).filter(|&it| it != Event::Init || !has_one_start);
    let unguarded = (events.clone()).filter(|&it| !it.starts() && declaration.is_unguarded(it));
    object.member("events", Vec::from_iter(events.map(Event::name)))?;
    object.member("unguarded", Vec::from_iter(unguarded.map(Event::name)))?;
    let operations = Vec::from_iter(declaration.own_operations());
    if !operations.is_empty() {
        let objects = (operations.iter()).map(|it| nojson::object(|to| write_operation(it, to)));
        object.member("operations", Vec::from_iter(objects))?;
    }
    Ok(())
}

fn write_operation(operation: &Operation, object: &mut Object) -> fmt::Result {
    object.member("name", operation.name())?;
    object.member(Signature::AS, operation.event().name())?;
    if operation.arguments() != operation.event().arguments() {
        let word = |kind: &Kind| Some(Kind::DECLARABLE.iter().find(|it| it.1 == *kind)?.0);
        object.member(
            "args",
            Vec::from_iter(operation.arguments().iter().map(word)),
        )?;
    }
    object.members(operation.reads_the_model().then_some(("model", true)))?;
    object.members(operation.is_batch().then_some(("batch", true)))
}

fn write_limits(declaration: &Declaration, object: &mut Object) -> fmt::Result {
    let range = declaration.range;
    object.members(range.map(|(lo, hi)| ("range", [lo, hi])))?;
    object.members(declaration.starts_at.map(|it| ("starts_at", it)))?;
    for (field, limit, default) in [
        ("min_n", declaration.min_n, 1),
        ("max_n", declaration.largest_n(), MAX_N),
        ("max_depth", declaration.max_depth, MAX_DEPTH),
    ] {
        object.members((limit != default).then_some((field, limit)))?;
    }
    object.members(declaration.max_sets.map(|it| ("max_sets", it)))
}

fn write_policies(declaration: &Declaration, object: &mut Object) -> fmt::Result {
    object.members(unless_usual(declaration.undoes).map(|it| ("undoes", it)))?;
    object.members(unless_usual(declaration.wipeout).map(|it| ("wipeout", it)))?;
    object.members(declaration.quiet.then_some(("quiet", true)))?;
    let code = &declaration.code.0;
    object.members((!code.is_empty()).then_some(("code", code)))?;
    let shows = Vec::from_iter(Field::each_in(declaration.shows).map(Field::name));
    object.members((!shows.is_empty()).then_some(("shows", shows)))
}

fn unless_usual<T: Default + PartialEq + ToString>(choice: T) -> Option<String> {
    (choice != T::default()).then(|| choice.to_string())
}

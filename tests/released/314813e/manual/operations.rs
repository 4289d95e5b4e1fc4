use slotmap::{DefaultKey, SlotMap};
use sparsecheck::Event::{Clear, InitEmpty, Intersect, Put, Remove, Skip};
use sparsecheck::argument::{Count, Fresh, Member, Payload, Value};
use sparsecheck::{Answer, Declaration, Handles, Operations, Subject, Universe, View};

#[derive(Default)]
struct Adapter { map: SlotMap<DefaultKey, i64>, handles: Handles<DefaultKey> }

impl Subject for Adapter {
    fn declare() -> Declaration {
        let operations = Operations::<Self>::new()
            .operation("issue", Put, |it, (Fresh(name), Payload(payload))| {
                it.handles.issue(name, it.map.insert(payload))
            })
            .operation("get_mut", Put, |it, (Member(name), Payload(payload))| {
                Some(std::mem::replace(it.map.get_mut(it.handles.get(name)?)?, payload))
            })
            .operation("take", Remove, |it, Value(name)| it.map.remove(it.handles.remove(name)?))
            .operation("take_many", Remove, |it, names: Vec<Member>| {
                for Member(name) in names { it.map.remove(it.handles.get(name).unwrap()); }
            })
            .operation("retain", Intersect, |it, kept: Vec<i64>| {
                let kept = std::collections::HashSet::<i64>::from_iter(kept);
                it.map.retain(|key, _| kept.contains(&it.handles.name(&key)))
            })
            .operation("drain", Clear, |it, ()| {
                Answer::NONE.visited(it.map.drain().map(|(key, _)| it.handles.name(&key)))
            })
            .operation("reserve", Skip, |it, Count(count)| it.map.reserve(count))
            .invariant("fits", |it| it.map.len() <= it.map.capacity());
        Declaration::new("slots", &[InitEmpty]).operations(operations)
    }
    fn init_empty(_: Universe) -> Self { Self::default() }
    fn size(&self) -> usize { self.map.len() }
    fn show(&self, view: &mut View) {
        view.entries(self.map.iter().map(|(key, payload)| (self.handles.name(&key), payload)));
        view.lookup(|name| self.map.get(self.handles.get(name)?));
    }
}

#[test]
fn conforms() { sparsecheck::Check::of::<Adapter>().steps(10_000).assert() }

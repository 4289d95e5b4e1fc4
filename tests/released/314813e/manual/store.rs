use sparsecheck::Event::{IterateRemove, New, Remove, Restore, Save, Use};
use sparsecheck::{Answer, Declaration, Step, Subject, Universe, View, Wipeout};

struct Store { full: Vec<i64>, domains: Vec<Vec<i64>>, current: usize, trail: Vec<Vec<Vec<i64>>> }

impl Store {
    fn take_out(&mut self, value: i64) -> Result<(), &'static str> {
        self.domains[self.current].retain(|&member| member != value);
        if self.domains[self.current].is_empty() { Err("inconsistent") } else { Ok(()) }
    }
}

impl Subject for Store {
    fn declare() -> Declaration {
        let events = [Remove, IterateRemove, New, Use, Save, Restore];
        Declaration::new("store", &events).wipeout(Wipeout::Fails).max_n(20)
    }
    fn init(universe: Universe) -> Self {
        let full = Vec::from_iter(universe.values());
        Store { domains: vec![full.clone()], full, current: 0, trail: vec![] }
    }
    fn size(&self) -> usize { self.domains[self.current].len() }
    fn show(&self, view: &mut View) {
        let domain = &self.domains[self.current];
        view.live(domain);
        if let Some(saved) = self.trail.last().and_then(|saved| saved.get(self.current)) {
            view.removed(saved.iter().filter(|value| !domain.contains(value)));
        }
    }
    fn save(&mut self) { self.trail.push(self.domains.clone()) }
    fn restore(&mut self) {
        self.domains = self.trail.pop().unwrap();
        if self.current >= self.domains.len() { self.current = 0 }
    }
    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Remove(value) => return self.take_out(value).into(),
            Step::IterateRemove([_, value]) => {
                let visited = self.domains[self.current].clone();
                return Answer::from(self.take_out(value)).visited(visited);
            }
            Step::New => {
                self.current = self.domains.len();
                self.domains.push(self.full.clone());
            }
            Step::Use(set) => self.current = set as usize,
            _ => return step.call_method(self),
        }
        Answer::NONE
    }
}

#[test]
fn conforms() { sparsecheck::Check::of::<Store>().steps(10_000).assert() }

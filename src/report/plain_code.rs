//! A failure as code in the subject's own language, for those who do not have sparsecheck.

use std::iter;

use super::observation::Observation;
use crate::check::Failure;
use crate::event::{Call, InPlaceModel, Kind, Operation, TraceContext, distinct};
use crate::subject::{Code, Declaration, Fault};
use crate::text::{escaped, joined};

/// A look asks about so many values, if its code takes one.
const KEYS_IN_A_LOOK: usize = 8;

/// It is an error, with the step's operation, if a step has no code.
pub(super) fn lines<'a>(
    failure: &'a Failure,
    subject: &Declaration,
) -> Result<Vec<String>, &'a Operation> {
    let (code, calls) = (&subject.code, failure.trace.calls());
    let template_of = |call: &'a Call| code.of_call(&call.operation).ok_or(&call.operation);
    let templates: Vec<&str> = calls.iter().map(template_of).collect::<Result<_, _>>()?;
    let (observed, violation) = (Observation::of(failure, code), &failure.violations()[0]);
    let (mut model, mut writer) = (InPlaceModel::default(), Writer::default());
    writer.issued = subject.issues_its_keys().then(Vec::new);
    for (index, call) in calls.iter().enumerate() {
        let mut text = templates[index].to_owned();
        model.apply(call);
        if let Some(around) = code
            .get(Code::WIPEOUT)
            .filter(|_| subject.has_failed(&model))
        {
            text = around.replace("{call}", &text);
        }
        writer.step(call, &text);

        let (is_last, fault) = (index + 1 == calls.len(), violation.fault);
        let needs_a_look = match is_last {
            true => fault == Some(Fault::Reading),
            false => failure.needs_its_looks && !call.quiet && !subject.has_failed(&model),
        };
        let shows_the_old_state =
            index + 2 == calls.len() && violation.property().compares_two_looks();
        // A start is always looked at, and that look may fill a cache that the fault needs.
        let is_the_start = index == 0;
        if needs_a_look {
            writer.look(code, &observed);
        } else if is_last || is_the_start || shows_the_old_state {
            for name in &observed.shown {
                writer.show(code, name, &observed.keys);
            }
        }
    }
    let template = code.get(Code::COMMENT).unwrap_or("// {text}");
    let mut comment = |text: String| {
        writer
            .lines
            .push(escaped(&template.replace("{text}", &text)))
    };
    for name in observed
        .shown
        .iter()
        .filter(|it| code.of_field(it).is_none())
    {
        comment(format!(
            "Read `{name}` here; there is no code for `show {name}`."
        ));
    }
    for (label, text) in [("expected:", &observed.expected), ("seen:", &observed.seen)] {
        for (line, label) in text.lines().zip(iter::once(label).chain(iter::repeat(""))) {
            comment(format!("{label:9} {line}"));
        }
    }
    Ok(writer.lines)
}

#[derive(Default)]
struct Writer {
    lines: Vec<String>,
    context: TraceContext,
    /// The number that each set has in the code. A `restore` frees none, as a variable may be named by it.
    sets: Vec<usize>,
    made: usize,
    previous: usize,
    /// If the set issues its keys, the names that have a handle so far. No other can be asked about.
    issued: Option<Vec<i64>>,
}

impl Writer {
    fn step(&mut self, call: &Call, template: &str) {
        self.previous = self.sets.get(self.context.current).copied().unwrap_or(0);
        self.context.apply(call);
        self.sets.resize_with(self.context.count(), || {
            self.made += 1;
            self.made - 1
        });
        if let Some(issued) = self
            .issued
            .as_mut()
            .filter(|_| call.operation.takes(&[Kind::Fresh]))
        {
            issued.extend(call.values());
        }
        let number = |(kind, number): (Kind, i64)| match kind.is_a_set() {
            true => self.sets[number as usize] as i64,
            false => number,
        };
        self.write(template, &Vec::from_iter(call.arguments().map(number)));
    }

    /// All that has code, as the harness reads all that is shown.
    fn look(&mut self, code: &Code, observed: &Observation) {
        let universe = self.context.universe;
        let first = (0..universe.n().min(KEYS_IN_A_LOOK)).map(|it| universe.value(it));
        let keys = distinct(first.chain(observed.keys.clone()));
        for name in code.0.keys().filter_map(|it| it.strip_prefix(Code::SHOW)) {
            self.show(code, name, &keys);
        }
    }

    /// Once for each of `keys`, if the code takes one.
    fn show(&mut self, code: &Code, name: &str, keys: &[i64]) {
        let Some(template) = code.of_field(name) else {
            return;
        };
        if !template.contains("{0}") {
            return self.write(template, &[]);
        }
        for key in keys {
            if self.issued.as_ref().is_none_or(|it| it.contains(key)) {
                self.write(template, &[*key]);
            }
        }
    }

    /// Any other braces are the language's own.
    fn write(&mut self, template: &str, numbers: &[i64]) {
        let universe = self.context.universe;
        let placeholders = [
            ("all", joined(numbers, ", ")),
            ("n", universe.n().to_string()),
            ("lo", universe.lo().to_string()),
            ("hi", universe.hi().to_string()),
            ("set", self.sets[self.context.current].to_string()),
            ("previous", self.previous.to_string()),
        ];
        let mut text = template.replace('\t', "    ");
        for (name, value) in placeholders {
            text = text.replace(&format!("{{{name}}}"), &value);
        }
        for (place, number) in (0..10).zip(numbers) {
            text = text.replace(&format!("{{{place}}}"), &number.to_string());
        }
        self.lines.extend(text.lines().map(escaped));
    }
}

//! The subject's calls as code in its own language, from which a report writes a failure out.

use std::collections::BTreeMap;

use super::Declaration;
use crate::event::{Events, Operation};
use crate::subject::Field;
use crate::text::{counted, unknown};

/// Templates, each under the name of a call or under one of the names below.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Code(pub(crate) BTreeMap<String, String>);

impl Code {
    /// A line of comment, around `{text}`.
    pub(crate) const COMMENT: &str = "a comment";
    /// What lets the code go on after `{call}`, which signals a wipe-out.
    pub(crate) const WIPEOUT: &str = "a wipeout";
    /// With the name of a field after it, this prints that field.
    pub(crate) const SHOW: &str = "show ";

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub(crate) fn of_field(&self, name: &str) -> Option<&str> {
        self.get(&[Self::SHOW, name].concat())
    }

    pub(crate) fn of_call(&self, operation: &Operation) -> Option<&str> {
        self.get(self.0.keys().find(|name| operation.is_meant_by(name))?)
    }
}

impl Declaration {
    /// Gives the code of a call, or of `show FIELD`. If every step of a failure has some, its report
    /// has plain code that shows the fault without sparsecheck.
    ///
    /// ```
    /// # use sparsecheck::{Declaration, Event};
    /// let declaration = Declaration::new("my-set", &[Event::Remove])
    ///     .code("init", "let mut set = MySet::new({n});")
    ///     .code("remove", "set.remove({0});")
    ///     .code("show size", "dbg!(set.len());");
    /// ```
    pub fn code(mut self, name: &str, template: &str) -> Self {
        self.code.0.insert(name.into(), template.into());
        self
    }

    /// Without the code of calls that it does not have.
    pub(super) fn without_stray_code(mut self) -> Self {
        let mut code = std::mem::take(&mut self.code);
        code.0.retain(|name, _| self.may_have_code(name));
        Self { code, ..self }
    }

    /// A misspelt name or number would otherwise show only once there is a failure to report.
    pub(super) fn flaw_of_the_code(&self) -> Option<String> {
        if let Some(name) = self.code.0.keys().find(|it| !self.may_have_code(it)) {
            let calls = self.operations.iter().map(Operation::to_string);
            let names = calls.chain(names_of_no_call());
            return Some(format!("code for the {}", unknown("name", name, names)));
        }
        let mut fixed = self.operations.iter().filter(|it| !it.takes_a_list());
        fixed.find_map(|call| {
            // A universe is one argument, and two numbers.
            let count = call.arguments().len() + usize::from(call.is(Events::PLAIN_STARTS));
            let code = self.code.of_call(call)?;
            let surplus = (count..10).find(|it| code.contains(&format!("{{{it}}}")))?;
            let numbers = counted(count, "number");
            Some(format!(
                "code that uses {{{surplus}}}, although `{call}` has {numbers}; they count from {{0}}"
            ))
        })
    }

    fn may_have_code(&self, name: &str) -> bool {
        self.operations.iter().any(|it| it.is_meant_by(name))
            || names_of_no_call().any(|it| it == name)
    }
}

fn names_of_no_call() -> impl Iterator<Item = String> {
    let fields = Field::ALL.iter().filter(|it| !it.is_an_answer());
    let shown = fields.map(|it| it.name()).chain(["size", "handle"]);
    (shown.map(|it| [Code::SHOW, it].concat()))
        .chain([Code::COMMENT, Code::WIPEOUT].map(Into::into))
}

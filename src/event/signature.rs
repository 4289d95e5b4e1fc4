//! How a subject declares a method of its own, and the rules that such a declaration must keep.

use super::{Call, Event, Events, Kind};
use crate::text::{counted, excerpt, joined};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Signature {
    pub(crate) name: String,
    /// The event that it refines.
    pub(crate) event: Event,
    pub(crate) arguments: Vec<Kind>,
    pub(crate) is_batch: bool,
    pub(crate) reads_the_model: bool,
}

impl Signature {
    /// The word between a step's numbers and its event.
    pub(crate) const AS: &'static str = "as";

    /// Without `kinds`, it has the event's own arguments. The error names it, and the rule.
    pub(crate) fn declared(
        name: &str,
        event: Event,
        kinds: Option<&[&str]>,
        is_batch: bool,
    ) -> Result<Self, String> {
        let signature = || {
            check_name(name)?;
            if is_batch && !event.is(Events::BATCHED) {
                let allowed = joined(Events::BATCHED, ", ");
                return Err(format!(
                    "a batch of `{event}`; only these have batches: {allowed}"
                ));
            }
            let arguments = kinds.map_or(Ok(event.arguments().to_vec()), |it| arguments(event, it));
            Ok(Self {
                name: name.into(),
                event,
                arguments: arguments?,
                is_batch,
                reads_the_model: false,
            })
        };
        signature().map_err(|rule| Self::flaw(name, &rule))
    }

    /// The same, for a call that is handed the model.
    pub(crate) fn reading_the_model(mut self) -> Result<Self, String> {
        self.reads_the_model = true;
        match self.event.starts() {
            true => Err(Self::flaw(
                &self.name,
                "`model`, but there is no set before a start",
            )),
            false => Ok(self),
        }
    }

    /// As much of it as a step in a file says.
    pub(crate) fn written(name: &str, event: Event) -> Result<Self, String> {
        Self::declared(name, event, None, false)
    }

    /// Words that follow "declares".
    pub(crate) fn flaw(name: &str, rule: &str) -> String {
        format!("the operation `{}` with {rule}", excerpt(name, 60))
    }
}

fn check_name(name: &str) -> Result<(), String> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let mut reserved = ["hello", Call::QUIET, Signature::AS].into_iter();
    if name.is_empty() || !name.bytes().all(is_allowed) {
        Err("a name that is not made of the letters a to z, digits and `_`".into())
    } else if reserved.any(|word| word.eq_ignore_ascii_case(name)) {
        Err("a name that is reserved, as are `hello`, `quiet` and `as`".into())
    } else {
        Ok(())
    }
}

fn arguments(event: Event, words: &[&str]) -> Result<Vec<Kind>, String> {
    use Kind::*;
    let own = event.arguments();
    let kinds: Vec<_> = words
        .iter()
        .map(|it| Kind::named(it))
        .collect::<Result<_, _>>()?;
    Err(match kinds[..] {
        _ if event.is(Events::FREE_FORM) || kinds == own => return Ok(kinds),
        _ if !matches!(own, [] | [Member | Absent | Bound | Value] | [Key, Payload]) => {
            format!("kinds of argument, but `{event}` keeps its own arguments")
        }
        _ if kinds.len() != own.len() => {
            let given = counted(kinds.len(), "argument");
            format!("{given}, but `{event}` takes {}", own.len())
        }
        [first, ..] if !first.is_a_value() => {
            format!("the kind `{}`, where `{event}` takes a value", words[0])
        }
        [Outside, ..] if event.is(Events::GROWING) => format!(
            "the kind `outside`, but `{event}` takes keys of the universe only; a \
             method that refuses other keys refines `skip`"
        ),
        [_, second] if second != Payload => {
            format!("the kind `{}`, where `{event}` takes a `payload`", words[1])
        }
        _ => return Ok(kinds),
    })
}

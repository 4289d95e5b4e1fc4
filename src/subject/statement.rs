//! From what a call says of its own effect to the effect that the models take.

use super::{Declaration, Fault, Stop, Wipeout};
use crate::error::Error;
use crate::event::{Call, Effect, Event, Events, InPlaceModel};

pub(crate) struct Statement {
    pub(crate) effect: Effect,
    pub(crate) ending: Ending,
}

/// How a call ended.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Returned,
    /// It signalled a wipe-out.
    Failed,
    Threw,
}

impl Declaration {
    /// The effect of `call` in the state `before`. There is none if the call has gone wrong whatever
    /// its effect, as the rest of its answer will show.
    pub(crate) fn effect_of(
        &self,
        call: &Call,
        Statement { mut effect, ending }: Statement,
        before: &InPlaceModel,
    ) -> Result<Option<Effect>, Stop> {
        let event = call.event();
        // A set may refuse to give up its last member, and then cannot say which one that is.
        let may_refuse = event == Event::Removal && self.wipeout != Wipeout::Empties;
        if ending != Ending::Returned && may_refuse && before.size() == 1 {
            effect.left.get_or_insert(vec![before.value_at(0)]);
        }
        let may_fail = self.wipeout == Wipeout::Fails && event.is(Events::EMPTYING);
        let has_gone_wrong = ending == Ending::Threw || ending == Ending::Failed && !may_fail;
        match (effect.why_unfit_for(event), effect.flaw(before)) {
            (None, None) => Ok(Some(effect)),
            _ if has_gone_wrong => Ok(None),
            (Some(unfit), _) => Err(Stop::Error(self.cannot_be_judged(call, unfit))),
            (_, Some(flaw)) => Err(Stop::Fault(
                Fault::Effect,
                format!("`{}` says that {flaw}", call.operation),
            )),
        }
    }

    /// `flaw` follows "gives".
    pub(crate) fn cannot_be_judged(&self, call: &Call, flaw: &str) -> Error {
        let (name, called) = (self.name(), &call.operation);
        Error::Adapter(format!("after `{called}`, `{name}` gives {flaw}"))
    }
}

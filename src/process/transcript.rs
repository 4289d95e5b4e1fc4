//! A conversation played back from bytes, which lets a fuzzer reach the parsers and the judge.

use std::iter;
use std::sync::Arc;
use std::time::Duration;

use super::child::text_of;
use super::hello;
use super::reply::{Reply, statement};
use crate::error::Error;
use crate::event::{Call, Universe};
use crate::subject::{Backend, Declaration, Location, Session, Statement, Stop, Target, View};
use crate::trace::Trace;

/// A transcript is short, so a larger universe would only be slower.
const LARGEST_N: usize = 1000;

/// The subject and the trace in `transcript`.
pub(crate) fn play_back(transcript: &[u8]) -> Result<(Target, Trace), Error> {
    let mut lines = transcript.split(|&byte| byte == b'\n').filter_map(text_of);
    let declaration = hello::parse(&lines.next().unwrap_or_default(), "transcript")
        .map_err(|mistake| mistake.by("transcript", &[]))?;
    let (requests, replies): (Vec<_>, Vec<_>) =
        iter::from_fn(|| lines.next().zip(lines.next())).unzip();
    let trace: Trace = requests.join("\n").parse()?;
    let steps = trace.calls();
    if steps.len() != replies.len()
        || trace.universe().n() > LARGEST_N
        || steps[1..].iter().any(|step| step.event().starts())
    {
        return Err(Error::Usage(
            "the requests are not one small set's trace".into(),
        ));
    }
    let playback = Playback {
        universe: trace.universe(),
        replies: replies.into(),
        declared: declaration.clone(),
        position: 0,
    };
    Ok((
        Target::new(declaration, Location::OtherProcess, playback),
        trace,
    ))
}

#[derive(Clone)]
struct Playback {
    universe: Universe,
    declared: Declaration,
    replies: Arc<[String]>,
    position: usize,
}

impl Backend for Playback {
    fn open(&self) -> Result<Box<dyn Session>, Error> {
        Ok(Box::new(self.clone()))
    }
}

impl Session for Playback {
    fn state_effect(&mut self, request: &Call, _: Duration) -> Result<Statement, Stop> {
        let line = &self.replies[self.position + 1];
        statement(&request.to_string(), line, self.universe)
            .map_err(|mistake| Stop::Error(mistake.by("transcript", &[])))
    }

    fn step(&mut self, request: &Call, _: Duration, view: &mut View<'_>) -> Result<(), Stop> {
        self.position += 1;
        if request.event().starts() {
            self.position = 0;
        }
        let line = &self.replies[self.position];
        let reply = Reply::parse(&request.to_string(), line, self.universe, &self.declared);
        let reply = reply.map_err(|mistake| Stop::Error(mistake.by("transcript", &[])))?;
        reply
            .show(view)
            .map_err(|(fault, message)| Stop::Fault(fault, message))
    }
}

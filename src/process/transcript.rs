//! A conversation played back from bytes, which lets a fuzzer reach the parsers and the judge.

use std::iter;
use std::sync::Arc;
use std::time::Duration;

use super::child::text_of;
use super::hello::Hello;
use super::reply::Reply;
use super::session::thrown;
use crate::subject::{Backend, Reach, Session, Stop};
use crate::{Check, Declaration, Error, Level, Report, Step, Target, Trace, Universe, View};

/// A transcript is short, so a larger universe would only be slower.
const LARGEST_N: usize = 1000;

/// Judges a transcript: the reply to `hello`, then requests and replies on alternate lines.
/// Not a stable interface.
///
/// # Errors
/// If a reply breaks the protocol, or the requests are not one small set's trace.
#[doc(hidden)]
pub fn judge_transcript(transcript: &[u8], level: Level) -> Result<Report, Error> {
    let mut lines = transcript.split(|&byte| byte == b'\n').filter_map(text_of);
    let hello = Hello::parse(&lines.next().unwrap_or_default())
        .map_err(|mistake| mistake.by("transcript", &[]))?;
    let (requests, replies): (Vec<_>, Vec<_>) =
        iter::from_fn(|| lines.next().zip(lines.next())).unzip();
    let trace: Trace = requests.join("\n").parse()?;
    let steps = trace.steps();
    if steps.len() != replies.len()
        || trace.universe().n() > LARGEST_N
        || steps[1..].iter().any(|step| step.event().starts())
    {
        return Err(Error::Usage(
            "the requests are not one small set's trace".into(),
        ));
    }
    let playback = Playback {
        declaration: hello.declaration(hello.name.as_deref().unwrap_or("transcript")),
        universe: trace.universe(),
        replies: replies.into(),
        position: 0,
    };
    Check::new(Target::new(playback))
        .level(level)
        .replay_trace(&trace)
}

#[derive(Clone)]
struct Playback {
    declaration: Declaration,
    universe: Universe,
    replies: Arc<[String]>,
    position: usize,
}

impl Backend for Playback {
    fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    fn reach(&self) -> Reach {
        Reach::OtherProcess
    }

    fn open(&self) -> Result<Box<dyn Session>, Error> {
        Ok(Box::new(self.clone()))
    }
}

impl Session for Playback {
    fn step(&mut self, step: &Step, _: Duration, view: &mut View<'_>) -> Result<(), Stop> {
        self.position = if step.event().starts() {
            0
        } else {
            self.position + 1
        };
        match Reply::parse(
            &step.to_string(),
            &self.replies[self.position],
            self.universe,
        ) {
            Ok(Reply::State(state)) => {
                state.show(view);
                Ok(())
            }
            Ok(Reply::Threw(message)) => Err(Stop::Crash(thrown(&message))),
            Err(mistake) => Err(Stop::Error(mistake.by("transcript", &[]))),
        }
    }
}

//! Timing a subject on longer lists and on more members. One that is slow by those loses only the
//! walks that have them, and keeps its large universes.

use std::iter;
use std::time::{Duration, Instant};

use super::timings::{SAMPLE_TIME, STEEP};
use crate::drivers::{SizeLimits, random};
use crate::error::Error;
use crate::event::{Event, Events};
use crate::load::slowdown;
use crate::lockstep::{Case, RunOptions};
use crate::runner::Runner;
use crate::subject::Declaration;
use crate::text::grouped;

/// Lists are kept short once they take so long.
const SLOW_LIST: Duration = Duration::from_millis(150);

/// A filling that takes less says more of the machine than of the subject.
const SLOW_FILLING: Duration = Duration::from_millis(40);
/// A set is slow by its members if a key comes to cost so many times what it did with few.
const SLOW_KEY: f64 = 5.0;
/// It is then kept to the members with which a key costs at most so many times that.
const AFFORDABLE_KEY: f64 = 1.5;

pub(super) fn size_limits(
    runner: &mut Runner,
    options: &RunOptions,
    subject: &Declaration,
) -> Result<SizeLimits, Error> {
    let options = RunOptions::new(options.level, options.queries, options.timeout);
    let mut time = |cases: Vec<Case>| {
        let start = Instant::now();
        let search = runner.search_until(cases.into_iter(), &options, Some(start + SAMPLE_TIME))?;
        // The walks that follow will report a failure.
        Ok(search.finding.is_none().then(|| start.elapsed()))
    };
    Ok(SizeLimits {
        most_members: most_members(subject, &mut time)?,
        longest_list: longest_list(subject, &mut time)?,
    })
}

/// What they keep from a run, for its report.
pub(super) fn sentences(limits: SizeLimits) -> impl Iterator<Item = String> {
    let members = limits.most_members.map(|most| {
        let most = grouped(most);
        format!("The set slows down as it fills, so the walks that could give it over {most} keys were cut.")
    });
    let lists = limits.longest_list.map(|longest| {
        let longest = grouped(longest);
        format!(
            "The set is slow on long lists, so none cost it more than a list of {longest} values."
        )
    });
    members.into_iter().chain(lists)
}

/// How long some cases take, unless one fails.
type Timer<'a> = dyn FnMut(Vec<Case>) -> Result<Option<Duration>, Error> + 'a;

fn doubling(first: usize, last: usize) -> impl Iterator<Item = usize> {
    iter::successors(Some(first), |size| Some(2 * size)).take_while(move |&size| size <= last)
}

/// For a subject whose time grows as the square of a list, as when an adapter searches the list
/// for each member.
fn longest_list(subject: &Declaration, time: &mut Timer) -> Result<Option<usize>, Error> {
    if !subject.has_any(Events::ON_A_LIST) && subject.batches().next().is_none() {
        return Ok(None);
    }
    let mut earlier = Duration::ZERO;
    for n in doubling(512, subject.largest_n().min(1 << 15)) {
        let Some(mut taken) = time(random::list_probes(subject, n))? else {
            break;
        };
        let is_steep = |taken: Duration| taken >= SLOW_LIST && taken >= earlier.mul_f64(STEEP);
        // A pause of the subject's own must not decide.
        if is_steep(taken) {
            taken = taken.min(time(random::list_probes(subject, n))?.unwrap_or(taken));
        }
        if is_steep(taken) {
            return Ok(Some(n + 1));
        }
        earlier = taken;
    }
    Ok(None)
}

/// For a set that starts empty, and whose every call grows costlier with its members, as when it
/// keeps them sorted or its hash collides.
fn most_members(subject: &Declaration, time: &mut Timer) -> Result<Option<usize>, Error> {
    if !subject.has(Event::InitEmpty) || subject.key_adder().is_none() {
        return Ok(None);
    }
    // Without quiet steps, each key brings a look at all the others.
    let (enough_keys, exponent) = match subject.takes_quiet() {
        true => (8192, 1),
        false => (512, 2),
    };
    let (mut costs, mut least) = (Vec::new(), f64::INFINITY);
    for keys in doubling(32, subject.largest_n().min(8 * enough_keys)) {
        let cost = |taken: Duration| taken.as_secs_f64() / (keys as f64).powi(exponent);
        let is_slow = |taken: Duration| taken >= SLOW_FILLING && cost(taken) >= SLOW_KEY * least;
        let mut taken = Duration::MAX;
        // A pause of the subject's own must not decide.
        for _ in 0..2 {
            let Some(again) = time(random::filling_probes(subject, keys))? else {
                return Ok(None);
            };
            taken = taken.min(again);
            if !is_slow(taken) {
                break;
            }
        }
        if is_slow(taken) && is_slow(taken.div_f64(slowdown())) {
            let affordable = costs.iter().rfind(|(_, it)| *it <= AFFORDABLE_KEY * least);
            return Ok(affordable.map(|(keys, _)| keys + 1));
        }
        least = least.min(cost(taken));
        costs.push((keys, cost(taken)));
        if keys >= enough_keys && cost(taken) < 2.0 * least {
            break;
        }
    }
    Ok(None)
}

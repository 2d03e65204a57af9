//! A loaded graph, with its sources and their right answers.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::PathBuf;

use anyhow::{Context as _, Result, bail, ensure};
use fastrand::Rng;

use crate::Bench;
use crate::arrays::Arrays;
use crate::capi::{Context, Engine, Number};
use crate::generate::Family;
use crate::inputs::Input;
use crate::peers::{Dijkstra, FARTHEST};
use crate::race::Race;
use crate::sources::Giant;
use crate::times::{Times, mean, timed};

/// Small graphs repeat each query until the Dijkstra would have run for this many seconds.
const LEAST_WORK: f64 = 0.1;
const MOST_REPEATS: f64 = 200.0;

pub struct Case<'a> {
    pub bench: &'a Bench,
    pub name: String,
    pub path: PathBuf,
    pub graph: Arrays,
    pub giant: Giant,
    pub dijkstra: Dijkstra<'a>,
    pub answers: Vec<Answer>,
    /// Whether the graph is about one particular source.
    pub fixed_source: bool,
    /// How often every contender repeats each query in a round.
    pub repeats: usize,
    race: OnceCell<Race>,
}

/// What the Dijkstra found from one source, and how long it took.
pub struct Answer {
    pub source: u32,
    pub distances: Vec<u32>,
    pub seconds: f64,
}

/// Runs and checks the query that has this answer, and gives its seconds.
pub type Trial<'a> = Box<dyn FnMut(&Answer) -> Result<f64> + 'a>;

impl<'a> Case<'a> {
    pub fn load(bench: &'a Bench, input: &Input) -> Result<Self> {
        let path = input.wsg(&bench.settings.work)?;
        let graph =
            Arrays::read(&path).with_context(|| format!("cannot use {}", path.display()))?;
        let rng = &mut Rng::with_seed(bench.settings.seed);
        let giant = Giant::find(&graph, rng);
        let fixed_source = input.recipe.family == Family::Tail;
        let sources = match fixed_source {
            true => vec![0],
            false => giant.sources(&graph, bench.settings.sources as usize, rng)?,
        };
        let dijkstra = bench.boost.load(&graph);
        let answers: Vec<_> = sources.into_iter().map(|source| dijkstra.answer(source)).collect();
        let too_far = answers.iter().any(|answer| answer.reached().any(|it| it >= FARTHEST));
        ensure!(!too_far, "its distances reach {FARTHEST}, which the peers take for infinity");
        let repeats = (LEAST_WORK / answers[0].seconds).clamp(1.0, MOST_REPEATS) as usize;
        let (name, race) = (input.name.clone(), OnceCell::new());
        Ok(Self { bench, name, path, graph, giant, dijkstra, answers, fixed_source, repeats, race })
    }

    /// The race against the peers, which is run once and shared by the sections.
    pub fn race(&self) -> Result<&Race> {
        if let Some(race) = self.race.get() {
            return Ok(race);
        }
        let race = Race::run(self)?;
        Ok(self.race.get_or_init(|| race))
    }

    /// The graph in its usual layout, on a new context.
    pub fn engine(&self, threads: u32) -> Result<Engine<'_>> {
        Engine::new(self.graph.csr(), Context::new(threads)?)
    }

    /// A trial of `sssp_distances`, with distances of type `D`.
    pub fn trial<'t, D: Distance>(&'t self, engine: Engine<'t>) -> Trial<'t> {
        let mut distances = vec![D::default(); self.graph.vertices()];
        Box::new(move |answer| {
            self.checked(answer, &mut distances, |out| engine.search(answer.source, out))
        })
    }

    /// The seconds that `query` takes to fill `distances`, if it fills them rightly.
    pub fn checked<D: Distance>(
        &self,
        answer: &Answer,
        distances: &mut [D],
        query: impl FnOnce(&mut [D]) -> Result<()>,
    ) -> Result<f64> {
        // An earlier answer must not pass for this one.
        distances.fill(D::default());
        let (outcome, seconds) = timed(|| query(distances));
        outcome?;
        compare(answer.source, distances, &D::expected(&self.dijkstra, answer))?;
        Ok(seconds)
    }

    /// Times the trials in turn, query by query, on this graph's sources.
    pub fn interleave(&self, trials: &mut [Trial]) -> Result<Vec<Times>> {
        let mut times = vec![Times::default(); trials.len()];
        for _ in 0..self.bench.settings.passes {
            let mut seconds = vec![Vec::new(); trials.len()];
            for answer in self.queries() {
                for (trial, seconds) in trials.iter_mut().zip(&mut seconds) {
                    seconds.push(trial(answer)?);
                }
            }
            times.iter_mut().zip(seconds).for_each(|(times, seconds)| times.push(mean(&seconds)));
        }
        Ok(times)
    }

    /// The queries of one round.
    pub fn queries(&self) -> impl Iterator<Item = &Answer> {
        (0..self.repeats).flat_map(|_| &self.answers)
    }

    /// Where a sweep of delta starts: a 64th of the span of the middle half of the distances.
    pub fn likely_delta_exponent(&self) -> u32 {
        let mut sample: Vec<u32> = self.answers[0].reached().step_by(16).collect();
        sample.sort_unstable();
        ((sample[sample.len() * 3 / 4] - sample[sample.len() / 4]) / 64).max(1).ilog2()
    }
}

impl Answer {
    /// The distances of the vertices that the source reaches.
    pub fn reached(&self) -> impl Iterator<Item = u32> {
        self.distances.iter().copied().filter(|&distance| distance != u32::MAX)
    }
}

pub fn compare<D: Number>(source: u32, found: &[D], expected: &[D]) -> Result<()> {
    ensure!(found.len() == expected.len(), "{} distances, not {}", found.len(), expected.len());
    if let Some(vertex) = found.iter().zip(expected).position(|(found, right)| found != right) {
        let (found, right) = (found[vertex], expected[vertex]);
        bail!(
            "WRONG DISTANCE from {source} to {vertex}: {found:?}, where the reference has {right:?}"
        );
    }
    Ok(())
}

/// A type of distance that can be checked.
pub trait Distance: Number {
    fn expected<'a>(dijkstra: &Dijkstra, answer: &'a Answer) -> Cow<'a, [Self]>;
}

impl Distance for u32 {
    fn expected<'a>(_: &Dijkstra, answer: &'a Answer) -> Cow<'a, [Self]> {
        answer.distances.as_slice().into()
    }
}

impl Distance for f64 {
    fn expected<'a>(_: &Dijkstra, answer: &'a Answer) -> Cow<'a, [Self]> {
        let widen =
            |&distance: &u32| if distance == u32::MAX { Self::INFINITY } else { distance.into() };
        answer.distances.iter().map(widen).collect()
    }
}

impl Distance for f32 {
    fn expected<'a>(dijkstra: &Dijkstra, answer: &'a Answer) -> Cow<'a, [Self]> {
        if answer.reached().any(|distance| distance >= 1 << Self::MANTISSA_DIGITS) {
            return dijkstra.rounded_distances(answer.source).into();
        }
        f64::expected(dijkstra, answer).iter().map(|&distance| distance as Self).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_wrong_distance_ends_the_run_and_is_named() {
        assert!(compare(0, &[0u32, 5, 9], &[0, 5, 9]).is_ok());
        let error = compare(0, &[0u32, 5, 8], &[0, 5, 9]).unwrap_err();
        assert_eq!(error.to_string(), "WRONG DISTANCE from 0 to 2: 8, where the reference has 9");
    }
}

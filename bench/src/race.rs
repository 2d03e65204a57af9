//! `sssp_distances` against the tuned peers and the Dijkstra, in interleaved rounds.

use anyhow::Result;

use crate::capi::{Context, Engine};
use crate::case::Case;
use crate::machine::{Peak, stream};
use crate::peers::{Extent, Kind, Peer};
use crate::report::Row;
use crate::times::{Times, mean, timed};

/// A rival whose best round is this many times the fastest rival's is not run again.
const OUT_OF_REACH: f64 = 1.5;
/// Unless its query takes under this many seconds: one short round is too easily unlucky.
const CHEAP: f64 = 0.1;
/// A peer's query is given up after this many of the Dijkstra's, and a second.
const HOPELESS: f64 = 5.0;

/// What one graph's race measured.
#[derive(Clone, Default)]
pub struct Race {
    pub ours: Times,
    /// The first query on each round's new context and graph, and the second, which may prove the graph
    /// symmetric. `ours` has the later ones.
    pub first_query: Times,
    pub second_query: Times,
    pub from_csr: Times,
    /// Reading every arc once.
    pub stream: Times,
    /// The most memory held in any round, beyond the caller's arrays.
    pub peak_bytes: f64,
    /// The peers, then the Dijkstra.
    pub rivals: Vec<Rival>,
}

#[derive(Clone, Default)]
pub struct Rival {
    /// `None` for the Dijkstra.
    pub kind: Option<Kind>,
    /// The parameter is two to this power.
    pub exponent: Option<u32>,
    /// Empty if no round ended.
    pub times: Times,
    /// Why a round gave no time.
    pub excuse: Option<&'static str>,
}

impl Race {
    pub fn run(case: &Case) -> Result<Self> {
        let peers = &case.bench.peers;
        let mut race = Self::default();
        race.rivals.extend(peers.iter().map(|peer| Some(peer.kind)).chain([None]).map(Rival::new));
        for round in 0..case.bench.settings.rounds {
            race.run_ours(case)?;
            for index in 0..race.rivals.len() {
                let bests = race.rivals.iter().filter_map(Rival::best_round);
                let close = CHEAP.max(OUT_OF_REACH * bests.fold(f64::INFINITY, f64::min));
                let rival = &mut race.rivals[index];
                if round > 0 && rival.best_round().is_none_or(|best| best > close) {
                    continue;
                }
                match peers.get(index) {
                    Some(peer) => rival.run_peer(case, peer, close),
                    None => rival.run_dijkstra(case, round),
                }
            }
        }
        Ok(race)
    }

    /// A round starts from nothing, as each of a peer's processes does.
    fn run_ours(&mut self, case: &Case) -> Result<()> {
        let threads = case.bench.settings.threads;
        self.stream.push(stream(&case.graph, threads));
        let mut distances = vec![1u32; case.graph.vertices()];
        let peak = Peak::start()?;
        let context = Context::new(threads)?;
        let (engine, from_csr) = timed(|| Engine::fresh(case.graph.csr(), context));
        let (engine, mut seconds) = (engine?, Vec::new());
        for answer in [&case.answers[0]; 2].into_iter().chain(case.queries()) {
            let query = |out: &mut _| engine.search(answer.source, out);
            seconds.push(case.checked(answer, &mut distances, query)?);
        }
        self.peak_bytes = self.peak_bytes.max(peak.bytes()?);
        self.from_csr.push(from_csr);
        self.first_query.push(seconds[0]);
        self.second_query.push(seconds[1]);
        self.ours.push(mean(&seconds[2..]));
        Ok(())
    }

    /// The rival with the least median.
    pub fn fastest(&self) -> &Rival {
        let finished = self.rivals.iter().filter(|rival| !rival.times.is_empty());
        finished
            .min_by(|one, other| one.times.median().total_cmp(&other.times.median()))
            .expect("the Dijkstra always finishes")
    }

    /// The seconds of the fastest rival's query.
    pub fn to_beat(&self) -> f64 {
        self.fastest().times.median()
    }

    pub fn speed_up(&self) -> f64 {
        self.to_beat() / self.ours.median()
    }

    /// Our time, every rival's, and the speed-up over the fastest.
    pub fn row(&self, case: &Case) -> Row {
        let size = Row::new(&case.name).number("Arcs, millions", case.graph.arcs() as f64 / 1e6);
        let ours = size.with("sssp", &self.ours);
        let all =
            self.rivals.iter().fold(ours, |row, rival| row.with(rival.name(), rival.result()));
        all.ratio("Speed-up", self.speed_up())
    }
}

impl Rival {
    fn new(kind: Option<Kind>) -> Self {
        Self { kind, ..Self::default() }
    }

    pub fn name(&self) -> &'static str {
        self.kind.map_or("Boost Dijkstra", Kind::name)
    }

    pub fn result(&self) -> String {
        let times = (!self.times.is_empty()).then(|| match self.exponent {
            Some(exponent) => format!("{} at 2^{exponent}", self.times),
            None => self.times.to_string(),
        });
        times.into_iter().chain(self.excuse.map(String::from)).collect::<Vec<_>>().join(", ")
    }

    fn best_round(&self) -> Option<f64> {
        (!self.times.is_empty()).then(|| self.times.range().0)
    }

    fn run_peer(&mut self, case: &Case, peer: &Peer, close: f64) {
        if case.fixed_source && peer.kind.picks_its_source() {
            self.excuse = Some("takes no source");
            return;
        }
        match self.time_peer(case, peer, close) {
            Ok(seconds) if seconds.is_finite() => self.times.push(seconds),
            Ok(_) => self.excuse = Some("timed out"),
            Err(error) => {
                eprintln!("{}: {} failed: {error:#}", case.name, self.name());
                self.excuse = Some("failed");
            }
        }
    }

    fn time_peer(&mut self, case: &Case, peer: &Peer, close: f64) -> Result<f64> {
        let longest = 1.0 + HOPELESS * case.answers[0].seconds;
        if self.exponent.is_none() {
            self.exponent = peer.best_exponent(case, longest, close)?;
        }
        let Some(exponent) = self.exponent else { return Ok(f64::INFINITY) };
        Ok(mean(&peer.run(case, exponent, Extent::Round, 2.0 * longest)?))
    }

    /// On a large graph, the searches that gave the answers are its first round.
    fn run_dijkstra(&mut self, case: &Case, round: u32) {
        let seconds = case.queries().map(|answer| match (round, case.repeats) {
            (0, 1) => answer.seconds,
            _ => case.dijkstra.answer(answer.source).seconds,
        });
        self.times.push(mean(&seconds.collect::<Vec<_>>()));
    }
}

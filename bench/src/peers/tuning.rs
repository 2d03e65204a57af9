//! Each peer's best parameter for a graph: swept once, then kept in the work folder.

use std::fs;
use std::io::Write;

use anyhow::Result;

use super::{Extent, Kind, Peer};
use crate::case::Case;
use crate::climb::climb;
use crate::inputs::identity;
use crate::times::{least, rounded};

impl Peer {
    /// The exponent of the best parameter, or `None` if no query ended within `longest` seconds.
    /// The sweep is coarser for a peer that stays above `close` seconds.
    pub fn best_exponent(&self, case: &Case, longest: f64, close: f64) -> Result<Option<u32>> {
        let (settings, name) = (&case.bench.settings, self.kind.name());
        let store = settings.work.join("parameters.tsv");
        let (graph, program) = (identity(&case.path)?, identity(&self.program)?);
        let key = format!("{}\t{graph}\t{name}\t{program}\t{}\t", case.name, settings.threads);
        let known = fs::read_to_string(&store).unwrap_or_default();
        let kept = known.lines().rev().find_map(|line| line.strip_prefix(&key)?.parse().ok());
        if kept.is_some() && !settings.resweep {
            return Ok(kept);
        }

        let start = match self.kind {
            Kind::PaperRho => (case.graph.vertices() / 64).max(1).ilog2(),
            _ => case.likely_delta_exponent(),
        };
        let mut log = Vec::new();
        let best = climb(start, longest, close, |exponent, limit| {
            let time = least(&self.run(case, exponent, Extent::Probe, limit)?);
            let shown = if time.is_finite() { rounded(1e3 * time) } else { "stopped".into() };
            log.push(format!("2^{exponent} {shown}"));
            Ok(time)
        })?;
        eprintln!("{}: swept {name}: {}", case.name, log.join(", "));
        let Some((exponent, _)) = best else { return Ok(None) };
        writeln!(fs::File::options().create(true).append(true).open(store)?, "{key}{exponent}")?;
        Ok(Some(exponent))
    }
}

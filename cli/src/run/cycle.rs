//! A negative cycle, in words.

use sssp::io::GraphFile;

use crate::arcs::Arcs;
use crate::text::{self, Amount, Shown};

/// Vertices that a message lists.
const SHOWN: usize = 50;

/// The way round the cycle, and its length.
pub(super) fn describe(file: &GraphFile, cycle: &[u64]) -> String {
    let shown = |vertex: &u64| Shown(text::name(&file.names, *vertex)).to_string();
    let mut stops: Vec<_> = cycle.iter().take(SHOWN).map(shown).collect();
    stops.extend((cycle.len() > SHOWN).then(|| format!("({} more)", cycle.len() - SHOWN)));
    stops.extend(cycle.first().map(shown));

    let arcs = Arcs::of(&file.graph);
    let lightest = |(&tail, &head): (&u64, &u64)| {
        let between = arcs.row(tail as usize).filter(|&arc| u64::from(arcs.targets[arc]) == head);
        between
            .map(|arc| arcs.weight(arc))
            .reduce(|one, other| if other < one { other } else { one })
    };
    let weights = cycle.iter().zip(cycle.iter().cycle().skip(1)).filter_map(lightest);
    format!("{}, of length {}", stops.join(" -> "), length(weights))
}

fn length(weights: impl Iterator<Item = Amount>) -> String {
    // Each sum's rounding error is kept (Neumaier), since the length may be no larger.
    let (mut whole, mut sum, mut lost, mut size) = (0, 0f64, 0.0, 0.0);
    for weight in weights {
        match weight {
            Amount::Integer(weight) => whole += weight,
            Amount::Real(weight) => {
                let (large, small) =
                    if sum.abs() >= weight.abs() { (sum, weight) } else { (weight, sum) };
                (sum, size) = (large + small, size + weight.abs());
                lost += large - sum + small;
            }
        }
    }
    match sum + lost {
        _ if size == 0.0 => whole.to_string(),
        length if length.abs() <= size * f64::EPSILON => {
            format!(
                "{length:.1e}, which is only the rounding of its weights; scale them to whole numbers"
            )
        }
        length => Amount::Real(length).to_string(),
    }
}

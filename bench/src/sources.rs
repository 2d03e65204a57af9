//! Choosing sources in the giant component.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::arrays::Arrays;

/// Vertices to search from before settling for the largest reach among them.
const ATTEMPTS: usize = 16;
/// A search that gets this far has left the small components behind.
const FAR_ENOUGH: usize = 1 << 16;

/// The most vertices that a search was seen to reach.
pub struct Giant {
    members: Vec<u32>,
}

impl Giant {
    pub fn find(graph: &Arrays, rng: &mut Rng) -> Self {
        let with_arcs = graph.offsets.windows(2).filter(|row| row[0] < row[1]).count();
        let mut members = Vec::new();
        for _ in 0..ATTEMPTS {
            let arc = rng.i64(0..graph.arcs() as i64);
            let tail = graph.offsets.partition_point(|&offset| offset <= arc) - 1;
            let reached = reach(graph, tail as u32, usize::MAX);
            members = std::cmp::max_by_key(members, reached, Vec::len);
            if 2 * members.len() > with_arcs {
                break;
            }
        }
        Self { members }
    }

    /// Whether a search from `vertex` covers the giant component. In a directed graph, a member
    /// may be a dead end, and a vertex outside may lead in.
    pub fn is_searched_from(&self, graph: &Arrays, vertex: u32) -> bool {
        let enough = FAR_ENOUGH.min(self.members.len() / 2 + 1);
        (graph.directed || self.members.contains(&vertex))
            && reach(graph, vertex, enough).len() >= enough
    }

    /// At most `count` different ones, at random.
    pub fn members(&self, count: usize, rng: &mut Rng) -> Vec<u32> {
        let mut members = self.members.clone();
        rng.shuffle(&mut members);
        members.truncate(count);
        members
    }

    pub fn sources(&self, graph: &Arrays, count: usize, rng: &mut Rng) -> Result<Vec<u32>> {
        let candidates = self.members(usize::MAX, rng);
        let usable = candidates.into_iter().filter(|&vertex| self.is_searched_from(graph, vertex));
        let sources: Vec<u32> = usable.take(count).collect();
        ensure!(sources.len() == count, "its giant component has fewer than {count} sources");
        Ok(sources)
    }
}

/// The vertices that `source` reaches, breadth first, until there are `enough`.
fn reach(graph: &Arrays, source: u32, enough: usize) -> Vec<u32> {
    let mut seen = vec![false; graph.vertices()];
    seen[source as usize] = true;
    let (mut found, mut done) = (vec![source], 0);
    while done < found.len() && found.len() < enough {
        let targets = graph.targets[graph.row(found[done])].iter();
        found.extend(targets.filter(|&&it| !std::mem::replace(&mut seen[it as usize], true)));
        done += 1;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sources_avoid_small_components_and_dead_ends() {
        // The cycle 0..6, with a dead end at 6, and the pair 7, 8.
        let offsets = vec![0, 1, 2, 3, 4, 5, 7, 7, 8, 9];
        let targets = vec![1, 2, 3, 4, 5, 0, 6, 8, 7];
        let graph = Arrays { directed: true, offsets, targets, weights: vec![1; 9] };
        for seed in 0..20 {
            let rng = &mut Rng::with_seed(seed);
            let mut sources = Giant::find(&graph, rng).sources(&graph, 6, rng).unwrap();
            sources.sort();
            assert_eq!(sources, [0, 1, 2, 3, 4, 5]);
        }
    }
}

//! The fewest vertices that part some sources from some targets. They are as many as there are paths between the
//! two of which no two share a vertex (Menger), and finding those paths finds them.
//!
//! Paths are added in phases. In each, a breadth-first tree grows from every source that starts no path yet, and the
//! trees share no vertex, so each may add one.

use super::Adjacency;
use crate::context::Team;
use crate::error::Result;
use crate::memory::{self, TryGrow};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Source,
    Target,
    Neither,
}

pub(super) struct Cut {
    /// They may be sources or targets themselves.
    pub(super) vertices: Vec<u32>,
    /// About how many vertices lie on the sources' side.
    pub(super) near: usize,
}

/// In [`Flow::onward`], a target at which no path ends yet.
const FREE: u32 = u32::MAX;

/// How a search last reached a vertex.
#[derive(Clone, Copy, Default)]
struct Visit {
    phase: u32,
    /// The source of its tree, by its place among those that are idle.
    root: u32,
    /// The vertex from which it came, and the neighbour of that which it entered.
    parent: u32,
    entered: u32,
}

struct Flow<'a> {
    graph: &'a Adjacency,
    /// Where a search goes on that enters a vertex. If that is on a path, it is the one before it there, which must
    /// now find another way. If not, it is the vertex itself. A source has the one beyond the graph's last, which
    /// always counts as visited.
    onward: Vec<u32>,
    visits: Vec<Visit>,
    phase: u32,
    queue: Vec<u32>,
}

/// `None` if it has more than `most` vertices.
pub(super) fn least_cut(
    team: &Team,
    graph: &Adjacency,
    ends: &[End],
    most: usize,
) -> Result<Option<Cut>> {
    let len = graph.vertices() as u32;
    let onward = memory::collect(ends.iter().zip(0..).map(|(end, vertex)| match end {
        End::Source => len,
        End::Target => FREE,
        End::Neither => vertex,
    }))?;
    let (visits, queue) = (memory::filled(ends.len() + 1, Visit::default())?, Vec::new());
    let mut flow = Flow { graph, onward, visits, phase: 0, queue };
    let is_source = |vertex: &u32| ends[*vertex as usize] == End::Source;
    let is_at_border =
        |vertex: &u32| is_source(vertex) && !graph.row(*vertex).iter().all(is_source);
    let (mut idle, mut used) = (memory::collect((0..len).filter(is_at_border))?, Vec::new());
    while used.len() <= most {
        team.report(0, 0)?;
        let paths = used.len();
        flow.add_paths(&mut idle, &mut used)?;
        if used.len() == paths {
            return flow.cut(used).map(Some);
        }
    }
    Ok(None)
}

impl Flow<'_> {
    /// One phase. The sources that get a path move from `idle` to `used`.
    fn add_paths(&mut self, idle: &mut Vec<u32>, used: &mut Vec<u32>) -> Result<()> {
        self.phase += 1;
        let Self { graph, phase, .. } = *self;
        self.visits[graph.vertices()].phase = phase;
        self.queue.clear();
        self.queue.try_extend(idle)?;
        for (root, &source) in (0..).zip(&*idle) {
            self.visits[source as usize] = Visit { phase, root, parent: source, entered: source };
        }
        let mut taken = 0;
        while let Some(&parent) = self.queue.get(taken) {
            taken += 1;
            let root = self.visits[parent as usize].root;
            if idle[root as usize] == FREE {
                continue;
            }
            // A vertex that enters itself is left out of its path.
            for &entered in graph.row(parent).iter().chain([&parent]) {
                let next = self.onward[entered as usize];
                if next == FREE {
                    self.augment(parent, entered);
                    used.try_push(std::mem::replace(&mut idle[root as usize], FREE))?;
                    break;
                } else if self.visits[next as usize].phase != phase {
                    self.visits[next as usize] = Visit { phase, root, parent, entered };
                    self.queue.try_push(next)?;
                }
            }
        }
        idle.retain(|&source| source != FREE);
        Ok(())
    }

    /// Takes the way from the root of `vertex` to it, and on into the target that it has `entered`.
    fn augment(&mut self, mut vertex: u32, mut entered: u32) {
        loop {
            self.onward[entered as usize] = vertex;
            let visit = self.visits[vertex as usize];
            if visit.parent == vertex {
                return;
            }
            (vertex, entered) = (visit.parent, visit.entered);
        }
    }

    /// The last phase has visited all that the sources still reach, and each path leaves that once: at its source, or
    /// at a later vertex.
    fn cut(&self, mut sources: Vec<u32>) -> Result<Cut> {
        let is_visited =
            |vertex: u32| self.visits.get(vertex as usize).is_some_and(|it| it.phase == self.phase);
        sources.retain(|&source| !is_visited(source));
        let (mut vertices, mut near) = (sources, 0);
        for (vertex, &before) in (0..).zip(&self.onward) {
            if is_visited(vertex) || before as usize == self.onward.len() {
                near += 1;
            } else if is_visited(before) {
                vertices.try_push(vertex)?;
            }
        }
        Ok(Cut { near: near + vertices.len() / 2, vertices })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_parts_the_ends_and_no_smaller_set_does() {
        let team = &Team::serial();
        for seed in 0..400 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let (len, pairs) = (random.u32(4..13), random.usize(..30));
            let edges = Vec::from_iter((0..pairs).map(|_| [0; 2].map(|_| random.u32(..len))));
            let graph = Adjacency::from_lists(team, len as usize, |vertex, list| {
                list.extend(edges.iter().filter(|it| it.contains(&(vertex as u32))).flatten());
                Ok(())
            });
            let ends = Vec::from_iter((0..len).map(|_| {
                [End::Source, End::Target, End::Neither, End::Neither][random.usize(..4)]
            }));
            let those = |end| {
                (0..len).filter(|&it| ends[it as usize] == end).map(|it| 1 << it).sum::<u32>()
            };
            let parts = |removed: u32| {
                let grow = |reached: u32, edge: &[u32; 2]| {
                    let both = 1 << edge[0] | 1 << edge[1];
                    if reached & both != 0 { (reached | both) & !removed } else { reached }
                };
                let reached =
                    edges.iter().cycle().take(12 * pairs).fold(those(End::Source) & !removed, grow);
                reached & those(End::Target) == 0
            };
            let least = (0..1 << len).filter(|&set| parts(set)).map(u32::count_ones).min().unwrap()
                as usize;
            let graph = &graph.unwrap();
            let cut = least_cut(team, graph, &ends, least).unwrap().unwrap().vertices;
            assert!(cut.len() == least && parts(cut.iter().map(|it| 1 << it).sum()), "seed {seed}");
            assert!(least == 0 || least_cut(team, graph, &ends, least - 1).unwrap().is_none());
        }
    }
}

//! The part of a corridor that the sources reach, by its strongly connected components (Tarjan).

use super::REPORTED;
use crate::context::Team;
use crate::error::Result;
use crate::memory::{self, TryGrow};
use crate::params::Statistics;

/// In place of a node or of a source.
const NONE: u32 = u32::MAX;

/// Its *nodes* number the vertices in the order in which they were found.
#[derive(Default)]
pub(super) struct Corridor<K> {
    /// Each vertex's node plus 1, or 0.
    ids: Vec<u32>,
    nodes: Vec<Node>,
    /// Heads and weights, node by node. A head is a vertex until the search has been there, and then a node.
    links: Vec<(u32, K)>,
    /// The nodes of each component and then [`NONE`], after all that the component leads to.
    order: Vec<u32>,
    /// While it is being found: the nodes whose links are being followed, each with its next; and the nodes of
    /// no closed component.
    path: Vec<(u32, usize)>,
    open: Vec<u32>,
}

struct Node {
    /// Of its links.
    end: usize,
    /// The least node that it is known to lead back to; none once its component is closed.
    low: u32,
    /// Its place among the sources.
    source: u32,
}

impl<K: Copy> Corridor<K> {
    /// `expand(tail, links)` appends the arcs of the corridor that leave a vertex, and says how many it read.
    #[inline(always)]
    pub(super) fn find(
        &mut self,
        team: &Team,
        vertices: usize,
        sources: &[u32],
        expand: impl Fn(u32, &mut Vec<(u32, K)>) -> Result<usize>,
    ) -> Result<Statistics> {
        let (Self { ids, nodes, links, order, path, open }, mut work) =
            (self, Statistics::default());
        let ids = memory::room(ids, vertices)?;
        ids.fill(0);
        nodes.clear();
        links.clear();
        order.clear();
        for (place, &source) in (0..).zip(sources) {
            let mut new = (ids[source as usize] == 0).then_some(source);
            loop {
                if let Some(vertex) = new.take() {
                    let node = nodes.len() as u32;
                    ids[vertex as usize] = node + 1;
                    path.try_push((node, links.len()))?;
                    open.try_push(node)?;
                    work.arcs_relaxed += expand(vertex, links)? as u64;
                    nodes.try_push(Node { end: links.len(), low: node, source: NONE })?;
                    if u64::from(node).is_multiple_of(REPORTED) {
                        team.report(0, 0)?;
                    }
                }
                let Some((node, next)) = path.last_mut() else { break };
                let Node { end, low, .. } = nodes[*node as usize];
                if *next < end {
                    let head = &mut links[*next].0;
                    let Some(found) = ids[*head as usize].checked_sub(1) else {
                        new = Some(*head);
                        continue;
                    };
                    nodes[*node as usize].low = low.min(nodes[found as usize].low);
                    (*head, *next) = (found, *next + 1);
                    continue;
                }
                if low == *node {
                    while let Some(member) = open.pop_if(|member| *member >= low) {
                        nodes[member as usize].low = NONE;
                        order.try_push(member)?;
                    }
                    order.try_push(NONE)?;
                }
                path.pop();
            }
            nodes[ids[source as usize] as usize - 1].source = place;
        }
        Ok(Statistics { vertices_relaxed: nodes.len() as u64, ..work })
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn node_of(&self, vertex: u32) -> Option<u32> {
        self.ids[vertex as usize].checked_sub(1)
    }

    /// The place among the sources of a node that is one.
    pub(super) fn source(&self, node: u32) -> Option<u32> {
        Some(self.nodes[node as usize].source).filter(|&place| place != NONE)
    }

    pub(super) fn links(&self, node: u32) -> &[(u32, K)] {
        let start = node.checked_sub(1).map_or(0, |before| self.nodes[before as usize].end);
        &self.links[start..self.nodes[node as usize].end]
    }

    /// In topological order.
    pub(super) fn components(&self) -> impl Iterator<Item = &[u32]> {
        self.order.rsplit(|&node| node == NONE).skip(1)
    }
}

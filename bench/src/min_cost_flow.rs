//! A host's whole loop: min-cost flow by successive shortest paths, around either of two searches.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use anyhow::{Result, ensure};

use crate::arrays::Arrays;
use crate::capi::{Column, Context, Csr, Engine, Reached};

/// The units that an arc can carry.
pub const CAPACITY: i64 = 4;
const CLOSED: i64 = i64::MAX;

/// Units that enter the network at one vertex and leave at another. Any supply may serve any demand.
pub struct Shipment {
    pub supply: u32,
    pub demand: u32,
    pub units: i64,
}

/// A residual network: each arc has a twin that goes the other way, at the opposite cost.
pub struct Network {
    offsets: Vec<i64>,
    heads: Vec<u32>,
    twins: Vec<usize>,
    costs: Vec<i64>,
    room: Vec<Cell<i64>>,
    /// The cost of each arc that has room, and `CLOSED` for the others.
    weights: Vec<Cell<i64>>,
}

impl Network {
    pub fn new(graph: &Arrays) -> Self {
        let mut offsets = vec![0; graph.vertices() + 1];
        graph
            .triples()
            .flat_map(|arc| [arc.0, arc.1])
            .for_each(|end| offsets[end as usize + 1] += 1);
        (0..graph.vertices()).for_each(|vertex| offsets[vertex + 1] += offsets[vertex]);
        let (mut next, arcs) = (offsets.clone(), 2 * graph.arcs());
        let (mut heads, mut twins, mut costs) = (vec![0; arcs], vec![0; arcs], vec![0; arcs]);
        let (room, weights) = (vec![Cell::new(0); arcs], vec![Cell::new(CLOSED); arcs]);
        for (tail, head, cost) in graph.triples() {
            let [arc, twin] = [tail, head].map(|end| {
                next[end as usize] += 1;
                next[end as usize] as usize - 1
            });
            (heads[arc], twins[arc], costs[arc]) = (head, twin, cost.into());
            (heads[twin], twins[twin], costs[twin]) = (tail, arc, -i64::from(cost));
            room[arc].set(CAPACITY);
            weights[arc].set(cost.into());
        }
        Self { offsets, heads, twins, costs, room, weights }
    }

    fn vertices(&self) -> usize {
        self.offsets.len() - 1
    }

    fn row(&self, vertex: usize) -> Range<usize> {
        self.offsets[vertex] as usize..self.offsets[vertex + 1] as usize
    }

    fn tail(&self, arc: usize) -> usize {
        self.heads[self.twins[arc]] as usize
    }

    /// Sends `units` along `arc`. The arcs that open or close go to `changed`.
    fn send(&self, arc: usize, units: i64, changed: &mut Vec<u64>) {
        for (arc, gain) in [(arc, -units), (self.twins[arc], units)] {
            self.room[arc].update(|room| room + gain);
            let weight = if self.room[arc].get() > 0 { self.costs[arc] } else { CLOSED };
            if self.weights[arc].replace(weight) != weight {
                changed.push(arc as u64);
            }
        }
    }
}

/// What the loop keeps for each vertex, and what it has done.
pub struct Flow {
    /// Units that are still to leave; negative for a demand.
    excess: Vec<i64>,
    /// The vertices that still have a demand.
    demands: Vec<u64>,
    potentials: Vec<i64>,
    parent_arcs: Vec<usize>,
    pub paths: usize,
    pub units: i64,
}

pub trait Search {
    /// Finds the nearest demand. Each vertex that it settled gets its parent arc, and a potential
    /// that keeps all reduced costs >= 0.
    fn nearest_demand(&mut self, source: usize, flow: &mut Flow) -> Result<Option<usize>>;
    fn changed(&mut self, arcs: &[u64]) -> Result<()>;
}

impl Flow {
    /// Empties each supply in turn, as far as there are paths.
    pub fn find(
        network: &Network,
        shipments: &[Shipment],
        mut search: impl Search,
    ) -> Result<Self> {
        let vertices = network.vertices();
        let mut excess = vec![0; vertices];
        for shipment in shipments {
            excess[shipment.supply as usize] += shipment.units;
            excess[shipment.demand as usize] -= shipment.units;
        }
        let mut demands = Vec::from_iter(shipments.iter().map(|it| u64::from(it.demand)));
        demands.retain(|&vertex| excess[vertex as usize] < 0);
        let (potentials, parent_arcs) = (vec![0; vertices], vec![0; vertices]);
        let mut flow = Self { excess, demands, potentials, parent_arcs, paths: 0, units: 0 };
        let mut changed = Vec::new();
        for source in shipments.iter().map(|shipment| shipment.supply as usize) {
            while flow.excess[source] > 0
                && let Some(target) = search.nearest_demand(source, &mut flow)?
            {
                flow.augment(network, source, target, &mut changed);
                search.changed(&changed)?;
                changed.clear();
            }
        }
        Ok(flow)
    }

    fn augment(&mut self, network: &Network, source: usize, target: usize, changed: &mut Vec<u64>) {
        let entering = |vertex: usize| (vertex != source).then(|| self.parent_arcs[vertex]);
        let path = || std::iter::successors(entering(target), |&arc| entering(network.tail(arc)));
        let wanted = self.excess[source].min(-self.excess[target]);
        let units = path().fold(wanted, |units, arc| units.min(network.room[arc].get()));
        path().for_each(|arc| network.send(arc, units, changed));
        self.excess[source] -= units;
        self.excess[target] += units;
        if self.excess[target] == 0 {
            self.demands.retain(|&vertex| vertex != target as u64);
        }
        (self.paths, self.units) = (self.paths + 1, self.units + units);
    }

    /// The flow is a cheapest one if no arc with room has a negative reduced cost.
    pub fn check(&self, network: &Network) -> Result<()> {
        for arc in (0..network.heads.len()).filter(|&arc| network.room[arc].get() > 0) {
            let (tail, head) = (network.tail(arc), network.heads[arc] as usize);
            let reduced = network.costs[arc] + self.potentials[head] - self.potentials[tail];
            ensure!(reduced >= 0, "WRONG FLOW: arc {arc} has the reduced cost {reduced}");
        }
        Ok(())
    }
}

/// The library, through one graph that is updated.
pub struct Library<'a> {
    network: &'a Network,
    engine: Engine<'a>,
    reached: Reached,
}

impl<'a> Library<'a> {
    pub fn new(network: &'a Network, context: Context) -> Result<Self> {
        let (offsets, heads) = (Column::packed(&network.offsets), Column::packed(&network.heads));
        let csr = Csr::new(offsets, heads, Column::changing(&network.weights)).with_closed_at_max();
        let (engine, reached) = (Engine::fresh(csr, context)?, Reached::new(network.vertices()));
        Ok(Self { network, engine, reached })
    }
}

impl Search for Library<'_> {
    fn nearest_demand(&mut self, source: usize, flow: &mut Flow) -> Result<Option<usize>> {
        self.engine.nearest_target(
            source as u64,
            &flow.demands,
            &flow.potentials,
            &mut self.reached,
        )?;
        let Reached { count, vertices, distances, parent_arcs } = &self.reached;
        let vertices = vertices[..*count].iter().map(|&vertex| vertex as usize);
        let Some((place, target)) = vertices.clone().enumerate().find(|it| flow.excess[it.1] < 0)
        else {
            return Ok(None);
        };
        let last = distances[place] + flow.potentials[target];
        for ((vertex, distance), &arc) in vertices.zip(distances).zip(parent_arcs) {
            (flow.potentials[vertex], flow.parent_arcs[vertex]) = (last - distance, arc as usize);
        }
        Ok(Some(target))
    }

    fn changed(&mut self, arcs: &[u64]) -> Result<()> {
        self.engine.update_weights(Column::changing(&self.network.weights), arcs)
    }
}

/// What a host would paste: Dijkstra's algorithm on a binary heap, which resets only what it touched.
pub struct Pasted<'a> {
    network: &'a Network,
    /// Distance + potential.
    labels: Vec<i64>,
    touched: Vec<u32>,
    heap: BinaryHeap<Reverse<(i64, u32)>>,
}

impl<'a> Pasted<'a> {
    pub fn new(network: &'a Network) -> Self {
        let labels = vec![i64::MAX; network.vertices()];
        Self { network, labels, touched: Vec::new(), heap: BinaryHeap::new() }
    }
}

impl Search for Pasted<'_> {
    fn nearest_demand(&mut self, source: usize, flow: &mut Flow) -> Result<Option<usize>> {
        let (Self { network, labels, touched, heap }, mut found) = (self, None);
        labels[source] = flow.potentials[source];
        touched.push(source as u32);
        heap.push(Reverse((labels[source], source as u32)));
        while let Some(Reverse((label, tail))) = heap.pop() {
            let tail = tail as usize;
            if label > labels[tail] {
                continue;
            }
            if flow.excess[tail] < 0 {
                found = Some((tail, label));
                break;
            }
            let distance = label - flow.potentials[tail];
            for arc in network.row(tail).filter(|&arc| network.weights[arc].get() != CLOSED) {
                let head = network.heads[arc] as usize;
                let offer = distance + network.weights[arc].get() + flow.potentials[head];
                if offer < labels[head] {
                    if labels[head] == i64::MAX {
                        touched.push(head as u32);
                    }
                    (labels[head], flow.parent_arcs[head]) = (offer, arc);
                    heap.push(Reverse((offer, head as u32)));
                }
            }
        }
        heap.clear();
        for vertex in touched.drain(..).map(|vertex| vertex as usize) {
            let label = std::mem::replace(&mut labels[vertex], i64::MAX);
            flow.potentials[vertex] += found.map_or(0, |(_, last)| (last - label).max(0));
        }
        Ok(found.map(|(target, _)| target))
    }

    fn changed(&mut self, _: &[u64]) -> Result<()> {
        Ok(())
    }
}

//! Weights that change, and the search that a host makes between changes.

use std::ptr::null;

use anyhow::Result;

use super::raw::*;
use super::{Column, Engine, Number, check};

/// A sparse answer: the first `count` entries of each array.
pub struct Reached {
    pub count: usize,
    pub vertices: Vec<u64>,
    pub distances: Vec<i64>,
    pub parent_arcs: Vec<u64>,
}

impl Reached {
    pub fn new(vertices: usize) -> Self {
        let ids = || vec![0; vertices];
        Self { count: 0, vertices: ids(), distances: vec![0; vertices], parent_arcs: ids() }
    }
}

impl<'a> Engine<'a> {
    pub fn update_weights(&mut self, weights: Column<'a>, arcs: &[u64]) -> Result<()> {
        let (count, options) = (arcs.len() as u64, self.context.options());
        // SAFETY: the weights are borrowed while the graph lives, and `&mut self` has it alone.
        check(unsafe {
            sssp_graph_update_weights(self.graph, &weights.0, arcs.as_ptr(), count, &options)
        })
    }

    pub fn replace_weights(&mut self, weights: Column<'a>) -> Result<()> {
        let options = self.context.options();
        // SAFETY: as for a list of arcs.
        check(unsafe { sssp_graph_update_weights(self.graph, &weights.0, null(), 0, &options) })
    }

    /// A search with potentials from `source` to the nearest of `targets`.
    pub fn nearest_target(
        &self,
        source: u64,
        targets: &[u64],
        potentials: &[i64],
        reached: &mut Reached,
    ) -> Result<()> {
        let Reached { count, vertices, distances, parent_arcs } = reached;
        assert_eq!(
            [potentials.len(), vertices.len(), distances.len(), parent_arcs.len()],
            [self.vertices; 4]
        );
        let query = sssp_query {
            distance_type: i64::TYPE,
            sources: &raw const source,
            num_sources: 1,
            targets: targets.as_ptr(),
            num_targets: targets.len() as u64,
            potentials: potentials.as_ptr().cast(),
            nearest_targets: 1,
            ..Default::default()
        };
        let mut listed = 0;
        let output = sssp_output {
            distances: distances.as_mut_ptr().cast(),
            parent_arcs: parent_arcs.as_mut_ptr(),
            vertices: vertices.as_mut_ptr(),
            capacity: self.vertices as u64,
            count: &raw mut listed,
            ..Default::default()
        };
        // SAFETY: the potentials and each array of the output have an entry for each vertex.
        unsafe { self.solve(&query, &output) }.map(|()| *count = listed as usize)
    }
}

//! Flows, and the k shortest routes.

use std::ffi::c_void;
use std::ptr::null_mut;

use anyhow::Result;

use super::raw::*;
use super::{Engine, Number, check};

impl Engine<'_> {
    /// Loads a matrix of `amounts`, each pair on one path. There is one of the `flows` for each arc.
    pub fn load(
        &self,
        sources: &[u64],
        targets: &[u64],
        amounts: &[f64],
        flows: &mut [f64],
    ) -> Result<()> {
        assert_eq!((amounts.len(), flows.len()), (sources.len() * targets.len(), self.arcs()?));
        let demand = sssp_demand {
            targets: targets.as_ptr(),
            num_targets: targets.len() as u64,
            amounts: amounts.as_ptr(),
            ..demand(sources)
        };
        let (flows, options) = (flows.as_mut_ptr(), self.context.options());
        // SAFETY: the lengths were just checked.
        check(unsafe { sssp_flows(self.graph, &demand, flows, null_mut(), null_mut(), &options) })
    }

    /// That of each vertex, from these `sources`.
    pub fn betweenness(&self, sources: &[u64]) -> Result<Vec<f64>> {
        let demand = sssp_demand { ties: SSSP_TIES_SPLIT.into(), ..demand(sources) };
        let (mut flows, options) = (vec![0.0; self.vertices], self.context.options());
        // SAFETY: there is room for each vertex.
        check(unsafe {
            sssp_flows(self.graph, &demand, null_mut(), flows.as_mut_ptr(), null_mut(), &options)
        })
        .map(|()| flows)
    }

    /// The lengths of the `k` shortest routes.
    pub fn k_routes(&self, source: u32, target: u32, k: usize) -> Result<Vec<i64>> {
        unsafe extern "C" fn note(
            lengths: *mut c_void,
            distance: *const c_void,
            _: *const u64,
            _: *const u64,
            _: u64,
        ) -> i32 {
            // SAFETY: the data is the list below, and the distance has the type that was asked for.
            unsafe { (*lengths.cast::<Vec<i64>>()).push(*distance.cast()) };
            0
        }
        let (mut lengths, options) = (Vec::new(), self.context.options());
        let (source, target, data) = (source.into(), target.into(), (&raw mut lengths).cast());
        // SAFETY: the handles are alive, and the callback suits its data.
        check(unsafe {
            sssp_k_routes(
                self.graph,
                source,
                target,
                k as u64,
                i64::TYPE,
                Some(note),
                data,
                &options,
            )
        })
        .map(|()| lengths)
    }

    fn arcs(&self) -> Result<usize> {
        let mut csr = sssp_csr::default();
        // SAFETY: the handle is alive, and the description goes to a local.
        check(unsafe { sssp_graph_csr(self.graph, &mut csr) }).map(|()| csr.num_edges as usize)
    }
}

fn demand(sources: &[u64]) -> sssp_demand {
    sssp_demand {
        sources: sources.as_ptr(),
        num_sources: sources.len() as u64,
        ..Default::default()
    }
}

//! Pairs, routes, and graphs that are prepared for them and saved.

use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::{null, null_mut};

use anyhow::Result;

use super::raw::*;
use super::{Context, Engine, Number, check};

impl Engine<'_> {
    pub fn prepare_routes(&self, context: Context) -> Result<Engine<'static>> {
        // SAFETY: the handles are alive.
        self.derive(context, |options, made| unsafe {
            sssp_graph_prepare_routes(self.graph, options, made)
        })
    }

    pub fn prepare_topology(&self, context: Context) -> Result<Engine<'static>> {
        // SAFETY: the handles are alive.
        self.derive(context, |options, made| unsafe {
            sssp_graph_prepare_topology(self.graph, options, made)
        })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let path = CString::new(path.as_os_str().as_bytes())?;
        // SAFETY: the handles are alive, and the path is a C string.
        check(unsafe { sssp_graph_save(self.graph, path.as_ptr(), &self.context.options()) })
    }

    /// What [`Self::save`] wrote to `path`.
    pub fn reopen(&self, path: &Path, context: Context) -> Result<Engine<'static>> {
        let path = CString::new(path.as_os_str().as_bytes())?;
        // SAFETY: the path is a C string.
        self.derive(context, |options, made| unsafe {
            sssp_graph_from_file(path.as_ptr(), null(), options, made, null_mut())
        })
    }

    /// The vertices that contraction left.
    pub fn core_vertices(&self) -> Result<u64> {
        self.preparation().map(|done| done.core_vertices)
    }

    pub fn prepared_bytes(&self) -> Result<u64> {
        self.preparation().map(|done| done.bytes)
    }

    fn preparation(&self) -> Result<sssp_preparation> {
        let mut done = sssp_preparation::default();
        // SAFETY: the handle is alive.
        check(unsafe { sssp_graph_preparation(self.graph, &mut done) }).map(|()| done)
    }

    pub fn pairs<D: Number>(
        &self,
        sources: &[u64],
        targets: &[u64],
        found: &mut [D],
    ) -> Result<()> {
        assert!(sources.len() == found.len() && targets.len() == found.len());
        let (from, to, count) = (sources.as_ptr(), targets.as_ptr(), found.len() as u64);
        let (out, options) = (found.as_mut_ptr().cast(), self.context.options());
        // SAFETY: all three arrays have `count` entries.
        check(unsafe { sssp_pairs(self.graph, from, to, count, out, D::TYPE, &options) })
    }

    /// The distance of a route, whose vertices go to `path`.
    pub fn route(&self, from: u64, to: u64, path: &mut [u64]) -> Result<u32> {
        let (mut distance, mut length, options) = (0u32, 0, self.context.options());
        let (out, room, path) = ((&raw mut distance).cast(), path.len() as u64, path.as_mut_ptr());
        // SAFETY: the path has the room stated.
        check(unsafe {
            sssp_route(
                self.graph,
                from,
                to,
                out,
                u32::TYPE,
                path,
                null_mut(),
                room,
                &mut length,
                &options,
            )
        })?;
        Ok(distance)
    }
}

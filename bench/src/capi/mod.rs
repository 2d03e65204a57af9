//! The library as a C program sees it. Each method is one call of an exported function.

/// All of `include/sssp.h`, as `build.rs` translates it.
#[allow(dead_code, non_camel_case_types)]
mod raw {
    // The functions are this crate's exports.
    use sssp as _;
    include!(concat!(env!("OUT_DIR"), "/sssp.rs"));
}
mod flows;
mod routes;
mod solve;
mod updates;

use std::cell::Cell;
use std::ffi::{CStr, c_void};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::ptr::null_mut;

use anyhow::{Result, bail};

pub use raw::sssp_statistics as Statistics;
use raw::*;
pub use updates::Reached;

/// A Rust number and its `sssp_type`.
pub trait Number: Copy + PartialEq + Debug + Default + 'static {
    const TYPE: i32;
}

impl Number for u32 {
    const TYPE: i32 = SSSP_U32;
}

impl Number for i32 {
    const TYPE: i32 = SSSP_I32;
}

impl Number for i64 {
    const TYPE: i32 = SSSP_I64;
}

impl Number for f32 {
    const TYPE: i32 = SSSP_F32;
}

impl Number for f64 {
    const TYPE: i32 = SSSP_F64;
}

/// A borrowed `sssp_array`, and its length.
pub struct Column<'a>(sssp_array, usize, PhantomData<&'a [u8]>);

impl<'a> Column<'a> {
    pub fn packed<T: Number>(items: &'a [T]) -> Self {
        let array = sssp_array { data: items.as_ptr().cast(), r#type: T::TYPE, stride: 0 };
        Self(array, items.len(), PhantomData)
    }

    /// Weights that are written between calls.
    pub fn changing<T: Number>(items: &'a [Cell<T>]) -> Self {
        let array = sssp_array { data: items.as_ptr().cast(), r#type: T::TYPE, stride: 0 };
        Self(array, items.len(), PhantomData)
    }

    /// Weights that are left out.
    pub fn ones(len: usize) -> Self {
        Self(sssp_array { data: std::ptr::null(), r#type: 0, stride: 0 }, len, PhantomData)
    }

    /// The two halves of an array of pairs.
    pub fn interleaved(pairs: &'a [[u32; 2]]) -> [Self; 2] {
        [0, 1].map(|half| {
            let Self(array, ..) = Self::packed(&pairs.as_flattened()[half..]);
            Self(sssp_array { stride: 8, ..array }, pairs.len(), PhantomData)
        })
    }
}

/// An `sssp_csr` over borrowed arrays.
#[derive(Clone, Copy)]
pub struct Csr<'a>(sssp_csr, PhantomData<&'a [u8]>);

impl<'a> Csr<'a> {
    pub fn new(offsets: Column<'a>, targets: Column<'a>, weights: Column<'a>) -> Self {
        assert!(offsets.1 > 0 && targets.1 == weights.1);
        let csr = sssp_csr {
            num_vertices: offsets.1 as u64 - 1,
            num_edges: targets.1 as u64,
            offsets: offsets.0,
            targets: targets.0,
            weights: weights.0,
            ..Default::default()
        };
        Self(csr, PhantomData)
    }

    pub fn with_closed_at_max(self) -> Self {
        Self(sssp_csr { closed_at_max: 1, ..self.0 }, self.1)
    }
}

pub struct Context(*mut c_void);

impl Context {
    pub fn new(threads: u32) -> Result<Self> {
        let mut context = null_mut();
        // SAFETY: the handle is written to a local.
        check(unsafe { sssp_context_create(threads, &mut context) })?;
        Ok(Self(context))
    }

    pub fn vector_form(&self) -> Result<String> {
        let mut info = sssp_context_info::default();
        // SAFETY: the context is alive, and the name is a C string that lasts as long.
        unsafe {
            check(sssp_context_describe(self.0, &mut info))?;
            Ok(CStr::from_ptr(info.vector_form).to_string_lossy().into())
        }
    }

    fn options(&self) -> sssp_options {
        sssp_options { context: self.0, ..Default::default() }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: the handle is ours, and no call is using it.
        unsafe { sssp_context_free(self.0) }
    }
}

/// A graph, and the context that its queries run on.
pub struct Engine<'a> {
    graph: *mut c_void,
    context: Context,
    vertices: usize,
    arrays: PhantomData<&'a [u8]>,
}

impl<'a> Engine<'a> {
    /// A graph that knows whether it is symmetric, as one does after its first two queries.
    pub fn new(csr: Csr<'a>, context: Context) -> Result<Self> {
        let engine = Self::fresh(csr, context)?;

        // SAFETY: the handle is alive, and the description goes to a local.
        check(unsafe { sssp_graph_describe(engine.graph, &mut Default::default()) })
            .map(|()| engine)
    }

    pub fn with_transpose(csr: Csr<'a>, transpose: Csr<'a>, context: Context) -> Result<Self> {
        let mut graph = null_mut();
        // SAFETY: the arrays have the lengths stated, and are borrowed while the graph lives.
        check(unsafe {
            sssp_graph_from_csr_with_transpose(&csr.0, &transpose.0, &context.options(), &mut graph)
        })?;
        Ok(Self { graph, context, vertices: csr.0.num_vertices as usize, arrays: PhantomData })
    }

    /// `sssp_graph_from_csr` and no more.
    pub fn fresh(csr: Csr<'a>, context: Context) -> Result<Self> {
        let mut graph = null_mut();
        // SAFETY: the arrays have the lengths stated, and are borrowed while the graph lives.
        check(unsafe { sssp_graph_from_csr(&csr.0, &context.options(), &mut graph) })?;
        Ok(Self { graph, context, vertices: csr.0.num_vertices as usize, arrays: PhantomData })
    }

    pub fn prepare(&self, context: Context) -> Result<Engine<'static>> {
        // SAFETY: the handles are alive.
        self.derive(context, |options, made| unsafe {
            sssp_graph_prepare(self.graph, options, made)
        })
    }

    /// A graph of as many vertices that `make` makes, which owns its data.
    fn derive(
        &self,
        context: Context,
        make: impl FnOnce(&sssp_options, &mut *mut c_void) -> i32,
    ) -> Result<Engine<'static>> {
        let mut graph = null_mut();
        check(make(&context.options(), &mut graph))?;
        Ok(Engine { graph, context, vertices: self.vertices, arrays: PhantomData })
    }

    pub fn search<D: Number>(&self, source: u32, distances: &mut [D]) -> Result<()> {
        self.search_with(&self.context.options(), source, distances)
    }

    /// `sssp_distances`, with its statistics.
    pub fn count(&self, source: u32, distances: &mut [u32]) -> Result<Statistics> {
        let mut counts = Statistics::default();
        let options = sssp_options { statistics: &raw mut counts, ..self.context.options() };
        self.search_with(&options, source, distances).map(|()| counts)
    }

    fn search_with<D: Number>(
        &self,
        options: &sssp_options,
        source: u32,
        distances: &mut [D],
    ) -> Result<()> {
        assert_eq!(distances.len(), self.vertices);
        let (graph, source, out) = (self.graph, source.into(), distances.as_mut_ptr().cast());
        // SAFETY: the handles are alive, and there is room for each vertex's distance.
        check(unsafe { sssp_distances(graph, source, out, D::TYPE, options) })
    }
}

impl Drop for Engine<'_> {
    fn drop(&mut self) {
        // SAFETY: the handle is ours, and no call is using it.
        unsafe { sssp_graph_free(self.graph) }
    }
}

fn check(status: i32) -> Result<()> {
    if status != 0 {
        // SAFETY: the message is a C string that lasts until this thread's next call.
        let message = unsafe { CStr::from_ptr(sssp_last_error()) };
        bail!("sssp failed with status {status}: {}", message.to_string_lossy());
    }
    Ok(())
}

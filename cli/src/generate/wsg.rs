//! Turns a list of edges into a `.wsg` file, the GAP Benchmark Suite's weighted binary CSR.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use rayon::prelude::*;
use tempfile::NamedTempFile;

use super::edges::{Edge, EdgeList};

/// What was written.
pub struct Summary {
    /// The number of vertices.
    pub vertices: u32,
    /// The number of arcs; an undirected edge counts twice.
    pub arcs: usize,
    /// Whether the file is marked as directed.
    pub directed: bool,
}

/// A file that takes its name only when it is complete.
pub(super) struct Draft<'a> {
    file: NamedTempFile,
    path: &'a Path,
}

impl<'a> Draft<'a> {
    pub fn beside(path: &'a Path) -> io::Result<Self> {
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return Err(io::Error::other("it is not a regular file"));
        }
        let folder = path.parent().unwrap_or(path);
        let create = |name: &Path| std::fs::File::create_new(name);
        Ok(Self { file: tempfile::Builder::new().make_in(folder, create)?, path })
    }

    /// Writes sorted rows with no loops, and with the lightest of parallel arcs, as GAPBS does.
    pub fn finish(self, list: EdgeList, stage: impl Fn(&'static str)) -> io::Result<Summary> {
        let EdgeList { vertices, directed, edges: mut arcs } = list;
        stage("[2/3] sorting arcs");
        arcs.retain(|arc| arc.tail != arc.head);
        if !directed {
            let edges = arcs.len();
            arcs.extend_from_within(..);
            reverse(&mut arcs[edges..]);
        }
        sort(&mut arcs);
        arcs.dedup_by_key(|arc| (arc.tail, arc.head));

        stage("[3/3] writing");
        let mut out = BufWriter::with_capacity(1 << 20, self.file.as_file());
        out.write_all(&[directed.into()])?;
        out.write_all(&(arcs.len() as u64).to_le_bytes())?;
        out.write_all(&u64::from(vertices).to_le_bytes())?;
        write_rows(&mut out, vertices, &arcs)?;
        if directed {
            reverse(&mut arcs);
            sort(&mut arcs);
            write_rows(&mut out, vertices, &arcs)?;
        }
        out.into_inner()?;
        self.file.persist(self.path)?;
        Ok(Summary { vertices, arcs: arcs.len(), directed })
    }
}

fn reverse(arcs: &mut [Edge]) {
    arcs.par_iter_mut().for_each(|arc| *arc = arc.reversed());
}

fn sort(arcs: &mut [Edge]) {
    // One wide key compares without a branch.
    arcs.par_sort_unstable_by_key(|arc| {
        u128::from(arc.tail) << 64 | u128::from(arc.head) << 32 | u128::from(arc.weight)
    });
}

fn write_rows(out: &mut impl Write, vertices: u32, arcs: &[Edge]) -> io::Result<()> {
    let mut offset = 0;
    for vertex in 0..=vertices {
        offset += arcs[offset..].iter().take_while(|arc| arc.tail < vertex).count();
        out.write_all(&(offset as u64).to_le_bytes())?;
    }
    arcs.iter().try_for_each(|arc| {
        out.write_all(&(u64::from(arc.weight) << 32 | u64::from(arc.head)).to_le_bytes())
    })
}

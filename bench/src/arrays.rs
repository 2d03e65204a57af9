//! A graph as a caller of the library would hold it: plain arrays from the ordinary allocator.

use std::fs::File;
use std::io::{BufReader, Read};
use std::ops::Range;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::capi::{Column, Csr};

pub struct Arrays {
    pub directed: bool,
    pub offsets: Vec<i64>,
    pub targets: Vec<u32>,
    pub weights: Vec<u32>,
}

impl Arrays {
    /// Reads a `.wsg` file without the library, so that what it is checked against owes it nothing.
    pub fn read(path: &Path) -> Result<Self> {
        let file = File::open(path)?;
        let bytes = u128::from(file.metadata()?.len());
        let mut file = BufReader::with_capacity(1 << 20, file);
        let directed = next(&mut file)? != [0];
        let mut word = || next(&mut file).map(u64::from_le_bytes);
        let (arcs, vertices) = (word()?, word()?);
        let rows = 8 * (u128::from(vertices) + 1 + u128::from(arcs));
        ensure!(bytes == 17 + (rows << u8::from(directed)), "its size does not match its header");

        let mut graph = Self {
            directed,
            offsets: vec![0; vertices as usize + 1],
            targets: vec![0; arcs as usize],
            weights: vec![0; arcs as usize],
        };
        for offset in &mut graph.offsets {
            *offset = word()? as i64;
        }
        for (target, weight) in graph.targets.iter_mut().zip(&mut graph.weights) {
            let pair = word()?;
            (*target, *weight) = (pair as u32, (pair >> 32) as u32);
        }
        graph.check()?;
        Ok(graph)
    }

    fn check(&self) -> Result<()> {
        let ends = (self.offsets[0], self.offsets[self.vertices()]);
        ensure!(self.arcs() > 0, "it has no arcs");
        ensure!(
            ends == (0, self.arcs() as i64) && self.offsets.is_sorted(),
            "its offsets are wrong"
        );
        let most = |items: &[u32]| items.iter().fold(0, |most, &item| item.max(most));
        ensure!((most(&self.targets) as usize) < self.vertices(), "a target is out of range");
        ensure!(most(&self.weights) <= i32::MAX as u32, "a weight is negative");
        Ok(())
    }

    /// Every arc turned round, with sorted rows.
    pub fn transposed(&self) -> Self {
        let mut arcs = Vec::from_iter(self.triples().map(|(tail, head, it)| (head, tail, it)));
        rayon::slice::ParallelSliceMut::par_sort_unstable(&mut arcs[..]);
        let offsets =
            (0..=self.vertices() as u32).map(|row| arcs.partition_point(|arc| arc.0 < row) as i64);
        let (targets, weights) = arcs.iter().map(|arc| (arc.1, arc.2)).unzip();
        Self { directed: self.directed, offsets: offsets.collect(), targets, weights }
    }

    pub fn vertices(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn arcs(&self) -> usize {
        self.targets.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.offsets[..])
            + size_of_val(&self.targets[..])
            + size_of_val(&self.weights[..])
    }

    pub fn row(&self, vertex: u32) -> Range<usize> {
        self.offsets[vertex as usize] as usize..self.offsets[vertex as usize + 1] as usize
    }

    /// Each arc's tail, head and weight.
    pub fn triples(&self) -> impl Iterator<Item = (u32, u32, u32)> {
        let row =
            move |tail| self.row(tail).map(move |arc| (tail, self.targets[arc], self.weights[arc]));
        (0..self.vertices() as u32).flat_map(row)
    }

    /// `int64_t` offsets with packed `uint32_t` targets and weights.
    pub fn csr(&self) -> Csr<'_> {
        self.csr_with(Column::packed(&self.targets), Column::packed(&self.weights))
    }

    /// The same offsets, with the arcs in another layout.
    pub fn csr_with<'a>(&'a self, targets: Column<'a>, weights: Column<'a>) -> Csr<'a> {
        Csr::new(Column::packed(&self.offsets), targets, weights)
    }
}

fn next<const N: usize>(file: &mut impl Read) -> std::io::Result<[u8; N]> {
    let mut bytes = [0; N];
    file.read_exact(&mut bytes).map(|()| bytes)
}

//! The readers of graph files.
#![cfg(feature = "io")]

mod account;
mod broken;
mod direction;
mod formats;
mod fuzz;
mod guesses;
mod large;
mod memory;
mod networks;
mod real;
mod saved;
mod tables;
mod written;

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use sssp::io::{self, GraphFile, ReadOptions};
use sssp::{Array, Number, Options, Result};

/// Options as `change` leaves the defaults.
fn with(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut how = ReadOptions::new();
    change(&mut how);
    how
}

/// Reads `content` as a file of this name, or with none as a stream.
fn read_with(name: &str, content: impl AsRef<[u8]>, how: &ReadOptions) -> Result<GraphFile> {
    if name.is_empty() {
        return io::read_from(content.as_ref(), how, &Options::new());
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), content).unwrap();
    io::read(folder.path().join(name), how, &Options::new())
}

fn read(name: &str, content: impl AsRef<[u8]>) -> Result<GraphFile> {
    read_with(name, content, &ReadOptions::new())
}

/// Each arc as `tail>head:weight`, in the order of the CSR.
fn arcs(file: &GraphFile) -> String {
    fn shown<T: Number>(weights: Array, arc: usize) -> Option<String> {
        Some(weights.as_slice::<T>()?[arc].to_string())
    }
    let csr = file.graph.csr();
    let (offsets, targets) =
        (csr.offsets.as_slice::<u64>().unwrap(), csr.targets.as_slice::<u32>());
    let types = [shown::<u32>, shown::<i32>, shown::<u64>, shown::<i64>, shown::<f64>];
    let mut arcs = Vec::new();
    for (row, tail) in offsets.windows(2).zip(0..) {
        for arc in row[0] as usize..row[1] as usize {
            let [tail, head] =
                [tail, targets.unwrap()[arc].into()].map(|it| file.names.name(it).unwrap());
            let weight = csr.weights.and_then(|all| types.iter().find_map(|shown| shown(all, arc)));
            arcs.push(format!("{tail}>{head}:{}", weight.as_deref().unwrap_or("1")));
        }
    }
    arcs.join(" ")
}

/// Checks that `content` has the `expected` arcs, and leaves nothing in doubt.
#[track_caller]
fn check(name: &str, content: impl AsRef<[u8]>, expected: &str) {
    check_outcome(read(name, &content), content, expected);
}

/// As [`check`], of a stream that is read with options.
#[track_caller]
fn check_with(content: impl AsRef<[u8]>, how: &ReadOptions, expected: &str) {
    check_outcome(read_with("", &content, how), content, expected);
}

#[track_caller]
fn check_outcome(outcome: Result<GraphFile>, content: impl AsRef<[u8]>, expected: &str) {
    let shown = content.as_ref().escape_ascii();
    match outcome {
        Ok(file) => assert_eq!((&*arcs(&file), &file.warnings), (expected, &vec![]), "{shown}"),
        Err(error) => panic!("{shown}: {error}"),
    }
}

/// Checks that `content` is read with a warning in these words.
#[track_caller]
fn warned(name: &str, content: impl AsRef<[u8]>, words: &[&str]) -> GraphFile {
    let file = read(name, content).expect(words[0]);
    let warnings = file.warnings.concat();
    assert!(words.iter().all(|words| warnings.contains(words)), "{words:?}: {warnings}");
    file
}

/// Checks that a read was refused in these words.
#[track_caller]
fn refused(outcome: Result<GraphFile>, words: &[&str]) -> sssp::ErrorKind {
    let error = outcome.map(|file| arcs(&file)).expect_err(words[0]);
    assert!(words.iter().all(|words| error.to_string().contains(words)), "{words:?}: {error}");
    error.kind()
}

fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut zipped = GzEncoder::new(Vec::new(), Compression::fast());
    zipped.write_all(content.as_ref()).unwrap();
    zipped.finish().unwrap()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// A binary file: a first byte or none, and then in turn 64-bit and 32-bit numbers.
fn binary(first: &[u8], sections: &[(&[u64], &[u32])]) -> Vec<u8> {
    let mut bytes = first.to_vec();
    for (longs, words) in sections {
        bytes.extend(longs.iter().flat_map(|long| long.to_le_bytes()));
        bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    }
    bytes
}

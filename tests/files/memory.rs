//! Whatever grows with a file is allocated so that a failure is an error, and never an abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ops::ControlFlow;

use sssp::io::{self, ReadOptions};
use sssp::{Context, ErrorKind, Options, Result};

use crate::networks::{GRAPHML, TNTP};
use crate::with;

/// Smaller allocations may have a fixed size, and then their failure aborts.
const LARGE: usize = 8192;

thread_local! {
    /// The large allocations of this thread that succeed before one fails.
    static ALLOWED: Cell<Option<u32>> = const { Cell::new(None) };
}

struct Failing;

#[global_allocator]
static ALLOCATOR: Failing = Failing;

fn is_refused(size: usize) -> bool {
    size >= LARGE && ALLOWED.replace(ALLOWED.get().and_then(|it| it.checked_sub(1))) == Some(0)
}

// SAFETY: every block comes from `System` and goes back to it, and null reports a failure.
unsafe impl GlobalAlloc for Failing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_refused(layout.size()) {
            return std::ptr::null_mut();
        }
        // SAFETY: `GlobalAlloc` gives this method no layout of size 0.
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if size > layout.size() && is_refused(size) {
            return std::ptr::null_mut();
        }
        // SAFETY: the block came from `System`, with this layout.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `System`, with this layout.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Fails each large allocation of `work` in turn.
fn fail_each(work: impl Fn(&Options) -> Result<()>) {
    let context = Context::new(1).unwrap();
    let outcome = || work(&Options::new().context(&context)).map_err(|error| error.kind());
    let usual = outcome();
    for turn in 0.. {
        ALLOWED.set(Some(turn));
        let found = outcome();
        if ALLOWED.take().is_some() {
            return assert!(turn > 0 && found == usual);
        }
        assert!(found == Err(ErrorKind::Memory) || found == usual, "turn {turn}: {found:?}");
    }
}

fn fail_reading(content: impl AsRef<[u8]>, how: &ReadOptions) {
    fail_each(|options| io::read_from(content.as_ref(), how, options).map(drop));
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[test]
fn many_columns_or_rows_may_run_out_of_memory() {
    let wide = |name: &str| repeated(1100, |column| format!(",{name}{column}"));
    for text in [
        format!("{}\nv0,1\nv1,2\n", wide("v")),
        format!("from,to{}\n1,2{}\n", wide("cost "), wide("")),
        format!("\"a\"{}\n\"1\",2{}\n", wide("v"), wide("")),
        repeated(300, |row| format!("{row} {} {}\n", row + 1, row + 2)),
        repeated(300, |row| format!("n{row} m{row}\n")),
        format!("# a\n{}", repeated(300, |row| format!("n{row}\n"))),
    ] {
        fail_reading(text, &ReadOptions::new());
    }
}

#[test]
fn a_long_word_may_run_out_of_memory() {
    let long = |piece: &str| piece.repeat(LARGE);
    for text in [
        format!("a{},b,cost\nc,d,1\n", long("x")),
        format!("from,to,cost\na,b,1{}\n", long(" ") + "0"),
        format!("p sp 2 1\na 1 2 1{}\n", long("d")),
        format!("p {} 2 1\n", long("x")),
        format!("%%MatrixMarket {}\n", long("x")),
        TNTP.replace("capacity", &long("x")),
        GRAPHML.replace("lone", &long("&amp;")),
        GRAPHML.replace("<!--", &format!("<{0}></{0}><!--", long("x"))),
    ] {
        fail_reading(text, &ReadOptions::new());
    }
    let legacy = [b"a ", &[0xfc; LARGE][..], b"\n"].concat();
    fail_reading(&legacy, &ReadOptions::new());
    fail_reading(&legacy, &with(|how| how.format = Some(io::Format::AdjacencyList)));
}

#[test]
fn saving_opening_and_reading_pairs_may_run_out_of_memory() {
    let ring = repeated(2100, |vertex| format!("v{vertex} v{}\n", (vertex + 1) % 2100));
    let (file, mut saved) = (crate::read("", &ring).unwrap(), Vec::new());
    let graph = file.graph.prepare_routes(&Options::new()).unwrap();
    io::save_to(&mut saved, &graph, Some(&file.names), &Options::new()).unwrap();
    fail_each(|options| io::save_to(std::io::sink(), &graph, Some(&file.names), options));
    fail_reading(saved, &ReadOptions::new());
    let (pairs, take) = ("v1 v2\n".repeat(100), |_: &[u64], _: &[u64]| ControlFlow::Continue(()));
    fail_each(|options| io::read_pairs(pairs.as_bytes(), None, &file.names, options, take));
}

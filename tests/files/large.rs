//! Files of many blocks, whose parts go to different threads.

use std::cell::Cell;
use std::fmt::Write;
use std::ops::ControlFlow;

use sssp::io::{self, GraphFile, ReadOptions};
use sssp::{Context, ErrorKind, Options, Result};

use crate::{arcs, refused};

const VERTICES: u64 = 3000;
const ARCS: u64 = 90_000;

type Arc = (u64, u64, u64);

/// Random arcs after a ring, so that vertices first appear in their order.
fn random_arcs() -> Vec<Arc> {
    let mut random = fastrand::Rng::with_seed(7);
    let ends = |arc| match arc {
        ..VERTICES => (arc, (arc + 1) % VERTICES, 1),
        _ => (random.u64(..VERTICES), random.u64(..VERTICES), random.u64(..1000)),
    };
    (0..ARCS).map(ends).collect()
}

fn read_on(threads: usize, text: &str) -> Result<GraphFile> {
    let context = Context::new(threads).unwrap();
    io::read_from(text.as_bytes(), &ReadOptions::new(), &Options::new().context(&context))
}

fn lines(header: &str, list: &[Arc], line: impl Fn(Arc) -> String) -> String {
    list.iter().fold(header.into(), |text, &arc| text + &line(arc) + "\n")
}

/// Checks that `text` gives the arcs of `list`, with each row in the list's order.
fn check(text: &str, list: &[Arc], name: impl Fn(u64) -> String) {
    let mut sorted = list.to_vec();
    sorted.sort_by_key(|arc| arc.0);
    let expected: Vec<_> =
        sorted.iter().map(|&(u, v, w)| format!("{}>{}:{w}", name(u), name(v))).collect();
    for threads in [1, 16] {
        assert!(arcs(&read_on(threads, text).unwrap()) == expected.join(" "), "{}", &text[..60]);
    }
}

#[test]
fn every_kind_of_name_keeps_its_arcs_in_the_files_order() {
    let list = random_arcs();
    let names: [fn(u64) -> String; 7] = [
        |vertex| (vertex + 1).to_string(),
        |vertex| (vertex * 7).to_string(),
        |vertex| (vertex * 1_000_003).to_string(),
        |vertex| (vertex << 50).to_string(),
        |vertex| format!("v{vertex}"),
        |vertex| format!("Zürich Hof {vertex}"),
        |vertex| format!("line\n{vertex}"),
    ];
    for name in names {
        let cell = |vertex| {
            Some(name(vertex))
                .map(|it| if it.contains('\n') { format!("\"{it}\"") } else { it })
                .unwrap()
        };
        check(
            &lines("from,to,cost\n", &list, |(u, v, w)| format!("{},{},{w}", cell(u), cell(v))),
            &list,
            name,
        );
    }
}

#[test]
fn counted_formats_agree_whether_or_not_their_arcs_are_sorted() {
    let (mut list, from_one) = (random_arcs(), |vertex: u64| (vertex + 1).to_string());
    let dimacs = |list: &[Arc]| {
        lines(&format!("p sp {VERTICES} {ARCS}\n"), list, |(u, v, w)| {
            format!("a {} {} {w}", u + 1, v + 1)
        })
    };
    check(&dimacs(&list), &list, from_one);
    let unweighted: Vec<_> = list.iter().map(|arc| (arc.0, arc.1, 1)).collect();
    check(&lines("", &list, |(u, v, _)| format!("{u}\t{v}")), &unweighted, |it| it.to_string());
    list.sort_by_key(|arc| arc.0);
    check(&dimacs(&list), &list, from_one);

    let mut metis = format!("{VERTICES} {ARCS} 1\n");
    let mut adjacency = format!("WeightedAdjacencyGraph\n{VERTICES}\n{ARCS}\n");
    for row in list.chunk_by(|one, next| one.0 == next.0) {
        row.iter().for_each(|arc| write!(metis, "{} {} ", arc.1 + 1, arc.2).unwrap());
        metis.push('\n');
        writeln!(adjacency, "{}", list.partition_point(|arc| arc.0 < row[0].0)).unwrap();
    }
    check(&metis, &list, from_one);
    let adjacency =
        lines(&lines(&adjacency, &list, |arc| arc.1.to_string()), &list, |arc| arc.2.to_string());
    check(&adjacency, &list, |vertex| vertex.to_string());
}

#[test]
fn a_late_row_may_widen_the_names_and_the_weights() {
    let text = format!("{}5000000000 1 -2\n{0}Oak 2 0.5\n", "1 2 3\n".repeat(100_000));
    let found = arcs(&read_on(2, &text).unwrap());
    assert!(found == "1>2:3 ".repeat(200_000) + "5000000000>1:-2 Oak>2:0.5");
}

#[test]
fn a_late_name_may_show_the_encoding() {
    let text = ["a b\n".repeat(100_000).as_bytes(), b"b Z\xfcrich\n"].concat();
    let file = crate::read("", text).unwrap();
    assert!(file.names.find("Zürich") == Some(2) && file.warnings[0].contains("Windows-1252"));
}

#[test]
fn the_first_of_several_faults_is_the_one_reported() {
    let good = "1 2 3\n".repeat(150_000);
    let text = format!("{good}1 2 first\n{good}1 2 second\n{good}1 2 third\n");
    for threads in [1, 2, 16] {
        refused(read_on(threads, &text), &["line 150001", "first"]);
    }
}

#[test]
fn comments_longer_than_a_block_do_not_hide_the_format() {
    let text = "c nothing to see\n".repeat(40_000) + "p sp 2 1\na 1 2 3\n";
    assert_eq!(arcs(&read_on(2, &text).unwrap()), "1>2:3");
}

#[test]
fn a_read_can_be_cancelled_on_its_way() {
    let (text, seen) = ("1 2\n".repeat(1 << 20), Cell::new(0));
    let progress = |done, _| {
        seen.set(done);
        if done > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let slow = std::io::Read::chain(Pause, text.as_bytes());
    let outcome = io::read_from(slow, &ReadOptions::new(), &Options::new().progress(&progress));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    assert!((1..text.len() as u64).contains(&seen.get()));
}

/// An empty stream that takes long enough for a report of progress to fall due.
struct Pause;

impl std::io::Read for Pause {
    fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
        std::thread::sleep(std::time::Duration::from_millis(20));
        Ok(0)
    }
}

//! Saved graphs. Each sample beside this file starts its name with its version, and is never replaced.

use std::fmt::Write;

use fastrand::Rng;
use sssp::io::{self, Format, GraphFile, Name};
use sssp::{Batch, Csr, ErrorKind, Graph, Options, Output, Query, Result};

use crate::{read, read_with, with};

const SAMPLES: [&[u8]; 3] = [
    include_bytes!("1-streets.sssp"),
    include_bytes!("1-hubs.sssp"),
    include_bytes!("1-plain.sssp"),
];
/// The streets, prepared for new weights.
const CUSTOMIZABLE: &[u8] = include_bytes!("3-streets.sssp");
const PLAIN: &str = "10 20\n20 40\n40 10\n40 7000000000\n";

/// A lattice with named corners and some one-way streets.
fn streets() -> GraphFile {
    let mut text = String::from("from,to,metres\n");
    for (tail, step) in (0..25).flat_map(|tail| [(tail, 1), (tail, 5)]) {
        let (head, metres) = ((tail + step) % 25, (7 * tail + step) % 11);
        writeln!(text, "é{tail},é{head},{metres}").unwrap();
        if tail % 4 > 0 {
            writeln!(text, "é{head},é{tail},{}", metres + tail % 2).unwrap();
        }
    }
    read("streets.csv", text).unwrap()
}

/// Lends `work` a graph of floats that counts from 1: a clique, with heavy arcs and many leaves.
fn with_hubs<T>(work: impl FnOnce(&Graph) -> T) -> T {
    let weight = |one: u32, other: u32| match (one.min(other), one.max(other)) {
        (low, high) if low == high => None,
        (low, high @ ..24) => Some(if (low + high) % 4 == 0 { 90.5 } else { 1.25 }),
        (low, high) => (low == high % 24).then_some(0.5f32),
    };
    let (mut offsets, mut targets, mut weights) = (vec![1u32], Vec::new(), Vec::new());
    for tail in 0..90 {
        for (head, weight) in (0..90).filter_map(|head| Some((head, weight(tail, head)?))) {
            targets.push(head + 1);
            weights.push(weight);
        }
        offsets.push(targets.len() as u32 + 1);
    }
    let csr = Csr::new(&offsets, &targets).with_weights(&weights).with_index_base(1);
    work(&Graph::from_csr(&csr, &Options::new()).unwrap())
}

fn saved(graph: &Graph, names: Option<&io::Names>) -> Vec<u8> {
    let mut bytes = Vec::new();
    io::save_to(&mut bytes, graph, names, &Options::new()).unwrap();
    bytes
}

/// The samples' graphs, as this release saves them.
fn fresh() -> [Vec<u8>; 3] {
    let (streets, plain, options) = (streets(), read("", PLAIN).unwrap(), Options::new());
    [
        saved(&streets.graph.prepare_routes(&options).unwrap(), Some(&streets.names)),
        with_hubs(|graph| saved(&graph.prepare(&options).unwrap(), None)),
        saved(&plain.graph, Some(&plain.names)),
    ]
}

/// Whole rows with their parent arcs, a table, pairs, and the lengths of routes.
fn answers(graph: &Graph) -> Result<(Vec<f64>, Vec<u64>)> {
    let (options, len) = (Options::new(), graph.vertices());
    let ends = Vec::from_iter((graph.index_base()..).take(len).step_by(1 + len / 9));
    let (mut found, mut arcs) = (vec![0.0; ends.len() * len], vec![0; ends.len() * len]);
    let rows = Query::new(&ends).batch(Batch::Within);
    graph.solve(&rows, Output::new().distances(&mut found).parent_arcs(&mut arcs), &options)?;
    let mut more = vec![0.0; ends.len() * (ends.len() + 1)];
    let (pairs, table) = more.split_at_mut(ends.len());
    graph.solve(&rows.targets(&ends), Output::new().distances(table), &options)?;
    let others = Vec::from_iter(ends.iter().rev().copied());
    graph.pairs(&ends, &others, pairs, &options)?;
    for (&source, &target) in ends.iter().zip(&others) {
        more.push(graph.route(source, target, &options)?.distance);
    }
    found.extend(more);
    Ok((found, arcs))
}

/// The nearer of the first two vertices to each.
fn nearest(graph: &Graph) -> Result<Vec<u64>> {
    let sources = Vec::from_iter((graph.index_base()..).take(graph.vertices().min(2)));
    let (mut distances, mut nearest) = (vec![0.0; graph.vertices()], vec![0; graph.vertices()]);
    let output = Output::new().distances(&mut distances).nearest_sources(&mut nearest);
    graph.solve(&Query::new(&sources), output, &Options::new())?;
    Ok(nearest)
}

fn refusal(bytes: &[u8]) -> String {
    let [stream, file] = ["", "a.sssp"].map(|name| read(name, bytes).unwrap_err());
    assert_eq!([stream.kind(), file.kind()], [ErrorKind::Format; 2], "{stream}; {file}");
    stream.to_string()
}

/// Puts the length and the checksum right.
fn seal(bytes: &mut [u8]) {
    let length = bytes.len() as u64;
    bytes[16..24].copy_from_slice(&length.to_le_bytes());
    let (content, checksum) = bytes.split_last_chunk_mut().unwrap();
    let mut crc = flate2::Crc::new();
    crc.update(content);
    *checksum = crc.sum().to_le_bytes();
}

#[test]
fn the_samples_of_version_1_open_as_fresh_files_do() {
    let fresh = fresh();
    for files in [SAMPLES, fresh.each_ref().map(Vec::as_slice)] {
        let [roads, hubs, plain] = files.map(|bytes| read("", bytes).unwrap());
        assert_eq!(roads.format, Format::Saved);
        assert_eq!(answers(&roads.graph).unwrap(), answers(&streets().graph).unwrap());
        assert_eq!(roads.names.name(2), Some(Name::Text("é5")));
        assert_eq!(roads.graph.preparation().unwrap().core_vertices, 0);

        assert_eq!(answers(&hubs.graph).unwrap(), with_hubs(answers).unwrap());
        let done = hubs.graph.preparation().unwrap();
        assert!(done.arcs_dropped * done.vertices_contracted * done.core_arcs > 0, "{done}");
        assert_eq!((hubs.graph.arcs(), hubs.graph.is_symmetric()), (684, true));
        assert_eq!((hubs.graph.index_base(), hubs.names.find("90")), (1, Some(89)));

        assert_eq!(crate::arcs(&plain), "10>20:1 20>40:1 40>10:1 40>7000000000:1");
        assert!(plain.graph.preparation().is_none());
    }
}

#[test]
fn only_a_graph_that_closes_arcs_at_the_maximum_is_of_version_2() {
    let csr = Csr::new(&[0u32, 2, 3, 3], &[1u32, 2, 2]).with_weights(&[4, 9, i32::MAX]);
    let [plain, closed] =
        [csr, csr.with_closed_at_max()].map(|it| Graph::from_csr(&it, &Options::new()).unwrap());
    assert_eq!([&plain, &closed].map(|graph| saved(graph, None)[8]), [1, 2]);
    for bytes in [&saved(&closed, None)[..], include_bytes!("2-closed.sssp")] {
        let opened = read("", bytes).unwrap().graph;
        assert_eq!(answers(&opened).unwrap(), answers(&closed).unwrap());
        assert_ne!(answers(&opened).unwrap(), answers(&plain).unwrap());
    }
}

#[test]
fn a_graph_that_was_prepared_for_new_weights_is_of_version_3_and_still_takes_them() {
    let (GraphFile { graph, names, .. }, options) = (streets(), &Options::new());
    let fresh = saved(&graph.prepare_topology(options).unwrap(), Some(&names));
    let old = graph.csr().weights.unwrap().as_slice::<u32>().unwrap().to_vec();
    let weights = Vec::from_iter(old.iter().rev().copied());
    for bytes in [&fresh, CUSTOMIZABLE] {
        let mut file = read("", bytes).unwrap();
        assert_eq!((bytes[8], file.names.name(2)), (3, Some(Name::Text("é5"))));
        assert_eq!(answers(&file.graph).unwrap(), answers(&graph).unwrap());
        assert_eq!(saved(&file.graph, Some(&file.names)), bytes);
        file.graph.update_weights(&weights, None, options).unwrap();
        assert_eq!(file.graph.preparation().unwrap().core_vertices, 0);
        let changed = graph.with_weights(&weights, options).unwrap();
        assert_eq!(answers(&file.graph).unwrap(), answers(&changed).unwrap());
    }
}

#[test]
fn an_order_that_needs_too_many_shortcuts_is_refused() {
    let star = String::from_iter((1..500).map(|leaf| format!("0 {leaf}\n")));
    let graph = read("", star).unwrap().graph.prepare_topology(&Options::new()).unwrap();
    let mut bytes = saved(&graph, None);
    let ranks = bytes.windows(4).position(|tag| tag == b"RANK").unwrap() + 16;
    bytes[ranks..][..2000].copy_from_slice(&Vec::from_iter((0..500).flat_map(u32::to_le_bytes)));
    seal(&mut bytes);
    assert!(refusal(&bytes).contains("too many shortcuts"));
}

#[test]
fn a_graph_that_counts_from_1_can_be_opened_from_0() {
    let file = read_with("", SAMPLES[1], &with(|how| how.count_from_zero = true)).unwrap();
    assert_eq!((file.graph.index_base(), file.names.find("1")), (0, Some(0)));
    assert_eq!(answers(&file.graph).unwrap().0, with_hubs(answers).unwrap().0);
    let error = read_with("", SAMPLES[1], &with(|how| how.undirected = true)).unwrap_err();
    assert!(error.to_string().contains("--undirected does not apply"), "{error}");
}

#[test]
fn a_file_that_is_cut_altered_or_of_a_later_version_is_refused_with_the_cause() {
    let sample = SAMPLES[0];
    for len in (1..sample.len()).filter(|len| *len < 64 || len % 13 == 0) {
        assert!(refusal(&sample[..len]).contains("cut short"), "{len}");
    }
    assert!(refusal(&[sample, b"x"].concat()).contains("runs on"));
    for at in (0..sample.len()).filter(|at| *at < 64 || at % 5 == 0) {
        let mut bytes = sample.to_vec();
        bytes[at] ^= 1 << (at % 8);
        let cause = refusal(&bytes);
        assert!(at < 24 || cause.contains("checksum"), "byte {at}: {cause}");
    }
    let mut later = sample.to_vec();
    later[8] = 4;
    assert!(refusal(&later).contains("version 4"));
}

#[test]
fn only_sections_in_lower_case_are_passed_over() {
    let with_section = |tag: &[u8; 4]| {
        let section = [&tag[..], &3u32.to_le_bytes(), &1u64.to_le_bytes(), &[7; 8]].concat();
        let end = SAMPLES[2].len() - 4;
        let mut bytes = [&SAMPLES[2][..end], &section, &[0; 4]].concat();
        seal(&mut bytes);
        bytes
    };
    assert_eq!(read("", with_section(b"note")).unwrap().graph.arcs(), 4);
    assert!(refusal(&with_section(b"NOTE")).contains("NOTE"));
}

#[test]
fn a_rank_that_is_given_twice_is_refused_under_a_right_checksum() {
    let mut bytes = SAMPLES[0].to_vec();
    let ranks = bytes.windows(4).position(|tag| tag == b"RANK").unwrap() + 16;
    bytes.copy_within(ranks..ranks + 4, ranks + 4);
    seal(&mut bytes);
    assert!(refusal(&bytes).contains("given twice"));
}

#[test]
fn nonsense_under_a_right_checksum_is_refused_or_searched_safely() {
    let (mut refused, mut opened) = (0, 0);
    for seed in 0..3600 {
        let random = &mut Rng::with_seed(seed);
        let mut bytes =
            [SAMPLES[0], SAMPLES[1], CUSTOMIZABLE, SAMPLES[2]][seed as usize % 7 / 2].to_vec();
        for _ in 0..random.u8(1..4) {
            let (words, _) = bytes[24..].as_chunks_mut();
            let (at, other) = (random.usize(..words.len()), words[random.usize(..words.len())]);
            let old = u32::from_le_bytes(words[at]);
            let new = [0, !0, old ^ 1, old.wrapping_sub(1), random.u32(..30), random.u32(..)];
            words[at] = new.get(random.usize(..7)).map_or(other, |new| new.to_le_bytes());
        }
        seal(&mut bytes);
        let file = read("", &bytes).inspect(|_| opened += 1);
        let outcome = file.and_then(|it| nearest(&it.graph).and_then(|_| answers(&it.graph)));
        if let Err(error) = outcome {
            let allowed = [ErrorKind::Format, ErrorKind::NegativeCycle, ErrorKind::Overflow];
            assert!(allowed.contains(&error.kind()), "seed {seed}: {error}");
            refused += 1;
        }
    }
    assert!(refused > 1000 && opened > 500, "{refused} refused, {opened} opened");
}

#[cfg(unix)]
#[test]
fn saving_keeps_the_owner_and_the_mode_and_refuses_a_link_that_loops() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    let (folder, file) = (tempfile::tempdir().unwrap(), read("", "1 2\n").unwrap());
    let [old, link, looped] = ["old", "link", "looped"].map(|name| folder.path().join(name));
    let save = |path| io::save(path, &file.graph, None, &Options::new());
    std::fs::write(&old, "old").unwrap();
    std::fs::set_permissions(&old, PermissionsExt::from_mode(0o640)).unwrap();
    // Only root can give it to someone else.
    let _ = chown(&old, Some(4321), Some(8765));
    let about = || old.metadata().map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let before = about();
    symlink("old", &link).and(symlink("looped", &looped)).unwrap();
    save(&link).unwrap();
    assert_eq!((about(), std::fs::read(&old).unwrap()), (before, saved(&file.graph, None)));
    let error = save(&looped).unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.to_string().contains("loop"), "{error}");
    assert!(looped.is_symlink() && folder.path().read_dir().unwrap().count() == 3);
}

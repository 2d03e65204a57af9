//! Seeded fuzzing of every parser. `SSSP_FUZZ_ROUNDS` sets how long it goes on.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use sssp::ErrorKind;
use sssp::io::{GraphFile, ReadOptions};

use crate::direction::TWO_WAY;
use crate::formats::{TEXTS, binaries};
use crate::guesses::NETWORKX;
use crate::networks::{GRAPHML, LAYOUTS, TNTP};
use crate::tables::TABLES;
use crate::{arcs, gzip, read, read_with, utf16};

const ROUNDS: u64 = 10_000;

const PIECES: [&[u8]; 38] = [
    b"\n",
    b"\r",
    b" ",
    b"\t",
    b",",
    b";",
    b"\"",
    b"#",
    b"%",
    b"{",
    b"}",
    b"(",
    b":",
    b"<",
    b">",
    b"&",
    b"~",
    b"</node>",
    b"'",
    b".",
    b"-",
    b"0",
    b"1",
    b"100",
    b"4294967295",
    b"18446744073709551615",
    b"-9223372036854775808",
    b"1e308",
    b"inf",
    b"nan",
    b"\0",
    b"\xff",
    b"\xc2\xa0",
    b"\xef\xbb\xbf",
    b"p sp 2 1\n",
    b"source",
    b"weight",
    b"\0\0\0\0\0\0\0\0",
];

fn mutate(content: &mut Vec<u8>, random: &mut Rng) {
    let start = random.usize(..=content.len());
    let range = start..content.len().min(start + random.usize(..8));
    match random.u8(..8) {
        0 => content.truncate(start),
        1 => drop(content.drain(range)),
        2 => content.extend_from_within(start..),
        3 => content[range].iter_mut().take(1).for_each(|byte| *byte = random.u8(..)),
        4 => content[range].iter_mut().take(1).for_each(|byte| *byte ^= 1),
        5 => drop(content.splice(range, random.choice(PIECES).unwrap().to_vec())),
        _ => drop(content.splice(start..start, random.choice(PIECES).unwrap().to_vec())),
    }
}

fn random_options(random: &mut Rng, format: sssp::io::Format) -> ReadOptions {
    let mut how = ReadOptions::new();
    how.max_vertices = 1000;
    how.format = random.bool().then_some(format);
    match random.u8(..30) {
        0 => how.undirected = true,
        1 => how.unweighted = true,
        2 => how.header = Some(random.bool()),
        3 => how.numeric_names = Some(random.bool()),
        4 => how.source_column = Some(random.u8(..5).to_string()),
        5 => how.weight_column = Some(random.u8(..5).to_string()),
        6 => how.separator = random.choice([' ', ',', '\t', '#']),
        7 => how.skip_lines = random.u64(..4),
        8 => how.max_line_bytes = random.u64(..30),
        9 | 10 => how.name_arcs = true,
        11 => how.id_column = Some(random.u8(..5).to_string()),
        12 => how.missing_weight = random.choice(["drop", "2"]).map(String::from),
        13 => how.direction_column = Some(random.u8(..5).to_string()),
        14 => how.reverse_weight_column = Some(random.u8(..5).to_string()),
        15 => how.vertex_key = Some("name".into()),
        _ => {}
    }
    how
}

fn check_consistent(file: &GraphFile) {
    for vertex in 0..file.names.vertices() as u64 {
        let name = file.names.name(vertex).unwrap().to_string();
        assert_eq!(file.names.find(&name), Some(vertex));
        assert!(!name.is_empty() && !name.contains('\0'));
    }
    assert!(file.names.name(file.graph.vertices() as u64).is_none());
    assert_eq!(arcs(file).is_empty(), file.graph.arcs() == 0);
    if let Some(names) = &file.arc_names {
        assert_eq!((0..).map_while(|arc| names.name(arc)).count(), file.graph.arcs());
    }
    let told = file.warnings.iter().chain(&file.notes);
    assert!(!told.chain([&file.reading]).any(|line| line.contains(char::is_control)));
}

#[test]
fn a_mangled_file_gives_a_sound_graph_or_a_clean_refusal() {
    let texts = TEXTS.iter().map(|text| text.1).chain(TABLES).chain(TWO_WAY).chain(LAYOUTS);
    let texts = texts.chain(NETWORKX.map(|it| it.0)).chain([TNTP, GRAPHML].repeat(5));
    let mut seeds: Vec<Vec<u8>> = texts.map(Vec::from).chain(binaries().map(|it| it.1)).collect();
    seeds.extend([gzip(TABLES[0]), utf16(TABLES[0], u16::to_le_bytes)]);
    seeds.push(b"%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n2\n".into());
    let formats: Vec<_> = seeds.iter().map(|seed| read("", seed).unwrap().format).collect();
    let rounds = std::env::var("SSSP_FUZZ_ROUNDS").map_or(ROUNDS, |it| it.parse().unwrap());
    let mut accepted = 0;
    for round in 0..rounds {
        let (mut random, seed) = (Rng::with_seed(round), round as usize % seeds.len());
        let mut content = seeds[seed].clone();
        (0..random.u8(1..5)).for_each(|_| mutate(&mut content, &mut random));
        let how = random_options(&mut random, formats[seed]);
        let outcome = catch_unwind(AssertUnwindSafe(|| match read_with("", &content, &how) {
            Ok(file) => {
                check_consistent(&file);
                accepted += 1;
            }
            Err(error) => {
                let kinds = [ErrorKind::Format, ErrorKind::Limit, ErrorKind::Argument];
                assert!(kinds.contains(&error.kind()), "{error}");
                assert!(!error.to_string().contains(char::is_control), "{error:?}");
            }
        }));
        assert!(outcome.is_ok(), "round {round}: {} with {how:?}", content.escape_ascii());
    }
    assert!((rounds / 20..rounds * 19 / 20).contains(&accepted), "{accepted} were accepted");
}

//! Each format, as its specification or its own reader has it.

use sssp::io::{self, Format, ReadOptions};
use sssp::{Options, Type};

use crate::{arcs, binary, check, check_with, gzip, read, read_with, refused, utf16, warned, with};

/// A small file of each text format: its name, its content and its arcs.
pub const TEXTS: [(&str, &str, &str); 17] = [
    ("a.gr", "c two\nc\np sp 4 3\nc arcs\na 2 3 7\na 1 2 5\na 1 2 4\n", "1>2:5 1>2:4 2>3:7"),
    ("a.gr", "c no p line\na 0 9 5\na 9 4 1\n", "0>9:5 9>4:1"),
    ("a.col", "p edge 3 2\ne 1 2\ne 2 3\n", "1>2:1 2>3:1 2>1:1 3>2:1"),
    (
        "a.mtx",
        "%%MatrixMarket matrix coordinate real general\n% c\n3 3 2\n1 3 .5\n3 2 1D2\n",
        "1>3:0.5 3>2:100",
    ),
    (
        "a.mtx",
        "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n",
        "1>2:1 2>1:1 2>2:1",
    ),
    (
        "a.mtx",
        "%%MatrixMarket MATRIX coordinate integer skew-symmetric\n2 2 1\n2 1 3\n",
        "1>2:-3 2>1:3",
    ),
    ("a.graph", "% c\n4 2\n2 4\n1\n\n% c\n1\n", "1>2:1 1>4:1 2>1:1 4>1:1"),
    ("a.mgraph", "3 1 111 2\n9 8 7 2 5\n9 8 7 1 5\n9 8 7\n", "1>2:5 2>1:5"),
    ("a.metis", "3 1 100\n9 2\n9 1\n9\n", "1>2:1 2>1:1"),
    ("a.graph", "3 3 100\n2 3\n\n1\n", "1>2:1 1>3:1 3>1:1"),
    ("a.adj", "AdjacencyGraph\n3\n2\n0\n1\n1\n2\n0\n", "0>2:1 2>0:1"),
    ("a", "WeightedAdjacencyGraph 2 2\n0 1\n1 0\n2.5 3\n", "0>1:2.5 1>0:3"),
    ("a.txt", "# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n30\t7\n7\t1000\n", "7>1000:1 30>7:1"),
    (
        "out.a",
        "% sym posweighted\n% 2 3 3\n1 2  1.5 1300000000\n2\t3 2 1300000001\n",
        "1>2:1.5 2>3:2 2>1:1.5 3>2:2",
    ),
    (
        "a.wel",
        "% c\n18446744073709551615 9223372036854775808 1e-3\n",
        "18446744073709551615>9223372036854775808:0.001",
    ),
    ("a.el", "a b\nc a # why\np a\n", "a>b:1 c>a:1 p>a:1"),
    ("a.edges", "1 2 {'weight': 2.5, 'color': 'red'}\n2 3 {}\n", "1>2:2.5 2>3:1"),
];

/// The same of each binary format.
pub fn binaries() -> [(&'static str, Vec<u8>, &'static str); 6] {
    let (sizes, back): (&[u64], &[u64]) = (&[3, 3, 0, 2, 3, 3], &[0, 0, 1, 3]);
    [
        ("a.wsg", binary(&[0], &[(&[2, 2, 0, 1, 2], &[1, 5, 0, 5])]), "0>1:5 1>0:5"),
        ("a.sg", binary(&[0], &[(&[3, 2, 0, 2, 3], &[0, 1, 0])]), "0>0:1 0>1:1 1>0:1"),
        (
            "a.wsg",
            binary(
                &[1],
                &[(sizes, &[1, 5, 2, -1i32 as u32, 2, 7]), (back, &[0, 5, 0, -1i32 as u32, 1, 7])],
            ),
            "0>1:5 0>2:-1 1>2:7",
        ),
        ("a.sg", binary(&[1], &[(sizes, &[1, 2, 2]), (back, &[0, 0, 1])]), "0>1:1 0>2:1 1>2:1"),
        ("a.bin", binary(&[], &[(&[2, 1, 52, 0, 1, 1], &[1])]), "0>1:1"),
        ("a.gr", binary(&[], &[(&[1, 4, 2, 1, 1, 1], &[1, 0, 9])]), "0>1:9"),
    ]
}

#[test]
fn every_format_is_told_by_name_or_by_content_and_through_gzip() {
    let texts = TEXTS.map(|(name, text, expected)| (name, text.into(), expected));
    for (name, content, expected) in texts.into_iter().chain(binaries()) {
        check(name, &content, expected);
        check(&format!("{name}.gz").to_uppercase(), gzip(&content), expected);
        check("", &content, expected);
        check("", gzip(&content), expected);
    }
}

#[test]
fn encodings_line_ends_and_spaces_change_nothing() {
    for (name, text, expected) in TEXTS {
        let marked = format!("\u{feff}{text}");
        check(name, &marked, expected);
        check(name, utf16(&marked, u16::to_le_bytes), expected);
        check(name, gzip(utf16(&marked, u16::to_be_bytes)), expected);
        check(name, utf16(text, u16::to_le_bytes), expected);
        for (old, new) in
            [("\n", "\r\n"), ("\n", "\r"), ("\n", " \t\n"), ("\n", "\n  "), (" ", "   ")]
        {
            check(name, text.replace(old, new), expected);
        }
        check(name, text.trim_end(), expected);
        check(name, format!("\n{text}\n\n"), expected);
        check(name, format!("{text}\x1a"), expected);
    }
}

#[test]
fn the_members_of_a_gzip_file_are_joined() {
    check("", [gzip("1 2\n2"), gzip(" 3\n")].concat(), "1>2:1 2>3:1");
}

#[test]
fn zeros_may_pad_gzip() {
    check("", [gzip("1 2\n"), vec![0; 100_000]].concat(), "1>2:1");
}

#[test]
fn a_count_that_spells_a_mark_is_still_a_count() {
    // Those of gzip, without and with its method, and of UTF-16.
    for vertices in [0x8b1f, 0x08_8b1f, 0xfeff] {
        let offsets = vec![0; vertices as usize + 1];
        let content = binary(&[], &[(&[vertices, 0, 32 + 8 * vertices], &[]), (&offsets, &[])]);
        assert_eq!(read("", content).unwrap().graph.vertices() as u64, vertices);
    }
}

#[test]
fn four_bytes_of_weight_that_may_be_another_type_are_pointed_out() {
    let wsg = |weight| binary(&[0], &[(&[1, 2, 0, 1, 1], &[1, weight])]);
    let galois = |weight| binary(&[], &[(&[1, 4, 2, 1, 1, 1], &[1, 0, weight])]);
    for (content, likeness, ty, expected) in [
        (wsg(1.5f32.to_bits()), "floats, such as 1.5", Type::F32, "0>1:1.5"),
        (galois(1.5f32.to_bits()), "floats", Type::F32, "0>1:1.5"),
        (galois(-3i32 as u32), "signed, such as -3", Type::I32, "0>1:-3"),
    ] {
        warned("", &content, &[likeness, "--weight-type"]);
        check_with(&content, &with(|how| how.weight_type = Some(ty)), expected);
    }
}

#[test]
fn matrix_market_is_read_as_scipy_fortran_and_network_repository_write_it() {
    let matrix = |rest| format!("%%MatrixMarket matrix coordinate {rest}");
    check("", matrix("unsigned-integer general\n2 2 1\n1 2 5\n"), "1>2:5");
    check("", matrix("real general\n2 2 1\n1 2 0.1-100\n"), &format!("1>2:{}", 0.1e-100));
    check("", matrix("pattern general\n%3 3 2\n2 1\n3 2\n"), "2>1:1 3>2:1");
    check("", matrix("pattern general\n%9 9 9\n2 2 1\n2 1\n"), "2>1:1");
}

#[test]
fn a_given_format_overrides_the_name() {
    let how = with(|how| how.format = Some("EL".parse().unwrap()));
    let file = read_with("a.graph", "2 1\n2 3\n", &how).unwrap();
    assert_eq!((file.format, &*arcs(&file)), (Format::EdgeList, "2>1:1 2>3:1"));
}

#[test]
fn declared_vertices_with_no_arcs_are_kept() {
    for (name, text) in
        [("a.gr", "p sp 3 0\n"), ("a.graph", "3 1\n2\n1\n"), ("a.graph", "3 0\n\n\n\n")]
    {
        assert_eq!(read(name, text).unwrap().graph.vertices(), 3, "{text}");
    }
}

#[test]
fn a_dense_matrix_is_read_by_columns_and_warns_of_its_zeros() {
    for (symmetry, entries, expected) in [
        ("general", "0 2 3 4", "1>2:3 2>1:2 2>2:4"),
        ("symmetric", "0 2 4", "1>2:2 2>1:2 2>2:4"),
        ("skew-symmetric", "2", "1>2:-2 2>1:2"),
    ] {
        let entries = entries.replace(' ', "\n");
        let text = format!("%%MatrixMarket matrix array real {symmetry}\n2 2\n{entries}\n");
        let file = read("", text).unwrap();
        assert_eq!(arcs(&file), expected);
        assert!(file.warnings[0].contains("zeros"));
    }
}

#[test]
fn weights_take_the_narrowest_type_that_is_exact() {
    for (weights, ty) in [
        (["4294967295", "0"], Type::U32),
        (["1", "18446744073709551615"], Type::U64),
        (["9007199254740993", "-1"], Type::I64),
        (["-1", "4294967296"], Type::I64),
        (["3", "0.1"], Type::F64),
        (["inf", "-3"], Type::F64),
    ] {
        let file = read("", format!("1 2 {}\n2 3 {}\n", weights[0], weights[1])).unwrap();
        assert_eq!(file.graph.weight_type(), ty);
        assert_eq!(arcs(&file), format!("1>2:{} 2>3:{}", weights[0], weights[1]));
    }
}

#[test]
fn undirected_doubles_each_arc_once_and_no_loop() {
    let how = with(|how| how.undirected = true);
    for (name, text) in [
        ("a.wel", "1 1 3\n1 2 5\n"),
        ("a.mtx", "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n1 1 3\n2 1 5\n"),
        ("a.graph", "2 2 1\n1 3 2 5\n\n"),
        ("a.graph", "2 2 1\n1 3 2 5\n1 5\n"),
    ] {
        assert_eq!(arcs(&read_with(name, text, &how).unwrap()), "1>1:3 1>2:5 2>1:5", "{text}");
    }
}

#[test]
fn a_comment_does_not_set_the_direction_but_is_pointed_out() {
    let file = read("", "# Undirected graph: a.txt\n1\t2\n").unwrap();
    assert_eq!(arcs(&file), "1>2:1");
    assert!(file.warnings[0].contains("--undirected"));
}

#[test]
fn the_vertex_list_beside_ldbc_edges_adds_and_restricts_vertices() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.v"), "10\n5\n77\n").unwrap();
    let read = |edges| {
        std::fs::write(folder.path().join("a.e.gz"), gzip(edges)).unwrap();
        io::read(folder.path().join("a.e.gz"), &ReadOptions::new(), &Options::new())
    };
    let file = read("10 5 0.5\n").unwrap();
    assert_eq!((&*arcs(&file), file.names.find("77")), ("10>5:0.5", Some(2)));
    refused(read("10 5 0.5\n5 6 1\n"), &["line 2", "`6` is not in the .v file"]);
}

//! Broken files are refused with the line and the text at fault, and limits hold.

use std::io::Read;

use sssp::io::{self, ReadOptions};
use sssp::{ErrorKind, Options};

use crate::formats::binaries;
use crate::{binary, gzip, read, read_with, refused, utf16, with};

const MATRIX: &str = "%%MatrixMarket matrix coordinate real general\n";

#[test]
fn a_fault_is_told_with_its_file_line_and_text() {
    let matrix = |body| format!("{MATRIX}{body}");
    let cases = [
        ("a.gr", "p sp 2 2\na 1 2 3\na 2 1 far\n", 3, "`far` is not a number"),
        ("a.gr", "p sp 2 1\na 1 3 1\n", 2, "`3` is not a vertex"),
        ("a.gr", "p sp 2 1\na 0 1 1\n", 2, "`0` is not a vertex"),
        ("a.gr", "p sp 2 2\na 1 2 1\na 2 1", 3, "weight is missing"),
        ("a.gr", "p sp 2 1\na 1 2 1 9\n", 2, "too many"),
        ("a.gr", "c\np sp 2 999999999999\na 1 2 1\n", 2, "promises 999999999999"),
        ("a.gr", "p sp 2 1\na 1 2 1\na 2 1 1\n", 1, "there are 2"),
        ("a.gr", "p sp 2 1\nx 1 2 1\n", 2, "neither"),
        ("a.gr", "a 1 2 1\np sp 2 1\n", 2, "before the arcs"),
        ("a.gr", "p max 2 1\n", 1, "`max`"),
        ("a.mtx", &matrix("2 3 0\n"), 2, "2 by 3"),
        ("a.mtx", &matrix("2 2 2\n1 2 1\n"), 2, "promises 2"),
        ("a.mtx", &matrix("2 2 1\n1 2 NaN\n"), 3, "not a number"),
        ("a.mtx", &MATRIX.replace("real", "complex"), 1, "`complex`"),
        ("a.mtx", "2 2 1\n1 2 1\n", 1, "MatrixMarket"),
        ("a.graph", "9 1\n2\n1\n", 1, "promises 9 vertices"),
        ("a.graph", "2 5\n2\n1\n", 1, "promises 5 edges"),
        ("a.graph", "2 1\n2\n1\n\n1\n", 5, "here is another"),
        ("a.graph", "2 1 1\n2 4\n1\n", 3, "weight is missing"),
        ("a.graph", "2 2 100\n2\n3\n", 3, "`3` is not a vertex"),
        ("a.adj", "AdjacencyGraph\n2\n1\n0\n1\n2\n", 6, "2 vertices"),
        ("a.adj", "AdjacencyGraph\n2\n1\n0\n5\n1\n", 5, "offset"),
        ("a.adj", "WeightedAdjacencyGraph\n2\n1\n0\n1\n1\n", 1, "promises"),
        ("a.wel", "1 2 3\n2 3\n", 2, "missing"),
        ("a.el", "1 2\n2 3 4\n", 2, "3 columns"),
        ("a.el", "1 2\n2", 2, "ends after 1"),
        ("a.wel", "1 2 far\n2 3 4\n", 1, "`far`"),
        ("a.wel", "1 2 1e999\n", 1, "range"),
        ("a.wel", "1 2 1.0e-999\n", 1, "range"),
        ("a.wel", "1 2 -inf\n", 1, "range"),
        ("a.wel", "1 2 18446744073709551616\n", 1, "64 bits"),
        ("a.wel", "1 2 -1\n2 3 9223372036854775808\n", 2, "no 64-bit type"),
        ("out.a", "% bip unweighted\n1 1\n", 1, "bipartite"),
        ("out.a", "% asym unweighted\n% 2 2 2\n1 2\n", 2, "promises 2"),
        ("a.csv", "from,to,cost\na,b,1,5\n", 2, "4 columns"),
        ("a.csv", "from,to,cost\na,,1\n", 2, "target, in column 2, is missing"),
        ("a.csv", "from,to,cost\na,b,3 km\n", 2, "`3 km`"),
        ("a.csv", "from,to,cost\na,b,1\n\"b,c,2\nc,d,3\n", 3, "never closed"),
        ("a.csv", "from,to,cost\n\"a,b,1\n\"b\",c,2\n", 2, "quote"),
        ("a.csv", "from,to,cost,note\na,b,10,x\nb,c,1", 3, "ends after 3"),
        ("a.csv", "a,b,heavy\nb,c,2\n", 1, "`heavy`"),
        ("a.csv", "a;b;1,5\nb;c;2.5\n", 2, "decimal mark"),
        ("a.csv", "from,to,type\na,b,Directed\nb,c,Both\n", 3, "`Both`"),
    ];
    for (name, text, line, cause) in cases {
        let at_fault = format!("`{}`", text.lines().nth(line - 1).unwrap());
        let words = [cause, &format!("{name}: line {line}: "), &at_fault];
        assert_eq!(refused(read(name, text), &words), ErrorKind::Format, "{text}");
    }
}

#[test]
fn a_message_never_carries_control_characters_or_a_whole_long_line() {
    let error =
        read("", format!("1 2 3\n1 2 \x1b[2J{}\n", "x".repeat(9999))).unwrap_err().to_string();
    assert!(
        error.contains("\\u{1b}[2J") && !error.contains('\x1b') && error.len() < 500,
        "{error}"
    );
}

#[test]
fn binary_and_compressed_files_cut_anywhere_are_refused() {
    let zipped = ("a.gz", gzip("1 2\n2 3\n"), "");
    for (name, content, _) in binaries().into_iter().chain([zipped]) {
        for len in 0..content.len() {
            assert!(read(name, &content[..len]).is_err(), "{name} cut at {len}");
            assert!(read(&format!("{name}.gz"), gzip(&content[..len])).is_err(), "{name} at {len}");
        }
        assert!(read(name, [&content[..], b"x"].concat()).is_err(), "{name}");
    }
    refused(read("", &utf16("\u{feff}1 2\n2 3", u16::to_le_bytes)[..15]), &["line 2", "cut short"]);
}

#[test]
fn binary_arrays_are_checked() {
    let huge = binary(&[0], &[(&[1 << 40, 2, 0, 1, 2], &[1, 5, 0, 5])]);
    refused(read("a.wsg", &huge), &["cut short"]);
    refused(read("", &huge), &["cut short"]);
    let stray = binary(&[0], &[(&[2, 2, 0, 1, 2], &[1, 5, 7, 5])]);
    assert_eq!(refused(read("a.wsg", stray), &["targets[1] is 7"]), ErrorKind::Format);
}

#[test]
fn what_is_no_graph_file_is_called_by_its_name() {
    let cases: [(&[u8], &str); 7] = [
        (b"", "empty"),
        (b"# nothing\n", "no arcs"),
        (b"PK\x03\x04\0\0", "zip"),
        (b"\xfd7zXZ\0\0", "xzcat"),
        (b"<?xml version=\"1.0\"?>\n<graphml>\n", "XML"),
        (b"digraph G {\na -> b\n}\n", "DOT"),
        (b"\x7fELF\x02\x01\x01\0\0\0", "binary"),
    ];
    for (content, words) in cases {
        assert_eq!(refused(read("", content), &[words]), ErrorKind::Format);
    }
    let missing = io::read("no/such.gr", &ReadOptions::new(), &Options::new());
    assert_eq!(refused(missing, &["no/such.gr"]), ErrorKind::Io);
}

#[test]
fn an_option_that_would_be_ignored_is_refused() {
    let how = with(|how| how.weight_column = Some("4".into()));
    assert_eq!(
        refused(read_with("", "p sp 1 0\n", &how), &["--weight-column"]),
        ErrorKind::Argument
    );
    refused(read_with("", "1 2 3\n", &how), &["only column 1, column 2, column 3"]);
}

#[test]
fn each_limit_names_the_flag_that_raises_it() {
    let long = format!("{}1 2\n#{}\n", "1 2\n".repeat(99_999), "x".repeat(99));
    type Case<'a> = (&'a [u8], &'a str, fn(&mut ReadOptions, u64), u64);
    let cases: [Case; 3] = [
        (long.as_bytes(), "--max-line-bytes", |how, most| how.max_line_bytes = most, 100),
        (
            &gzip("1 2\n2 3\n"),
            "--max-decompressed-bytes",
            |how, most| how.max_decompressed_bytes = most,
            8,
        ),
        (b"p sp 1000 0\n", "--max-vertices", |how, most| how.max_vertices = most, 1000),
    ];
    for (content, flag, limit, enough) in cases {
        let outcome = read_with("", content, &with(|how| limit(how, enough - 1)));
        assert_eq!(refused(outcome, &[flag]), ErrorKind::Limit);
        read_with("", content, &with(|how| limit(how, enough))).unwrap();
    }
}

#[test]
fn the_default_limits_stop_what_would_never_end_or_fit() {
    let stream = |stream: &mut (dyn Read + Send)| {
        io::read_from(stream, &ReadOptions::new(), &Options::new())
    };
    refused(
        stream(&mut b"p sp 2 1\nc".chain(std::io::repeat(b'x'))),
        &["line 2", "--max-line-bytes"],
    );
    refused(stream(&mut std::io::repeat(0)), &["more than"]);
    refused(
        read("", "1,2\n".to_owned() + &"1,".repeat(99_999)),
        &["line 2", "more than 32768 columns"],
    );
    refused(read("", "p sp 4000000000 1\na 1 2 1\n"), &["line 1", "--max-vertices"]);
    refused(read("", "p sp 5000000000 5000000000\n"), &["line 1", "4294967294"]);
}

#[test]
fn a_negative_cycle_is_told_with_its_length() {
    for (list, length) in [
        ("0 1 9007199254740992\n1 0 -9007199254740993\n", "of length -1"),
        ("0 1 0.5\n1 0 -0.75\n", "of length -0.25"),
        (
            "0 1 0\n1 2 0.1\n2 3 0.7\n3 1 -0.8\n",
            "-8.3e-17, which is only the rounding of its weights",
        ),
    ] {
        let (graph, options) = (read("a.wel", list).unwrap().graph, sssp::Options::new());
        let outcome = match graph.weight_type() {
            sssp::Type::F64 => graph.distances(0, &mut vec![0f64; graph.vertices()], &options),
            _ => graph.distances(0, &mut vec![0i64; graph.vertices()], &options),
        };
        let message = outcome.unwrap_err().to_string();
        assert!(message.ends_with(length), "{message}");
    }
}

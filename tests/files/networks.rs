//! TNTP, GraphML, matrices and adjacency lists.

use sssp::io::{Format, GraphFile};
use sssp::{ErrorKind, Options};

use crate::{arcs, check, check_with, gzip, read, read_with, refused, utf16, warned, with};

pub const TNTP: &str = "\
<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 5\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 4\n\
<END OF METADATA>\n\n~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;\n\
\t1\t3\t900\t7\t1\t;\n\t3\t2\t900\t7\t1\t;\n~ aside\n2 4 900 7 1;\n\t3\t4\t900\t30\t9\n";

pub const GRAPHML: &str = r#"<?xml version='1.0' encoding='utf-8'?>
<!DOCTYPE graphml SYSTEM "graphml.dtd">
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="edge" attr.name="weight" attr.type="long"><default>4</default></key>
  <key id="d1" for="edge" attr.name="weight" attr.type="double"/>
  <key id="d2" for="edge" attr.name="oneway" attr.type="string"/>
  <key id="d3" for="node" attr.name="name" attr.type="string"/>
  <graph edgedefault="directed">
    <node id="a&amp;b"><data key="d3">Ash</data></node>
    <node id="c"><data key="d3">E&#108;m</data></node>
    <!-- <edge source="c" target="c"/> -->
    <node id="lone"><data key="d3"><![CDATA[<Oak>]]></data></node>
    <edge id="x" source="a&amp;b" target="c"><data key="d1"> 2.5 </data><data key="d2">False</data></edge>
    <edge id="y" source="c" target="a&#38;b" directed="false"/>
  </graph>
</graphml>
"#;

/// Matrices and lists that all lead from A to B at 4, and on to C at 2.
pub const LAYOUTS: [&str; 10] = [
    ",A,B,C\nA,0,4,\nB,,0,2\nC,NA,-,0\n",
    "from/to;A;B;C\nA;;4,0;inf\nB;inf;;2\nC;;;\n",
    "\"A\" \"B\" \"C\"\n\"A\" 0 4 NA\n\"B\" NA 0 2\n\"C\" NA NA 0\n",
    "Distances\n\tA\tB\tC\nB\t-\t\t2\nA\t\t4\t-\nC\t-\n",
    "   A  B  C\nA  -  4  -\nB  -  -  2\nC  -  -  -\n",
    "A\tB,4\tC,inf\nB\tC,2\nC\n",
    "A B:4 C:inf\nB C:2\n",
    "A: [B=4, C=inf]\nB: [C=2]\nC: []\n",
    "A: B(4), C(inf)\nB: C(2)\nC:\n",
    "A -> (B,4) (C,inf)\nB -> (C,2)\n",
];

fn distances(file: &GraphFile, source: &str) -> Vec<f64> {
    let source = file.names.origin(file.names.find(source).unwrap());
    let mut distances = vec![0.0; file.graph.vertices()];
    file.graph.distances(source, &mut distances, &Options::new()).unwrap();
    distances[..file.names.vertices()].into()
}

#[test]
fn no_path_passes_through_a_zone() {
    const INF: f64 = f64::INFINITY;
    let from = |source, change: fn(&mut _)| {
        distances(&read_with("", TNTP, &with(change)).unwrap(), source)
    };
    assert_eq!(from("1", |_| {}), [0.0, 2.0, 1.0, 10.0, INF]);
    assert_eq!(from("2", |_| {}), [INF, 0.0, INF, 1.0, INF]);
    assert_eq!(from("1", |how| how.through_zones = true), [0.0, 2.0, 1.0, 3.0, INF]);
    assert_eq!(from("1", |how| how.weight_column = Some("Length".into()))[3], 37.0);
    assert_eq!(from("1", |how| how.unweighted = true), [0.0, 2.0, 1.0, 2.0, INF]);
    assert_eq!(from("4", |how| how.undirected = true), [10.0, 1.0, 9.0, 0.0, INF]);
}

#[test]
fn tntp_checks_its_count_and_takes_nodes_beyond_theirs() {
    let network =
        |links| format!("<NUMBER OF NODES> 2\n<NUMBER OF LINKS> {links}\n70 90 1 2 3 ;\n");
    check("", network(1), "70>90:3");
    refused(read("", network(2)), &["line 2", "promises 2"]);
    refused(read("", "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n"), &["`_net`"]);
}

#[test]
fn graphml_gives_its_nodes_edges_defaults_and_directions() {
    let expected = "a&b>c:2.5 a&b>c:4 c>a&b:4";
    check("", GRAPHML, expected);
    check("a.graphmlz", gzip(GRAPHML.replace('\n', "")), expected);
    check("", utf16(&GRAPHML.replace("utf-8", "utf-16"), u16::to_le_bytes), expected);
    let latin = GRAPHML.replace("utf-8", "ISO-8859-1").replace("\"c\"", "\"ü\"");
    check("", Vec::from_iter(latin.chars().map(|it| it as u8)), &expected.replace('c', "ü"));
    check(
        "",
        GRAPHML.replace("\"directed\"", "\"undirected\""),
        "a&b>c:2.5 a&b>c:4 c>a&b:2.5 c>a&b:4",
    );
    warned("", GRAPHML.replace("edgedefault=\"directed\"", ""), &["--undirected"]);

    let how =
        with(|how| (how.vertex_key, how.id_column) = (Some("name".into()), Some("id".into())));
    let file = read_with("", GRAPHML, &how).unwrap();
    assert_eq!(
        (&*arcs(&file), file.names.find("<Oak>")),
        ("Ash>Elm:2.5 Ash>Elm:4 Elm>Ash:4", Some(2))
    );
    assert_eq!(file.arc_names.unwrap().name(1), Some("y"));
    refused(read_with("", GRAPHML.replace("Ash", "Elm"), &how), &["`Elm`", "taken"]);
}

#[test]
fn graphml_chooses_its_weight_as_a_table_does() {
    let two = GRAPHML.replace("\"oneway\"", "\"length\"");
    refused(read("", &two), &["`weight`, `length`", "--weight-column"]);
    check_with(
        &two,
        &with(|how| how.weight_column = Some("d0".into())),
        "a&b>c:2.5 a&b>c:4 c>a&b:4",
    );
    warned("", GRAPHML.replace("\"weight\"", "\"toll\""), &["`toll`"]);
    let bare = GRAPHML.replace("<default>4</default>", "");
    refused(read("", &bare), &["line 14", "--missing-weight"]);
    check_with(&bare, &with(|how| how.missing_weight = Some("drop".into())), "a&b>c:2.5");
}

#[test]
fn graphml_expands_nothing_and_is_refused_if_it_is_not_whole() {
    for (old, new, words) in [
        ("SYSTEM \"graphml.dtd\"", "[<!ENTITY e \"x\">]", "never expanded"),
        (" 2.5 ", "&e;", "not expanded"),
        ("id=\"c\"", "id=\"&e;\"", "broken"),
        ("<node id=\"c\">", "<node id=\"c\"><locator/>", "never read"),
        ("</graph>", "<hyperedge/></graph>", "hyperedges"),
        ("</graph>", "</graph><graph/>", "second graph"),
        ("</node>", "</edge>", "not open"),
        ("</graphml>", "", "cut short"),
    ] {
        assert_eq!(refused(read("", GRAPHML.replace(old, new)), &[words]), ErrorKind::Format);
    }
    let nested = format!("<graphml>{}", "<a>".repeat(1000));
    assert_eq!(refused(read("", nested), &["nested"]), ErrorKind::Limit);
    let endless = format!("<graphml><!--{}", "> ".repeat(1 << 19));
    let how = with(|how| how.max_line_bytes = 1000);
    assert_eq!(refused(read_with("", endless, &how), &["--max-line-bytes"]), ErrorKind::Limit);
}

#[test]
fn graphml_of_many_blocks_loses_nothing_at_their_borders() {
    let edge = |arc| {
        format!("<edge source='ü>{arc}' target='c'><!-- > --><data key='d0'>1&#48;</data></edge>\n")
    };
    let edges: String = (0..20_000).map(edge).collect();
    let text = GRAPHML.replace("</graph>", &(edges + "</graph>"));
    let expected: Vec<_> = (0..20_000).map(|arc| format!("ü>{arc}>c:10")).collect();
    assert!(arcs(&read("", &text).unwrap()).ends_with(&expected.join(" ")));
    refused(read("", text.replace("</graph>", "<edge/>")), &["line 20015"]);
}

#[test]
fn matrices_and_adjacency_lists_are_told_by_their_shape() {
    for text in LAYOUTS {
        let file = read("", text).unwrap();
        assert_eq!(
            (&*distances(&file, "A"), &file.warnings),
            (&[0.0, 4.0, 6.0][..], &vec![]),
            "{text}"
        );
    }
    check("", ",0,1,2\n0,0,1,0\n1,0,0,1\n2,1,0,0\n", "0>1:1 1>2:1 2>0:1");
    check("", "1\t2,7\n2\t3,1\n", "1>2:7 2>3:1");
    check("", "1: 2,3\n2: 3\n", "1>2:1 1>3:1 2>3:1");
    check("a.adjlist", "1 2 3\n2 3 4\n", "1>2:1 1>3:1 2>3:1 2>4:1");
    check("", "#make.py\n# GMT Mon Jan  1 2024\n# \na b c\nb\n", "a>b:1 a>c:1");
    refused(read("a.adjlist", "a 1\nb {}\n"), &["multiline"]);
    refused(read("a.adjlist", "1 2,7 3\n"), &["`3`"]);
}

#[test]
fn an_adjacency_list_is_never_cut_into_the_wrong_names() {
    for row in ["New York, Boston", "b 3, c 4", "(b, 3)", "['b', 'c']", "b -> c", "b: 3"] {
        refused(read("a.adjlist", format!("a: {row}\n")), &["line 1", "`b:7`"]);
    }
    check("", "Stop: Mill\tStop: Oak\t3\n", "Stop: Mill>Stop: Oak:3");
    warned("", "a: b 3 c 4\nb: c 1\nc:\n", &["`b:7`"]);
    check("", "a: b , c\nb: a, c, d\n", "a>b:1 a>c:1 b>a:1 b>c:1 b>d:1");
}

#[test]
fn what_a_matrix_leaves_open_is_told() {
    let zeros = ",A,B\nA,0,0\nB,3,0\n";
    assert_eq!(arcs(&warned("", zeros, &["--zeros arcs"])), "B>A:3");
    check_with(zeros, &with(|how| how.zero_arcs = Some(true)), "A>B:0 B>A:3");
    warned("", ",A,B,C\nA,0\nB,4,0\nC,9,2,0\n", &["--undirected"]);
    let matrix = with(|how| how.format = Some(Format::Matrix));
    check_with("0 4\n5 0\n", &matrix, "0>1:4 1>0:5");
    check_with("A,B\n0,4\n5,0\n", &matrix, "A>B:4 B>A:5");
    check_with(",X,Y\nA,1,2\n", &matrix, "A>X:1 A>Y:2");
    refused(read_with("", "0 4 1\n5 0 1\n", &matrix), &["only 2 rows"]);
}

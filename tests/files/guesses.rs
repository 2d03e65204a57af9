//! A table is read silently only if nothing about it is open.

use sssp::io::ReadOptions;

use crate::{arcs, check, check_with, read, read_with, refused, warned, with};

fn columns(source: &str, target: &str, weight: Option<&str>) -> ReadOptions {
    with(|how| {
        (how.source_column, how.target_column) = (Some(source.into()), Some(target.into()));
        how.weight_column = weight.map(String::from);
    })
}

#[test]
fn the_ends_come_from_one_pair_of_names() {
    for header in [
        "node1,node2,source,weight",
        "from,to,source,weight",
        "u,v,target,length",
        "a_node,b_node,origin,distance",
        "from_stop_id,to_stop_id,start_date,cost",
        "from,to,from_name,cost",
    ] {
        check("", format!("{header}\n1,2,survey,3\n2,3,census,4\n"), "1>2:3 2>3:4");
    }
    check("", "from,to,length,wheelchair_length\n1,2,3,4\n", "1>2:3");
    warned("", "u,v,start,end,cost\n1,2,7,8,3\n", &["`u` to `v`", "--source-column"]);
    warned("", "head,tail\nAnn,Bo\n", &["--source-column"]);
    warned("", "id,x,y\n1,5,6\n", &["--source-column"]);
    refused(read("", "from,to,source,target\n1,2,3,4\n"), &["`from` to `to`", "`source` to"]);
}

#[test]
fn a_refusal_names_all_that_is_open_and_its_flags_work() {
    let row_ids = "0 0 1 0.5\n1 1 2 0.25\n";
    refused(read("", row_ids), &["--source-column", "--target-column", "--weight-column"]);
    check_with(row_ids, &columns("2", "3", Some("4")), "0>1:0.5 1>2:0.25");
    let half = read_with("", row_ids, &with(|how| how.weight_column = Some("4".into())));
    assert!(half.unwrap().warnings[0].contains("--source-column"));

    let triples = "Ann,knows,Bo\nBo,knows,Cy\n";
    refused(read("", triples), &["--source-column", "--unweighted"]);
    check_with(triples, &columns("1", "3", None), "Ann>Bo:1 Bo>Cy:1");
    let half = read_with("", triples, &with(|how| how.unweighted = true));
    assert!(half.unwrap().warnings[0].contains("--source-column"));
}

#[test]
fn ids_years_and_timestamps_are_no_lengths() {
    for header in ["u,v,osmid", "from,to,edge_id", "source,target,year", "src,dst,Timestamp"] {
        let file = warned("", format!("{header}\n1,2,48211003\n"), &["--weight-column 3"]);
        assert_eq!(arcs(&file), "1>2:1");
    }
    warned("", "1 2 1999\n2 3 2004\n", &["years"]);
    warned("", "from,to,time\n1,2,1268000000\n", &["timestamps"]);
    warned("", "from,to,capacity\n1,2,900\n", &["`capacity`", "--unweighted"]);
    warned("", "id,from,to,foo\n7,1,2,900\n", &["`foo`"]);
    check("a.wel", "1 2 1999\n", "1>2:1999");
    check("", "from,to,cost\n1,2,1999\n", "1>2:1999");
    check_with("1 2 1999\n", &with(|how| how.weight_column = Some("3".into())), "1>2:1999");
}

#[test]
fn a_plain_list_that_looks_like_something_else_is_pointed_out() {
    for counted in ["4 3\n1 2\n2 4\n3 1\n", "2 3\n1 2\n2 1\n1 1\n", "3 3 1\n1 2 5\n", "2 1\na b\n"]
    {
        warned("", counted, &["line 1", "--skip-lines 1"]);
    }
    check_with("4 3\n1 2\n", &with(|how| how.skip_lines = 1), "1>2:1");
    check_with("2 1\n1 2\n", &with(|how| how.header = Some(false)), "1>2:1 2>1:1");
    check("", "0 1\n1 0\n", "0>1:1 1>0:1");
    warned("", "1 2 3\n2 3 4\n3 4 1\n4 1 2\n", &["--format adjacency-list"]);
    warned("", "0 7 8\n1 8 9\n2 9 7\n3 7 9\n", &["--source-column"]);
    warned("", "0 4 9\n4 0 2\n9 2 0\n", &["--format matrix"]);
    warned("", ",a,b,c\nX,0,4,9\nY,4,0,2\n", &["--format matrix"]);
    warned("", "A,B,C\n0,4,9\n4,0,2\n9,2,0\n", &["--format matrix"]);
    warned("", "1 1 0\n0 1 1\n1 0 1\n", &["--format matrix"]);
    for ragged in ["7 2\n2 3 4 5\n", "1 2 3\n2 3\n3 1\n", "a b c\nb c\nc a\n"] {
        refused(read("", ragged), &["--format adjacency-list"]);
    }
}

#[test]
fn r_leaves_the_row_names_out_of_the_header() {
    check("", "\"from\" \"to\" \"weight\"\n\"1\" 5 6 2\n\"2\" 6 7 3\n", "5>6:2 6>7:3");
    check("", "\"V1\",\"V2\"\n\"4\",5,6\n\"9\",6,7\n", "5>6:1 6>7:1");
    assert_eq!(arcs(&warned("", "from to\n1 5 6\n2 6 7\n", &["--header yes"])), "5>6:1 6>7:1");
    refused(read("", "from,to,cost\n1,2,1,5\n2,3,2,5\n"), &["4 columns"]);
}

#[test]
fn arcs_with_no_weight_can_be_dropped_or_given_one() {
    let missing = |what: &str| with(|how| how.missing_weight = Some(what.into()));
    for gap in ["\n", "", "NA\n", "NaN\n", "null\n"] {
        let table = format!("from,to,cost\na,b,5\nb,c,{gap}");
        refused(read("", &table), &["line 3", "--missing-weight"]);
        check_with(&table, &missing("0.5"), "a>b:5 b>c:0.5");
        let dropped = read_with("", &table, &missing("drop")).unwrap();
        assert_eq!((&*arcs(&dropped), dropped.names.find("c")), ("a>b:5", Some(2)));
    }
    refused(read_with("", "1 2 3\n", &missing("much")), &["--missing-weight", "`much`"]);
}

#[test]
fn names_that_nearly_match_are_pointed_out() {
    for (one, other) in [
        ("Market", "market"),
        ("Mill", "MILL"),
        ("Zu\u{308}rich", "Zürich"),
        ("High St.", "High St"),
    ] {
        let table = format!("from,to\nQuay,{one}\n{other},Oak\n");
        assert_eq!(warned("", &table, &[other, "--names text"]).graph.vertices(), 4);
        let exact = read_with("", &table, &with(|how| how.numeric_names = Some(false)));
        assert_eq!(exact.unwrap().warnings, [""; 0]);
    }
}

/// Edge lists as NetworkX writes them, and their arcs.
pub const NETWORKX: [(&str, &str); 10] = [
    ("a,b,{'weight': 3, 'color': 'red'}\nb,c,{'color': 'a, }', 'weight': 2}\n", "a>b:3 b>c:2"),
    ("a\tb\t{'weight': np.float64(7.5)}\n", "a>b:7.5"),
    ("a;b;{\"weight\": Decimal('2.5')}\n", "a>b:2.5"),
    ("a b {'x': {'y': 1, 'weight': 9}, 'weight': 2, 'z': [1, (2, 3)]}\n", "a>b:2"),
    ("a b {'note': 'it\\'s, \\'weight\\': 9', 'weight': 2}\n", "a>b:2"),
    ("a, b, {'weight': 3, 'color': 'red'}\n", "a>b:3"),
    ("a b {1: 2, 'weight': 3}\n", "a>b:3"),
    ("a b {u'color': u'red', u'weight': 3}\n", "a>b:3"),
    ("(0, 0) (0, 1) 2.5\n", "(0, 0)>(0, 1):2.5"),
    ("(0, 0),(0, 1),{}\n", "(0, 0)>(0, 1):1"),
];

#[test]
fn networkx_attributes_are_parsed_as_python() {
    NETWORKX.into_iter().for_each(|(list, expected)| check("", list, expected));
    let length = "a b {'length': 7.5}\n";
    refused(read("", length), &["--weight-column", "--unweighted"]);
    check_with(length, &with(|how| how.weight_column = Some("length".into())), "a>b:7.5");
    refused(read("", "a b {'x': {'y': 1, 'weight': 9}}\n"), &["no `weight`"]);
    refused(read("", "a b {'weight': 1\n"), &["no Python dictionary"]);
    warned("", "fog #sun {'weight': 1}\n#sun rain {'weight': 2}\n", &["line 2", "quote it"]);
}

#[test]
fn konect_is_read_as_its_handbook_has_it() {
    check("", "% asym positive\n1\t2 4 1268000000\n2\t3 1 1268000600\n", "1>2:1 2>3:1");
    check("", "% asym positive\n1 2 9\n2 3\n1 3 1\n", "1>2:1 1>3:1 2>3:1");
    check("", "% asym unweighted\n1 2\n2 3 1 1268000600\n", "1>2:1 2>3:1");
    check("", "% asym signed\n1\t2 -1 1268000000\n", "1>2:-1");
    let dynamic = "% asym dynamic\n1 2 +1 100\n1 2 -1 200\n";
    refused(read("", dynamic), &["removes", "--unweighted"]);
    check_with(dynamic, &with(|how| how.unweighted = true), "1>2:1 1>2:1");
}

#[test]
fn other_layouts_are_refused_by_name_whatever_the_file_is_called() {
    for (text, layout) in [
        ("SECTION Graph\nNodes 2\nEdges 1\nE 1 2 6\nEND\n", "SteinLib"),
        ("33D32945 STP File, STP Format Version 1.0\n", "SteinLib"),
        ("1 Ash\n2 Elm\n#\n1 2\n", "TGF"),
        ("1\n2\n#\n1 2 road\n", "TGF"),
        ("% made by hand\n*Vertices 2\n*Arcs\n1 2 1\n", "Pajek"),
        ("# made by hand\ngraph\n[\n  node [ id 1 ]\n]\n", "GML"),
        ("Creator \"igraph\"\nVersion 1\ngraph [\n", "GML"),
        ("/* a\n map */\ngraph roads {\na -- b\n}\n", "DOT"),
        ("// a map\nstrict digraph \"a b\" {\na -> b\n}\n", "DOT"),
        ("<?xml version=\"1.0\"?>\n<gexf>\n", "XML"),
        ("# a\nb 1\n# b\nc 2\n", "LGL"),
        ("nodedef>name VARCHAR\na\n", "GDF"),
        ("NAME: a280\nTYPE: TSP\n", "TSPLIB"),
        ("BZh11AY&SY", "bzip2"),
    ] {
        for name in ["", "a.gr", "a.csv", "a.graph"] {
            refused(read(name, text), &[layout]);
        }
    }
    check("", "graph tree\ndigraphs graph\n", "graph>tree:1 digraphs>graph:1");
    let long: String = (1..9000).map(|vertex| format!("{vertex} v{vertex}\n")).collect();
    warned("", long + "#\n1 2\n", &["TGF", "--skip-lines 9000"]);
}

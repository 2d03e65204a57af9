//! Nothing in a file is dropped or guessed in silence, and the flags that a warning names work.

use sssp::io::{Format, ReadOptions};

use crate::{arcs, check, check_with, read, read_with, refused, warned, with};

const NETWORKX: &str = "#make.py\n# GMT Thu Jan  1 00:00:00 2026\n# \n";
const PATH: &str = "a>b:2 b>c:3";

/// Options that are given as on the command line.
fn flags(line: &str) -> ReadOptions {
    with(|how| {
        let mut words = line.split(' ');
        while let Some(flag) = words.next() {
            let mut value = || words.next().map(String::from);
            match flag {
                "--unweighted" => how.unweighted = true,
                "--undirected" => how.undirected = true,
                "--format" => how.format = value().map(|it| it.parse::<Format>().unwrap()),
                "--source-column" => how.source_column = value(),
                "--weight-column" => how.weight_column = value(),
                "--direction-column" => how.direction_column = value(),
                "--reverse-weight-column" => how.reverse_weight_column = value(),
                "--missing-weight" => how.missing_weight = value(),
                "--no-arc" => how.no_arc = value(),
                "--vertex-key" => how.vertex_key = value(),
                "--header" => how.header = value().map(|it| it == "yes"),
                "--names" => how.numeric_names = value().map(|it| it == "numbers"),
                "--separator" => {
                    how.separator = value().map(|it| {
                        if it == "tab" { '\t' } else { it.trim_matches('\'').parse().unwrap() }
                    })
                }
                _ => panic!("{flag}"),
            }
        }
    })
}

/// Checks that `text` brings a warning or a refusal with the `cause` and each of some flags in it, and
/// that with each flag it is read quietly as the arcs beside it.
#[track_caller]
fn loud(text: &str, cause: &str, readings: &[(&str, &str)]) {
    let words =
        read("", text).map_or_else(|error| error.to_string(), |file| file.warnings.concat());
    assert!(words.contains(cause), "{cause}: {words}");
    for (line, expected) in readings {
        assert!(words.contains(line), "{line}: {words}");
        check_with(text, &flags(line), expected);
    }
}

/// A directed graph of these keys and edges.
fn graphml(keys: &str, edges: &str) -> String {
    format!("<graphml>{keys}<graph edgedefault='directed'>\n{edges}</graph></graphml>")
}

/// The same table as CSV and as GraphML, whose attributes are all strings.
fn both(names: &str, rows: &[String]) -> [String; 2] {
    let keys = names.split(',').map(|it| format!("<key id='{it}' for='edge' attr.name='{it}'/>"));
    let edges = rows.iter().map(|row| {
        let cells = Vec::from_iter(row.split(','));
        let data = names
            .split(',')
            .zip(&cells[2..])
            .map(|it| format!("<data key='{}'>{}</data>", it.0, it.1));
        format!(
            "<edge source='{}' target='{}'>{}</edge>\n",
            cells[0],
            cells[1],
            String::from_iter(data)
        )
    });
    [
        format!("from,to,{names}\n{}\n", rows.join("\n")),
        graphml(&String::from_iter(keys), &String::from_iter(edges)),
    ]
}

#[test]
fn graphml_gives_the_warnings_that_csv_gives() {
    for (names, rows, words) in [
        ("time", "a,b,1600000000 b,c,1600000300", "timestamps"),
        ("capacity", "a,b,900", "nothing says that it is a length"),
        ("label,note", "a,b,2,x", "though `label` holds numbers"),
        ("km,note", "a,b,2km,x", "--weight-column"),
        ("cost,oneway_flag", "a,b,2,no", "`oneway_flag` disagrees"),
        ("cost,back_time", "a,b,2,3", "--reverse-weight-column"),
        ("cost", "Mill,MILL,2", "differ only in case"),
        ("cost", "7,007,2", "--names numbers"),
        ("cost", "a,(2),2", "looks like a weight"),
        ("cost", "1.12346E+10,7,2", "rounded"),
        ("cost", "a,b,2 b,c,", "--missing-weight"),
        ("cost", "a,NA,2", "a gap"),
        ("km,cost_center", "a,b,2,4711", "`cost_center` was taken for the weight"),
        ("line,runtime", "a,b,x,00:05:00", "`runtime` holds numbers; write it as plain numbers"),
        ("cost,edge_type", "a,b,2,undirected", "`edge_type` disagrees"),
        ("cost,direction", "a,b,2,inbound", "`inbound` in `direction` is no direction"),
    ] {
        for text in both(names, &Vec::from_iter(rows.split(' ').map(String::from))) {
            loud(&text, words, &[]);
        }
    }
}

#[test]
fn the_last_record_counts_as_much_as_the_first() {
    for (names, usual, last, words) in [
        ("id,note", "7,", "7,5", "though `note` holds numbers"),
        ("km,road", ",B1", "far,B2", "`km`"),
        ("length,dir_flag", "7,1", "7,0", "line 30002: `dir_flag` disagrees"),
        ("length,dir_flag", "7,1", "7,-1", "line 30002: `dir_flag` disagrees"),
    ] {
        // Enough for several blocks.
        let mut rows = Vec::from_iter((0..30_000).map(|it| format!("{it},{},{usual}", it + 1)));
        let [clean, _] = both(names, &rows);
        assert_eq!(read("", clean).unwrap().warnings, [""; 0]);
        rows.push(format!("5,9,{last}"));
        both(names, &rows).iter().for_each(|text| loud(text, words, &[]));
    }
    let mut years = "1 2 1999\n".repeat(5000);
    warned("", &years, &["years"]);
    years.push_str("2 3 5\n");
    assert_eq!(read("", years).unwrap().warnings, [""; 0]);

    let late = graphml(
        "",
        &("<edge source='a' target='b'/>".repeat(3000) + "<edge source='b' target='c' w='3'/>"),
    );
    warned("", &late, &["--weight-column w"]);
    check_with(&late, &flags("--weight-column w --missing-weight drop"), "b>c:3");
    refused(read_with("", &late, &flags("--weight-column v --missing-weight 1")), &["only"]);
    warned("a.adjlist", "1 2 3\n".repeat(2000) + "2 4,7\n", &["line 2001", "may be a weight"]);
}

#[test]
fn a_weight_with_a_unit_is_pointed_out_and_can_be_read() {
    let table = "from,to,Distance (km),road\na,b,2 km,B12\nb,c,3 km,B12\n";
    loud(table, "`Distance (km)`", &[("--weight-column 3", PATH), ("--unweighted", "a>b:1 b>c:1")]);
    loud("from,to,cost\na,b,$2\nb,c,$3\n", "line 2", &[("--weight-column 3", PATH)]);
    for other in ["300 m", "3"] {
        let mixed = read_with("", table.replace("3 km", other), &flags("--weight-column 3"));
        refused(mixed, &["line 3", "not in `km`"]);
    }
}

#[test]
fn graphml_is_read_as_its_many_writers_have_it() {
    let edges = |weights: [&str; 2], rest: &str| {
        let edge = |ends, weight| format!("<edge {ends}{}", rest.replace('*', weight));
        edge("source='a' target='b'", weights[0]) + &edge("source='b' target='c'", weights[1])
    };
    let data = "><data key='k'>*</data></edge>";
    check("", graphml("", &edges(["2", "3"], " weight='*'/>")), PATH);
    let key = |rest| format!("<key id='k' attr.name='weight' {rest}/>");
    check("", graphml(&key("for='node' attr.type='double'"), &edges(["2", "3"], data)), PATH);
    check("", graphml(&key("attr.type='float'"), &edges(["0x1p+1", "0x1.8p+1"], data)), PATH);
    let strings = graphml(&key("").replace("weight", "latency"), &edges(["2", "3"], data));
    assert_eq!(arcs(&warned("", &strings, &["`latency`"])), PATH);
    check("", strings.replace("latency", "SUID"), "a>b:1 b>c:1");
    check(
        "",
        graphml(
            "",
            "<edge source='a' target='b'><graph edgedefault='directed'><node id='c'/></graph></edge>",
        ),
        "a>b:1",
    );
    let latin = graphml("", "<edge source='é' target='ü'/>");
    let latin = format!("<?xml version='1.0' encoding='latin-1'?>{latin}");
    check("", Vec::from_iter(latin.chars().map(|it| it as u8)), "é>ü:1");

    let named = graphml(
        "<key id='k' for='node' attr.name='name'><default>Hub</default></key>",
        "<node id='a'/><node id='b'><data key='k'>Bee</data></node><edge source='a' target='b'/>",
    );
    check_with(&named, &flags("--vertex-key name"), "Hub>Bee:1");
    assert!(read("", named).unwrap().notes.concat().contains("--vertex-key name"));
}

#[test]
fn yed_has_its_labels_and_arrows_in_its_drawings() {
    let node = |id, name| {
        let label = format!("<y:NodeLabel>{name}<y:LabelModel>x</y:LabelModel></y:NodeLabel>");
        format!(
            "<node id='{id}'><data key='n'>\n<y:ShapeNode>{label}<y:NodeLabel>z</y:NodeLabel></y:ShapeNode></data></node>"
        )
    };
    let edge = "<edge source='n0' target='n1'><data key='e'><y:PolyLineEdge>\
                <y:Arrows source='none' target='standard'/><y:EdgeLabel>2</y:EdgeLabel>\
                </y:PolyLineEdge>\n</data></edge>";
    let keys = "<key id='n' for='node' yfiles.type='nodegraphics'/>\
                <key id='e' for='edge' yfiles.type='edgegraphics'/>";
    let text = graphml(keys, &(node("n0", "a") + &node("n1", "b") + edge));
    loud(&text, "`label` holds numbers", &[("--weight-column label", "n0>n1:2")]);
    check_with(&text, &flags("--vertex-key label --weight-column label"), "a>b:2");
    let plain = text.replace("standard", "none").replace(">2<", "><");
    loud(&plain, "disagrees", &[("--direction-column arrow_direction", "n0>n1:1 n1>n0:1")]);
}

#[test]
fn no_cell_of_tntp_shifts() {
    let network = |lines: &str| {
        format!("<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n{}", lines.replace('|', "\t"))
    };
    let (heading, path) =
        ("~|init_node|term_node|capacity|length|free_flow_time|b|;\n", "1>2:7 2>3:8");
    let links = "|1|2|900|100|7|0.15|;\n|2|3||200|8|0.15|;\n";
    let empty = network(&format!("{heading}{}", links.replace("|7|", "||")));
    loud(&empty, "line 4: the weight, in `free_flow_time`, is missing", &[]);
    check_with(&empty, &flags("--weight-column length"), "1>2:100 2>3:200");
    check_with(&empty, &flags("--missing-weight 7"), path);
    for comment in ["", "~ note: free_flow_time is in minutes\n", "~|3|1|900|70|9|0.15|;\n"] {
        check("", network(&format!("{heading}{comment}{links}")), path);
        check("", network(&format!("{comment}{links}")), path);
    }
    check("", network("~|link_id|init_node|term_node|free_flow_time\n3|1|2|7\n1|2|3|8\n"), path);
    check("", network("~ Link Init node Term node Free Flow Time\n3 1 2 7\n1 2 3 8\n"), path);
    loud(&network("~|init_node|term_node|fftt\n1|1|2|7\n2|2|3|8\n"), "4 cells for 3 names", &[]);
    loud(&network("1 2 900 100 7 0.15\n2 3 200 8 0.15\n"), "line 4: it has 5 cells", &[]);
    loud(&network("~|from|to|capacity|length|alpha\n1|2|9|1|7\n2|3|9|1|8\n"), "`alpha`", &[]);
}

#[test]
fn a_matrix_is_read_with_any_marks_counts_and_labels() {
    let expected = "a>b:2 b>a:2 b>c:3 c>b:3";
    check("", "\ta\tb\tc\na\t\t2\t-\nb\t2\t\t3\nc\t-\t3\t\n", expected);
    check("", "Miles,To,,\n,a,b,c\na,0,2,∞\nb,2,0,3\nc,∞,3,0\n", expected);
    check_with("3\na 0 2 -\nb 2 0 3\nc - 3 0\n", &flags("--format matrix"), expected);
    let numbered = expected.replace('a', "0").replace('b', "1").replace('c', "2");
    for first in ["3", "0,1,2"] {
        loud(
            &format!("{first}\n0.0,2,inf\n2,0,3\ninf,3,0\n"),
            "matrix",
            &[("--format matrix", &numbered)],
        );
    }
    let readings =
        [("--header yes", "2>9:3 9>2:3"), ("--header no", "0>1:2 0>2:9 1>0:2 1>2:3 2>0:9 2>1:3")];
    loud(",2,9\n2,,3\n9,3,\n", "labels", &readings);
    loud(
        ",a,b\na,0,-1\nb,5,0\n",
        "-1",
        &[("--no-arc negative", "b>a:5"), ("--no-arc none", "a>b:-1 b>a:5")],
    );
    loud(",a,b\na,0,9999\nb,5,0\n", "9999", &[("--no-arc 9999", "b>a:5")]);
}

#[test]
fn a_fault_in_a_matrix_is_told_by_its_cell_or_label() {
    let matrix = "town,a,b,c\na,0,2,9\nb,2,0,3\nc,9,3,0\n";
    for (old, new, words) in [
        ("0,3", "0,#REF!", "line 3: in the matrix's row `b` and column `c`: the weight `#REF!`"),
        ("town,a,b,c", ",Xa,Xb,Xc", "`Xa` labels no row, and `a` labels no column"),
        ("3,0\n", "3,0\nTotal,11,5,12\n", "`Total` labels no column"),
        ("\nc,", "\nb,", "`b` labels two rows"),
        ("\nc,", "\n,", "line 4: this row of the matrix has no label"),
    ] {
        let text = matrix.replace(old, new);
        refused(read("", &text), &[words]);
        let told =
            read_with("", &text, &flags("--format matrix")).map(|file| file.warnings.concat());
        assert!(told.unwrap_or_else(|error| error.to_string()).contains(words), "{words}");
    }
    for short in [matrix.replace("2,0,3", "2,3"), " a b c\na - 2 5\nb 2 - 3\nc 3 -\n".into()] {
        loud(&short, "the matrix", &[]);
    }
    loud(",a,b,c\na,X,2km,9km\nb,2km,X,3km\nc,9km,3km,X\n", "row `a` and column `b`", &[]);
    warned("", ",a,b,All\na,0,2,2\nb,3,0,3\nAll,3,2,5\n", &["`All` may label sums"]);
}

#[test]
fn a_short_list_that_happens_to_look_like_labels_is_no_matrix() {
    check("", "a,b,2\na,c,9\nb,c,3\nb,a,1\n", "a>b:2 a>c:9 b>c:3 b>a:1");
    check("", "a,b,2\na,c,9\nb,c,3\n", "a>b:2 a>c:9 b>c:3");
    check("", ",0,1,2\n0,0,1,5\n1,1,0,6\n", "0>1:5 1>0:6");
}

#[test]
fn names_that_look_like_weights_or_like_several_cells_are_pointed_out() {
    check("", "a -> b (2)\nb -> c (3)\n", PATH);
    check("", "a: b:2,c:9\nb: c:3\n", "a>b:2 a>c:9 b>c:3");
    for (text, name) in [
        ("a b\nb 2km\n", "`2km`"),
        ("a: b [2]\n", "`[2]`"),
        ("a->b c\n", "`a->b`"),
        ("a b\nb a:2\n", "`a:2`"),
    ] {
        warned("", text, &[name, "--names text"]);
        assert_eq!(read_with("", text, &flags("--names text")).unwrap().warnings, [""; 0]);
    }
    check("", "a: b[2]\nb: c[3]\n", PATH);
    for list in ["a: b/2\nb: a/3\n", "a → b\nb → a\n"] {
        warned("a.adjlist", list, &["has no line"]);
    }
    check_with(
        "Old Mill: b, New Inn\nb:\n",
        &flags("--format adjlist --separator ,"),
        "Old Mill>b:1 Old Mill>New Inn:1",
    );
    loud("a (b, NA)\nb (a, (2))\n", "`(b, NA)`", &[]);
    loud("a b(2 Std),c(3 Std)\n", "with a weight", &[]);
    loud("a b(2),c(NA)\nb a(2),c(3)\n", "`a b(2)`", &[]);
    loud("gene1,gene2\nTP53,MDM2\nMDM2,ATM\n", "--header", &[]);
    let cycle = |a: &str, between| format!("{NETWORKX}{a}{between}b\nb{between}{a}\n");
    loud(&cycle("Old Mill", "\t"), "line 4", &[("--separator tab", "Old Mill>b:1 b>Old Mill:1")]);
    loud(&cycle("a", "|"), "`a|b`", &[("--separator '|'", "a>b:1 b>a:1")]);
    check("", format!("{NETWORKX}a 08:15 %b\n08:15\n%b a\n"), "a>08:15:1 a>%b:1 %b>a:1");
    loud("from,to\n1.12346E+10,7\n", "rounded", &[("--names numbers", "11234600000>7:1")]);
    check("", "from,to\nNan,s1\n", "Nan>s1:1");
    check("", "from\tto\n1e+05\t7\n", "100000>7:1");
    check(
        "",
        "from;to\nElm, North;5th Avenue\n3M;GO:0008150\n",
        "Elm, North>5th Avenue:1 3M>GO:0008150:1",
    );
}

#[test]
fn columns_that_disagree_about_the_direction_are_pointed_out() {
    let table = "source,target,length,length_back,directed\n1,2,5,6,1\n";
    assert_eq!(arcs(&read("", table).unwrap()), "1>2:5");
    loud(
        table,
        "line 2",
        &[("--direction-column 5", "1>2:5"), ("--reverse-weight-column 4", "1>2:5 2>1:6")],
    );
    let two = "from,to,directed,oneway\n1,2,1,yes\n2,3,0,no\n";
    check("", two, "1>2:1 2>3:1 3>2:1");
    let readings = [
        ("--direction-column 3", "1>2:1 2>3:1 3>2:1"),
        ("--direction-column 4", "1>2:1 2>1:1 2>3:1 3>2:1"),
    ];
    loud(&two.replace("yes", "no"), "`oneway` disagrees with `directed`", &readings);
    loud(&format!("{NETWORKX}Old Mill Farm\nFarm New Town\nNew Town\n"), "`Mill` has no line", &[]);
    let readings = [("--undirected", "1>2:1 2>1:1"), ("--direction-column none", "1>2:1")];
    loud(&format!("{NETWORKX}1 2\n2\n"), "each undirected edge once", &readings);
}

#[test]
fn a_cost_that_may_mark_a_way_as_closed_is_pointed_out() {
    let readings = [("--no-arc negative", "1>2:1"), ("--no-arc none", "1>2:1 2>3:-1")];
    loud("id,source,target,cost\n1,1,2,1\n2,2,3,-1\n", "line 3", &readings);
    check("", "from,to,cost\n2,3,-1\n", "2>3:-1");
    let ways = "source,target,km,cost,reverse_cost\n1,2,5,0.5,1000000\n";
    loud(ways, "1000000 in `reverse_cost`", &[("--no-arc 1000000", "1>2:0.5")]);
    assert!(
        read_with("", ways, &flags("--weight-column km")).unwrap().warnings[0].contains("--no-arc")
    );
    check_with(ways, &flags("--weight-column km --no-arc 1000000"), "1>2:5");
    check_with("1 2 5\n2 3 99\n", &flags("--no-arc 99"), "1>2:5");
    refused(read_with("", ways, &flags("--no-arc -1")), &["`negative`"]);
}

#[test]
fn a_file_with_no_arcs_is_pointed_out_unless_its_header_says_so() {
    for text in [",a,b\na,0,\nb,,0\n", "a:\nb:\n", &graphml("", "<node id='a'/>"), "from,to,km\n"] {
        loud(text, "there are no arcs", &[]);
    }
    check("", "p sp 3 0\n", "");
}

#[test]
fn tsplib_gexf_and_numpy_are_refused_by_name() {
    let tsplib = "NAME: four.sop\nTYPE: SOP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\n";
    refused(read("", tsplib), &["TSPLIB"]);
    refused(read("", "<?xml version='1.0'?>\n<gexf>"), &["GEXF"]);
    refused(read("", [&b"PK\x03\x04"[..], &[0; 26], b"indices.npy"].concat()), &[".npz"]);
}

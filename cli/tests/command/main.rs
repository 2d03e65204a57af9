//! The `sssp` command, as a user runs it.

mod results;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const ROADS: &str = "p sp 5 5\na 1 2 4\na 2 3 4\na 1 3 9\na 3 4 1\na 5 1 2\n";
const ALGORITHMS: [&str; 8] =
    ["auto", "rho", "delta-star", "bellman-ford", "dijkstra", "delta", "radius", "shi-spencer"];

/// A scratch folder in which the command runs.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.0.path().join(name), text).unwrap());
        folder
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn files(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    fn start(&self, line: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sssp"));
        command.args(line.split(' ')).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    /// The standard output and the standard error of a command that ends with `status`.
    #[track_caller]
    fn ends(&self, line: &str, status: i32) -> [String; 2] {
        let output = self.start(line).wait_with_output().unwrap();
        let texts = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{line}: {}", texts[1]);
        texts
    }

    /// The output of a command that succeeds, with spaces for tabs and commas for line ends.
    #[track_caller]
    fn table(&self, line: &str) -> String {
        self.ends(line, 0)[0].trim_end().replace('\t', " ").replace('\n', ", ")
    }

    #[track_caller]
    fn fails(&self, line: &str, status: i32, words: &str) {
        let [output, errors] = self.ends(line, status);
        assert!(output.is_empty() && errors.contains(words), "{line}: {output}{errors}");
    }
}

#[test]
fn run_prints_only_distances_and_sums_up_on_standard_error() {
    let folder = Folder::with(&[("a.gr", ROADS)]);
    let [output, summary] = folder.ends("run a.gr --source 1 --threads 3", 0);
    assert_eq!(output, "1\t0\n2\t4\n3\t8\n4\t9\n5\tinf\n");
    for words in
        ["5 vertices", "one way", "auto", "3 threads", "reached 4 of 5", "farthest is 4, at 9"]
    {
        assert!(summary.contains(words), "{summary}");
    }
    assert_eq!(folder.ends("run a.gr --source 1 --quiet", 0), [output, String::new()]);
    let stats: Value = folder.ends("run a.gr -s 1 --rho 2 --stats", 0)[1].parse().unwrap();
    assert!(
        stats["reached"] == 4 && stats["farthest_distance"] == 9 && stats["algorithm"] == "rho"
    );
}

#[test]
fn every_way_to_search_gives_the_same_verified_answer() {
    let folder = Folder::with(&[("a.gr", ROADS)]);
    let switches = [
        "--prepare",
        "--delta 0.5",
        "--algorithm delta --delta inf --queue tree",
        "--algorithm radius --rho 2 --memory-limit 1G",
        "--rho 1 --queue array --sampled-threshold --bidirectional --local-search=off",
    ];
    for flags in
        ALGORITHMS.map(|it| format!("--algorithm {it}")).iter().map(|it| &**it).chain(switches)
    {
        let line = format!("run a.gr --source 1 --parents --verify {flags}");
        assert_eq!(folder.table(&line), "1 0 -, 2 4 1, 3 8 2, 4 9 3, 5 inf -", "{flags}");
    }
    assert!(folder.ends("run a.gr -s 1 --verify", 0)[1].contains("verified"));
}

#[test]
fn queries_pick_their_lines_and_columns() {
    let folder = Folder::with(&[("a.gr", ROADS)]);
    for (flags, expected) in [
        ("-s 1 -t 4 -t 2 -t 4", "4 9, 2 4"),
        ("-s 1 --cutoff 8", "1 0, 2 4, 3 8, 4 inf, 5 inf"),
        ("-s 1 --cutoff 7.9", "1 0, 2 4, 3 inf, 4 inf, 5 inf"),
        ("-s 1 --cutoff 1e30 -t 4", "4 9"),
        ("-s 1 -s 3 -s 1 --nearest", "1 0 1, 2 4 1, 3 0 3, 4 1 3, 5 inf -"),
        ("-s 1 -t 4 -t 5 --path", "1 0, 2 4, 3 8, 4 9, , 5 inf"),
        ("-s 4 -t 5 --undirected", "5 11"),
        ("-s 1 -t 4 --unweighted", "4 2"),
    ] {
        assert_eq!(folder.table(&format!("run a.gr --verify {flags}")), expected);
    }
}

#[test]
fn parallel_arcs_are_told_apart_by_line_or_by_column() {
    let folder = Folder::with(&[("a.csv", "id,from,to,cost\nx,a,b,5\ny,a,b,2\nz,b,c,1\n")]);
    for flags in ["", " --prepare"] {
        let table = |line: &str| folder.table(&format!("run a.csv -s a --verify {line}{flags}"));
        assert_eq!(table("-t c --path --arcs=id"), "a 0 -, b 2 y, c 3 z");
        assert_eq!(table("--parents --arcs"), "a 0 - -, b 2 a 3, c 3 b 4");
    }
    assert!(folder.ends("run a.csv -s a", 0)[1].contains("from `from` to `to`, and weigh `cost`"));
}

#[test]
fn a_zone_is_one_vertex_that_no_path_passes() {
    let network = "<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 5\n\
                   1 3 0 0 0;\n3 1 0 0 0;\n3 2 0 0 1;\n2 4 0 0 1;\n3 4 0 0 9;\n";
    let folder = Folder::with(&[("a.tntp", network)]);
    let table = |flags: &str| folder.table(&format!("run a.tntp --verify {flags}"));
    assert_eq!(table("-s 1 --parents --arcs"), "1 0 - -, 2 1 3 6, 3 0 1 4, 4 9 3 8");
    assert_eq!(table("-s 1 -t 4 -t 1 --path"), "1 0, 3 0, 4 9, , 1 0");
    assert_eq!(table("-s 1 -s 2 -t 4 --nearest"), "4 1 2");
    assert_eq!(table("-s 1 -t 4 --through-zones"), "4 2");
    assert_eq!(folder.table("run a.tntp -s 2 -t 2 -t 1 --reverse"), "2 0, 1 1");
    folder.table("prepare a.tntp saved");
    assert_eq!(folder.table("run saved -s 1 -t 4"), "4 9");
    assert!(folder.table("info saved").contains("4, numbered 1 to 4"));
    folder.fails("run saved -s 1 --through-zones", 1, "saved with its zones");
    assert!(folder.ends("run a.tntp -s 1", 0)[1].contains("4 vertices, 5 arcs"));
    folder.fails("convert a.tntp a.gr", 1, "--through-zones");
}

#[test]
fn integers_are_exact_and_floats_are_shortest() {
    for (arcs, expected) in [
        ("1 2 3000000000\n2 3 3000000000\n", "6000000000"),
        ("1 2 4294967295\n2 3 0\n", "4294967295"),
        ("1 2 9223372036854775807\n2 3 2\n", "9223372036854775809"),
        ("1 2 -9007199254740993\n2 3 0\n", "-9007199254740993"),
        ("1 2 0.1\n2 3 0.2\n", "0.30000000000000004"),
        ("1 2 1.5\n2 3 1.5\n", "3"),
        ("1 2 1e-20\n2 3 1e-20\n", "2e-20"),
        ("1 2 -0.0\n2 3 inf\n", "inf"),
    ] {
        let table = Folder::with(&[("a.wel", arcs)]).table("run a.wel -s 1 -t 3");
        assert_eq!(table, format!("3 {expected}"));
    }
    let folder = Folder::with(&[("a.wel", "1 2 18446744073709551614\n2 3 5\n")]);
    folder.fails("run a.wel -s 1", 1, "overflows");
    let folder = Folder::with(&[("a.wel", "1 2 3000000000\n2 3 3000000000\n4 1 1\n")]);
    assert_eq!(folder.table("run a.wel -s 1 -t 4 --verify"), "4 inf");
}

#[test]
fn negative_weights_and_cycles_are_told_in_the_files_names() {
    let folder = Folder::with(&[("a.wel", "x y 2\ny z -3\nw v 1\nv w -2\n")]);
    assert_eq!(folder.table("run a.wel -s x -t z --verify"), "z -1");
    folder.fails("run a.wel -s x -a rho", 1, "the arc from y to z weighs -3");
    folder.fails("run a.wel -s w", 1, "w -> v");
    folder.fails("run a.wel -s w", 1, ", of length -1\n");
    let folder = Folder::with(&[("a.el", "0 1 0\n1 2 0.1\n2 3 0.7\n3 1 -0.8\n")]);
    folder.fails("run a.el -s 0", 1, "of length -8.3e-17, which is only the rounding");
}

#[test]
fn refused_input_is_status_1_and_a_wrong_command_line_2() {
    let folder = Folder::with(&[("a.gr", ROADS), ("b.gr", "p sp 2 1\na 1 2 far\n")]);
    folder.fails("run a.gr -s 0", 1, "no vertex `0`; its vertices are numbered 1 to 5");
    folder.fails("run a.gr -s 1 -t 6", 1, "no vertex `6`");
    folder.fails("run b.gr -s 1", 1, "b.gr: line 2: the weight `far`");
    folder.fails("run c.gr -s 1", 1, "c.gr");
    folder.fails("run a.gr", 2, "--source");
    for (flags, words) in [
        ("--cutoff nan", "number"),
        ("--delta -1", "above 0"),
        ("-a dijkstra --rho 3", "takes no --rho"),
        ("--path", "--target"),
        ("--format gml", "matrix-market"),
        ("-o x --stats=./x", "same file"),
    ] {
        folder.fails(&format!("run a.gr -s 1 {flags}"), 2, words);
    }
}

#[test]
fn output_is_written_whole_and_never_over_the_input() {
    let folder =
        Folder::with(&[("a.gr", ROADS), ("old", "old"), ("b.e", "1 2\n"), ("b.v", "1\n2\n")]);
    fs::hard_link(folder.0.path().join("a.gr"), folder.0.path().join("link")).unwrap();
    for line in [
        "run a.gr -s 1 -o ./a.gr",
        "run a.gr -s 1 --stats=link",
        "convert a.gr a.gr",
        "run b.e -s 1 -o b.v",
    ] {
        folder.fails(line, 1, "is the input");
    }
    folder.fails("run a.gr -s 9 -o old", 1, "no vertex");
    folder.fails("run a.gr -s 1 -o no/such", 1, "cannot write no/such");
    assert_eq!((&*folder.read("a.gr"), &*folder.read("old")), (ROADS, "old"));
    assert_eq!(folder.table("run a.gr -s 1 -t 4 -o old"), "");
    assert_eq!((&*folder.read("old"), folder.files()), ("4\t9\n", 5));
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_is_no_error() {
    let folder = Folder::with(&[]);
    let mut child = folder.start("run - --source 1");
    child.stdin.take().unwrap().write_all(b"p sp 300000 0\n").unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let ending = child.wait_with_output().unwrap();
    assert_eq!((&*first, ending.status.code(), ending.stderr.len()), ("1\t0", Some(0), 0));

    let mut child = folder.start("prepare - -");
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"p sp 30000 0\n").unwrap();
    let ending = child.wait_with_output().unwrap();
    assert_eq!((ending.status.code(), ending.stderr.len()), (Some(0), 0));
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_no_part_of_the_output() {
    use std::os::unix::process::ExitStatusExt;

    let folder = Folder::with(&[("a.gr", "p sp 20000000 0\n")]);
    let mut child = folder.start("convert a.gr a.adj.gz");
    while folder.files() == 1 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    let interrupt = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    assert_eq!((child.wait().unwrap().signal(), folder.files()), (Some(2), 1));
}

#[test]
fn names_stay_text_wherever_they_are_written() {
    let table = "from,to\nx,\"a\tb\nc\"\nx,\x1b[2J\nx,=1+1\nx,\"y,@z\"\n";
    let folder = Folder::with(&[("a.csv", table)]);
    let shown = r"x 0, a\tb\nc 1, \u{1b}[2J 1, =1+1 1, y,@z 1";
    assert_eq!(folder.table("run a.csv -s x"), shown);
    folder.table("run a.csv -s x -o out.csv");
    assert!(folder.read("out.csv").ends_with("\n'=1+1\t1\ny,'@z\t1\n"));
    folder.table("convert a.csv b.csv");
    assert!(folder.read("b.csv").contains("x,'=1+1\n"));
    assert_eq!(folder.table("run b.csv -s x"), shown);
    folder.fails("convert a.csv b.tsv", 1, "would break its row");
}

#[test]
fn info_describes_the_graph_and_its_reading() {
    let folder = Folder::with(&[("a.csv", "to;from;cost\n2;1;0,5\n2;1;-1\n9;9;0\n")]);
    let [text, _] = folder.ends("info a.csv", 0);
    for words in ["1 to 9, with gaps", "1 loop, 1 parallel", "-1 to 0.5", "from `from` to `to`"] {
        assert!(text.contains(words), "{text}");
    }
    let json: Value = folder.ends("info a.csv --stats", 0)[0].parse().unwrap();
    assert!(json["vertices"] == 3 && json["symmetric"] == false && json["degrees"]["max"] == 2);
}

#[test]
fn each_written_format_reads_back_as_the_same_graph() {
    let folder = Folder::with(&[("a.wel", "0 1 4\n1 2 4\n0 2 9\n2 3 1\n4 0 2\n")]);
    let listed = |name: &str, flags: &str| {
        folder.table(&format!("convert {name} - --to csv --renumber{flags}"))
    };
    let weighted =
        ["b.gr", "b.mtx.gz", "b.wel", "b.csv", "b.tsv", "b.adj", "b.wsg", "b.gr --to galois"];
    let cases = weighted.iter().flat_map(|&it| [(it, ""), (it, " --undirected")]);
    let plain = ["b.el", "b.sg", "b.bin", "b.mtx", "b.adj"].map(|it| (it, " --unweighted"));
    for (output, flags) in cases.chain(plain).chain([("b.graph", " --undirected")]) {
        folder.table(&format!("convert a.wel {output}{flags}"));
        assert_eq!(
            listed(output.split(' ').next().unwrap(), ""),
            listed("a.wel", flags),
            "{output}"
        );
    }
}

#[test]
fn each_metis_entry_ends_in_the_space_that_gapbs_needs() {
    let folder = Folder::with(&[("a.wel", "1 2 7\n")]);
    assert_eq!(folder.ends("convert a.wel - -u --to metis", 0)[0], "2 1 1\n2 7 \n1 7 \n");
}

#[test]
fn convert_refuses_what_would_lose_data() {
    let files = [
        ("real.wel", "1 2 0.5\n"),
        ("named.csv", "from,to\nOld Oak,Elm\n"),
        ("lone.gr", "p sp 3 1\na 1 2 1\n"),
    ];
    let folder = Folder::with(&files);
    for (line, words) in [
        ("real.wel b.wsg", "weighs 0.5"),
        ("real.wel b.gr", "whole weights"),
        ("real.wel b.el", "--unweighted"),
        ("named.csv b.mtx", "--renumber"),
        ("named.csv b.el", "`Old Oak`"),
        ("lone.gr b.csv", "--drop-isolated"),
        ("lone.gr b.graph", "--undirected"),
    ] {
        folder.fails(&format!("convert {line}"), 1, words);
    }
    folder.fails("convert lone.gr b.what", 2, "--to");
    assert_eq!(folder.files(), files.len());
    folder.table("convert named.csv b.gr --renumber=key.csv");
    assert_eq!(
        folder.read("key.csv") + &folder.read("b.gr"),
        "number,name\n1,Old Oak\n2,Elm\np sp 2 1\na 1 2 1\n"
    );
}

#[test]
fn help_completions_the_man_pages_and_the_reference_cover_the_flags() {
    let folder = Folder::with(&[]);
    assert!(folder.table("completions zsh").contains("--weight-column"));
    folder.table("man --folder man1");
    assert_eq!(folder.read("man1/sssp-run.1"), folder.ends("man run", 0)[0]);
    assert!(folder.read("man1/sssp-run.1").contains("cutoff"));
    let reference = include_str!("../../../docs/cli.md");
    for command in ["run", "info", "convert"] {
        let [help, _] = folder.ends(&format!("{command} --help"), 0);
        assert!(help.contains("Examples:") && help.lines().all(|line| line.len() <= 80));
        let words = help.split(|it: char| !it.is_ascii_lowercase() && it != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(reference.contains(flag), "docs/cli.md lacks {flag}");
        }
    }
}

#[test]
fn the_sample_is_solved() {
    let sample =
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../samples/island.csv"));
    let folder = Folder::with(&[("island.csv", &sample.unwrap())]);
    let path = folder.table("run island.csv --source Harbour --target Lighthouse --path");
    assert_eq!(path, "Harbour 0, Market 4, Mill 11, Orchard 14, Lighthouse 18");
}

#[test]
fn every_experiment_writes_a_table_and_a_plot() {
    let folder = Folder::with(&[]);
    folder.ends("generate road --scale 10 -o road.wsg", 0);
    folder.fails("experiment steps road.wsg --plot p.png", 2, "SVG");
    for name in ["steps", "visits", "delta", "rho", "sources", "threads", "k-rho", "extract"] {
        for switch in ["", " --paper"] {
            let line = format!(
                "experiment {name} road.wsg --samples 2 --rounds 1 --threads 2 --plot p.svg{switch}"
            );
            let [table, _] = folder.ends(&line, 0);
            let widths: Vec<_> = table.lines().map(|row| row.split('\t').count()).collect();
            assert!(
                widths.len() > 2 && widths.iter().all(|&width| width == widths[0] && width > 1),
                "{table}"
            );
            assert!(folder.read("p.svg").trim_end().ends_with("</svg>"), "{line}");
        }
    }
}

#[test]
fn reverse_gives_the_distances_to_the_sources() {
    let folder = Folder::with(&[("a.gr", ROADS)]);
    assert_eq!(
        folder.table("run a.gr -s 3 --reverse --verify -p"),
        "1 8 2, 2 4 3, 3 0 -, 4 inf -, 5 10 1"
    );
    assert_eq!(folder.table("run a.gr -s 3 -t 5 --reverse --path"), "5 10, 1 8, 2 4, 3 0");
}

#[test]
fn tables_and_lists_of_pairs_have_a_line_for_each_pair() {
    let trips = "id;destination;origin\r\na;4;1\r\n\r\nb;1;4\r\nc;4;1.0\r\n";
    let files = [
        ("a.gr", ROADS),
        ("trips.csv", trips),
        ("list", "# two\n5 3\n2 2\n"),
        ("bad", "1 2\n1 6\n"),
    ];
    let folder = Folder::with(&files);
    assert_eq!(
        folder.table("run a.gr --table -s 1 -s 3 -t 4 -t 2"),
        "1 4 9, 1 2 4, 3 4 1, 3 2 inf"
    );
    assert_eq!(
        folder.table("run a.gr --table -s 2 --reverse"),
        "2 1 4, 2 2 0, 2 3 inf, 2 4 inf, 2 5 6"
    );
    assert_eq!(folder.table("run a.gr --pairs trips.csv --prepare"), "1 4 9, 4 1 inf, 1 4 9");
    assert_eq!(folder.table("run a.gr --pairs trips.csv --reverse"), "1 4 inf, 4 1 9, 1 4 inf");
    assert_eq!(folder.table("run a.gr --pairs list --cutoff 9"), "5 3 inf, 2 2 0");
    assert!(folder.ends("run a.gr --pairs trips.csv", 0)[1].contains("reached 2 of 3 pairs"));
    folder.fails("run a.gr --pairs bad -o out", 1, "bad: line 2: the graph has no vertex `6`");
    folder.fails("run a.gr --pairs list -o list", 1, "never written over");
    folder.fails("run a.gr --pairs none", 1, "none: ");
    folder.fails("run a.gr --pairs list -s 1", 2, "cannot be used with");
    folder.fails("run a.gr --table -s 1 --parents", 2, "cannot be used with");
    assert_eq!(folder.files(), files.len());
}

#[test]
fn the_header_of_a_list_of_pairs_is_read_as_that_of_a_graph() {
    for pairs in ["t,s\n4,1\n", "key,u,v\n2,1,4\n", "Trips\nnode1,node2,source\n1,4,survey\n"] {
        let folder = Folder::with(&[("a.gr", ROADS), ("b.csv", pairs)]);
        assert_eq!(folder.table("run a.gr --pairs b.csv"), "1 4 9", "{pairs}");
    }
    let folder = Folder::with(&[("a.gr", ROADS), ("b.csv", "from,to,source,target\n1,2,3,4\n")]);
    folder.fails("run a.gr --pairs b.csv", 1, "from `source` to `target`");
    let folder = Folder::with(&[("a.gr", ROADS), ("b.csv", "from,to\n#N/A,2\n1,2\n")]);
    folder.fails("run a.gr --pairs b.csv", 1, "no vertex `#N/A`");
}

#[test]
fn a_prepared_graph_is_saved_with_its_names() {
    let towns = "from,to,km\nAsh,Elm,2.5\nElm,Oak,1\nAsh,Oak,4\nOak,Yew,1\n";
    let folder = Folder::with(&[("a.csv", towns), ("trips", "Ash Yew\nYew Elm\n")]);
    for (name, flag) in [("plain", "-q"), ("routes.sssp.gz", "--routes"), ("any", "--topology")] {
        folder.ends(&format!("prepare a.csv {name} -u {flag}"), 0);
        assert_eq!(
            folder.table(&format!("run {name} -s Ash")),
            folder.table("run a.csv -s Ash -u")
        );
        assert_eq!(folder.table(&format!("run {name} --pairs trips")), "Ash Yew 4.5, Yew Elm 2");
        let path = folder.table(&format!("run {name} -s Yew -t Ash --path"));
        assert_eq!(path, "Yew 0, Oak 1, Elm 2, Ash 4.5");
    }
    let summary = &folder.ends("run routes.sssp.gz -s Ash -t Yew", 0)[1];
    assert!(summary.contains("for routes") && summary.contains("on a heap"), "{summary}");
    assert!(folder.table("info plain").contains("saved, and prepared"));
    assert!(folder.table("info any").contains("prepared for new weights"));
    folder.fails("prepare a.csv a.csv", 1, "never written over");
}

#[test]
fn a_far_route_takes_the_saved_hierarchy() {
    let road = String::from_iter((0..200).map(|at| format!("{at} {} {}\n", at + 1, 1 + at % 3)));
    let folder = Folder::with(&[("a.txt", &road)]);
    folder.ends("prepare a.txt routes -u --routes", 0);
    let summary = &folder.ends("run routes -s 0 -t 200", 0)[1];
    assert!(summary.contains("hierarchy search") && summary.contains("at 399"), "{summary}");
}

#[test]
fn k_routes_are_listed_shortest_first() {
    let folder = Folder::with(&[("a.gr", ROADS), ("minus.el", "1 2 -1\n")]);
    assert_eq!(folder.table("run a.gr -s 5 -t 4 -k 9"), "11 5 1 2 3 4, 12 5 1 3 4");
    assert_eq!(folder.table("run a.gr -s 5 -t 4 --k-routes 1"), "11 5 1 2 3 4");
    assert_eq!(folder.table("run a.gr -s 1 -t 4 -k 9 --cutoff 9"), "9 1 2 3 4");
    assert!(
        folder.ends("run a.gr -s 1 -t 4 -k 9", 0)[1].contains("2 routes; the last has length 10")
    );
    assert_eq!(folder.table("run a.gr -s 4 -t 1 -k 9"), "");
    folder.fails("run a.gr -s 1 -t 3 -t 4 -k 9", 2, "one --source and one --target");
    folder.fails("run a.gr -s 1 -t 4 -k 9 --path", 2, "cannot be used with");
    folder.fails("run minus.el -s 1 -t 2 -k 9", 1, "--k-routes takes no negative weight");
}

#[test]
fn betweenness_is_of_vertices_or_of_arcs() {
    let square = "a b 1\nb d 1\na c 1\nc d 1\nd e 1\n";
    let folder = Folder::with(&[("a.el", square), ("zero.el", "a b 0\nb a 0\n")]);
    assert_eq!(folder.table("run a.el --betweenness"), "a 0, b 1, d 3, c 1, e 0");
    assert_eq!(folder.table("run a.el --betweenness --cutoff 2"), "a 0, b 0.5, d 2, c 0.5, e 0");
    assert_eq!(
        folder.table("run a.el --betweenness=arcs -s a -t e"),
        "a b 0.5, a c 0.5, b d 0.5, d e 1, c d 0.5"
    );
    folder.fails("run zero.el --betweenness", 1, "a cycle of length 0");
}

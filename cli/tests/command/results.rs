//! Lists of sources and targets, the paths of pairs, CSV, and the files that results replace.

use crate::{Folder, ROADS};

const NAMED: &str =
    "from,to,km\nOld Mill,\"Elm, N\",2\n\"Elm, N\",=1+1,3\n\"6\"\" Oak\",Old Mill,1\n";

#[test]
fn csv_has_a_header_and_quotes_and_no_formula() {
    let folder = Folder::with(&[("a.csv", NAMED), ("s.txt", "Old Mill\n")]);
    let run = |flags| folder.ends(&format!("run a.csv --sources s.txt -q {flags}"), 0);
    let csv = "vertex,distance,parent\nOld Mill,0,\n\"Elm, N\",2,Old Mill\n\
               '=1+1,5,\"Elm, N\"\n\"6\"\" Oak\",inf,\n";
    assert_eq!(run("--csv -p"), [csv, ""]);
    assert_eq!(run("--csv -p -o b.csv"), ["", ""]);
    assert_eq!(folder.read("b.csv"), csv);
    // Its names can be read back.
    assert_eq!(folder.table("run a.csv -s =1+1 --targets b.csv").matches(", ").count(), 4);
    assert!(run("-o c.csv")[1].contains("--csv"));
    assert!(folder.read("c.csv").starts_with("Old Mill\t0\n"));
    assert_eq!(run("-o c.tsv"), ["", ""]);
}

#[test]
fn every_result_has_lines_of_one_width_in_csv() {
    let folder = Folder::with(&[("a.gr", ROADS), ("p.txt", "1 3\n1 5\n")]);
    for (flags, expected) in [
        ("-s 1 -t 2 -t 5 --path", "target,vertex,distance 2,1,0 2,2,4 5,5,inf"),
        ("-s 1 -t 2 --nearest --arcs", "vertex,distance,nearest,arc 2,4,1,2"),
        ("--table -s 1 -t 2", "source,target,distance 1,2,4"),
        ("--pairs p.txt", "source,target,distance 1,3,8 1,5,inf"),
        ("--pairs p.txt --path", "source,target,vertex,distance 1,3,1,0 1,3,2,4 1,3,3,8 1,5,5,inf"),
        ("-s 1 -t 3 -k 5", "route,length,vertex 1,8,1 1,8,2 1,8,3 2,9,1 2,9,3"),
        ("--betweenness", "vertex,betweenness 1,3 2,4 3,3 4,0 5,0"),
        ("--betweenness=arcs -s 3", "tail,head,betweenness 1,2,0 1,3,0 2,3,0 3,4,1 5,1,0"),
    ] {
        assert_eq!(folder.table(&format!("run a.gr --csv {flags}")).replace(", ", " "), expected);
    }
}

#[test]
fn sources_and_targets_come_from_files() {
    let folder = Folder::with(&[
        ("a.gr", ROADS),
        ("s.txt", "\u{feff}# depots\r\n5\r\n\r\n2\r\n5\r\n"),
        ("t.csv", "town;node_id;people\nAsh;4;1\nElm;3;2\n"),
        ("both.csv", "from,to\n1,2\n"),
        ("wide.txt", "1 2\n"),
        ("stray.txt", "1\n9\n"),
        ("none.txt", "vertex\n"),
    ]);
    let table = "1 4 9, 1 3 8, 5 4 11, 5 3 10, 2 4 5, 2 3 4";
    assert_eq!(folder.table("run a.gr --table -s 1 --sources s.txt --targets t.csv"), table);
    assert_eq!(
        folder.table("run a.gr --sources s.txt --targets t.csv --path"),
        "2 0, 3 4, 4 5, , 2 0, 3 4"
    );
    for (flags, status, words) in [
        ("--sources both.csv", 1, "`from` or `to`"),
        ("--sources wide.txt", 1, "one on each line"),
        ("--sources stray.txt", 1, "stray.txt: line 2: the graph has no vertex `9`"),
        ("-s 1 --targets none.txt", 1, "none.txt lists no vertex"),
        ("--sources s.txt -o s.txt", 1, "never written over"),
        ("--sources - --targets -", 2, "cannot both be piped in"),
    ] {
        folder.fails(&format!("run a.gr {flags}"), status, words);
    }
}

#[test]
fn a_table_with_no_source_has_all_pairs() {
    let folder = Folder::with(&[("a.el", "1 2\n"), ("a.gr", ROADS)]);
    assert_eq!(folder.table("run a.el --table"), "1 1 0, 1 2 1, 2 1 inf, 2 2 0");
    assert_eq!(folder.table("run a.gr --table -t 2"), "1 2 4, 2 2 0, 3 2 inf, 4 2 inf, 5 2 6");
}

#[test]
fn the_path_of_a_pair_is_printed_as_that_of_a_source_and_a_target() {
    let zones = "<NUMBER OF NODES> 5\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 5\n\
                 1 3 9 9 1\n3 2 9 9 1\n2 4 9 9 1\n3 4 9 9 9.5\n4 1 9 9 2\n";
    let pairs = Vec::from_iter((0..25).map(|it| (it / 5 + 1, it % 5 + 1)));
    let list = String::from_iter(pairs.iter().map(|it| format!("{} {}\n", it.0, it.1)));
    let folder = Folder::with(&[("a.gr", ROADS), ("a.tntp", zones), ("p.txt", &list)]);
    for flags in [
        "a.gr",
        "a.gr --reverse",
        "a.gr --cutoff 8",
        "a.gr --prepare",
        "a.tntp",
        "a.tntp --reverse",
    ] {
        let run = |ends: String| folder.ends(&format!("run {flags} --path {ends}"), 0)[0].clone();
        let each = Vec::from_iter(pairs.iter().map(|it| run(format!("-s {} -t {}", it.0, it.1))));
        assert_eq!(run("--pairs p.txt".into()), each.join("\n"), "{flags}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_that_loops_is_refused_and_kept() {
    let folder = Folder::with(&[("a.gr", ROADS)]);
    let path = |name| folder.0.path().join(name);
    std::os::unix::fs::symlink("two", path("one")).unwrap();
    std::os::unix::fs::symlink("one", path("two")).unwrap();
    for line in ["run a.gr -s 1 -o one", "prepare a.gr one", "convert a.gr one --to csv"] {
        folder.fails(line, 1, "loop");
    }
    assert!(path("one").is_symlink() && path("two").is_symlink() && folder.files() == 3);
}

#[cfg(unix)]
#[test]
fn a_result_keeps_the_owner_and_the_group_of_the_file_that_it_replaces() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = Folder::with(&[("a.gr", ROADS), ("b.tsv", "old")]);
    let path = folder.0.path().join("b.tsv");
    let owner = || path.metadata().map(|it| (it.uid(), it.gid())).unwrap();
    // Only root can give it to someone else.
    let _ = chown(&path, Some(4321), Some(8765));
    let before = owner();
    folder.ends("run a.gr -s 1 -t 2 -o b.tsv", 0);
    assert_eq!((owner(), &*folder.read("b.tsv")), (before, "2\t4\n"));
}

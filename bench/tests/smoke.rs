//! Runs every section once on tiny graphs, with no peer but the Dijkstra. No time is looked at.

use std::process::Command;

/// The report of a run with these further arguments.
fn report(arguments: &str) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_sssp-bench"))
        .args("--rounds 1 --passes 1 --sources 1".split(' ').chain(arguments.split(' ')))
        .args(["--work", concat!(env!("CARGO_TARGET_TMPDIR"), "/smoke")])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs a C++ compiler and Boost Graph's headers"]
fn every_section_runs_and_prints_its_table() {
    // The search for cliffs asks all its questions only of the shapes, which are far smaller than the graphs.
    let report = report("--scale 11 --sections all --cases route road social")
        + &report("--scale 11 --sections cliffs");
    for heading in [
        "Against the tuned peers",
        "Prepared graphs",
        "Pairs",
        "Routes",
        "Ways of preparing",
        "New weights",
        "Min-cost flow",
        "Assignment",
        "Betweenness",
        "The k shortest routes",
        "Thin and dense graphs",
        "Cliffs against the textbook",
        "Reading text",
    ] {
        assert!(report.contains(&format!("### {heading}\n")), "no {heading:?} in {report}");
    }
}

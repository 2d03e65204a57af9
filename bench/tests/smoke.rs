//! Runs every section once on tiny graphs, with no peer but the Dijkstra. No time is looked at.

use std::process::Command;

#[test]
#[ignore = "needs a C++ compiler and Boost Graph's headers"]
fn every_section_runs_and_prints_its_table() {
    let output = Command::new(env!("CARGO_BIN_EXE_sssp-bench"))
        .args("--scale 13 --rounds 1 --passes 1 --sources 1 --sections all road social".split(' '))
        .args(["--work", concat!(env!("CARGO_TARGET_TMPDIR"), "/smoke")])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let report = String::from_utf8(output.stdout).unwrap();
    for heading in [
        "Against the tuned peers",
        "Prepared graphs",
        "Pairs",
        "Routes",
        "Min-cost flow",
        "Thin and dense graphs",
        "Cliffs against the textbook",
        "Reading text",
    ] {
        assert!(report.contains(&format!("### {heading}\n")), "no {heading:?} in {report}");
    }
}

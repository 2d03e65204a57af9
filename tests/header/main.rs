//! The committed header is what cbindgen writes, in the order of the outline, and documents every
//! item. Its first program, and the README's, is one that the C suite runs.

mod items;
mod outline;

use std::path::Path;

const FIRST_PROGRAM: &str = include_str!("../../examples_c/first.c");

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn the_committed_header_is_current() {
    let outline = include_str!("../../src/ffi/sssp.h.in");
    let header = outline::fill(outline, FIRST_PROGRAM, &items::generate(root()));
    let path = root().join("include/sssp.h");
    if std::env::var_os("SSSP_UPDATE_HEADER").is_some() {
        std::fs::write(&path, &header).unwrap();
    }
    let advice = "include/sssp.h is stale; run SSSP_UPDATE_HEADER=1 cargo test --test header";
    assert!(std::fs::read_to_string(path).unwrap() == header, "{advice}");
}

#[test]
fn every_item_in_the_header_is_documented() {
    for item in items::generate(root()) {
        assert!(item.text.starts_with("/**"), "undocumented: {}", item.name);
    }
}

#[test]
fn the_readme_quotes_the_example_that_the_c_suite_runs() {
    assert!(include_str!("../../README.md").contains(FIRST_PROGRAM));
}

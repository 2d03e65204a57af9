//! What must keep in step with `include/sssp.h`: the Fortran module and the record of the ABI.
//!
//! `SSSP_UPDATE_HEADER=1 cargo test --test header --test interfaces` rewrites all three.

mod abi;
mod fortran;
mod generics;
mod parse;

use std::path::{Path, PathBuf};

fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn header() -> String {
    std::fs::read_to_string(in_checkout("include/sssp.h")).unwrap()
}

fn check_current(path: &str, wanted: &str) {
    if std::env::var_os("SSSP_UPDATE_HEADER").is_some() {
        std::fs::write(in_checkout(path), wanted).unwrap();
    }
    let advice = "run SSSP_UPDATE_HEADER=1 cargo test --test header --test interfaces";
    let found = std::fs::read_to_string(in_checkout(path)).unwrap_or_default();
    assert!(found == wanted, "{path} is stale; {advice}");
}

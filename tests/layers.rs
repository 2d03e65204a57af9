//! Imports point down only.

use std::path::{Path, PathBuf};

/// The parts, from the top. Each may import only those in later rows.
const LAYERS: &[&[&str]] = &[
    &["ffi"],
    &["api"],
    &["query"],
    &["io"],
    &["verify", "distributed", "saved"],
    &["paths::batch", "paths::flows", "paths::k_routes", "paths::routes"],
    &["handle"],
    &["index"],
    &["search::astar", "search::levels", "search::list", "search::negative"],
    &["search::tree"],
    &["search::engine"],
    &["search::stepping"],
    &["search::dijkstra", "search::small", "search::walk"],
    &["params"],
    &["search::relax"],
    &["labpq"],
    &["graph"],
    &["context"],
    &["allowance", "key", "memory", "prefetch"],
    &["number", "error"],
];

/// The part that a path of modules or folders starts with.
fn part(path: &str) -> String {
    let depth = if path.starts_with("paths") || path.starts_with("search") { 2 } else { 1 };
    words(path).take(depth).collect::<Vec<_>>().join("::")
}

fn layer(part: &str) -> usize {
    let layer = LAYERS.iter().position(|layer| layer.contains(&part));
    layer.unwrap_or_else(|| panic!("`{part}` has no place in LAYERS"))
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    match std::fs::read_dir(&path) {
        _ if path.file_stem().is_some_and(|stem| stem == "tests" || stem == "testing") => {
            Vec::new()
        }
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// The code of a file, less its comments and the tests at its end.
fn code(path: &Path) -> String {
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .filter(|word| !word.is_empty())
}

/// The part that follows each `crate::`, or each name in the braces that do.
fn imports(code: &str) -> impl Iterator<Item = String> {
    code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(names) => words(names.split('}').next().unwrap()).map(part).collect(),
        None => vec![part(rest)],
    })
}

#[test]
fn no_module_imports_one_above_or_beside_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = code(&source.join("lib.rs"));
    let home = |name: String| {
        let mut exports = root.split("pub use ").skip(1);
        let export = exports.find(|export| {
            words(export.split(';').next().unwrap()).skip(1).any(|word| word == name)
        });
        export.and_then(|export| words(export).next()).unwrap_or(&name).to_owned()
    };
    let mut wrong = Vec::new();
    for file in files(source.clone()).iter().filter(|file| !file.ends_with("lib.rs")) {
        let name = file.strip_prefix(&source).unwrap().to_str().unwrap();
        let (own, code) = (part(name), code(file));
        let upward = imports(&code).map(home).filter(|to| *to != own && layer(to) <= layer(&own));
        wrong.extend(upward.map(|to| format!("{name} imports {to}")));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

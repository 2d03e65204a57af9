//! The declarations that cbindgen writes for `src/ffi`, and the file that each comes from.

use std::path::Path;

/// A comment of one line that fits this width is written as one.
const WIDTH: usize = 100;

pub struct Item {
    pub name: String,
    /// Relative to `src/ffi`.
    pub file: String,
    /// The declaration, with its comments.
    pub text: String,
}

impl Item {
    /// The words and stars of the declaration.
    pub fn tokens(&self) -> Vec<&str> {
        tokens(&self.text)
    }
}

fn tokens(text: &str) -> Vec<&str> {
    let code = text.lines().filter(|line| !line.trim_start().starts_with(['/', '*']));
    let words =
        code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_*".contains(c)));
    words.flat_map(|word| word.split_inclusive('*')).filter(|word| !word.is_empty()).collect()
}

fn is_ours(word: &str) -> bool {
    word.to_lowercase().starts_with("sssp_")
}

/// The name that a declaration introduces: the last before a function's parameters, a callback's
/// parameters or a struct's fields.
fn declared(text: &str) -> &str {
    let first_line = text.lines().find(|line| !line.starts_with(['/', ' '])).unwrap();
    let end = if first_line.starts_with("typedef") { ')' } else { '(' };
    let head = first_line.split(end).next().unwrap();
    tokens(head)
        .into_iter()
        .rfind(|word| is_ours(word))
        .unwrap_or_else(|| panic!("no name: {text}"))
}

fn with_short_comments(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines() {
        lines.push(line.into());
        if let [.., open, words, close] = &lines[..]
            && (open.trim(), close.trim()) == ("/**", "*/")
            && words.len() + "* */".len() <= WIDTH
        {
            let joined = format!("{open}{} */", &words.trim_start()[1..]);
            lines.splice(lines.len() - 3.., [joined]);
        }
    }
    lines.join("\n")
}

/// The file and name of each public item under `folder`, each file's in the order of its source.
fn places(ffi: &Path, folder: &Path) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(places(ffi, &path));
            continue;
        }
        let file = path.strip_prefix(ffi).unwrap().to_string_lossy().replace('\\', "/");
        let source = std::fs::read_to_string(&path).unwrap();
        let public = source.lines().filter(|line| line.starts_with("pub "));
        let names = public.filter_map(|line| tokens(line).into_iter().find(|word| is_ours(word)));
        found.extend(names.map(|name| (file.clone(), name.to_owned())));
    }
    found
}

pub fn generate(root: &Path) -> Vec<Item> {
    let ffi = root.join("src/ffi");
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let mut written = Vec::new();
    let builder = cbindgen::Builder::new().with_config(config).with_src(ffi.join("mod.rs"));
    builder.generate().unwrap().write(&mut written);

    let places = places(&ffi, &ffi);
    let place = |name: &str| {
        let index = places.iter().position(|place| place.1 == name);
        index.unwrap_or_else(|| panic!("no line in src/ffi starts with `pub` and declares {name}"))
    };
    let item = |text: &str| {
        let (file, name) = places[place(declared(text))].clone();
        Item { name, file, text: with_short_comments(text) }
    };
    let mut items: Vec<_> =
        str::from_utf8(&written).unwrap().trim().split("\n\n").map(item).collect();
    items.sort_by_key(|item| place(&item.name));
    items
}

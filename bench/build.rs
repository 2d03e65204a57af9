//! Translates `include/sssp.h` into Rust, so that the benchmark calls the library as C does.

#[path = "../tests/interfaces/parse.rs"]
mod parse;

use parse::{Declaration, Item, Signature};

const HEADER: &str = "../include/sssp.h";

fn type_of(declaration: &Declaration) -> String {
    let base = match declaration.base {
        "int32_t" => "i32",
        "uint32_t" => "u32",
        "int64_t" => "i64",
        "uint64_t" => "u64",
        "size_t" => "usize",
        "double" => "f64",
        "char" => "std::ffi::c_char",
        "void" if declaration.stars == 0 => "()",
        "void" => "std::ffi::c_void",
        ours => ours,
    };
    let innermost = if declaration.constant { "*const " } else { "*mut " };
    match declaration.stars {
        0 => base.into(),
        stars => format!("{}{innermost}{base}", "*mut ".repeat(stars - 1)),
    }
}

fn list(declarations: &[Declaration], visibility: &str) -> String {
    let entry = |each: &Declaration| format!("{visibility} r#{}: {},", each.name, type_of(each));
    declarations.iter().map(entry).collect()
}

fn call(signature: &Signature) -> String {
    format!("({}) -> {}", list(&signature.parameters, ""), type_of(&signature.head))
        .replace(" -> ()", "")
}

/// Its default is all zero, but for `struct_size`.
fn structure(name: &str, fields: &[Declaration]) -> String {
    let default = |field: &Declaration| match field.name {
        "struct_size" => "struct_size: size_of::<Self>(),".into(),
        other => format!("r#{other}: Default::default(),"),
    };
    format!(
        "#[repr(C)] #[derive(Clone, Copy)] pub struct {name} {{ {} }}
         #[automatically_derived]
         impl Default for {name} {{ fn default() -> Self {{ Self {{ {} }} }} }}",
        list(fields, "pub"),
        fields.iter().map(default).collect::<String>()
    )
}

fn translate(item: &Item) -> String {
    match item {
        Item::Constant { name, value: "UINT64_MAX" } => {
            format!("pub const {name}: u64 = u64::MAX;")
        }
        Item::Constant { name, value } => format!("pub const {name}: i32 = {value};"),
        Item::Opaque(name) => format!("pub type {name} = std::ffi::c_void;"),
        Item::Alias(alias) => format!("pub type {} = {};", alias.name, type_of(alias)),
        Item::Struct { name, fields } => structure(name, fields),
        Item::Callback(it) => {
            format!("pub type {} = Option<unsafe extern \"C\" fn{}>;", it.head.name, call(it))
        }
        Item::Function(it) => {
            format!("unsafe extern \"C\" {{ pub fn {}{}; }}", it.head.name, call(it))
        }
    }
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={HEADER}");
    let code = parse::bare(&std::fs::read_to_string(HEADER)?);
    let items: Vec<_> = parse::items(&code).iter().map(translate).collect();
    let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it"));
    std::fs::write(folder.join("sssp.rs"), items.join("\n"))
}

//! The Fortran module declares all that the header does, since it is derived here, from the
//! header and from `sssp.f90.in`.

use std::collections::HashMap;

use crate::generics;
use crate::parse::{self, Declaration, Item, Signature};

const MODULE: &str = "include/sssp.f90";
const TEMPLATE: &str = include_str!("sssp.f90.in");
const ARRAYS: &str = include_str!("arrays.f90.in");
/// The pointers, besides options, that the header lets be NULL.
const NULLABLE: [(&str, &str); 13] = [
    ("sssp_flows", "arc_flows"),
    ("sssp_flows", "vertex_flows"),
    ("sssp_flows", "unrouted"),
    ("sssp_graph_update_weights", "arcs"),
    ("sssp_graph_from_file", "file"),
    ("sssp_file_arc_name", "name"),
    ("sssp_file_arc_name", "size"),
    ("sssp_file_vertex_name", "name"),
    ("sssp_file_vertex_name", "size"),
    ("sssp_path", "path"),
    ("sssp_route", "vertices"),
    ("sssp_route", "arcs"),
    ("sssp_verify", "vertex"),
];

/// A C type in Fortran, with its zero, and its size in pointers and in further bytes.
#[derive(Clone)]
struct Type {
    name: String,
    zero: String,
    size: (usize, usize),
}

fn plain(name: &str, zero: &str, size: (usize, usize)) -> Type {
    Type { name: name.into(), zero: zero.into(), size }
}

struct Module {
    types: HashMap<String, Type>,
    lines: Vec<String>,
}

impl Module {
    fn new() -> Self {
        let types = [
            ("int32_t", plain("integer(c_int32_t)", "0", (0, 4))),
            ("uint32_t", plain("integer(c_int32_t)", "0", (0, 4))),
            ("int64_t", plain("integer(c_int64_t)", "0", (0, 8))),
            ("uint64_t", plain("integer(c_int64_t)", "0", (0, 8))),
            ("size_t", plain("integer(c_size_t)", "0", (1, 0))),
            ("double", plain("real(c_double)", "0", (0, 8))),
            ("char", plain("character(kind=c_char)", "c_null_char", (0, 1))),
            ("*", plain("type(c_ptr)", "c_null_ptr", (1, 0))),
        ];
        Self { types: types.map(|(name, ty)| (name.into(), ty)).into(), lines: Vec::new() }
    }

    fn type_of(&self, declaration: &Declaration) -> &Type {
        &self.types[if declaration.stars > 0 { "*" } else { declaration.base }]
    }

    fn add(&mut self, item: Item) {
        match item {
            Item::Constant { name, value } => self.constant(name, value),
            Item::Opaque(_) => {}
            Item::Alias(alias) => {
                self.types.insert(alias.name.into(), self.type_of(&alias).clone());
            }
            Item::Struct { name, fields } => self.structure(name, &fields),
            Item::Callback(signature) => {
                self.procedure(&signature, "abstract interface");
                let pointer = plain("type(c_funptr)", "c_null_funptr", (1, 0));
                self.types.insert(signature.head.name.into(), pointer);
            }
            Item::Function(signature) => self.procedure(&signature, "interface"),
        }
    }

    fn structure(&mut self, name: &str, fields: &[Declaration]) {
        let sizes = fields.iter().map(|field| self.type_of(field).size);
        let size = sizes.fold((0, 0), |sum, size| (sum.0 + size.0, sum.1 + size.1));
        self.lines.push(format!("\n  type, bind(C) :: {name}"));
        for field in fields {
            let ty = self.type_of(field);
            let whole = format!("{} * pointer_bytes + {}", size.0, size.1);
            let value = if field.name == "struct_size" { &whole } else { &ty.zero };
            self.lines.push(format!("    {} :: {} = {value}", ty.name, field.name));
        }
        self.lines.push("  end type".into());
        self.types.insert(name.into(), plain(&format!("type({name})"), &format!("{name}()"), size));
    }

    fn parameter(&self, parameter: &Declaration) -> String {
        let Declaration { constant, base, stars, name } = *parameter;
        let intent = if constant { "intent(in)" } else { "intent(inout)" };
        match (stars, self.types.get(base).map(|ty| &ty.name)) {
            (0, _) => format!("{}, value :: {name}", self.type_of(parameter).name),
            (1, None) => format!("type(c_ptr), value :: {name}"),
            // With an intent, gfortran assumes that what a struct points to is not kept or written.
            (1, Some(ty)) if base.ends_with("options") => format!("{ty}, optional :: {name}"),
            (1, Some(ty)) if ty.starts_with("type(") => format!("{ty} :: {name}"),
            // C does not say whether a pointer is to one number or to many; the name does.
            (1, Some(ty)) if base == "char" || name == "path" || name.ends_with('s') => {
                format!("{ty}, {intent} :: {name}(*)")
            }
            (1, Some(ty)) => format!("{ty}, {intent} :: {name}"),
            _ => format!("type(c_ptr), intent(out) :: {name}"),
        }
    }

    fn procedure(&mut self, Signature { head, parameters }: &Signature, block: &str) {
        let names: Vec<_> = parameters.iter().map(|parameter| parameter.name).collect();
        let returns = head.base != "void" || head.stars > 0;
        let kind = if returns { "function" } else { "subroutine" };
        // Where the template defines the name, C's own function gets another.
        let is_wrapped = TEMPLATE.contains(&format!("function {}(", head.name));
        let (name, binding) = match is_wrapped {
            true => (head.name.replace("sssp_", "sssp_c_"), format!("C, name='{}'", head.name)),
            false => (head.name.into(), "C".into()),
        };
        let mut lines = vec![
            format!("\n  {block}"),
            format!("    {kind} {name}({}) bind({binding})", names.join(", ")),
            "      import".into(),
        ];
        for parameter in parameters {
            let is_optional = NULLABLE.contains(&(head.name, parameter.name));
            let separator = if is_optional { ", optional ::" } else { " ::" };
            lines.push(format!("      {}", self.parameter(parameter).replace(" ::", separator)));
        }
        lines.extend(returns.then(|| format!("      {} :: {name}", self.type_of(head).name)));
        lines.push(format!("    end {kind}\n  end interface"));
        self.lines.extend(lines);
    }

    /// C's own function, if there is one of that name, is one of the specifics.
    fn generic(&mut self, name: &str, specifics: &[String], is_in_c: bool) {
        let specifics = specifics.join(", ");
        let own = if is_in_c { format!("{name}, ") } else { String::new() };
        self.lines.push(format!("\n  interface {name}\n    procedure {own}{specifics}"));
        self.lines.push(format!("  end interface\n  private :: {specifics}"));
    }

    fn constant(&mut self, name: &str, value: &str) {
        let value = if value == "UINT64_MAX" { -1 } else { value.parse::<i64>().unwrap() };
        let kind = if (0..=i32::MAX.into()).contains(&value) { "c_int32_t" } else { "c_int64_t" };
        let suffix = if kind == "c_int64_t" { "_c_int64_t" } else { "" };
        self.lines.push(format!("  integer({kind}), parameter :: {name} = {value}{suffix}"));
    }
}

/// A line of code, continued where it is too long.
fn wrapped(line: &str) -> String {
    let is_long = line.len() > 100 && !line.trim_start().starts_with('!');
    let is_outside_strings = |&cut: &usize| line[..cut].matches('\'').count().is_multiple_of(2);
    let commas = || line[..98].rmatch_indices(", ").map(|(cut, _)| cut);
    let cut = is_long.then(|| commas().find(is_outside_strings)).flatten();
    let Some(cut) = cut else { return format!("{line}\n") };
    format!("{}, &\n{}", &line[..cut], wrapped(&format!("        {}", &line[cut + 2..])))
}

#[test]
fn the_fortran_module_is_current() {
    let mut module = Module::new();
    let code = parse::bare(&crate::header());
    let mut items = parse::items(&code);
    items.sort_by_key(|item| match item {
        Item::Constant { .. } => 0,
        Item::Function(_) => 2,
        _ => 1,
    });
    items.into_iter().for_each(|item| module.add(item));
    let template = TEMPLATE.replace("\n@arrays\n", &format!("\n{ARRAYS}"));
    let (text, generics) = generics::expand(&template);
    for (name, specifics) in &generics {
        module.generic(name, specifics, code.contains(&format!(" {name}(")));
    }
    let text = text.replace("\n@declarations", &format!("\n{}", module.lines.join("\n")));
    let lines =
        text.lines().filter(|line| !line.starts_with("@@")).flat_map(generics::for_each_rank);
    crate::check_current(MODULE, &lines.map(|line| wrapped(&line)).collect::<String>());
}

//! The Fortran module declares all that the header does, since that part of it is derived here.

use std::collections::HashMap;

use crate::parse::{self, Declaration, Item, Signature};

const MODULE: &str = "include/sssp.f90";
const START: &str =
    "  ! From here to `contains`, tests/interfaces derives this file from sssp.h.\n";
const END: &str = "\ncontains\n";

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
            (1, None) if name == "distances" => format!("type(*), {intent} :: {name}(*)"),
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
        let mut lines = vec![
            format!("\n  {block}"),
            wrapped(format!("    {kind} {}({}) bind(C)", head.name, names.join(", "))),
            "      import".into(),
        ];
        lines.extend(parameters.iter().map(|each| format!("      {}", self.parameter(each))));
        lines
            .extend(returns.then(|| format!("      {} :: {}", self.type_of(head).name, head.name)));
        self.lines.extend(lines.into_iter().chain([format!("    end {kind}\n  end interface")]));
    }

    fn constant(&mut self, name: &str, value: &str) {
        let value = if value == "UINT64_MAX" { -1 } else { value.parse::<i64>().unwrap() };
        let kind = if (0..=i32::MAX.into()).contains(&value) { "c_int32_t" } else { "c_int64_t" };
        let suffix = if kind == "c_int64_t" { "_c_int64_t" } else { "" };
        self.lines.push(format!("  integer({kind}), parameter :: {name} = {value}{suffix}"));
    }
}

fn wrapped(line: String) -> String {
    let Some(cut) = line.get(..96).and_then(|start| start.rfind(", ")) else { return line };
    format!("{}, &\n{}", &line[..cut], wrapped(format!("        {}", &line[cut + 2..])))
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
    let old = std::fs::read_to_string(crate::in_checkout(MODULE)).unwrap();
    let (before, after) = (old.split_once(START).unwrap().0, old.split_once(END).unwrap().1);
    let derived = module.lines.join("\n");
    crate::check_current(MODULE, &format!("{before}{START}\n{derived}\n{END}{after}"));
}

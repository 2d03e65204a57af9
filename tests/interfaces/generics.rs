//! Expands the `@generic` procedures and `@RANK` lines of `sssp.f90.in`, since Fortran has no templates.

use std::collections::BTreeMap;

/// Each type in Fortran, and its `sssp_type`. The integers come first.
const NUMBERS: [(&str, &str); 4] = [
    ("integer(c_int32_t)", "I32"),
    ("integer(c_int64_t)", "I64"),
    ("real(c_float)", "F32"),
    ("real(c_double)", "F64"),
];

/// The most dimensions that an array can have.
const MAX_RANK: usize = 15;

/// The names of each generic's specifics.
pub type Generics<'a> = BTreeMap<&'a str, Vec<String>>;

/// The name and text of `procedure` for each choice of types for `letters`.
fn specifics(generic: &str, letters: &str, procedure: &str) -> Vec<(String, String)> {
    let name = generic.replace("sssp_", "") + if letters.is_empty() { "_string" } else { "" };
    let mut made = vec![(name, procedure.replace("@generic", generic))];
    for letter in letters.split_whitespace() {
        let types = if letter == "T" { &NUMBERS[..] } else { &NUMBERS[..2] };
        let for_each_type = |(name, text): (String, String)| {
            types.iter().map(move |(ty, code)| {
                let text = text.replace(&format!("@{letter}_CODE"), &format!("SSSP_{code}"));
                (format!("{name}_{}", code.to_lowercase()), text.replace(&format!("@{letter}"), ty))
            })
        };
        made = made.into_iter().flat_map(for_each_type).collect();
    }
    made
}

pub fn expand(template: &str) -> (String, Generics<'_>) {
    let mut pieces = template.split("\n@generic ");
    let (mut text, mut generics) = (pieces.next().unwrap().to_owned(), Generics::new());
    for piece in pieces {
        let (head, rest) = piece.split_once('\n').unwrap();
        let (names, letters) = head.split_once(" with ").unwrap_or((head, ""));
        let (procedure, rest) =
            rest.split_at(rest.find("end function\n").unwrap() + "end function\n".len());
        for generic in names.split(' ') {
            for (name, body) in specifics(generic, letters, procedure) {
                text += &format!("\n{}", body.replace("@specific", &name));
                generics.entry(generic).or_default().push(name);
            }
        }
        text += rest;
    }
    (text, generics)
}

/// The line once for each rank if it has `@RANK`, and otherwise as it is.
pub fn for_each_rank(line: &str) -> Vec<String> {
    let of_rank = |rank: usize| {
        let subscripts: Vec<_> = (1..=rank).map(|dimension| format!("i({dimension})")).collect();
        line.replace("@RANK", &rank.to_string()).replace("@SUBSCRIPTS", &subscripts.join(", "))
    };
    if line.contains("@RANK") { (1..=MAX_RANK).map(of_rank).collect() } else { vec![line.into()] }
}

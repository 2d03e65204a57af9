//! Reads the few forms of C that `sssp.h` has.

/// A declaration such as `const struct sssp_csr *csr`.
#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub constant: bool,
    pub base: &'a str,
    pub stars: usize,
    pub name: &'a str,
}

pub struct Signature<'a> {
    /// The function's name, with the type of its result.
    pub head: Declaration<'a>,
    pub parameters: Vec<Declaration<'a>>,
}

pub enum Item<'a> {
    Constant { name: &'a str, value: &'a str },
    Opaque(&'a str),
    Alias(Declaration<'a>),
    Struct { name: &'a str, fields: Vec<Declaration<'a>> },
    Callback(Signature<'a>),
    Function(Signature<'a>),
}

/// The header with no comments or blank lines.
pub fn bare(header: &str) -> String {
    let code = header.split("/*").map(|piece| piece.split_once("*/").unwrap_or_default().1);
    let lines = code.flat_map(str::lines).filter(|line| !line.trim().is_empty());
    lines.flat_map(|line| [line.split("//").next().unwrap().trim_end(), "\n"]).collect()
}

/// The items of a [`bare`] header, in order.
pub fn items(mut code: &str) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    while let Some((line, rest)) = code.trim_start().split_once('\n') {
        let is_forward = line.starts_with("struct ") && !line.contains('(');
        if line.starts_with(['#', '}']) || line.starts_with("extern ") || is_forward {
            let defined = line.strip_prefix("#define ").and_then(|text| text.split_once(' '));
            items.extend(defined.map(|(name, value)| Item::Constant { name, value }));
            code = rest;
        } else {
            let body_end = if line.ends_with('{') { code.find('}').unwrap() } else { 0 };
            let end = body_end + code[body_end..].find(';').unwrap();
            items.push(statement(code[..end].trim()));
            code = &code[end + 1..];
        }
    }
    items
}

fn statement(text: &str) -> Item<'_> {
    let Some(defined) = text.strip_prefix("typedef ") else {
        let (head, list) = text.split_once('(').unwrap();
        return Item::Function(signature(declaration(head), list));
    };
    if let Some((head, body)) = defined.split_once('{') {
        let fields = body.split_once('}').unwrap().0.trim().split_terminator(';');
        Item::Struct { name: declaration(head).base, fields: fields.map(declaration).collect() }
    } else if let Some((result, rest)) = defined.split_once("(*") {
        let (name, list) = rest.split_once(")(").unwrap();
        Item::Callback(signature(Declaration { name, ..declaration(result) }, list))
    } else if defined.starts_with("struct ") {
        Item::Opaque(declaration(defined).name)
    } else {
        Item::Alias(declaration(defined))
    }
}

fn signature<'a>(head: Declaration<'a>, list: &'a str) -> Signature<'a> {
    let parameters = list.trim_end_matches(')').split(',').filter(|&text| text != "void");
    Signature { head, parameters: parameters.map(declaration).collect() }
}

fn declaration(text: &str) -> Declaration<'_> {
    assert!(!text.contains(['[', '(']), "this parser knows no such declaration: {text}");
    let mut words =
        text.split([' ', '\n', '*']).filter(|word| !["", "const", "struct"].contains(word));
    let (base, name) = (words.next().unwrap(), words.next().unwrap_or_default());
    Declaration { constant: text.contains("const "), base, stars: text.matches('*').count(), name }
}

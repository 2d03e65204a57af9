//! Python's literals, in which NetworkX writes attributes and the names that are tuples.

use super::is_missing;
use crate::prelude::*;

/// Where `stop` first holds, outside all strings and brackets and within the line.
pub(crate) fn find_outside(text: &[u8], stop: impl Fn(u8) -> bool) -> Option<usize> {
    let (mut depth, mut quote, mut escaped) = (0usize, None, false);
    for (at, &byte) in text.iter().enumerate().take_while(|it| *it.1 != b'\n') {
        match (quote, byte) {
            (Some(_), _) if escaped => escaped = false,
            (Some(_), b'\\') => escaped = true,
            (Some(_), _) => quote = quote.filter(|&quote| quote != byte),
            _ if depth == 0 && stop(byte) => return Some(at),
            (_, b'\'' | b'"') => quote = Some(byte),
            (_, b'(' | b'[' | b'{') => depth += 1,
            (_, b')' | b']' | b'}') => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}

/// Whether `text` starts as a dictionary does, with no key or one that is a string or a number.
pub(crate) fn is_dictionary(text: &[u8]) -> bool {
    match text {
        [b'{', b'\'' | b'"' | b'}', ..] | [b'{', b'u', b'\'', ..] => true,
        [b'{', b'0'..=b'9', rest @ ..] => {
            rest.iter().find(|it| !it.is_ascii_digit()) == Some(&b':')
        }
        _ => false,
    }
}

/// The length of the dictionary or tuple that `text` starts with, if it is closed on its line.
pub(crate) fn len(text: &[u8]) -> Option<usize> {
    let close = if text[0] == b'{' { b'}' } else { b')' };
    find_outside(&text[1..], |byte| byte == close).map(|inner| inner + 2)
}

/// The value of `key` in a dictionary, or of `weight`. `None` for an arc that is to be dropped.
pub(super) fn weight(cell: &[u8], key: Option<&str>, how: &ReadOptions) -> Result<Option<Weight>> {
    if len(cell) != Some(cell.len()) {
        fail!(Format, "the attributes {} are no Python dictionary", quoted(cell));
    }
    let (wanted, mut rest) = (key.unwrap_or("weight").as_bytes(), &cell[1..]);
    let mut entries = std::iter::from_fn(move || {
        let end = find_outside(rest, |byte| byte == b',' || byte == b'}')?;
        let entry = &rest.split_off(..=end)?[..end];
        let colon = find_outside(entry, |byte| byte == b':')?;
        Some((bare(&entry[..colon]), bare(&entry[colon + 1..])))
    });
    match entries.find(|entry| entry.0 == wanted) {
        Some((_, value)) if !is_missing(value) => Weight::parse(value).map(Some),
        // As NetworkX itself has it.
        None if cell == b"{}" && key.is_none() && how.missing_weight.is_none() => {
            Ok(Some(Weight::Whole(1)))
        }
        _ => how.missing(|| format!("the attributes have no {}", quoted(wanted))),
    }
}

/// A value without its quotes, or the type around it in `np.float64(7.5)` and `Decimal('7.5')`.
fn bare(mut value: &[u8]) -> &[u8] {
    value = trim(value);
    if let Some(open) = value.iter().position(|&byte| byte == b'(')
        && value[0].is_ascii_alphabetic()
        && let Some(inner) = value[open + 1..].strip_suffix(b")").filter(|it| !it.contains(&b','))
    {
        value = inner;
    }
    match value {
        [b'\'', inner @ .., b'\''] | [b'"', inner @ .., b'"'] => inner,
        [b'u', b'\'', inner @ .., b'\''] => inner,
        _ => value,
    }
}

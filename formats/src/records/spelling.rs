//! What the names of a file's vertices stand for, and those that look like a misreading.

use std::sync::OnceLock;

use encoding_rs::WINDOWS_1252;
use unicode_normalization::UnicodeNormalization;

use super::decimal::{has_unit, is_missing, unit_of};
use crate::prelude::*;

/// Below this, a float is the whole number that was meant.
const EXACT_FLOATS: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
/// Longer names are no slips of the hand, and would take memory to normalise.
const LONGEST: usize = 1 << 10;

/// The whole number that a name such as `7`, `007`, `7.0` or `7e0` stands for.
#[inline]
pub(crate) fn number_in(name: &[u8]) -> Option<u64> {
    let is_numeral = || matches!(name.first(), Some(b'0'..=b'9' | b'+'));
    canonical_number(name).or_else(|| match is_numeral().then(|| Weight::parse(name))?.ok()? {
        Weight::Whole(whole) => Some(whole),
        Weight::Real(real) if real.fract() == 0.0 && real < EXACT_FLOATS => Some(real as u64),
        _ => None,
    })
}

/// The name and the weight in an entry such as `b:7`, `b=7`, `b,7`, `b(7)`, `b[7]` or `(b,7)`.
pub(crate) fn weighed(entry: &[u8]) -> Option<(&[u8], &[u8])> {
    let entry = match entry {
        [b'(', inner @ .., b')'] => inner,
        [inner @ .., b')' | b']'] => inner,
        _ => entry,
    };
    let mark = entry.iter().rposition(|byte| b",:([=".contains(byte))?;
    let (name, weight) = (trim(&entry[..mark]), trim(&entry[mark + 1..]));
    let name = name.strip_suffix(b":").or(name.strip_suffix(b"=")).unwrap_or(name);
    let is_weight =
        || canonical_number(weight).is_some() || Weight::parse(weight).is_ok() || has_unit(weight);
    (!name.is_empty() && !name.contains(&b',') && is_weight()).then_some((name, weight))
}

/// The names as numbers, if they are what NumPy or pandas make of ids in a column of floats.
pub(super) fn as_numbers(texts: &Texts, job: &mut Job, known: Known) -> Result<Option<Vec<u64>>> {
    if job.how.numeric_names.is_some() {
        return Ok(None);
    }
    job.warnings.extend(texts.iter().find(|name| is_rounded(name)).map(|name| {
        format!(
            "the vertex {} has fewer digits than an id of its size, as if a spreadsheet had rounded \
             it; --names numbers reads it as a number, and --names text as it is spelled",
            quoted(name)
        )
    }));
    let mut numbers = memory::collect(texts.iter().filter_map(number_in))?;
    if let Some(word) = texts.iter().find(|name| number_in(name).is_none()) {
        if numbers.len() > texts.len() / 2 {
            let (word, flags) =
                (quoted(word), "--names numbers finds its line, and --names text accepts it");
            warning!(job, "most vertices are numbers, but {word} is not, so all are text; {flags}");
        }
        return Ok(None);
    }
    let float = |name: &[u8]| {
        (name.contains(&b'.') || exponent_at(name).is_some())
            && !matches!(name, [b'0', b'0'..=b'9', ..])
    };
    // GraphML declares its ids.
    if !matches!(known, Known::Attributes(_))
        && texts.iter().all(|name| canonical_number(name).is_some() || float(name))
    {
        job.notes.push("vertices such as 7.0 are whole numbers".into());
        return Ok(Some(numbers));
    }
    numbers.sort_unstable();
    if let Some(twice) = numbers.windows(2).find(|pair| pair[0] == pair[1]) {
        let mut spellings = texts.iter().filter(|name| number_in(name) == Some(twice[0]));
        let [one, other] = [(); 2].map(|()| quoted(spellings.next().unwrap_or_default()));
        let flags = "--names numbers makes them one, and --names text keeps both";
        warning!(job, "{one} and {other} were read as two vertices; {flags}");
    }
    Ok(None)
}

fn exponent_at(name: &[u8]) -> Option<usize> {
    name.windows(2).position(|pair| pair.eq_ignore_ascii_case(b"e+"))
}

/// Whether a name is like `1.12346E+10`, whose exponent stands for digits that are gone.
/// R's `1e+05` has lost none.
fn is_rounded(name: &[u8]) -> bool {
    let [b'1'..=b'9', rest @ ..] = name else { return false };
    let Some((fraction, exponent)) = exponent_at(rest).map(|at| rest.split_at(at)) else {
        return false;
    };
    matches!((fraction, exponent[0]), ([b'.' | b',', ..], _) | ([], b'E'))
        && number_in(&exponent[2..]).is_some_and(|it| it >= fraction.len().max(1) as u64)
}

/// The names in UTF-8. Those that are not are taken for Windows-1252, as spreadsheets save them.
pub(crate) fn as_text(mut texts: Dictionary, job: &mut Job) -> Result<Dictionary> {
    let is_legacy = |name: &&[u8]| !name.is_ascii() && str::from_utf8(name).is_err();
    if let Some(legacy) = { texts.names.iter().find(is_legacy) } {
        if let Some(modern) = texts.names.iter().find(|it| !it.is_ascii() && !is_legacy(it)) {
            let (modern, legacy) = (quoted(modern), quoted(&from_legacy(legacy)?));
            fail!(Format, "the name {modern} is in UTF-8 and {legacy} is not; pass --encoding");
        }
        job.warnings.push(legacy_warning(legacy)?);
        let mut decoded = Dictionary::default();
        texts.names.iter().try_for_each(|name| decoded.number(&from_legacy(name)?).map(drop))?;
        texts = decoded;
    }
    if job.how.numeric_names.is_none() {
        let is_split = job.separator > 0 && !job.quotes && job.how.separator.is_none();
        let (separator, found) =
            (is_split.then_some(job.separator), [const { OnceLock::new() }; 2]);
        let is_word =
            |it: &[u8]| it[0].is_ascii_alphabetic() && it.iter().all(u8::is_ascii_alphanumeric);
        let odd = || texts.names.iter().filter(|it| !is_word(it) || is_missing(it));
        let misread = || Ok(odd().find_map(|name| misreading(name, &texts, separator)));
        // Each check reads all names, so they run side by side.
        let check = |at: usize| _ = found[at].set(if at == 0 { misread() } else { twins(&texts) });
        job.host.for_each(0..2, check)?;
        let warnings = found
            .into_iter()
            .filter_map(OnceLock::into_inner)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .flatten();
        job.warnings.extend(warnings.map(|it| it + "; --names text confirms the names"));
    }
    Ok(texts)
}

fn from_legacy(text: &[u8]) -> Result<Vec<u8>> {
    // No byte takes more than three.
    let mut decoded = memory::filled(3 * text.len(), 0)?;
    let mut decoder = WINDOWS_1252.new_decoder_without_bom_handling();
    let (.., len) = decoder.decode_to_utf8_without_replacement(text, &mut decoded, true);
    decoded.truncate(len);
    Ok(decoded)
}

pub(crate) fn legacy_warning(example: &[u8]) -> Result<String> {
    let (example, read) = (quoted(&from_legacy(example)?), "was read as Windows-1252");
    Ok(format!(
        "the text is not UTF-8, and {read}, which gives {example}; --encoding names another"
    ))
}

/// A warning about a name that looks like a weight, or like several cells in one. The
/// `separator` is given if it was guessed, and no quotes show that other marks are meant.
fn misreading(name: &[u8], all: &Dictionary, separator: Option<u8>) -> Option<String> {
    // A mark with a space after it is prose, and one in brackets is part of a tuple.
    let parts = |&at: &usize| match name[at..] {
        [b',' | b';' | b'|', b' ', ..] => false,
        [mark @ (b',' | b';' | b'|' | b'\t'), ..] => Some(mark) != separator,
        [b'-', b'>', ..] | [b':'] => true,
        _ => false,
    };
    let is_tuple = matches!(name, [b'(', .., b')']);
    // Nan is a person, and Na an element.
    let is_gap = is_missing(name) && !matches!(name, b"Nan" | b"Na");
    let why = if unit_of(name, true).is_some() {
        "looks like a weight".into()
    } else if is_gap || matches!(name, b"[]" | [b'[', b'\'', .., b']']) {
        "looks like a gap in the data, or a list".into()
    } else if carries_weight(name, all) {
        "looks like another one with a weight".into()
    } else {
        match name[(0..name.len()).find(parts).filter(|_| separator.is_some() && !is_tuple)?] {
            b'-' => "holds an arrow, as a whole arc would".into(),
            mark if separator != Some(b' ') => {
                format!("holds {}, as several would", quoted(&[mark]))
            }
            b'\t' => "holds a tab, at which --separator tab would part it".into(),
            mark => {
                format!("holds `{0}`, at which --separator '{0}' would part it", char::from(mark))
            }
        }
    };
    Some(format!("the vertex {} {why}", quoted(name)))
}

/// Whether `name` looks like another name with a weight joined to it.
fn carries_weight(name: &[u8], all: &Dictionary) -> bool {
    let is_vertex = |it: &[u8]| all.find(it).is_some() || it.windows(2).any(|it| it == b": ");
    if let Some((stem, weight)) = weighed(name) {
        // `b(2 km)` and `a b(2)` are pieces of an adjacency list, where `Old Mill (2)` is a name.
        let is_entry = stem.contains(&b' ') && name.get(stem.len()) == Some(&b'(');
        return is_vertex(stem) || has_unit(weight) || is_entry;
    }
    let space = name.iter().position(|&byte| byte == b' ');
    match (space, name) {
        (Some(at), _) if unit_of(&name[at + 1..], true).is_some() => is_vertex(&name[..at]),
        (_, [b'(', .., b')']) => name[1..].split(|&it| it == b',').next().is_some_and(is_vertex),
        _ => false,
    }
}

/// Writes `name` without what tells twins apart: case, Unicode form, doubled spaces, a final stop.
fn fold(name: &[u8], folded: &mut Vec<u8>) {
    folded.clear();
    if name.is_ascii() {
        folded.extend(name.iter().map(u8::to_ascii_lowercase));
    } else {
        let lower: String =
            String::from_utf8_lossy(name).nfkc().flat_map(char::to_lowercase).collect();
        folded.extend(lower.as_bytes());
    }
    folded.dedup_by(|next, kept| *next == b' ' && *kept == b' ');
    folded.pop_if(|last| *last == b'.');
}

/// A warning about the first two names that differ only so.
fn twins(all: &Dictionary) -> Result<Option<String>> {
    // Only the names that folding changes are kept: the others are in `all` already.
    let (mut changed, mut origins, mut folded) = (Dictionary::default(), Vec::new(), Vec::new());
    let has_lower = all.names.iter().any(|name| !name.iter().any(u8::is_ascii_uppercase));
    let is_folded = |name: &[u8]| name.iter().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'));
    for name in all.names.iter().filter(|name| name.len() <= LONGEST && !is_folded(name)) {
        fold(name, &mut folded);
        if folded == name {
            continue;
        }
        let index = changed.number(&folded)? as usize;
        let plain =
            has_lower.then(|| all.find(&folded)).flatten().map(|twin| all.names.get(twin as usize));
        if let Some(twin) = origins[..].get(index).copied().or(plain) {
            let (twin, name) = (quoted(twin), quoted(name));
            let how = "differ only in case, Unicode form, spacing or a final stop";
            return Ok(Some(format!("{twin} and {name} are two vertices, though they {how}")));
        }
        origins.try_push(name)?;
    }
    Ok(None)
}

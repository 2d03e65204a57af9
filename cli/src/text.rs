//! How numbers and names are written.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::time::Duration;

use sssp::io::{Name, Names};

/// A weight or a distance, held exactly.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Amount {
    /// Of any integer type.
    Integer(i128),
    /// Of a floating type, or the infinity that stands for no path.
    Real(f64),
}

impl Amount {
    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Real(real) => real,
        }
    }

    /// The amount as an integer, if it is one that a float holds exactly.
    pub fn whole(self) -> Option<i128> {
        match self {
            Self::Integer(integer) => Some(integer),
            Self::Real(real) => {
                let exact = real.abs() <= (1u64 << f64::MANTISSA_DIGITS) as f64;
                (exact && real.fract() == 0.0).then_some(real as i128)
            }
        }
    }

    /// The amount in JSON, where infinity is `null`.
    pub fn json(self) -> serde_json::Value {
        match self {
            Self::Integer(integer) => serde_json::Number::from_i128(integer).into(),
            Self::Real(real) => real.into(),
        }
    }
}

impl fmt::Display for Amount {
    /// A float has the fewest digits that give it back, and an exponent only if it is extreme.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Integer(integer) => match i64::try_from(integer) {
                Ok(narrow) => formatter.write_str(itoa::Buffer::new().format(narrow)),
                Err(_) => integer.fmt(formatter),
            },
            Self::Real(0.0) => formatter.write_str("0"),
            Self::Real(real) if (1e-5..1e16).contains(&real.abs()) => real.fmt(formatter),
            Self::Real(real) => write!(formatter, "{real:e}"),
        }
    }
}

/// The name of a vertex that the graph has.
pub fn name(names: &Names, vertex: u64) -> Name<'_> {
    names.name(vertex).expect("the names and the graph have the same vertices")
}

/// Whether a character would end a row, or act on a terminal or on the text around it.
pub fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with escapes such as `\t` and `\u{1b}` for its active characters.
pub fn inert(text: &str) -> Cow<'_, str> {
    if !text.contains(is_active) {
        return text.into();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        match is_active(character) {
            true => escaped.extend(character.escape_default()),
            false => escaped.push(character),
        }
    }
    escaped.into()
}

/// Whether a spreadsheet would take this cell for a formula, or one that was so escaped for text.
pub fn is_formula(cell: &str) -> bool {
    let negative = cell.strip_prefix('-').is_some_and(|digits| digits.parse::<u64>().is_ok());
    cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@']) && !negative
}

/// A vertex's name, safe in a row of text and on a terminal.
pub struct Shown<'a>(pub Name<'a>);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Name::Number(number) => formatter.write_str(itoa::Buffer::new().format(number)),
            Name::Text(text) => formatter.write_str(&inert(text)),
            other => formatter.write_str(&inert(&other.to_string())),
        }
    }
}

/// A name in a table with this separator: quoted if need be, and never a formula.
pub struct Cell<'a>(pub Name<'a>, pub char);

impl fmt::Display for Cell<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Name::Text(text), ',' | '\t') = (self.0, self.1) else { return self.0.fmt(formatter) };
        let guard = if is_formula(text.trim_start()) { "'" } else { "" };
        // Spreadsheets split at semicolons in some countries, and `#` may start a comment.
        let special = |character| is_active(character) || "\",;|".contains(character);
        if text.contains(special) || text.starts_with(['#', '%', '/']) {
            return write!(formatter, "\"{guard}{}\"", text.replace('"', "\"\""));
        }
        write!(formatter, "{guard}{text}")
    }
}

/// A count with commas between its thousands.
pub struct Count(pub usize);

impl fmt::Display for Count {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.0.to_string();
        for (index, digit) in digits.char_indices() {
            if index > 0 && (digits.len() - index).is_multiple_of(3) {
                formatter.write_char(',')?;
            }
            formatter.write_char(digit)?;
        }
        Ok(())
    }
}

/// `count` with the noun that suits it.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", Count(count), if count == 1 { one } else { many })
}

/// A time in the unit that suits it.
pub fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds @ 0.001.. => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{:.3} ms", seconds * 1e3),
    }
}

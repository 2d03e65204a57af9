//! Numbers as spreadsheets write them: with a decimal comma, or with their digits in groups.

use crate::Job;
use crate::error::{Result, fail};
use crate::scan::quoted;
use crate::triples::Plain;
use crate::weights::{LONGEST_RESPELLED, Weight};

/// What may stand between groups of digits, besides the mark that is not the decimal one.
const GROUPERS: [char; 6] = [' ', '\'', '\u{2019}', '\u{a0}', '\u{2009}', '\u{202f}'];

/// A table's decimal mark.
#[derive(Clone, Copy)]
pub(super) struct Decimal {
    pub(super) mark: char,
    /// Whether the caller or a weight showed it; otherwise it is just the usual one.
    sure: bool,
}

/// What a number shows of the decimal mark.
enum Evidence {
    None,
    Mark(char),
    /// As in `1,234`, which is a fraction or a thousand times that.
    Either(char),
}

fn evidence(cell: &[u8]) -> Evidence {
    let Some(last) = cell.iter().rposition(|byte| b".,".contains(byte)) else {
        return Evidence::None;
    };
    let (before, mark, after) = (&cell[..last], char::from(cell[last]), &cell[last + 1..]);
    let digits = |text: &[u8]| text.iter().all(u8::is_ascii_digit);
    match before.strip_prefix(b"-").or(before.strip_prefix(b"+")).unwrap_or(before) {
        _ if before.contains(&cell[last]) => Evidence::Mark(other(mark)),
        whole @ [b'1'..=b'9', ..] if whole.len() <= 3 && after.len() == 3 => {
            if digits(whole) && digits(after) {
                Evidence::Either(mark)
            } else {
                Evidence::Mark(mark)
            }
        }
        _ => Evidence::Mark(mark),
    }
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// Whether a cell is a finite number, with either decimal mark.
pub(super) fn is_number(cell: &[u8]) -> bool {
    let mark = match evidence(cell) {
        Evidence::None => '.',
        Evidence::Mark(mark) | Evidence::Either(mark) => mark,
    };
    with_mark(cell, mark).is_ok_and(|weight| weight.to_f64().is_finite())
}

/// Whether a cell is empty, or is how spreadsheets, R, pandas or SQL write an empty one.
pub(crate) fn is_missing(cell: &[u8]) -> bool {
    let words = ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n"];
    words.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

impl Decimal {
    /// The mark that the caller gives or the weights show. Any doubt about it is told.
    pub(super) fn choose<'a>(
        job: &mut Job,
        weights: impl Iterator<Item = &'a [u8]> + Clone,
        separator: u8,
    ) -> Self {
        let decimal =
            job.how.decimal.map_or_else(|| Self::of(weights.clone(), separator), Self::given);
        job.warnings.extend(decimal.doubt(weights));
        decimal
    }

    fn given(mark: char) -> Self {
        Self { mark, sure: true }
    }

    /// The mark that some weights show; failing that, a comma goes with semicolons.
    fn of<'a>(weights: impl Iterator<Item = &'a [u8]>, separator: u8) -> Self {
        let shown = weights.filter(|cell| is_number(cell)).find_map(|cell| match evidence(cell) {
            Evidence::Mark(mark) => Some(Self::given(mark)),
            _ => None,
        });
        shown.unwrap_or(Self { mark: if separator == b';' { ',' } else { '.' }, sure: false })
    }

    /// A warning, if nothing but custom says that the mark in these weights is a decimal one.
    fn doubt<'a>(self, mut weights: impl Iterator<Item = &'a [u8]> + Clone) -> Option<String> {
        // What prints three decimals does so in every row.
        let whole = weights.clone().any(|cell| cell.iter().all(u8::is_ascii_digit));
        let either =
            |cell: &&[u8]| matches!(evidence(cell), Evidence::Either(it) if it == self.mark);
        let cell = weights.find(either).filter(|_| !self.sure && (self.mark == ',' || whole))?;
        Some(format!(
            "the weight {} was read as a fraction; if its mark parts thousands, pass --decimal {}",
            quoted(cell),
            if self.mark == ',' { "point" } else { "comma" }
        ))
    }

    #[inline]
    pub(super) fn parse(self, cell: &[u8]) -> Result<Weight> {
        match Plain::weight(cell, self.mark == '.') {
            Some((weight, [])) => Ok(weight),
            _ => self.parse_marked(cell),
        }
    }

    fn parse_marked(self, cell: &[u8]) -> Result<Weight> {
        match evidence(cell) {
            Evidence::Either(mark) if mark != self.mark && !self.sure => fail!(
                Format,
                "the weight {} may have a decimal mark or a thousands separator; \
                 say which with --decimal point or --decimal comma",
                quoted(cell)
            ),
            Evidence::Mark(mark) if mark != self.mark => {
                let weight = with_mark(cell, mark)?;
                if self.sure {
                    let (cell, mark) = (quoted(cell), self.mark);
                    fail!(Format, "the decimal mark is `{mark}` (--decimal), and not so in {cell}");
                }
                Ok(weight)
            }
            _ => with_mark(cell, self.mark),
        }
    }
}

fn with_mark(cell: &[u8], mark: char) -> Result<Weight> {
    let bare = cell.iter().all(|&byte| byte.is_ascii_digit() || (byte == b'.' && mark == '.'));
    if bare || cell.len() > LONGEST_RESPELLED {
        return Weight::parse(cell);
    }
    let text = String::from_utf8_lossy(cell);
    let (whole, fraction) = text.split_once(mark).map_or((&*text, None), |it| (it.0, Some(it.1)));
    let mut groups = whole.split(|it| it == other(mark) || GROUPERS.contains(&it));
    let mut plain = groups.clone().collect::<String>().replace('\u{2212}', "-");
    let first = groups.next().unwrap_or_default().trim_start_matches(['-', '+', '\u{2212}']);
    let grouped = groups.all(|group| group.len() == 3 && (1..=3).contains(&first.len()));
    plain.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]));
    match Weight::parse(plain.as_bytes()) {
        Ok(weight) if grouped => Ok(weight),
        Err(error) if plain == text => Err(error),
        _ => fail!(Format, "the weight {} is not a number", quoted(cell)),
    }
}

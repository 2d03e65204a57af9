//! Numbers as people write them: with a decimal comma, with their digits in groups, or with a unit.

use super::roles::among;
use crate::memory::copy;
use crate::prelude::*;
use crate::triples::Plain;
use crate::weights::LONGEST_RESPELLED;

/// What may stand between groups of digits, besides the mark that is not the decimal one.
const GROUPERS: [char; 6] = [' ', '\'', '\u{2019}', '\u{a0}', '\u{2009}', '\u{202f}'];
pub(super) const UNITS: &str = "km m cm mm mi ft yd miles meters metres s ms sec secs seconds min \
                                mins minutes h hr hrs hours days kg % € $ £ ¥ r$ eur usd gbp chf";

/// How the weights of a file are written.
#[derive(Default)]
pub(crate) struct Decimal {
    /// With none, the format has plain numbers.
    pub(super) mark: Option<char>,
    /// Whether the caller or a weight showed it; otherwise it is just the usual one.
    sure: bool,
    /// What stands before and after each number.
    unit: [Vec<u8>; 2],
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
pub(crate) fn is_number(cell: &[u8]) -> bool {
    let mark = match evidence(cell) {
        Evidence::None => '.',
        Evidence::Mark(mark) | Evidence::Either(mark) => mark,
    };
    with_mark(cell, mark).is_ok_and(|weight| weight.to_f64().is_finite())
}

/// Whether a cell is empty, or is how spreadsheets, R, pandas or SQL write an empty one.
#[inline]
pub(crate) fn is_missing(cell: &[u8]) -> bool {
    let words = ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n"];
    cell.len() <= 4 && words.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

/// What stands before and after the number in a cell such as `2 km`, `$5` or `(7)`, if anything does.
/// After a space, any word will do unless the unit must be `known`.
pub(super) fn unit_of(cell: &[u8], known: bool) -> Option<[&[u8]; 2]> {
    let start = cell
        .iter()
        .take(5)
        .take_while(|it| !it.is_ascii_alphabetic())
        .position(|byte| matches!(byte, b'0'..=b'9' | b'-'))?;
    let len = cell[start + 1..].iter().take_while(|it| matches!(it, b'0'..=b'9' | b'.' | b','));
    let (before, after) = (&cell[..start], &cell[start + 1 + len.count()..]);
    let [first, last] = [before, after].map(|part| {
        str::from_utf8(trim(part)).unwrap_or("?").trim_matches(['(', ')', '[', ']', '{', '}'])
    });
    let is_word = !known && after.starts_with(b" ") && last.chars().all(char::is_alphabetic);
    // `3M` and `5H` are rooms and seats.
    let is_unit =
        last.is_empty() || is_word || (among(UNITS, last) && !matches!(last, "M" | "S" | "H"));
    let number = &cell[start..cell.len() - after.len()];
    (number.len() < cell.len() && "€$£¥".contains(first) && is_unit && is_number(number))
        .then_some([before, after])
}

/// Whether a cell is an amount in any form, such as `00:05:00`, `1h 30m` or `USD 5`. `M1` is a road.
pub(super) fn is_amount(cell: &[u8]) -> bool {
    let mut words = cell.split(|byte| byte.is_ascii_digit() || b" .,:".contains(byte));
    let is_unit =
        |word: &[u8]| word.is_empty() || str::from_utf8(word).is_ok_and(|it| among(UNITS, it));
    let is_road = || cell[0].is_ascii_alphabetic() && !cell.contains(&b' ');
    cell.iter().any(u8::is_ascii_digit) && !is_road() && words.all(is_unit)
}

pub(crate) fn has_unit(cell: &[u8]) -> bool {
    unit_of(cell, false).is_some()
}

impl Decimal {
    /// As the caller says, or as the weights of a table show. A doubt is told.
    pub(crate) fn choose<'a>(
        job: &mut Job,
        weights: impl Iterator<Item = &'a [u8]> + Clone,
        is_table: bool,
    ) -> Result<Self> {
        let first = weights.clone().find(|cell| !is_missing(cell));
        let unit = first.filter(|_| job.how.weight_column.is_some());
        let [before, after] = unit.and_then(|it| unit_of(it, false)).unwrap_or_default();
        let unit = [copy(before)?, copy(after)?];
        let mut weights = weights.filter_map(|cell| without([before, after], cell));
        let shown = |cell| match evidence(cell) {
            Evidence::Mark(mark) if is_table && is_number(cell) => Some(mark),
            _ => None,
        };
        let sure = job.how.decimal.or_else(|| weights.clone().find_map(shown));
        let mark = sure.or(is_table.then_some(if job.separator == b';' { ',' } else { '.' }));
        // What prints three decimals does so in every row.
        let whole = weights.clone().any(|cell| cell.iter().all(u8::is_ascii_digit));
        let either = |it: &&[u8]| matches!(evidence(it), Evidence::Either(it) if Some(it) == mark);
        let (is_comma, marks) = (mark == Some(','), ["point", "comma"]);
        if let Some(cell) = weights.find(either).filter(|_| sure.is_none() && (is_comma || whole)) {
            let [taken, other] = [is_comma, !is_comma].map(|it| marks[usize::from(it)]);
            let flags = format!("--decimal {taken} confirms that, and --decimal {other} denies it");
            warning!(job, "the weight {} was read as a fraction; {flags}", quoted(cell));
        }
        Ok(Self { mark, sure: sure.is_some(), unit })
    }

    pub(super) fn strips_unit(&self) -> bool {
        self.unit.iter().any(|part| !part.is_empty())
    }

    #[inline(always)]
    pub(crate) fn parse(&self, cell: &[u8]) -> Result<Weight> {
        match Plain::weight(cell, self.mark != Some(',')) {
            Some((weight, [])) if !self.strips_unit() => Ok(weight),
            _ => self.parse_marked(cell),
        }
    }

    fn parse_marked(&self, cell: &[u8]) -> Result<Weight> {
        let [before, after] = self.unit.each_ref().map(Vec::as_slice);
        let Some(cell) = without([before, after], cell) else {
            let unit = quoted(trim(if after.is_empty() { before } else { after }));
            fail!(Format, "the weight {} is not in {unit}, as the first is", quoted(cell));
        };
        let Some(usual) = self.mark else { return Weight::parse(cell) };
        match evidence(cell) {
            Evidence::Either(mark) if mark != usual && !self.sure => fail!(
                Format,
                "the weight {} may have a decimal mark or a thousands separator; \
                 say which with --decimal point or --decimal comma",
                quoted(cell)
            ),
            Evidence::Mark(mark) if mark != usual => {
                let (weight, cell) = (with_mark(cell, mark)?, || quoted(cell));
                ensure!(
                    !self.sure,
                    "the decimal mark is `{usual}` (--decimal), but not in {}",
                    cell()
                );
                Ok(weight)
            }
            _ => with_mark(cell, usual),
        }
    }
}

fn without<'a>(unit: [&[u8]; 2], cell: &'a [u8]) -> Option<&'a [u8]> {
    match unit {
        [[], []] => Some(cell),
        [before, after] => cell.strip_prefix(before)?.strip_suffix(after),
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

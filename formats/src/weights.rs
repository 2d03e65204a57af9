//! Weights as a file spells them, and a column of them in the narrowest type that is exact.

use crate::prelude::*;

/// The longest number that is copied in order to respell it. Any double can be written out in it.
pub(super) const LONGEST_RESPELLED: usize = 1200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Weight {
    Whole(u64),
    Negative(i64),
    Real(f64),
}

impl Weight {
    /// A weight with a decimal point and no grouping. `inf` is allowed, and means no arc.
    pub(super) fn parse(word: &[u8]) -> Result<Self> {
        let text = str::from_utf8(word).unwrap_or("?");
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return match (text.parse::<u64>(), text.parse::<i64>()) {
                (Ok(whole), _) => Ok(Self::Whole(whole)),
                (_, Ok(0)) => Ok(Self::Whole(0)),
                (_, Ok(negative)) => Ok(Self::Negative(negative)),
                _ => fail!(Format, "the weight {} does not fit in 64 bits", quoted(word)),
            };
        }
        // Fortran writes a double's exponent with a D, and word processors a longer minus.
        let respelled = || match text.rfind(['-', '+']) {
            _ if text.len() > LONGEST_RESPELLED => Ok(f64::NAN),
            // As graph-tool writes them, by C's `%a`.
            _ if digits.starts_with("0x") => {
                Ok(hexf_parse::parse_hexf64(text, false).unwrap_or(f64::NAN))
            }
            // For an exponent of three digits, Fortran leaves out the letter.
            Some(sign)
                if sign + 4 == text.len()
                    && text[..sign].ends_with(|it: char| it.is_ascii_digit())
                    && text.contains('.') =>
            {
                format!("{}e{}", &text[..sign], &text[sign..]).parse()
            }
            _ => text.replace(['D', 'd'], "e").replace('\u{2212}', "-").parse(),
        };
        let real = text.parse::<f64>().or_else(|_| respelled()).unwrap_or(f64::NAN);
        let mantissa = digits.split(['e', 'E', 'd', 'D', 'p', '-', '+']).next().unwrap_or_default();
        ensure!(!real.is_nan(), "the weight {} is not a number", quoted(word));
        let lost = !real.is_normal() && !real.is_subnormal();
        if real == f64::NEG_INFINITY || (lost && mantissa.contains(|c| matches!(c, '1'..='9'))) {
            fail!(Format, "the weight {} is beyond the range of a double", quoted(word));
        }
        Ok(Self::Real(real))
    }

    pub(super) fn negated(self) -> Result<Self> {
        Ok(match self {
            Self::Whole(0) => self,
            Self::Whole(whole) => match 0i64.checked_sub_unsigned(whole) {
                Some(negative) => Self::Negative(negative),
                None => fail!(Format, "the weight -{whole} does not fit in 64 bits"),
            },
            Self::Negative(negative) => Self::Whole(negative.unsigned_abs()),
            Self::Real(real) => Self::Real(-real),
        })
    }

    pub(super) fn to_f64(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Negative(negative) => negative as f64,
            Self::Real(real) => real,
        }
    }
}

/// A weight for each arc; or none at all, in a graph whose arcs all weigh 1.
#[expect(missing_docs, reason = "each is named by its type")]
pub enum Weights {
    U32(Vec<u32>),
    /// Only as a binary file stores them; nothing is added to these.
    I32(Vec<i32>),
    U64(Vec<u64>),
    I64(Vec<i64>),
    F64(Vec<f64>),
}

/// Evaluates `$body` with `$items` bound to the vector of some [`Weights`].
#[macro_export]
macro_rules! with_weights {
    ($weights:expr, $items:pat => $body:expr) => {
        match $weights {
            $crate::Weights::U32($items) => $body,
            $crate::Weights::I32($items) => $body,
            $crate::Weights::U64($items) => $body,
            $crate::Weights::I64($items) => $body,
            $crate::Weights::F64($items) => $body,
        }
    };
}

impl Default for Weights {
    fn default() -> Self {
        Self::U32(Vec::new())
    }
}

impl Weights {
    pub(super) fn is_empty(&self) -> bool {
        with_weights!(self, items => items.is_empty())
    }

    /// Whether there are weights, and all lie in `range`.
    pub(super) fn lie_within(&self, range: &std::ops::Range<f64>) -> bool {
        #[allow(clippy::unnecessary_cast)]
        let within = with_weights!(self, all => all.iter().all(|&it| range.contains(&(it as f64))));
        within && !self.is_empty()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, weight: Weight) -> Result<()> {
        match (&mut *self, weight) {
            (Self::U32(items), Weight::Whole(whole @ ..=0xffff_ffff)) => items.try_push(whole as _),
            (Self::F64(items), _) => items.try_push(weight.to_f64()),
            _ => self.push_wide(weight),
        }
    }

    /// Widens the type, if the weight needs that.
    fn push_wide(&mut self, weight: Weight) -> Result<()> {
        let wider = match (&mut *self, weight) {
            (Self::U64(items), Weight::Whole(whole)) => return items.try_push(whole),
            (Self::I64(items), Weight::Whole(whole)) => return items.try_push(signed(whole)?),
            (Self::I64(items), Weight::Negative(negative)) => return items.try_push(negative),
            (_, Weight::Whole(_)) => Self::U64(Vec::new()),
            (_, Weight::Negative(_)) => Self::I64(Vec::new()),
            (_, Weight::Real(_)) => Self::F64(Vec::new()),
        };
        let narrow = std::mem::replace(self, wider);
        self.append(narrow).and_then(|()| self.push(weight))
    }

    pub(super) fn append(&mut self, other: Self) -> Result<()> {
        let signed = |it: i64| it.try_into().map_or(Weight::Negative(it), Weight::Whole);
        match (self, &other) {
            (Self::U32(items), Self::U32(more)) => items.try_extend(more),
            (Self::U64(items), Self::U64(more)) => items.try_extend(more),
            (Self::I64(items), Self::I64(more)) => items.try_extend(more),
            (Self::F64(items), Self::F64(more)) => items.try_extend(more),
            (this, Self::U32(more)) => more.iter().try_for_each(|&it| this.push(signed(it.into()))),
            (this, Self::I32(more)) => more.iter().try_for_each(|&it| this.push(signed(it.into()))),
            (this, Self::I64(more)) => more.iter().try_for_each(|&it| this.push(signed(it))),
            (this, Self::U64(more)) => more.iter().try_for_each(|&it| this.push(Weight::Whole(it))),
            (this, Self::F64(more)) => more.iter().try_for_each(|&it| this.push(Weight::Real(it))),
        }
    }
}

fn signed(whole: u64) -> Result<i64> {
    match whole.try_into() {
        Ok(weight) => Ok(weight),
        Err(_) => fail!(Format, "no 64-bit type holds both {whole} and a negative weight"),
    }
}

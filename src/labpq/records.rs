//! The paper's mapping from an id to its key and value, in arrays that the queue does not own.
//!
//! The tree and the array compare *codes*: integers that order as the keys do, whatever their type.

use super::concurrent::ids;
use crate::error::Result;
use crate::graph::Array;
use crate::number::{Type, Value};

/// The code of a float that is NaN, and of no other. Being the least, it wins every tournament and
/// passes every threshold, so it is noticed without a search.
const NAN: u64 = 0;

#[derive(Clone, Copy)]
pub(crate) struct Records<'a> {
    keys: Array<'a>,
    values: Option<Array<'a>>,
    /// The sign bit of a key; 0 if it has none.
    sign: u64,
    /// The bits of +infinity; 0 for integers.
    infinity: u64,
}

impl<'a> Records<'a> {
    /// With no values, each is 0.
    pub(crate) fn new(keys: Array<'a>, values: Option<Array<'a>>) -> Self {
        let (sign, infinity) = match keys.element_type() {
            Type::I32 => (1 << 31, 0),
            Type::I64 => (1 << 63, 0),
            Type::F32 => (1 << 31, f32::INFINITY.to_bits().into()),
            Type::F64 => (1 << 63, f64::INFINITY.to_bits()),
            _ => (0, 0),
        };
        Self { keys, values, sign, infinity }
    }

    pub(crate) fn key_type(&self) -> Type {
        self.keys.element_type()
    }

    pub(crate) fn keys(&self) -> Array<'a> {
        self.keys
    }

    /// The bits of the type's maximum, or of +infinity.
    pub(crate) fn greatest(&self) -> u64 {
        if self.infinity != 0 { self.infinity } else { self.greatest_whole() ^ self.sign }
    }

    /// The code of the greatest key, if keys are integers.
    fn greatest_whole(&self) -> u64 {
        u64::MAX >> (64 - 8 * self.key_type().size())
    }

    pub(super) fn has_values(&self) -> bool {
        self.values.is_some()
    }

    #[inline(always)]
    pub(super) fn encode(&self, bits: u64) -> u64 {
        if self.infinity == 0 {
            return bits ^ self.sign;
        }
        match bits & !self.sign {
            size if size > self.infinity => NAN,
            size if bits & self.sign == 0 => self.sign + size,
            size => self.sign - size,
        }
    }

    pub(super) fn decode(&self, code: u64) -> u64 {
        match self.infinity == 0 || code >= self.sign {
            true => code ^ self.sign,
            false => (self.sign - code) | self.sign,
        }
    }

    #[inline(always)]
    pub(super) fn is_nan(&self, code: u64) -> bool {
        code == NAN && self.infinity != 0
    }

    #[inline(always)]
    pub(crate) fn bits(&self, id: u32) -> u64 {
        self.keys.bits(id as usize)
    }

    /// The code of a record's key.
    #[inline(always)]
    pub(super) fn key(&self, id: u32) -> u64 {
        self.encode(self.bits(id))
    }

    /// The code of key + value, in the key's type. A sum of integers stops at the type's ends.
    #[inline]
    pub(super) fn sum(&self, id: u32) -> u64 {
        let Some(values) = self.values else { return self.key(id) };
        let (key, value) = (self.keys.value(id as usize), values.value(id as usize));
        let whole = match (self.key_type(), value) {
            (Type::F32, _) => {
                return self.encode(((key.to_f64() + value.to_f64()) as f32).to_bits().into());
            }
            (Type::F64, _) => return self.encode((key.to_f64() + value.to_f64()).to_bits()),
            (_, Value::Integer(whole)) => whole,
            (_, Value::Float(real)) => real as i128,
        };
        i128::from(self.key(id)).saturating_add(whole).clamp(0, self.greatest_whole().into()) as u64
    }

    /// Gives `put` the ids in one word of members whose code is at most `threshold`, and returns
    /// their bits.
    #[inline(always)]
    pub(super) fn select(
        &self,
        index: usize,
        word: u32,
        threshold: u64,
        put: impl FnMut(u32) -> Result<()>,
    ) -> Result<u32> {
        // The comparisons take no branch, so the reads of the keys overlap.
        let bit = |id| u32::from(self.key(id) <= threshold) << (id % u32::BITS);
        let selected = ids(index, word).fold(0, |bits, id| bits | bit(id));
        ids(index, selected).try_for_each(put)?;
        Ok(selected)
    }
}

//! The pairs of columns whose names could be those of an arc's ends.

use super::columns::Column;
use super::roles::{Fit, Role, kinship, words};
use crate::prelude::*;

/// The most columns that are tried for each end.
const CANDIDATES: usize = 32;

/// The pairs among the `free` columns and the `given` ones, best first. A column pairs only with
/// its closest kin, so that `source` is no tail beside `node1` and `node2`.
pub(crate) fn ranked<'p>(
    free: &[&'p Column<'p>],
    given: [Option<&'p Column<'p>>; 2],
) -> Result<Vec<Pair<'p>>> {
    let [tails, heads] =
        [(given[0], Role::Source), (given[1], Role::Target)].map(|(given, role)| {
            let named = free.iter().filter(|it| it.is(role)).take(CANDIDATES);
            let named = named.filter_map(|&it| Some((it, it.role?.1))).collect();
            given.map_or(named, |given| vec![(given, Fit::Whole)])
        });
    let mut all = Vec::new();
    for &(tail, one) in &tails {
        for &(head, other) in &heads {
            let (fit, kinship) = (one.min(other), kinship(tail.name, head.name));
            if fit > Fit::Weak || kinship == 2 {
                all.try_push(Pair { tail, head, fit, kinship })?;
            }
        }
    }
    let outdone = |it: &Pair| all.iter().any(|by| by.kinship > it.kinship && by.meets(it));
    let mut pairs = memory::collect(all.iter().copied().filter(|pair| !outdone(pair)))?;
    pairs.sort_unstable_by_key(|it| (std::cmp::Reverse(it.fit), it.tail.index, it.head.index));
    Ok(pairs)
}

#[derive(Clone, Copy)]
pub(crate) struct Pair<'p> {
    pub(crate) tail: &'p Column<'p>,
    pub(crate) head: &'p Column<'p>,
    pub(crate) fit: Fit,
    kinship: u8,
}

impl Pair<'_> {
    fn meets(&self, other: &Self) -> bool {
        self.tail.index == other.tail.index || self.head.index == other.head.index
    }

    /// Whether this could be meant in place of `best`. `from_name` only goes on about `from`.
    pub(crate) fn rivals(&self, best: &Self) -> bool {
        let about_best = words(self.tail.name).first() == words(best.tail.name).first();
        self.kinship == 2 && !about_best && (self.fit != Fit::Part || best.fit == Fit::Part)
    }

    /// `score1` and `score2` may be anything, and a knowledge graph leads from `head` to `tail`.
    pub(crate) fn is_unsure(&self) -> bool {
        let numbered = self.fit == Fit::Weak && self.tail.name.len() > 1 && self.tail.index > 1;
        numbered
            || (self.head.index < self.tail.index && self.head.name.eq_ignore_ascii_case(b"head"))
    }
}

impl std::fmt::Display for Pair<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "from {} to {}", self.tail.label(), self.head.label())
    }
}

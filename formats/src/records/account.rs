//! What was seen in all the records and did not go into the graph, and the warnings that come of it.

use super::decimal::{has_unit, is_amount, is_missing, is_number};
use super::guess::PICK_WEIGHT;
use super::roles::{Role, role};
use super::{Ends, Layout, Record, distinct};
use crate::prelude::*;

const OSMNX: &str = "two-way streets have a row for each way, as OSMnx lists them";

/// The kinds of doubt about a line. Only the first of each kind is told.
#[derive(Clone, Copy)]
pub(crate) enum Doubt {
    Comment,
    Cells,
    Direction,
    Disagreement,
    Mark,
}

#[derive(Default)]
pub(crate) struct Account {
    /// The records so far, and the line of the last.
    pub(crate) records: u64,
    pub(crate) line: u64,
    doubts: [Option<String>; 5],
    /// While the arcs weigh 1: how many cells of each column were filled, how many with amounts,
    /// and how many with numbers that can be read.
    unused: Vec<[u64; 3]>,
    /// The arcs that stand for two-way streets, whose way back may have a record of its own.
    pub(super) two_way: Vec<usize>,
    /// The pairs of ends that a column which is not followed calls two-way; the column; the line.
    pub(super) called_two_way: Vec<(usize, usize, u64)>,
}

impl Account {
    pub(super) fn doubt(&mut self, kind: Doubt, doubt: impl FnOnce() -> String) {
        let line = self.line;
        self.doubts[kind as usize].get_or_insert_with(|| format!("line {line}: {}", doubt()));
    }

    #[inline]
    fn count(&mut self, column: usize, more: [u64; 3]) -> Result<()> {
        while self.unused.len() <= column {
            self.unused.try_push([0; 3])?;
        }
        self.unused[column].iter_mut().zip(more).for_each(|(count, more)| *count += more);
        Ok(())
    }

    /// Adds the account of the records that follow so many `arcs`, and so many `pairs` of ends.
    pub(super) fn append(&mut self, later: Self, arcs: usize, pairs: usize) -> Result<()> {
        self.records += later.records;
        self.doubts.iter_mut().zip(later.doubts).for_each(|it| *it.0 = it.0.take().or(it.1));
        later.unused.into_iter().enumerate().try_for_each(|it| self.count(it.0, it.1))?;
        later.two_way.iter().try_for_each(|arc| self.two_way.try_push(arcs + arc))?;
        let mut called = later.called_two_way.iter();
        called.try_for_each(|it| self.called_two_way.try_push((pairs + it.0, it.1, it.2)))
    }
}

impl Layout {
    fn lacks_weight(&self) -> bool {
        let is_meant = self.how.unweighted || self.known == Known::Places { weighted: false };
        self.weight.is_none() && !is_meant
    }

    /// Whether nothing ever looks at a column, so that its cells need not be kept.
    pub(crate) fn passes_over(&self, column: usize) -> bool {
        let is_read =
            [self.weight, self.id].contains(&Some(column)) || self.direction.reads(column);
        column < self.width() && !is_read && !self.lacks_weight()
    }

    /// Counts a record, and what it has that might be the weight.
    #[inline]
    pub(super) fn count(&self, record: &impl Record, account: &mut Account) -> Result<()> {
        account.records += 1;
        if self.lacks_weight() {
            for (column, cell) in record.cells() {
                if self.watched.get(column) == Some(&true) && !is_missing(cell) {
                    let number =
                        !cell[0].is_ascii_alphabetic() && (is_number(cell) || has_unit(cell));
                    account
                        .count(column, [true, number || is_amount(cell), number].map(u64::from))?;
                }
            }
        }
        Ok(())
    }

    /// Doubts a weight of the last line, in `place`, that may mark an arc as none.
    pub(crate) fn doubt_mark(&self, account: &mut Account, place: &str, weight: f64) {
        let mark = || if weight < 0.0 { "negative".into() } else { weight.to_string() };
        let flags = || format!("--no-arc none confirms that, and --no-arc {} closes it", mark());
        let doubt = || format!("the {weight} in {place} was read as an open way; {}", flags());
        if self.how.no_arc.is_none() {
            account.doubt(Doubt::Mark, doubt);
        }
    }

    /// Numbers the vertices, unless that is done, and holds the arcs against the account.
    pub(crate) fn finish(&self, job: &mut Job, mut ends: Ends) -> Result<Content> {
        let names = ends.names.take().map_or_else(|| ends.number(job, self.known), Ok)?;
        if let Some((_, column, line)) = first_with_no_way_back(&ends)? {
            ends.account.line = line;
            ends.account.doubt(Doubt::Disagreement, || self.disagreement(column));
        }
        let (mut arcs, account) = ends.into_arcs();
        job.warnings.extend(account.doubts.into_iter().flatten());
        let no_arcs = "there are no arcs; if there should be, --format reads the file otherwise";
        job.warnings.extend(arcs.tails.is_empty().then(|| no_arcs.into()));
        job.warnings.extend(self.unused_weight(&account.unused));
        job.warnings.extend(self.unlikely_weight(&arcs.weights));
        if !account.two_way.is_empty() && !complete(&mut arcs, &account.two_way)? {
            job.direction = Some(OSMNX.into());
        }
        Ok(Content::of(Body::Arcs(arcs), names))
    }

    fn unused_weight(&self, counts: &[[u64; 3]]) -> Option<String> {
        let is_named = |column| role(self.names.get(column)).is_some_and(|it| it.0 == Role::Weight);
        let mut filled = counts.iter().enumerate().filter(|(_, counts)| counts[0] > 0);
        let named =
            filled.clone().find(|it| is_named(it.0)).map(|it| (it.0, "is named like a weight"));
        let mut numbers = || filled.find(|(_, [filled, amounts, _])| 2 * amounts >= *filled);
        let (column, why) = named.or_else(|| Some((numbers()?.0, "holds numbers")))?;
        let way = match counts[column] {
            [_, _, 0] => "write it as plain numbers to weigh by it".into(),
            _ => format!("--weight-column {} takes it for the weight", self.pick(column)),
        };
        let doubt = format!("every arc weighs 1, though {} {why}", self.label(column));
        Some(format!("{doubt}; {way}, or --unweighted passes over it"))
    }

    /// Doubts a guessed weight that looks like something else, or that nothing speaks for.
    fn unlikely_weight(&self, weights: &Weights) -> Option<String> {
        let kinds = [
            ("years", 1850.0..2100.0),
            ("dates", 19_000_101.0..21_000_101.0),
            ("timestamps", 6e8..2_147_483_647.0),
            ("timestamps", 6e11..2_147_483_647e3),
        ];
        let (label, is_spoken_for) = (self.label(self.weight?), self.guessed?);
        let why = match kinds.iter().find(|kind| weights.lie_within(&kind.1)) {
            Some((kind, _)) => format!("it seems to hold {kind}"),
            None if is_spoken_for => return None,
            None => "nothing says that it is a length".into(),
        };
        Some(format!("{label} was taken for the weight, but {why}; {PICK_WEIGHT}"))
    }
}

/// Adds the way back of each of the arcs `two_way`, unless each has its reverse among them
/// already. Returns whether it did.
fn complete(arcs: &mut Arcs, two_way: &[usize]) -> Result<bool> {
    let sorted = |from: &[u32], to: &[u32]| {
        let mut ends = memory::collect(two_way.iter().map(|&arc| (from[arc], to[arc])))?;
        ends.sort_unstable();
        Result::Ok(ends)
    };
    let listed = sorted(&arcs.tails, &arcs.heads)? == sorted(&arcs.heads, &arcs.tails)?;
    if !listed {
        arcs.mirror(two_way.iter().copied())?;
    }
    Ok(!listed)
}

/// The first pair of ends that is called two-way, and has no reverse.
fn first_with_no_way_back(ends: &Ends) -> Result<Option<(usize, usize, u64)>> {
    let (Arcs { tails, heads, .. }, called) = (&ends.arcs, &ends.account.called_two_way);
    let pairs = 0..if called.is_empty() { 0 } else { tails.len() };
    let all = distinct(pairs.map(|pair| (tails[pair], heads[pair])))?;
    Ok(called.iter().copied().find(|it| !all.contains(&(heads[it.0], tails[it.0]))))
}

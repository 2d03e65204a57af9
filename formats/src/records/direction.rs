//! Which ways each record goes: by its format, by a column, or by pgRouting's two costs, of which a
//! negative one is no arc. Whatever else speaks of directions is held against that.

use super::account::Account;
use super::dialect::{Dialect, is_hinted, is_named, is_understood, is_vague, unsure_reading};
use super::roles::{Role, is_reverse_of, words};
use super::{BOTH, Column, Doubt, FORWARD, Layout, Record, Ways, is_missing, picked};
use crate::prelude::*;

const IGNORE: &str = "--direction-column none reads each row as one arc";
/// Some files give a closed way a cost of at least this, and this many times the other way's.
const DEAR: f64 = 9999.0;
/// The most further columns that are held against the direction.
const OTHERS: usize = 8;

#[derive(Default)]
pub(crate) struct Direction {
    column: Option<(usize, Dialect)>,
    /// Further columns that speak of directions. Each record's are held against what it gave.
    others: Vec<(usize, Dialect)>,
    /// OpenStreetMap's `junction`: a roundabout is one-way without saying so.
    junction: Option<usize>,
    /// The costs of the two ways, whose signs say which exist.
    costs: Option<[usize; 2]>,
    /// pgRouting's `cost`, if it has no `reverse_cost` beside it.
    lone_cost: Option<usize>,
    /// The weight of the way back, if it has its own.
    pub(super) back: Option<usize>,
    /// Whether a two-way street may have a row for each way already, as OSMnx writes it.
    pub(super) maybe_listed: bool,
}

impl Direction {
    pub(super) fn reads(&self, column: usize) -> bool {
        !self.is_absent() || self.others.iter().any(|other| other.0 == column)
    }

    pub(crate) fn is_absent(&self) -> bool {
        self.column.is_none() && self.costs.is_none() && self.back.is_none()
    }
}

/// The columns that flags give for the direction, and for the weight of the way back.
pub(super) fn picks(all: &[Column], how: &ReadOptions) -> Result<[Option<usize>; 2]> {
    let flag = if how.ignores_direction() { &None } else { &how.direction_column };
    let back = picked(all, "--reverse-weight-column", &how.reverse_weight_column)?;
    Ok([picked(all, "--direction-column", flag)?, back])
}

impl Layout {
    /// Once the ends and the weight are known, decides what gives the direction.
    pub(super) fn choose_direction(
        &mut self,
        all: &[Column],
        [given, given_back]: [Option<usize>; 2],
        doubts: &mut Vec<String>,
    ) -> Result<()> {
        let (how, weight) = (&self.how, self.weight);
        let named = |name: &[u8]| all.iter().position(|it| it.name.eq_ignore_ascii_case(name));
        let twin = |forth: usize| all.iter().position(|it| is_reverse_of(it.name, all[forth].name));
        let is_free = |index| !self.ends.contains(&index) && weight != Some(index);
        let found = all.iter().filter(|it| is_named(it) && is_free(it.index));
        // Unless the format or the caller has settled it, the columns do.
        let is_open = self.known.is_table() && how.direction_column.is_none();
        let first = found.clone().min_by_key(|it| is_vague(it));
        let first = first.filter(|it| is_open && is_understood(it)).map(|it| it.index);
        let is_forth = weight.is_none_or(|it| !all[it].is(Role::Reverse));
        let (mut back, mut costs) = (given_back, None);
        if let Some(back) = given_back {
            let Some(forth) = weight else {
                fail!(Argument, "--reverse-weight-column needs a weight, as --weight-column picks");
            };
            costs = (first.is_none() || all.iter().any(is_reverse_cost)).then_some([forth, back]);
        } else if is_forth && (is_open || given.is_some()) {
            let forth = [weight, named(b"cost")].into_iter().flatten();
            let mut pairs = forth.filter_map(|forth| Some([forth, twin(forth)?]));
            (back, costs) = (weight.and_then(twin), pairs.find(|it| is_reverse_cost(&all[it[1]])));
        }
        let with_dialect = |column: usize| (column, Dialect::of(&all[column]));
        let column = given.or(first.filter(|_| costs.is_none()));
        self.direction.column =
            column.filter(|_| !how.undirected || back.is_some()).map(with_dialect);
        (self.direction.costs, self.direction.back) = (costs.filter(|_| given.is_none()), back);
        self.direction.junction = named(b"junction");
        if how.direction_column.is_some() || given_back.is_some() || how.undirected {
            return Ok(());
        }

        let is_absent = self.direction.is_absent();
        let hinted = all.iter().filter(|it| is_absent && is_hinted(it) && !is_named(it));
        let others = found.filter(|it| is_absent || !is_vague(it)).chain(hinted).map(|it| it.index);
        let others = others.filter(|&other| Some(other) != column && is_free(other));
        self.direction.others = others.take(OTHERS).map(with_dialect).collect();
        let is_pgrouting = self.ends.map(Some) == [named(b"source"), named(b"target")];
        self.direction.lone_cost = named(b"cost").filter(|_| is_pgrouting && is_open && is_absent);
        let is_osmnx =
            all[self.ends[0]].name == b"u" || named(b"osmid").or(named(b"reversed")).is_some();
        let is_oneway = matches!(self.direction.column, Some((_, Dialect::Oneway)));
        self.direction.maybe_listed = is_osmnx && is_oneway && back.is_none();

        let unused =
            all.iter().find(|it| it.is(Role::Reverse) && it.numeric && is_absent && is_forth);
        if let Some(unused) = unused {
            let flag = format!("--reverse-weight-column {} takes it", self.pick(unused.index));
            doubts.push(format!("{} was not used; {flag}, and {IGNORE}", unused.label()));
        } else if let Some(column) = column
            && let Some(reading) = unsure_reading(&all[column], named(b"a_node").is_some())
        {
            let flag = format!("--direction-column {} confirms that", self.pick(column));
            doubts.push(format!("{} was read {reading}; {flag}, and {IGNORE}", self.label(column)));
        }
        Ok(())
    }

    /// How records are turned into arcs, in words.
    pub(super) fn describe_direction(&self) -> Option<String> {
        let Direction { column, costs, back, .. } = self.direction;
        let column = column.map(|it| format!("{} says which go both ways", self.label(it.0)));
        let costs = costs.map(|costs| costs.map(|it| self.label(it)));
        let costs = costs.map(|[forth, back]| format!("a negative {forth} or {back} is no arc"));
        let back = back.map(|it| format!("the way back weighs {}", self.label(it)));
        [column, back, costs].into_iter().flatten().reduce(|text, more| text + "; " + &more)
    }

    /// Which ways a record goes, and any column by which it would go both. The way back may then
    /// have a record of its own. Whatever else speaks against the ways goes into the account.
    #[inline]
    pub(super) fn ways(
        &self,
        record: &impl Record,
        to: &mut Account,
    ) -> Result<(Ways, Option<usize>)> {
        let Direction { column, costs, lone_cost, back, ref others, .. } = self.direction;
        let mut ways = match (column, costs) {
            (Some(column), _) => self.ways_by_column(column, record, to)?,
            (_, Some(costs)) => self.ways_by_costs(costs, record, to),
            _ if back.is_some() => BOTH,
            _ if self.how.undirected || self.how.ignores_direction() => FORWARD,
            _ => record.ways(),
        };
        if let Some(cost) = lone_cost.map(|it| record.cell(it)).filter(|it| is_negative(it)) {
            ways[0] = !self.is_no_arc(-1.0);
            let cost = self.decimal.parse(cost).map_or(-1.0, Weight::to_f64);
            self.doubt_mark(to, "pgRouting's `cost`", cost);
        }
        let mut called_two_way = None;
        for (other, dialect, cell) in others.iter().map(|it| (it.0, it.1, record.cell(it.0))) {
            match dialect.ways(cell) {
                Some(said) if said == ways => {}
                // OSMnx lists the values of the streets that it has joined.
                None if is_missing(cell) || cell[0] == b'[' || !self.direction.is_absent() => {}
                Some(BOTH) => called_two_way = Some(other),
                None => to.doubt(Doubt::Direction, || {
                    format!("{} in {} is no direction; {IGNORE}", quoted(cell), self.label(other))
                }),
                Some(said) => {
                    to.doubt(Doubt::Disagreement, || self.disagreement(other));
                    // Two costs do not open a way that a column closes.
                    let open = if costs.is_some() { said } else { BOTH };
                    ways = [ways[0] && open[0], ways[1] && open[1]];
                }
            }
        }
        Ok((ways, called_two_way))
    }

    /// The warning that the column `other` was not followed.
    pub(super) fn disagreement(&self, other: usize) -> String {
        let Direction { column, costs, .. } = self.direction;
        let rival =
            column.map(|it| (it.0, "direction")).or(costs.map(|it| (it[1], "reverse-weight")));
        let flag = rival.map(|it| format!("--{}-column {} by the other", it.1, self.pick(it.0)));
        let flag = flag.unwrap_or(format!("{IGNORE} (--undirected: as two)"));
        let rival = rival.map_or("the arcs that were made".into(), |it| self.label(it.0));
        let (label, pick) = (self.label(other), self.pick(other));
        let flags = format!("--direction-column {pick} goes by {label}, and {flag}");
        format!("{label} disagrees with {rival} about the direction; {flags}")
    }

    fn ways_by_column(
        &self,
        by: (usize, Dialect),
        record: &impl Record,
        to: &mut Account,
    ) -> Result<Ways> {
        let (cell, junction) = (record.cell(by.0), self.direction.junction);
        if let Some(ways) = by.1.ways(cell) {
            return Ok(ways);
        }
        ensure!(is_missing(cell), "{} is no direction; {IGNORE}", quoted(cell));
        if !matches!(by.1, Dialect::Oneway | Dialect::Letters) {
            to.doubt(Doubt::Direction, || {
                format!("it has no direction, and was read as one arc; {IGNORE}")
            });
            return Ok(FORWARD);
        }
        let is_round =
            junction.is_some_and(|it| matches!(record.cell(it), b"roundabout" | b"circular"));
        Ok(if is_round { FORWARD } else { BOTH })
    }

    fn ways_by_costs(&self, costs: [usize; 2], record: &impl Record, to: &mut Account) -> Ways {
        let cells = costs.map(|cost| record.cell(cost));
        let is_large = |it: &[u8]| {
            leading_digits(it).is_some_and(|(whole, len)| {
                whole as f64 >= DEAR || it[len..].iter().any(u8::is_ascii_alphabetic)
            })
        };
        let mut ways = cells.map(|cell| !is_negative(cell));
        if (self.no_arc.is_some() || cells.into_iter().any(is_large))
            && let [Ok(forth), Ok(back)] =
                cells.map(|it| self.decimal.parse(it).map(Weight::to_f64))
        {
            ways = [ways[0] && !self.is_no_arc(forth), ways[1] && !self.is_no_arc(back)];
            if ways == BOTH && forth.max(back) >= DEAR * forth.min(back).max(1.0) {
                self.doubt_mark(to, &self.label(costs[usize::from(back > forth)]), forth.max(back));
            }
        }
        ways
    }
}

fn is_negative(cost: &[u8]) -> bool {
    let minus = cost.starts_with(b"-") || cost.starts_with("\u{2212}".as_bytes());
    minus && cost.iter().any(|byte| matches!(byte, b'1'..=b'9'))
}

fn is_reverse_cost(column: &Column) -> bool {
    column.is(Role::Reverse) && !words(column.name).iter().any(|word| word == "ba")
}

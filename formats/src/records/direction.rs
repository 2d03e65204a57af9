//! Columns that say which way each row goes.
//!
//! GMNS's `directed`, AequilibraE's `direction` and OpenStreetMap's `oneway` agree: 1 is forwards,
//! 0 both ways and -1 backwards. GTFS's `is_bidirectional` is their opposite. pgRouting has a cost
//! for each way, and a negative one is no arc.

use super::account::Account;
use super::columns::{Column, picked};
use super::decimal::is_missing;
use super::roles::{Role, among, is_reverse_of, words};
use super::{Doubt, Layout, LineOf, Record};
use crate::ReadOptions;
use crate::error::{Result, fail};
use crate::memory;
use crate::scan::{leading_digits, quoted};
use crate::weights::Weight;

/// Whether a row goes from its source to its target, and whether it goes back.
pub(crate) type Ways = [bool; 2];
pub(crate) const FORWARD: Ways = [true, false];
const BACKWARD: Ways = [false, true];
pub(crate) const BOTH: Ways = [true, true];

const IGNORE: &str = "--direction-column none reads each row as one arc";

/// Some files give a way that is closed a cost of at least this, and this many times the other way's.
const DEAR: f64 = 9999.0;

/// The names of a column of directions, whose true is one way, and those whose true is both.
const ONE_WAY: &str = "oneway directed direction dir";
const TWO_WAY: &str = "bidirectional bidirected bidir undirected twoway bothways";

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    /// True is one way.
    Directed,
    /// True is both ways.
    Bidirectional,
    /// As `Directed`, and a street of which nothing is said goes both ways.
    Oneway,
    /// As `Oneway`, in the letters of Geofabrik (`B`, `F`, `T`) or Esri (`FT`, `TF`, `N`).
    Letters,
    /// Gephi's `Type`.
    Gephi,
}

impl Dialect {
    /// That of a column which is known to hold directions, whatever else its name says.
    fn of(column: &Column) -> Self {
        let name = words(column.name).concat();
        let has = |list: &[&[u8]]| column.cells.iter().any(|cell| list.contains(cell));
        match &*name {
            "type" if column.cells.iter().any(|it| Self::Gephi.ways(it).is_some()) => Self::Gephi,
            _ if has(&[b"B", b"FT", b"TF"]) => Self::Letters,
            _ if TWO_WAY.split(' ').chain(["backward"]).any(|it| name.contains(it)) => {
                Self::Bidirectional
            }
            _ if name.contains("oneway") => Self::Oneway,
            _ => Self::Directed,
        }
    }

    fn ways(self, cell: &[u8]) -> Option<Ways> {
        let says = |list| among(list, str::from_utf8(cell).unwrap_or_default());
        let (yes, no) = if self == Self::Bidirectional { (BOTH, FORWARD) } else { (FORWARD, BOTH) };
        let numeral = Some(cell).filter(|cell| cell.last().is_some_and(u8::is_ascii_digit));
        let number = numeral.and_then(|cell| Weight::parse(cell).ok()).map(Weight::to_f64);
        Some(match (self, cell) {
            (Self::Letters, b"F") => FORWARD,
            (Self::Letters, b"T") => BACKWARD,
            (Self::Letters, b"N") => [false; 2],
            (Self::Gephi, _) if !says("directed undirected mutual") => return None,
            _ if number == Some(1.0) || says("true yes t y") => yes,
            _ if number == Some(0.0) || says("false no f n") => no,
            _ if says("directed forward oneway one-way ft ab") => FORWARD,
            _ if number == Some(-1.0) || says("reverse reversed backward tf ba") => BACKWARD,
            _ if says("undirected mutual both b twoway two-way bidirectional") => BOTH,
            (Self::Oneway, _) if says("reversible alternating unknown") => BOTH,
            _ => return None,
        })
    }
}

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
    pub(super) reverse_weight: Option<usize>,
    /// Whether a two-way street may have a row for each way already, as OSMnx writes it.
    pub(super) maybe_listed: bool,
}

impl Direction {
    pub(crate) fn is_absent(&self) -> bool {
        self.column.is_none() && self.costs.is_none() && self.reverse_weight.is_none()
    }
}

/// The columns that are about directions, and so are no ends and no weight.
pub(super) struct Candidates {
    /// Those that are named so, with the vague ones last.
    pub(super) found: Vec<usize>,
    given: Option<usize>,
    given_reverse: Option<usize>,
}

/// Takes the candidates out of `free`.
pub(super) fn set_aside(
    all: &[Column],
    free: &mut Vec<&Column>,
    how: &ReadOptions,
) -> Result<Candidates> {
    let flag = if how.ignores_direction() { &None } else { &how.direction_column };
    let given = picked(all, "--direction-column", flag)?;
    let given_reverse = picked(all, "--reverse-weight-column", &how.reverse_weight_column)?;
    let found = free.extract_if(.., |column| is_named(column) || Some(column.index) == given);
    let mut found = memory::collect(found.map(|column| column.index))?;
    found.sort_unstable_by_key(|&column| (is_vague(&all[column]), column));
    free.retain(|column| Some(column.index) != given_reverse);
    Ok(Candidates { found, given, given_reverse })
}

impl Candidates {
    /// Once the ends and the weight are known, decides what gives the direction.
    pub(super) fn choose(
        self,
        layout: &Layout,
        all: &[Column],
        doubts: &mut Vec<String>,
    ) -> Result<Direction> {
        let (Self { found, given, given_reverse }, Layout { how, weight, .. }) = (self, layout);
        let named = |name: &[u8]| all.iter().position(|it| it.name.eq_ignore_ascii_case(name));
        let twin = |forth: usize| all.iter().position(|it| is_reverse_of(it.name, all[forth].name));
        // Unless the format or the caller has settled it, the columns do.
        let is_open = layout.known.is_table() && how.direction_column.is_none();
        let first = found.first().copied().filter(|&it| is_open && is_understood(&all[it]));
        let is_forth =
            !how.ignores_direction() && weight.is_none_or(|it| !all[it].is(Role::Reverse));

        let (reverse_weight, costs) = match (*weight, given_reverse) {
            (None, Some(_)) => {
                fail!(
                    Argument,
                    "--reverse-weight-column needs a weight; pick one with --weight-column"
                )
            }
            (Some(forth), Some(back)) => {
                let by_signs = first.is_none() || all.iter().any(is_reverse_cost);
                (Some(back), by_signs.then_some([forth, back]))
            }
            _ if is_forth && (is_open || given.is_some()) => {
                let costs = [*weight, named(b"cost")].into_iter().flatten();
                let mut pairs = costs.filter_map(|forth| Some([forth, twin(forth)?]));
                (weight.and_then(twin), pairs.find(|pair| is_reverse_cost(&all[pair[1]])))
            }
            _ => (None, None),
        };
        let costs = costs.filter(|_| given.is_none());
        let column = given.or(first.filter(|_| costs.is_none()));
        let column = column.filter(|_| !how.undirected || reverse_weight.is_some());
        let with_dialect = |column: usize| (column, Dialect::of(&all[column]));
        let (column, junction) = (column.map(with_dialect), named(b"junction"));
        let mut chosen =
            Direction { column, junction, costs, reverse_weight, ..Direction::default() };
        if how.direction_column.is_some() || given_reverse.is_some() || how.undirected {
            return Ok(chosen);
        }

        let is_alone = chosen.is_absent();
        let others = found.into_iter().filter(|&it| is_alone || !is_vague(&all[it]));
        let hinted = all.iter().filter(|it| is_alone && is_hinted(it) && !is_named(it));
        let others = others.chain(hinted.map(|it| it.index)).map(with_dialect);
        chosen.others = others.filter(|&other| Some(other) != column).take(8).collect();
        let is_pgrouting = layout.ends.map(Some) == [named(b"source"), named(b"target")];
        chosen.lone_cost = named(b"cost").filter(|_| is_pgrouting && is_open && is_alone);
        chosen.maybe_listed = column.is_some_and(|it| it.1 == Dialect::Oneway)
            && reverse_weight.is_none()
            && (all[layout.ends[0]].name == b"u"
                || named(b"osmid").or(named(b"reversed")).is_some());
        if let Some(unused) = all.iter().find(|it| it.is(Role::Reverse) && it.numeric)
            && is_alone
            && is_forth
        {
            let (unused, flag) = (unused.label(), layout.pick(unused.index));
            doubts.push(format!(
                "{unused} was not used; pass --reverse-weight-column {flag}, or else {IGNORE}"
            ));
        }
        if let Some((column, dialect)) = column
            && let Some(reading) = unsure_reading(&all[column], dialect, named(b"a_node").is_some())
        {
            let (label, flag) = (layout.label(column), layout.pick(column));
            doubts.push(format!(
                "{label} was read {reading}; --direction-column {flag} confirms that, and {IGNORE}"
            ));
        }
        Ok(chosen)
    }
}

impl Layout {
    /// How records are turned into arcs, in words.
    pub(super) fn describe_direction(&self) -> Option<String> {
        let Direction { column, costs, reverse_weight, .. } = self.direction;
        let column = column.map(|it| format!("{} says which go both ways", self.label(it.0)));
        let costs = costs.map(|costs| costs.map(|it| self.label(it)));
        let costs = costs.map(|[forth, back]| format!("a negative {forth} or {back} is no arc"));
        let back = reverse_weight.map(|it| format!("the way back weighs {}", self.label(it)));
        [column, back, costs].into_iter().flatten().reduce(|text, more| text + "; " + &more)
    }

    /// Which ways a record goes, and any column by which it would go both. The way back may then
    /// have a record of its own. Whatever else speaks against the ways goes into the account.
    #[inline]
    pub(super) fn ways(
        &self,
        record: &impl Record,
        line: LineOf,
        account: &mut Account,
    ) -> Result<(Ways, Option<usize>)> {
        let Direction { column, costs, lone_cost, reverse_weight, ref others, .. } = self.direction;
        let mut ways = match (column, costs) {
            (Some(column), _) => self.ways_by_column(column, record, line, account)?,
            (_, Some(costs)) => self.ways_by_costs(costs, record, line, account),
            _ if reverse_weight.is_some() => BOTH,
            _ if self.how.undirected || self.how.ignores_direction() => FORWARD,
            _ => record.ways(),
        };
        if lone_cost.is_some_and(|cost| is_negative(record.cell(cost))) {
            ways[0] = !self.is_no_arc(-1.0);
            self.doubt_mark(account, || {
                (format!("the negative `cost` of line {}", line()), "negative".into())
            });
        }
        let mut called_two_way = None;
        for &(other, dialect) in others {
            let cell = record.cell(other);
            match dialect.ways(cell) {
                Some(said) if said == ways => {}
                // OSMnx lists the values of the streets that it has joined.
                None if is_missing(cell) || cell[0] == b'[' || !self.direction.is_absent() => {}
                Some(BOTH) => called_two_way = Some(other),
                said => {
                    account.doubt(Doubt::Disagreement, || self.disagreement(other, line()));
                    // Two costs do not open a way that a column closes.
                    let open = said.filter(|_| costs.is_some()).unwrap_or(BOTH);
                    ways = [ways[0] && open[0], ways[1] && open[1]];
                }
            }
        }
        Ok((ways, called_two_way))
    }

    /// The warning that the column `other` was not followed on a line.
    pub(super) fn disagreement(&self, other: usize, line: u64) -> String {
        let (rival, flag) = match self.direction {
            Direction { column: Some((column, _)), .. } => (
                self.label(column),
                format!("--direction-column {} by the other", self.pick(column)),
            ),
            Direction { costs: Some([_, back]), .. } => (
                self.label(back),
                format!("--reverse-weight-column {} by the costs", self.pick(back)),
            ),
            _ => ("the arcs that were made".into(), IGNORE.into()),
        };
        let (label, pick) = (self.label(other), self.pick(other));
        format!(
            "on line {line}, {label} disagrees with {rival} about the direction; --direction-column {pick} goes by {label}, and {flag}"
        )
    }

    fn ways_by_column(
        &self,
        (column, dialect): (usize, Dialect),
        record: &impl Record,
        line: LineOf,
        account: &mut Account,
    ) -> Result<Ways> {
        let (cell, junction) = (record.cell(column), self.direction.junction);
        Ok(match (dialect.ways(cell), dialect) {
            (Some(ways), _) => ways,
            _ if !is_missing(cell) => fail!(Format, "{} is no direction; {IGNORE}", quoted(cell)),
            (_, Dialect::Oneway | Dialect::Letters) => match junction.map(|it| record.cell(it)) {
                Some(b"roundabout" | b"circular") => FORWARD,
                _ => BOTH,
            },
            _ => {
                account.doubt(Doubt::Direction, || {
                    format!("line {} has no direction, and was read as one arc; {IGNORE}", line())
                });
                FORWARD
            }
        })
    }

    fn ways_by_costs(
        &self,
        costs: [usize; 2],
        record: &impl Record,
        line: LineOf,
        account: &mut Account,
    ) -> Ways {
        let cells = costs.map(|cost| record.cell(cost));
        let mut ways = cells.map(|cell| !is_negative(cell));
        let is_small = |it: &[u8]| leading_digits(it).is_none_or(|it| (it.0 as f64) < DEAR);
        let has_exponent = |it: &[u8]| it.iter().any(u8::is_ascii_alphabetic);
        if (self.no_arc.is_some() || cells.iter().any(|it| !is_small(it) || has_exponent(it)))
            && let [Ok(forth), Ok(back)] =
                cells.map(|it| self.decimal.parse(it).map(Weight::to_f64))
        {
            ways = [ways[0] && !self.is_no_arc(forth), ways[1] && !self.is_no_arc(back)];
            let (dear, way) = (forth.max(back), usize::from(back > forth));
            if ways == BOTH && dear >= DEAR.max(forth.min(back) * DEAR) {
                let label = self.label(costs[way]);
                self.doubt_mark(account, || {
                    (format!("the {label} of {dear} on line {}", line()), dear.to_string())
                });
            }
        }
        ways
    }
}

fn is_negative(cost: &[u8]) -> bool {
    let minus = cost.starts_with(b"-") || cost.starts_with("\u{2212}".as_bytes());
    minus && cost.iter().any(|byte| matches!(byte, b'1'..=b'9'))
}

/// Whether the name is that of a column of directions.
fn is_named(column: &Column) -> bool {
    let name = words(column.name).concat();
    let name = name.strip_prefix("is").unwrap_or(&name);
    among(ONE_WAY, name) || among(TWO_WAY, name) || Dialect::of(column) == Dialect::Gephi
}

/// Whether it only speaks of directions, as `oneway_flag` and `car_backward` do. So does `dir_flag`,
/// which in GMNS is the direction of a link's geometry, and in its forerunners that of travel.
fn is_hinted(column: &Column) -> bool {
    let words = words(column.name);
    let telling = |word: &str| among(ONE_WAY, word) || among(TWO_WAY, word) || word == "backward";
    let found =
        words.iter().any(|it| telling(it)) || words.windows(2).any(|it| telling(&it.concat()));
    found && !column.is(Role::Reverse) && !column.is(Role::Weight)
}

/// A `direction` may as well be a compass point, or the inbound and outbound of a bus line.
fn is_vague(column: &Column) -> bool {
    among("direction dir", &words(column.name).concat())
}

fn is_understood(column: &Column) -> bool {
    let ways = |cell: &&[u8]| Dialect::Directed.ways(cell).is_some() || is_missing(cell);
    !is_vague(column) || (column.cells.iter().all(ways) && !column.cells.is_empty())
}

fn is_reverse_cost(column: &Column) -> bool {
    column.is(Role::Reverse) && !words(column.name).iter().any(|word| word == "ba")
}

/// How a column was read, if it could be meant otherwise.
fn unsure_reading(column: &Column, dialect: Dialect, aequilibrae: bool) -> Option<&'static str> {
    let (has, vague) = (|value: &[u8]| column.cells.contains(&value), is_vague(column));
    if vague && column.numeric && !has(b"-1") && !aequilibrae {
        Some("as AequilibraE has it: 1 is one way, and 0 both")
    } else if vague && dialect == Dialect::Letters {
        Some("as in a GIS: `B` is both ways, `F` forwards and `T` backwards")
    } else {
        let unsure = (vague || dialect == Dialect::Oneway) && (has(b"T") || has(b"F"));
        unsure.then_some("as true or false, and not as Geofabrik's `T` and `F`")
    }
}

//! Columns that say which way each row goes.
//!
//! GMNS's `directed`, AequilibraE's `direction` and OpenStreetMap's `oneway` agree: 1 is forwards,
//! 0 both ways and -1 backwards. GTFS's `is_bidirectional` is their opposite. pgRouting has a cost
//! for each way, and a negative one is no arc.

use super::columns::{Column, picked};
use super::decimal::is_missing;
use super::guess::Doubts;
use super::roles::{Role, among, is_reverse_of, words};
use super::split::Cells;
use crate::ReadOptions;
use crate::arrays::Arcs;
use crate::error::{Result, fail};
use crate::memory;
use crate::scan::quoted;
use crate::weights::Weight;

/// Whether a row goes from its source to its target, and whether it goes back.
pub(super) type Ways = [bool; 2];
pub(super) const FORWARD: Ways = [true, false];
const BACKWARD: Ways = [false, true];
pub(super) const BOTH: Ways = [true, true];

const IGNORE: &str = "--direction-column none reads each row as one arc";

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
            _ if TWO_WAY.split(' ').any(|word| name.contains(word)) => Self::Bidirectional,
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
pub(super) struct Direction {
    column: Option<(usize, Dialect)>,
    /// OpenStreetMap's `junction`: a roundabout is one-way without saying so.
    junction: Option<usize>,
    /// The costs of the two ways, whose signs say which exist.
    costs: Option<[usize; 2]>,
    /// The weight of the way back, if it has its own.
    pub(super) reverse_weight: Option<usize>,
    /// Whether a two-way street may have a row for each way already, as OSMnx writes it.
    pub(super) maybe_listed: bool,
}

impl Direction {
    /// Finds the column of directions, and takes all that look like one out of `free`.
    pub(super) fn find(
        all: &[Column],
        free: &mut Vec<&Column>,
        how: &ReadOptions,
        doubts: &mut Doubts,
    ) -> Result<Self> {
        let given = how.direction_column.as_deref().filter(|_| !how.ignores_direction());
        let given = picked(all, "--direction-column", given)?;
        let reverse = how.reverse_weight_column.as_deref();
        let reverse_weight = picked(all, "--reverse-weight-column", reverse)?;
        let is_direction = |it: &mut &Column| is_named(it) || Some(it.index) == given;
        let mut found = memory::collect(free.extract_if(.., is_direction))?;
        free.retain(|column| Some(column.index) != reverse_weight);
        found.sort_unstable_by_key(|column| (is_vague(column), column.index));
        let column = match given {
            Some(index) => Some(&all[index]),
            None if how.ignores_direction() || all.iter().any(is_reverse_cost) => None,
            None if how.undirected => found.first().copied().filter(|it| is_understood(it)),
            None => choose(all, &found, doubts),
        };
        let column = column.map(|it| (it.index, Dialect::of(it)));
        let junction = all.iter().position(|it| it.name.eq_ignore_ascii_case(b"junction"));
        Ok(Self { column, junction, reverse_weight, ..Self::default() })
    }

    /// Once the weight is known, finds that of the way back.
    pub(super) fn pair_up(
        &mut self,
        all: &[Column],
        ends: [usize; 2],
        weight: Option<usize>,
        how: &ReadOptions,
        doubts: &mut Doubts,
    ) {
        let twin = |forth: usize| all.iter().position(|it| is_reverse_of(it.name, all[forth].name));
        if let Some(given) = self.reverse_weight {
            self.costs = weight.map(|weight| [weight, given]).filter(|_| self.column.is_none());
        } else if !how.ignores_direction() && weight.is_none_or(|it| !all[it].is(Role::Reverse)) {
            self.reverse_weight = weight.and_then(twin);
            let cost = all.iter().position(|it| it.name.eq_ignore_ascii_case(b"cost"));
            let mut pairs =
                [weight, cost].into_iter().flatten().filter_map(|it| Some([it, twin(it)?]));
            self.costs = pairs.find(|pair| self.column.is_none() && is_reverse_cost(&all[pair[1]]));
            let unused = all.iter().find(|it| it.is(Role::Reverse) && it.numeric);
            if let Some(unused) = unused.filter(|_| self.is_absent() && !how.undirected) {
                let unused = unused.label();
                doubts.assume(format!(
                    "{unused} was not used; pass --reverse-weight-column, or else {IGNORE}"
                ));
            }
        }
        self.column.take_if(|_| how.undirected && self.reverse_weight.is_none());
        let has = |name: &[u8]| all.iter().any(|column| column.name.eq_ignore_ascii_case(name));
        self.maybe_listed = self.column.is_some_and(|it| it.1 == Dialect::Oneway)
            && self.reverse_weight.is_none()
            && how.direction_column.is_none()
            && (all[ends[0]].name == b"u" || has(b"osmid") || has(b"reversed"));
    }

    pub(super) fn is_absent(&self) -> bool {
        self.column.is_none() && self.costs.is_none() && self.reverse_weight.is_none()
    }

    /// How rows are turned into arcs, in words.
    pub(super) fn describe(&self, all: &[Column]) -> Option<String> {
        let column = self.column.map(|it| format!("{} says which go both ways", all[it.0].label()));
        let costs = self.costs.map(|costs| costs.map(|it| all[it].label()));
        let costs = costs.map(|[forth, back]| format!("a negative {forth} or {back} is no arc"));
        let back = self.reverse_weight.map(|it| format!("the way back weighs {}", all[it].label()));
        [column, back, costs].into_iter().flatten().reduce(|text, more| text + "; " + &more)
    }

    /// The ways of a row; `None` if it should say and does not.
    pub(super) fn ways(&self, cells: &Cells) -> Result<Option<Ways>> {
        let cell = |column: usize| cells.get(column).map_or(&[][..], |cell| cell);
        let Some((column, dialect)) = self.column else {
            let negative = |cost: &[u8]| {
                let minus = cost.starts_with(b"-") || cost.starts_with("\u{2212}".as_bytes());
                minus && cost.iter().any(|byte| matches!(byte, b'1'..=b'9'))
            };
            let ways = self.costs.map(|costs| costs.map(|cost| !negative(cell(cost))));
            return Ok(ways.or(Some([true, self.reverse_weight.is_some()])));
        };
        match dialect.ways(cell(column)) {
            Some(ways) => Ok(Some(ways)),
            None if !is_missing(cell(column)) => {
                fail!(Format, "{} is no direction; {IGNORE}", quoted(cell(column)))
            }
            None if !matches!(dialect, Dialect::Oneway | Dialect::Letters) => Ok(None),
            None => match self.junction.map(cell) {
                Some(b"roundabout" | b"circular") => Ok(Some(FORWARD)),
                _ => Ok(Some(BOTH)),
            },
        }
    }
}

/// Whether the name is that of a column of directions.
fn is_named(column: &Column) -> bool {
    let name = words(column.name).concat();
    let name = name.strip_prefix("is").unwrap_or(&name);
    among(ONE_WAY, name) || among(TWO_WAY, name) || Dialect::of(column) == Dialect::Gephi
}

/// Whether it only speaks of directions, as `oneway_flag`, `dir_travel` and `car_backward` do.
fn is_hinted(column: &Column) -> bool {
    let words = words(column.name);
    // In GMNS it is the direction of a link's geometry, and in its forerunners that of travel.
    let forward = words == ["dir", "flag"] && column.cells.iter().all(|cell| cell == b"1");
    let telling = |word: &str| among(ONE_WAY, word) || among(TWO_WAY, word) || word == "backward";
    let found =
        words.iter().any(|it| telling(it)) || words.windows(2).any(|it| telling(&it.concat()));
    found && !forward && !column.is(Role::Reverse) && !column.is(Role::Weight)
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

/// The column that the header means, of those `found`, which has the vague ones last.
fn choose<'c>(all: &[Column], found: &[&'c Column], doubts: &mut Doubts) -> Option<&'c Column<'c>> {
    let named = |name: &[u8]| all.iter().find(|column| column.name.eq_ignore_ascii_case(name));
    let mut doubt = |column: &Column, what: &str| {
        let column = column.label();
        doubts.assume(format!("{column} {what}; --direction-column names the column, or none"));
    };
    let Some(&first) = found.first().filter(|first| is_understood(first)) else {
        if let Some(unused) = found.first().copied().or(all.iter().find(|it| is_hinted(it))) {
            doubt(unused, "was not taken to say which rows go both ways");
        }
        return None;
    };
    let has = |value: &[u8]| first.cells.contains(&value);
    let numbers = first.numeric && !has(b"-1") && named(b"a_node").is_none();
    if found.get(1).is_some_and(|second| !is_vague(second)) {
        doubt(first, &format!("was taken for the direction, not {}", found[1].label()));
    } else if is_vague(first) && numbers {
        doubt(first, "was read as AequilibraE has it: 1 is one way, and 0 both");
    } else if is_vague(first) && Dialect::of(first) == Dialect::Letters {
        doubt(first, "was read as in a GIS: `B` is both ways, `F` forwards and `T` backwards");
    } else if (is_vague(first) || Dialect::of(first) == Dialect::Oneway) && (has(b"T") || has(b"F"))
    {
        doubt(first, "was read as true or false, and not as Geofabrik's `T` and `F`");
    }
    Some(first)
}

/// Adds the way back of each of the arcs `two_way`, unless each has its reverse among them
/// already. Returns whether it did.
pub(super) fn complete(arcs: &mut Arcs, two_way: &[usize]) -> Result<bool> {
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

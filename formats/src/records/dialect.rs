//! The names and the words of columns that say which way each row goes.
//!
//! GMNS's `directed`, AequilibraE's `direction` and OpenStreetMap's `oneway` agree: 1 is forwards,
//! 0 both ways and -1 backwards. GTFS's `is_bidirectional` is their opposite.

use super::roles::{Role, among, words};
use super::{Column, is_missing};
use crate::prelude::*;

/// Whether a row goes from its source to its target, and whether it goes back.
pub(crate) type Ways = [bool; 2];
pub(crate) const FORWARD: Ways = [true, false];
const BACKWARD: Ways = [false, true];
pub(crate) const BOTH: Ways = [true, true];

/// The names of a column of directions, whose true is one way, and those whose true is both.
const ONE_WAY: &str = "oneway directed direction dir";
const TWO_WAY: &str = "bidirectional bidirected bidir undirected twoway bothways";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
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
    pub(super) fn of(column: &Column) -> Self {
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

    #[inline(always)]
    pub(super) fn ways(self, cell: &[u8]) -> Option<Ways> {
        match (self, cell) {
            (Self::Directed | Self::Oneway, b"1" | b"True") => Some(FORWARD),
            (Self::Directed | Self::Oneway, b"0" | b"False") => Some(BOTH),
            _ => self.ways_in_words(cell),
        }
    }

    fn ways_in_words(self, cell: &[u8]) -> Option<Ways> {
        let says = |list| among(list, str::from_utf8(cell).unwrap_or_default());
        let (yes, no) = if self == Self::Bidirectional { (BOTH, FORWARD) } else { (FORWARD, BOTH) };
        let is_numeral = cell.last().is_some_and(u8::is_ascii_digit);
        let is = |number| is_numeral && Weight::parse(cell).is_ok_and(|it| it.to_f64() == number);
        Some(match (self, cell) {
            (Self::Letters, b"F") => FORWARD,
            (Self::Letters, b"T") => BACKWARD,
            (Self::Letters, b"N") => [false; 2],
            (Self::Gephi, _) if !says("directed undirected mutual") => return None,
            _ if is(1.0) || says("true yes t y") => yes,
            _ if is(0.0) || says("false no f n") => no,
            _ if says("directed forward oneway one-way ft ab") => FORWARD,
            _ if is(-1.0) || says("reverse reversed backward tf ba") => BACKWARD,
            _ if says("undirected mutual both b twoway two-way bidirectional") => BOTH,
            (Self::Oneway, _) if says("reversible alternating unknown") => BOTH,
            _ => return None,
        })
    }
}

/// Whether the name is that of a column of directions.
pub(super) fn is_named(column: &Column) -> bool {
    let name = words(column.name).concat();
    let name = name.strip_prefix("is").unwrap_or(&name);
    among(ONE_WAY, name) || among(TWO_WAY, name) || Dialect::of(column) == Dialect::Gephi
}

/// Whether it only speaks of directions, as `oneway_flag` and `car_backward` do. So does `dir_flag`,
/// which in GMNS is the direction of a link's geometry, and in its forerunners that of travel.
pub(super) fn is_hinted(column: &Column) -> bool {
    let words = words(column.name);
    let telling = |word: &str| among(ONE_WAY, word) || among(TWO_WAY, word) || word == "backward";
    let found =
        words.iter().any(|it| telling(it)) || words.windows(2).any(|it| telling(&it.concat()));
    let is_gephi =
        !column.cells.is_empty() && column.cells.iter().all(|it| Dialect::Gephi.ways(it).is_some());
    is_gephi || (found && !column.is(Role::Reverse) && !column.is(Role::Weight))
}

/// A `direction` may as well be a compass point, or the inbound and outbound of a bus line.
pub(super) fn is_vague(column: &Column) -> bool {
    among("direction dir", &words(column.name).concat())
}

pub(super) fn is_understood(column: &Column) -> bool {
    let ways = |cell: &&[u8]| Dialect::Directed.ways(cell).is_some() || is_missing(cell);
    !is_vague(column) || (column.cells.iter().all(ways) && !column.cells.is_empty())
}

/// How a column was read, if it could be meant otherwise.
pub(super) fn unsure_reading(column: &Column, aequilibrae: bool) -> Option<&'static str> {
    let dialect = Dialect::of(column);
    let (has, vague) = (|value: &[u8]| column.cells.contains(&value), is_vague(column));
    if vague && column.numeric && !has(b"-1") && !aequilibrae {
        Some("as AequilibraE has it: 1 is one way, and 0 both")
    } else if vague && dialect == Dialect::Letters {
        Some("as in a GIS: `B` is both ways, `F` forwards and `T` backwards")
    } else if vague && has(b"N") {
        Some("as yes or no, and its `N` not as north")
    } else {
        let unsure = (vague || dialect == Dialect::Oneway) && (has(b"T") || has(b"F"));
        unsure.then_some("as true or false, and not as Geofabrik's `T` and `F`")
    }
}

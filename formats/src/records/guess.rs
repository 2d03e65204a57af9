//! Which columns hold the arcs, and whether that may go unsaid.
//!
//! Records are read silently only if the caller, their names or their format settle the ends, the
//! weight and the direction, or if they are a plain list of two or three columns that looks like
//! nothing else. Each point that stays open is a doubt. If every doubt has a likely answer they
//! are warnings, and otherwise one refusal names them all.

use super::columns::{Column, labels, picked};
use super::roles::{Fit, Role, is_qualified, words};
use super::{Layout, dialect, direction, is_number, pairs};
use crate::prelude::*;

const PICK_ENDS: &str = "pick the ends with --source-column and --target-column";
pub(super) const PICK_WEIGHT: &str = "pick the weight with --weight-column, or pass --unweighted";

/// What a file's format says of its columns.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Known {
    #[default]
    Nothing,
    /// The first two are the ends, and the weight is the third or none.
    Places { weighted: bool },
    /// TNTP's, which join numbered nodes one way; with the weight, if the format has one for them.
    Links(Option<usize>),
    /// GraphML's, beside these ends. Each record says which ways it goes.
    Attributes([usize; 2]),
}

impl Known {
    /// Whether it leaves the direction and the look of numbers to the file.
    pub(super) fn is_table(self) -> bool {
        matches!(self, Self::Nothing | Self::Places { .. })
    }
}

struct Guess<'g> {
    all: &'g [Column<'g>],
    /// The columns that have no part yet.
    free: Vec<&'g Column<'g>>,
    how: &'g ReadOptions,
    /// The points that were given their likely answer, and those that have none.
    doubts: &'g mut Vec<String>,
    refusals: Vec<String>,
    /// As in [`Layout`].
    guessed: Option<bool>,
}

/// Fills in the columns of `layout`.
pub(super) fn choose(layout: &mut Layout, all: &[Column], doubts: &mut Vec<String>) -> Result<()> {
    let (how, known) = (&layout.how, layout.known);
    layout.id = picked(all, "--arcs", &how.id_column)?;
    let [source, target] = match known {
        Known::Attributes(ends) => ends.map(Some),
        _ => [
            picked(all, "--source-column", &how.source_column)?,
            picked(all, "--target-column", &how.target_column)?,
        ],
    };
    let weight = picked(all, "--weight-column", &how.weight_column).or_else(|error| {
        layout.key.clone_from(&how.weight_column);
        let attributes = all.iter().position(Column::has_attributes);
        attributes.filter(|_| known.is_table()).map(Some).ok_or(error)
    })?;
    let given = [source, target, weight];
    if (0..3).any(|one| given[one].is_some() && given[one] == given[(one + 1) % 3]) {
        fail!(Argument, "one column is picked for two roles");
    }
    let free = all.iter().filter(|it| !it.name.is_empty() || !it.cells.is_empty());
    let (free, refusals) = (memory::collect(free)?, Vec::new());
    let mut guess = Guess { all, free, how, doubts, refusals, guessed: None };
    guess.take(&given);
    let by_flags = direction::picks(all, how)?;
    guess.take(&by_flags);
    guess.free.retain(|column| !dialect::is_named(column));
    if let Known::Attributes(_) = known {
        guess.free.retain(|column| column.numeric || column.is(Role::Weight));
    }
    let ends = guess.named_ends([source, target])?;
    let weight = match known {
        _ if weight.is_some() || how.unweighted => weight,
        Known::Links(usual @ Some(_)) => usual,
        _ => guess.named_weight()?,
    };
    layout.ends = guess.placed_ends(ends, weight, known)?;
    layout.weight = match known {
        _ if weight.is_some() || how.unweighted => weight,
        Known::Places { weighted } => guess.free.first().map(|it| it.index).filter(|_| weighted),
        Known::Nothing => guess.placed_weight(layout.ends)?,
        Known::Links(_) | Known::Attributes(_) => guess.lone_weight()?,
    };
    ensure!(guess.refusals.is_empty(), "{}", guess.refusals.join(". Also, "));
    // Where the weight usually is, even an id may be one.
    if let [third @ Column { index: 2, .. }] = guess.free[..] {
        layout.watched[third.index] |= known.is_table();
    }
    layout.guessed = guess.guessed;
    let taken = all.iter().filter(|it| dialect::is_named(it)).map(|it| it.index).chain(layout.ends);
    taken.chain(by_flags[0]).for_each(|column| layout.watched[column] = false);
    layout.choose_direction(all, by_flags, doubts)
}

impl<'g> Guess<'g> {
    fn take(&mut self, columns: &[Option<usize>]) {
        self.free.retain(|column| !columns.contains(&Some(column.index)));
    }

    /// The free columns that could be an end or the weight.
    fn likely(&self) -> Result<Vec<&'g Column<'g>>> {
        memory::collect(self.free.iter().copied().filter(|column| column.is_likely()))
    }

    /// The ends that are not given, if the header names them. Both come from one pair of names.
    fn named_ends(&mut self, given: [Option<usize>; 2]) -> Result<[Option<usize>; 2]> {
        let pairs = pairs::ranked(&self.free, given.map(|end| end.map(|end| &self.all[end])))?;
        let Some((best, others)) = pairs.split_first() else { return Ok(given) };
        if let Some(rival) = others.iter().find(|it| it.fit == best.fit) {
            self.refusals.push(format!("{best} and {rival} could each be meant; {PICK_ENDS}"));
        } else if let Some(rival) = others.iter().find(|it| it.rivals(best)) {
            self.doubts.push(format!("arcs were taken to go {best}, not {rival}; {PICK_ENDS}"));
        } else if given == [None; 2] && best.is_unsure() {
            self.doubts.push(format!("arcs were taken to go {best}; {PICK_ENDS}"));
        }
        let ends = [best.tail, best.head].map(|end| Some(end.index));
        self.take(&ends);
        Ok(ends)
    }

    /// The one free column whose name best fits a weight.
    fn named_weight(&mut self) -> Result<Option<usize>> {
        // A `time` that holds dates is no weight, and a `length (m)` is as much one as a `cost`.
        let fit = |column: &Column| match column.role? {
            (Role::Weight, fit) if fit == Fit::Whole || column.numeric => Some(fit.min(Fit::Part)),
            _ => None,
        };
        let best = self.free.iter().filter_map(|it| fit(it)).max();
        let Some(best) = best else { return Ok(None) };
        let mut fitting =
            memory::collect(self.free.iter().copied().filter(|it| fit(it) == Some(best)))?;
        // A `wheelchair_length` only qualifies a `length`.
        if let Some(bare) = fitting.iter().find(|it| it.role == Some((Role::Weight, Fit::Whole))) {
            let (index, word) = (bare.index, words(bare.name).concat());
            let qualifies = |words: Vec<_>| words.len() > 1 && words.contains(&word);
            fitting.retain(|it| it.index == index || !qualifies(words(it.name)));
        }
        if fitting.len() > 1 {
            let fitting = labels(fitting.iter().copied());
            self.refusals.push(format!("{fitting} could each be meant; {PICK_WEIGHT}"));
        } else if best == Fit::Weak {
            if self.likely()?.iter().filter(|column| column.numeric).count() > 1 {
                return Ok(None);
            }
            self.guessed = Some(true);
        } else if is_qualified(fitting[0].name)
            && self.likely()?.iter().filter(|it| it.numeric).count() > 1
        {
            self.guessed = Some(false);
        }
        self.free.retain(|column| fit(column) != Some(best));
        Ok(Some(fitting[0].index))
    }

    /// Fills the ends that have no column from the first free ones.
    fn placed_ends(
        &mut self,
        named: [Option<usize>; 2],
        weight: Option<usize>,
        known: Known,
    ) -> Result<[usize; 2]> {
        let missing = named.iter().filter(|end| end.is_none()).count();
        let mut likely = self.likely()?;
        if likely.len() < missing {
            likely = memory::collect(self.free.iter().copied())?;
        }
        let Some(spare) = likely.len().checked_sub(missing) else {
            fail!(
                Format,
                "an arc needs two columns; --separator says what divides them, \
                 and --skip-lines passes over what is no part of the table"
            );
        };
        let mut next = likely.iter().map(|column| column.index);
        let ends = named.map(|end| end.or_else(|| next.next()).unwrap_or_default());
        self.take(&ends.map(Some));
        let is_value = |it: &Column| it.name.is_empty() && it.cells.iter().all(|it| is_number(it));
        if missing == 2 && matches!(self.all, [tail, head] if !tail.numeric && is_value(head)) {
            let doubt = "only column 2 holds numbers, as if column 1 held both ends of an arc";
            self.doubts.push(format!("{doubt}; --target-column 2 confirms that it does not"));
        }
        let forced = spare == 0 && (missing == 1 || self.how.weight_column.is_some());
        if missing == 0 || forced || known != Known::Nothing || self.is_plain(ends, weight) {
            return Ok(ends);
        }
        let headed = self.all.iter().any(|column| !column.name.is_empty());
        let open = format!("nothing says which of {} hold an arc's ends", labels(likely));
        if headed && spare > usize::from(weight.is_none() || self.how.weight_column.is_some()) {
            self.refusals.push(format!("{open}; {PICK_ENDS}"));
        } else {
            let [tail, head] = ends.map(|end| self.all[end].label());
            self.doubts.push(format!("{open}, if not {tail} and {head}; {PICK_ENDS}"));
        }
        Ok(ends)
    }

    /// Whether the table is just these ends, and then perhaps something that could be a weight.
    fn is_plain(&self, ends: [usize; 2], weight: Option<usize>) -> bool {
        // Only the index of pandas or R has a role but no name.
        let index = |it: &&Column| it.name.is_empty() && (it.role.is_some() || it.cells.is_empty());
        match self.all.iter().filter(|it| !index(it)).take(4).collect::<Vec<_>>()[..] {
            [tail, head, ref rest @ ..] if [tail.index, head.index] == ends => match rest {
                [] => true,
                [third] => is_weighty(third) || third.role.is_some() || weight == Some(third.index),
                _ => false,
            },
            _ => false,
        }
    }

    /// The weight of a table whose header names none.
    fn placed_weight(&mut self, ends: [usize; 2]) -> Result<Option<usize>> {
        let given = self.how.source_column.is_some() && self.how.target_column.is_some();
        let weight = match self.likely()?[..] {
            [lone] if is_weighty(lone) => lone,
            [lone] if !given => {
                let text = "would be the weight, but holds no plain numbers";
                self.refusals.push(format!("{} {text}; {PICK_WEIGHT}", lone.label()));
                return Ok(None);
            }
            _ => return self.lone_weight(),
        };
        self.guessed = Some((given || self.is_plain(ends, None)) && !weight.is(Role::Measure));
        let [tail, head] = ends.map(|end| &self.all[end]);
        let is_open = !given && weight.name.is_empty();
        if is_open && tail.is_key()? && weight.holds_vertices_of(tail, head)? {
            self.doubts.push(format!(
                "{} never repeats and {} holds only vertices, so it may be no weight; confirm it \
                 with --weight-column, or {PICK_ENDS}, or pass --format adjacency-list",
                tail.label(),
                weight.label()
            ));
        }
        Ok(Some(weight.index))
    }

    /// A lone further column of numbers is the weight; one of several is not guessed.
    fn lone_weight(&mut self) -> Result<Option<usize>> {
        Ok(match self.likely()?[..] {
            [lone] if lone.numeric => {
                self.guessed = Some(false);
                Some(lone.index)
            }
            ref several if several.iter().any(|column| column.numeric) => {
                let several = labels(several.iter().copied());
                self.refusals.push(format!("any of {several} could be the weight; {PICK_WEIGHT}"));
                None
            }
            _ => None,
        })
    }
}

/// Whether a column is meant to hold numbers. If it is unnamed they may all be faulty or infinite.
fn is_weighty(column: &Column) -> bool {
    let numeral = |cell: &&[u8]| {
        matches!(cell[0], b'0'..=b'9' | b'-' | b'+') || cell.eq_ignore_ascii_case(b"inf")
    };
    column.numeric || (column.name.is_empty() && column.cells.iter().all(numeral))
}

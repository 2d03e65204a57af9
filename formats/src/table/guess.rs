//! Which columns hold the arcs, and whether that may go unsaid.
//!
//! A table is read silently only if the caller, its header or its format settles the ends, the
//! weight and the direction, or if it is a plain list of two or three columns that looks like
//! nothing else. Each point that stays open is a doubt. If every doubt has a likely answer they
//! are warnings, and otherwise one refusal names them all.

use super::columns::{Column, labels, picked};
use super::direction::Direction;
use super::pairs;
use super::roles::{Fit, Role, words};
use crate::ReadOptions;
use crate::error::{Result, fail};
use crate::memory;

const PICK_ENDS: &str = "pick the ends with --source-column and --target-column";
const PICK_WEIGHT: &str = "pick the weight with --weight-column, or pass --unweighted";

/// What a file leaves open, each with the flags that settle it.
#[derive(Default)]
pub(crate) struct Doubts {
    open: Vec<String>,
    refused: bool,
}

impl Doubts {
    /// A point that was given its likely answer.
    pub(super) fn assume(&mut self, doubt: String) {
        self.open.push(doubt);
    }

    /// A point that has no likely answer.
    fn refuse(&mut self, doubt: String) {
        self.open.push(doubt);
        self.refused = true;
    }

    /// The warnings, unless the file is refused.
    pub(crate) fn verdict(self) -> Result<Vec<String>> {
        if self.refused {
            fail!(Format, "{}", self.open.join(". Also, "));
        }
        Ok(self.open)
    }
}

/// What a file's format says of its columns.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Known {
    Nothing,
    /// The first two are the ends, and the weight is the third or none.
    Places {
        weighted: bool,
    },
}

pub(super) struct Columns {
    pub(super) ends: [usize; 2],
    pub(super) weight: Option<usize>,
    /// The key of the weight, if its column holds NetworkX's attributes and the caller gave one.
    pub(super) key: Option<String>,
    pub(super) direction: Direction,
    /// The column that names the arcs.
    pub(super) id: Option<usize>,
}

impl Columns {
    /// Those of a table with no rows.
    pub(super) fn plain() -> Self {
        Self { ends: [0, 1], weight: None, key: None, direction: Direction::default(), id: None }
    }
}

pub(crate) struct Guess<'g> {
    all: &'g [Column<'g>],
    /// The columns that have no role yet.
    free: Vec<&'g Column<'g>>,
    how: &'g ReadOptions,
    doubts: &'g mut Doubts,
}

impl<'g> Guess<'g> {
    pub(crate) fn new(
        all: &'g [Column<'g>],
        how: &'g ReadOptions,
        doubts: &'g mut Doubts,
    ) -> Result<Self> {
        let free = all.iter().filter(|it| !it.name.is_empty() || !it.cells.is_empty());
        Ok(Self { all, free: memory::collect(free)?, how, doubts })
    }

    fn take(&mut self, columns: &[Option<usize>]) {
        self.free.retain(|column| !columns.contains(&Some(column.index)));
    }

    /// The free columns that could be an end or the weight.
    fn likely(&self) -> Result<Vec<&'g Column<'g>>> {
        let likely = |it: &&Column| !it.is(Role::Aside) && !it.is(Role::Reverse);
        memory::collect(self.free.iter().copied().filter(likely))
    }

    pub(super) fn columns(mut self, known: Known) -> Result<Columns> {
        let (all, how) = (self.all, self.how);
        let source = picked(all, "--source-column", how.source_column.as_deref())?;
        let target = picked(all, "--target-column", how.target_column.as_deref())?;
        let (weight, key) = match picked(all, "--weight-column", how.weight_column.as_deref()) {
            Ok(weight) => (weight, None),
            Err(error) => {
                let attributes = all.iter().position(Column::has_attributes).ok_or(error)?;
                (Some(attributes), how.weight_column.clone())
            }
        };
        let given = [source, target, weight];
        if (0..3).any(|one| given[one].is_some() && given[one] == given[(one + 1) % 3]) {
            fail!(Argument, "one column is picked for two roles");
        }
        self.take(&given);
        let mut direction = Direction::find(all, &mut self.free, how, self.doubts)?;

        let ends = self.named_ends([source, target])?;
        let weight = if weight.is_some() { weight } else { self.named_weight()? };
        let ends = self.placed_ends(ends, weight, known)?;
        let weight = match known {
            _ if weight.is_some() || how.unweighted => weight,
            Known::Places { weighted } => self.free.first().map(|it| it.index).filter(|_| weighted),
            Known::Nothing => self.placed_weight(ends)?,
        };
        if direction.reverse_weight.is_some() && weight.is_none() {
            fail!(
                Argument,
                "--reverse-weight-column needs a weight; pick one with --weight-column"
            );
        }
        direction.pair_up(all, ends, weight, how, self.doubts);
        let id = picked(all, "--arcs", how.id_column.as_deref())?;
        Ok(Columns { ends, weight, key, direction, id })
    }

    /// The weight among attributes that a file declares beside the ends.
    pub(crate) fn declared_weight(mut self) -> Result<Option<usize>> {
        self.free.retain(|column| column.numeric && !self.how.unweighted);
        self.named_weight()?.map_or_else(|| self.lone_weight(), |named| Ok(Some(named)))
    }

    /// The ends that are not given, if the header names them. Both come from one pair of names.
    fn named_ends(&mut self, given: [Option<usize>; 2]) -> Result<[Option<usize>; 2]> {
        let pairs = pairs::ranked(&self.free, given.map(|end| end.map(|end| &self.all[end])))?;
        let Some((best, others)) = pairs.split_first() else { return Ok(given) };
        if let Some(rival) = others.iter().find(|it| it.fit == best.fit) {
            self.doubts.refuse(format!("{best} and {rival} could each be meant; {PICK_ENDS}"));
        } else if let Some(rival) = others.iter().find(|it| it.rivals(best)) {
            self.doubts.assume(format!("arcs were taken to go {best}, not {rival}; {PICK_ENDS}"));
        } else if given == [None; 2] && best.is_unsure() {
            self.doubts.assume(format!("arcs were taken to go {best}; {PICK_ENDS}"));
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
        let Some(best) = best.filter(|_| !self.how.unweighted) else { return Ok(None) };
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
            self.doubts.refuse(format!("{fitting} could each be meant; {PICK_WEIGHT}"));
        } else if best == Fit::Weak {
            if self.likely()?.iter().filter(|column| column.numeric).count() > 1 {
                return Ok(None);
            }
            self.check_lengths(fitting[0], true);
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
        let forced = spare == 0 && (missing == 1 || self.how.weight_column.is_some());
        if missing == 0 || forced || known != Known::Nothing || self.is_plain(ends, weight) {
            return Ok(ends);
        }
        let headed = self.all.iter().any(|column| !column.name.is_empty());
        let open = format!("nothing says which of {} hold an arc's ends", labels(likely));
        if headed && spare > usize::from(weight.is_none() || self.how.weight_column.is_some()) {
            self.doubts.refuse(format!("{open}; {PICK_ENDS}"));
        } else {
            let [tail, head] = ends.map(|end| self.all[end].label());
            self.doubts.assume(format!("{open}, if not {tail} and {head}; {PICK_ENDS}"));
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
        let weight = match (&self.likely()?[..], &self.free[..]) {
            (&[lone], _) if !is_weighty(lone) && !given => {
                let lone = lone.label();
                let text =
                    "would be the weight, but holds no numbers; pass --unweighted if it is none";
                self.doubts.refuse(format!("{lone} {text}"));
                None
            }
            (&[lone], _) if is_weighty(lone) => Some(lone),
            ([], [third]) if third.numeric && third.index == 2 => {
                let (third, flags) = (third.label(), "pass --weight-column 3 or --unweighted");
                self.doubts.assume(format!("{third} was not taken for the weight; {flags}"));
                None
            }
            _ => return self.lone_weight(),
        };
        let Some(weight) = weight else { return Ok(None) };
        self.check_lengths(weight, given || self.is_plain(ends, None));
        let [tail, head] = ends.map(|end| &self.all[end]);
        if !given
            && weight.name.is_empty()
            && tail.is_key()?
            && weight.holds_vertices_of(tail, head)?
        {
            self.doubts.assume(format!(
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
                self.check_lengths(lone, false);
                Some(lone.index)
            }
            ref several if several.iter().any(|column| column.numeric) => {
                let several = labels(several.iter().copied());
                self.doubts.refuse(format!("any of {several} could be the weight; {PICK_WEIGHT}"));
                None
            }
            _ => None,
        })
    }

    /// Doubts a weight that looks like something else, or that is not `settled` by name or place.
    fn check_lengths(&mut self, weight: &Column, settled: bool) {
        let why = match weight.likeness() {
            Some(likeness) => format!("it seems to hold {likeness}"),
            None if weight.is(Role::Measure) || !settled => {
                "nothing says that it is a length".into()
            }
            None => return,
        };
        let weight = weight.label();
        self.doubts.assume(format!("{weight} was taken for the weight, but {why}; {PICK_WEIGHT}"));
    }
}

/// Whether a column is meant to hold numbers. If it is unnamed they may all be faulty or infinite.
fn is_weighty(column: &Column) -> bool {
    let numeral = |cell: &&[u8]| {
        matches!(cell[0], b'0'..=b'9' | b'-' | b'+') || cell.eq_ignore_ascii_case(b"inf")
    };
    column.numeric || (column.name.is_empty() && column.cells.iter().all(numeral))
}

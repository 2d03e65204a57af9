//! The pass that gives each vertex its first tight arc from a nearer vertex.
//!
//! It streams the rows through the search's own kernels, and like the search it runs each stage
//! over a whole buffer, so that cache misses overlap.

use super::{Tree, far, pulling};
use crate::context::{Team, VectorForm};
use crate::error::Result;
use crate::graph::Scope;
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::prefetch::{fits_cache, prefetch, prefetch_to_write, with_lookahead};
use crate::search::relax::kernels::{Candidates, ROW_ARCS, Row};
use crate::search::relax::{SearchState, far_vertices};

/// Rows that wait together; a byte names one.
const ROWS: usize = 256;
/// How many rows ahead of the one being read the next is prefetched.
const LOOKAHEAD: usize = 32;
/// Room for any buffer of candidates and one more row.
const SLOTS: usize = Candidates::<u64>::CAPACITY + ROW_ARCS;
/// Arcs, or vertices, in one task.
const ARC_GRAIN: usize = 1 << 16;
const VERTEX_GRAIN: usize = 1 << 11;

/// What all workers share.
struct Pass<'a, K: Key> {
    tree: Tree<'a>,
    state: &'a SearchState<'a, K>,

    form: VectorForm,
    /// No distance or sum above this is looked at.
    limit: K,
    mode: Mode<K>,
}

enum Mode<K> {
    /// Each vertex offers itself to the heads of its arcs.
    Push,
    /// The same, but beyond a horizon only to the vertices that have a bit here.
    PushToFar(K, Vec<u32>),
    /// Each vertex beyond a horizon looks among its neighbours, in a symmetric graph.
    Pull(K),
}

struct Scanner<K> {
    rows: [Row<K>; ROWS],
    tails: [u32; ROWS],
    waiting: usize,
    candidates: Candidates<K>,
    /// The row that each candidate came from.
    owners: [u8; SLOTS],
    /// If no arc was dropped: for each row, what turns its candidates' places into arcs.
    is_whole: bool,
    shifts: [usize; ROWS],
    /// The candidates that are still in question, and their heads' distances.
    picked: [u16; SLOTS],
    current: [K; SLOTS],
    flat_tails: Vec<u32>,
}

/// Runs the pass, and returns the tails of the flat arcs, some more than once.
pub(super) fn attach<K: Key>(
    team: &Team,
    tree: Tree,
    state: &SearchState<K>,
    scope: Scope,
    bound: K,
) -> Result<Vec<u32>> {
    let (graph, form) = (state.graph(), team.form());
    let is_large = scope.len() > graph.vertices() / 4;
    let horizon = if is_large { far::choose_horizon(state, bound) } else { None };
    let is_cached = graph.shape().has_local_ids || fits_cache(graph.vertices());
    // A pull does not learn where the twin of an arc lies.
    let pulls = is_large && tree.arcs.is_none() && (is_cached || horizon.is_some());
    let entering = pulls.then(|| graph.want_entering()).flatten();
    if let (Some(entering), None) = (entering, horizon) {
        return pulling::attach(team, tree, state, entering, bound);
    }
    let mut flat_tails = Vec::new();
    let mut run = |limit, mode| {
        let pass = Pass { tree, state, form, limit, mode };
        sweep(team, &pass, if is_large { None } else { Some(scope) }, &mut flat_tails)
    };
    match horizon {
        None => run(bound, Mode::Push)?,
        Some(horizon) if entering.is_some_and(|entering| std::ptr::eq(entering, graph)) => {
            run(horizon, Mode::Push)?;
            run(bound, Mode::Pull(horizon))?;
        }
        Some(horizon) => {
            run(bound, Mode::PushToFar(horizon, far_vertices(team, state.distances(), horizon)?))?;
        }
    }
    Ok(flat_tails)
}

/// Goes through the rows of `few` vertices, or of all.
fn sweep<K: Key>(
    team: &Team,
    pass: &Pass<K>,
    few: Option<Scope>,
    flat_tails: &mut Vec<u32>,
) -> Result<()> {
    let graph = pass.state.graph();
    let (len, grain) = few.map_or((graph.arcs(), ARC_GRAIN), |few| (few.len(), VERTEX_GRAIN));
    let mut scanners =
        memory::collect((0..team.workers().min(len.div_ceil(grain))).map(|_| Scanner::new()))?;
    team.ranges_with(&mut scanners, len, grain, |scanner, range| {
        if let Some(few) = few {
            few.vertices(range).try_for_each(|tail| scanner.add(pass, tail, graph.row(tail)))?;
        } else {
            graph.rows_within(range).try_for_each(|(tail, arcs)| scanner.add(pass, tail, arcs))?;
        }
        scanner.flush(pass)
    })?;
    scanners.iter().try_for_each(|scanner| flat_tails.try_extend(&scanner.flat_tails))
}

impl<K: Key> Scanner<K> {
    fn new() -> Self {
        Self {
            rows: [Row::default(); _],
            tails: [0; _],
            waiting: 0,
            candidates: Candidates::new(),
            owners: [0; _],
            is_whole: false,
            shifts: [0; _],
            picked: [0; _],
            current: [K::ZERO; _],
            flat_tails: Vec::new(),
        }
    }

    #[inline(always)]
    fn add(&mut self, pass: &Pass<K>, tail: usize, arcs: std::ops::Range<usize>) -> Result<()> {
        let (distance, mut first) = (K::load(&pass.state.distances()[tail]), arcs.start);
        // With a key of 0, a row expands to its weights.
        let (key, is_due) = match pass.mode {
            Mode::Pull(horizon) => (K::ZERO, distance > horizon),
            _ => (distance, true),
        };
        while is_due & (first < arcs.end) & (distance <= pass.limit) {
            if self.waiting == ROWS {
                self.flush(pass)?;
            }
            let len = (arcs.end - first).min(ROW_ARCS);
            self.rows[self.waiting] = Row { first, len: len as u32, key };
            self.tails[self.waiting] = tail as u32;
            self.waiting += 1;
            first += len;
        }
        Ok(())
    }

    fn flush(&mut self, pass: &Pass<K>) -> Result<()> {
        let (waiting, mut next) = (std::mem::take(&mut self.waiting), 0);
        while next < waiting {
            next = self.expand(pass, next, waiting);
            if let Mode::Pull(_) = pass.mode {
                self.pull(pass)?;
                continue;
            }
            let tight = pass.form.compiled_for(
                #[inline(always)]
                || self.pick_tight(pass),
            );
            self.offer(pass, tight)?;
        }
        Ok(())
    }

    /// Fills the candidates and their owners from the rows `start..end`, and returns the first row
    /// that is not done. The kernels do not say where a row's candidates end. That is plain if they
    /// drop none; otherwise they get one row at a time.
    fn expand(&mut self, pass: &Pass<K>, start: usize, end: usize) -> usize {
        let (rows, owners, out) = (&self.rows[..end], &mut self.owners, &mut self.candidates);
        let mut own = |first: usize, row: usize| owners[first..][..ROW_ARCS].fill(row as u8);
        let expand = |rows: &[Row<K>], start, out: &mut Candidates<K>| {
            // SAFETY: the rows are cut from the offsets of the graph that the expander reads.
            unsafe { pass.state.expander().expand(rows, start, pass.limit, out) }
        };
        out.clear();
        if pass.limit == pass.state.arithmetic().last() {
            let next = expand(rows, start, out);
            if out.len() == rows[start..next].iter().map(|row| row.len as usize).sum() {
                let mut first = 0;
                for (row, index) in rows[start..next].iter().zip(start..) {
                    own(first, index);
                    self.shifts[index] = row.first.wrapping_sub(first);
                    first += row.len as usize;
                }
                self.is_whole = true;
                return next;
            }
            out.clear();
        }
        self.is_whole = false;
        let graph = pass.state.graph();
        let ask = |row: &Row<K>| graph.prefetch(row.first..row.first + row.len as usize);
        if start == 0 {
            rows.iter().take(LOOKAHEAD).for_each(ask);
        }
        let mut next = start;
        while next < end && !out.is_full() {
            rows.get(next + LOOKAHEAD).inspect(|row| ask(row));
            own(out.len(), next);
            next = expand(&rows[..=next], next, out);
        }
        next
    }

    /// Puts the tight candidates first in `picked`, and counts them.
    #[inline(always)]
    fn pick_tight(&mut self, pass: &Pass<K>) -> usize {
        let (heads, keys) = (self.candidates.targets(), self.candidates.keys());
        let mut count = 0;
        if let Mode::PushToFar(horizon, far) = &pass.mode {
            for (block, (heads, keys)) in heads.chunks(32).zip(keys.chunks(32)).enumerate() {
                let mut mask = 0u32;
                for (place, (&head, key)) in heads.iter().zip(keys).enumerate() {
                    // SAFETY: a candidate's head is a vertex, and each vertex has a bit.
                    let word = unsafe { far.get_unchecked(head as usize / 32) };
                    mask |= (word >> (head % 32) & 1 | u32::from(key <= horizon)) << place;
                }
                while mask != 0 {
                    self.picked[count] = (32 * block as u32 + mask.trailing_zeros()) as u16;
                    (count, mask) = (count + 1, mask & (mask - 1));
                }
            }
        } else {
            count = heads.len();
            self.picked[..count]
                .iter_mut()
                .enumerate()
                .for_each(|(index, slot)| *slot = index as u16);
        }
        let distances = pass.state.distances();
        let cell = |&index: &u16| &distances[heads[usize::from(index)] as usize];
        with_lookahead(
            &self.picked[..count],
            |index| prefetch(cell(index)),
            |place, index| self.current[place] = K::load(cell(index)),
        );
        let mut tight = 0;
        for place in 0..count {
            let index = self.picked[place];
            self.picked[tight] = index;
            tight += usize::from(self.current[place] == keys[usize::from(index)]);
        }
        tight
    }

    /// Here a candidate is a neighbour of the row's vertex, and the weight of the arc from there.
    fn pull(&mut self, pass: &Pass<K>) -> Result<()> {
        let (distances, candidates) = (pass.state.distances(), &mut self.candidates);
        // SAFETY: the state has a distance for each vertex.
        unsafe { candidates.load(distances) };
        let offers = candidates.targets().iter().zip(candidates.current()).zip(candidates.keys());
        for (((&tail, &from), &weight), &owner) in offers.zip(&self.owners) {
            let head = self.tails[usize::from(owner)] as usize;
            let distance = K::load(&distances[head]);
            match pass.state.arithmetic().add(from, weight) == distance {
                true if from < distance => pass.tree.offer_parent(head, tail as usize),
                true => self.flat_tails.try_push(tail)?,
                false => {}
            }
        }
        Ok(())
    }

    fn offer(&mut self, pass: &Pass<K>, tight: usize) -> Result<()> {
        let (tree, graph, arithmetic) = (pass.tree, pass.state.graph(), pass.state.arithmetic());
        let (heads, keys) = (self.candidates.targets(), self.candidates.keys());
        let tight = self.picked[..tight].iter().map(|&index| usize::from(index));
        for head in tight.clone().map(|index| heads[index] as usize) {
            prefetch_to_write(tree.parents.as_ptr().wrapping_add(head));
            tree.arcs.inspect(|arcs| prefetch_to_write(arcs.as_ptr().wrapping_add(head)));
        }
        for index in tight {
            let (head, owner) = (heads[index] as usize, usize::from(self.owners[index]));
            let (row, tail) = (&mut self.rows[owner], self.tails[owner]);
            if keys[index] == row.key {
                if head != tail as usize && self.flat_tails.last() != Some(&tail) {
                    self.flat_tails.try_push(tail)?;
                }
                continue;
            }
            tree.offer_parent(head, tail as usize);
            if self.is_whole {
                tree.offer_arc(head, self.shifts[owner].wrapping_add(index));
            } else if tree.arcs.is_some() {
                // Candidates are in the order of their arcs, so the row is read once in all.
                let sum = |arc| arithmetic.add(row.key, arithmetic.weight(graph.weight(arc)));
                let mut arc = row.first;
                while graph.target(arc) != head || sum(arc) != keys[index] {
                    arc += 1;
                }
                row.first = arc + 1;
                tree.offer_arc(head, arc);
            }
        }
        Ok(())
    }
}

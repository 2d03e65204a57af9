//! Our own ways to an answer: the default, and those that a user could choose in its place.

use std::ops::ControlFlow;

use sssp::{Algorithm, Batch, Graph, Options, Output, Query, Result, Row, RowContents, Type};

use super::questions::{Kind, Question, STRIDE, digest};
use crate::textbook::Weight;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Default,
    /// The default, on a context of one thread.
    OneThread,
    /// A stepping search from each source, which ends at its last target.
    Searches,
    /// The targets are picked from whole rows.
    WholeRows,
    /// The same from the targets, on the reversed graph.
    WholeColumns,
    /// A table as a list of pairs.
    List,
    Prepared,
    PreparedForRoutes,
}

impl Method {
    /// Those that give the same bits as the default.
    pub fn others<W: Weight>(question: &Question<W>, is_signed: bool) -> Vec<Self> {
        let (kind, is_batch) = (question.kind, question.sources.len() > 1);
        let may_reorder = W::TYPE != Type::F64;
        let suits = [
            (Self::OneThread, !is_batch),
            (Self::Searches, !is_signed),
            (Self::WholeRows, !question.targets.is_empty()),
            (Self::WholeColumns, kind == Kind::Table && may_reorder),
            (Self::List, kind == Kind::Table),
            (Self::Prepared, is_batch && may_reorder),
            (Self::PreparedForRoutes, is_batch && may_reorder && !is_signed),
        ];
        suits.into_iter().filter(|it| it.1).map(|it| it.0).collect()
    }
}

/// Arrays of the caller's, which are made before the clock starts.
pub struct Room<W> {
    pub distances: Vec<W>,
    ids: Vec<u64>,
}

impl<W: Weight> Room<W> {
    pub fn new(vertices: usize, question: &Question<W>) -> Self {
        let entries = match question.kind {
            Kind::CutRows => question.sources.len() * vertices,
            Kind::Table => question.sources.len() * question.targets.len(),
            _ => question.sources.len(),
        };
        Self { distances: vec![W::UNREACHABLE; entries.max(vertices)], ids: vec![1; vertices] }
    }
}

pub struct Call<'a, W> {
    pub graph: &'a Graph<'a>,
    pub options: &'a Options<'a>,
    pub question: &'a Question<W>,
    pub room: &'a mut Room<W>,
}

impl<W: Weight> Call<'_, W> {
    /// The digest for each source.
    pub fn answer(self, method: Method) -> Result<Vec<u64>> {
        let Self { graph, options, question, .. } = self;
        match method {
            Method::Default | Method::OneThread => self.by(Algorithm::Auto),
            Method::Searches => self.by(Algorithm::Rho(0)),
            Method::WholeRows => self.by_whole_rows(),
            Method::WholeColumns => self.by_whole_columns(),
            Method::List => {
                let Question { sources, targets, .. } = question;
                let ends =
                    sources.iter().flat_map(|&from| targets.iter().map(move |&to| (from, to)));
                let (from, to): (Vec<_>, Vec<_>) = ends.unzip();
                let distances = &mut self.room.distances[..from.len()];
                graph.pairs(&from, &to, distances, options)?;
                Ok(digests(distances, targets.len(), 1))
            }
            Method::Prepared => {
                Call { graph: &graph.prepare(options)?, ..self }.by(Algorithm::Auto)
            }
            Method::PreparedForRoutes => {
                Call { graph: &graph.prepare_routes(options)?, ..self }.by(Algorithm::Auto)
            }
        }
    }

    fn by(self, algorithm: Algorithm) -> Result<Vec<u64>> {
        let Self { graph, options, question, room: Room { distances, ids } } = self;
        let Question { kind, ref sources, ref targets, cutoff, .. } = *question;
        let (query, vertices) = (Query::new(sources).algorithm(algorithm), graph.vertices());
        let is_default = algorithm == Algorithm::Auto;
        let batch = query.batch(if is_default { Batch::Auto } else { Batch::Across });
        let into = |query: Query<W>, distances: &mut [W], width, stride| {
            let distances = &mut distances[..sources.len() * width];
            graph.solve(&query, Output::new().distances(distances), options)?;
            Ok(digests(distances, width, stride))
        };
        let strided = |row: &Row<W>| digest(row.distances.iter().step_by(STRIDE).copied());
        match (kind, sources.len()) {
            (Kind::Rows, 1) => into(query, distances, vertices, STRIDE),
            (Kind::Rows, _) => stream(graph, batch, RowContents::new(), options, strided),
            (Kind::Trees, 1) => {
                graph.solve(&query, Output::new().distances(distances).parents(ids), options)?;
                Ok(digests(distances, vertices, STRIDE))
            }
            (Kind::Trees, _) => {
                stream(graph, batch, RowContents::new().parents(), options, strided)
            }
            (Kind::Balls, 1) => {
                let mut count = 0;
                let output = Output::new().distances(distances).sparse(ids, &mut count);
                graph.solve(&query.cutoff(cutoff), output, options)?;
                Ok(vec![digest(distances[..count as usize].iter().copied())])
            }
            (Kind::Balls, _) => {
                let all = |row: &Row<W>| digest(row.distances.iter().copied());
                stream(graph, batch.cutoff(cutoff), RowContents::new().sparse(), options, all)
            }
            (Kind::CutRows, _) => into(batch.cutoff(cutoff), distances, vertices, STRIDE),
            (Kind::Table, _) => into(batch.targets(targets), distances, targets.len(), 1),
            (Kind::Pairs, pairs) if is_default => {
                graph.pairs(sources, targets, &mut distances[..pairs], options)?;
                Ok(digests(&distances[..pairs], 1, 1))
            }
            (Kind::Route, _) if is_default => {
                Ok(vec![graph.route::<W>(sources[0], targets[0], options)?.distance.bits().into()])
            }
            (Kind::Pairs | Kind::Route, _) => (0..sources.len())
                .map(|at| {
                    let query = Query::new(&sources[at..=at]).targets(&targets[at..=at]);
                    let output = Output::new().distances(&mut distances[..vertices]);
                    let output = if kind == Kind::Route { output.parents(ids) } else { output };
                    graph.solve(&query.algorithm(algorithm), output, options)?;
                    Ok(distances[targets[at] as usize].bits().into())
                })
                .collect(),
        }
    }

    fn by_whole_rows(self) -> Result<Vec<u64>> {
        let Question { kind, ref sources, ref targets, .. } = *self.question;
        let contents = RowContents::new();
        let contents = if kind == Kind::Route { contents.parents() } else { contents };
        stream(
            self.graph,
            Query::new(sources).batch(Batch::Auto),
            contents,
            self.options,
            |row: &Row<W>| {
                let wanted =
                    if kind == Kind::Table { targets } else { &targets[row.index..=row.index] };
                digest(wanted.iter().map(|&it| row.distances[it as usize]))
            },
        )
    }

    fn by_whole_columns(self) -> Result<Vec<u64>> {
        let Self { graph, options, question: Question { sources, targets, .. }, .. } = self;
        let (mut sums, batch) = (vec![0u64; sources.len()], Query::new(targets).batch(Batch::Auto));
        stream(&graph.reverse(options)?, batch, RowContents::new(), options, |row: &Row<W>| {
            for (sum, &source) in sums.iter_mut().zip(sources) {
                *sum = sum.wrapping_add(row.distances[source as usize].bits().into());
            }
            0
        })?;
        Ok(sums)
    }
}

fn digests<W: Weight>(matrix: &[W], width: usize, stride: usize) -> Vec<u64> {
    matrix.chunks(width).map(|row| digest(row.iter().step_by(stride).copied())).collect()
}

/// What `read` makes of each row of a batch.
fn stream<W: Weight>(
    graph: &Graph,
    batch: Query<W>,
    contents: RowContents,
    options: &Options,
    mut read: impl FnMut(&Row<W>) -> u64,
) -> Result<Vec<u64>> {
    let mut digests = Vec::new();
    let mut take = |row: &Row<W>| {
        digests.push(read(row));
        ControlFlow::Continue(())
    };
    graph.solve(&batch, Output::new().rows(contents, &mut take), options)?;
    Ok(digests)
}

//! What SNAP, KONECT and LDBC say of an edge list, in its first comments or in a file beside it.

use std::path::{Path, PathBuf};

use super::split::is_marked;
use crate::prelude::*;
use crate::records::{Ends, Layout};
use crate::{format, in_file};

#[derive(Default)]
pub(super) struct Preamble {
    /// What KONECT's header says of the columns, if there is one.
    pub(super) konect: Option<Known>,
    pub(super) undirected: bool,
    /// The number of rows that a comment promises, and that comment.
    pub(super) promise: Option<(u64, Line)>,
    /// The text of the last comment, since it may name the columns.
    pub(super) last: Vec<u8>,
}

impl Preamble {
    pub(super) fn read(job: &mut Job, sample: Block<&[u8]>) -> Result<Self> {
        let mut preamble = Self::default();
        for line in sample.rows().take_while(|it| is_marked(it.text) || trim(it.text).is_empty()) {
            if let Some(marks) = line.text.iter().position(|byte| !b"#% \t\r".contains(byte)) {
                preamble.heed(job, line, marks).map_err(|cause| line.blame(0, cause))?;
                preamble.last.clear();
                preamble.last.try_extend(&line.text[marks..])?;
            }
        }
        Ok(preamble)
    }

    pub(super) fn check_promise(&self, rows: u64) -> Result<()> {
        match &self.promise {
            Some((promised, line)) if *promised > rows => Err(line.fault(format!(
                "the header promises {promised} edges, and there are {rows}; \
                 if that is meant, pass --skip-lines {}",
                line.line
            ))),
            _ => Ok(()),
        }
    }

    fn heed(&mut self, job: &mut Job, line: Block<&[u8]>, marks: usize) -> Result<()> {
        let words: Vec<_> = Words(&line.text[marks..]).take(5).collect();
        let konect = self.last.is_empty() && line.text[0] == b'%';
        let promise = |count| {
            let text = line.text.iter().take(200).copied().collect();
            whole_number(count).map(|count| (count, Line { text, line: line.line }))
        };
        match words[..] {
            [b"bip", ..] if konect => fail!(
                Format,
                "KONECT numbers each side of a bipartite graph from 1, so one id is two vertices; \
                 renumber one side, and pass --skip-lines 1 --undirected"
            ),
            [b"sym" | b"asym", b"dynamic", ..] if konect && !job.how.unweighted => fail!(
                Format,
                "in KONECT's dynamic networks +1 adds an edge and -1 removes one, and neither is \
                 a weight; --unweighted reads every edge that there ever was"
            ),
            [kind @ (b"sym" | b"asym"), ref weights @ ..] if konect => {
                // In these two, a third column counts the edges that the row stands for.
                let weighted = !matches!(weights, [b"unweighted" | b"positive", ..]);
                (self.konect, self.undirected) = (Some(Known::Places { weighted }), kind == b"sym");
                job.notes.push("KONECT's header".into());
            }
            [count, _, _] if self.konect.is_some() && self.promise.is_none() => {
                self.promise = promise(count)
            }
            [b"Nodes:", _, b"Edges:", count] => self.promise = promise(count),
            [b"Undirected", b"graph" | b"graph:", ..] => {
                job.doubt_direction("a comment calls the graph undirected")
            }
            _ => {}
        }
        Ok(())
    }
}

/// The vertices in the `.v` file beside LDBC's `.e`, if there is one.
pub(super) fn listed_vertices(job: &mut Job) -> Result<Option<Names>> {
    let Some(path) = job.path.and_then(vertex_file) else { return Ok(None) };
    job.notes.push(format!("the vertices are those of {}", printable(&path.to_string_lossy())));
    read_vertices(job, &path).map(Some).map_err(|error| in_file(&path, error))
}

fn vertex_file(edges: &Path) -> Option<PathBuf> {
    format::extension(edges).filter(|extension| extension == "e")?;
    let zipped = edges.extension()?.eq_ignore_ascii_case("gz");
    let plain = if zipped { edges.with_extension("") } else { edges.into() };
    ["v", "V", "v.gz", "V.GZ"].iter().map(|it| plain.with_extension(it)).find(|it| it.is_file())
}

fn read_vertices(job: &mut Job, path: &Path) -> Result<Names> {
    let (mut input, layout) = (Input::open(path, job)?, Layout::default());
    let mut ends = Ends::of_lines(job, &mut input, |line, _, piece| match Words(line).next() {
        Some(name) if !is_marked(line) => layout.vertex(name, piece),
        _ => Ok(()),
    })?;
    ends.number(job, Known::Nothing)
}

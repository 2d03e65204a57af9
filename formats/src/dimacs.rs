//! DIMACS: `c` comments, a line `p sp VERTICES ARCS`, and a line `a TAIL HEAD WEIGHT` for each
//! arc. The colouring challenge's `p edge`, with lines `e ONE OTHER`, is undirected.

use super::records::{Ends, Layout};
use super::triples::{self, Declared, Plain};
use crate::prelude::*;

pub(super) fn is_comment(line: &[u8]) -> bool {
    matches!(trim(line), [] | [b'c' | b'C', ..])
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    let Some(header) = input.skip_lines(is_comment)? else {
        fail!(Format, "there is neither a `p` line nor an arc");
    };
    let mut words = Words(&header.text);
    if !matches!(words.next(), Some(b"p" | b"P")) {
        return read_undeclared(job, input);
    }
    input.skip(header.text.len());
    let (undirected, vertices, entries) =
        parse_problem(job, words).map_err(|cause| header.blame(0, cause))?;
    let shape = Plain::spaced(Some(if undirected { b'e' } else { b'a' }), !undirected);
    let declared =
        Declared { header: &header, vertices, entries, shape, comment: b'c', skew: false };
    let body = Body::Arcs(declared.read(job, input)?);
    Ok(Content { body, names: Names::counted(1, vertices), undirected })
}

fn parse_problem(job: &Job, mut words: Words) -> Result<(bool, u64, u64)> {
    let problem = words.next().unwrap_or_default();
    let undirected = match &problem[..problem.len().min(8)].to_ascii_lowercase()[..] {
        b"sp" => false,
        b"edge" | b"col" => true,
        _ => fail!(Format, "the problem is {}, and only `sp` and `edge` are read", quoted(problem)),
    };
    let (vertices, arcs) = (words.number("the vertex count")?, words.number("the arc count")?);
    words.end()?;
    job.check_vertices(vertices, arcs)?;
    Ok((undirected, vertices, arcs))
}

/// With no `p` line the file is an edge list, whose vertices are the ids that occur.
fn read_undeclared(job: &mut Job, input: &mut Input) -> Result<Content> {
    job.notes.push("no `p` line: the vertices are the ids that occur".into());
    let ends = Ends::of_lines(job, input, |line, _, piece| {
        let mut words = Words(line);
        match words.next() {
            Some(b"a" | b"A") => {}
            Some(b"p" | b"P") => fail!(Format, "the `p` line must come before the arcs"),
            _ if is_comment(line) => return Ok(()),
            _ => fail!(Format, "this is neither a comment nor an `a` line"),
        }
        piece.push_numbers(&[words.number("the tail")?, words.number("the head")?])?;
        piece.weights.push(triples::weight(words.next())?)?;
        if job.how.name_arcs {
            piece.names.add_number(piece.account.line)?;
        }
        words.end()
    })?;
    Layout::default().finish(job, ends)
}

//! The adjacency text of Ligra and PBBS: a title, the counts of vertices and arcs, an offset for
//! each vertex, a target for each arc and perhaps a weight for each, with any spaces between.

use super::triples;
use crate::MAX_VERTICES;
use crate::prelude::*;

/// Whether the graph has weights, if `word` is a title.
pub(super) fn title(word: &[u8]) -> Option<bool> {
    let titles = [(&b"AdjacencyGraph"[..], false), (b"WeightedAdjacencyGraph", true)];
    titles.iter().find(|title| word.eq_ignore_ascii_case(title.0)).map(|title| title.1)
}

/// The numbers so far, each in its place.
struct Sections {
    weighted: bool,
    /// The vertices and the arcs.
    counts: [u64; 2],
    numbers: u64,
    rows: Csr,
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    let Some(first) = input.skip_lines(|line| trim(line).is_empty())? else {
        fail!(Format, "there is no `AdjacencyGraph` line");
    };
    let mut words = Words(&first.text);
    let Some(weighted) = words.next().and_then(title) else {
        return Err(first.fault("this is not `AdjacencyGraph` or `WeightedAdjacencyGraph`".into()));
    };
    input.skip(first.text.len() - words.0.len());
    let rows = Csr { offsets: Vec::new(), targets: Vec::new(), weights: Weights::default() };
    let mut sections = Sections { weighted, counts: [0; 2], numbers: 0, rows };
    triples::each_number(job, input, |number| sections.add(number))?;
    let names = Names::counted(0, sections.counts[0]);
    Ok(Content::of(Body::Csr(sections.finish(&first)?), names))
}

impl Sections {
    #[inline(always)]
    fn add(&mut self, number: Weight) -> Result<()> {
        let ([vertices, arcs], promised, rows) = (self.counts, self.promised(), &mut self.rows);
        let whole = if let Weight::Whole(whole) = number { whole } else { u64::MAX };
        self.numbers += 1;
        if self.numbers <= 2 {
            if whole > if self.numbers == 1 { MAX_VERTICES } else { u64::MAX >> 2 } {
                fail!(Format, "this is no count of a graph of at most {MAX_VERTICES} vertices");
            }
            self.counts[self.numbers as usize - 1] = whole;
            Ok(())
        } else if self.numbers <= 2 + vertices {
            let (least, most) = rows.offsets.last().map_or((0, 0), |&before| (before, arcs));
            ensure!((least..=most).contains(&whole), "an offset from {least} to {most} is due");
            rows.offsets.try_push(whole)
        } else if self.numbers <= 2 + vertices + arcs {
            if whole >= vertices {
                fail!(Format, "this is not one of the {vertices} vertices, which count from 0");
            }
            rows.targets.try_push(whole as u32)
        } else if self.numbers <= promised {
            rows.weights.push(number)
        } else {
            fail!(Format, "this is beyond the {vertices} vertices and {arcs} arcs of the header");
        }
    }

    fn promised(&self) -> u64 {
        2 + self.counts[0] + self.counts[1] * (1 + u64::from(self.weighted))
    }

    fn finish(mut self, title: &Line) -> Result<Csr> {
        let ([vertices, arcs], promised, found) = (self.counts, self.promised(), self.numbers);
        if found < promised {
            return Err(title.fault(format!(
                "the header promises {vertices} vertices and {arcs} arcs, which take {promised} \
                 numbers, and there are {found}"
            )));
        }
        self.rows.offsets.try_push(arcs)?;
        Ok(self.rows)
    }
}

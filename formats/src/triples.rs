//! Lines of a tail, a head and perhaps a weight: the fast path of every such format, and the body
//! of those whose header counts the vertices.

use crate::prelude::*;

/// The shape of a line with nothing unusual in it.
#[derive(Clone, Copy)]
pub(super) struct Plain {
    /// The letter, followed by a space, that it starts with.
    pub(super) tag: Option<u8>,
    /// What is between its numbers; a space stands for a tab too.
    pub(super) separator: u8,
    pub(super) weighted: bool,
    /// Whether a point in a weight is sure to be a decimal one.
    pub(super) points: bool,
}

impl Plain {
    pub(super) fn spaced(tag: Option<u8>, weighted: bool) -> Self {
        Self { tag, separator: b' ', weighted, points: true }
    }

    /// The arc on the first line of `text` and the text after it, if the line has this shape.
    #[inline(always)]
    pub(super) fn parse(self, mut text: &[u8]) -> Option<(u64, u64, Weight, &[u8])> {
        if let Some(tag) = self.tag {
            text = text.strip_prefix(&[tag, b' '])?;
        }
        let (tail, text) = id(text)?;
        let (head, text) = id(self.after_separator(text)?)?;
        self.finish(text).map(|(weight, rest)| (tail, head, weight, rest))
    }

    /// The weight and the next line, if `text` is how such a line goes on after its head.
    #[inline(always)]
    pub(super) fn finish(self, mut text: &[u8]) -> Option<(Weight, &[u8])> {
        let mut weight = Weight::Whole(1);
        if self.weighted {
            (weight, text) = Self::weight(self.after_separator(text)?, self.points)?;
        }
        match text {
            [b'\n', rest @ ..] | [b'\r' | b' ', b'\n', rest @ ..] => Some((weight, rest)),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn after_separator(self, text: &[u8]) -> Option<&[u8]> {
        let (&byte, rest) = text.split_first()?;
        (byte == self.separator || (byte == b'\t' && self.separator == b' ')).then_some(rest)
    }

    /// The plain weight that `text` starts with, and what follows it.
    #[inline(always)]
    pub(super) fn weight(text: &[u8], points: bool) -> Option<(Weight, &[u8])> {
        let (whole, len) = leading_digits(text)?;
        if text.get(len) != Some(&b'.') {
            return Some((Weight::Whole(whole), &text[len..]));
        }
        let (real, len) = fast_float2::parse_partial::<f64, _>(text).ok().filter(|_| points)?;
        real.is_normal().then(|| (Weight::Real(real), &text[len..]))
    }
}

/// An id with no leading zero, which would make it a name.
#[inline(always)]
fn id(text: &[u8]) -> Option<(u64, &[u8])> {
    let (id, len) = leading_digits(text)?;
    (text[0] != b'0' || len == 1).then(|| (id, &text[len..]))
}

/// The vertex, from 0, that `word` names in a file of `vertices` that count from 1.
pub(super) fn vertex(word: Option<&[u8]>, vertices: u64) -> Result<u32> {
    let Some(word) = word else { fail!(Format, "a vertex is missing") };
    match whole_number(word) {
        Some(id) if (1..=vertices).contains(&id) => Ok(id as u32 - 1),
        _ => fail!(Format, "{} is not a vertex: they are 1 to {vertices}", quoted(word)),
    }
}

pub(super) fn weight(word: Option<&[u8]>) -> Result<Weight> {
    let Some(word) = word else { fail!(Format, "the weight is missing") };
    Weight::parse(word)
}

/// Hands all numbers that are left to `take`, in order. A `%` starts a comment.
pub(super) fn each_number(
    job: &Job,
    input: &mut Input,
    mut take: impl FnMut(Weight) -> Result<()> + Send,
) -> Result<()> {
    let parse = |block: Block<&[u8]>| {
        let (mut numbers, mut words) = (Vec::new(), Words(block.text));
        loop {
            while let Some(whole) = words.plain_number() {
                // Unlike `try_push`, this keeps the number in registers.
                numbers.try_grow(1).map(|()| numbers.push(Weight::Whole(whole)))?;
            }
            let word = words.next();
            let blame = |cause| block.blame(block.text.len() - words.0.len(), cause);
            match word {
                Some([b'%', ..]) => words.0 = &words.0[line_from(words.0, 0).1..],
                Some(word) => numbers.try_push(Weight::parse(word).map_err(blame)?)?,
                None => return Ok(numbers),
            }
        }
    };
    parse_all(job.host, input, &after_last_line, parse, |block, numbers| {
        numbers.into_iter().enumerate().try_for_each(|(index, number)| {
            let rest = |mut words: Words| words.nth(index).map_or(0, |_| words.0.len());
            take(number).map_err(|it| block.blame(block.text.len() - rest(Words(block.text)), it))
        })
    })
}

/// Entries between vertices that count from 1, and the header that declares them.
pub(super) struct Declared<'a> {
    pub(super) header: &'a Line,
    pub(super) vertices: u64,
    pub(super) entries: u64,
    pub(super) shape: Plain,
    /// What a comment starts with.
    pub(super) comment: u8,
    /// Whether each entry also stands for its reverse, of the opposite weight.
    pub(super) skew: bool,
}

impl Declared<'_> {
    pub(super) fn read(&self, job: &Job, input: &mut Input) -> Result<Arcs> {
        let (mut all, mut entries) = (Arcs::default(), 0);
        let join = |block: Block<&[u8]>, (arcs, count): (Arcs, u64)| {
            entries += count;
            all.tails.try_extend(&arcs.tails)?;
            all.heads.try_extend(&arcs.heads)?;
            arcs.names.iter().try_for_each(|name| all.names.add(name))?;
            all.weights.append(arcs.weights).map_err(|cause| block.blame(0, cause))
        };
        let named = job.how.name_arcs;
        parse_all(job.host, input, &after_last_line, |block| self.parse(block, named), join)?;
        self.header.check_count(self.entries, entries, "entries").map(|()| all)
    }

    fn parse(&self, block: Block<&[u8]>, named: bool) -> Result<(Arcs, u64)> {
        let (mut arcs, mut entries, mut text) = (Arcs::default(), 0, block.text);
        let (shape, vertices, mut counted) = (self.shape, self.vertices, block);
        while !text.is_empty() {
            let at = block.text.len() - text.len();
            let blame = |cause| block.blame(at, cause);
            let (tail, head, weight) = match shape.parse(text) {
                Some((tail, head, weight, rest))
                    if tail.wrapping_sub(1).max(head.wrapping_sub(1)) < vertices =>
                {
                    text = rest;
                    (tail as u32 - 1, head as u32 - 1, weight)
                }
                _ => {
                    let (line, next) = line_from(text, 0);
                    text = &text[next..][blank_len(&text[next..])..];
                    let Some(entry) = self.parse_line(line).map_err(blame)? else { continue };
                    entry
                }
            };
            entries += 1;
            self.push(&mut arcs, tail, head, weight).map_err(blame)?;
            if self.skew && tail != head {
                self.push(&mut arcs, head, tail, weight.negated().map_err(blame)?)
                    .map_err(blame)?;
            }
            while named && arcs.names.len() < arcs.tails.len() {
                arcs.names
                    .add_number(counted.advance(counted.text.len() + at - block.text.len()).line)?;
            }
        }
        Ok((arcs, entries))
    }

    #[inline(always)]
    fn push(&self, arcs: &mut Arcs, tail: u32, head: u32, weight: Weight) -> Result<()> {
        arcs.tails.try_push(tail)?;
        arcs.heads.try_push(head)?;
        if self.shape.weighted { arcs.weights.push(weight) } else { Ok(()) }
    }

    fn parse_line(&self, line: &[u8]) -> Result<Option<(u32, u32, Weight)>> {
        let mut words = Words(line);
        let first = words.clone().next();
        if first.is_none_or(|word| word[0].eq_ignore_ascii_case(&self.comment)) {
            return Ok(None);
        }
        if let Some(tag) = self.shape.tag
            && !words.next().is_some_and(|word| word.eq_ignore_ascii_case(&[tag]))
        {
            fail!(Format, "this is neither a comment nor an `{}` line", char::from(tag));
        }
        let ends = (vertex(words.next(), self.vertices)?, vertex(words.next(), self.vertices)?);
        let weight = if self.shape.weighted { weight(words.next())? } else { Weight::Whole(1) };
        words.end()?;
        Ok(Some((ends.0, ends.1, weight)))
    }
}

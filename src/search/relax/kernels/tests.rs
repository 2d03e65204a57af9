//! Every form of the kernels against the definition, in each layout that has code of its own.

use fastrand::Rng;

use super::*;
use crate::context::Team;
use crate::graph::{Array, Csr};
use crate::number::Type;

/// Rows of up to `degree` arcs, whose targets and weights are `stride` words apart, in one array if
/// `paired`. Keys and weights are large enough for sums to overflow.
fn expands_as_defined(random: &mut Rng, ty: Type, degree: u32, stride: usize, paired: bool) {
    let (vertices, base) = (random.u32(1..700), random.u32(..2));
    let mut offsets = vec![base];
    for _ in 0..vertices {
        let most = if random.u8(..50) == 0 { 2 * degree } else { degree };
        offsets.push(offsets[offsets.len() - 1] + random.u32(..=most).min(ROW_ARCS as u32));
    }
    let (arcs, arithmetic) =
        ((offsets[vertices as usize] - base) as usize, Arithmetic::<u32>::new(ty));
    let number = |random: &mut Rng| random.u32(..=arithmetic.last()) >> (8 * random.u32(..2));
    let mut words = vec![0; 2 * stride * arcs + 1];
    let first_weight = if paired { 1 } else { stride * arcs };
    let uniform = (random.u8(..4) == 0).then(|| number(random));
    for arc in 0..arcs {
        words[stride * arc] = base + random.u32(..vertices);
        words[first_weight + stride * arc] = uniform.unwrap_or_else(|| number(random));
    }
    // SAFETY: both views lie within `words`.
    let view = |first, ty| unsafe {
        Array::from_raw(words[first..].as_ptr().cast(), arcs, 4 * stride, ty)
    };
    let csr = Csr::new(&offsets[..], view(0, Type::U32)).with_weights(view(first_weight, ty));
    let graph = ValidCsr::new(&Team::serial(), &csr.with_index_base(base.into())).unwrap();

    let limit = if random.bool() { arithmetic.last() } else { number(random) };
    let spans =
        (0..vertices as usize).map(|vertex| graph.row(vertex)).filter(|row| !row.is_empty());
    let mut rows: Vec<_> = spans
        .map(|arcs| Row {
            first: arcs.start,
            len: arcs.len() as u32,
            key: number(random).min(limit),
        })
        .collect();
    random.shuffle(&mut rows);
    let mut expected = Vec::new();
    for row in &rows {
        let sum = |arc| arithmetic.add(row.key, arithmetic.weight(graph.weight(arc)));
        let arcs = (row.first..row.first + row.len as usize).filter(|&arc| sum(arc) <= limit);
        expected.extend(arcs.map(|arc| (graph.target(arc) as u32, sum(arc))));
    }
    for form in VectorForm::available() {
        let (expander, mut out) = (Expander::new(&graph, arithmetic, form), Candidates::new());
        let (mut found, mut next) = (Vec::new(), 0);
        while next < rows.len() {
            out.clear();
            // SAFETY: the rows are the graph's, and none is empty or too long.
            next = unsafe { expander.expand(&rows, next, limit, &mut out) };
            found.extend(out.targets().iter().copied().zip(out.keys().iter().copied()));
        }
        assert_eq!(found, expected, "{form:?}, {ty}, degree {degree}, stride {stride}, {paired}");
    }
}

#[test]
fn every_form_expands_every_layout_as_defined() {
    let random = &mut Rng::with_seed(5);
    for ty in [Type::U32, Type::I32, Type::F32] {
        for layout in [(1, false), (2, true), (2, false), (3, true)] {
            for degree in [2, 3, 4, 9, 40].repeat(8) {
                expands_as_defined(random, ty, degree, layout.0, layout.1);
            }
        }
    }
}

//! Every form of the kernels against the definition, in each layout that has code of its own.

use fastrand::Rng;

use super::*;
use crate::context::{Team, VectorForm};
use crate::graph::{Array, Csr, ValidCsr};
use crate::key::Arithmetic;
use crate::number::Type;

/// The bytes from one target to the next and from one weight to the next, and whether they share an array.
type Layout = (usize, usize, bool);

/// Rows of about `degree` arcs, in any order. Keys and weights are large enough for sums to overflow.
fn expands_as_defined<K: Key>(random: &mut Rng, types: [Type; 3], degree: u32, layout: Layout) {
    let ([target_type, weight_type, sum_type], (target_stride, weight_stride, paired)) =
        (types, layout);
    let (vertices, base, arithmetic) =
        (random.u32(1..700), random.u32(..2), Arithmetic::<K>::new(sum_type));
    let mut offsets = vec![base];
    for _ in 0..vertices {
        let most = if random.u8(..50) == 0 { 9 * degree } else { degree };
        offsets.push(offsets[offsets.len() - 1] + random.u32(..=most));
    }
    let arcs = (offsets[vertices as usize] - base) as usize;
    let number = |random: &mut Rng, ty: Type| {
        let most = match ty.size() {
            4 => Arithmetic::<u32>::new(ty).last().into(),
            _ => Arithmetic::<u64>::new(ty).last(),
        };
        random.u64(..=most) >> (8 * random.u32(..2))
    };
    let first_weight =
        if paired { target_type.size() } else { (target_stride * arcs).next_multiple_of(8) };
    let mut words =
        vec![0u64; (first_weight + target_stride.max(weight_stride) * arcs).div_ceil(8) + 1];
    let mut write = |place: usize, ty: Type, bits: u64| match ty.size() {
        4 => bytemuck::cast_slice_mut(&mut words)[place / 4] = bits as u32,
        _ => words[place / 8] = bits,
    };
    let equal = (random.u8(..4) == 0).then(|| number(random, weight_type));
    for arc in 0..arcs {
        write(target_stride * arc, target_type, (base + random.u32(..vertices)).into());
        let weight = equal.unwrap_or_else(|| number(random, weight_type));
        write(first_weight + weight_stride * arc, weight_type, weight);
    }
    // SAFETY: both views lie within `words`, and are aligned.
    let view = |first, stride, ty| unsafe {
        Array::from_raw(words.as_ptr().cast::<u8>().add(first), arcs, stride, ty)
    };
    let csr = Csr::new(&offsets[..], view(0, target_stride, target_type)).with_weights(view(
        first_weight,
        weight_stride,
        weight_type,
    ));
    let graph = ValidCsr::new(&Team::serial(), &csr.with_index_base(base.into())).unwrap();

    let row = |vertex| (graph.row(vertex), K::truncate(number(random, sum_type)));
    let mut rows: Vec<_> = (0..vertices as usize).map(row).collect();
    random.shuffle(&mut rows);
    let sum = |key, arc| arithmetic.add(key, arithmetic.weight(graph.weight(arc)));
    let candidates = |(arcs, key): (Range<usize>, K)| arcs.map(move |arc| (arc, sum(key, arc)));
    let expected = rows.iter().cloned().flat_map(candidates);
    let expected: Vec<_> = expected.map(|(arc, sum)| (graph.target(arc) as u32, sum)).collect();
    let Room { chunks, candidates } = &mut *crate::memory::zeroed_box::<Room<K>>().unwrap();
    for form in VectorForm::available() {
        let (expander, mut found) = (Expander::new(&graph, arithmetic, form), Vec::new());
        let mut left: Vec<_> =
            rows.iter().rev().map(|(arcs, key)| Span::new(&graph, arcs.clone(), *key)).collect();
        while !left.is_empty() {
            chunks.start(&graph);
            while left.pop_if(|span| chunks.add(span)).is_some() {}
            for some in chunks.bufferfuls() {
                candidates.clear();
                // SAFETY: the chunks are the graph's.
                unsafe { expander.expand(chunks, some, candidates) };
                let sums = candidates.keys().iter().map(|&sum| sum.min(arithmetic.unreachable()));
                found.extend(candidates.targets().iter().copied().zip(sums));
            }
        }
        assert!(found == expected, "{form:?}, {types:?}, degree {degree}, {layout:?}");
    }
}

#[test]
fn every_form_expands_every_layout_as_defined() {
    use Type::*;
    let random = &mut Rng::with_seed(5);
    let narrow = [(U32, U32), (I32, I32), (F32, F32), (U64, U32)];
    let wide = [(U32, U64), (U32, F64), (F32, F64), (I64, I64), (U64, F64), (F64, F64)];
    for (weights, sums) in narrow.into_iter().chain(wide) {
        let size = weights.size();
        let layouts = [
            (U32, (4, size, false)),
            (I64, (8, size, false)),
            (U32, (8, 8, false)),
            (if size == 4 { U32 } else { U64 }, (2 * size, 2 * size, true)),
            (U64, (24, 24, true)),
        ];
        for (targets, layout) in layouts {
            for degree in [2, 4, 9, 40].repeat(3) {
                match sums.size() {
                    4 => {
                        expands_as_defined::<u32>(random, [targets, weights, sums], degree, layout)
                    }
                    _ => {
                        expands_as_defined::<u64>(random, [targets, weights, sums], degree, layout)
                    }
                }
            }
        }
    }
}

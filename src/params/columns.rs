//! The arrays of one answer, side by side.

use super::NONE;
use crate::key::{Key, as_keys};
use crate::number::Number;

/// Arrays of one length, each `None` if it is not wanted. Ids in them include the index base.
#[derive(Default)]
pub(crate) struct Columns<'a, D> {
    pub(crate) distances: Option<&'a mut [D]>,
    pub(crate) parents: Option<&'a mut [u64]>,
    pub(crate) arcs: Option<&'a mut [u64]>,
    pub(crate) nearest: Option<&'a mut [u64]>,
    /// Unlike the others, this is a list of vertices, and not a fact about each.
    pub(crate) order: Option<&'a mut [u64]>,
}

/// What an answer has besides its distances.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Wanted {
    pub(crate) parents: bool,
    pub(crate) arcs: bool,
    pub(crate) nearest: bool,
    pub(crate) order: bool,
    /// Whether it lists the vertices that have a distance, and has entries for those alone.
    pub(crate) sparse: bool,
}

impl Wanted {
    /// The number of columns of ids. Each is found from the parents.
    pub(crate) fn ids(self) -> usize {
        [self.parents, self.arcs, self.nearest, self.order].map(usize::from).iter().sum()
    }
}

impl<'a, D: Number> Columns<'a, D> {
    pub(crate) fn into_keys<K: Key>(self) -> Columns<'a, K> {
        let Self { distances, parents, arcs, nearest, order } = self;
        Columns { distances: distances.map(as_keys), parents, arcs, nearest, order }
    }

    /// The columns of vertices and arcs.
    pub(crate) fn ids(&mut self) -> [Option<&mut [u64]>; 4] {
        [&mut self.parents, &mut self.arcs, &mut self.nearest, &mut self.order]
            .map(Option::as_deref_mut)
    }

    pub(crate) fn wanted(&self) -> Wanted {
        let [parents, arcs, nearest, order] =
            [&self.parents, &self.arcs, &self.nearest, &self.order].map(Option::is_some);
        Wanted { parents, arcs, nearest, order, sparse: false }
    }

    /// Each column that is wanted, by name and length.
    pub(crate) fn lengths(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let ids = [&self.parents, &self.arcs, &self.nearest, &self.order]
            .map(|ids| Some(ids.as_ref()?.len()));
        let lengths = [self.distances.as_deref().map(<[D]>::len)].into_iter().chain(ids);
        let names =
            ["distances", "parents", "parent arcs", "nearest sources", "places in the order"];
        names.into_iter().zip(lengths).filter_map(|(name, len)| Some((name, len?)))
    }

    /// The same arrays, for a shorter time.
    pub(crate) fn reborrow(&mut self) -> Columns<'_, D> {
        let [parents, arcs, nearest, order] =
            [&mut self.parents, &mut self.arcs, &mut self.nearest, &mut self.order]
                .map(Option::as_deref_mut);
        Columns { distances: self.distances.as_deref_mut(), parents, arcs, nearest, order }
    }

    /// Takes the first `len` entries away.
    pub(crate) fn split_off(&mut self, len: usize) -> Self {
        fn front<'a, T>(column: &mut Option<&'a mut [T]>, len: usize) -> Option<&'a mut [T]> {
            column.as_mut()?.split_off_mut(..len)
        }
        Self {
            distances: front(&mut self.distances, len),
            parents: front(&mut self.parents, len),
            arcs: front(&mut self.arcs, len),
            nearest: front(&mut self.nearest, len),
            order: front(&mut self.order, len),
        }
    }

    /// Copies the distances and the parents that are `listed` for some `vertices` to their entries among all.
    pub(crate) fn scatter(&mut self, listed: &Columns<D>, vertices: &[u32]) {
        fn copy<T: Copy>(to: &mut Option<&mut [T]>, from: &Option<&mut [T]>, vertices: &[u32]) {
            if let (Some(to), Some(from)) = (to, from) {
                from.iter().zip(vertices).for_each(|(&from, &vertex)| to[vertex as usize] = from);
            }
        }
        copy(&mut self.distances, &listed.distances, vertices);
        copy(&mut self.parents, &listed.parents, vertices);
        copy(&mut self.arcs, &listed.arcs, vertices);
    }

    /// Copies to the first entries what `whole`, which has an entry for each vertex, says about
    /// these vertices. If there is an order, they are all that have a distance.
    pub(crate) fn gather(&mut self, whole: &Columns<D>, vertices: &[u32]) {
        fn copy<T: Copy>(to: &mut Option<&mut [T]>, from: &Option<&mut [T]>, vertices: &[u32]) {
            if let (Some(to), Some(from)) = (to, from) {
                to.iter_mut().zip(vertices).for_each(|(to, &vertex)| *to = from[vertex as usize]);
            }
        }
        copy(&mut self.distances, &whole.distances, vertices);
        copy(&mut self.parents, &whole.parents, vertices);
        copy(&mut self.arcs, &whole.arcs, vertices);
        copy(&mut self.nearest, &whole.nearest, vertices);
        if let (Some(to), Some(from)) = (&mut self.order, &whole.order) {
            to[..vertices.len()].copy_from_slice(&from[..vertices.len()]);
            to.iter_mut().skip(vertices.len()).take(1).for_each(|end| *end = NONE);
        }
    }
}

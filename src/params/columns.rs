//! The arrays of one answer, side by side.

use crate::key::{Key, as_keys};
use crate::number::Number;

/// Arrays of one length, each `None` if it is not wanted. Ids in them include the index base.
#[derive(Default)]
pub(crate) struct Columns<'a, D> {
    pub(crate) distances: Option<&'a mut [D]>,
    pub(crate) parents: Option<&'a mut [u64]>,
    pub(crate) arcs: Option<&'a mut [u64]>,
    pub(crate) nearest: Option<&'a mut [u64]>,
}

/// Which of [`Columns::ids`] are wanted.
pub(crate) type Wanted = [bool; 3];

impl<'a, D: Number> Columns<'a, D> {
    pub(crate) fn into_keys<K: Key>(self) -> Columns<'a, K> {
        let Self { distances, parents, arcs, nearest } = self;
        Columns { distances: distances.map(as_keys), parents, arcs, nearest }
    }

    /// The columns of vertices and arcs.
    pub(crate) fn ids(&mut self) -> [Option<&mut [u64]>; 3] {
        [&mut self.parents, &mut self.arcs, &mut self.nearest].map(Option::as_deref_mut)
    }

    pub(crate) fn wanted(&self) -> Wanted {
        [&self.parents, &self.arcs, &self.nearest].map(Option::is_some)
    }

    /// Each column that is wanted, by name and length.
    pub(crate) fn lengths(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let ids = [&self.parents, &self.arcs, &self.nearest].map(|ids| Some(ids.as_ref()?.len()));
        let lengths = [self.distances.as_deref().map(<[D]>::len)].into_iter().chain(ids);
        let names = ["distances", "parents", "parent arcs", "nearest sources"];
        names.into_iter().zip(lengths).filter_map(|(name, len)| Some((name, len?)))
    }

    /// The same arrays, for a shorter time.
    pub(crate) fn reborrow(&mut self) -> Columns<'_, D> {
        let [parents, arcs, nearest] =
            [&mut self.parents, &mut self.arcs, &mut self.nearest].map(Option::as_deref_mut);
        Columns { distances: self.distances.as_deref_mut(), parents, arcs, nearest }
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
        }
    }

    /// Copies to the first entries what `whole`, which has an entry for each vertex, says about
    /// these vertices.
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
    }
}

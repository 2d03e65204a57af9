//! All vertices, or some.

use std::ops::Range;

/// The vertices that a pass looks at. They include all that have a distance.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    All(usize),
    Listed(&'a [u32]),
}

impl<'a> Scope<'a> {
    /// Those that are `listed`, or else all `vertices`.
    pub(crate) fn of(vertices: usize, listed: Option<&'a Vec<u32>>) -> Self {
        listed.map_or(Self::All(vertices), |listed| Self::Listed(listed))
    }

    pub(crate) fn len(self) -> usize {
        match self {
            Self::All(vertices) => vertices,
            Self::Listed(vertices) => vertices.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn vertices(self, places: Range<usize>) -> impl ExactSizeIterator<Item = usize> {
        places.map(move |place| match self {
            Self::All(_) => place,
            Self::Listed(vertices) => vertices[place] as usize,
        })
    }
}

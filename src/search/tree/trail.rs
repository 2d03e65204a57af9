//! A tree that one thread keeps up as it searches, which saves the pass over all arcs.
//!
//! Each vertex has a *level*: 0 if it is a root or is entered from a nearer vertex, and else one more than
//! the tail of its flat arc. Among the arcs that give its distance it keeps the one of least level, and then
//! the first. That is the rule of the pass, as long as a vertex is relaxed again when its level falls.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::Tree;
use crate::error::Result;
use crate::key::Key;
use crate::params::NONE;
use crate::search::relax::kernels::{Chunks, NARROW, WIDE, unpack};

/// Until the end, a link has the level above these bits, and in them one more than the arc.
const ARC_BITS: u32 = 32;

/// The graph has fewer than 2^32 - 1 arcs.
#[derive(Clone, Copy)]
pub(crate) struct Trail<'a> {
    tree: Tree<'a>,
    tails: &'a [u32],
}

impl<'a> Trail<'a> {
    /// The link of a source.
    pub(crate) const ROOT: u64 = 0;

    pub(crate) fn new(tree: Tree<'a>) -> Result<Self> {
        assert!(tree.graph.arcs() < u32::MAX as usize && tree.links.len() == tree.graph.vertices());
        Ok(Self { tree, tails: tree.graph.tails()? })
    }

    /// The links that `W` arcs of one row offer, from `first` on. The tail is at the distance `key`, and the
    /// arcs give these `sums`. One above the `cutoff` offers none. With no cutoff, each is
    /// known to rise and to be within it.
    #[inline(always)]
    pub(crate) fn links<K: Key, const W: usize>(
        self,
        first: usize,
        key: K,
        sums: [K; W],
        cutoff: Option<K>,
    ) -> [u64; W] {
        let Some(cutoff) = cutoff else {
            return std::array::from_fn(|lane| (first + lane + 1) as u64);
        };
        let level = u64::load(&self.tree.links[self.tails[first] as usize]) >> ARC_BITS;
        let below = (level + 1) << ARC_BITS;
        std::array::from_fn(|lane| {
            let rising = (first + lane + 1) as u64;
            let mask = |condition: bool| u64::from(condition).wrapping_neg();
            rising | below & mask(sums[lane] == key) | mask(sums[lane] > cutoff)
        })
    }

    /// Writes the link of each candidate that `some` chunks expanded to. Both lists have room for full chunks.
    #[inline(always)]
    pub(crate) fn write_links<K: Key>(
        self,
        chunks: &Chunks<K>,
        some: Range<usize>,
        sums: &[K],
        cutoff: Option<K>,
        links: &mut [u64],
    ) {
        match chunks.width() {
            NARROW => self.write_links_of::<K, NARROW>(chunks, some, sums, cutoff, links),
            _ => self.write_links_of::<K, WIDE>(chunks, some, sums, cutoff, links),
        }
    }

    #[inline(always)]
    fn write_links_of<K: Key, const W: usize>(
        self,
        chunks: &Chunks<K>,
        some: Range<usize>,
        sums: &[K],
        cutoff: Option<K>,
        links: &mut [u64],
    ) {
        assert!(some.len() * W <= sums.len().min(links.len()));
        let ((places, keys), mut len) = (chunks.parts(), 0);
        for (&place, &key) in places[some.clone()].iter().zip(&keys[some]) {
            let (first, count) = unpack(place, W);
            // SAFETY: no chunk has more than `W` arcs, and there is room for that many each.
            unsafe {
                let sums = sums.as_ptr().add(len).cast::<[K; W]>().read();
                links
                    .as_mut_ptr()
                    .add(len)
                    .cast::<[u64; W]>()
                    .write(self.links(first, key, sums, cutoff));
            }
            len += count;
        }
    }

    /// Offers `head` a link and the distance `key`, where it had `old`. Returns whether it is to be
    /// relaxed again.
    ///
    /// # Safety
    /// `head` is a vertex of the graph.
    #[inline(always)]
    pub(crate) unsafe fn offer<K: Key>(self, head: u32, link: u64, key: K, old: K) -> bool {
        // SAFETY: `new` saw that each vertex has a link.
        let cell = unsafe { self.tree.links.get_unchecked(head as usize) };
        let kept = select_unpredictable(key < old, NONE, u64::load(cell));
        let offered = select_unpredictable(old < key, NONE, link);
        u64::store(cell, select_unpredictable(offered < kept, offered, kept));
        offered >> ARC_BITS < kept >> ARC_BITS
    }

    /// Turns the links into the ids that are wanted.
    pub(crate) fn finish(self) {
        let Self { tree, tails } = self;
        if tree.links_are_arcs {
            for cell in tree.links {
                let (link, arc) = (u64::load(cell), u64::load(cell) as u32 as usize);
                let has_arc = (link != NONE) & (link != Self::ROOT);
                u64::store(cell, select_unpredictable(has_arc, tree.id(arc).wrapping_sub(1), NONE));
            }
            return;
        }
        for (vertex, cell) in tree.links.iter().enumerate() {
            match u64::load(cell) {
                NONE => {}
                Self::ROOT => tree.set(vertex, None),
                link => {
                    let arc = link as u32 as usize - 1;
                    tree.set(vertex, Some((tails[arc] as usize, arc)));
                }
            }
        }
    }

    /// Leaves the tree blank.
    pub(crate) fn abandon(self) {
        self.tree.links.iter().for_each(|cell| u64::store(cell, NONE));
    }
}

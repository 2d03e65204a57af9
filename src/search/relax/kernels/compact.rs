//! Compacting a list of candidates: each stays, moves to another list, or is dropped, with no branch.

use crate::context::VectorForm;
use crate::key::Key;

/// A few keys side by side: a vector register, or one key alone. Where an operation takes a `K`,
/// its lanes have that width. A mask has a bit for each lane.
///
/// # Safety
/// Every method needs the instruction set; those that take a pointer need its memory too.
pub(super) trait Lanes: Copy {
    fn count<K: Key>() -> usize;
    unsafe fn splat<K: Key>(value: K) -> Self;
    unsafe fn read<K: Key>(data: *const K) -> Self;
    /// Compares as unsigned numbers.
    unsafe fn at_most<K: Key>(self, other: Self) -> u32;
    /// Writes the lanes in `mask` side by side, and anything after them up to a whole register.
    unsafe fn store_selected<K: Key>(self, mask: u32, data: *mut K);
    /// Reads a vertex for each lane of `K`, and writes as many: those in `mask`, then anything.
    unsafe fn copy_selected<K: Key>(from: *const u32, mask: u32, to: *mut u32);
}

impl Lanes for u64 {
    #[inline(always)]
    fn count<K: Key>() -> usize {
        1
    }

    #[inline(always)]
    unsafe fn splat<K: Key>(value: K) -> Self {
        value.bits()
    }

    #[inline(always)]
    unsafe fn read<K: Key>(data: *const K) -> Self {
        // SAFETY: `data` points to a key.
        unsafe { data.read() }.bits()
    }

    #[inline(always)]
    unsafe fn at_most<K: Key>(self, other: Self) -> u32 {
        u32::from(self <= other)
    }

    #[inline(always)]
    unsafe fn store_selected<K: Key>(self, _: u32, data: *mut K) {
        // SAFETY: `data` has room for a key.
        unsafe { data.write(K::truncate(self)) }
    }

    #[inline(always)]
    unsafe fn copy_selected<K: Key>(from: *const u32, _: u32, to: *mut u32) {
        // SAFETY: `from` points to a vertex, and `to` has room for one.
        unsafe { to.write(from.read()) }
    }
}

/// Decides what becomes of candidates.
pub(super) trait Rule {
    /// Whether any candidate can move.
    const MOVES: bool;

    /// The masks of those that stay and of those that move, among the lanes in `present`.
    ///
    /// # Safety
    /// The CPU has `L`.
    unsafe fn judge<L: Lanes, K: Key>(&mut self, keys: L, current: L, present: u32) -> (u32, u32);
}

/// Those below the current distance stay.
pub(super) struct Improves;

impl Rule for Improves {
    const MOVES: bool = false;

    #[inline(always)]
    unsafe fn judge<L: Lanes, K: Key>(&mut self, keys: L, current: L, present: u32) -> (u32, u32) {
        // SAFETY: the CPU has `L`.
        (present & !unsafe { current.at_most::<K>(keys) }, 0)
    }
}

/// Those that nothing has undercut stay.
pub(super) struct Live;

impl Rule for Live {
    const MOVES: bool = false;

    #[inline(always)]
    unsafe fn judge<L: Lanes, K: Key>(&mut self, keys: L, current: L, present: u32) -> (u32, u32) {
        // SAFETY: the CPU has `L`.
        (present & unsafe { keys.at_most::<K>(current) }, 0)
    }
}

/// Those up to the key with these bits stay.
pub(super) struct AtMost(pub(super) u64);

impl Rule for AtMost {
    const MOVES: bool = false;

    #[inline(always)]
    unsafe fn judge<L: Lanes, K: Key>(&mut self, keys: L, _: L, present: u32) -> (u32, u32) {
        // SAFETY: the CPU has `L`.
        (present & unsafe { keys.at_most::<K>(L::splat(K::truncate(self.0))) }, 0)
    }
}

/// Those up to the key with these bits move, and the rest stay.
pub(super) struct Within(pub(super) u64);

impl Rule for Within {
    const MOVES: bool = true;

    #[inline(always)]
    unsafe fn judge<L: Lanes, K: Key>(&mut self, keys: L, _: L, present: u32) -> (u32, u32) {
        // SAFETY: the CPU has `L`.
        let within = unsafe { keys.at_most::<K>(L::splat(K::truncate(self.0))) };
        (present & !within, present & within)
    }
}

/// Of those that lowered a distance, the ones below `move_below` move and the rest stay.
/// The first three fields are the bits of keys.
pub(crate) struct Lowered {
    pub(crate) move_below: u64,
    pub(crate) near_below: u64,
    pub(crate) unreachable: u64,
    /// Counts those that lowered a distance below `near_below`.
    pub(crate) repeats: u32,
    /// Counts those that replaced infinity.
    pub(crate) reached: u32,
}

impl Rule for Lowered {
    const MOVES: bool = true;

    #[inline(always)]
    unsafe fn judge<L: Lanes, K: Key>(&mut self, keys: L, old: L, present: u32) -> (u32, u32) {
        // SAFETY: the CPU has `L`.
        unsafe {
            let lowered = present & !old.at_most::<K>(keys);
            let was_far = L::splat(K::truncate(self.near_below)).at_most::<K>(old);
            let was_unreached = L::splat(K::truncate(self.unreachable)).at_most::<K>(old);
            let stays = L::splat(K::truncate(self.move_below)).at_most::<K>(keys);
            self.repeats += count::<L, K>(lowered & !was_far);
            self.reached += count::<L, K>(lowered & was_unreached);
            (lowered & stays, lowered & !stays)
        }
    }
}

#[inline(always)]
fn count<L: Lanes, K: Key>(mask: u32) -> u32 {
    if L::count::<K>() == 1 { mask } else { mask.count_ones() }
}

/// A place in a list.
#[derive(Clone, Copy)]
pub(super) struct Cursor<K> {
    pub(super) vertices: *mut u32,
    pub(super) keys: *mut K,
    pub(super) index: usize,
}

/// One pass over a list.
pub(super) struct Pass<K> {
    pub(super) current: *const K,
    /// The candidates before this place stay as they are.
    pub(super) first: usize,
    /// The end of the list, and that of the one to which candidates move.
    pub(super) stay: Cursor<K>,
    pub(super) moved: Cursor<K>,
}

impl<K: Key> Pass<K> {
    /// Compacts, and leaves each cursor at the new end of its list.
    ///
    /// # Safety
    /// Both lists have room for a register beyond whatever they may hold.
    #[inline(always)]
    pub(super) unsafe fn run(&mut self, rule: &mut impl Rule, form: VectorForm) {
        // SAFETY: holding a form proves that the CPU has it; both lists have the room.
        unsafe {
            match form {
                VectorForm::Portable => self.run_on::<u64, _>(rule),
                #[cfg(target_arch = "x86_64")]
                VectorForm::Avx2 => super::avx2::compact(self, rule),
                #[cfg(target_arch = "x86_64")]
                VectorForm::Avx512 => super::avx512::compact(self, rule),
            }
        }
    }

    /// # Safety
    /// As for [`Self::run`], and the CPU has `L`.
    #[inline(always)]
    pub(super) unsafe fn run_on<L: Lanes, R: Rule>(&mut self, rule: &mut R) {
        let (lanes, mut first, end) = (L::count::<K>(), self.first, self.stay.index);
        let (mut stay, mut moved) = (Cursor { index: first, ..self.stay }, self.moved);
        // The last register is never full, and may be empty.
        let mut compact = {
            #[inline(always)]
            |first: usize, present: u32| {
                // SAFETY: stores end within the lanes just read, since `stay.index <= first`.
                unsafe {
                    let (keys, vertices) =
                        (L::read(stay.keys.add(first)), stay.vertices.add(first));
                    let (stays, moves) =
                        rule.judge::<L, K>(keys, L::read(self.current.add(first)), present);
                    if R::MOVES {
                        moved.append(vertices, keys, moves);
                    }
                    stay.append(vertices, keys, stays);
                }
            }
        };
        while first + lanes <= end {
            compact(first, (1 << lanes) - 1);
            first += lanes;
        }
        compact(first, (1 << (end - first)) - 1);
        (self.stay.index, self.moved.index) = (stay.index, moved.index);
    }
}

impl<K: Key> Cursor<K> {
    #[inline(always)]
    unsafe fn append<L: Lanes>(&mut self, vertices: *const u32, keys: L, mask: u32) {
        // SAFETY: as for `Pass::run_on`.
        unsafe {
            L::copy_selected::<K>(vertices, mask, self.vertices.add(self.index));
            keys.store_selected(mask, self.keys.add(self.index));
        }
        self.index += count::<L, K>(mask) as usize;
    }
}

/// Lists in `room` the places below `len` that pass `test`. It may test any place below `N`, so that the
/// tests vectorise.
#[inline(always)]
pub(crate) fn pick<const N: usize>(
    len: usize,
    room: &mut [u16; N],
    test: impl Fn(usize) -> bool,
) -> &mut [u16] {
    const { assert!(N.is_power_of_two() && N >= 64) };
    let mut count = 0;
    for first in (0..len.div_ceil(64)).map(|word| 64 * word % N) {
        let mut halves = [0; 2];
        for (half, bits) in halves.iter_mut().enumerate() {
            for bit in 0..32 {
                *bits |= u32::from(test(first + 32 * half + bit)) << bit;
            }
        }
        let mut bits = u64::from(halves[1]) << 32 | u64::from(halves[0]);
        bits &= u64::MAX >> (first + 64).saturating_sub(len);
        while bits != 0 {
            room[count % N] = first as u16 + bits.trailing_zeros() as u16;
            (count, bits) = (count + 1, bits & (bits - 1));
        }
    }
    &mut room[..count]
}

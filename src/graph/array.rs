//! A borrowed array of numbers, of a type and stride known only at run time.

use std::marker::PhantomData;
use std::ops::Range;

use crate::number::{Number, Type, Value};

/// A borrowed array of numbers, packed or evenly spaced.
#[derive(Clone, Copy, Debug)]
pub struct Array<'a> {
    data: *const u8,
    len: usize,
    /// In bytes. With 0, every element is the first.
    stride: usize,
    ty: Type,
    borrow: PhantomData<&'a [u8]>,
}

// SAFETY: an array is a shared borrow of plain numbers.
unsafe impl Send for Array<'_> {}
// SAFETY: as above.
unsafe impl Sync for Array<'_> {}

impl<'a, T: Number> From<&'a [T]> for Array<'a> {
    fn from(items: &'a [T]) -> Self {
        Self::strided(items, 1)
    }
}

impl<'a, T: Number> From<&'a Vec<T>> for Array<'a> {
    fn from(items: &'a Vec<T>) -> Self {
        items.as_slice().into()
    }
}

impl<'a, T: Number, const N: usize> From<&'a [T; N]> for Array<'a> {
    fn from(items: &'a [T; N]) -> Self {
        items.as_slice().into()
    }
}

impl<'a> Array<'a> {
    /// Every `step`-th item, from the first: one column of interleaved data. A step of 0 means 1.
    pub fn strided<T: Number>(items: &'a [T], step: usize) -> Self {
        let step = step.clamp(1, items.len().max(1));
        let (len, stride) = (items.len().div_ceil(step), step * size_of::<T>());
        // SAFETY: those elements lie within `items`.
        unsafe { Self::from_raw(items.as_ptr().cast(), len, stride, T::TYPE) }
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The type of the elements.
    pub fn element_type(&self) -> Type {
        self.ty
    }

    /// The elements, if they are packed and of type `T`.
    pub fn as_slice<T: Number>(&self) -> Option<&'a [T]> {
        if self.ty != T::TYPE || (self.stride != size_of::<T>() && self.len > 1) {
            return None;
        }
        if self.is_empty() {
            return Some(&[]);
        }
        // SAFETY: the elements are aligned, readable, packed and of type `T`.
        Some(unsafe { std::slice::from_raw_parts(self.data.cast(), self.len) })
    }

    /// # Safety
    /// For each `i < len`, `data + i * stride` is an aligned `ty` that stays unchanged for `'a`.
    pub(crate) unsafe fn from_raw(data: *const u8, len: usize, stride: usize, ty: Type) -> Self {
        Self { data, len, stride, ty, borrow: PhantomData }
    }

    /// `len` ones of type `ty`, in no memory.
    pub(crate) fn ones(ty: Type, len: usize) -> Self {
        let one: *const u8 = match ty {
            Type::I32 | Type::U32 => std::ptr::from_ref(&1u32).cast(),
            Type::I64 | Type::U64 => std::ptr::from_ref(&1u64).cast(),
            Type::F32 => std::ptr::from_ref(&1f32).cast(),
            _ => std::ptr::from_ref(&1f64).cast(),
        };
        // SAFETY: with a stride of 0, every element is that constant.
        unsafe { Self::from_raw(one, len, 0, ty) }
    }

    #[inline]
    pub(crate) fn data(&self) -> *const u8 {
        self.data
    }

    #[inline]
    pub(crate) fn stride(&self) -> usize {
        self.stride
    }

    /// The same array, if it is packed and of this type. The compiler knows both if it knows `ty`.
    #[inline(always)]
    pub(crate) fn packed(self, ty: Type) -> Option<Self> {
        (self.ty == ty && self.stride == ty.size()).then_some(Self {
            ty,
            stride: ty.size(),
            ..self
        })
    }

    /// The low 32 bits of each element.
    #[inline(always)]
    pub(crate) fn low_halves(self) -> Self {
        let skipped = if cfg!(target_endian = "big") { self.ty.size() - 4 } else { 0 };
        Self { data: self.data.wrapping_add(skipped), ty: Type::U32, ..self }
    }

    /// The memory that the elements take.
    pub(crate) fn bytes(&self) -> usize {
        if self.stride == 0 { 0 } else { self.len * self.ty.size() }
    }

    /// The addresses from the first element to the end of the last.
    pub(crate) fn extent(&self) -> Range<usize> {
        let bytes = self.len.checked_sub(1).map_or(0, |last| last * self.stride + self.ty.size());
        self.data.addr()..self.data.addr() + bytes
    }

    /// The bits of an element, with zeros above them.
    #[inline(always)]
    pub(crate) fn bits(&self, index: usize) -> u64 {
        assert!(index < self.len);
        // SAFETY: the index is in range.
        unsafe { self.read(index) }
    }

    /// The [`Self::bits`] of `N` elements from `first` on, if there are so many.
    #[inline(always)]
    pub(crate) fn chunk<const N: usize>(&self, first: usize) -> Option<[u64; N]> {
        let mut chunk = (first < self.len && N <= self.len - first).then_some([0; N])?;
        for (index, bits) in chunk.iter_mut().enumerate() {
            // SAFETY: all of them were just found to be in range.
            *bits = unsafe { self.read(first + index) };
        }
        Some(chunk)
    }

    /// # Safety
    /// `index` is less than the length.
    #[inline(always)]
    unsafe fn read(&self, index: usize) -> u64 {
        // SAFETY: the element exists, and the read has its size.
        unsafe {
            let element = self.data.add(index * self.stride);
            match self.ty.size() {
                4 => element.cast::<u32>().read().into(),
                _ => element.cast::<u64>().read(),
            }
        }
    }

    #[inline]
    pub(crate) fn value(&self, index: usize) -> Value {
        Value::from_bits(self.ty, self.bits(index))
    }

    #[inline(always)]
    pub(crate) fn prefetch_at(&self, index: usize) {
        crate::prefetch::prefetch(self.data.wrapping_add(index.wrapping_mul(self.stride)));
    }

    /// Asks for these elements' memory. They need not exist.
    #[inline(always)]
    pub(crate) fn prefetch(&self, indices: Range<usize>) {
        let start = self.data.wrapping_add(indices.start.wrapping_mul(self.stride));
        let bytes = indices.len() * self.stride;
        let (mut offset, last) = (0, bytes.saturating_sub(self.stride));
        crate::prefetch::prefetch(start.wrapping_add(last));
        while offset < last {
            crate::prefetch::prefetch(start.wrapping_add(offset));
            offset += self.stride.max(64);
        }
    }

    /// Visits the bits of these elements. `T` has their width.
    #[inline(always)]
    pub(crate) fn for_each_bits<T: Number>(&self, indices: Range<usize>, mut visit: impl FnMut(T)) {
        assert!(indices.end <= self.len && size_of::<T>() == self.ty.size());
        // SAFETY: the index and the width were just checked.
        let read = |index: usize, stride: usize| unsafe {
            self.data.add(index * stride).cast::<T>().read()
        };
        // Constant strides let the loops vectorise.
        match self.stride {
            stride if stride == size_of::<T>() => {
                indices.for_each(|index| visit(read(index, size_of::<T>())))
            }
            stride => indices.for_each(|index| visit(read(index, stride))),
        }
    }

    /// Fills `block` with the [`Self::bits`] of the elements from `first` on.
    #[inline(always)]
    pub(crate) fn read_bits(&self, first: usize, block: &mut [u64]) {
        let (indices, mut place) = (first..first + block.len(), 0);
        let mut write = |bits| (block[place], place) = (bits, place + 1);
        match self.ty.size() {
            4 => self.for_each_bits(indices, |bits: u32| write(bits.into())),
            _ => self.for_each_bits(indices, write),
        }
    }
}

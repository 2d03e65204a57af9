//! Number types, typed arrays and the version.

use std::ffi::{c_char, c_void};

use super::arguments::check_aligned;
use crate::error::{Result, fail};
use crate::{Array, Type};

/// The major version. It is 1 for as long as programs built against 1.0 keep working.
pub const SSSP_VERSION_MAJOR: i32 = 1;
/// The minor version, which rises when something is added.
pub const SSSP_VERSION_MINOR: i32 = 2;
/// The patch version.
pub const SSSP_VERSION_PATCH: i32 = 0;

/// The version of the library in use, as "major.minor.patch". The text lasts for ever.
#[unsafe(no_mangle)]
pub extern "C" fn sssp_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// For rho, delta, threads, samples and switches: the library chooses.
#[allow(dead_code, reason = "only the header needs it")]
pub const SSSP_AUTO: i32 = 0;

/// The type of an array's elements.
pub type sssp_type = i32;

/// `int32_t`
pub const SSSP_I32: sssp_type = 1;
/// `uint32_t`
pub const SSSP_U32: sssp_type = 2;
/// `int64_t`
pub const SSSP_I64: sssp_type = 3;
/// `uint64_t`
pub const SSSP_U64: sssp_type = 4;
/// `float`
pub const SSSP_F32: sssp_type = 5;
/// `double`
pub const SSSP_F64: sssp_type = 6;

/// An array of numbers, packed or evenly spaced. The pointer and the stride must be multiples of
/// the element's size.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_array {
    /// The first element.
    pub data: *const c_void,
    /// The type of each element.
    pub r#type: sssp_type,
    /// Bytes from one element to the next; 0 means packed.
    pub stride: u32,
}

const TYPES: [(sssp_type, Type); 6] = [
    (SSSP_I32, Type::I32),
    (SSSP_U32, Type::U32),
    (SSSP_I64, Type::I64),
    (SSSP_U64, Type::U64),
    (SSSP_F32, Type::F32),
    (SSSP_F64, Type::F64),
];

pub(super) fn type_from(name: &str, code: sssp_type) -> Result<Type> {
    match TYPES.iter().find(|pair| pair.0 == code) {
        Some(pair) => Ok(pair.1),
        None => {
            fail!(Argument, "the type of {name} is {code}, which is none of SSSP_I32 to SSSP_F64")
        }
    }
}

pub(super) fn type_code(ty: Type) -> sssp_type {
    TYPES.iter().find(|pair| pair.1 == ty).map_or(0, |pair| pair.0)
}

impl sssp_array {
    /// # Safety
    /// Unless `data` is NULL, it has `len` elements, which stay unchanged for `'a`.
    pub(super) unsafe fn borrow<'a>(&self, name: &str, len: u64) -> Result<Array<'a>> {
        let absent = self.data.is_null() && len == 0 && self.r#type == 0;
        let ty = if absent { Type::U32 } else { type_from(name, self.r#type)? };
        if self.data.is_null() && len > 0 {
            fail!(Argument, "{name}.data is NULL, and needs {len} elements");
        }
        check_aligned(name, self.data, ty.size())?;
        let stride = if self.stride == 0 { ty.size() } else { self.stride as usize };
        if !stride.is_multiple_of(ty.size()) {
            let hint = match stride {
                1 => "; a packed array has 0, and Fortran's sssp_array_of needs a contiguous one",
                _ => "",
            };
            fail!(
                Argument,
                "{name}.stride is {stride}, not a multiple of {} bytes{hint}",
                ty.size()
            );
        }
        let Ok(len) = usize::try_from(len) else {
            fail!(Limit, "{name} has {len} elements, more than this machine can address");
        };
        // SAFETY: the alignment was just checked, and the caller vouches for the rest.
        Ok(unsafe { Array::from_raw(self.data.cast(), len, stride, ty) })
    }
}

impl From<Array<'_>> for sssp_array {
    fn from(array: Array) -> Self {
        let ty = array.element_type();
        let data = if array.stride() == 0 { std::ptr::null() } else { array.data().cast() };
        let stride = if array.stride() == ty.size() { 0 } else { array.stride() as u32 };
        Self { data, r#type: type_code(ty), stride }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_version_macros_match_the_package() {
        let macros = format!("{SSSP_VERSION_MAJOR}.{SSSP_VERSION_MINOR}.{SSSP_VERSION_PATCH}");
        assert_eq!(macros, env!("CARGO_PKG_VERSION"));
    }
}

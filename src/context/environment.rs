//! What the environment and the CPU decide when a context is made.

use std::ffi::CStr;

use super::{MAX_THREADS, available_cpus};
use crate::error::{Result, fail};

/// The instructions that the kernels use. Holding a value proves that this CPU has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum VectorForm {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl VectorForm {
    /// Every form that this CPU runs, slowest first.
    pub(crate) fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt") {
                if has!("avx512f") && has!("avx512vl") && has!("avx512dq") && has!("avx512bw") {
                    return vec![Self::Portable, Self::Avx2, Self::Avx512];
                }
                return vec![Self::Portable, Self::Avx2];
            }
        }
        vec![Self::Portable]
    }

    /// The fastest form that the CPU runs and `SSSP_SIMD` allows.
    pub(super) fn choose() -> Result<Self> {
        let most = match variable("SSSP_SIMD").map(|text| text.to_lowercase()).as_deref() {
            Some("portable") => 1,
            Some("avx2") => 2,
            None | Some("avx512") => 3,
            Some(other) => fail!(Argument, "SSSP_SIMD is {other:?}; use avx512, avx2 or portable"),
        };
        Ok(Self::available().into_iter().take(most).max().unwrap_or(Self::Portable))
    }

    /// Runs `work`, compiled for this form as far as it is inlined.
    #[inline(always)]
    pub(crate) fn compiled_for<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx512f,avx512vl,avx512dq,avx512bw,bmi1,bmi2,lzcnt,popcnt")]
        fn avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        match self {
            Self::Portable => work(),
            // SAFETY: `available` is the only maker of this form, and has checked the features.
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => unsafe { avx2(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => unsafe { avx512(work) },
        }
    }

    pub(crate) fn name(self) -> &'static CStr {
        match self {
            Self::Portable => c"portable",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => c"avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => c"avx512",
        }
    }
}

/// The number of threads for `SSSP_AUTO`; at least 1.
pub(super) fn default_threads() -> Result<usize> {
    Ok(named_threads()?.unwrap_or_else(|| available_cpus().min(MAX_THREADS)))
}

/// The number of threads that the environment asks for, if it does.
pub(crate) fn named_threads() -> Result<Option<usize>> {
    if let Some(text) = variable("SSSP_NUM_THREADS") {
        match text.parse() {
            Ok(0) => {}
            Ok(threads) => return Ok(Some(threads)),
            Err(_) => fail!(Argument, "SSSP_NUM_THREADS is {text:?}, which is not an integer"),
        }
    }
    // OpenMP takes a list, outermost level first. The variable is not ours to refuse, and a
    // count beyond the limit gets the CPUs: thousands of threads on a few take minutes to start.
    Ok(variable("OMP_NUM_THREADS")
        .and_then(|list| list.split(',').next()?.trim().parse().ok())
        .filter(|threads| (1..=MAX_THREADS).contains(threads)))
}

/// The least work, in arcs, that is worth another worker, if `SSSP_SHARE_ARCS` says.
pub(super) fn forced_share() -> Result<Option<usize>> {
    let Some(text) = variable("SSSP_SHARE_ARCS") else { return Ok(None) };
    match text.parse() {
        Ok(arcs @ 1..=0xff_ffff) => Ok(Some(arcs)),
        _ => fail!(Argument, "SSSP_SHARE_ARCS is {text:?}; give a number from 1 to 16777215"),
    }
}

fn variable(name: &str) -> Option<String> {
    let text = std::env::var_os(name)?.to_string_lossy().trim().to_owned();
    (!text.is_empty()).then_some(text)
}

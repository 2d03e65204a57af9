//! What every reader is written with.

pub(crate) use crate::arrays::{Arcs, Body, Csr};
pub(crate) use crate::blocks::parse_all;
pub(crate) use crate::dictionary::Dictionary;
pub(crate) use crate::error::{Error, ErrorKind, Result, fail};
pub(crate) use crate::input::{Input, after_last_line};
pub(crate) use crate::memory::{self, TryGrow};
pub(crate) use crate::records::Known;
pub(crate) use crate::scan::*;
pub(crate) use crate::texts::Texts;
pub(crate) use crate::weights::{Weight, Weights};
pub(crate) use crate::{Content, Format, Host, Job, Name, Names, ReadOptions};

/// Refuses the file, with this message, unless a condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            fail!(Format, $($message)+);
        }
    };
}

/// Tells of a reading that the file leaves in doubt.
macro_rules! warning {
    ($job:expr, $($message:tt)+) => { $job.warnings.push(format!($($message)+)) };
}

pub(crate) use {ensure, warning};

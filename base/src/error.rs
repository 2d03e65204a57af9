//! The one error type: a kind that a program can act on, and a message that a person can.

use std::borrow::Cow;
use std::{fmt, io};

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed. Each kind is one `SSSP_ERR_*` status of the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument makes no sense.
    Argument,
    /// The offsets or targets do not describe a graph.
    Graph,
    /// A weight or key is not allowed here.
    Weight,
    /// A distance does not fit the distance type.
    Overflow,
    /// Memory or a thread could not be had.
    Memory,
    /// An output buffer is too small.
    Buffer,
    /// A callback stopped the call.
    Cancelled,
    /// A source reaches a cycle of negative length.
    NegativeCycle,
    /// A file could not be read or written.
    Io,
    /// A file's content is broken or ambiguous.
    Format,
    /// The input is beyond a documented limit.
    Limit,
    /// A bug in this library.
    Internal,
    /// The answer that was given to the checker is wrong.
    Wrong,
}

/// A failure, with a message that names its cause.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    /// The system's number for the cause, or 0.
    errno: i32,
    message: Cow<'static, str>,
}

impl Error {
    #[doc(hidden)]
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        let message = message.into();
        Self { kind, errno: 0, message }
    }

    /// A file's failure, for which the system's number is `errno`.
    #[doc(hidden)]
    pub fn io(errno: i32, message: impl Into<Cow<'static, str>>) -> Self {
        Self { errno, ..Self::new(ErrorKind::Io, message) }
    }

    /// The failure of a read or a write, which may be one of ours that a stream has passed on.
    #[doc(hidden)]
    pub fn from_io(error: io::Error) -> Self {
        let system =
            |error: io::Error| Self::io(error.raw_os_error().unwrap_or(0), error.to_string());
        error.downcast().unwrap_or_else(system)
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    #[doc(hidden)]
    pub fn errno(&self) -> Option<i32> {
        (self.errno != 0).then_some(self.errno)
    }

    /// The same failure in other `words`, unless there may be no memory for them.
    #[doc(hidden)]
    pub fn reworded(self, words: impl FnOnce(&Self) -> String) -> Self {
        match self.kind {
            ErrorKind::Memory | ErrorKind::Cancelled => self,
            _ => Self { message: words(&self).into(), ..self },
        }
    }

    /// The same failure, said to lie in `place`.
    #[doc(hidden)]
    pub fn within(self, place: &str) -> Self {
        self.reworded(|cause| format!("in {place}: {cause}"))
    }

    #[doc(hidden)]
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Returns an error of the named kind, with a formatted message.
#[macro_export]
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::error::Error::new(
            $crate::error::ErrorKind::$kind,
            format!($($message)+),
        ))
    };
}
pub use fail;

//! The steps of writing a file beside its place and then renaming it, so that a failure loses nothing.

use std::fs::{self, File, Metadata};
use std::io::{Error, ErrorKind, Result};
use std::path::{Path, PathBuf};

/// More symbolic links in a row than this are a loop.
const MOST_LINKS: usize = 40;

/// The folder that holds `path`.
pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where symbolic links lead, whether or not a file is there yet.
pub fn resolved(path: &Path) -> Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        let Ok(link) = path.read_link() else { return Ok(path) };
        path = folder(&path).join(link);
    }
    let cause = "it is a symbolic link that leads round in a loop";
    Err(Error::new(ErrorKind::InvalidInput, crate::error::Error::io(libc::ELOOP, cause)))
}

/// Gives `draft` the permissions of the `old` file, and its owner and group as far as that is allowed.
pub fn inherit(draft: &File, old: &Metadata) -> Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but anyone may pass it to a group of their own.
        let group = Some(old.gid());
        let _ = fchown(draft, Some(old.uid()), group).or_else(|_| fchown(draft, None, group));
    }
    // A change of owner clears some of the permissions, so it comes first.
    draft.set_permissions(old.permissions())
}

/// Puts `file`, which is called `draft`, in the place of `path`, so that both last through a crash.
pub fn commit(file: &File, draft: &Path, path: &Path) -> Result<()> {
    file.sync_all()?;
    fs::rename(draft, path)?;
    // A folder may be writable and not readable, and some systems cannot sync one.
    let excuses = [ErrorKind::PermissionDenied, ErrorKind::InvalidInput, ErrorKind::Unsupported];
    match File::open(folder(path)).and_then(|folder| folder.sync_all()) {
        Err(error) if excuses.contains(&error.kind()) => Ok(()),
        synced => synced,
    }
}

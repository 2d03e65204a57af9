//! Names that a reader would take for one, and that are two vertices.

use unicode_normalization::UnicodeNormalization;

use super::dictionary::Dictionary;
use super::scan::quoted;
use crate::error::Result;
use crate::memory::TryGrow;

/// Longer names are no slips of the hand, and would take memory to normalise.
const LONGEST: usize = 1 << 10;

/// Writes `name` without what tells twins apart: case, Unicode form, doubled spaces, a final stop.
fn fold(name: &[u8], folded: &mut Vec<u8>) {
    folded.clear();
    if name.is_ascii() {
        folded.extend(name.iter().map(u8::to_ascii_lowercase));
    } else {
        let lower: String =
            String::from_utf8_lossy(name).nfkc().flat_map(char::to_lowercase).collect();
        folded.extend(lower.as_bytes());
    }
    folded.dedup_by(|next, kept| *next == b' ' && *kept == b' ');
    folded.pop_if(|last| *last == b'.');
}

/// A warning about the first two names that differ only so.
pub(super) fn warning(all: &Dictionary) -> Result<Option<String>> {
    // Only the names that folding changes are kept: the others are in `all` already.
    let (mut changed, mut origins, mut folded) =
        (Dictionary::default(), Vec::<&[u8]>::new(), Vec::new());
    for name in all.names.iter().filter(|name| name.len() <= LONGEST) {
        fold(name, &mut folded);
        if folded == name {
            continue;
        }
        let index = changed.number(&folded)? as usize;
        let plain = all.find(&folded).map(|twin| all.names.get(twin as usize));
        if let Some(twin) = origins[..].get(index).copied().or(plain) {
            return Ok(Some(format!(
                "{} and {} were read as two vertices, though they differ only in case, Unicode \
                 form, spacing or a final stop; --names text confirms that",
                quoted(twin),
                quoted(name)
            )));
        }
        origins.try_push(name)?;
    }
    Ok(None)
}

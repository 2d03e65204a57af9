//! Where a result goes: standard output, or a file that is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, bail};
use flate2::Compression;
use flate2::write::GzEncoder;
use sssp_base::replace::{commit, folder, inherit, resolved};

use crate::input::Input;
use crate::terminal::Spinner;
use crate::text::inert;

const BUFFER_BYTES: usize = 1 << 16;

/// The file that is being written under another name, for a signal to remove.
static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);

/// A buffered writer, as a [`Destination`] lends it.
pub type Writer<'a> = BufWriter<&'a mut dyn Write>;

/// Standard output, or a file.
pub struct Destination {
    path: Option<PathBuf>,
    quiet: bool,
}

impl Destination {
    /// The file at `path`, or with none or `-` standard output. It is checked now, before the work.
    pub fn new(path: Option<&Path>, input: &Input) -> Result<Self> {
        let path = path.filter(|path| *path != Path::new("-")).map(Path::to_owned);
        let destination = Self { path, quiet: input.quiet };
        if let Some(path) = &destination.path {
            if path.is_file() && input.includes(path) {
                bail!("{} is the input, and is never written over", destination.name());
            }
            let checked = match path.metadata() {
                Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
                Ok(found) if !found.is_file() => Ok(()),
                _ => resolved(path).and_then(|it| tempfile::tempfile_in(folder(&it))).map(drop),
            };
            checked.with_context(|| format!("cannot write {}", destination.name()))?;
        }
        Ok(destination)
    }

    /// The same, with no progress of its own if it is written while another bar is shown.
    pub fn hushed(self, hush: bool) -> Self {
        Self { quiet: self.quiet || hush, ..self }
    }

    /// The name for a message.
    pub fn name(&self) -> String {
        self.path
            .as_ref()
            .map_or("standard output".into(), |it| inert(&it.to_string_lossy()).into())
    }

    /// The file's path.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether this and `other` are one file, of which only the later content would be left.
    pub fn collides_with(&self, other: &Self) -> bool {
        let place = |destination: &Self| {
            let path =
                resolved(destination.path().filter(|it| it.is_file() || !it.exists())?).ok()?;
            Some(folder(&path).canonicalize().ok()?.join(path.file_name()?))
        };
        place(self).is_some_and(|it| Some(it) == place(other))
    }

    /// Whether a person is reading.
    pub fn is_terminal(&self) -> bool {
        self.path.is_none() && io::stdout().is_terminal()
    }

    /// Has `content` write the whole result. A name that ends in `.gz` is compressed.
    pub fn write(&self, content: impl FnOnce(&mut Writer) -> io::Result<()>) -> Result<()> {
        let written = match &self.path {
            None => self.buffered(&mut io::stdout().lock(), content),
            Some(path) if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz")) => {
                replace(path, |file| {
                    let mut zipped = GzEncoder::new(file, Compression::default());
                    self.buffered(&mut zipped, content)?;
                    zipped.try_finish()
                })
            }
            Some(path) => replace(path, |file| self.buffered(file, content)),
        };
        written.with_context(|| format!("cannot write {}", self.name()))
    }

    fn buffered(
        &self,
        sink: &mut dyn Write,
        content: impl FnOnce(&mut Writer) -> io::Result<()>,
    ) -> io::Result<()> {
        // What reads a pipe, such as a pager, may be using the terminal.
        let quiet = self.quiet || self.path.is_none();
        let spinner = Spinner::new("{msg} {spinner} {bytes} {elapsed}", quiet);
        let mut watched = Watched { sink, spinner, failure: None };
        let mut writer: Writer = BufWriter::with_capacity(BUFFER_BYTES, &mut watched);
        let written = content(&mut writer).and_then(|()| writer.flush());
        drop(writer);
        written.map_err(|error| watched.failure.map_or(error, io::Error::from_raw_os_error))
    }
}

/// Shows how much has been written.
struct Watched<'a> {
    sink: &'a mut dyn Write,
    spinner: Spinner,
    /// The system's code for a failed write, of which the library keeps only the words.
    failure: Option<i32>,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.sink.write(bytes).inspect_err(|it| self.failure = it.raw_os_error());
        written.inspect(|&len| self.spinner.show("writing", len as u64))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush().inspect_err(|it| self.failure = it.raw_os_error())
    }
}

/// Writes a file beside `path` and then renames it. A device or a pipe is written as it is.
fn replace(path: &Path, content: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = path.metadata().ok();
    let inherited =
        ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|it| path.starts_with(it));
    if inherited || old.as_ref().is_some_and(|old| !old.is_file()) {
        return content(&mut File::options().append(true).open(path)?);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let path = resolved(path)?;
    remove_draft_on_signals();
    let mut file = {
        let mut draft = draft();
        let create = |name: &Path| File::create_new(name);
        let file = tempfile::Builder::new().prefix(".sssp-").make_in(folder(&path), create)?;
        *draft = Some(file.path().to_owned());
        file
    };
    if let Some(old) = old {
        inherit(file.as_file(), &old)?;
    }
    content(file.as_file_mut())?;
    commit(file.as_file(), file.path(), &path)?;
    file.disable_cleanup(true);
    Ok(())
}

fn draft() -> MutexGuard<'static, Option<PathBuf>> {
    DRAFT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on a signal that ends the process first removes the draft, if that is still there.
fn remove_draft_on_signals() {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
        static WATCHING: std::sync::Once = std::sync::Once::new();
        WATCHING.call_once(|| {
            let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ])
            else {
                return;
            };
            std::thread::spawn(move || {
                // Once SIGXFSZ is caught, a write beyond the limit on file sizes simply fails.
                for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
                    let draft = draft();
                    let _ = draft.as_ref().map(fs::remove_file);
                    let _ = signal_hook::low_level::emulate_default_handler(signal);
                }
            });
        });
    }
}

//! Standard error: messages, and progress bars when it is a terminal.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use sssp::Options;

/// Work that ends sooner shows no bar, which would only flicker.
const PATIENCE: Duration = Duration::from_millis(300);

/// Writes a line to standard error, which may be closed.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Writes a warning to standard error.
pub fn warn(warning: impl Display) {
    say(format_args!("sssp: warning: {warning}"));
}

/// Shows, until it is dropped, that work of unknown length goes on.
pub struct Spinner(ProgressBar);

impl Spinner {
    /// One that is drawn as indicatif's `template` says, unless `quiet`.
    pub fn new(template: &str, quiet: bool) -> Self {
        let bar = ProgressBar::hidden().with_style(style(template));
        if !quiet && io::stderr().is_terminal() {
            let bar = bar.downgrade();
            std::thread::spawn(move || {
                std::thread::sleep(PATIENCE);
                if let Some(bar) = bar.upgrade().filter(|bar| !bar.is_finished()) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(PATIENCE / 3);
                }
            });
        }
        Self(bar)
    }

    /// Says what is being done, and counts `more` of it.
    pub fn show(&self, doing: &'static str, more: u64) {
        self.0.set_message(doing);
        self.0.inc(more);
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

/// Runs `work` with a progress bar, unless `quiet`, and says how long it took.
pub fn watch<T>(
    doing: &'static str,
    quiet: bool,
    options: &Options,
    work: impl FnOnce(&Options) -> T,
) -> (T, Duration) {
    let start = Instant::now();
    if quiet || !io::stderr().is_terminal() {
        return (work(options), start.elapsed());
    }
    let bar = ProgressBar::hidden().with_message(doing);
    let progress = |done, total| {
        if start.elapsed() >= PATIENCE {
            if bar.length().is_none() {
                // A stream's total is only what has been read of it.
                bar.set_style(style(match done < total {
                    true => "{msg} {wide_bar} {percent:>3}% {elapsed}",
                    false => "{msg} {spinner} {elapsed}",
                }));
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_length(total);
            bar.set_position(done);
        }
        ControlFlow::Continue(())
    };
    let outcome = work(&options.progress(&progress));
    let time = start.elapsed();
    bar.finish_and_clear();
    (outcome, time)
}

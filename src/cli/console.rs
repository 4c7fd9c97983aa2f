//! Standard output, standard error, the progress bar and Ctrl-C.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;
use storybound::formats::Parsed;
use storybound::{Error, Monitor, Result};

pub struct Console {
    json: bool,
}

/// Writes a line to standard error. If that is closed, there is nowhere left to complain.
pub fn note(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

/// A reader that has gone away, as `head` does, is no error.
fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => Err(Error::Io {
            action: "write",
            path: "standard output".into(),
            source,
        }),
        _ => Ok(()),
    }
}

pub fn print(text: impl Display) -> Result<()> {
    to_stdout(|out| write!(out, "{text}"))
}

/// The parsed value, after showing its warnings.
pub fn heed<T>(parsed: Parsed<T>) -> T {
    for warning in &parsed.warnings {
        note(format_args!("warning: {}", super::flags::spelled(warning)));
    }
    parsed.value
}

impl Console {
    pub fn new(json: bool) -> Self {
        Self { json }
    }

    pub fn is_json(&self) -> bool {
        self.json
    }

    /// Prints the result as text or as JSON.
    pub fn show(&self, result: &(impl Display + Serialize)) -> Result<()> {
        if !self.json {
            return print(result);
        }
        to_stdout(|out| {
            serde_json::to_writer_pretty(&mut *out, result)
                .map_err(io::Error::from)
                .and_then(|()| writeln!(out))
        })
    }

    /// Adds a line to the text; JSON gets none.
    pub fn remark(&self, line: impl Display) -> Result<()> {
        if self.json {
            Ok(())
        } else {
            print(format_args!("{line}\n"))
        }
    }
}

/// Runs `work` with a progress bar on a terminal. Ctrl-C asks it to stop, and a second one exits.
pub fn watch<T>(work: impl FnOnce(&Monitor) -> T) -> T {
    const TICKS: u64 = 10_000;
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%, {eta} left  {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(TICKS)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    let shown = bar.clone();
    let monitor = if bar.is_hidden() {
        Monitor::default()
    } else {
        bar.enable_steady_tick(Duration::from_millis(200));
        Monitor::new(move |done, status| {
            shown.set_position(shown.position().max((done * TICKS as f64) as u64));
            shown.set_message(status.to_string());
        })
    };
    let stoppable = monitor.clone();
    // Without a handler Ctrl-C just ends the process, which loses no file.
    _ = ctrlc::set_handler(move || {
        if stoppable.is_stopped() {
            std::process::exit(Error::Interrupted.exit_code().into())
        } else {
            stoppable.stop()
        }
    });
    let result = work(&monitor);
    bar.finish_and_clear();
    result
}

//! Standard output, standard error, the progress bar and signals.

mod signals;

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::time::Duration;

use crate::formats::Parsed;
use crate::{Error, Monitor, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;

/// The steps of the progress bar, which are finer than any terminal shows.
const TICKS: u64 = 10_000;
/// How often the bar is drawn again, so that its estimate moves while no progress is reported.
const REDRAW: Duration = Duration::from_millis(200);

/// Prints results, as text or as JSON.
pub struct Console {
    json: bool,
}

/// Writes a line to standard error. If that is closed, there is nowhere left to complain.
pub fn note(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

pub fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        note(format_args!("warning: {warning}"));
    }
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

/// Writes to standard output.
pub fn print(text: impl Display) -> Result<()> {
    to_stdout(|out| write!(out, "{text}"))
}

/// The parsed value, after showing its warnings.
pub fn heed<T>(parsed: Parsed<T>) -> T {
    warn(parsed.warnings.iter().map(|it| super::flags::spelled(it)));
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
            serde_json::to_writer_pretty(&mut *out, result)?;
            writeln!(out)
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

/// Runs `work` with a progress bar on a terminal. Ctrl-C or SIGTERM asks it to stop, and a second
/// one exits.
pub fn watch<T>(work: impl FnOnce(&Monitor) -> T) -> T {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%, {eta} left  {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(TICKS)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    let monitor = monitor_of(bar.clone());
    let result = signals::stop_on_signal(&monitor, || work(&monitor));
    bar.finish_and_clear();
    result
}

/// A monitor that moves the bar, and never moves it back.
fn monitor_of(bar: ProgressBar) -> Monitor {
    if bar.is_hidden() {
        return Monitor::default();
    }
    bar.enable_steady_tick(REDRAW);
    Monitor::new(move |done, status| {
        let position = (done * TICKS as f64) as u64;
        bar.set_position(position.max(bar.position()));
        bar.set_message(status.to_string());
    })
}

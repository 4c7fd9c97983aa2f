//! What jobs and lanes are called. A job's number stands in for a name that cannot be drawn whole.

use itertools::Itertools;

use crate::error::quoted;
use crate::model::Instance;
use crate::plot::font;

/// The scripts that can be drawn.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scripts {
    /// In SVG, whose viewer brings its own fonts.
    All,
    /// In PDF and PNG.
    BuiltIn,
}

/// `j1` for the first job of the instance, as an unnamed job is called everywhere.
pub(super) fn number(job: usize) -> String {
    format!("j{}", job + 1)
}

/// The warning for those of the names that the built-in font cannot draw, if there are any.
pub(super) fn font_warning(names: impl Iterator<Item = String>) -> Option<String> {
    let mut lacking = names.filter(|name| !font::covers(name)).unique();
    let first = quoted(&lacking.next()?);
    let which = match lacking.count() {
        0 => format!("the name {first}"),
        others => format!("{} names, such as {first}", others + 1),
    };
    Some(format!(
        "the built-in font cannot draw {which}; PDF and PNG show job numbers instead, \
         and SVG relies on its viewer's fonts"
    ))
}

pub(super) struct Names<'a> {
    pub instance: &'a Instance,
    scripts: Scripts,
}

impl<'a> Names<'a> {
    pub fn new(instance: &'a Instance, scripts: Scripts) -> Self {
        Self { instance, scripts }
    }

    fn can_draw(&self, name: &str) -> bool {
        self.scripts == Scripts::All || font::covers(name)
    }

    pub fn of_job(&self, job: usize) -> String {
        let name = self.instance.label(job);
        if self.can_draw(&name) {
            name
        } else {
            number(job)
        }
    }

    /// The job's name if it fits in `room`, or else its number. A cut name might pass for another.
    pub fn fitted(&self, job: usize, room: f64) -> String {
        let name = self.of_job(job);
        if font::width(&name) <= room {
            name
        } else {
            number(job)
        }
    }

    pub fn of_lane(&self, position: usize, name: &str) -> String {
        if self.can_draw(name) {
            name.into()
        } else {
            format!("lane {}", position + 1)
        }
    }
}

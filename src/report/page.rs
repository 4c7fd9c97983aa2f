//! Filling the page's templates, which escape all text.

use minijinja::{Environment, UndefinedBehavior, Value, context};

use super::contents::Contents;
use crate::error::{Error, Result};

/// Pairs the name of each file in `page/` with its text.
macro_rules! templates {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const TEMPLATES: &[(&str, &str)] = templates![
    "index.html",
    "math.html",
    "parts.html",
    "style.css",
    "sliders.js",
    "sections/adversaries.html",
    "sections/conjecture.html",
    "sections/effects.html",
    "sections/formal.html",
    "sections/open-lengths.html",
    "sections/side-claims.html",
    "sections/sliders.html",
    "sections/theorem4.html",
];

pub(super) fn render(contents: &Contents) -> Result<String> {
    fill(contents).map_err(|cause| Error::invalid("the report's template", format!("{cause:#}")))
}

fn fill(contents: &Contents) -> std::result::Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    environment.set_trim_blocks(true);
    environment.set_lstrip_blocks(true);
    // A misspelt name is then an error, and not a blank on the page.
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    for (name, source) in TEMPLATES {
        environment.add_template(name, source)?;
    }
    let version = env!("CARGO_PKG_VERSION");
    let values = context! { version, ..Value::from_serialize(contents) };
    environment.get_template("index.html")?.render(values)
}

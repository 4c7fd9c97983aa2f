//! Filling the page's templates, which escape all text.

use minijinja::{Environment, UndefinedBehavior, Value, context};
use serde::Serialize;

use super::contents::Contents;
use crate::error::{Error, Result};

/// Pairs the name of each file in `page/` with its text.
macro_rules! templates {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const TEMPLATES: &[(&str, &str)] = templates![
    "index.html",
    "head.html",
    "proofs.html",
    "math.html",
    "parts.html",
    "style.css",
    "sliders.js",
    "sections/adversaries.html",
    "sections/advice.html",
    "sections/conjecture.html",
    "sections/effects.html",
    "sections/formal.html",
    "sections/incentives.html",
    "sections/known-traffic.html",
    "sections/open-lengths.html",
    "sections/side-claims.html",
    "sections/sliders.html",
    "sections/theorem4.html",
    "sections/variants.html",
];

pub(super) fn render(contents: &Contents) -> Result<String> {
    filled("index.html", Value::from_serialize(contents))
}

/// A page of proofs, around its HTML.
pub(super) fn render_proofs(
    title: &str,
    body: &str,
    sections: &[impl Serialize],
) -> Result<String> {
    filled("proofs.html", context! { title, body, sections })
}

fn filled(template: &str, values: Value) -> Result<String> {
    fill(template, values)
        .map_err(|cause| Error::invalid("the report's template", format!("{cause:#}")))
}

fn fill(template: &str, values: Value) -> std::result::Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    environment.set_trim_blocks(true);
    environment.set_lstrip_blocks(true);
    // A misspelt name is then an error, and not a blank on the page.
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    for (name, source) in TEMPLATES {
        environment.add_template(name, source)?;
    }
    let version = env!("CARGO_PKG_VERSION");
    let values = context! { version, ..values };
    environment.get_template(template)?.render(values)
}

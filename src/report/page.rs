//! Filling the page's template, which escapes all text.

use minijinja::{Environment, context};

use super::explorer::Curve;
use super::section::Section;
use crate::error::{Error, Result};

pub(super) fn render(sections: &[Section], explorer: &[Curve]) -> Result<String> {
    let mut templates = Environment::new();
    templates.set_trim_blocks(true);
    templates.set_lstrip_blocks(true);
    let (style, script) = (
        include_str!("page/style.css"),
        include_str!("page/explorer.js"),
    );
    let values =
        context! { sections, explorer, style, script, version => env!("CARGO_PKG_VERSION") };
    let page = templates.render_named_str("index.html", include_str!("page/index.html"), values);
    page.map_err(|cause| Error::invalid("the report's template", cause))
}

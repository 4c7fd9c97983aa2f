//! From a figure's SVG to PDF and PNG. Both come from one layout of its text, in the built-in font.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg;

use super::figure::failed;
use super::font;
use crate::error::Result;

fn parse(svg: &str) -> Result<usvg::Tree> {
    // No system font is loaded, so the result does not depend on what the machine has installed.
    let mut options = usvg::Options::default();
    let fonts = options.fontdb_mut();
    fonts.load_font_data(font::file().to_vec());
    fonts.set_sans_serif_family(font::FAMILY);
    usvg::Tree::from_str(svg, &options).map_err(failed)
}

/// A PDF of one page, with the glyphs that it uses embedded.
///
/// svg2pdf lists fonts and opacities in a hash map's order. A figure has one font and is opaque
/// throughout, and only so are its bytes the same each time.
pub(super) fn to_pdf(svg: &str, pixels_per_inch: f64) -> Result<Vec<u8>> {
    let page = svg2pdf::PageOptions {
        dpi: pixels_per_inch as f32,
    };
    svg2pdf::to_pdf(&parse(svg)?, Default::default(), page).map_err(failed)
}

/// A PNG with `zoom` pixels to each of the SVG's, across and down.
pub(super) fn to_png(svg: &str, zoom: f32) -> Result<Vec<u8>> {
    let tree = parse(svg)?;
    let width = (tree.size().width() * zoom) as u32;
    let height = (tree.size().height() * zoom) as u32;
    let mut pixels = Pixmap::new(width, height).ok_or_else(|| failed("it is too large"))?;
    let magnified = Transform::from_scale(zoom, zoom);
    resvg::render(&tree, magnified, &mut pixels.as_mut());
    pixels.encode_png().map_err(failed)
}

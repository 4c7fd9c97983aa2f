//! From a figure's SVG to PDF and PNG. Both come from one layout of its text, in the built-in font.

use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg;

use super::font;
use crate::error::{Error, Result};

const POINTS_PER_INCH: f64 = 72.0;
const INCHES_PER_METRE: f64 = 100.0 / 2.54;

fn parse(svg: &str) -> Result<usvg::Tree> {
    // No system font is loaded, so the result does not depend on what the machine has installed.
    let mut options = usvg::Options::default();
    options.fontdb_mut().load_font_data(font::file().to_vec());
    usvg::Tree::from_str(svg, &options).map_err(failed)
}

/// A PDF of one page, with the glyphs that it uses embedded.
///
/// svg2pdf lists fonts and opacities in a hash map's order. A figure has one font and is opaque
/// throughout, and only so are its bytes the same each time.
pub(super) fn to_pdf(svg: &str, pixels_per_inch: f64) -> Result<Vec<u8>> {
    let tree = parse(svg)?;
    let (objects, picture) = svg2pdf::to_chunk(&tree, Default::default()).map_err(failed)?;
    let scale = (POINTS_PER_INCH / pixels_per_inch) as f32;
    let width = tree.size().width() * scale;
    let height = tree.size().height() * scale;

    // The page is ours, since pdflatex warns of the version and the page group in svg2pdf's.
    let mut pdf = Pdf::new();
    pdf.set_version(1, 5);
    pdf.extend(&objects);
    let last_id = objects.refs().map(Ref::get).max().unwrap_or(0);
    let [catalog_id, pages_id, page_id, content_id] = [1, 2, 3, 4].map(|n| Ref::new(last_id + n));
    pdf.catalog(catalog_id).pages(pages_id);
    pdf.pages(pages_id).count(1).kids([page_id]);

    let name = Name(b"Figure");
    let mut page = pdf.page(page_id);
    page.parent(pages_id).contents(content_id);
    page.media_box(Rect::new(0.0, 0.0, width, height));
    page.resources().x_objects().pair(name, picture);
    page.finish();

    // The picture is a unit square, which is stretched over the page.
    let mut content = Content::new();
    content.transform([width, 0.0, 0.0, height, 0.0, 0.0]);
    content.x_object(name);
    pdf.stream(content_id, &content.finish());
    Ok(pdf.finish())
}

/// A PNG with a pixel for each of the SVG's. It stores its resolution, and so its size in print.
pub(super) fn to_png(svg: &str, pixels_per_inch: f64) -> Result<Vec<u8>> {
    let tree = parse(svg)?;
    let width = tree.size().width() as u32;
    let height = tree.size().height() as u32;
    let mut pixels = Pixmap::new(width, height).ok_or_else(|| failed("it is too large"))?;
    resvg::render(&tree, Transform::identity(), &mut pixels.as_mut());
    encoded(&pixels, pixels_per_inch).map_err(failed)
}

fn encoded(pixels: &Pixmap, pixels_per_inch: f64) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.width(), pixels.height());
    // A figure is opaque, so it does not matter that the pixmap's colours are premultiplied.
    encoder.set_color(png::ColorType::Rgba);
    let per_metre = (pixels_per_inch * INCHES_PER_METRE).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.data())?;
    writer.finish()?;
    Ok(bytes)
}

pub(super) fn failed(cause: impl std::fmt::Display) -> Error {
    Error::invalid("`plot`", format!("the figure could not be drawn: {cause}"))
}

//! A figure, and the two formats that it is written in.

use std::path::Path;

use image::ImageEncoder;
use plotters::prelude::*;

use super::canvas::{Canvas, Drawn, register_font};
use super::chart::{self, Chart};
use super::sketch::Sketch;
use crate::error::{Error, Result};
use crate::formats;

/// plotters works in whole pixels, so a figure is drawn this many times larger than it is shown.
const SVG_SCALE: u32 = 4;
const PNG_SCALE: u32 = 2;

enum Content {
    Charts(Vec<Chart>),
    Sketch(Sketch),
}

/// A plot that is ready to be written.
pub struct Figure(Content);

impl From<Sketch> for Figure {
    fn from(sketch: Sketch) -> Self {
        Self(Content::Sketch(sketch))
    }
}

impl Figure {
    /// A grid of charts above one legend.
    pub(crate) fn charts(charts: Vec<Chart>) -> Self {
        Self(Content::Charts(charts))
    }

    fn size(&self) -> (u32, u32) {
        match &self.0 {
            Content::Charts(charts) => chart::size(charts),
            Content::Sketch(sketch) => sketch.size,
        }
    }

    fn draw<B: DrawingBackend>(&self, backend: B, scale: u32, text_drop: f64) -> Result<()> {
        register_font();
        let canvas = Canvas {
            area: backend.into_drawing_area(),
            scale,
            text_drop,
        };
        let attempt = || -> Drawn<B> {
            canvas.area.fill(&WHITE)?;
            match &self.0 {
                Content::Charts(charts) => chart::draw_all(&canvas, charts)?,
                Content::Sketch(sketch) => sketch.draw(&canvas)?,
            }
            canvas.area.present()
        };
        attempt().map_err(failed)
    }

    /// The figure as an SVG document.
    pub fn svg(&self) -> Result<String> {
        let ((width, height), mut svg) = (self.size(), String::new());
        self.draw(
            SVGBackend::with_string(&mut svg, (width * SVG_SCALE, height * SVG_SCALE)),
            SVG_SCALE,
            0.0,
        )?;
        let attributes =
            |scale| format!("width=\"{}\" height=\"{}\"", width * scale, height * scale);
        Ok(svg.replacen(&attributes(SVG_SCALE), &attributes(1), 1))
    }

    /// The figure as a PNG image.
    pub fn png(&self) -> Result<Vec<u8>> {
        let (width, height) = (self.size().0 * PNG_SCALE, self.size().1 * PNG_SCALE);
        let (mut pixels, mut png) = (vec![0; 3 * width as usize * height as usize], Vec::new());
        self.draw(
            BitMapBackend::with_buffer(&mut pixels, (width, height)),
            PNG_SCALE,
            2.0,
        )?;
        image::codecs::png::PngEncoder::new(&mut png)
            .write_image(&pixels, width, height, image::ColorType::Rgb8)
            .map_err(failed)?;
        Ok(png)
    }

    /// Fails now if [`save`](Self::save) would fail for the path's ending or folder.
    pub fn check_path(path: &Path) -> Result<()> {
        if !["svg", "png"].contains(&formats::ending(path).as_str()) {
            return Err(Error::invalid(
                "`plot`",
                "the file must end in .svg or .png",
            ));
        }
        formats::check_writable(path)
    }

    /// Writes the figure in the format that the path's ending names.
    pub fn save(&self, path: &Path) -> Result<()> {
        Self::check_path(path)?;
        formats::write(
            path,
            if formats::ending(path) == "png" {
                self.png()?
            } else {
                self.svg()?.into_bytes()
            },
        )
    }
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::invalid("`plot`", format!("the figure could not be drawn: {cause}"))
}

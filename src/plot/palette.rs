//! The colours. All are opaque, which keeps a PDF's bytes the same each time.

use plotters::style::RGBColor;

// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) const BLUE: RGBColor = RGBColor(0, 114, 178);
pub(super) const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub(super) const GREEN: RGBColor = RGBColor(0, 158, 115);
pub(super) const VERMILION: RGBColor = RGBColor(213, 94, 0);
pub(super) const PURPLE: RGBColor = RGBColor(204, 121, 167);
pub(super) const SKY: RGBColor = RGBColor(86, 180, 233);
const YELLOW: RGBColor = RGBColor(240, 228, 66);

/// For text and axes.
pub(super) const INK: RGBColor = RGBColor(25, 25, 25);
/// For lines that only guide the eye.
pub(super) const RULE: RGBColor = RGBColor(222, 222, 222);

/// The colour, mixed with white: all white at a strength of 0, and unchanged at 1.
pub(super) fn tint(RGBColor(red, green, blue): RGBColor, strength: f64) -> RGBColor {
    let mix = |channel: u8| (255.0 - strength * f64::from(255 - channel)) as u8;
    RGBColor(mix(red), mix(green), mix(blue))
}

/// A job's colour, which is light enough to write on.
pub(super) fn of_job(position: usize) -> RGBColor {
    let colors = [BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, YELLOW];
    tint(colors[position % colors.len()], 0.5)
}

//! The one font. It ships inside the binary, so that figures need no system font.

pub(super) const FAMILY: &str = "DejaVu Sans";

pub(super) fn file() -> &'static [u8] {
    dejavu::sans::regular()
}

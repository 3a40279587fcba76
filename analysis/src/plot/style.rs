//! Colours and sizes.

use plotters::style::{IntoFont, RGBColor, TextStyle};

pub const INK: RGBColor = RGBColor(0x1b, 0x24, 0x30);
pub const MUTED: RGBColor = RGBColor(0x5d, 0x68, 0x78);
pub const GUIDE: RGBColor = RGBColor(0xa9, 0xb2, 0xbf);
pub const GRID: RGBColor = RGBColor(0xe1, 0xe6, 0xed);
pub const BACKDROP: RGBColor = RGBColor(0xf8, 0xfa, 0xfc);
// Blue, orange and purple stay apart for most colour-blind readers.
pub const BLUE: RGBColor = RGBColor(0x1c, 0x6f, 0xc9);
pub const ORANGE: RGBColor = RGBColor(0xe0, 0x6c, 0x12);
pub const PURPLE: RGBColor = RGBColor(0x84, 0x45, 0xb0);

/// plotters rounds to whole coordinates, so a page is drawn this much larger than it is shown.
pub const FINENESS: i32 = 8;

const FONT_FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";
/// plotters divides a font's size by this when it writes SVG.
const SIZE_PER_EM: f64 = 1.24;

/// Page units as plotters' coordinates.
pub fn fine(units: i32) -> i32 {
    units * FINENESS
}

pub fn font(size: f64, colour: RGBColor) -> TextStyle<'static> {
    (FONT_FAMILY, size * SIZE_PER_EM * f64::from(FINENESS))
        .into_font()
        .color(&colour)
}

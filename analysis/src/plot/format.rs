//! The kinds of picture file.

use std::path::Path;

use resvg::{tiny_skia, usvg};

use super::text;
use crate::Error;

/// Pixels for each unit of the page, to stay sharp on dense screens.
const PNG_ZOOM: f32 = 1.5;

/// A kind of picture file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Pixels. Letters that DejaVu Sans lacks, such as Chinese ones, are drawn as boxes.
    Png,
    /// Vectors, with text that stays text.
    Svg,
}

impl Format {
    /// The format that a file's extension names, in either case.
    ///
    /// # Errors
    ///
    /// If the extension is neither `png` nor `svg`.
    pub fn for_path(path: &Path) -> Result<Self, Error> {
        match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("png") => Ok(Self::Png),
            Some(extension) if extension.eq_ignore_ascii_case("svg") => Ok(Self::Svg),
            _ => Err(Error::UnknownFormat(path.to_owned())),
        }
    }

    pub(super) fn encode(self, svg: String) -> Result<Vec<u8>, Error> {
        match self {
            Self::Svg => Ok(svg.into_bytes()),
            Self::Png => render(&svg).map_err(|error| Error::Drawing(error.to_string())),
        }
    }
}

fn render(svg: &str) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let mut options = usvg::Options::default();
    options
        .fontdb_mut()
        .load_font_data(text::font_file().to_vec());
    let tree = usvg::Tree::from_str(svg, &options)?;
    let [width, height] =
        [tree.size().width(), tree.size().height()].map(|side| (side * PNG_ZOOM) as u32);
    let mut pixels = tiny_skia::Pixmap::new(width, height).ok_or("the page has no area")?;
    resvg::render(
        &tree,
        tiny_skia::Transform::from_scale(PNG_ZOOM, PNG_ZOOM),
        &mut pixels.as_mut(),
    );
    // The page is opaque, so it needs none of the copying that tiny-skia's own encoder does.
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header()?.write_image_data(pixels.data())?;
    Ok(file)
}

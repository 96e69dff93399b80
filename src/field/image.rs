//! A photo as a source of fields: its tone, its colour and the direction of its edges.
//!
//! "Pixels" are the photo's, and "px" are the page's. A blur is given in px of the page that the
//! photo suggests, so it looks the same at any resolution.

use super::channel::Channel;
use super::edges::EdgeField;
use crate::base::convert::floor_count;
use crate::geometry::{Colour, PageSize, Point, Rect, Unit, Vec2};

/// The longer side of the page that a photo suggests, in px.
const PAGE_SIDE: f64 = 800.0;
/// A slight blur, in px, that keeps a photo's grain from being taken for edges.
const GRAIN_BLUR: f64 = 1.0;

/// Opaque RGB pixels, row by row.
pub struct Image {
    pub width: usize,
    pub pixels: Vec<[u8; 3]>,
}

impl Image {
    /// A page with the photo's proportions.
    pub fn page(&self) -> PageSize {
        let size = (self.size() / self.pixels_per_px()).round();
        PageSize::new(size.x.max(1.0), size.y.max(1.0), Unit::Pixel)
    }

    /// Where a point of a page falls, in pixels, when the photo is centred and covers that page.
    pub fn pixel_at(&self, point: Point, page: Rect) -> Point {
        let size = self.size();
        let scale = (size.x / page.width()).min(size.y / page.height());
        ((point - page.center()) * scale + size / 2.0).to_point()
    }

    /// The colour of the nearest pixel, with no interpolation.
    pub fn nearest_colour(&self, pixel: Point) -> Colour {
        let column = floor_count(pixel.x).min(self.width - 1);
        let row = floor_count(pixel.y).min(self.height() - 1);
        opaque(self.pixels[row * self.width + column])
    }

    /// A number made from each pixel's colour, blurred over about `blur` px.
    pub fn channel(&self, blur: f64, value_of: impl Fn(Colour) -> f64) -> Channel {
        let values = self.pixels.iter().map(|&rgb| value_of(opaque(rgb)) as f32);
        Channel::new(self.width, values.collect()).blurred(blur * self.pixels_per_px())
    }

    /// The photo's edges, averaged over about `blur` px.
    pub fn edges(&self, blur: f64) -> EdgeField {
        let brightness = self.channel(GRAIN_BLUR, Colour::brightness);
        EdgeField::new(&brightness, blur * self.pixels_per_px())
    }

    fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    fn size(&self) -> Vec2 {
        Vec2::new(self.width as f64, self.height() as f64)
    }

    fn pixels_per_px(&self) -> f64 {
        let size = self.size();
        size.x.max(size.y) / PAGE_SIDE
    }
}

fn opaque([red, green, blue]: [u8; 3]) -> Colour {
    Colour([red, green, blue, 255])
}

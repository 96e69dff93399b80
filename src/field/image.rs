//! A photo as fields: its tone, its colour and the direction of its edges.

use crate::geometry::{Colour, PageSize, Point, Rect, Unit, Vec2, angle_of, lerp, norm};

/// The longer side of the page that a photo suggests, in px. Blur is measured at this size.
const PAGE_SIDE: f64 = 800.0;

/// Opaque pixels, row by row.
pub struct Image {
    pub width: usize,
    pub pixels: Vec<[u8; 3]>,
}

/// One number for each pixel.
#[derive(Clone)]
pub struct Channel {
    width: usize,
    values: Vec<f32>,
}

impl Image {
    fn size(&self) -> Vec2 {
        Vec2::new(self.width as f64, (self.pixels.len() / self.width) as f64)
    }

    fn pixels_per_px(&self) -> f64 {
        self.size().x.max(self.size().y) / PAGE_SIDE
    }

    pub fn page(&self) -> PageSize {
        let size = (self.size() / self.pixels_per_px()).round();
        PageSize::new(size.x.max(1.0), size.y.max(1.0), Unit::Pixel)
    }

    /// Where a point of a page falls, in pixels, when the photo is centred and covers that page.
    pub fn pixel_at(&self, point: Point, page: Rect) -> Point {
        let scale = (self.size().x / page.width()).min(self.size().y / page.height());
        ((point - page.center()) * scale + self.size() / 2.0).to_point()
    }

    pub fn nearest_colour(&self, pixel: Point) -> Colour {
        let (column, row) = (
            (pixel.x as usize).min(self.width - 1),
            (pixel.y as usize).min(self.pixels.len() / self.width - 1),
        );
        let [red, green, blue] = self.pixels[row * self.width + column];
        Colour([red, green, blue, 255])
    }

    /// A value of each pixel's colour, blurred over about `blur` px.
    pub fn channel(&self, blur: f64, of: impl Fn(Colour) -> f64) -> Channel {
        let values = self
            .pixels
            .iter()
            .map(|&[red, green, blue]| of(Colour([red, green, blue, 255])) as f32)
            .collect();
        Channel {
            width: self.width,
            values,
        }
        .blurred(blur * self.pixels_per_px())
    }

    /// Edges as two channels that hold their strength and twice their angle. Doubled, the opposite
    /// slopes on the two sides of a line add up when they are blurred, and do not cancel.
    pub fn edges(&self, blur: f64) -> Edges {
        let tone = self.channel(1.0, Colour::brightness);
        let slope = |index: usize| {
            let at = Point::new(
                (index % self.width) as f64 + 0.5,
                (index / self.width) as f64 + 0.5,
            );
            let rise = |step: Vec2| tone.at(at + step) - tone.at(at - step);
            Vec2::new(rise(Vec2::new(1.0, 0.0)), rise(Vec2::new(0.0, 1.0)))
        };
        let slopes: Vec<_> = (0..self.pixels.len()).map(slope).collect();
        let channel = |of: fn(&Vec2) -> f64| {
            let values = slopes.iter().map(|slope| of(slope) as f32).collect();
            Channel {
                width: self.width,
                values,
            }
            .blurred(blur * self.pixels_per_px())
        };
        let parts = [
            channel(|slope| slope.y * slope.y - slope.x * slope.x),
            channel(|slope| -2.0 * slope.x * slope.y),
        ];
        let strongest = parts[0]
            .values
            .iter()
            .zip(&parts[1].values)
            .map(|(a, b)| a * a + b * b)
            .fold(0.0, f32::max);
        Edges {
            parts,
            strongest: f64::from(strongest).sqrt().max(1e-12),
        }
    }
}

pub struct Edges {
    parts: [Channel; 2],
    strongest: f64,
}

impl Edges {
    fn doubled(&self, pixel: Point) -> Vec2 {
        Vec2::new(self.parts[0].at(pixel), self.parts[1].at(pixel))
    }

    /// The direction along the edge, from -90 to 90.
    pub fn direction(&self, pixel: Point) -> f64 {
        angle_of(self.doubled(pixel)) / 2.0
    }

    /// From 0 on flat ground to 1 at the photo's strongest edge.
    pub fn strength(&self, pixel: Point) -> f64 {
        (norm(self.doubled(pixel)) / self.strongest).sqrt()
    }
}

impl Channel {
    pub fn new(width: usize, values: Vec<f32>) -> Self {
        Self { width, values }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// Interpolates between pixels. Beyond the photo, its border goes on.
    pub fn at(&self, pixel: Point) -> f64 {
        let place = |at: f64, count: usize| {
            let at = (at - 0.5).max(0.0).min(count as f64 - 1.0);
            (
                at as usize,
                (at as usize + 1).min(count - 1),
                at - (at as usize) as f64,
            )
        };
        let ((left, right, across), (top, bottom, down)) = (
            place(pixel.x, self.width),
            place(pixel.y, self.values.len() / self.width),
        );
        let row = |row: usize| {
            lerp(
                self.values[row * self.width + left].into(),
                self.values[row * self.width + right].into(),
                across,
            )
        };
        lerp(row(top), row(bottom), down)
    }

    /// Two box blurs each way, which is near enough to a bell curve.
    pub fn blurred(self, pixels: f64) -> Self {
        let radius = (pixels / 2.0).round() as usize;
        if radius == 0 {
            self
        } else {
            (0..4).fold(self, |channel, _| channel.averaged_and_transposed(radius))
        }
    }

    fn averaged_and_transposed(&self, radius: usize) -> Self {
        let height = self.values.len() / self.width;
        let (mut values, mut sums) = (vec![0.0; self.values.len()], vec![0.0; self.width + 1]);
        for (y, row) in self.values.chunks(self.width).enumerate() {
            (0..self.width).for_each(|x| sums[x + 1] = sums[x] + f64::from(row[x]));
            for x in 0..self.width {
                let (from, to) = (x.saturating_sub(radius), (x + radius + 1).min(self.width));
                values[x * height + y] = ((sums[to] - sums[from]) / (to - from) as f64) as f32;
            }
        }
        Self {
            width: height,
            values,
        }
    }
}

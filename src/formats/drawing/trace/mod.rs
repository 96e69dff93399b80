//! Traces a bitmap into paths.
//!
//! 1. `light` evens out the light, if the picture is a snapshot of paper.
//! 2. `guess` tells line art from colour art, unless the user has said which it is.
//! 3. `ink` finds the pixels of line art, or `palette` and `patches` give each pixel a colour.
//! 4. `borders` follows the outlines of those pixels, or `strokes` follows their centre lines.
//! 5. `smoothing` and `fitting` make curves of them, with sharp corners.
//!
//! Each border is smoothed and flattened once for both its sides, so patches never leave a gap.

mod borders;
mod components;
mod fitting;
mod grid;
mod guess;
mod ink;
mod light;
mod network;
mod palette;
mod patches;
mod pixel;
mod smoothing;
mod strokes;
#[cfg(test)]
mod tests;
mod thinning;

use std::collections::BTreeSet;

use image::RgbaImage;
pub use palette::MOST_COLOURS;

use super::svg::DrawingSvg;
use crate::base::{Progress, Result};
use crate::geometry::{Affine, Colour, Point};
use borders::NOTHING;
use grid::{Grid, Spot};
use ink::TracedInk;
use light::Origin;
use patches::PixelPatches;
use pixel::Pixel;
use smoothing::Smoothing;
use strokes::Stroke;

/// A larger picture is reduced by a whole factor first. That averages its grain away, and leaves
/// more detail than a pattern can show.
const MOST_PIXELS: f64 = 5e6;
/// Curves are flattened to within this share of the longer side, as those of an SVG are.
const FLATNESS: f64 = 2.5e-5;
const BLACK: Colour = Colour([0, 0, 0, 255]);

/// What a bitmap is traced as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TraceMode {
    /// Outlines if it is line art, and otherwise colours.
    #[default]
    Auto,
    /// Patches of flat colour that share their borders.
    Colours,
    /// The ink, as black areas.
    Outlines,
    /// The ink, as strokes along the middle of its lines.
    CentreLines,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tracing {
    pub mode: TraceMode,
    /// How many colours to use, the paper's included. With none, the number is guessed.
    pub colours: Option<usize>,
}

/// What a bitmap was traced into.
#[derive(Default)]
pub struct Traced {
    areas: Vec<TracedArea>,
    strokes: Vec<Stroke>,
    /// The size of the pixels' grid, which the points are on.
    size: kurbo::Size,
}

struct TracedArea {
    colour: Colour,
    rings: Vec<Vec<Point>>,
}

impl Traced {
    /// Writes the paths. `placement` takes the unit square to where the bitmap lies.
    pub fn write(&self, placement: Affine, svg: &mut DrawingSvg) {
        let to_unit = Affine::scale_non_uniform(1.0 / self.size.width, 1.0 / self.size.height);
        svg.open_transform(placement * to_unit);
        for area in &self.areas {
            svg.fill_rings(&area.rings, area.colour);
        }
        for stroke in &self.strokes {
            svg.stroke_polyline(&stroke.points, BLACK, stroke.width);
        }
        svg.close_group();
    }
}

impl Tracing {
    /// Traces a bitmap that has at least one pixel. What is guessed is added to `notes`.
    pub fn trace(
        self,
        bitmap: &RgbaImage,
        notes: &mut BTreeSet<String>,
        progress: &Progress,
    ) -> Result<Traced> {
        let mut picture = working_picture(bitmap);
        let is_said_to_be_lines = matches!(self.mode, TraceMode::Outlines | TraceMode::CentreLines);
        let origin = light::even_out(&mut picture, is_said_to_be_lines);
        progress.check_cancelled()?;

        let may_be_lines = self.mode == TraceMode::Auto && self.colours.is_none();
        let is_guessed_to_be_lines = may_be_lines && guess::is_line_art(&picture, origin);
        if is_guessed_to_be_lines {
            notes.insert("it was traced as line art. Set \"trace\" to choose another way.".into());
        }

        let tracer = Tracer {
            picture,
            origin,
            progress,
        };
        let mut traced = if self.mode == TraceMode::CentreLines {
            tracer.centre_lines()?
        } else if is_said_to_be_lines || is_guessed_to_be_lines {
            tracer.outlines()?
        } else {
            tracer.colours(self.colours, notes)?
        };
        traced.size = kurbo::Size::new(tracer.picture.width.into(), tracer.picture.height.into());
        Ok(traced)
    }
}

/// A picture under even light, ready to be traced in any way.
struct Tracer<'a> {
    picture: Grid<Pixel>,
    origin: Origin,
    progress: &'a Progress,
}

impl Tracer<'_> {
    fn outlines(&self) -> Result<Traced> {
        let ink = TracedInk::find(&self.picture, self.origin, self.speck());
        let areas = self.black_areas(&ink.mask, &ink)?;
        Ok(Traced {
            areas,
            ..Traced::default()
        })
    }

    fn centre_lines(&self) -> Result<Traced> {
        let ink = TracedInk::find(&self.picture, self.origin, self.speck());
        let lines = strokes::centre_lines(&ink.mask, self.smoothing(), self.progress)?;
        let areas = self.black_areas(&lines.solid, &ink)?;
        Ok(Traced {
            areas,
            strokes: lines.strokes,
            ..Traced::default()
        })
    }

    fn colours(&self, wanted: Option<usize>, notes: &mut BTreeSet<String>) -> Result<Traced> {
        // Paint and photos are mottled, so more of what is small in them means nothing.
        let speck = self.speck()
            * if self.origin == Origin::Computer {
                1
            } else {
                4
            };
        let patches = PixelPatches::find(&self.picture, self.origin, wanted, speck, self.progress)?;
        if wanted.is_none() {
            let count = patches
                .palette
                .iter()
                .filter(|&&shade| !pixel::is_clear(shade))
                .count();
            let unit = if count == 1 { "colour" } else { "colours" };
            notes.insert(format!(
                "it was traced in {count} {unit}. Set \"colours\" to choose how many."
            ));
        }

        let crossing = |from, to| patches.crossing(from, to);
        let outlines =
            borders::outlines(&patches.labels(), crossing, self.smoothing(), self.progress)?;
        let areas = outlines.into_iter().map(|(label, rings)| {
            let [red, green, blue, _] = pixel::pixel(patches.palette[usize::from(label)]);
            TracedArea {
                colour: Colour([red, green, blue, u8::MAX]),
                rings,
            }
        });
        Ok(Traced {
            areas: areas.collect(),
            ..Traced::default()
        })
    }

    /// The outlines of some of the ink.
    fn black_areas(&self, mask: &Grid<bool>, ink: &TracedInk) -> Result<Vec<TracedArea>> {
        let labels = mask.map(|_, is_ink| if is_ink { 0 } else { NOTHING });
        let crossing = |from, to| ink.crossing(from, to);
        let outlines = borders::outlines(&labels, crossing, self.smoothing(), self.progress)?;
        Ok(outlines
            .into_values()
            .map(|rings| TracedArea {
                colour: BLACK,
                rings,
            })
            .collect())
    }

    /// What has fewer pixels than this is dust.
    fn speck(&self) -> u32 {
        let share = if self.origin == Origin::Computer {
            5e-6
        } else {
            1e-5
        };
        let by_share = (share * self.picture.values.len() as f64) as u32;
        by_share.max((self.picture.longer_side() as u32 / 32).min(4))
    }

    fn smoothing(&self) -> Smoothing {
        let flatness = (FLATNESS * f64::from(self.picture.longer_side())).max(0.02);
        match self.origin {
            Origin::Computer => Smoothing {
                blur: 1,
                tolerance: 0.35,
                flatness,
            },
            Origin::Sheet | Origin::Scene => Smoothing {
                blur: 2,
                tolerance: 0.55,
                flatness,
            },
        }
    }
}

/// A bitmap with no more pixels than are worth tracing.
pub fn reduced(bitmap: RgbaImage) -> RgbaImage {
    let factor = reduction(&bitmap);
    if factor == 1 {
        return bitmap;
    }

    let width = (bitmap.width() / factor).max(1);
    let height = (bitmap.height() / factor).max(1);
    let (pixels, _) = bitmap.as_chunks::<4>();
    let means = Grid::from_fn(width as i32, height as i32, |spot| {
        // The colours are weighted by their opacity, since that of a clear pixel means nothing.
        let mut sums = [0_u64; 4];
        let mut count = 0;
        for y in (spot.y as u32 * factor..bitmap.height()).take(factor as usize) {
            for x in (spot.x as u32 * factor..bitmap.width()).take(factor as usize) {
                let [red, green, blue, alpha] =
                    pixels[(y * bitmap.width() + x) as usize].map(u64::from);
                sums = [
                    sums[0] + red * alpha,
                    sums[1] + green * alpha,
                    sums[2] + blue * alpha,
                    sums[3] + alpha,
                ];
                count += 1;
            }
        }
        let mean = |sum: u64, weight: u64| ((sum + weight / 2) / weight.max(1)) as u8;
        [
            mean(sums[0], sums[3]),
            mean(sums[1], sums[3]),
            mean(sums[2], sums[3]),
            mean(sums[3], count),
        ]
    });
    RgbaImage::from_fn(width, height, |x, y| {
        means[Spot::new(x as i32, y as i32)].into()
    })
}

fn reduction(bitmap: &RgbaImage) -> u32 {
    let pixel_count = f64::from(bitmap.width()) * f64::from(bitmap.height());
    (pixel_count / MOST_PIXELS).sqrt().ceil().max(1.0) as u32
}

fn working_picture(bitmap: &RgbaImage) -> Grid<Pixel> {
    Grid::from_fn(bitmap.width() as i32, bitmap.height() as i32, |spot| {
        let own = bitmap.get_pixel(spot.x as u32, spot.y as u32).0;
        if own[3] == u8::MAX {
            return own;
        }
        let Colour([red, green, blue, _]) = Colour(own).over(Colour::WHITE);
        [red, green, blue, own[3]]
    })
}

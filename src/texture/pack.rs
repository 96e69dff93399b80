//! Packs shapes densely with no overlap, by throwing darts from the largest size to the smallest.
//!
//! Taken ground is kept in a bitmap that errs on the side of taken, so a shape that finds all of its
//! pixels free is certain to be clear of the others by its true outline.

use std::sync::Arc;

use rayon::prelude::*;
use tiny_skia::{FillRule, LineCap, LineJoin, Mask, PathBuilder, Stroke, Transform};

use crate::base::{Error, Jagged, Result, limits};
use crate::field::{Field, Site};
use crate::geometry::{
    Affine, Border, Curves, Key, Labels, Point, Rect, Region, Shape, Vec2, Wrap, all_rings, norm,
    pivoted, polyline, rotation,
};
use crate::planar::Pattern;

/// Each size is this share of the one before.
const SHRINK: f64 = 0.84;
/// The bitmap has this many pixels across the smallest shape.
const PIXELS_ACROSS: f64 = 20.0;
/// Outlines are tested once a pixel, and a test can fall anywhere in its pixel. This covers both.
const SAFETY_PIXELS: f64 = 1.3;

pub struct Packing {
    pub shape: Field<Arc<Shape>>,
    /// The widths of the circles around the largest and the smallest copies.
    pub largest: f64,
    pub smallest: f64,
    pub scale: Field<f64>,
    pub angle: Field<f64>,
    pub gap: f64,
    /// Darts for each square of a copy's size.
    pub tries: usize,
    pub seed: Key,
}

struct Ground {
    taken: Mask,
    to_pixels: Affine,
}

/// A copy that lies clear of all that was taken when it was tried.
struct Fitted {
    shape: Arc<Shape>,
    transform: Affine,
    key: Key,
}

impl Packing {
    /// With a container, the shapes stay wholly inside it. With none they run on past the region.
    pub fn draw(&self, site: &Site, container: Option<&Region>) -> Result<Pattern> {
        super::partition(site, Border::Overlap, |window| {
            let all = container.map_or(
                window.inflate(1.5 * self.largest, 1.5 * self.largest),
                Region::bounds,
            );
            match site.seamless() {
                None => self.pack(site, all, Vec2::ZERO, container, None),
                // All copies of a face are packed as the one in the first tile is.
                Some(wrap) if site.is_small_face() => {
                    self.pack(site, all, wrap.offset_of(all.center()), container, None)
                }
                Some(wrap) => {
                    let ground = wrap.rect().inflate(self.largest, self.largest);
                    self.pack(site, ground, Vec2::ZERO, container, Some(wrap))?
                        .repeated(wrap.basis(), window)
                }
            }
        })
    }

    /// Darts are anchored at `origin`. With a wrap they fall in its tile, and take ground in all its copies.
    fn pack(
        &self,
        site: &Site,
        window: Rect,
        origin: Vec2,
        container: Option<&Region>,
        wrap: Option<&Wrap>,
    ) -> Result<Curves> {
        let smallest = self.smallest.min(self.largest);
        let (pixel, mut curves) = (smallest / PIXELS_ACROSS, Curves::default());
        let mut ground = Ground::new(window - origin, pixel, smallest)?;
        ground.to_pixels *= Affine::translate(-origin);
        if let Some(container) = container {
            ground.take(&container.rings(), true, 0.0);
            ground.taken.invert();
            ground.take(container.outline(), false, self.gap / pixel);
        }
        let sizes = std::iter::successors(Some(self.largest), |&size| {
            (size > smallest).then(|| smallest.max(size * SHRINK))
        });
        // A copy as large as the tile would run into itself.
        let fits_tile =
            |size: f64| wrap.is_none_or(|wrap| size + self.gap < wrap.rect().size().min_side());
        for (level, size) in sizes.enumerate().filter(|&(_, size)| fits_tile(size)) {
            let squares = wrap
                .map_or(window - origin, Wrap::rect)
                .scale_from_origin(1.0 / size)
                .expand();
            for round in 0..self.tries as u64 {
                let seed = self.seed.and(site.key).with(level as u64).with(round);
                // Ground is only ever taken, so a dart that fails now would fail in its turn too.
                let try_row = |row: i64| {
                    site.progress().check_cancelled()?;
                    let (here, mut found) = (site.clone().apart(), Vec::new());
                    for column in squares.x0 as i64..squares.x1 as i64 {
                        let key = seed.at(column, row);
                        let point = (Vec2::new(
                            column as f64 + key.unit(),
                            row as f64 + key.with(0).unit(),
                        ) * size
                            + origin)
                            .to_point();
                        if ground.is_free(ground.to_pixels * point)
                            && wrap.is_none_or(|wrap| wrap.rect().contains(point))
                        {
                            found.extend(self.attempt(
                                &here.at_thing(point, key, Labels::NONE),
                                size,
                                &ground,
                            )?);
                        }
                    }
                    Ok(found)
                };
                let rows = (squares.y0 as i32..squares.y1 as i32)
                    .into_par_iter()
                    .with_min_len(1 + 400 / (squares.width() as usize).max(1));
                for Fitted {
                    shape,
                    transform,
                    key,
                } in rows
                    .map(|row| try_row(row.into()))
                    .collect::<Result<Vec<_>>>()?
                    .into_iter()
                    .flatten()
                {
                    let detail = shape.detail_for(transform);
                    if !ground.is_free(ground.to_pixels * transform * shape.centre())
                        || !ground.has_room(detail, transform)
                    {
                        continue;
                    }
                    let placed = detail.transformed(transform);
                    let copies = wrap
                        .map(|wrap| placed.repeated(wrap.basis(), window))
                        .transpose()?;
                    ground.take(&all_rings(copies.as_ref().unwrap_or(&placed)), true, 0.0);
                    ground.take(
                        copies.as_ref().unwrap_or(&placed).points(),
                        false,
                        self.gap / pixel,
                    );
                    curves.stamp(&placed, Affine::IDENTITY, key, Labels::NONE);
                    Curves::check_size(curves.len(), curves.points().items().len())?;
                }
            }
        }
        Ok(curves)
    }

    fn attempt(&self, dart: &Site, size: f64, ground: &Ground) -> Result<Option<Fitted>> {
        let (size, shape) = (size * self.scale.at(dart)?, self.shape.at(dart)?);
        if size < 0.999 * self.smallest.min(self.largest) || shape.radius() == 0.0 {
            return Ok(None);
        }
        let turned = rotation(self.angle.at(dart)?) * Affine::scale(size / 2.0 / shape.radius());
        let transform = pivoted(turned, shape.centre(), dart.point);
        Ok(ground
            .has_room(shape.detail_for(transform), transform)
            .then_some(Fitted {
                shape,
                transform,
                key: dart.key,
            }))
    }
}

impl Ground {
    fn new(window: Rect, pixel: f64, smallest: f64) -> Result<Self> {
        let frame = window
            .scale_from_origin(1.0 / pixel)
            .expand()
            .inflate(1.0, 1.0);
        limits::PACKED.check(
            frame.area() / PIXELS_ACROSS.powi(2),
            || format!("a smallest size of {smallest} px"),
            "Try a larger one, or a smaller largest size.",
        )?;
        let taken = Mask::new(frame.width() as u32, frame.height() as u32)
            .ok_or_else(Error::out_of_reach)?;
        Ok(Self {
            taken,
            to_pixels: Affine::translate(-frame.origin().to_vec2()) * Affine::scale(1.0 / pixel),
        })
    }

    fn has_room(&self, shape: &Curves, transform: Affine) -> bool {
        // Most darts fail, and a few points spread around the outline show it soonest.
        let (points, to_pixels) = (shape.points().items(), self.to_pixels * transform);
        points
            .iter()
            .step_by(1 + points.len() / 8)
            .all(|&point| self.is_free(to_pixels * point))
            && shape
                .points()
                .iter()
                .flat_map(polyline::segments)
                .all(|ends| self.is_free_along(ends.map(|end| to_pixels * end)))
            && self.is_free_within(&all_rings(&shape.transformed(transform)))
    }

    fn is_free(&self, Point { x, y }: Point) -> bool {
        let (width, height) = (self.taken.width() as usize, self.taken.height() as usize);
        x >= 0.0
            && y >= 0.0
            && (x as usize) < width
            && (y as usize) < height
            && self.taken.data()[y as usize * width + x as usize] == 0
    }

    fn is_free_along(&self, [a, b]: [Point; 2]) -> bool {
        let steps = norm(b - a).ceil().max(1.0);
        (0..=steps as u32).all(|step| self.is_free(a.lerp(b, f64::from(step) / steps)))
    }

    /// A clear outline could still go all the way around something small.
    fn is_free_within(&self, rings: &Jagged<Point>) -> bool {
        let sides: Vec<_> = rings
            .iter()
            .flat_map(polyline::segments)
            .map(|ends| ends.map(|end| self.to_pixels * end))
            .collect();
        let bounds = polyline::bounds(sides.iter().map(|side| side[0]));
        (bounds.y0 as u32..=bounds.y1 as u32)
            .step_by(2)
            .map(|row| f64::from(row) + 0.5)
            .all(|y| {
                let crossing = sides.iter().filter(|[a, b]| (a.y <= y) != (b.y <= y));
                let mut cuts: Vec<_> = crossing
                    .map(|[a, b]| {
                        (
                            a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y),
                            if a.y < b.y { -1 } else { 1 },
                        )
                    })
                    .collect();
                cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
                let mut winding = 0;
                cuts.windows(2).all(|pair| {
                    winding += pair[0].1;
                    winding == 0
                        || self.is_free_along([Point::new(pair[0].0, y), Point::new(pair[1].0, y)])
                })
            })
    }

    /// Marks the inside of rings, or else all that lies within `reach` pixels of lines.
    fn take(&mut self, paths: &Jagged<Point>, inside: bool, reach: f64) {
        let mut builder = PathBuilder::new();
        for (index, point) in paths.iter().flat_map(|path| path.iter().enumerate()) {
            let Point { x, y } = self.to_pixels * *point;
            if index == 0 {
                builder.move_to(x as f32, y as f32)
            } else {
                builder.line_to(x as f32, y as f32)
            }
        }
        let stroke = Stroke {
            width: 2.0 * (reach + SAFETY_PIXELS) as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        if let Some(path) = builder.finish().and_then(|path| {
            if inside {
                Some(path)
            } else {
                path.stroke(&stroke, 4.0)
            }
        }) {
            self.taken
                .fill_path(&path, FillRule::Winding, false, Transform::identity());
        }
    }
}

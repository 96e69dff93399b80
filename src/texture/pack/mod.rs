//! Packs shapes densely with no overlap, by dart throwing from the largest size to the smallest.
//!
//! For each size the plane is divided into squares of that size, and in each round one dart falls
//! at random in every square. A shape is placed on a dart if a bitmap of the occupied space has
//! room for it. Darts are tried in parallel and then placed in a fixed order, so the result does
//! not depend on the number of threads.

mod occupancy;

use std::sync::Arc;

use rayon::prelude::*;

use self::occupancy::Occupancy;
use super::partition;
use crate::base::Result;
use crate::base::convert::floor_count;
use crate::field::{Field, Site};
use crate::geometry::{
    Affine, BorderMode, Curves, Key, Labels, Rect, Region, Shape, Vec2, Wrap, about_pivot, rotation,
};
use crate::planar::Pattern;

/// Each size is this fraction of the one before.
const SHRINK_FACTOR: f64 = 0.84;
/// With no container, darts fall this many of the largest sizes beyond the window, so that the
/// packing is as dense at its border as in its middle.
const MARGIN: f64 = 1.5;
/// A copy may be this fraction of the smallest size, so that rounding does not rule that size out.
const SIZE_TOLERANCE: f64 = 0.999;
/// Fewer darts than this are not worth handing to another thread.
const DARTS_PER_TASK: usize = 400;

/// The settings of a packing.
pub struct Packing {
    pub shape: Field<Arc<Shape>>,
    /// The diameter of the circle around the largest copies, in px.
    pub largest: f64,
    /// The diameter of the circle around the smallest copies, in px.
    pub smallest: f64,
    /// Multiplies the size of the copy on each dart.
    pub scale: Field<f64>,
    pub angle: Field<f64>,
    /// The least distance between two copies, in px.
    pub gap: f64,
    /// How many rounds of darts are thrown at each size.
    pub tries: usize,
    pub seed: Key,
}

impl Packing {
    /// With a container, the shapes stay wholly inside it. With none they run on past the region.
    pub fn draw(&self, site: &Site, container: Option<&Region>) -> Result<Pattern> {
        partition::cover_region(site, BorderMode::Overlap, |window| {
            let margin = MARGIN * self.largest;
            let plain = PackingDomain {
                bounds: container.map_or(window.inflate(margin, margin), Region::bounds),
                origin: Vec2::ZERO,
                container,
                wrap: None,
            };
            let Some(wrap) = site.seamless_wrap() else {
                return self.pack(site, plain);
            };

            // All copies of a face are packed as the one in the first tile is.
            if site.is_face_within_tile() {
                let origin = wrap.tile_offset(plain.bounds.center());
                return self.pack(site, PackingDomain { origin, ..plain });
            }

            let tile = PackingDomain {
                bounds: wrap.rect().inflate(self.largest, self.largest),
                wrap: Some(wrap),
                ..plain
            };
            self.pack(site, tile)?.repeated_over(wrap.basis(), window)
        })
    }

    fn pack(&self, site: &Site, domain: PackingDomain) -> Result<Curves> {
        let mut occupancy = Occupancy::new(domain.bounds, domain.origin, self.smallest_size())?;
        if let Some(container) = domain.container {
            occupancy.confine_to(container, self.gap);
        }
        let mut packer = Packer {
            packing: self,
            site,
            domain,
            occupancy,
            curves: Curves::default(),
        };

        for (level, size) in self.sizes().enumerate() {
            if !domain.can_hold(size + self.gap) {
                continue;
            }
            for round in 0..self.tries as u64 {
                let seed = self.seed.with_key(site.key).with(level as u64).with(round);
                packer.throw_round(size, seed)?;
            }
        }
        Ok(packer.curves)
    }

    fn smallest_size(&self) -> f64 {
        self.smallest.min(self.largest)
    }

    /// The sizes to try, from the largest down to exactly the smallest.
    fn sizes(&self) -> impl Iterator<Item = f64> {
        let smallest = self.smallest_size();
        std::iter::successors(Some(self.largest), move |&size| {
            (size > smallest).then(|| smallest.max(size * SHRINK_FACTOR))
        })
    }
}

/// Where shapes are packed.
#[derive(Clone, Copy)]
struct PackingDomain<'a> {
    /// No shape reaches outside this box.
    bounds: Rect,
    /// The point from which the squares of darts are counted.
    origin: Vec2,
    container: Option<&'a Region>,
    /// With a wrap, darts fall only in its tile, and a shape occupies space in all its copies.
    wrap: Option<&'a Wrap>,
}

impl PackingDomain<'_> {
    /// Whether a shape of this width is possible. One as large as the tile would run into itself.
    fn can_hold(&self, width: f64) -> bool {
        self.wrap
            .is_none_or(|wrap| width < wrap.rect().size().min_side())
    }

    /// The columns and rows of the squares that darts of one size fall in.
    fn squares(&self, size: f64) -> Rect {
        let target = self.wrap.map_or(self.bounds - self.origin, Wrap::rect);
        target.scale_from_origin(1.0 / size).expand()
    }
}

/// A copy for which there was room at the start of its round.
struct PackingCandidate {
    shape: Arc<Shape>,
    transform: Affine,
    key: Key,
}

/// A packing while it is being made.
struct Packer<'a> {
    packing: &'a Packing,
    site: &'a Site,
    domain: PackingDomain<'a>,
    occupancy: Occupancy,
    curves: Curves,
}

impl Packer<'_> {
    /// Throws one dart into every square, and places the shapes that fit.
    fn throw_round(&mut self, size: f64, seed: Key) -> Result<()> {
        let squares = self.domain.squares(size);
        let rows_per_task = 1 + DARTS_PER_TASK / floor_count(squares.width()).max(1);

        // Space is never freed, so a dart that fails now would fail in its turn too. That lets
        // most darts be ruled out in parallel.
        let rows: Vec<Vec<PackingCandidate>> = (squares.y0 as i32..squares.y1 as i32)
            .into_par_iter()
            .with_min_len(rows_per_task)
            .map(|row| self.candidates_in_row(squares, i64::from(row), size, seed))
            .collect::<Result<_>>()?;

        for candidate in rows.into_iter().flatten() {
            self.place_if_free(&candidate)?;
        }
        Ok(())
    }

    fn candidates_in_row(
        &self,
        squares: Rect,
        row: i64,
        size: f64,
        seed: Key,
    ) -> Result<Vec<PackingCandidate>> {
        self.site.progress().check_cancelled()?;
        let row_site = self.site.clone().with_unshared_scope();
        let PackingDomain { origin, wrap, .. } = self.domain;

        let mut candidates = Vec::new();
        for column in squares.x0 as i64..squares.x1 as i64 {
            let key = seed.with_cell(column, row);
            let x = column as f64 + key.random_fraction();
            let y = row as f64 + key.with(0).random_fraction();
            let dart = (Vec2::new(x, y) * size + origin).to_point();

            if self.occupancy.is_free(dart) && wrap.is_none_or(|wrap| wrap.rect().contains(dart)) {
                let dart_site = row_site.at_item(dart, key, Labels::NONE);
                candidates.extend(self.candidate_at(&dart_site, size)?);
            }
        }
        Ok(candidates)
    }

    /// The copy that a dart asks for, if it is large enough and there is room for it.
    fn candidate_at(&self, dart_site: &Site, size: f64) -> Result<Option<PackingCandidate>> {
        let packing = self.packing;
        let size = size * packing.scale.at(dart_site)?;
        let shape = packing.shape.at(dart_site)?;
        if size < SIZE_TOLERANCE * packing.smallest_size() || shape.radius() == 0.0 {
            return Ok(None);
        }

        let turn = rotation(packing.angle.at(dart_site)?);
        let scale = Affine::scale(size / 2.0 / shape.radius());
        let transform = about_pivot(turn * scale, shape.centre(), dart_site.point);

        let detail = shape.detail_for(transform);
        if !self.occupancy.has_room(detail, transform) {
            return Ok(None);
        }
        Ok(Some(PackingCandidate {
            shape,
            transform,
            key: dart_site.key,
        }))
    }

    /// Places a candidate, unless an earlier one of its round has taken its space.
    fn place_if_free(&mut self, candidate: &PackingCandidate) -> Result<()> {
        let transform = candidate.transform;
        let detail = candidate.shape.detail_for(transform);
        let centre = candidate.shape.centre();
        if !self.occupancy.is_free_under(centre, transform)
            || !self.occupancy.has_room(detail, transform)
        {
            return Ok(());
        }

        let placed = detail.transformed(transform);
        let gap = self.packing.gap;
        match self.domain.wrap {
            Some(wrap) => {
                let copies = placed.repeated_over(wrap.basis(), self.domain.bounds)?;
                self.occupancy.occupy(&copies, gap);
            }
            None => self.occupancy.occupy(&placed, gap),
        }

        let curves = &mut self.curves;
        curves.stamp(&placed, Affine::IDENTITY, candidate.key, Labels::NONE);
        Curves::check_size(curves.len(), curves.points().items().len())
    }
}

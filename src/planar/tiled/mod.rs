//! The tiled planar map (Loi, chapter 4): an endless regular pattern, held as one period of it.
//!
//! Every curve and area of the pattern is one of the *motif*, moved by whole periods. `fold` finds the
//! motif in a patch of the pattern, `order` keeps the order in which it is drawn, and `unfold` lays it
//! out again over any window. Periods lie on the grid, so all copies round alike.

mod fold;
mod order;
mod unfold;

use std::sync::{Arc, OnceLock};

pub use fold::{Naming, core_of};
pub(super) use unfold::Layout;

use self::order::Order;
use super::{Pattern, PlanarMap};
use crate::base::{Jagged, Progress, Result};
use crate::geometry::grid::Step;
use crate::geometry::nearest::Segments;
use crate::geometry::{Area, Basis, GridPoint, Key, Line, Point, Rect, Torus};

/// A cell of the motif, or one of its nodes, in some tile.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Shifted {
    class: usize,
    shift: Step,
}

#[derive(Debug)]
struct MotifArea {
    area: Area,
    bounds: Rect,
    /// How its partition names its copies, if it still has the key that the partition gave it.
    name: Option<Name>,
}

#[derive(Clone, Copy, Debug)]
struct Name {
    key: fn(Key, Step, u64) -> Key,
    seed: Key,
    numbers: Step,
    part: u64,
    /// What each period adds to the numbers.
    cycle: Torus,
}

#[derive(Debug)]
struct MotifLine {
    line: Line,
    bounds: Rect,
    /// The areas on its right and its left.
    sides: [Option<Shifted>; 2],
}

#[derive(Debug)]
pub struct Tiled {
    torus: Torus,
    areas: Vec<MotifArea>,
    lines: Vec<MotifLine>,
    points: Jagged<Point>,
    area_order: Order,
    line_order: Order,
    /// The nodes in the tile at the origin, and those that each line passes through.
    nodes: Vec<GridPoint>,
    paths: Jagged<Shifted>,
    surroundings: OnceLock<Pattern>,
}

impl Name {
    fn key(&self, shift: Step) -> Key {
        (self.key)(self.seed, self.numbers + self.cycle.step(shift), self.part)
    }
}

impl Tiled {
    pub fn basis(&self) -> Basis {
        Basis::of_grid(self.torus)
    }

    /// The box around the whole motif.
    fn bounds(&self) -> Rect {
        self.lines
            .iter()
            .map(|line| line.bounds)
            .chain(self.areas.iter().map(|area| area.bounds))
            .fold(self.basis().bounds(), |all, own| all.union(own))
    }

    /// The motif, and all that lies within a period of it.
    fn surroundings(&self) -> Result<&Pattern> {
        if let Some(known) = self.surroundings.get() {
            return Ok(known);
        }
        let reach = self.basis().bounds().size().max_side() * std::f64::consts::SQRT_2;
        let pattern =
            Pattern::new(self.curves(&self.layout(self.bounds().inflate(reach, reach))?))?;
        Ok(self.surroundings.get_or_init(|| pattern))
    }

    /// The same point of the pattern, in the tile at the origin.
    fn home(basis: Basis, point: Point) -> Point {
        point - basis.vector(Step::nearest(basis.counts(point.to_vec2()).floor()))
    }

    /// Finds the face at any point in constant time, as a face of one small map.
    pub fn locator(
        &self,
        progress: &Progress,
    ) -> Result<(
        Arc<PlanarMap>,
        impl Fn(Point) -> Point + Send + Sync + use<>,
    )> {
        let basis = self.basis();
        Ok((self.surroundings()?.map(progress)?, move |point| {
            Self::home(basis, point)
        }))
    }

    /// Finds the nearest drawn segment to any point in constant time.
    pub fn nearest(
        &self,
    ) -> Result<impl Fn(Point) -> Option<([Point; 2], f64)> + Send + Sync + use<>> {
        let (basis, segments) = (self.basis(), Segments::drawn(self.surroundings()?.curves()));
        Ok(move |point| {
            let home = Self::home(basis, point);
            segments
                .nearest(home)
                .map(|(ends, distance)| (ends.map(|end| end + (point - home)), distance))
        })
    }

    /// Whether every face gets the key that drawing the pattern directly would give it, and so the same
    /// random values. Faces that are known by their place have that only if no period was rounded.
    pub fn keeps_face_keys(&self, is_exact: bool, progress: &Progress) -> Result<bool> {
        let all_named = self.areas.iter().all(|area| area.name.is_some());
        if is_exact || !all_named {
            return Ok(all_named);
        }
        let (map, tile) = (self.surroundings()?.map(progress)?, self.basis().bounds());
        let is_named = |face| {
            map.areas_over(face)
                .next_back()
                .is_some_and(|area| map.cover.is_one_face(area))
        };
        Ok(map
            .faces()
            .filter(|&face| map.is_solid(face) && map.face_bounds(face).overlaps(tile))
            .all(is_named))
    }
}

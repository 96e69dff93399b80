//! A pattern before it has topology: polylines, and the areas that they bound.
//!
//! A curve names the area on each side of it. One that bounds no area is *loose*. The invariant is
//! that the curves around an area form closed chains, so its inside is defined by winding however
//! the curves cross each other. That is how face labels and fills are rebuilt from edges, and how
//! fills are drawn with no planar map.
//!
//! In names, a `line` is a curve's [`LineAttributes`]: everything about it but its points.

mod append;
mod attributes;
mod filter;

pub use attributes::{Area, AreaId, LineAttributes, OutputLayer, Pen};

use super::grid::within_reach;
use super::{Point, Rect, polyline};
use crate::base::{Error, Jagged, Result, limits, parallel};

/// Polylines and the areas between them, in the order in which they are painted.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curves {
    /// A row of points for each curve.
    points: Jagged<Point>,
    /// The attributes of each curve.
    lines: Vec<LineAttributes>,
    areas: Vec<Area>,
    /// The index in the id of `areas[0]`. It is zero except in a batch that is drawn in parallel,
    /// where lower ids mean areas of the set that the batch will be appended to.
    first_area_index: usize,
}

/// Building.
impl Curves {
    /// No curves yet, and the given areas for them to bound.
    pub fn with_areas(areas: Vec<Area>) -> Self {
        Self {
            areas,
            ..Self::default()
        }
    }

    /// Adds a curve.
    pub fn push(&mut self, points: impl IntoIterator<Item = Point>, line: LineAttributes) {
        self.points.push(points);
        self.lines.push(line);
    }

    /// Adds an area, for curves that are added later to bound.
    pub fn push_area(&mut self, area: Area) -> AreaId {
        let id = AreaId::new(self.next_area_index());
        self.areas.push(area);
        id
    }

    /// Adds an area with its rings, which have the inside on their right and take its labels.
    pub fn push_rings<'a>(&mut self, rings: impl IntoIterator<Item = &'a [Point]>, area: Area) {
        let inside = self.push_area(area);
        for (number, ring) in rings.into_iter().enumerate() {
            let line = LineAttributes {
                key: area.key.with(number as u64),
                labels: area.labels,
                right: Some(inside),
                ..LineAttributes::default()
            };
            self.push(ring.iter().copied(), line);
        }
    }

    /// The same lines and areas, with new points for each curve. Where curves share an end,
    /// `reshape` must move it to the same place for all of them, or their areas would not close.
    pub fn map_polylines(&self, reshape: impl FnMut(&[Point]) -> Vec<Point>) -> Self {
        Self {
            points: self.points.iter().map(reshape).collect(),
            lines: self.lines.clone(),
            areas: self.areas.clone(),
            first_area_index: self.first_area_index,
        }
    }

    /// The index in the id that the next area will get.
    fn next_area_index(&self) -> usize {
        self.first_area_index + self.areas.len()
    }
}

/// Reading.
impl Curves {
    /// The number of curves.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The points and the attributes of each curve.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[Point], &LineAttributes)> + Clone {
        self.points.iter().zip(&self.lines)
    }

    pub fn points(&self) -> &Jagged<Point> {
        &self.points
    }

    pub fn lines(&self) -> &[LineAttributes] {
        &self.lines
    }

    pub fn lines_mut(&mut self) -> &mut [LineAttributes] {
        &mut self.lines
    }

    pub fn areas(&self) -> &[Area] {
        &self.areas
    }

    pub fn areas_mut(&mut self) -> &mut [Area] {
        &mut self.areas
    }

    /// Whether any curve bounds no area. Such curves may enclose faces that only a planar map
    /// can find.
    pub fn has_loose_lines(&self) -> bool {
        self.lines.iter().any(LineAttributes::is_loose)
    }

    /// The box around all the curves.
    pub fn bounds(&self) -> Rect {
        let points = self.points.items();
        let chunk_bounds = parallel::par_chunks(points.len(), |range| {
            polyline::bounds(points[range].iter().copied())
        });
        chunk_bounds
            .into_iter()
            .reduce(|all, chunk| all.union(chunk))
            .unwrap_or_default()
    }

    /// The box around each area, or `None` for an area that has no curves.
    pub fn area_bounds(&self) -> Vec<Option<Rect>> {
        let mut boxes: Vec<Option<Rect>> = vec![None; self.areas.len()];
        for (points, line) in self.iter().filter(|(_, line)| !line.is_loose()) {
            let curve_box = polyline::bounds(points.iter().copied());
            for area in line.areas() {
                let area_box = &mut boxes[area.index()];
                *area_box = Some(area_box.map_or(curve_box, |so_far| so_far.union(curve_box)));
            }
        }
        boxes
    }

    /// The memory that the curves hold on the heap.
    pub fn bytes(&self) -> usize {
        self.points.bytes()
            + size_of::<LineAttributes>() * self.lines.capacity()
            + size_of::<Area>() * self.areas.capacity()
    }
}

/// Keeping within the limits.
impl Curves {
    /// Fails if so many curves, or so many points, would be over the limit.
    pub fn check_size(curves: usize, points: usize) -> Result<()> {
        const HINT: &str = "Try fewer cells, a simpler shape or a smaller page.";
        limits::CURVES.check(curves as f64, || "this".into(), HINT)?;
        limits::POINTS.check(points as f64, || "this".into(), HINT)
    }

    /// Fails if the curves are too many, or too far away, for the rest of the program.
    pub fn check_limits(&self) -> Result<()> {
        let points = self.points.items();
        Self::check_size(self.len(), points.len())?;

        let chunks_in_reach = parallel::par_chunks(points.len(), |range| {
            points[range].iter().all(|&point| within_reach(point))
        });
        if chunks_in_reach.contains(&false) {
            return Err(Error::out_of_reach());
        }
        Ok(())
    }
}

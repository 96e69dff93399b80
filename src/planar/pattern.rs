//! A pattern as drawn in one region: its curves, and their planar map once something asks for it.
//!
//! Building a map is costly, so a pattern remembers what makes it cheaper: that its curves are the
//! edges of an earlier map, or that they were unfolded from a tiled map. Clones share the map.

use std::sync::{Arc, OnceLock};

use super::noding::{self, NodedCurves};
use super::tiled::TileLayout;
use super::{PlanarMap, TiledMap};
use crate::base::limits::REACH;
use crate::base::{Progress, Result, parallel};
use crate::geometry::nearest::{ClosestSegment, SegmentIndex};
use crate::geometry::{Curves, Point, Rect, Region, Torus, Wrap, frame, norm, polyline};

/// Up to this many px, looking at all that is within reach is quicker than a search for the nearest
/// segment.
const SHORT_REACH: f64 = 24.0;
/// A distance in px that is safely more than rounding to the grid can move a point.
const ROUNDING_MARGIN: f64 = 0.01;

/// A question that can be asked at any point, from any thread.
type PointQuery<T> = dyn Fn(Point) -> T + Send + Sync;

/// Curves and areas, with their planar map built on demand. It is cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Pattern {
    curves: Arc<Curves>,
    map: Arc<OnceLock<Arc<PlanarMap>>>,
    /// The curves within this box are whole edges of the map already, so they need no noding.
    settled: Option<Rect>,
    unfolded_from: Option<Arc<TiledSource>>,
    /// The tile around which its cells' keys wrap.
    wrap: Option<Torus>,
}

/// The tiled map that a pattern was unfolded from, which knows its nodes.
#[derive(Debug)]
struct TiledSource {
    tiled: Arc<TiledMap>,
    layout: TileLayout,
}

/// Making a pattern.
impl Pattern {
    /// Fails if the curves are too many or too far away.
    pub fn new(curves: Curves) -> Result<Self> {
        curves.check_limits()?;
        Ok(Self {
            curves: Arc::new(curves),
            ..Self::default()
        })
    }

    /// A pattern of curves that are edges of one planar map, each once. They will not be searched
    /// for crossings.
    pub fn from_edges(curves: Curves) -> Result<Self> {
        let everywhere = Rect::ZERO.inflate(2.0 * REACH, 2.0 * REACH);
        Ok(Self {
            settled: Some(everywhere),
            ..Self::new(curves)?
        })
    }

    /// Records that the curves are those of `layout`.
    pub(super) fn with_tiled_source(self, tiled: Arc<TiledMap>, layout: TileLayout) -> Self {
        Self {
            unfolded_from: Some(Arc::new(TiledSource { tiled, layout })),
            ..self
        }
    }

    /// Gives all copies of a cell one key, if the plane wraps.
    pub fn wrapped(self, wrap: Option<&Wrap>) -> Self {
        let wrap = wrap.map(|wrap| wrap.torus);
        if wrap == self.wrap {
            return self;
        }
        Self {
            wrap,
            map: Arc::default(),
            ..self
        }
    }

    /// A pattern of curves with the same points as this one's, and other paint or labels.
    pub fn restyled(&self, curves: Curves) -> Self {
        Self {
            curves: Arc::new(curves),
            map: Arc::default(),
            unfolded_from: None,
            ..self.clone()
        }
    }

    /// The part of the pattern within a frame.
    pub fn cropped(&self, frame: Rect) -> Self {
        // Rounding the new end of a cut segment shifts all of it, so it may cross what lies beside
        // it. Only what lies further in than any cut segment stays settled.
        let settled = self.settled.map(|settled| {
            let inset = deepest_cut(&self.curves, frame) + ROUNDING_MARGIN;
            settled.intersect(frame.inflate(-inset, -inset))
        });
        Self {
            curves: Arc::new(frame::crop(&self.curves, frame)),
            settled,
            ..Self::default()
        }
    }
}

/// Reading a pattern.
impl Pattern {
    pub fn curves(&self) -> &Curves {
        &self.curves
    }

    /// The planar map of the curves. The first call builds it.
    pub fn map(&self, progress: &Progress) -> Result<Arc<PlanarMap>> {
        if let Some(map) = self.map.get() {
            return Ok(map.clone());
        }

        // Two threads that ask at once both build. A rayon worker that waited here could be the
        // very one whose stolen task the builder is waiting for.
        let map = PlanarMap::assemble(self.curves.clone(), self.wrap, progress, || {
            self.node(progress)
        })?;
        Ok(self.map.get_or_init(|| Arc::new(map)).clone())
    }

    fn node(&self, progress: &Progress) -> Result<NodedCurves> {
        match &self.unfolded_from {
            Some(source) => Ok(source.tiled.unfold_nodes(&source.layout)),
            None => noding::node(&self.curves, self.settled, progress),
        }
    }

    /// A function that tells whether a point lies in one of the pattern's solid faces.
    pub fn inside_test(&self, progress: &Progress) -> Result<Arc<PointQuery<bool>>> {
        if let Some(source) = &self.unfolded_from {
            return Ok(Arc::new(source.tiled.inside_test(progress)?));
        }
        let map = self.map(progress)?;
        Ok(Arc::new(move |point| map.is_solid(map.face_at(point))))
    }

    /// A function that finds the nearest drawn segment to a point, and its distance.
    pub fn nearest_line(&self) -> Result<Arc<PointQuery<Option<ClosestSegment>>>> {
        if let Some(source) = &self.unfolded_from {
            return Ok(Arc::new(source.tiled.nearest_line()?));
        }
        let segments = SegmentIndex::from_drawn_curves(&self.curves);
        Ok(Arc::new(move |point| segments.closest(point)))
    }

    /// A function that finds the distance to the nearest drawn segment. If that is more than
    /// `reach`, it may give any distance of at least `reach`.
    pub fn distance_within(&self, reach: f64) -> Result<Arc<PointQuery<f64>>> {
        if reach <= SHORT_REACH && self.unfolded_from.is_none() {
            let segments = SegmentIndex::from_drawn_curves(&self.curves);
            return Ok(Arc::new(move |point| segments.clearance(point, reach)));
        }
        let nearest = self.nearest_line()?;
        Ok(Arc::new(move |point| {
            nearest(point).map_or(reach, |segment| segment.distance)
        }))
    }

    /// All the faces together, without the gaps between them.
    pub fn region(&self, progress: &Progress) -> Result<Region> {
        let map = self.map(progress)?;
        Ok(Region::new(map.outline(|face| map.is_solid(face))))
    }

    /// The memory that it holds, with that of its map if that has been built.
    pub fn bytes(&self) -> usize {
        let map = self.map.get().map_or(0, |map| map.bytes());
        let source = self.unfolded_from.as_ref();
        let layout = source.map_or(0, |source| source.layout.bytes());
        self.curves.bytes() + map + layout
    }
}

/// A bound on how far into a frame any segment reaches that is not strictly inside it.
fn deepest_cut(curves: &Curves, frame: Rect) -> f64 {
    let depths = parallel::par_chunks(curves.len(), |chunk| {
        chunk
            .flat_map(|curve| polyline::segments(&curves.points()[curve]))
            .filter(|&[a, b]| !(is_strictly_inside(frame, a) & is_strictly_inside(frame, b)))
            .map(|[a, b]| norm(b - a) + depth_in(frame, a).min(depth_in(frame, b)))
            .fold(0.0, f64::max)
    });
    depths.into_iter().fold(0.0, f64::max)
}

fn is_strictly_inside(frame: Rect, point: Point) -> bool {
    // This runs for every point, and `&` does not branch.
    (frame.x0 < point.x) & (point.x < frame.x1) & (frame.y0 < point.y) & (point.y < frame.y1)
}

/// How far a point is from the nearest side of a frame. It is negative outside.
fn depth_in(frame: Rect, point: Point) -> f64 {
    (point.x - frame.x0)
        .min(frame.x1 - point.x)
        .min(point.y - frame.y0)
        .min(frame.y1 - point.y)
}

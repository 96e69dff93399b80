//! A pattern as drawn in one region: its curves, and their planar map once something asks for it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::tiled::Layout;
use super::{PlanarMap, Tiled, noding};
use crate::base::limits::REACH;
use crate::base::{Progress, Result, parallel};
use crate::geometry::nearest::Segments;
use crate::geometry::{Curves, Point, Rect, Region, Torus, Wrap, frame, norm, polyline};

type Query<T> = dyn Fn(Point) -> T + Send + Sync;
type Nearest = Option<([Point; 2], f64)>;

#[derive(Clone, Debug, Default)]
pub struct Pattern {
    curves: Arc<Curves>,
    map: Arc<OnceLock<Arc<PlanarMap>>>,
    /// The curves within this box are whole edges of the map already, so they need no noding.
    settled: Option<Rect>,
    /// The tiled map that it was laid out from, which knows its nodes.
    tiled: Option<Arc<(Arc<Tiled>, Layout)>>,
    /// The tile around which its cells' keys wrap.
    wrap: Option<Torus>,
}

impl Pattern {
    pub fn new(curves: Curves) -> Result<Self> {
        curves.check()?;
        Ok(Self {
            curves: Arc::new(curves),
            ..Self::default()
        })
    }

    /// Curves that are edges of one planar map, each once.
    pub fn of_edges(curves: Curves) -> Result<Self> {
        Ok(Self {
            settled: Some(Rect::ZERO.inflate(2.0 * REACH, 2.0 * REACH)),
            ..Self::new(curves)?
        })
    }

    pub(super) fn tiled_from(self, tiled: Arc<Tiled>, layout: Layout) -> Self {
        Self {
            tiled: Some(Arc::new((tiled, layout))),
            ..self
        }
    }

    /// Gives all copies of a cell one key, if the plane wraps.
    pub fn wrapped(self, wrap: Option<&Wrap>) -> Self {
        match wrap.map(|wrap| wrap.torus) {
            wrap if wrap == self.wrap => self,
            wrap => Self {
                wrap,
                map: Arc::default(),
                ..self
            },
        }
    }

    /// Curves with the same points as this pattern's, and other paint or labels.
    pub fn restyled(&self, curves: Curves) -> Self {
        Self {
            curves: Arc::new(curves),
            map: Arc::default(),
            tiled: None,
            ..self.clone()
        }
    }

    pub fn cropped(&self, frame: Rect) -> Self {
        // Rounding the new end of a segment shifts all of it, so nothing beside it is settled any more.
        let unsettled = |stretch: Range<usize>| {
            let depth = |point: Point| {
                (point.x - frame.x0)
                    .min(frame.x1 - point.x)
                    .min(point.y - frame.y0)
                    .min(frame.y1 - point.y)
            };
            let sides = stretch.flat_map(|curve| polyline::segments(&self.curves.points()[curve]));
            let is_inside = |point: Point| {
                (frame.x0 < point.x)
                    & (point.x < frame.x1)
                    & (frame.y0 < point.y)
                    & (point.y < frame.y1)
            };
            let cut = sides.filter(|&[a, b]| !(is_inside(a) & is_inside(b)));
            cut.map(|[a, b]| norm(b - a) + depth(a).min(depth(b)))
                .fold(0.0, f64::max)
        };
        let settled = self.settled.map(|settled| {
            let band = parallel::par_chunks(self.curves.len(), unsettled)
                .into_iter()
                .fold(0.0, f64::max)
                + 0.01;
            settled.intersect(frame.inflate(-band, -band))
        });
        Self {
            curves: Arc::new(frame::crop(&self.curves, frame)),
            settled,
            ..Self::default()
        }
    }

    pub fn curves(&self) -> &Curves {
        &self.curves
    }

    pub fn map(&self, progress: &Progress) -> Result<Arc<PlanarMap>> {
        if let Some(map) = self.map.get() {
            return Ok(map.clone());
        }
        // Two threads that ask at once both build. A rayon worker that waited here could be the very
        // one whose stolen task the builder is waiting for.
        let node = || match self.tiled.as_deref() {
            Some((tiled, layout)) => Ok(tiled.noded(layout)),
            None => noding::node(&self.curves, self.settled, progress),
        };
        let built = Arc::new(PlanarMap::assemble(
            self.curves.clone(),
            self.wrap,
            progress,
            node,
        )?);
        Ok(self.map.get_or_init(|| built).clone())
    }

    /// Tells whether a point lies in one of its faces.
    pub fn inside_test(&self, progress: &Progress) -> Result<Arc<Query<bool>>> {
        let Some((tiled, _)) = self.tiled.as_deref() else {
            let map = self.map(progress)?;
            return Ok(Arc::new(move |point| map.is_solid(map.face_at(point))));
        };
        let (map, home) = tiled.locator(progress)?;
        Ok(Arc::new(move |point| {
            map.is_solid(map.face_at(home(point)))
        }))
    }

    /// Finds the nearest drawn segment to a point, and its distance.
    pub fn nearest_line(&self) -> Result<Arc<Query<Nearest>>> {
        let Some((tiled, _)) = self.tiled.as_deref() else {
            let segments = Segments::drawn(&self.curves);
            return Ok(Arc::new(move |point| segments.nearest(point)));
        };
        Ok(Arc::new(tiled.nearest()?))
    }

    /// Finds the distance to the nearest drawn segment, or any no less than `reach` if that is further.
    pub fn distance_within(&self, reach: f64) -> Result<Arc<Query<f64>>> {
        /// Up to this many px, looking at all that is within reach is quicker than a search for the nearest.
        const SHORT: f64 = 24.0;
        if reach <= SHORT && self.tiled.is_none() {
            let segments = Segments::drawn(&self.curves);
            return Ok(Arc::new(move |point| segments.clearance(point, reach)));
        }
        let nearest = self.nearest_line()?;
        Ok(Arc::new(move |point| {
            nearest(point).map_or(reach, |(_, distance)| distance)
        }))
    }

    /// All the faces together, without the gaps between them.
    pub fn region(&self, progress: &Progress) -> Result<Region> {
        let map = self.map(progress)?;
        Ok(Region::new(map.outline(|face| map.is_solid(face))))
    }

    pub fn bytes(&self) -> usize {
        self.curves.bytes()
            + self.map.get().map_or(0, |map| map.bytes())
            + self.tiled.as_ref().map_or(0, |tiled| tiled.1.bytes())
    }
}

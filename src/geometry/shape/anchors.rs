//! The named points by which a shape is placed.
//!
//! Every shape has `start`, `end` and `centre`. Where they are not marked, its geometry gives them.

use std::collections::BTreeSet;

use super::Shape;
use crate::base::{Error, Result};
use crate::geometry::{Point, norm};

const START: &str = "start";
const END: &str = "end";
pub(super) const CENTRE: &str = "centre";

impl Shape {
    /// The anchor with a name, or an error that suggests another.
    pub fn anchor(&self, name: &str) -> Result<Point> {
        match name {
            START => Ok(self.ends()[0]),
            END => Ok(self.ends()[1]),
            CENTRE => Ok(self.centre()),
            _ => self
                .marked_anchor(name)
                .ok_or_else(|| self.no_such_anchor(name)),
        }
    }

    /// The anchor `centre`, or else the middle of the bounding box.
    pub fn centre(&self) -> Point {
        self.marked_anchor(CENTRE).unwrap_or(self.bounds.center())
    }

    /// The radius of the circle around [`Self::centre`] that holds the shape.
    pub fn radius(&self) -> f64 {
        *self.radius.get_or_init(|| {
            let centre = self.centre();
            let points = self.curves.points().items();
            points
                .iter()
                .map(|&point| norm(point - centre))
                .fold(0.0, f64::max)
        })
    }

    /// Whether both `start` and `end` are marked.
    pub fn has_marked_ends(&self) -> bool {
        self.anchors.contains_key(START) && self.anchors.contains_key(END)
    }

    /// The anchors `start` and `end`. Without them, the ends of the open curve that spans furthest,
    /// or else the middles of the left and right sides.
    pub fn ends(&self) -> [Point; 2] {
        let start = self.marked_anchor(START);
        let end = self.marked_anchor(END);
        if let (Some(start), Some(end)) = (start, end) {
            return [start, end];
        }

        let [default_start, default_end] = self.widest_open_ends().unwrap_or(self.side_middles());
        [start.unwrap_or(default_start), end.unwrap_or(default_end)]
    }

    /// Of the open curves that bound no area, the ends that lie furthest apart.
    fn widest_open_ends(&self) -> Option<[Point; 2]> {
        let span_squared = |[start, end]: [Point; 2]| (end - start).hypot2();
        self.curves
            .iter()
            .filter(|(_, line)| line.is_loose())
            .map(|(points, _)| [points[0], points[points.len() - 1]])
            .filter(|[start, end]| start != end)
            .max_by(|&a, &b| span_squared(a).total_cmp(&span_squared(b)))
    }

    /// The middles of the bounding box's left and right sides.
    fn side_middles(&self) -> [Point; 2] {
        let y = self.bounds.center().y;
        [Point::new(self.bounds.x0, y), Point::new(self.bounds.x1, y)]
    }

    fn marked_anchor(&self, name: &str) -> Option<Point> {
        self.anchors.get(name).copied()
    }

    fn no_such_anchor(&self, name: &str) -> Error {
        let marked = self.anchors.keys().map(String::as_str);
        let known: BTreeSet<_> = marked.chain([START, END, CENTRE]).collect();
        Error::invalid(format!("the shape has no anchor \"{name}\".")).did_you_mean(name, known)
    }
}

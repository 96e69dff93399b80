//! Finite curves with named anchors: an element, an outline or a mask.
//!
//! A shape is flattened finely, once. Each copy uses a level of detail that suits its size, so a
//! circle is smooth when large and light when small.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use super::georeference::Georeference;
use super::polyline::{self, FLATNESS};
use super::{
    Affine, Area, Colour, Curves, Key, Labels, PageSize, Pen, Point, Rect, Region, norm, pivoted,
};
use crate::base::{Error, Result, did_you_mean};

/// Each level allows half the error of the one before. The last is finer than any flattening.
const LEVELS: usize = 15;

/// Where a shape goes when it is used as a whole pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Placement {
    /// With its origin in the middle of the region.
    #[default]
    Centred,
    /// Just where it was drawn.
    InPlace,
    /// It has a page of its own, which is scaled to fit the graph's.
    Fitted(PageSize),
    /// It has a page of its own, and keeps its coordinates on any other.
    Pinned(PageSize),
}

#[derive(Debug, Default)]
pub struct Shape {
    curves: Curves,
    anchors: BTreeMap<String, Point>,
    placement: Placement,
    bounds: Rect,
    georeference: Option<Georeference>,
    /// It is at its final size already, as the outline of a cell is, so no point may be dropped.
    exact: bool,
    levels: [OnceLock<Box<Curves>>; LEVELS],
    radius: OnceLock<f64>,
}

impl Shape {
    pub fn new(curves: Curves) -> Self {
        Self {
            bounds: curves.bounds(),
            curves,
            ..Self::default()
        }
    }

    pub fn exact(curves: Curves) -> Self {
        Self {
            exact: true,
            ..Self::new(curves)
        }
    }

    /// A page as a rectangle, which is fitted to any other.
    pub fn frame(page: PageSize) -> Self {
        let mut curves = Curves::default();
        curves.push_rings(
            Region::rectangle(page.rect()).rings().iter(),
            Area::default(),
        );
        Self::new(curves).with_placement(Placement::Fitted(page))
    }

    /// The shapes as one, each over those before it. It has the anchors of them all.
    pub fn joined<'a>(parts: impl IntoIterator<Item = &'a Self> + Clone) -> Result<Self> {
        let exact = parts.clone().into_iter().any(|part| part.exact);
        let (mut curves, mut anchors) = (Curves::default(), BTreeMap::new());
        for (number, part) in parts.into_iter().enumerate() {
            // Copies of one shape share its keys, and each must have its own random values.
            let key = Key::default().with(number as u64);
            curves.stamp(
                if exact {
                    part.detail_for(Affine::IDENTITY)
                } else {
                    &part.curves
                },
                Affine::IDENTITY,
                key,
                Labels::NONE,
            );
            Curves::check_size(curves.len(), curves.points().items().len())?;
            anchors.extend(
                part.anchors
                    .clone()
                    .into_iter()
                    .filter(|(name, _)| number == 0 || name != "centre"),
            );
        }
        Ok(Self {
            exact,
            anchors,
            ..Self::new(curves)
        })
    }

    /// Other curves in the place of this shape's, with its anchors and its page.
    pub fn with_curves(&self, curves: Curves) -> Self {
        Self {
            anchors: self.anchors.clone(),
            placement: self.placement,
            exact: self.exact,
            georeference: self.georeference.clone(),
            ..Self::new(curves)
        }
    }

    /// The curves and areas that carry a label.
    pub fn part(&self, label: &str) -> Result<Self> {
        let (areas, lines) = (self.curves.areas(), self.curves.lines());
        let part = self.curves.clone().selected(
            |area| areas[area.index()].labels.has(label),
            |curve| lines[curve].labels.has(label),
        );
        if part.is_empty() {
            let known: BTreeSet<_> = lines.iter().flat_map(|line| line.labels.names()).collect();
            return Err(Error::invalid(format!(
                "the shape has no part labelled \"{label}\".{}",
                did_you_mean(label, known)
            )));
        }
        Ok(self.with_curves(part))
    }

    /// Every shape has `start`, `end` and `centre`, marked or not.
    pub fn anchor(&self, name: &str) -> Result<Point> {
        match name {
            "start" => Ok(self.ends()[0]),
            "end" => Ok(self.ends()[1]),
            "centre" => Ok(self.centre()),
            _ => self.anchors.get(name).copied().ok_or_else(|| {
                let known: BTreeSet<_> = self
                    .anchors
                    .keys()
                    .map(String::as_str)
                    .chain(["start", "end", "centre"])
                    .collect();
                Error::invalid(format!(
                    "the shape has no anchor \"{name}\".{}",
                    did_you_mean(name, known)
                ))
            }),
        }
    }

    /// A copy with a fill, a pen or labels on everything in it. What is unset stays as it was.
    pub fn styled(&self, fill: Option<Colour>, pen: Pen, labels: Labels) -> Self {
        let mut curves = self.curves.clone();
        curves.lines_mut().iter_mut().for_each(|line| {
            (line.pen, line.labels) = (pen.or(line.pen), line.labels.joined(labels))
        });
        curves.areas_mut().iter_mut().for_each(|area| {
            (area.fill, area.labels) = (fill.or(area.fill), area.labels.joined(labels))
        });
        self.with_curves(curves)
    }

    /// Changed around its centre.
    pub fn changed(&self, change: Affine) -> Self {
        self.transformed(pivoted(change, self.centre(), self.centre()))
    }

    pub fn with_anchors(mut self, anchors: impl IntoIterator<Item = (String, Point)>) -> Self {
        self.anchors.extend(anchors);
        self
    }

    pub fn with_placement(self, placement: Placement) -> Self {
        Self { placement, ..self }
    }

    pub fn with_georeference(self, georeference: Option<Georeference>) -> Self {
        Self {
            georeference,
            ..self
        }
    }

    pub fn georeference(&self) -> Option<&Georeference> {
        self.georeference.as_ref()
    }

    pub fn curves(&self) -> &Curves {
        &self.curves
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// Whether, as a pattern, it stands in the middle of whatever region it is drawn in.
    pub fn is_centred(&self) -> bool {
        self.placement == Placement::Centred
    }

    /// The page that the shape was drawn on.
    pub fn page(&self) -> Option<PageSize> {
        match self.placement {
            Placement::Centred | Placement::InPlace => None,
            Placement::Fitted(page) | Placement::Pinned(page) => Some(page),
        }
    }

    /// The anchor `centre`, or else the middle of the bounding box.
    pub fn centre(&self) -> Point {
        self.anchors
            .get("centre")
            .copied()
            .unwrap_or(self.bounds.center())
    }

    /// The radius of the circle around [`Self::centre`] that holds the shape.
    pub fn radius(&self) -> f64 {
        let centre = self.centre();
        *self.radius.get_or_init(|| {
            self.curves
                .points()
                .items()
                .iter()
                .map(|&p| norm(p - centre))
                .fold(0.0, f64::max)
        })
    }

    pub fn has_ends(&self) -> bool {
        self.anchors.contains_key("start") && self.anchors.contains_key("end")
    }

    /// The anchors `start` and `end`. Without them, the ends of the open curve that spans furthest,
    /// or else the middles of the left and right sides.
    pub fn ends(&self) -> [Point; 2] {
        let named = ["start", "end"].map(|name| self.anchors.get(name).copied());
        if let [Some(start), Some(end)] = named {
            return [start, end];
        }
        let open = self
            .curves
            .iter()
            .filter(|(_, line)| line.areas().next().is_none());
        let spans = open
            .map(|(points, _)| [points[0], points[points.len() - 1]])
            .filter(|[a, b]| a != b);
        let widest =
            spans.max_by(|[a, b], [c, d]| (*b - *a).hypot2().total_cmp(&(*d - *c).hypot2()));
        let middle = self.bounds.center().y;
        let found = widest.unwrap_or([
            Point::new(self.bounds.x0, middle),
            Point::new(self.bounds.x1, middle),
        ]);
        [named[0].unwrap_or(found[0]), named[1].unwrap_or(found[1])]
    }

    /// The curves with no more points than they need once transformed.
    pub fn detail_for(&self, transform: Affine) -> &Curves {
        let [a, b, c, d, ..] = transform.as_coeffs();
        let size = self.bounds.width().max(self.bounds.height());
        let steps = size * (a * a + b * b).max(c * c + d * d).sqrt() / FLATNESS;
        // The coarsest level allows an eighth of the size.
        let level = (steps.clamp(8.0, 1e9) as u64)
            .next_power_of_two()
            .max(8)
            .ilog2()
            - 3;
        let Some(slot) = self.levels.get(level as usize).filter(|_| !self.exact) else {
            return &self.curves;
        };
        let tolerance = size / f64::from(8 << level);
        slot.get_or_init(|| {
            Box::new(
                self.curves
                    .reshaped(|points| polyline::simplified(points, tolerance)),
            )
        })
    }

    /// The shape as a pattern, in the bounds of a region on a page.
    pub fn placed(&self, region: Rect, page: Rect) -> Curves {
        match self.placement {
            Placement::Centred => self
                .detail_for(Affine::IDENTITY)
                .transformed(Affine::translate(region.center().to_vec2())),
            Placement::Fitted(own) if own.rect() != page => {
                self.curves.transformed(own.fitted_to(page))
            }
            Placement::InPlace | Placement::Fitted(_) | Placement::Pinned(_) => self.curves.clone(),
        }
    }

    /// A transformed copy, anchors and all.
    pub fn transformed(&self, transform: Affine) -> Self {
        self.with_curves(self.curves.transformed(transform))
            .with_anchors(
                self.anchors
                    .iter()
                    .map(|(name, &point)| (name.clone(), transform * point)),
            )
    }
}

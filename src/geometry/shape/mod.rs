//! Shapes: finite sets of curves with named anchors, used as elements, outlines and masks.
//!
//! A shape never changes once it is built, so what is worked out from it can be cached in it, and
//! every edit returns a new one.

mod anchors;
mod detail;
mod linework;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

pub use linework::{Linework, with_scaled_pens};

use super::georeference::Georeference;
use super::{
    Affine, Area, Colour, Curves, Key, Labels, PageSize, Pen, Point, Rect, Region, about_pivot,
};
use crate::base::{Error, Result};

/// Where a shape goes when it is used as a whole pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Placement {
    /// With its origin in the middle of the region.
    #[default]
    Centred,
    /// Just where it was drawn.
    InPlace,
    /// It has a page of its own, which is scaled to fit the page that it is drawn on.
    Fitted(PageSize),
    /// It has a page of its own, and keeps its coordinates on any other.
    Pinned(PageSize),
}

/// A finite drawing, such as a star, a letter or an imported SVG.
#[derive(Debug, Default)]
pub struct Shape {
    /// At full detail.
    curves: Curves,
    /// Named points, by which copies are placed.
    anchors: BTreeMap<String, Point>,
    placement: Placement,
    bounds: Rect,
    /// Where it lies on the ground, if it came from map data.
    georeference: Option<Georeference>,
    /// Set for a drawing that was taken as regions.
    linework: Option<Arc<Linework>>,
    /// Whether it must never be simplified: see [`Self::exact`].
    is_exact: bool,
    /// Simplified copies of the curves, coarsest first, each built when it is first needed.
    levels_of_detail: [OnceLock<Box<Curves>>; detail::LEVELS],
    /// The cache of [`Self::radius`].
    radius: OnceLock<f64>,
}

/// Building.
impl Shape {
    pub fn new(curves: Curves) -> Self {
        Self {
            bounds: curves.bounds(),
            curves,
            ..Self::default()
        }
    }

    /// A shape that is at its final size already, as the outline of a cell is, so that no point of
    /// it may be dropped.
    pub fn exact(curves: Curves) -> Self {
        Self {
            is_exact: true,
            ..Self::new(curves)
        }
    }

    /// The rectangle of a page, which is scaled to fit any other page.
    pub fn page_rectangle(page: PageSize) -> Self {
        let rings = Region::rectangle(page.rect()).rings();
        let mut curves = Curves::default();
        curves.push_rings(rings.iter(), Area::default());
        Self::new(curves).with_placement(Placement::Fitted(page))
    }

    /// Several shapes as one, each painted over those before it. It has the anchors of them all.
    /// Where names clash the last shape wins, but `centre` comes only from the first.
    pub fn stacked<'a>(parts: impl IntoIterator<Item = &'a Self> + Clone) -> Result<Self> {
        let is_exact = parts.clone().into_iter().any(|part| part.is_exact);
        let mut curves = Curves::default();
        let mut anchors = BTreeMap::new();

        for (number, part) in parts.into_iter().enumerate() {
            // An exact result is never simplified later, so its other parts are simplified here.
            let part_curves = if is_exact {
                part.detail_for(Affine::IDENTITY)
            } else {
                &part.curves
            };

            // Copies of one shape have the same keys, and each needs random values of its own.
            let key = Key::default().with(number as u64);
            curves.stamp(part_curves, Affine::IDENTITY, key, Labels::NONE);
            Curves::check_size(curves.len(), curves.points().items().len())?;

            for (name, &point) in &part.anchors {
                if number == 0 || name != anchors::CENTRE {
                    anchors.insert(name.clone(), point);
                }
            }
        }

        Ok(Self {
            is_exact,
            anchors,
            ..Self::new(curves)
        })
    }

    /// Adds anchors, which replace any of the same names.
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
}

/// Deriving one shape from another.
impl Shape {
    /// Other curves in the place of this shape's, with its anchors and its page.
    pub fn with_curves(&self, curves: Curves) -> Self {
        Self {
            anchors: self.anchors.clone(),
            placement: self.placement,
            is_exact: self.is_exact,
            georeference: self.georeference.clone(),
            ..Self::new(curves)
        }
    }

    /// The curves and areas that carry a label, or an error if none does.
    pub fn labelled_part(&self, label: &str) -> Result<Self> {
        let areas = self.curves.areas();
        let lines = self.curves.lines();
        let part = self.curves.clone().filtered(
            |area| areas[area.index()].labels.contains(label),
            |curve| lines[curve].labels.contains(label),
        );

        if part.is_empty() {
            let known: BTreeSet<_> = lines.iter().flat_map(|line| line.labels.names()).collect();
            let message = format!("the shape has no part labelled \"{label}\".");
            return Err(Error::invalid(message).did_you_mean(label, known));
        }
        Ok(self.with_curves(part))
    }

    /// A copy with a fill, a pen and more labels on everything in it. Where `fill` or a part of
    /// `pen` is `None`, the shape keeps its own.
    pub fn styled(&self, fill: Option<Colour>, pen: Pen, labels: Labels) -> Self {
        let mut curves = self.curves.clone();
        for line in curves.lines_mut() {
            line.pen = pen.or(line.pen);
            line.labels = line.labels.union(labels);
        }
        for area in curves.areas_mut() {
            area.fill = fill.or(area.fill);
            area.labels = area.labels.union(labels);
        }
        self.with_curves(curves)
    }

    /// A transformed copy, anchors and all.
    pub fn transformed(&self, transform: Affine) -> Self {
        let mut shape = self.with_curves(self.curves.transformed(transform));
        for anchor in shape.anchors.values_mut() {
            *anchor = transform * *anchor;
        }
        let linework = self.linework.as_ref();
        shape.linework = linework.map(|linework| Arc::new(linework.transformed(transform)));
        shape
    }

    /// A copy that is turned, scaled or skewed about its centre, and not about the origin.
    pub fn transformed_about_centre(&self, transform: Affine) -> Self {
        let centre = self.centre();
        self.transformed(about_pivot(transform, centre, centre))
    }
}

/// Reading.
impl Shape {
    /// The curves at full detail. To draw a copy, use [`Self::detail_for`].
    pub fn curves(&self) -> &Curves {
        &self.curves
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn placement(&self) -> Placement {
        self.placement
    }

    pub fn georeference(&self) -> Option<&Georeference> {
        self.georeference.as_ref()
    }

    /// Whether, as a pattern, it stands in the middle of whatever region it is drawn in.
    pub fn is_centred(&self) -> bool {
        self.placement == Placement::Centred
    }

    /// The page that the shape was drawn on, if it has one.
    pub fn page(&self) -> Option<PageSize> {
        match self.placement {
            Placement::Centred | Placement::InPlace => None,
            Placement::Fitted(page) | Placement::Pinned(page) => Some(page),
        }
    }

    /// The shape as a whole pattern, put where its [`Placement`] says, given the bounds of the
    /// region and of the page that it is drawn on.
    pub fn placed_curves(&self, region: Rect, page: Rect) -> Curves {
        match self.placement {
            Placement::Centred => {
                let to_middle = Affine::translate(region.center().to_vec2());
                self.detail_for(Affine::IDENTITY).transformed(to_middle)
            }
            Placement::Fitted(source_page) if source_page.rect() != page => {
                self.curves.transformed(source_page.transform_to_fit(page))
            }
            Placement::InPlace | Placement::Fitted(_) | Placement::Pinned(_) => self.curves.clone(),
        }
    }
}

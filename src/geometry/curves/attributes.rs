//! What curves and areas carry beside their geometry: identity, labels, style and adjacency.

use std::num::NonZeroU32;

use crate::geometry::{Colour, Key, Labels};

/// An area of one [`Curves`](super::Curves). Later areas are painted over earlier ones.
///
/// It holds the index plus one, so that an `Option<AreaId>` takes no more room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AreaId(NonZeroU32);

impl AreaId {
    pub const fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub const fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// How a line is drawn. What is unset comes from the output's settings.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pen {
    pub colour: Option<Colour>,
    /// In px.
    pub width: Option<f32>,
}

impl Pen {
    /// This pen, with whatever it leaves unset taken from `fallback`.
    pub fn or(self, fallback: Self) -> Self {
        Self {
            colour: self.colour.or(fallback.colour),
            width: self.width.or(fallback.width),
        }
    }
}

/// The layer of the exported SVG that a curve or an area goes in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OutputLayer {
    /// One name, or none.
    pub name: Labels,
    /// The stacking order, which grows with each pattern that this one is merged over. The order of
    /// the curves cannot stand in for it, because mappers shuffle them.
    pub height: u32,
}

impl OutputLayer {
    pub(super) fn raised(self, levels: u32) -> Self {
        Self {
            height: self.height.saturating_add(levels),
            ..self
        }
    }
}

/// Everything about a curve but its points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LineAttributes {
    pub key: Key,
    pub labels: Labels,
    /// The labels of the vertices at its start and its end.
    pub end_labels: [Labels; 2],
    pub pen: Pen,
    pub layer: OutputLayer,
    /// The area on its right, as seen walking from its start.
    pub right: Option<AreaId>,
    /// The area on its left.
    pub left: Option<AreaId>,
    /// A seam closes an area that was cut. It is never drawn.
    pub is_seam: bool,
    /// A wall is the drawn border of a region. As with the outline of an area, the faces that it
    /// encloses and that no area covers count as gaps.
    pub is_wall: bool,
    /// Whether it follows the border of a region, as that was rounded for one cut. Each cut rounds
    /// the border differently, so the planar map welds such copies together first.
    pub is_along_cut: bool,
}

impl LineAttributes {
    /// A line with a key, and nothing else set.
    pub fn keyed(key: Key) -> Self {
        Self {
            key,
            ..Self::default()
        }
    }

    /// The same line, with these areas on its two sides.
    pub fn between(self, right: Option<AreaId>, left: Option<AreaId>) -> Self {
        Self {
            right,
            left,
            ..self
        }
    }

    /// The attributes of the same curve, walked the other way.
    pub fn reversed(self) -> Self {
        let [start, end] = self.end_labels;
        Self {
            end_labels: [end, start],
            ..self.between(self.left, self.right)
        }
    }

    /// Whether the curve bounds no area.
    pub fn is_loose(&self) -> bool {
        self.right.is_none() && self.left.is_none()
    }

    /// The areas beside the curve, the right one first.
    pub fn areas(&self) -> impl Iterator<Item = AreaId> + Clone + use<> {
        self.right.into_iter().chain(self.left)
    }

    /// Each area beside the curve, with the sign that the curve has in that area's winding number:
    /// 1 for the area on the right, and -1 for the one on the left.
    pub fn areas_with_signs(&self) -> impl Iterator<Item = (AreaId, i32)> + Clone + use<> {
        let right = self.right.map(|area| (area, 1));
        let left = self.left.map(|area| (area, -1));
        right.into_iter().chain(left)
    }
}

/// A part of the plane that can be filled. Its outline is the curves that name it as a side.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Area {
    pub key: Key,
    pub labels: Labels,
    /// An unset fill comes from the output's settings.
    pub fill: Option<Colour>,
    pub layer: OutputLayer,
}

impl Area {
    /// An area with a key, and nothing else set.
    pub fn keyed(key: Key) -> Self {
        Self {
            key,
            ..Self::default()
        }
    }
}

//! Works out the size and the position that a shape takes on a point or in a face.

use crate::geometry::{Affine, Point, Shape};
use crate::planar::{FaceId, PlanarMap};

/// How a shape is sized to a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaceFit {
    /// The shape is not scaled.
    OwnSize,
    /// The shape stays inside the face however it is turned.
    Inside,
    /// Its bounding box fits the face's.
    Bounds,
    /// Its bounding box is stretched to the face's.
    Stretch,
}

/// Where a shape goes: it is scaled around `pivot`, which then moves to `target`.
///
/// The three stay apart so that a further turn or scale can be applied around the same point.
#[derive(Clone, Copy)]
pub struct Alignment {
    pub scaling: Affine,
    /// In the shape's coordinates.
    pub pivot: Point,
    /// On the page.
    pub target: Point,
}

impl Alignment {
    pub fn unscaled(pivot: Point, target: Point) -> Self {
        Self {
            scaling: Affine::IDENTITY,
            pivot,
            target,
        }
    }

    /// Centres a shape in a face: in the largest circle inside it, or in its bounding box.
    pub fn in_face(shape: &Shape, map: &PlanarMap, face: FaceId, fit: FaceFit) -> Self {
        match fit {
            FaceFit::OwnSize => {
                let centre = map.circle_inside(face).center;
                Self::unscaled(shape.centre(), centre)
            }
            FaceFit::Inside => {
                let circle = map.circle_inside(face);
                Self {
                    scaling: Affine::scale(finite_or_one(circle.radius / shape.radius())),
                    pivot: shape.centre(),
                    target: circle.center,
                }
            }
            FaceFit::Bounds | FaceFit::Stretch => {
                let shape_box = shape.bounds();
                let face_box = map.face_bounds(face);
                let x = face_box.width() / shape_box.width();
                let y = face_box.height() / shape_box.height();

                let scaling = if fit == FaceFit::Stretch {
                    Affine::scale_non_uniform(finite_or_one(x), finite_or_one(y))
                } else {
                    Affine::scale(finite_or_one(x.min(y)))
                };
                Self {
                    scaling,
                    pivot: shape_box.center(),
                    target: face_box.center(),
                }
            }
        }
    }
}

/// A shape with no extent along an axis cannot be scaled to fit, so it is left as it is.
fn finite_or_one(scale: f64) -> f64 {
    if scale.is_finite() { scale } else { 1.0 }
}

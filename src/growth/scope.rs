//! The scope: where a derivation stands, which way it faces, and how large the next shape is
//! (Li et al., section 3).
//!
//! Its orientation has two parts. The heading is a tangent of the ground, and is carried along by
//! each move. The tilt is measured from the heading and the normal, so a move never changes it.

use super::lines::LineTip;
use crate::field::flow::{Ground, Walker};
use crate::geometry::{Colour, Vec2, complex, direction};
use crate::surface::{Affine3, Mat3, SurfacePoint, Vec3, rotate_tangent};

/// The width of a line that is given none, in the grammar's units.
pub const DEFAULT_LINE_WIDTH: f64 = 0.1;

/// What a scope is rotated around: one of its own axes, or the ground's normal.
#[derive(Clone, Copy)]
pub enum RotationAxis {
    X,
    Y,
    Z,
    Normal,
}

/// A local frame on the ground, with the state of the pen that it carries.
#[derive(Clone, Copy)]
pub struct ShapeScope {
    /// The place on the ground under it.
    pub spot: SurfacePoint,
    pub normal: Vec3,
    /// A unit tangent of the ground. It is the x axis, unless the scope is tilted.
    pub heading: Vec3,
    /// The scope's axes, in terms of the heading, the tangent to its left, and the normal.
    pub tilt: Mat3,
    /// In the grammar's units.
    pub size: Vec3,
    /// Its height above the ground, in px.
    pub lift: f64,
    pub colour: Option<Colour>,
    /// In px.
    pub line_width: f64,
    /// Whether its line ends on the first line that it meets.
    pub stops_at_lines: bool,
    /// The end of the line that it is drawing.
    pub tip: Option<LineTip>,
    /// How many rules have been applied on the way from the start.
    pub depth: u32,
}

/// A move of a scope, split into a part along the ground and a part away from it. Lengths are px.
#[derive(Clone, Copy)]
pub struct GroundMove {
    /// The turn from the scope's heading to the way that it goes, as a unit complex number.
    pub bearing: Vec2,
    pub distance: f64,
    pub rise: f64,
}

impl ShapeScope {
    /// A scope of size 1 that lies flat on the ground. `unit` is the grammar's unit, in px.
    pub fn new(ground: &Ground, spot: SurfacePoint, heading: Vec3, unit: f64) -> Self {
        Self {
            spot,
            normal: ground.normal(spot),
            heading,
            tilt: Mat3::IDENTITY,
            size: Vec3::ONE,
            lift: 0.0,
            colour: None,
            line_width: DEFAULT_LINE_WIDTH * unit,
            stops_at_lines: true,
            tip: None,
            depth: 0,
        }
    }

    pub fn origin(&self) -> Vec3 {
        self.spot.point + self.normal * self.lift
    }

    /// The transform that takes a shape of size 1 into the scope.
    pub fn frame(&self, unit: f64) -> Affine3 {
        let left = self.normal.cross(self.heading);
        let axes = Mat3::from_cols(self.heading, left, self.normal) * self.tilt;
        let scale = Mat3::from_diagonal(self.size * unit);
        Affine3::from_mat3_translation(axes * scale, self.origin())
    }

    /// Rotates anticlockwise.
    pub fn rotate(&mut self, axis: RotationAxis, degrees: f64) {
        let turn = direction(degrees);
        match axis {
            RotationAxis::X => self.rotate_tilt(1, 2, turn),
            RotationAxis::Y => self.rotate_tilt(2, 0, turn),
            RotationAxis::Z if self.tilt != Mat3::IDENTITY => self.rotate_tilt(0, 1, turn),
            // With no tilt, the z axis is the normal.
            RotationAxis::Z | RotationAxis::Normal => {
                self.heading = rotate_tangent(self.heading, self.normal, turn);
            }
        }
    }

    /// Turns two columns of the tilt in their plane, the first towards the second.
    fn rotate_tilt(&mut self, first: usize, second: usize, turn: Vec2) {
        let old = self.tilt;
        *self.tilt.col_mut(first) = old.col(first) * turn.x + old.col(second) * turn.y;
        *self.tilt.col_mut(second) = old.col(second) * turn.x - old.col(first) * turn.y;
    }

    /// Splits a move that is given along the scope's axes, in px.
    pub fn split_move(&self, offset: Vec3) -> GroundMove {
        let offset = self.tilt * offset;
        GroundMove {
            bearing: complex::normalize(Vec2::new(offset.x, offset.y)),
            distance: offset.truncate().length(),
            rise: offset.z,
        }
    }

    /// Moves to where a walker has got to, which left at a `bearing` from the heading. The heading
    /// keeps that angle to the walker's direction.
    pub fn follow(&mut self, ground: &Ground, walker: &Walker, bearing: Vec2) {
        self.spot = walker.spot;
        self.normal = ground.normal(walker.spot);

        let heading = rotate_tangent(walker.direction, self.normal, complex::conjugate(bearing));
        self.heading = heading.normalize_or(self.heading);
    }
}

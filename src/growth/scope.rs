//! Where a grammar stands, which way it faces, and how large the next shape is.

use crate::field::flow::{Ground, Walker};
use crate::geometry::complex::{conjugate, unit};
use crate::geometry::{Colour, Vec2, direction};
use crate::surface::{Affine3, Mat3, Spot, Vec3, turned};

/// The end of a line that a scope is drawing.
#[derive(Clone, Copy)]
pub struct Tip {
    pub line: u32,
    /// How many points the line had. If it has more, another branch has gone on with it.
    pub count: u32,
}

#[derive(Clone, Copy)]
pub struct Scope {
    pub spot: Spot,
    pub normal: Vec3,
    /// A tangent. It is the x axis, unless the scope is tilted.
    pub heading: Vec3,
    /// The scope's axes, in terms of the heading, its left and the normal.
    pub tilt: Mat3,
    /// In the grammar's units.
    pub size: Vec3,
    /// How far above the ground, in px.
    pub lift: f64,
    pub colour: Option<Colour>,
    /// That of its lines, in px.
    pub width: f64,
    pub stops_at_lines: bool,
    pub tip: Option<Tip>,
    pub depth: u32,
}

impl Scope {
    pub fn new(ground: &Ground, spot: Spot, heading: Vec3, unit: f64) -> Self {
        let (normal, width) = (ground.normal(spot), 0.1 * unit);
        Self {
            spot,
            normal,
            heading,
            tilt: Mat3::IDENTITY,
            size: Vec3::ONE,
            lift: 0.0,
            colour: None,
            width,
            stops_at_lines: true,
            tip: None,
            depth: 0,
        }
    }

    pub fn origin(&self) -> Vec3 {
        self.spot.point + self.normal * self.lift
    }

    /// Takes a piece to its place.
    pub fn frame(&self, unit: f64) -> Affine3 {
        let axes =
            Mat3::from_cols(self.heading, self.normal.cross(self.heading), self.normal) * self.tilt;
        Affine3::from_mat3_translation(axes * Mat3::from_diagonal(self.size * unit), self.origin())
    }

    /// Anticlockwise around one of its axes, or with none around the normal.
    pub fn rotate(&mut self, axis: Option<usize>, degrees: f64) {
        let by = direction(degrees);
        match axis.filter(|&axis| axis != 2 || self.tilt != Mat3::IDENTITY) {
            None => self.heading = turned(self.heading, self.normal, by),
            Some(axis) => {
                let (first, second) =
                    (self.tilt.col((axis + 1) % 3), self.tilt.col((axis + 2) % 3));
                *self.tilt.col_mut((axis + 1) % 3) = first * by.x + second * by.y;
                *self.tilt.col_mut((axis + 2) % 3) = second * by.x - first * by.y;
            }
        }
    }

    /// Splits a move along its axes, in px, into a way from the heading, a distance on the ground and a rise.
    pub fn resolve(&self, step: Vec3) -> (Vec2, f64, f64) {
        let step = self.tilt * step;
        (
            unit(Vec2::new(step.x, step.y)),
            step.truncate().length(),
            step.z,
        )
    }

    /// Stands where a walker that left in some way has got to.
    pub fn follow(&mut self, ground: &Ground, walker: &Walker, way: Vec2) {
        (self.spot, self.normal) = (walker.spot, ground.normal(walker.spot));
        self.heading =
            turned(walker.direction, self.normal, conjugate(way)).normalize_or(self.heading);
    }
}

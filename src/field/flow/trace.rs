//! Follows a flow at a constant angle (Li et al., 4.3).

use super::{Ground, Sampled};
use crate::geometry::Vec2;
use crate::geometry::complex::{conjugate, root, times, unit};
use crate::surface::{Spot, Vec3, measured, turned};

/// Within so many steps, a trace jumps over a singular point. It is over one, so that no step lands on it.
const JUMP: f64 = 1.25;

pub struct Walker<'a> {
    ground: &'a Ground,
    /// With none, it goes straight on.
    flow: Option<&'a Sampled>,
    pub spot: Spot,
    pub direction: Vec3,
    /// The flow as seen along its way, which it keeps the same.
    held: Option<Vec2>,
}

impl<'a> Walker<'a> {
    pub fn new(ground: &'a Ground, flow: Option<&'a Sampled>, spot: Spot, direction: Vec3) -> Self {
        Self {
            ground,
            flow,
            spot,
            direction,
            held: None,
        }
    }

    /// Goes on by a distance, and calls `passed` after each step. Gives false if that refuses, or the ground ends.
    pub fn go(&mut self, distance: f64, mut passed: impl FnMut(&Self) -> bool) -> bool {
        let mut left = distance;
        while left > 1e-9 {
            let Some(gone) = self.step(left / (left / self.ground.step()).ceil(), left) else {
                return false;
            };
            left -= gone;
            if !passed(self) {
                return false;
            }
        }
        true
    }

    /// One step of a length, or a jump of no more than `most`. Gives how far it went.
    pub fn step(&mut self, length: f64, most: f64) -> Option<f64> {
        let (ground, from) = (self.ground, self.spot);
        let Some(flow) = self.flow else {
            return self.straight(length);
        };
        let singular_by = |spot: Spot| {
            flow.singularity_near(spot)
                .filter(|near| near.point.distance(spot.point) < JUMP * ground.step())
        };
        if let Some(singular) = singular_by(from) {
            // Figure 9: it comes out at the mirror point, and takes up whatever angle it has to the flow there.
            let (normal, towards) = (ground.normal(from), singular.point - from.point);
            let line = towards
                .reject_from_normalized(normal)
                .try_normalize()
                .filter(|line| line.dot(self.direction) > 0.0);
            self.held = None;
            let Some(line) = line.filter(|_| 2.0 * towards.length() <= most) else {
                return self.straight(length);
            };
            let (angle, (spot, onward)) = (
                measured(self.direction, line, normal),
                ground.walk(from, line, 2.0 * towards.length())?,
            );
            (self.spot, self.direction) = (
                spot,
                turned(
                    onward,
                    ground.normal(spot),
                    if singular.is_wedge {
                        conjugate(angle)
                    } else {
                        angle
                    },
                ),
            );
            return Some((2.0 * towards.length()).max(1e-3 * length));
        }
        let seen = |spot: Spot, direction: Vec3| {
            Some(flow.at(spot, direction).power)
                .filter(|power| power.hypot2() > 1e-18 * flow.peak * flow.peak)
        };
        let Some(held) = self.held.or_else(|| seen(from, self.direction)).map(unit) else {
            return self.straight(length);
        };
        let turn = |(spot, direction): (Spot, Vec3)| {
            seen(spot, direction).map_or(Vec2::new(1.0, 0.0), |now| {
                root(times(now, conjugate(held)), flow.ways)
            })
        };
        // The flow halfway along gives the direction of the chord.
        let chord = turned(
            self.direction,
            ground.normal(from),
            turn(ground.walk(from, self.direction, length / 2.0)?),
        );
        let (spot, direction) = ground.walk(from, chord, length)?;
        // Beside a singular point the flow points anywhere.
        let onward = if singular_by(spot).is_some() {
            direction
        } else {
            turned(direction, ground.normal(spot), turn((spot, direction)))
        };
        (self.spot, self.direction, self.held) = (spot, onward, Some(held));
        Some(length)
    }

    fn straight(&mut self, length: f64) -> Option<f64> {
        (self.spot, self.direction) = self.ground.walk(self.spot, self.direction, length)?;
        Some(length)
    }
}

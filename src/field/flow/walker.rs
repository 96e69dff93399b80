//! Walking over a ground at a constant angle to a flow (Li et al., 4.3).
//!
//! A step uses the midpoint method. Near a singularity the flow has no useful direction, so the
//! walker jumps over it and then keeps whatever angle to the flow it lands with.

use super::singularities::Singularity;
use super::{Ground, SampledFlow};
use crate::geometry::Vec2;
use crate::geometry::complex::{ONE, conjugate, multiply, normalize, root};
use crate::surface::{SurfacePoint, Vec3, rotate_tangent, tangent_coordinates};

/// A walker jumps when it is within this many steps of a singularity. It is more than one, so that
/// no step can land on the singularity.
const JUMP_RADIUS_IN_STEPS: f64 = 1.25;
/// A jump counts as at least this fraction of a step, so that every walk comes to an end.
const MIN_JUMP_IN_STEPS: f64 = 1e-3;
/// A remaining distance below this many px is only rounding error.
const ARRIVAL_TOLERANCE: f64 = 1e-9;
/// A flow has no direction where its squared strength is below this fraction of its squared peak.
const MIN_SQUARED_STRENGTH: f64 = 1e-18;

/// A position and a direction that move along a flow.
pub struct Walker<'a> {
    ground: &'a Ground,
    /// Without a flow, the walker goes straight.
    flow: Option<&'a SampledFlow>,
    pub spot: SurfacePoint,
    /// A unit tangent.
    pub direction: Vec3,
    /// The flow's value as measured from `direction`, which steering keeps constant. It is unknown
    /// before the first step, and after a singularity.
    relative_flow: Option<Vec2>,
}

impl<'a> Walker<'a> {
    pub fn new(
        ground: &'a Ground,
        flow: Option<&'a SampledFlow>,
        spot: SurfacePoint,
        direction: Vec3,
    ) -> Self {
        Self {
            ground,
            flow,
            spot,
            direction,
            relative_flow: None,
        }
    }

    /// Walks a distance in equal steps, and calls `after_step` after each. Returns false, and stops
    /// early, if that returns false or the ground ends.
    pub fn advance(&mut self, distance: f64, mut after_step: impl FnMut(&Self) -> bool) -> bool {
        let mut remaining = distance;
        while remaining > ARRIVAL_TOLERANCE {
            let steps_left = (remaining / self.ground.step_length()).ceil();
            let Some(travelled) = self.step(remaining / steps_left, remaining) else {
                return false;
            };
            remaining -= travelled;

            if !after_step(self) {
                return false;
            }
        }
        true
    }

    /// Takes one step of `length`, or one jump of up to `max_jump`. Returns the distance travelled,
    /// or `None` if the ground ends.
    pub fn step(&mut self, length: f64, max_jump: f64) -> Option<f64> {
        let Some(flow) = self.flow else {
            return self.step_straight(length);
        };
        match self.singularity_within_jump(flow, self.spot) {
            Some(singularity) => self.pass_singularity(singularity, length, max_jump),
            None => self.step_along(flow, length),
        }
    }

    fn step_straight(&mut self, length: f64) -> Option<f64> {
        (self.spot, self.direction) = self.ground.walk(self.spot, self.direction, length)?;
        Some(length)
    }

    fn step_along(&mut self, flow: &SampledFlow, length: f64) -> Option<f64> {
        let ground = self.ground;
        let relative_flow = self
            .relative_flow
            .or_else(|| flow_measured_from(flow, self.spot, self.direction));
        let Some(target) = relative_flow.map(normalize) else {
            return self.step_straight(length);
        };

        // The flow halfway along gives the direction of the chord.
        let (halfway, halfway_direction) = ground.walk(self.spot, self.direction, length / 2.0)?;
        let turn = steering(flow, halfway, halfway_direction, target);
        let chord = rotate_tangent(self.direction, ground.normal(self.spot), turn);
        let (spot, mut direction) = ground.walk(self.spot, chord, length)?;

        // Beside a singularity the flow may point anywhere, so it must not steer.
        if self.singularity_within_jump(flow, spot).is_none() {
            let turn = steering(flow, spot, direction, target);
            direction = rotate_tangent(direction, ground.normal(spot), turn);
        }

        self.spot = spot;
        self.direction = direction;
        self.relative_flow = Some(target);
        Some(length)
    }

    /// Jumps to the mirror point beyond a singularity, as in the paper's figure 9. It goes straight
    /// instead if the singularity is behind it, or the jump would be too long.
    fn pass_singularity(
        &mut self,
        singularity: Singularity,
        length: f64,
        max_jump: f64,
    ) -> Option<f64> {
        self.relative_flow = None;

        let normal = self.ground.normal(self.spot);
        let offset = singularity.point - self.spot.point;
        let jump = 2.0 * offset.length();
        let towards = match offset.reject_from_normalized(normal).try_normalize() {
            Some(towards) if towards.dot(self.direction) > 0.0 && jump <= max_jump => towards,
            _ => return self.step_straight(length),
        };

        // The angle to the line of the jump is kept at a trisector, and mirrored at a wedge.
        let angle_before = tangent_coordinates(self.direction, towards, normal);
        let angle_after = if singularity.is_wedge {
            conjugate(angle_before)
        } else {
            angle_before
        };

        let (spot, away) = self.ground.walk(self.spot, towards, jump)?;
        self.spot = spot;
        self.direction = rotate_tangent(away, self.ground.normal(spot), angle_after);
        Some(jump.max(MIN_JUMP_IN_STEPS * length))
    }

    fn singularity_within_jump(
        &self,
        flow: &SampledFlow,
        spot: SurfacePoint,
    ) -> Option<Singularity> {
        let singularity = flow.singularity_near(spot)?;
        let radius = JUMP_RADIUS_IN_STEPS * self.ground.step_length();
        (singularity.point.distance(spot.point) < radius).then_some(singularity)
    }
}

/// The flow's value as measured from a direction, unless it is too weak to have an angle.
fn flow_measured_from(flow: &SampledFlow, spot: SurfacePoint, direction: Vec3) -> Option<Vec2> {
    let power = flow.at(spot, direction).power;
    (power.hypot2() > MIN_SQUARED_STRENGTH * flow.peak * flow.peak).then_some(power)
}

/// The smallest turn of `direction` after which the flow, as measured from it, is `target`.
fn steering(flow: &SampledFlow, spot: SurfacePoint, direction: Vec3, target: Vec2) -> Vec2 {
    match flow_measured_from(flow, spot, direction) {
        Some(current) => root(multiply(current, conjugate(target)), flow.ways),
        None => ONE,
    }
}

//! The commands `T` and `LineSeg`, which move the scope (Li et al., section 4.3).
//!
//! A move is walked over the ground in short steps, keeping its angle to the first flow, so it
//! bends as the flow does. With no flow it goes straight. Height and line width change evenly along
//! the way, and a line gets a knot at each step.

use super::commands::CommandOutcome;
use super::{Derivation, Production};
use crate::base::Result;
use crate::field::flow::Walker;
use crate::geometry::lerp;
use crate::growth::expression::Expression;
use crate::growth::lines::Knot;
use crate::growth::scope::{GroundMove, ShapeScope};
use crate::surface::{Vec3, rotate_tangent};

/// A move of no more than this many px is not made, and adds no knot to a line.
const SHORTEST_MOVE: f64 = 1e-4;

/// A move that is under way.
struct ScopeJourney {
    path: GroundMove,
    start_lift: f64,
    start_width: f64,
    /// The width that its line ends at, or `None` if it draws no line.
    end_width: Option<f64>,
}

impl Derivation<'_> {
    pub(super) fn translate(
        &mut self,
        offset: &[Expression; 3],
        scope: &mut ShapeScope,
        production: &mut Production,
    ) -> Result<CommandOutcome> {
        let offset = self.evaluate_vector(offset, scope, production)? * self.growth.unit;
        if self.travel(scope, offset, None) {
            Ok(CommandOutcome::NOTHING)
        } else {
            Ok(CommandOutcome::STOPPED)
        }
    }

    pub(super) fn draw_segment(
        &mut self,
        length: &Expression,
        width: Option<&Expression>,
        scope: &mut ShapeScope,
        production: &mut Production,
    ) -> Result<CommandOutcome> {
        let offset = Vec3::X * self.evaluate(length, scope, production)? * self.growth.unit;
        let end_width = match width {
            Some(width) => self.evaluate_width(width, scope, production)?,
            None => scope.line_width,
        };

        // The first segment of a line has no earlier width to taper from.
        if scope.tip.is_none() {
            scope.line_width = end_width;
        }
        let key = production.next_key();
        scope.tip = Some(self.lines.continue_or_start(scope, production.labels, key));

        let has_arrived = self.travel(scope, offset, Some(end_width));
        Ok(CommandOutcome {
            has_drawn: true,
            is_blocked: !has_arrived,
            culls_rest: !has_arrived,
        })
    }

    /// Moves a scope by an offset along its own axes, in px. Given a width to end at, it draws its
    /// line. Gives false if it left the domain, met a line or ran out of budget on the way.
    fn travel(&mut self, scope: &mut ShapeScope, offset: Vec3, end_width: Option<f64>) -> bool {
        let path = scope.split_move(offset);
        let journey = ScopeJourney {
            path,
            start_lift: scope.lift,
            start_width: scope.line_width,
            end_width,
        };
        let flow = self.growth.flows[0].as_deref();
        let direction = rotate_tangent(scope.heading, scope.normal, path.bearing);
        let mut walker = Walker::new(&self.domain.ground, flow, scope.spot, direction);

        if path.distance > SHORTEST_MOVE {
            let mut walked = 0.0;
            return walker.advance(path.distance, |walker| {
                walked += scope.spot.point.distance(walker.spot.point);
                let t = (walked / path.distance).min(1.0);
                self.take_step(scope, &journey, walker, t)
            });
        }

        // What is left is a move straight up or down, which takes one step, or no move at all.
        path.rise.abs() <= SHORTEST_MOVE || self.take_step(scope, &journey, &walker, 1.0)
    }

    /// Brings a scope to where a walker stands, a fraction `t` of the way through a journey. Tells
    /// whether the journey may go on.
    fn take_step(
        &mut self,
        scope: &mut ShapeScope,
        journey: &ScopeJourney,
        walker: &Walker,
        t: f64,
    ) -> bool {
        scope.follow(&self.domain.ground, walker, journey.path.bearing);
        scope.lift = journey.start_lift + journey.path.rise * t;

        self.steps += 1;
        if !self.domain.allows(walker.spot.point) || self.is_over_budget() {
            return false;
        }
        let Some(end_width) = journey.end_width else {
            return true;
        };

        scope.line_width = lerp(journey.start_width, end_width, t);
        let knot = Knot {
            point: scope.origin(),
            normal: scope.normal,
            width: scope.line_width,
        };
        match &mut scope.tip {
            Some(tip) => self.lines.extend(tip, knot, scope.stops_at_lines),
            None => false,
        }
    }
}

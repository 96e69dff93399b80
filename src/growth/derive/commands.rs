//! Runs the commands of a rule, from left to right.
//!
//! A command that is blocked may *cull* those after it, up to the end of the branch or the rule
//! (Li et al., section 4.4). Each command reports a [`CommandOutcome`], which carries that news up
//! through locked sets and simple symbols.

use super::{Derivation, PendingSymbol, Production, SymbolArguments};
use crate::base::Result;
use crate::base::arithmetic::is_true;
use crate::base::convert::floor_int;
use crate::geometry::Colour;
use crate::growth::expression::Expression;
use crate::growth::program::{ColourSource, GrowthCommand, SymbolId};
use crate::growth::scope::ShapeScope;

/// What came of running a command, or a list of them.
#[derive(Clone, Copy)]
pub(super) struct CommandOutcome {
    /// A shape was placed, or a line was drawn.
    pub has_drawn: bool,
    /// Something collided, left the ground or ran out of budget.
    pub is_blocked: bool,
    /// The commands that follow are to be dropped.
    pub culls_rest: bool,
}

impl CommandOutcome {
    pub const NOTHING: Self = Self {
        has_drawn: false,
        is_blocked: false,
        culls_rest: false,
    };

    pub const DRAWN: Self = Self {
        has_drawn: true,
        ..Self::NOTHING
    };

    /// The scope can go no further, so the rest is dropped even if the grammar does not cull.
    pub const STOPPED: Self = Self::blocked(true);

    pub const fn blocked(culls_rest: bool) -> Self {
        Self {
            has_drawn: false,
            is_blocked: true,
            culls_rest,
        }
    }
}

impl Derivation<'_> {
    pub(super) fn run_commands(
        &mut self,
        commands: &[GrowthCommand],
        scope: &mut ShapeScope,
        production: &mut Production,
    ) -> Result<CommandOutcome> {
        let mut total = CommandOutcome::NOTHING;
        for command in commands {
            self.steps += 1;
            let outcome = if self.is_over_budget() {
                CommandOutcome::STOPPED
            } else {
                self.run_command(command, scope, production)?
            };

            total.has_drawn |= outcome.has_drawn;
            total.is_blocked |= outcome.is_blocked;
            if outcome.culls_rest {
                total.culls_rest = true;
                break;
            }
        }
        Ok(total)
    }

    fn run_command(
        &mut self,
        command: &GrowthCommand,
        scope: &mut ShapeScope,
        production: &mut Production,
    ) -> Result<CommandOutcome> {
        match command {
            GrowthCommand::Symbol(symbol, arguments) => {
                self.add_symbol(*symbol, arguments, scope, production)
            }
            GrowthCommand::Branch(commands) => self.run_branch(commands, *scope, production),
            GrowthCommand::Lock(parts) => self.run_locked_set(parts, scope, production),
            GrowthCommand::Instance(asset, mode) => self.place(*asset, mode, scope, production),
            GrowthCommand::Translate(offset) => self.translate(offset, scope, production),
            GrowthCommand::Segment { length, width } => {
                self.draw_segment(length, width.as_ref(), scope, production)
            }
            GrowthCommand::Size(size) => {
                scope.size = self.evaluate_vector(size, scope, production)?;
                Ok(CommandOutcome::NOTHING)
            }
            GrowthCommand::Rotate(axis, angle) => {
                let degrees = self.evaluate(angle, scope, production)?;
                scope.rotate(*axis, degrees);
                Ok(CommandOutcome::NOTHING)
            }
            GrowthCommand::Line {
                width,
                stops_at_lines,
            } => {
                scope.line_width = self.evaluate_width(width, scope, production)?;
                scope.stops_at_lines = is_true(self.evaluate(stops_at_lines, scope, production)?);
                scope.tip = None;
                Ok(CommandOutcome::NOTHING)
            }
            GrowthCommand::Colour(source) => {
                scope.colour = self.colour(source, scope, production)?;
                Ok(CommandOutcome::NOTHING)
            }
        }
    }

    /// Derives a simple symbol at once, and leaves any other to wait for its turn.
    fn add_symbol(
        &mut self,
        symbol: SymbolId,
        expressions: &[Expression],
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<CommandOutcome> {
        let mut arguments = SymbolArguments::new();
        for expression in expressions {
            arguments.push(self.evaluate(expression, scope, production)?);
        }
        let pending = PendingSymbol {
            symbol,
            scope: *scope,
            arguments,
            key: production.next_key(),
        };

        let rules = self.growth.rules;
        if !rules.program.symbol(symbol).is_simple {
            self.successors.push(pending);
            return Ok(CommandOutcome::NOTHING);
        }

        // A symbol that was blocked and drew nothing counts as a shape that collided, even if that
        // happened in one of its branches.
        let mut outcome = self.produce(pending)?;
        outcome.culls_rest |= rules.cull && outcome.is_blocked && !outcome.has_drawn;
        Ok(outcome)
    }

    /// Runs `[ … ]` on a copy of the scope. Culling ends at the closing bracket.
    fn run_branch(
        &mut self,
        commands: &[GrowthCommand],
        mut scope: ShapeScope,
        production: &mut Production,
    ) -> Result<CommandOutcome> {
        let mut outcome = self.run_commands(commands, &mut scope, production)?;
        outcome.culls_rest = false;
        Ok(outcome)
    }

    /// Runs `Lock{ … | … }`. Its shapes are tested against those from before it, but not against
    /// each other. If one part is blocked, the shapes and symbols of all parts are taken back.
    fn run_locked_set(
        &mut self,
        parts: &[Vec<GrowthCommand>],
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<CommandOutcome> {
        let shapes_before = self.shapes.instances.len();
        let successors_before = self.successors.len();
        let mut total = CommandOutcome::NOTHING;

        self.lock_depth += 1;
        for part in parts {
            let outcome = self.run_branch(part, *scope, production)?;
            if outcome.is_blocked {
                self.shapes.truncate(shapes_before);
                self.successors.truncate(successors_before);
                total = CommandOutcome::blocked(self.growth.rules.cull);
                break;
            }
            total.has_drawn |= outcome.has_drawn;
        }
        self.lock_depth -= 1;

        if self.lock_depth == 0 {
            self.shapes.commit();
        }
        Ok(total)
    }

    /// Gives `None` for a numbered colour if the node has no colours.
    fn colour(
        &mut self,
        source: &ColourSource,
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<Option<Colour>> {
        let rules = self.growth.rules;
        match source {
            ColourSource::Literal(colour) => Ok(Some(*colour)),
            ColourSource::Paint => self.sample(&rules.paint, scope, production).map(Some),
            ColourSource::Numbered(number) => {
                // Numbers count from 1, and wrap around in both directions.
                let number = floor_int(self.evaluate(number, scope, production)?);
                let index = (number - 1).checked_rem_euclid(rules.colours.len() as i64);
                Ok(index.map(|index| rules.colours[index as usize]))
            }
        }
    }
}

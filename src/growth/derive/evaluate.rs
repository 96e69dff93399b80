//! Evaluates the expressions of a rule, where a scope stands.
//!
//! Operands are evaluated from left to right, which fixes the order of random draws. Every value,
//! even one within an expression, is checked, so no infinity or NaN reaches the geometry.

use super::{Derivation, Production};
use crate::base::Result;
use crate::base::arithmetic::{BinaryOperator, is_true};
use crate::field::Field;
use crate::field::formula::PaddedArguments;
use crate::geometry::lerp;
use crate::growth::expression::{Expression, Variable};
use crate::growth::scope::ShapeScope;
use crate::surface::Vec3;

/// A value as large as this comes from a rule that has run away, such as one that keeps doubling.
const VALUE_LIMIT: f64 = 1e12;

impl Derivation<'_> {
    pub(super) fn evaluate(
        &mut self,
        expression: &Expression,
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<f64> {
        let value = match expression {
            Expression::Number(number) => *number,
            Expression::Variable(variable) => self.variable(*variable, scope, production)?,
            Expression::Query(query) => match &self.growth.flows[query.flow] {
                Some(flow) => query.answer(flow, scope, self.growth.unit),
                None => 0.0,
            },
            Expression::Unary(operator, operand) => {
                operator.apply(self.evaluate(operand, scope, production)?)
            }
            Expression::Binary(operator, operands) => {
                self.evaluate_binary(*operator, operands, scope, production)?
            }
            Expression::Call(function, arguments) => {
                let values: PaddedArguments = self.evaluate_all(arguments, scope, production)?;
                (function.apply)(values)
            }
            Expression::Rand(range) => {
                let [low, high] = self.evaluate_all(range.as_slice(), scope, production)?;
                lerp(low, high, production.next_key().random_fraction())
            }
            Expression::Clear(arguments) => {
                let [ahead, radius] = self.evaluate_all(arguments.as_slice(), scope, production)?;
                let unit = self.growth.unit;
                f64::from(self.is_clear_ahead(scope, ahead * unit, radius * unit))
            }
        };

        // NaN fails this test too.
        if value.abs() < VALUE_LIMIT {
            Ok(value)
        } else {
            Err(production.error("a value has grown past a trillion."))
        }
    }

    pub(super) fn evaluate_vector(
        &mut self,
        coordinates: &[Expression; 3],
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<Vec3> {
        self.evaluate_all(coordinates, scope, production)
            .map(Vec3::from_array)
    }

    /// The width of a line, in px.
    pub(super) fn evaluate_width(
        &mut self,
        width: &Expression,
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<f64> {
        Ok(self.evaluate(width, scope, production)?.abs() * self.growth.unit)
    }

    /// The value of a field that is wired into the node, where the scope stands.
    pub(super) fn sample<T: Clone>(
        &self,
        field: &Field<T>,
        scope: &ShapeScope,
        production: &Production,
    ) -> Result<T> {
        if let Some(value) = field.constant() {
            return Ok(value.clone());
        }
        let page = self.site.scope.page;
        let point = self.domain.ground.project_to_page(scope.spot.point, page);
        field.at(&self.site.at_item(point, production.key, production.labels))
    }

    /// The values of up to `COUNT` expressions, padded with zeros.
    fn evaluate_all<const COUNT: usize>(
        &mut self,
        expressions: &[Expression],
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<[f64; COUNT]> {
        let mut values = [0.0; COUNT];
        for (value, expression) in values.iter_mut().zip(expressions) {
            *value = self.evaluate(expression, scope, production)?;
        }
        Ok(values)
    }

    /// `&&` and `||` skip their right side if the left one decides, so it draws no random number
    /// and tests no line.
    fn evaluate_binary(
        &mut self,
        operator: BinaryOperator,
        [left, right]: &[Expression; 2],
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<f64> {
        let left = self.evaluate(left, scope, production)?;
        Ok(match operator {
            BinaryOperator::And if !is_true(left) => 0.0,
            BinaryOperator::Or if is_true(left) => 1.0,
            _ => operator.apply(left, self.evaluate(right, scope, production)?),
        })
    }

    fn variable(
        &self,
        variable: Variable,
        scope: &ShapeScope,
        production: &Production,
    ) -> Result<f64> {
        Ok(match variable {
            // A start gives its symbol no arguments.
            Variable::Parameter(index) => production.arguments.get(index).copied().unwrap_or(0.0),
            Variable::Input(index) => {
                self.sample(&self.growth.rules.inputs[index], scope, production)?
            }
            Variable::Position { axis } => self.domain.frame.fractions_of(scope.spot.point)[axis],
            Variable::Size { axis } => scope.size[axis],
            Variable::Normal { axis } => scope.normal[axis],
            Variable::Lift => scope.lift / self.growth.unit,
            Variable::Depth => f64::from(scope.depth),
        })
    }

    /// Whether no line passes within a radius of the point that lies some way straight ahead of a
    /// scope, or behind it if `distance` is negative. Both lengths are in px.
    fn is_clear_ahead(&mut self, scope: &ShapeScope, distance: f64, radius: f64) -> bool {
        let ground = &self.domain.ground;
        let direction = scope.heading * distance.signum();
        let Some((spot, _)) = ground.walk(scope.spot, direction, distance.abs()) else {
            return false;
        };
        // With no mask, what lies beyond the window counts as clear, so growth runs off the page.
        if self.domain.mask.is_some() && !self.domain.allows(spot.point) {
            return false;
        }

        let normal = ground.normal(spot);
        let point = spot.point + normal * scope.lift;
        self.lines.is_clear(point, normal, radius)
    }
}

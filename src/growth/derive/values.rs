//! Works out the expressions of a rule, at a scope.

use super::{Derivation, Production};
use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::lerp;
use crate::growth::expression::{Expression, Variable};
use crate::growth::scope::Scope;
use crate::surface::Vec3;

impl Derivation<'_> {
    pub(super) fn vector(
        &mut self,
        [x, y, z]: &[Expression; 3],
        scope: &Scope,
        production: &mut Production,
    ) -> Result<Vec3> {
        Ok(Vec3::new(
            self.value(x, scope, production)?,
            self.value(y, scope, production)?,
            self.value(z, scope, production)?,
        ))
    }

    pub(super) fn ask<T: Clone>(
        &self,
        field: &Field<T>,
        scope: &Scope,
        production: &Production,
    ) -> Result<T> {
        let point = self
            .stage
            .ground
            .asked_at(scope.spot.point, self.site.scope.page);
        field.constant().map_or_else(
            || field.at(&self.site.at_thing(point, production.key, production.labels)),
            |value| Ok(value.clone()),
        )
    }

    pub(super) fn value(
        &mut self,
        expression: &Expression,
        scope: &Scope,
        production: &mut Production,
    ) -> Result<f64> {
        let (unit, ground) = (self.growth.unit, &self.stage.ground);
        let mut of = |inner: &Expression| self.value(inner, scope, production);
        let value = match expression {
            Expression::Number(number) => *number,
            Expression::Operation(apply, both) => apply(of(&both[0])?, of(&both[1])?),
            Expression::Logic(goes_on, both) => (if (of(&both[0])? >= 0.5) == *goes_on {
                of(&both[1])? >= 0.5
            } else {
                !goes_on
            })
            .into(),
            Expression::Function(apply, inner) => {
                let mut values = [0.0; 3];
                inner
                    .iter()
                    .zip(&mut values)
                    .try_for_each(|(inner, value)| of(inner).map(|own| *value = own))?;
                apply(values)
            }
            Expression::Rand(both) => lerp(of(&both[0])?, of(&both[1])?, production.roll().unit()),
            Expression::Clear(both) => {
                let (ahead, radius) = (of(&both[0])? * unit, of(&both[1])? * unit);
                let there = ground
                    .walk(scope.spot, scope.heading * ahead.signum(), ahead.abs())
                    .map(|(spot, _)| spot);
                let there =
                    there.filter(|spot| self.stage.is_open.is_none() || self.is_open(spot.point));
                there
                    .is_some_and(|spot| {
                        self.lines.is_clear(
                            spot.point + ground.normal(spot) * scope.lift,
                            ground.normal(spot),
                            radius,
                        )
                    })
                    .into()
            }
            Expression::Query(query) => self.growth.flows[query.flow]
                .as_ref()
                .map_or(0.0, |flow| query.answer(flow, scope, unit)),
            Expression::Variable(Variable::Parameter(place)) => {
                production.values.get(*place).copied().unwrap_or(0.0)
            }
            Expression::Variable(Variable::Input(place)) => {
                self.ask(&self.growth.rules.inputs[*place], scope, production)?
            }
            Expression::Variable(Variable::Place(axis)) => {
                self.stage.frame.shares(scope.spot.point)[*axis]
            }
            Expression::Variable(Variable::Size(axis)) => scope.size[*axis],
            Expression::Variable(Variable::Normal(axis)) => scope.normal[*axis],
            Expression::Variable(Variable::Lift) => scope.lift / unit,
            Expression::Variable(Variable::Depth) => scope.depth.into(),
        };
        if value.abs() < 1e12 {
            Ok(value)
        } else {
            Err(Error::invalid(format!(
                "line {}: a value has grown past a trillion.",
                production.line
            )))
        }
    }
}

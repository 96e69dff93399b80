//! What a grammar can ask of its flows (Li et al., 4.3). Lengths are in the grammar's units.

use super::scope::Scope;
use crate::base::did_you_mean;
use crate::field::flow::Sampled;
use crate::geometry::complex::{conjugate, power, root, times};
use crate::geometry::{Vec2, angle_of, norm};
use crate::surface::turned;

pub const FLOWS: usize = 3;

#[derive(Clone, Copy, Debug)]
enum Asked {
    /// In all that follow, 0 is the major eigenvector and 1 the minor. A vector field's minor one lies across it.
    Eigenvalue(usize),
    Length(usize),
    /// With an axis of space.
    Vector(usize, usize),
    /// From the scope's x or y axis.
    Angle(usize, usize),
    Divergence(usize),
    Curl(usize),
    /// How fast the streamline turns.
    Bend(usize),
    /// How the vector's x or y changes along the scope's x or y.
    Jacobian(usize, usize),
    /// xx, xy or yy in the scope's axes.
    Entry(usize),
    /// How that changes along the scope's x or y.
    Gradient(usize, usize),
    Mean,
    Determinant,
    Peak,
}

#[derive(Clone, Copy, Debug)]
pub struct Query {
    pub flow: usize,
    asked: Asked,
}

fn table() -> Vec<(String, Asked)> {
    let plain = [
        ("value", Asked::Eigenvalue(0)),
        ("maxcurv", Asked::Eigenvalue(0)),
        ("mincurv", Asked::Eigenvalue(1)),
        ("meancurv", Asked::Mean),
        ("gausscurv", Asked::Determinant),
        ("peak", Asked::Peak),
    ];
    let mut all: Vec<_> = plain.map(|(name, asked)| (name.to_string(), asked)).into();
    for (number, which) in [("", 0), ("1", 0), ("2", 1)] {
        let each = [
            ("eigenvalue", Asked::Eigenvalue(which)),
            ("length", Asked::Length(which)),
            ("Xangle", Asked::Angle(0, which)),
            ("Yangle", Asked::Angle(1, which)),
            ("divergence", Asked::Divergence(which)),
            ("curl", Asked::Curl(which)),
            ("curvature", Asked::Bend(which)),
        ];
        all.extend(each.map(|(name, asked)| (format!("{name}{number}"), asked)));
        all.extend(
            ["x", "y", "z"]
                .iter()
                .enumerate()
                .map(|(axis, name)| (format!("vector{number}.{name}"), Asked::Vector(which, axis))),
        );
    }
    for (along, axis) in ["x", "y"].into_iter().enumerate() {
        all.extend(["x", "y"].iter().enumerate().map(|(part, name)| {
            (
                format!("jacobian.{name}{axis}"),
                Asked::Jacobian(part, along),
            )
        }));
        all.extend(["xx", "xy", "yy"].iter().enumerate().map(|(entry, name)| {
            (
                format!("gradient.{name}{axis}"),
                Asked::Gradient(entry, along),
            )
        }));
    }
    all.extend(
        ["xx", "xy", "yy"]
            .iter()
            .enumerate()
            .map(|(entry, name)| (format!("value.{name}"), Asked::Entry(entry))),
    );
    all
}

impl Query {
    pub fn named(name: &str) -> Result<Self, String> {
        let (flow, wanted) = name.split_once('.').unwrap_or_default();
        let flow = (0..FLOWS)
            .find(|number| flow.eq_ignore_ascii_case(&format!("F{}", number + 1)))
            .ok_or(format!("\"{flow}\" is not a flow. They are F1, F2 and F3."))?;
        let table = table();
        let unknown = || {
            format!(
                "a flow has no \"{wanted}\".{}",
                did_you_mean(wanted, table.iter().map(|entry| &entry.0))
            )
        };
        Ok(Self {
            flow,
            asked: table
                .iter()
                .find(|entry| entry.0.eq_ignore_ascii_case(wanted))
                .ok_or_else(unknown)?
                .1,
        })
    }

    /// `unit` is the grammar's, in px.
    pub fn answer(self, flow: &Sampled, scope: &Scope, unit: f64) -> f64 {
        let (ground, ways) = (&flow.ground, flow.ways);
        let here = flow.at(scope.spot, scope.heading);
        let across = |which: usize| {
            if which == 0 {
                Vec2::new(1.0, 0.0)
            } else {
                Vec2::new(0.0, 1.0)
            }
        };
        let eigenvalue =
            |which: usize| here.mean + norm(here.power) * if which == 0 { 1.0 } else { -1.0 };
        let nearest = |power_: Vec2, to: Vec2| {
            times(root(times(power_, power(conjugate(to), ways)), ways), to)
        };
        let major = |axis: usize, which: usize| {
            root(
                times(
                    here.power,
                    power(times(across(which), conjugate(across(axis))), ways),
                ),
                ways,
            )
        };
        // A value's change along one of the scope's axes, by central differences.
        let slope = |along: usize, value: &dyn Fn(crate::field::flow::Tensor) -> Vec2| {
            let at = |sign: f64| {
                let way = across(along) * sign;
                let (spot, onward) = ground.walk(
                    scope.spot,
                    turned(scope.heading, scope.normal, way),
                    ground.step(),
                )?;
                Some(value(flow.at(
                    spot,
                    turned(onward, ground.normal(spot), conjugate(way)),
                )))
            };
            let ends = [at(1.0), at(-1.0)];
            (ends[0].unwrap_or(value(here)) - ends[1].unwrap_or(value(here))) * unit
                / (ground.step() * ends.iter().flatten().count().max(1) as f64)
        };
        // A vector field counts with its length, and an eigenvector field without.
        let jacobian = |which: usize, scaled: bool| {
            let own = root(here.power, ways);
            [0, 1].map(|along| {
                slope(along, &|value| {
                    times(nearest(value.power, own), across(which))
                        * if scaled && ways == 1 {
                            norm(value.power)
                        } else {
                            1.0
                        }
                })
            })
        };
        let entries = |value: crate::field::flow::Tensor| {
            let doubled = power(root(value.power, ways), 2) * norm(value.power);
            [value.mean + doubled.x, doubled.y, value.mean - doubled.x]
        };
        match self.asked {
            Asked::Eigenvalue(which) => eigenvalue(which),
            Asked::Length(which) => eigenvalue(which).abs(),
            Asked::Mean => here.mean,
            Asked::Determinant => eigenvalue(0) * eigenvalue(1),
            Asked::Peak => flow.peak,
            Asked::Angle(axis, which) => angle_of(major(axis, which)),
            Asked::Vector(which, axis) => {
                turned(scope.heading, scope.normal, major(0, which))[axis]
            }
            Asked::Entry(entry) => entries(here)[entry],
            Asked::Gradient(entry, along) => {
                slope(along, &|value| Vec2::new(entries(value)[entry], 0.0)).x
            }
            Asked::Jacobian(part, along) => jacobian(0, true)[along].dot(across(part)),
            Asked::Divergence(which) => jacobian(which, true)
                .iter()
                .zip(0..)
                .map(|(change, axis)| change.dot(across(axis)))
                .sum(),
            Asked::Curl(which) => jacobian(which, true)
                .iter()
                .zip(0..)
                .map(|(change, axis)| across(axis).cross(*change))
                .sum(),
            Asked::Bend(which) => {
                let (way, [along_x, along_y]) = (
                    times(root(here.power, ways), across(which)),
                    jacobian(which, false),
                );
                way.cross(along_x * way.x + along_y * way.y)
            }
        }
    }
}

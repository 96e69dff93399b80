//! Measures a flow (a field of directions) where a scope (a grammar's moving frame) stands.
//!
//! Tangents are complex numbers here, with 1 along the scope's heading, so a product is a rotation.
//! A flow looks the same in N directions, its `ways`: 1 for vectors, 2 for lines, 4 for crosses.
//! Its value at a point is a [`Tensor`], which has two parts:
//!
//! - `power` has N times the angle of the major eigenvector, so all N directions give the same.
//!   [`root`] recovers the one that is nearest to 1, as a unit vector.
//! - `mean` is the mean of the two eigenvalues, which lie the length of `power` above and below it.
//!
//! Derivatives are central differences over one step of the ground.

use super::{Eigenvector, FlowProperty, TangentAxis, TensorEntry};
use crate::field::flow::{SampledFlow, Tensor};
use crate::geometry::complex::{conjugate, multiply, power, root};
use crate::geometry::{Vec2, angle_of, norm};
use crate::growth::scope::ShapeScope;
use crate::surface::rotate_tangent;

impl TangentAxis {
    fn direction(self) -> Vec2 {
        match self {
            Self::X => Vec2::new(1.0, 0.0),
            Self::Y => Vec2::new(0.0, 1.0),
        }
    }
}

impl Eigenvector {
    /// The rotation that takes the major eigenvector to this one.
    fn turn_from_major(self) -> Vec2 {
        match self {
            Self::Major => Vec2::new(1.0, 0.0),
            Self::Minor => Vec2::new(0.0, 1.0),
        }
    }
}

/// How a tangent field changes along each of the scope's axes.
struct Jacobian {
    along_x: Vec2,
    along_y: Vec2,
}

/// A flow, as it is seen from one scope.
pub struct FlowProbe<'a> {
    flow: &'a SampledFlow,
    scope: &'a ShapeScope,
    /// The grammar's unit, in px.
    unit: f64,
    /// The flow's value at the scope.
    here: Tensor,
}

impl<'a> FlowProbe<'a> {
    pub fn new(flow: &'a SampledFlow, scope: &'a ShapeScope, unit: f64) -> Self {
        Self {
            flow,
            scope,
            unit,
            here: flow.at(scope.spot, scope.heading),
        }
    }

    pub(super) fn measure(&self, property: FlowProperty) -> f64 {
        match property {
            FlowProperty::Eigenvalue(which) => self.eigenvalue(which),
            FlowProperty::Length(which) => self.eigenvalue(which).abs(),
            FlowProperty::Mean => self.here.mean,
            FlowProperty::Determinant => {
                self.eigenvalue(Eigenvector::Major) * self.eigenvalue(Eigenvector::Minor)
            }
            FlowProperty::Peak => self.flow.peak,
            FlowProperty::Angle(axis, which) => angle_of(self.eigenvector_from(axis, which)),
            FlowProperty::Coordinate(which, world_axis) => {
                let eigenvector = self.eigenvector_from(TangentAxis::X, which);
                let in_space = rotate_tangent(self.scope.heading, self.scope.normal, eigenvector);
                in_space[world_axis]
            }
            FlowProperty::Entry(entry) => self.entry(self.here, entry),
            FlowProperty::Gradient { entry, along } => {
                // `derivative` takes vectors, so the number travels as the x of one.
                let entry_as_x = |tensor| Vec2::new(self.entry(tensor, entry), 0.0);
                self.derivative(along, entry_as_x).x
            }
            FlowProperty::Jacobian { component, along } => {
                let jacobian = self.vector_jacobian(Eigenvector::Major);
                let change = match along {
                    TangentAxis::X => jacobian.along_x,
                    TangentAxis::Y => jacobian.along_y,
                };
                change.dot(component.direction())
            }
            FlowProperty::Divergence(which) => self.divergence(which),
            FlowProperty::Curl(which) => self.curl(which),
            FlowProperty::Curvature(which) => self.streamline_curvature(which),
        }
    }

    fn eigenvalue(&self, which: Eigenvector) -> f64 {
        match which {
            Eigenvector::Major => self.here.mean + norm(self.here.power),
            Eigenvector::Minor => self.here.mean - norm(self.here.power),
        }
    }

    /// A unit eigenvector, measured from an axis. Of its N directions, this is the nearest to it.
    fn eigenvector_from(&self, axis: TangentAxis, which: Eigenvector) -> Vec2 {
        let ways = self.flow.ways;
        let turn = multiply(which.turn_from_major(), conjugate(axis.direction()));

        // Turning a direction turns its Nth power N times as far. The turn comes before the root,
        // so that the root picks the direction nearest to the axis.
        let turned = multiply(self.here.power, power(turn, ways));
        root(turned, ways)
    }

    /// Of the N directions of a tensor's major eigenvector, the one that is nearest to `target`.
    fn major_nearest_to(&self, target: Vec2, tensor: Tensor) -> Vec2 {
        let ways = self.flow.ways;
        // Turn `target` to 1, take the root that is nearest to that, and turn back.
        let from_target = multiply(tensor.power, power(conjugate(target), ways));
        multiply(root(from_target, ways), target)
    }

    /// An entry of a tensor's matrix, in the scope's axes.
    fn entry(&self, tensor: Tensor, entry: TensorEntry) -> f64 {
        // The part with no trace is r (cos 2θ, sin 2θ), where θ is the major eigenvector's angle.
        let major = root(tensor.power, self.flow.ways);
        let traceless = power(major, 2) * norm(tensor.power);
        match entry {
            TensorEntry::Xx => tensor.mean + traceless.x,
            TensorEntry::Xy => traceless.y,
            TensorEntry::Yy => tensor.mean - traceless.x,
        }
    }

    fn divergence(&self, which: Eigenvector) -> f64 {
        let Jacobian { along_x, along_y } = self.vector_jacobian(which);
        along_x.dot(TangentAxis::X.direction()) + along_y.dot(TangentAxis::Y.direction())
    }

    fn curl(&self, which: Eigenvector) -> f64 {
        let Jacobian { along_x, along_y } = self.vector_jacobian(which);
        TangentAxis::X.direction().cross(along_x) + TangentAxis::Y.direction().cross(along_y)
    }

    /// How fast the unit eigenvector turns as one moves along it.
    fn streamline_curvature(&self, which: Eigenvector) -> f64 {
        let major = root(self.here.power, self.flow.ways);
        let tangent = multiply(major, which.turn_from_major());
        let Jacobian { along_x, along_y } = self.jacobian(which, |_| 1.0);
        let change_along_tangent = along_x * tangent.x + along_y * tangent.y;
        tangent.cross(change_along_tangent)
    }

    /// The Jacobian behind divergence and curl. A flow with one way is a vector field, and keeps
    /// its lengths. Any other has only directions, which are taken at length 1.
    fn vector_jacobian(&self, which: Eigenvector) -> Jacobian {
        if self.flow.ways == 1 {
            self.jacobian(which, |tensor| norm(tensor.power))
        } else {
            self.jacobian(which, |_| 1.0)
        }
    }

    /// The Jacobian of a unit eigenvector times `length`.
    fn jacobian(&self, which: Eigenvector, length: impl Fn(Tensor) -> f64) -> Jacobian {
        // Each sample takes the direction nearest to the one here, so that none flips in between.
        let major_here = root(self.here.power, self.flow.ways);
        let vector = |tensor: Tensor| {
            let major = self.major_nearest_to(major_here, tensor);
            multiply(major, which.turn_from_major()) * length(tensor)
        };
        Jacobian {
            along_x: self.derivative(TangentAxis::X, vector),
            along_y: self.derivative(TangentAxis::Y, vector),
        }
    }

    /// How much a value changes along an axis, for each of the grammar's units. At the ground's
    /// border the difference is one-sided.
    fn derivative(&self, along: TangentAxis, value: impl Fn(Tensor) -> Vec2) -> Vec2 {
        let ahead = self.one_step_away(along.direction());
        let behind = self.one_step_away(-along.direction());
        let step_count = if ahead.is_some() && behind.is_some() {
            2.0
        } else {
            1.0
        };

        let change = value(ahead.unwrap_or(self.here)) - value(behind.unwrap_or(self.here));
        change * self.unit / (self.flow.ground.step_length() * step_count)
    }

    /// The flow one step away, at a `bearing` from the scope's heading. Gives `None` if the ground
    /// ends first.
    fn one_step_away(&self, bearing: Vec2) -> Option<Tensor> {
        let ground = &self.flow.ground;
        let outward = rotate_tangent(self.scope.heading, self.scope.normal, bearing);
        let (spot, onward) = ground.walk(self.scope.spot, outward, ground.step_length())?;

        // Two samples can only be compared if their axes agree, so the heading is carried along
        // (parallel transport). It keeps its angle to the path, so undoing the bearing finds it.
        let heading = rotate_tangent(onward, ground.normal(spot), conjugate(bearing));
        Some(self.flow.at(spot, heading))
    }
}

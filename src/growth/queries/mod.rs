//! What a grammar can ask about its flows, such as `F1.length1` (Li et al., section 4.3).
//!
//! This file lists the properties and their names, and `probe` measures them. All are measured
//! where the scope stands, in the scope's axes, with lengths in the grammar's units.

mod probe;

use super::scope::ShapeScope;
use crate::base::{Error, Result};
use crate::field::flow::SampledFlow;
use probe::FlowProbe;

/// A grammar knows the flows `F1`, `F2` and `F3`.
pub const FLOW_COUNT: usize = 3;

/// One property of one flow.
#[derive(Clone, Copy, Debug)]
pub struct FlowQuery {
    /// `F1` has index 0.
    pub flow: usize,
    property: FlowProperty,
}

#[derive(Clone, Copy, Debug)]
enum FlowProperty {
    Eigenvalue(Eigenvector),
    /// The size of an eigenvalue.
    Length(Eigenvector),
    /// One coordinate of the unit eigenvector in space: 0, 1 or 2, for x, y or z.
    Coordinate(Eigenvector, usize),
    /// The angle from one of the scope's axes to the eigenvector.
    Angle(TangentAxis, Eigenvector),
    Divergence(Eigenvector),
    Curl(Eigenvector),
    /// How fast the streamline turns.
    Curvature(Eigenvector),
    /// How one component of the vector changes along an axis.
    Jacobian {
        component: TangentAxis,
        along: TangentAxis,
    },
    Entry(TensorEntry),
    /// How one entry of the tensor changes along an axis.
    Gradient {
        entry: TensorEntry,
        along: TangentAxis,
    },
    /// The mean of the eigenvalues.
    Mean,
    /// The product of the eigenvalues.
    Determinant,
    /// The size that the flow's eigenvalues stay within over most of the ground.
    Peak,
}

/// One of a tensor's two directions. For a vector field, the minor one lies across the vector.
#[derive(Clone, Copy, Debug)]
enum Eigenvector {
    Major,
    Minor,
}

/// The scope's heading, or the tangent to the left of it.
#[derive(Clone, Copy, Debug)]
enum TangentAxis {
    X,
    Y,
}

/// An entry of a symmetric 2 by 2 matrix.
#[derive(Clone, Copy, Debug)]
enum TensorEntry {
    Xx,
    Xy,
    Yy,
}

impl FlowQuery {
    /// Parses a name such as `F1.length1`, in any case.
    pub fn named(name: &str) -> Result<Self> {
        let (flow_name, property_name) = name.split_once('.').unwrap_or_default();

        let is_named = |flow: &usize| flow_name.eq_ignore_ascii_case(&format!("F{}", flow + 1));
        let Some(flow) = (0..FLOW_COUNT).find(is_named) else {
            let message = format!("\"{flow_name}\" is not a flow. They are F1, F2 and F3.");
            return Err(Error::invalid(message));
        };

        let properties = named_properties();
        for (known, property) in &properties {
            if known.eq_ignore_ascii_case(property_name) {
                let property = *property;
                return Ok(Self { flow, property });
            }
        }
        let error = Error::invalid(format!("a flow has no \"{property_name}\"."));
        Err(error.did_you_mean(property_name, properties.iter().map(|(known, _)| known)))
    }

    /// Measures the property where a scope stands. `unit` is the grammar's unit, in px.
    pub fn answer(self, flow: &SampledFlow, scope: &ShapeScope, unit: f64) -> f64 {
        FlowProbe::new(flow, scope, unit).measure(self.property)
    }
}

/// Every property, after each of its names.
fn named_properties() -> Vec<(String, FlowProperty)> {
    use Eigenvector::{Major, Minor};
    use FlowProperty as Property;

    const AXES: [(&str, TangentAxis); 2] = [("x", TangentAxis::X), ("y", TangentAxis::Y)];
    const ENTRIES: [(&str, TensorEntry); 3] = [
        ("xx", TensorEntry::Xx),
        ("xy", TensorEntry::Xy),
        ("yy", TensorEntry::Yy),
    ];

    let mut all = Vec::new();
    let mut add = |name: &str, property| all.push((name.to_string(), property));

    add("value", Property::Eigenvalue(Major));
    add("maxcurv", Property::Eigenvalue(Major));
    add("mincurv", Property::Eigenvalue(Minor));
    add("meancurv", Property::Mean);
    add("gausscurv", Property::Determinant);
    add("peak", Property::Peak);

    for (n, which) in [("", Major), ("1", Major), ("2", Minor)] {
        add(&format!("eigenvalue{n}"), Property::Eigenvalue(which));
        add(&format!("length{n}"), Property::Length(which));
        add(
            &format!("Xangle{n}"),
            Property::Angle(TangentAxis::X, which),
        );
        add(
            &format!("Yangle{n}"),
            Property::Angle(TangentAxis::Y, which),
        );
        add(&format!("divergence{n}"), Property::Divergence(which));
        add(&format!("curl{n}"), Property::Curl(which));
        add(&format!("curvature{n}"), Property::Curvature(which));
        add(&format!("vector{n}.x"), Property::Coordinate(which, 0));
        add(&format!("vector{n}.y"), Property::Coordinate(which, 1));
        add(&format!("vector{n}.z"), Property::Coordinate(which, 2));
    }

    for (axis_name, along) in AXES {
        for (component_name, component) in AXES {
            let name = format!("jacobian.{component_name}{axis_name}");
            add(&name, Property::Jacobian { component, along });
        }
        for (entry_name, entry) in ENTRIES {
            let name = format!("gradient.{entry_name}{axis_name}");
            add(&name, Property::Gradient { entry, along });
        }
    }

    for (entry_name, entry) in ENTRIES {
        add(&format!("value.{entry_name}"), Property::Entry(entry));
    }
    all
}

//! One unit of evaluation. A node is one step, and a few more convert values between nodes.

use std::sync::Arc;

use smallvec::SmallVec;

use super::recipe::Recipe;
use super::traits::Traits;
use crate::base::{Error, Result, index_type};
use crate::field::Site;
use crate::geometry::{Border, Shape};
use crate::graph::{Call, Definition, NodeId, Value};
use crate::planar::{Pattern, Tiled};
use crate::surface::lines;

index_type! {
    /// A step of a plan. A step's arguments always come before it.
    StepId
}

#[derive(Clone)]
pub enum Argument {
    Constant(Value),
    Step(StepId),
}

#[derive(Clone)]
pub enum Operation {
    Run(Arc<Definition>),
    /// Asks a field for its value at the current site.
    Sample,
    /// Sets a shape, or the line drawing of a surface, down in the current region as a pattern.
    Place,
    /// Makes a field that runs other steps at whatever site it is asked about.
    Defer(Arc<Recipe>),
    /// Holds a value as it is on the page, so that recipes capture it and do not make it again.
    Pin,
    /// Lays a tiled map out over the region.
    Unfold(Arc<Tiled>),
    /// The node could not be planned. Its problem is reported already.
    Fail,
}

#[derive(Clone)]
pub struct Step {
    pub node: NodeId,
    pub operation: Operation,
    pub arguments: Vec<Argument>,
    /// Covers everything that the result depends on but the site.
    pub key: blake3::Hash,
    /// Whether the result depends on the site: its region, cell or point.
    pub varies: bool,
    /// Whether it varies, or uses a pinned value that does.
    pub needs_page: bool,
    pub traits: Traits,
}

impl Step {
    pub fn sources(&self) -> impl Iterator<Item = StepId> + Clone {
        self.arguments.iter().filter_map(|argument| {
            if let Argument::Step(step) = argument {
                Some(*step)
            } else {
                None
            }
        })
    }

    pub fn run<'a>(
        &'a self,
        call: &mut Call,
        value_of: impl Fn(StepId) -> &'a Value,
    ) -> Result<Value> {
        let value = |argument: &'a Argument| match argument {
            Argument::Constant(value) => value,
            Argument::Step(step) => value_of(*step),
        };
        let values: SmallVec<[&Value; 16]> = self.arguments.iter().map(value).collect();
        let site = call.site;
        let result = match (&self.operation, &values[..]) {
            (Operation::Run(definition), _) => definition.run(call, &values),
            (Operation::Sample, [Value::Field(field)]) => field.at(site),
            (Operation::Place, [Value::Shape(shape)]) => placed(shape, site).map(Value::Pattern),
            (Operation::Sample, [Value::Flow(flow)]) => flow.angle_at(site).map(Value::Number),
            (Operation::Place, [Value::Surface(surface)]) => {
                site.cannot_repeat();
                lines::drawing(&surface.seen(site.frame()), site.frame(), site.progress())
                    .and_then(Pattern::new)
                    .map(Value::Pattern)
            }
            (Operation::Unfold(tiled), _) => tiled
                .unfold(site.region().cover(Border::Overlap))
                .map(Value::Pattern),
            (Operation::Pin, [value]) => Ok(Value::clone(value)),
            (Operation::Defer(recipe), _) => Ok(recipe.bind(&values)),
            _ => Err(Error::invalid("it cannot be evaluated.")),
        };
        match result {
            Ok(Value::Pattern(pattern)) => Ok(Value::Pattern(pattern.wrapped(site.seamless()))),
            other => other.map_err(|error| error.blame_node(&self.node.0)),
        }
    }
}

/// In a repeat, a shape that stands on the page stands in every tile.
fn placed(shape: &Shape, site: &Site) -> Result<Pattern> {
    let curves = shape.placed(site.frame(), site.scope.page);
    if shape.is_centred() && site.scope.is_nested {
        return Pattern::new(curves);
    }
    site.scope.survey.findings().is_placed = true;
    let Some(wrap) = site.seamless() else {
        return Pattern::new(curves);
    };
    Pattern::new(curves.repeated(wrap.basis(), site.region().cover(Border::Overlap))?)
}

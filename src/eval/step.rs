//! One unit of evaluation: an operation and its arguments.
//!
//! A node is one step, and a few more convert values between nodes. The earlier steps whose
//! results a step takes as arguments are its *sources*.

use std::sync::Arc;

use smallvec::SmallVec;

use super::properties::StepProperties;
use super::recipe::Recipe;
use crate::base::{Error, Result, index_type};
use crate::field::Site;
use crate::geometry::{BorderMode, Shape};
use crate::graph::{Call, Definition, Kind, NodeId, Value};
use crate::planar::{Pattern, TiledMap};
use crate::surface::{Surface, lines};

index_type! {
    /// A step of a plan. A step's sources always come before it.
    StepId
}

#[derive(Clone)]
pub enum Argument {
    Constant(Value),
    /// The result of an earlier step.
    Step(StepId),
}

impl Argument {
    pub fn step(&self) -> Option<StepId> {
        match self {
            Self::Step(step) => Some(*step),
            Self::Constant(_) => None,
        }
    }
}

#[derive(Clone)]
pub enum Operation {
    /// Runs a node, with an argument for each of its inputs.
    Run(Arc<Definition>),
    /// Asks a field for its value, or a flow for its angle, at the current site.
    Sample,
    /// Sets a shape, a filled drawing or the line drawing of a surface down in the current region
    /// as a pattern.
    Place,
    /// Makes a field that runs a recipe at whatever site it is asked about. The arguments are the
    /// values that the recipe captures.
    Defer(Arc<Recipe>),
    /// Holds a value as it is on the page, so that recipes capture it and do not make it again.
    Pin,
    /// Lays a tiled map out over the region.
    Unfold(Arc<TiledMap>),
    /// Stands for something that could not be planned. Its problem is reported already.
    Fail,
}

impl Operation {
    /// Whether the same arguments may give another result at another site.
    pub fn reads_site(&self) -> bool {
        match self {
            Self::Run(definition) => definition
                .outputs
                .iter()
                .any(|output| matches!(output.kind, Kind::Pattern | Kind::Picture)),
            Self::Sample | Self::Place | Self::Unfold(_) => true,
            Self::Defer(_) | Self::Pin | Self::Fail => false,
        }
    }
}

#[derive(Clone)]
pub struct Step {
    /// The path of the node that the step works for, which is blamed if it fails.
    pub node: NodeId,
    pub operation: Operation,
    pub arguments: Vec<Argument>,
    /// A hash of everything that the result depends on, apart from the site.
    pub key: blake3::Hash,
    /// Whether the result depends on the site: its region, cell or point.
    pub varies: bool,
    /// Whether it varies, or uses a pinned value that was made on the page.
    pub needs_page: bool,
    pub properties: StepProperties,
}

impl Step {
    pub fn sources(&self) -> impl Iterator<Item = StepId> + Clone {
        self.arguments.iter().filter_map(Argument::step)
    }

    /// The steps of its recipe, if it has one, and then the step itself.
    pub fn with_recipe_steps(&self) -> impl Iterator<Item = &Self> {
        let recipe_steps = match &self.operation {
            Operation::Defer(recipe) => &recipe.steps[..],
            _ => &[],
        };
        recipe_steps.iter().chain([self])
    }

    /// Computes the result at the call's site. `value_of` gives the results of the sources.
    pub fn run<'a>(
        &'a self,
        call: &mut Call,
        value_of: impl Fn(StepId) -> &'a Value,
    ) -> Result<Value> {
        let resolve = |argument: &'a Argument| match argument {
            Argument::Constant(value) => value,
            Argument::Step(step) => value_of(*step),
        };
        let values: SmallVec<[&Value; 16]> = self.arguments.iter().map(resolve).collect();

        let site = call.site;
        let result = match (&self.operation, &values[..]) {
            (Operation::Run(definition), _) => definition.run(call, &values),
            (Operation::Sample, [Value::Field(field)]) => field.at(site),
            (Operation::Sample, [Value::Flow(flow)]) => flow.angle_at(site).map(Value::Number),
            (Operation::Place, [Value::Shape(shape)]) => {
                place_shape(shape, site).map(Value::Pattern)
            }
            (Operation::Place, [Value::Surface(surface)]) => {
                place_surface(surface, site).map(Value::Pattern)
            }
            (Operation::Place, [Value::Fills(fills)]) => fills
                .drawn(site.scope.page, site.progress())
                .and_then(|shape| place_shape(&shape, site))
                .map(Value::Pattern),
            (Operation::Defer(recipe), _) => Ok(recipe.bind(&values)),
            (Operation::Pin, [value]) => Ok(Value::clone(value)),
            (Operation::Unfold(map), _) => {
                let bounds = site.region().bounds_to_cover(BorderMode::Overlap);
                map.unfold(bounds).map(Value::Pattern)
            }
            _ => Err(Error::invalid("it cannot be evaluated.")),
        };

        match result {
            // In a seamless repeat, all the copies of a cell must share one key.
            Ok(Value::Pattern(pattern)) => {
                Ok(Value::Pattern(pattern.wrapped(site.seamless_wrap())))
            }
            Ok(value) => Ok(value),
            Err(error) => Err(error.blame_node(&self.node.0)),
        }
    }
}

fn place_shape(shape: &Shape, site: &Site) -> Result<Pattern> {
    let curves = shape.placed_curves(site.frame(), site.scope.page);

    // A shape that is centred in a face moves with the face, so it repeats if the face does.
    if shape.is_centred() && site.scope.is_nested {
        return Pattern::new(curves);
    }

    // Any other is fixed to the page. In a seamless repeat it stands in every tile.
    site.scope.survey.findings().is_placed = true;
    let Some(wrap) = site.seamless_wrap() else {
        return Pattern::new(curves);
    };
    let bounds = site.region().bounds_to_cover(BorderMode::Overlap);
    Pattern::new(curves.repeated_over(wrap.basis(), bounds)?)
}

fn place_surface(surface: &Surface, site: &Site) -> Result<Pattern> {
    site.report_cannot_repeat();

    let mesh = surface.projected(site.frame());
    Pattern::new(lines::line_drawing(&mesh, site.frame(), site.progress())?)
}

/// For each step, whether it is `target` or `target` uses it, however indirectly.
pub fn upstream_mask(steps: &[Step], target: StepId) -> Vec<bool> {
    let mut is_upstream = vec![false; steps.len()];
    is_upstream[target.index()] = true;

    for (index, step) in steps.iter().enumerate().rev() {
        if is_upstream[index] {
            for source in step.sources() {
                is_upstream[source.index()] = true;
            }
        }
    }
    is_upstream
}

/// `target` and all the steps that it uses, in the order of the plan.
pub fn upstream_steps(steps: &[Step], target: StepId) -> impl Iterator<Item = (StepId, &Step)> {
    let is_upstream = upstream_mask(steps, target);
    StepId::all(steps.len())
        .zip(steps)
        .filter(move |(id, _)| is_upstream[id.index()])
}

//! Turns a document's nodes into steps, checking every wire and value on the way.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use blake3::Hash;

use super::files::Files;
use super::recipe::Recipe;
use super::step::{Argument, Operation, Step, StepId};
use super::{Problem, Severity};
use crate::base::did_you_mean;
use crate::geometry::Key;
use crate::graph::{Definition, Document, Input, Kind, Library, Literal, NodeId, OUTPUT, Setting, Value};
use crate::planar::Pattern;

/// The most nodes that may stand in a row. Planning recurses along wires.
const LONGEST_CHAIN: usize = 400;

#[derive(Default)]
pub struct Plan {
    pub steps: Vec<Step>,
    /// The step that runs each node.
    pub nodes: BTreeMap<NodeId, StepId>,
    pub output: Option<StepId>,
    /// The output with no pattern, which tells the size of the page.
    pub blank_page: Option<StepId>,
    pub problems: Vec<Problem>,
}

/// An argument with the key of its value.
#[derive(Clone)]
struct Source {
    argument: Argument,
    key: Hash,
}

struct Planner<'a> {
    plan: Plan,
    document: &'a Document,
    library: &'a Library,
    files: &'a mut Files,
    /// What each planned node gives. A node that could not be planned has no kind.
    planned: HashMap<NodeId, (StepId, Option<Kind>)>,
    /// The nodes that are being planned, from the output upstream.
    chain: Vec<NodeId>,
}

impl Plan {
    /// Plans the output and what feeds it, and with `every_node` the rest too.
    pub fn new(document: &Document, library: &Library, files: &mut Files, every_node: bool) -> Self {
        let mut planner =
            Planner { plan: Self::default(), document, library, files, planned: HashMap::new(), chain: Vec::new() };
        match document.output() {
            Some(output) => planner.plan.output = Some(planner.node(output).0),
            None => planner
                .plan
                .problems
                .push(Problem::of_graph(format!("the graph has no node of the kind \"{OUTPUT}\"."))),
        }
        for (id, node) in &document.main.nodes {
            if node.kind == OUTPUT && Some(id) != document.output() {
                planner.report(id, Severity::Warning, "the graph has another output, so this one is not drawn.".into());
            } else if every_node {
                planner.node(id);
            }
        }
        planner.plan
    }
}

fn hash_of(tag: &str, parts: impl IntoIterator<Item = Hash>) -> Hash {
    let mut hasher = blake3::Hasher::new();
    hasher.update(&tag.len().to_le_bytes()).update(tag.as_bytes());
    parts.into_iter().for_each(|part| _ = hasher.update(part.as_bytes()));
    hasher.finalize()
}

fn constant(value: Value, description: &str) -> Source {
    Source { argument: Argument::Constant(value), key: hash_of(description, []) }
}

impl Planner<'_> {
    fn report(&mut self, id: &NodeId, severity: Severity, message: String) {
        self.plan.problems.push(Problem { node: Some(id.clone()), severity, message });
    }

    fn source(&self, step: StepId) -> Source {
        Source { argument: Argument::Step(step), key: self.plan.steps[step.index()].key }
    }

    fn push(&mut self, node: &NodeId, operation: Operation, sources: Vec<Source>) -> StepId {
        let (tag, reads_site) = match &operation {
            Operation::Run(definition) => {
                (definition.kind.clone(), matches!(definition.output, Kind::Pattern | Kind::Picture))
            }
            Operation::Sample => ("(sample)".into(), true),
            Operation::Place => ("(place)".into(), true),
            // A recipe names its nodes in its faults, so it is not shared with a twin of other names.
            Operation::Defer(recipe) => {
                (recipe.steps.iter().map(|step| format!("({} {})", step.node, step.key)).collect(), false)
            }
            Operation::Pin => ("(pin)".into(), false),
            Operation::Fail => ("(fail)".into(), false),
        };
        let key = hash_of(&tag, sources.iter().map(|source| source.key));
        let arguments = sources.into_iter().map(|source| source.argument).collect();
        let mut step = Step { node: node.clone(), operation, arguments, key, varies: false, needs_page: false };
        let any_source = |test: fn(&Step) -> bool| step.sources().any(|source| test(&self.plan.steps[source.index()]));
        let inherits = !matches!(step.operation, Operation::Pin) && any_source(|source| source.varies);
        (step.varies, step.needs_page) = (reads_site || inherits, reads_site || any_source(|source| source.needs_page));
        self.plan.steps.push(step);
        StepId::new(self.plan.steps.len() - 1)
    }

    /// The step that gives a node's value, and the kind of that value.
    fn node(&mut self, id: &NodeId) -> (StepId, Option<Kind>) {
        if let Some(&planned) = self.planned.get(id) {
            return planned;
        }
        self.chain.push(id.clone());
        let planned = match self.library.definition(&self.document.main.nodes[id]) {
            Ok(definition) => (self.run(id, &definition), Some(definition.output)),
            Err(why) => {
                self.report(id, Severity::Error, why);
                (self.push(id, Operation::Fail, Vec::new()), None)
            }
        };
        self.chain.pop();
        self.planned.insert(id.clone(), planned);
        planned
    }

    fn run(&mut self, id: &NodeId, definition: &Arc<Definition>) -> StepId {
        let settings = &self.document.main.nodes[id].inputs;
        for name in settings.keys().filter(|name| definition.input(name).is_none()) {
            let hint = did_you_mean(name, definition.inputs.iter().map(|input| &input.name));
            self.report(
                id,
                Severity::Warning,
                format!("it has no input \"{name}\", so that setting does nothing.{hint}"),
            );
        }
        let mut sources = Vec::new();
        for input in &definition.inputs {
            sources.push(self.input(id, input, settings.get(&input.name)).unwrap_or_else(|why| {
                self.report(id, Severity::Error, why);
                let failure = self.push(id, Operation::Fail, Vec::new());
                self.source(failure)
            }));
        }
        if definition.kind == OUTPUT && self.plan.blank_page.is_none() {
            let blank = |(source, input): (&Source, &Arc<Input>)| match input.kind {
                Kind::Pattern => constant(Value::Pattern(Pattern::default()), "(blank)"),
                _ => source.clone(),
            };
            let sources = sources.iter().zip(&definition.inputs).map(blank).collect();
            self.plan.blank_page = Some(self.push(id, Operation::Run(definition.clone()), sources));
        }
        let step = self.push(id, Operation::Run(definition.clone()), sources);
        self.plan.nodes.insert(id.clone(), step);
        if definition.gives_field { self.push(id, Operation::Sample, vec![self.source(step)]) } else { step }
    }

    fn input(&mut self, id: &NodeId, input: &Input, setting: Option<&Setting>) -> Result<Source, String> {
        let (name, network) = (&input.name, &self.document.main);
        let (setting, subject) = match setting {
            Some(Setting::Parameter(wanted)) => match network.parameter(wanted) {
                Some(parameter) => (Some(&parameter.value), format!("parameter \"{wanted}\"")),
                None => {
                    let hint = did_you_mean(wanted, network.parameters.iter().map(|parameter| &parameter.name));
                    return Err(format!(
                        "\"{name}\" uses a parameter \"{wanted}\", which the graph does not have.{hint}"
                    ));
                }
            },
            other => (other, format!("\"{name}\"")),
        };
        let source = match (setting, &input.default) {
            (Some(Setting::Wire(from)), _) => self.wire(id, input, from),
            (Some(Setting::Value(literal)), _) | (None, Some(literal)) => self.literal(input, literal),
            (Some(Setting::Parameter(_)), _) => Err("it must have a value of its own.".into()),
            (Some(Setting::Unknown(text)), _) => {
                Err(format!("{text} is not a value that this Inkloom knows. Text goes in quotes."))
            }
            (None, None) if input.optional => Ok(constant(Value::Nothing, "(nothing)")),
            (None, None) if input.kind.needs_a_wire() => {
                return Err(format!("wire a {} into \"{name}\".", input.kind.name()));
            }
            (None, None) => return Err(format!("choose a {} for \"{name}\".", input.kind.name())),
        };
        source.map_err(|why| format!("{subject}: {why}"))
    }

    fn literal(&mut self, input: &Input, literal: &Literal) -> Result<Source, String> {
        if let (Kind::File(_), Some(file)) = (input.kind, self.files.read(literal)) {
            let (file, key) = file?;
            return Ok(Source { argument: Argument::Constant(Value::File(file)), key });
        }
        Ok(match (input.kind, input.value_of(literal)?) {
            (Kind::Seed, Value::Number(own)) => {
                let seed = Key::default().with(self.document.seed).with(own as i64 as u64);
                constant(Value::Seed(seed), &format!("{seed:?}"))
            }
            (_, value) => constant(value, &format!("{literal:?}")),
        })
    }

    fn wire(&mut self, id: &NodeId, input: &Input, from: &NodeId) -> Result<Source, String> {
        let nodes = &self.document.main.nodes;
        if !nodes.contains_key(from) {
            return Err(format!("there is no node \"{from}\".{}", did_you_mean(&from.0, nodes.keys().map(|id| &id.0))));
        }
        if let Some(start) = self.chain.iter().position(|waiting| waiting == from) {
            let round: Vec<_> = [from].into_iter().chain(self.chain[start..].iter().rev()).map(|id| &*id.0).collect();
            return Err(format!(
                "the wires make a loop ({}), and a node cannot use its own result.",
                round.join(" → ")
            ));
        }
        if self.chain.len() >= LONGEST_CHAIN {
            return Err(format!("more than {LONGEST_CHAIN} nodes stand in a row here."));
        }
        let (mut step, kind) = self.node(from);
        if let Some(kind) = kind.filter(|&kind| !input.kind.accepts(kind)) {
            return Err(format!("it takes a {}, but \"{from}\" gives a {}.", input.kind.name(), kind.name()));
        }
        if (input.kind, kind) == (Kind::Pattern, Some(Kind::Shape)) {
            step = self.push(id, Operation::Place, vec![self.source(step)]);
        }
        if input.on_page {
            step = self.push(id, Operation::Pin, vec![self.source(step)]);
        }
        if input.per_cell && self.plan.steps[step.index()].varies {
            let (recipe, captured) = Recipe::new(&self.plan.steps, step);
            step = match (&recipe.steps[..], &captured[..]) {
                ([Step { operation: Operation::Sample, .. }], &[field]) => field,
                _ => self.push(
                    id,
                    Operation::Defer(Arc::new(recipe)),
                    captured.iter().map(|&step| self.source(step)).collect(),
                ),
            };
        }
        Ok(self.source(step))
    }
}

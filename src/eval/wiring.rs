//! Follows a document's wires from the output upstream, checks each, and adds steps to a plan.
//!
//! Groups are opened out as they are met. So a group costs nothing, caches node by node, and lets
//! fields pass through it.

use std::collections::HashMap;
use std::sync::Arc;

use super::files::Files;
use super::plan::{Plan, PlannedNode, Source};
use super::step::{Argument, Operation, StepId};
use super::{Problem, Severity};
use crate::base::Result;
use crate::base::did_you_mean;
use crate::geometry::Key;
use crate::graph::{
    Body, Catalogue, Definition, Document, FOR_EACH, Group, Input, Kind, Library, Literal, NOTE,
    Network, Node, NodeId, OUTPUT, Setting, Value, Wire,
};
use crate::planar::Pattern;

/// The most nodes that may stand in a row. Planning recurses along wires.
const LONGEST_CHAIN: usize = 400;
/// Groups within groups multiply.
const MOST_NODES: usize = 20_000;

/// The main network, or one use of a group.
struct Frame<'a> {
    network: &'a Network,
    /// What the paths of its nodes start with.
    prefix: String,
    /// The frame and the node that use it.
    user: Option<(usize, &'a Node)>,
}

/// A setting, and the frame in which its wire or parameter has a meaning.
type Located<'a> = (usize, Option<&'a Setting>);

/// A step and the kind of its value. A node that could not be planned has no kind.
type Given = (StepId, Option<Kind>);

struct Planner<'a> {
    plan: Plan,
    document: &'a Document,
    catalogue: Catalogue<'a>,
    files: &'a mut Files,
    frames: Vec<Frame<'a>>,
    /// The frame of each group node that has been opened out.
    opened: HashMap<(usize, NodeId), usize>,
    planned: HashMap<(usize, NodeId), Given>,
    /// The outputs that are being planned, from the graph's own upstream.
    chain: Vec<(usize, Wire)>,
}

impl Plan {
    /// Plans the output and what feeds it, and with `every_node` the rest too.
    pub fn new(
        document: &Document,
        library: &Library,
        files: &mut Files,
        every_node: bool,
    ) -> Self {
        let (catalogue, frames) = (
            Catalogue::new(library, document),
            vec![Frame {
                network: &document.main,
                prefix: String::new(),
                user: None,
            }],
        );
        let (opened, planned, chain) = Default::default();
        let mut planner = Planner {
            plan: Self::default(),
            document,
            catalogue,
            files,
            frames,
            opened,
            planned,
            chain,
        };
        let whole = |id: &NodeId| Wire {
            node: id.clone(),
            output: None,
        };
        planner.plan.output = document
            .output()
            .and_then(|output| planner.follow(0, &whole(output)).ok())
            .map(|given| given.0);
        if document.output().is_none() {
            planner.plan.problems.push(Problem::of_graph(
                Severity::Error,
                format!("the graph has no node of the kind \"{OUTPUT}\".").into(),
            ));
        }
        let known = [
            "seed",
            "title",
            "description",
            "parameters",
            "nodes",
            "groups",
            "packs",
            "credits",
        ];
        let strange =
            document.main.unknown.keys().map(|field| {
                Problem::of_graph(Severity::Warning, strange_field(field, &known).into())
            });
        planner.plan.problems.extend(strange);
        let changed = document
            .packs_in_use()
            .into_values()
            .filter_map(|pack| pack.warning);
        planner
            .plan
            .problems
            .extend(changed.map(|warning| Problem::of_graph(Severity::Warning, warning.into())));
        let mut frame = 0;
        while let Some(network) = planner.frames.get(frame).map(|frame| frame.network) {
            for (id, node) in network.nodes.iter().filter(|(_, node)| node.kind != NOTE) {
                if node.kind == OUTPUT && (frame, Some(id)) != (0, document.output()) {
                    planner.report(
                        &planner.path(frame, id),
                        Severity::Warning,
                        "the graph has another output, so this one is not drawn.".into(),
                    );
                } else if every_node && let Err(why) = planner.follow(frame, &whole(id)) {
                    planner.report(&planner.path(frame, id), Severity::Error, why.to_string());
                }
            }
            frame += 1;
        }
        planner.plan
    }
}

fn strange_field(field: &str, known: &[&str]) -> String {
    format!(
        "the field \"{field}\" means nothing to this Inkloom.{}",
        did_you_mean(field, known)
    )
}

impl<'a> Planner<'a> {
    fn path(&self, frame: usize, id: &NodeId) -> NodeId {
        if frame == 0 {
            id.clone()
        } else {
            NodeId(format!("{}{id}", self.frames[frame].prefix).into())
        }
    }

    fn report(&mut self, path: &NodeId, severity: Severity, message: String) {
        self.plan.problems.push(Problem {
            node: Some(path.clone()),
            severity,
            error: message.into(),
        });
    }

    fn fail(&mut self, path: &NodeId, why: String) -> StepId {
        self.report(path, Severity::Error, why);
        self.plan.push(path, Operation::Fail, Vec::new())
    }

    /// What a wire carries. An error here is the fault of whoever holds the wire.
    fn follow(&mut self, frame: usize, wire: &Wire) -> Result<Given> {
        let (nodes, place) = (&self.frames[frame].network.nodes, (frame, wire.clone()));
        let missing = || {
            format!(
                "there is no node \"{}\".{}",
                wire.node,
                did_you_mean(&wire.node.0, nodes.keys().map(|id| &id.0))
            )
        };
        let node = nodes.get(&wire.node).ok_or_else(missing)?;
        if let Some(start) = self.chain.iter().position(|waiting| *waiting == place) {
            let round: Vec<_> = [&place]
                .into_iter()
                .chain(self.chain[start..].iter().rev())
                .map(|(_, wire)| &*wire.node.0)
                .collect();
            return Err(format!(
                "the wires make a loop ({}), and a node cannot use its own result.",
                round.join(" → ")
            )
            .into());
        }
        if self.chain.len() >= LONGEST_CHAIN {
            return Err(format!("more than {LONGEST_CHAIN} nodes stand in a row here.").into());
        }
        if self.plan.nodes.len() >= MOST_NODES {
            return Err(format!(
                "with its groups opened out, the graph has more than {MOST_NODES} nodes."
            )
            .into());
        }
        self.chain.push(place);
        let given = self.node(frame, wire, node);
        self.chain.pop();
        if let (Ok((step, Some(kind))), None) = (&given, &wire.output) {
            self.plan
                .nodes
                .entry(self.path(frame, &wire.node))
                .and_modify(|node| node.result = Some((*step, *kind)));
        }
        given
    }

    fn node(&mut self, frame: usize, wire: &Wire, node: &'a Node) -> Result<Given> {
        let (place, path) = ((frame, wire.node.clone()), self.path(frame, &wire.node));
        if let Some(&given) = self.planned.get(&place).filter(|_| wire.output.is_none()) {
            return Ok(given);
        }
        let definition = match self.catalogue.definition(self.frames[frame].network, node) {
            Ok(definition) => definition,
            Err(why) => return Ok((self.fail(&path, why.to_string()), None)),
        };
        let hint = |name| did_you_mean(name, definition.outputs.iter().map(|output| &output.name));
        let output = definition.output(wire.output.as_deref()).ok_or_else(|| {
            match &wire.output {
                Some(name) => format!("\"{}\" has no output \"{name}\".{}", wire.node, hint(name)),
                None => format!(
                    "the group \"{}\" has no output. Open it, and wire something to its outputs.",
                    wire.node
                ),
            }
        })?;
        if let Some(&given) = self.planned.get(&place) {
            return Ok(given);
        }
        self.warn_of_strays(&path, node, &definition);
        self.plan
            .nodes
            .entry(path.clone())
            .or_insert_with(|| PlannedNode {
                kind: node.kind.clone(),
                step: None,
                result: None,
            });
        let own = |input: &str| (frame, node.inputs.get(input));
        if let Some(through) = definition.through_input().filter(|_| node.bypassed) {
            let passed = self.passed_on(&path, through, own(&through.name));
            return Ok(*self.planned.entry(place).or_insert(passed));
        }
        let step = match &definition.body {
            Body::Broken(why) => self.fail(&path, why.clone().to_string()),
            Body::Group(name) => {
                let group = &self.document.groups[name];
                let inner = self.open(&place, node, group);
                let Some(each) = &group.each else {
                    return Ok(self.group_output(&path, inner, group, &output.name));
                };
                if !["faces", "edges", "vertices"].contains(&&**each) {
                    return Ok((
                        self.fail(
                            &path,
                            format!("its group is for each of \"{each}\", which must be faces, edges or vertices."),
                        ),
                        None,
                    ));
                }
                let cells = Setting::Value(each.as_str().into());
                self.run(
                    &path,
                    &self.catalogue.library.find(FOR_EACH)?,
                    |input| match input {
                        "cells" => (frame, Some(&cells)),
                        "draw" => (inner, group.outputs.first().map(|output| &output.from)),
                        "pattern" | "keep_pattern" => own(input),
                        _ => (frame, None),
                    },
                )
            }
            _ => self.run(&path, &definition, own),
        };
        self.planned.insert(place, (step, Some(output.kind)));
        Ok((step, Some(output.kind)))
    }

    fn passed_on(&mut self, path: &NodeId, input: &Input, setting: Located<'a>) -> Given {
        let step = match self.input(
            path,
            &Input {
                per_cell: false,
                on_page: false,
                ..input.clone()
            },
            setting,
        ) {
            Ok(Source {
                argument: Argument::Step(step),
                ..
            }) => step,
            Ok(constant) => self.plan.push(path, Operation::Pin, vec![constant]),
            Err(why) => self.fail(path, why.to_string()),
        };
        (step, Some(input.kind))
    }

    fn warn_of_strays(&mut self, path: &NodeId, node: &Node, definition: &Definition) {
        for name in node
            .inputs
            .keys()
            .filter(|name| definition.input(name).is_none())
        {
            let hint = did_you_mean(name, definition.inputs.iter().map(|input| &input.name));
            self.report(
                path,
                Severity::Warning,
                format!("it has no input \"{name}\", so that setting does nothing.{hint}"),
            );
        }
        node.unknown.keys().for_each(|field| {
            self.report(
                path,
                Severity::Warning,
                strange_field(field, &["kind", "at", "inputs", "bypassed"]),
            )
        });
    }

    fn open(&mut self, place: &(usize, NodeId), node: &'a Node, group: &'a Group) -> usize {
        let prefix = format!("{}/", self.path(place.0, &place.1));
        *self.opened.entry(place.clone()).or_insert_with(|| {
            self.frames.push(Frame {
                network: &group.network,
                prefix,
                user: Some((place.0, node)),
            });
            self.frames.len() - 1
        })
    }

    fn group_output(&mut self, path: &NodeId, inner: usize, group: &Group, name: &str) -> Given {
        let given = match group
            .outputs
            .iter()
            .find(|output| output.name == name)
            .map(|output| &output.from)
        {
            Some(Setting::Wire(wire)) => self.follow(inner, wire),
            _ => Err("it must be wired from a node in the group.".into()),
        };
        given.unwrap_or_else(|why| {
            (
                self.fail(path, format!("its output \"{name}\": {why}")),
                None,
            )
        })
    }

    fn run<'s>(
        &mut self,
        path: &NodeId,
        definition: &Arc<Definition>,
        setting: impl Fn(&str) -> Located<'s>,
    ) -> StepId
    where
        'a: 's,
    {
        let mut sources = Vec::new();
        for input in &definition.inputs {
            sources.push(
                self.input(path, input, setting(&input.name))
                    .unwrap_or_else(|why| {
                        let failure = self.fail(path, why.to_string());
                        self.plan.source(failure)
                    }),
            );
        }
        if definition.kind == OUTPUT && self.plan.blank_page.is_none() {
            let blank = |(source, input): (&Source, &Arc<Input>)| match input.kind {
                Kind::Pattern => Source::constant(Value::Pattern(Pattern::default()), "(blank)"),
                _ => source.clone(),
            };
            let sources = sources.iter().zip(&definition.inputs).map(blank).collect();
            self.plan.blank_page = Some(self.plan.push(
                path,
                Operation::Run(definition.clone()),
                sources,
            ));
        }
        let step = self
            .plan
            .push(path, Operation::Run(definition.clone()), sources);
        self.plan
            .nodes
            .entry(path.clone())
            .and_modify(|node| node.step = Some(step));
        if let Body::Field(_) = definition.body {
            self.plan.push_after(path, Operation::Sample, step)
        } else {
            step
        }
    }

    fn input<'s>(
        &mut self,
        path: &NodeId,
        input: &Input,
        (mut frame, mut setting): Located<'s>,
    ) -> Result<Source>
    where
        'a: 's,
    {
        let (name, mut subject) = (&input.name, format!("\"{}\"", input.name));
        // A parameter is what the group's user gave for it, or else its own value.
        while let Some(Setting::Parameter(wanted)) = setting {
            let Frame { network, user, .. } = self.frames[frame];
            let parameter = network.parameter(wanted).ok_or_else(|| {
                let hint = did_you_mean(
                    wanted,
                    network.parameters.iter().map(|parameter| &parameter.name),
                );
                format!("\"{name}\" uses a parameter \"{wanted}\", which does not exist.{hint}")
            })?;
            subject = format!("parameter \"{wanted}\"");
            match (
                user.and_then(|(outer, node)| Some((outer, Some(node.inputs.get(wanted)?)))),
                &parameter.value,
            ) {
                (Some(given), _) => (frame, setting) = given,
                (None, Some(Setting::Parameter(_))) => {
                    return Err(format!("{subject} must have a value of its own.").into());
                }
                (None, value) => setting = value.as_ref(),
            }
        }
        let source = match (setting, &input.default) {
            (Some(Setting::Wire(wire)), _) => self.wire(path, input, frame, wire),
            (Some(Setting::Value(literal)), _) | (None, Some(literal)) => {
                self.literal(input, literal)
            }
            (Some(Setting::Unknown(text) | Setting::Parameter(text)), _) => Err(format!(
                "{text} is not a value that this Inkloom knows. Text goes in quotes."
            )
            .into()),
            (None, None) if input.optional => Ok(Source::constant(Value::Nothing, "(nothing)")),
            (None, None) if input.kind.takes_wires() => {
                return Err(format!("wire {} into {subject}.", input.kind.in_words()).into());
            }
            (None, None) => {
                return Err(format!("choose {} for {subject}.", input.kind.in_words()).into());
            }
        };
        source
            .map_err(|why| format!("{subject}: {why}"))
            .map_err(Into::into)
    }

    fn literal(&mut self, input: &Input, literal: &Literal) -> Result<Source> {
        if let (Kind::File(_), Some(file)) = (input.kind, self.files.read(literal)) {
            let file = file?;
            self.plan.files.extend(literal.path().map(Into::into));
            return Ok(Source {
                argument: Argument::Constant(Value::File(file.data.clone())),
                key: file.hash,
            });
        }
        Ok(match (input.kind, input.value_of(literal)?) {
            (Kind::Seed, Value::Number(own)) => {
                let seed = Key::default()
                    .with(self.document.seed)
                    .with(own as i64 as u64);
                Source::constant(Value::Seed(seed), &format!("{seed:?}"))
            }
            (_, value) => Source::constant(value, &format!("{literal:?}")),
        })
    }

    fn wire(&mut self, path: &NodeId, input: &Input, frame: usize, wire: &Wire) -> Result<Source> {
        let (step, kind) = self.follow(frame, wire)?;
        match kind.filter(|&kind| !input.kind.accepts(kind)) {
            Some(kind) => Err(format!(
                "it takes {}, but \"{}\" gives {}.",
                input.kind.in_words(),
                wire.node,
                kind.in_words()
            )
            .into()),
            None => Ok(self.plan.adapt(path, step, kind, input)),
        }
    }
}

//! Makes a plan from a document, by following its wires upstream from the output.
//!
//! The search is depth first. Following a wire plans the node at its far end (`nodes`), which plans
//! each of its `inputs`, which follow more wires. A step is added after those of its inputs, so the
//! plan comes out in order of dependency.
//!
//! Groups are inlined as they are met, and each use of a group is an *instance* of its network. So
//! a group costs nothing, is cached node by node, and lets fields pass through it.
//!
//! Planning never fails. A mistake is reported as a problem of the nearest node, and a failing step
//! stands in for the value, so that the rest of the graph is still checked.

mod inputs;
mod nodes;

use std::collections::HashMap;

use super::files::FileCache;
use super::plan::{Plan, PlannedOutput};
use super::step::{Operation, StepId};
use super::{Problem, Severity};
use crate::base::{Error, Result, index_type};
use crate::graph::{Catalogue, Document, Kind, Library, NOTE, Network, Node, NodeId, OUTPUT, Wire};

/// The most nodes that may stand in a row. Planning recurses along wires, so this bounds the stack.
const MAX_CHAIN: usize = 400;
/// The most nodes after inlining. Groups within groups multiply.
const MAX_NODES: usize = 20_000;

/// The fields that a graph's file may have.
const GRAPH_FIELDS: [&str; 8] = [
    "seed",
    "title",
    "description",
    "parameters",
    "nodes",
    "groups",
    "packs",
    "credits",
];

index_type! {
    /// One of the planner's network instances.
    NetworkInstanceId
}

/// The instance of the document's main network.
const MAIN: NetworkInstanceId = NetworkInstanceId::new(0);

/// The main network, or one use of a group.
struct NetworkInstance<'a> {
    network: &'a Network,
    /// What the paths of its nodes start with, such as `outer/inner/`.
    path_prefix: String,
    /// The main network has none.
    caller: Option<GroupCaller<'a>>,
}

/// The node that uses a group. Its inputs set the group's parameters.
#[derive(Clone, Copy)]
struct GroupCaller<'a> {
    instance: NetworkInstanceId,
    node: &'a Node,
}

/// A node of one instance.
#[derive(Clone, PartialEq, Eq, Hash)]
struct NodeAddress {
    instance: NetworkInstanceId,
    id: NodeId,
}

/// The far end of a wire in one instance.
#[derive(PartialEq)]
struct WireAddress {
    instance: NetworkInstanceId,
    wire: Wire,
}

/// What a wire carries: the result of a step.
#[derive(Clone, Copy)]
struct WireValue {
    step: StepId,
    /// It is unknown if the node could not be planned. Any input then accepts the wire, so that one
    /// mistake is reported only once.
    kind: Option<Kind>,
}

struct Planner<'a> {
    plan: Plan,
    document: &'a Document,
    catalogue: Catalogue<'a>,
    files: &'a mut FileCache,
    instances: Vec<NetworkInstance<'a>>,
    /// The instance of each group node that has been inlined.
    inlined: HashMap<NodeAddress, NetworkInstanceId>,
    /// The nodes that are done. Plain groups are not here, since each output has its own value.
    planned: HashMap<NodeAddress, WireValue>,
    /// The stack of wires that are being followed. The one furthest upstream is last.
    chain: Vec<WireAddress>,
}

impl Plan {
    /// Plans the output and what feeds it, and with `every_node` the rest too.
    pub fn new(
        document: &Document,
        library: &Library,
        files: &mut FileCache,
        every_node: bool,
    ) -> Self {
        let main = NetworkInstance {
            network: &document.main,
            path_prefix: String::new(),
            caller: None,
        };
        let mut planner = Planner {
            plan: Self::default(),
            document,
            catalogue: Catalogue::new(library, document),
            files,
            instances: vec![main],
            inlined: HashMap::new(),
            planned: HashMap::new(),
            chain: Vec::new(),
        };

        planner.plan_output();
        planner.warn_about_document();
        planner.visit_other_nodes(every_node);

        debug_assert!(planner.chain.is_empty());
        planner.plan
    }
}

/// The stages of planning.
impl Planner<'_> {
    fn plan_output(&mut self) {
        let Some(output) = self.document.output() else {
            let error = Error::invalid(format!("the graph has no node of the kind \"{OUTPUT}\"."));
            self.report_on_graph(Severity::Error, error);
            return;
        };

        if let Ok(value) = self.follow(MAIN, &Wire::from_first_output(output.clone())) {
            self.plan.output = Some(value.step);
        }
    }

    /// Warns of unknown fields, and of packs that have changed since the graph was saved.
    fn warn_about_document(&mut self) {
        let document = self.document;
        for field in document.main.unknown.keys() {
            self.report_on_graph(Severity::Warning, unknown_field(field, &GRAPH_FIELDS));
        }
        for pack in document.packs_in_use().into_values() {
            if let Some(warning) = pack.warning {
                self.report_on_graph(Severity::Warning, Error::invalid(warning));
            }
        }
    }

    /// Warns of spare outputs, and with `every_node` plans the nodes that the output does not use.
    fn visit_other_nodes(&mut self, every_node: bool) {
        // Planning a node may inline more groups, so the list grows while it is being read.
        let mut index = 0;
        while index < self.instances.len() {
            self.visit_instance(NetworkInstanceId::new(index), every_node);
            index += 1;
        }
    }

    fn visit_instance(&mut self, instance: NetworkInstanceId, every_node: bool) {
        let network = self.instances[instance.index()].network;

        for (id, node) in &network.nodes {
            let is_spare_output =
                node.kind == OUTPUT && (instance != MAIN || Some(id) != self.document.output());

            if is_spare_output {
                let message = "the graph has another output, so this one is not drawn.";
                let path = self.path(instance, id);
                self.report(&path, Severity::Warning, Error::invalid(message));
            } else if every_node
                && node.kind != NOTE
                && let Err(error) = self.follow(instance, &Wire::from_first_output(id.clone()))
            {
                let path = self.path(instance, id);
                self.report(&path, Severity::Error, error);
            }
        }
    }
}

/// Following wires.
impl Planner<'_> {
    /// Plans what a wire carries. An error here is a problem of the node that the wire leads into.
    fn follow(&mut self, instance: NetworkInstanceId, wire: &Wire) -> Result<WireValue> {
        let network = self.instances[instance.index()].network;
        let node = find_node(network, &wire.node)?;

        let address = WireAddress {
            instance,
            wire: wire.clone(),
        };
        self.refuse_loop(&address)?;
        self.check_limits()?;

        self.chain.push(address);
        let value = self.plan_node(instance, wire, node);
        self.chain.pop();
        let value = value?;

        if wire.output.is_none()
            && let Some(kind) = value.kind
        {
            let path = self.path(instance, &wire.node);
            if let Some(planned) = self.plan.nodes.get_mut(&path) {
                let step = value.step;
                planned.first_output = Some(PlannedOutput { step, kind });
            }
        }
        Ok(value)
    }

    /// Fails if a wire is being followed already.
    fn refuse_loop(&self, address: &WireAddress) -> Result<()> {
        let Some(start) = self.chain.iter().position(|followed| followed == address) else {
            return Ok(());
        };

        // The chain runs upstream, but the loop is written in the direction that values flow.
        let mut names = vec![&*address.wire.node.0];
        for followed in self.chain[start..].iter().rev() {
            names.push(&followed.wire.node.0);
        }
        Err(Error::invalid(format!(
            "the wires make a loop ({}), and a node cannot use its own result.",
            names.join(" → ")
        )))
    }

    fn check_limits(&self) -> Result<()> {
        if self.chain.len() >= MAX_CHAIN {
            let message = format!("more than {MAX_CHAIN} nodes stand in a row here.");
            return Err(Error::invalid(message));
        }
        if self.plan.nodes.len() >= MAX_NODES {
            let message =
                format!("with its groups opened out, the graph has more than {MAX_NODES} nodes.");
            return Err(Error::invalid(message));
        }
        Ok(())
    }
}

/// Naming nodes and reporting their problems.
impl Planner<'_> {
    /// The name of a node in the whole plan, such as `outer/inner`.
    fn path(&self, instance: NetworkInstanceId, id: &NodeId) -> NodeId {
        if instance == MAIN {
            return id.clone();
        }
        let prefix = &self.instances[instance.index()].path_prefix;
        NodeId(format!("{prefix}{id}").into())
    }

    fn report_on_graph(&mut self, severity: Severity, error: Error) {
        self.plan.problems.push(Problem::of_graph(severity, error));
    }

    fn report(&mut self, path: &NodeId, severity: Severity, error: Error) {
        let problem = Problem::of_node(path, severity, error);
        self.plan.problems.push(problem);
    }

    /// Reports a node's error, and adds a step to stand in for the value that is missing.
    fn fail(&mut self, path: &NodeId, error: Error) -> StepId {
        self.report(path, Severity::Error, error);
        self.plan.push(path, Operation::Fail, Vec::new())
    }

    /// Fails a node of which not even the kind of its value is known.
    fn fail_without_kind(&mut self, path: &NodeId, error: Error) -> WireValue {
        WireValue {
            step: self.fail(path, error),
            kind: None,
        }
    }
}

fn find_node<'a>(network: &'a Network, id: &NodeId) -> Result<&'a Node> {
    network.nodes.get(id).ok_or_else(|| {
        let names = network.nodes.keys().map(|known| &known.0);
        Error::invalid(format!("there is no node \"{id}\".")).did_you_mean(&id.0, names)
    })
}

fn unknown_field(field: &str, known_fields: &[&str]) -> Error {
    let message = format!("the field \"{field}\" means nothing to this Inkloom.");
    Error::invalid(message).did_you_mean(field, known_fields)
}

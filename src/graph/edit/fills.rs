//! Adds fills to a drawing's regions, and takes them away, as ordinary nodes.
//!
//! A *fill stack* is the fills that reach the output, from the earliest to the latest. It is read
//! from the wires whenever it is needed, so a graph that was wired by hand can be filled by clicking
//! too. An edit changes the list of fills, and then wires the nodes that gather them afresh.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::drawing::link_to;
use super::{COLUMN_WIDTH, NetworkEditor};
use crate::base::{Error, Result};
use crate::geometry::Point;
use crate::graph::{Document, Literal, Network, Node, NodeId, Setting};

pub const FILL: &str = "artwork.fill";
pub const FILL_BY_TONE: &str = "artwork.shade";
pub const THIS_REGION: &str = "artwork.region";
const GATHER: &str = "artwork.gather";

/// The inputs of a gathering node, from the earliest fill to the latest.
const GATHER_INPUTS: [&str; 8] = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth",
];
const REGIONS_INPUT: &str = "regions";

/// The fills of the drawing that a graph shows.
#[derive(Clone, Debug, PartialEq)]
pub struct FillStack {
    /// The node that gives the regions.
    pub drawing: NodeId,
    /// From the earliest to the latest.
    pub fills: Vec<NodeId>,
    /// The node whose result is drawn. It gathers the fills, unless it is the only one.
    last: NodeId,
    /// The gathering nodes that feed it.
    earlier_gathers: Vec<NodeId>,
}

impl FillStack {
    /// The stack that is nearest to the output of the main network, if there is one.
    pub fn of(document: &Document) -> Option<Self> {
        let network = &document.main;
        let last = nearest_fills(network, document.output()?)?;
        let mut stack = Self {
            drawing: network.nodes[last].source("drawing")?.clone(),
            fills: Vec::new(),
            last: last.clone(),
            earlier_gathers: Vec::new(),
        };

        // The list is worked from its end, so a gathering node's inputs go on it in reverse.
        let mut to_visit = vec![last];
        let mut seen = BTreeSet::new();
        while let Some(id) = to_visit.pop() {
            let Some(node) = network.nodes.get(id).filter(|_| seen.insert(id)) else {
                continue;
            };
            if node.kind != GATHER {
                stack.fills.push(id.clone());
                continue;
            }
            if id != last {
                stack.earlier_gathers.push(id.clone());
            }
            let inputs = GATHER_INPUTS.iter().rev();
            to_visit.extend(inputs.filter_map(|input| node.source(input)));
        }
        Some(stack)
    }
}

/// Searches upstream, breadth first, for a node that gives fills.
fn nearest_fills<'a>(network: &'a Network, output: &'a NodeId) -> Option<&'a NodeId> {
    let mut found = vec![output];
    let mut next = 0;
    while let Some(&id) = found.get(next) {
        next += 1;
        let Some(node) = network.nodes.get(id) else {
            continue;
        };
        if [GATHER, FILL, FILL_BY_TONE].contains(&node.kind.as_str()) {
            return Some(id);
        }
        for wire in node.inputs.values().filter_map(Setting::wire) {
            if !found.contains(&&wire.node) {
                found.push(&wire.node);
            }
        }
    }
    None
}

impl Node {
    /// The node that is wired into an input.
    pub fn source(&self, input: &str) -> Option<&NodeId> {
        Some(&self.inputs.get(input)?.wire()?.node)
    }
}

impl Network {
    /// The points by which a fill names its regions.
    pub fn points_of_fill(&self, fill: &NodeId) -> Vec<Point> {
        let setting = self
            .nodes
            .get(fill)
            .and_then(|node| node.inputs.get(REGIONS_INPUT));
        let Some(Setting::Value(Literal::List(rows))) =
            setting.map(|setting| self.resolve_parameter(setting))
        else {
            return Vec::new();
        };

        let as_point = |row: &Literal| match row {
            Literal::List(numbers) => match numbers[..] {
                [Literal::Number(x), Literal::Number(y)] => Some(Point::new(x, y)),
                _ => None,
            },
            _ => None,
        };
        rows.iter().filter_map(as_point).collect()
    }

    /// Whether a fill may cover regions that it has no point in.
    pub fn fills_unclicked_regions(&self, fill: &NodeId) -> bool {
        self.nodes.get(fill).is_some_and(|node| {
            let select = node
                .inputs
                .get("select")
                .map(|it| self.resolve_parameter(it));
            node.kind != FILL || select.is_some_and(|it| *it != Setting::Value(false.into()))
        })
    }
}

impl NetworkEditor<'_> {
    /// Makes a graph that draws nothing yet show a drawing, ready for its regions to be filled.
    pub fn start_filling(&mut self, path: &Path) -> Result<()> {
        let import = self.show_regions_of(path)?;
        self.expose_at_top(&import, "file", "Drawing")?;

        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        self.network_mut().title = format!("{name} filled");
        Ok(())
    }

    /// Wires a drawing's regions, with no fills yet, under its ink and into the output. Returns the
    /// node that imports them.
    pub(super) fn show_regions_of(&mut self, path: &Path) -> Result<NodeId> {
        let output = self.output()?;
        let [x, y] = self.network().nodes[&output].position;

        let import = self.add("shape.import", [x - 3 * COLUMN_WIDTH, y])?;
        self.set(&import, "file", Some(link_to(path)));
        self.set(&import, "take", Some(Setting::Value("regions".into())));
        let drawing = Some(Setting::from(import.clone()));

        let gather = self.add(GATHER, [x - 2 * COLUMN_WIDTH, y])?;
        self.set(&gather, "drawing", drawing.clone());

        let ink = self.add("artwork.ink", [x - COLUMN_WIDTH, y])?;
        self.set(&ink, "pattern", Some(gather.into()));
        self.set(&ink, "drawing", drawing.clone());
        self.expose_at_top(&ink, "outline", "Outline regions")?;
        self.expose_at_top(&ink, "weight", "Ink weight")?;

        self.set(&output, "pattern", Some(ink.into()));
        self.set(&output, "page_from", drawing);
        Ok(import)
    }

    /// Adds a fill of some kind, with these settings, as the latest of the stack.
    pub fn add_fill(&mut self, kind: &str, settings: BTreeMap<String, Setting>) -> Result<NodeId> {
        let mut stack = self.fill_stack()?;
        let [x, y] = self.network().nodes[&stack.last].position;

        let fill = self.add(kind, [x - COLUMN_WIDTH, y])?;
        self.set(&fill, "drawing", Some(stack.drawing.clone().into()));
        for (input, setting) in settings {
            self.set(&fill, &input, Some(setting));
        }

        stack.fills.push(fill.clone());
        self.gather(stack)?;
        Ok(fill)
    }

    /// Adds a fill by tone under the fills that were clicked, and over any others.
    pub fn add_fill_by_tone(&mut self) -> Result<NodeId> {
        let fill = self.add_fill(FILL_BY_TONE, BTreeMap::new())?;

        let mut stack = self.fill_stack()?;
        let network = self.network();
        let is_clicked = |id: &NodeId| !network.fills_unclicked_regions(id);
        stack.fills.sort_by_key(is_clicked);
        self.gather(stack)?;
        Ok(fill)
    }

    /// Makes a fill the latest of the stack, so that it shows in all its regions.
    pub fn raise_fill(&mut self, fill: &NodeId) -> Result<()> {
        let mut stack = self.fill_stack()?;
        stack.fills.sort_by_key(|id| id == fill);
        self.gather(stack)
    }

    /// Removes a fill, with the nodes that served nothing else.
    pub fn remove_fill(&mut self, fill: &NodeId) -> Result<()> {
        let mut stack = self.fill_stack()?;
        stack.fills.retain(|id| id != fill);
        self.gather(stack)?;

        let sources = self.sources_of(fill);
        self.remove(fill);
        self.remove_unused(sources);
        Ok(())
    }

    /// The nodes that feed one, directly or through others.
    pub(super) fn sources_of(&self, id: &NodeId) -> Vec<NodeId> {
        self.network().upstream([id]).into_iter().cloned().collect()
    }

    /// Removes those of some nodes that feed nothing, or nothing but each other.
    pub(super) fn remove_unused(&mut self, mut candidates: Vec<NodeId>) {
        while let Some(unused) = candidates
            .iter()
            .position(|id| self.inputs_wired_from(id).is_empty())
        {
            self.remove(&candidates.swap_remove(unused));
        }
    }

    /// Replaces the points by which a fill names its regions.
    pub fn set_points_of_fill(&mut self, fill: &NodeId, points: &[Point]) {
        let as_row = |point: &Point| Literal::List(vec![point.x.into(), point.y.into()]);
        let rows = Literal::List(points.iter().map(as_row).collect());
        self.set(fill, REGIONS_INPUT, Some(Setting::Value(rows)));
    }

    fn fill_stack(&self) -> Result<FillStack> {
        FillStack::of(self.document)
            .filter(|_| self.group.is_none())
            .ok_or_else(|| Error::invalid("No drawing with regions is wired to the output here."))
    }

    /// Wires the fills of a stack, in their order, through as few gathering nodes as hold them.
    fn gather(&mut self, stack: FillStack) -> Result<()> {
        let last = self.last_gather(&stack)?;
        let [x, y] = self.network().nodes[&last].position;

        let mut spare_gathers = stack.earlier_gathers;
        let mut waiting = stack.fills;
        while waiting.len() > GATHER_INPUTS.len() {
            let gather = match spare_gathers.pop() {
                Some(spare) => spare,
                None => self.add(GATHER, [x - COLUMN_WIDTH, y - COLUMN_WIDTH])?,
            };
            let earliest: Vec<NodeId> = waiting.drain(..GATHER_INPUTS.len()).collect();
            self.wire_gather(&gather, &stack.drawing, &earliest);
            waiting.insert(0, gather);
        }

        self.wire_gather(&last, &stack.drawing, &waiting);
        for spare in spare_gathers {
            self.remove(&spare);
        }
        Ok(())
    }

    /// The node that gathers the whole stack. A lone fill that is drawn directly is given one.
    fn last_gather(&mut self, stack: &FillStack) -> Result<NodeId> {
        let last = &self.network().nodes[&stack.last];
        if last.kind == GATHER {
            return Ok(stack.last.clone());
        }

        let [x, y] = last.position;
        let gather = self.add(GATHER, [x + COLUMN_WIDTH, y])?;
        for wired in self.inputs_wired_from(&stack.last) {
            self.set(&wired.target, &wired.input, Some(gather.clone().into()));
        }
        Ok(gather)
    }

    fn wire_gather(&mut self, gather: &NodeId, drawing: &NodeId, fills: &[NodeId]) {
        self.set(gather, "drawing", Some(drawing.clone().into()));
        for (index, input) in GATHER_INPUTS.into_iter().enumerate() {
            self.set(gather, input, fills.get(index).cloned().map(Setting::from));
        }
    }
}

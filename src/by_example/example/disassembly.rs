//! Cuts an example into *primitives*, which are its kinds of vertex (Merrell, section 4.1).
//!
//! The example is a set of straight *strokes*. Seen from one end, a stroke has a *label*: its
//! direction, its pen and the faces beside it. Seen from the other, it has that label's *twin*.
//! An *arm* is a half-edge that leaves a vertex, and its *mate* is the other half of that edge.
//!
//! Strokes that are alike share a label. A point where strokes end is a vertex, unless one label
//! runs straight through it, and vertices with the same arms share a primitive. The example is then
//! glued together again as an angle graph, which measures its edges and finds its connected parts.

use super::{Example, common_names};
use crate::base::{Error, Result, limits};
use crate::by_example::alphabet::{
    Alphabet, HalfEdgeLabel, HalfEdgeLabelId, Primitive, PrimitiveId,
};
use crate::by_example::angle_graph::{AngleGraph, Arm, GluedVertex};
use crate::surface::Vec3;

/// Directions are aligned already, so those that are the same differ only by rounding.
const SAME_DIRECTION: f64 = 1e-9;
/// A component of a unit vector that is no larger than this counts as 0.
const NEGLIGIBLE_COMPONENT: f64 = 1e-6;

/// A connected part of an example.
pub struct ExampleComponent {
    pub graph: AngleGraph,
    /// Where each vertex is.
    pub points: Vec<Vec3>,
}

impl Example {
    /// The example's labels and primitives, and its connected parts as graphs of those.
    pub(in crate::by_example) fn disassemble(&self) -> Result<(Alphabet, Vec<ExampleComponent>)> {
        let mut disassembly = Disassembly::new(self);
        disassembly.label_strokes();
        disassembly.find_vertices()?;
        limits::PRIMITIVES.check(
            disassembly.alphabet.primitives.len() as f64,
            || "the example".into(),
            "Draw it with fewer angles and colours.",
        )?;
        disassembly.glue_edges()?;
        if disassembly.point_of_vertex.is_empty() {
            return Err(Error::invalid("the example has no lines to learn from."));
        }

        let components = disassembly.components();
        Ok((disassembly.alphabet, components))
    }
}

/// A stroke, as seen from one of its ends.
#[derive(Clone, Copy)]
struct OutgoingStroke {
    label: HalfEdgeLabelId,
    /// The point at its other end.
    to: usize,
}

/// An example that is being cut up.
struct Disassembly<'a> {
    example: &'a Example,
    alphabet: Alphabet,
    /// The strokes that leave each point of the example.
    outgoing: Vec<Vec<OutgoingStroke>>,
    graph: AngleGraph,
    /// For each vertex of the graph, its index among the example's points. These rise, so that a
    /// binary search finds the vertex at a point.
    point_of_vertex: Vec<usize>,
}

impl<'a> Disassembly<'a> {
    fn new(example: &'a Example) -> Self {
        Self {
            example,
            alphabet: Alphabet {
                faces: example.faces.clone(),
                is_solid: example.is_solid,
                ..Alphabet::default()
            },
            outgoing: vec![Vec::new(); example.points.len()],
            graph: AngleGraph::default(),
            point_of_vertex: Vec::new(),
        }
    }

    /// Gives each stroke a label of the alphabet, and lists it at both of its ends.
    fn label_strokes(&mut self) {
        for stroke in &self.example.strokes {
            let [start, end] = stroke.ends;
            let label = intern_label(&mut self.alphabet.labels, stroke.label);
            self.outgoing[start].push(OutgoingStroke { label, to: end });
            self.outgoing[end].push(OutgoingStroke {
                label: label.twin(),
                to: start,
            });
        }
    }

    /// Adds a vertex, with open arms, for each point that is more than the middle of an edge.
    fn find_vertices(&mut self) -> Result<()> {
        for (point, strokes) in self.outgoing.iter().enumerate() {
            let is_vertex = match strokes[..] {
                [] => false,
                // Twins mean that one line runs straight through.
                [one, other] => one.label != other.label.twin(),
                _ => true,
            };
            if !is_vertex {
                continue;
            }

            let labels = strokes.iter().map(|stroke| stroke.label).collect();
            let Some(primitive) = order_arms(labels, &self.alphabet) else {
                return Err(self.ambiguous_vertex_error(point));
            };
            let id = intern_primitive(&mut self.alphabet.primitives, primitive);
            let vertex = GluedVertex::open(id, &self.alphabet);
            self.graph.vertices.push(vertex);
            self.point_of_vertex.push(point);
        }
        Ok(())
    }

    /// Glues each arm to the one at the other end of its edge, and notes the length in its label.
    fn glue_edges(&mut self) -> Result<()> {
        let arms: Vec<Arm> = self.graph.arms().collect();
        for arm in arms {
            let Some(mate) = self.find_mate(arm) else {
                return Err(self.ambiguous_vertex_error(self.point_of_vertex[arm.vertex]));
            };
            self.graph.glue([arm, mate]);

            let length = self
                .position(arm.vertex)
                .distance(self.position(mate.vertex));
            let id = self.graph.label(arm, &self.alphabet);
            let label = &mut self.alphabet.labels[id.index()];
            label.shortest = label.shortest.min(length);
            label.longest = label.longest.max(length);
        }
        Ok(())
    }

    /// Follows strokes with an arm's label as far as the next vertex, and finds the twin there.
    fn find_mate(&self, arm: Arm) -> Option<Arm> {
        let label = self.graph.label(arm, &self.alphabet);
        let mut point = self.point_of_vertex[arm.vertex];

        // No edge passes more points than there are.
        for _ in 0..self.outgoing.len() {
            let strokes = &self.outgoing[point];
            point = strokes.iter().find(|stroke| stroke.label == label)?.to;
            if let Ok(vertex) = self.point_of_vertex.binary_search(&point) {
                let mut arms = self.graph.arms_of(vertex);
                return arms.find(|&mate| self.graph.label(mate, &self.alphabet) == label.twin());
            }
        }
        None
    }

    fn components(&self) -> Vec<ExampleComponent> {
        let mut is_visited = vec![false; self.graph.vertices.len()];
        let mut components = Vec::new();
        for root in 0..self.graph.vertices.len() {
            if is_visited[root] {
                continue;
            }
            let order = self.graph.breadth_first(root);
            for &vertex in &order {
                is_visited[vertex] = true;
            }
            components.push(ExampleComponent {
                graph: self.graph.subgraph(&order),
                points: order.iter().map(|&vertex| self.position(vertex)).collect(),
            });
        }
        components
    }

    fn position(&self, vertex: usize) -> Vec3 {
        self.example.points[self.point_of_vertex[vertex]]
    }

    /// The error for a point whose strokes have no one order around it.
    fn ambiguous_vertex_error(&self, point: usize) -> Error {
        if self.example.is_solid {
            return Error::invalid("the example has solids that touch at a single corner.")
                .hint("Move them apart, or join them.");
        }
        let Vec3 { x, y, .. } = self.example.points[point];
        let message =
            format!("two lines of the example leave ({x:.0}, {y:.0}) at nearly one angle.");
        Error::invalid(message).hint("Lower \"angle tolerance\".")
    }
}

/// The id of a label, which is added with its twin if it is new. A label keeps only the names that
/// all of its strokes have.
fn intern_label(labels: &mut Vec<HalfEdgeLabel>, label: HalfEdgeLabel) -> HalfEdgeLabelId {
    let known_index = labels.iter().position(|known| {
        known.face_after == label.face_after
            && known.face_before == label.face_before
            && known.pen == label.pen
            && known.direction.abs_diff_eq(label.direction, SAME_DIRECTION)
    });
    if let Some(index) = known_index {
        let id = HalfEdgeLabelId::new(index);
        for half in [id, id.twin()] {
            let known = &mut labels[half.index()];
            known.names = common_names(known.names, label.names);
        }
        return id;
    }

    // Twins are stored side by side, and the one that points forwards comes first.
    let forwards = HalfEdgeLabelId::new(labels.len());
    if points_forwards(label.direction) {
        labels.extend([label, label.reversed()]);
        forwards
    } else {
        labels.extend([label.reversed(), label]);
        forwards.twin()
    }
}

/// Whether the first component that is not 0 is positive. Of a direction and its opposite, that
/// holds for exactly one.
fn points_forwards(direction: Vec3) -> bool {
    direction
        .to_array()
        .into_iter()
        .find(|component| component.abs() > NEGLIGIBLE_COMPONENT)
        .is_some_and(|component| component > 0.0)
}

/// The id of a primitive, which is added if it is new.
fn intern_primitive(primitives: &mut Vec<Primitive>, primitive: Primitive) -> PrimitiveId {
    if let Some(index) = primitives.iter().position(|known| *known == primitive) {
        return PrimitiveId::new(index);
    }
    primitives.push(primitive);
    PrimitiveId::new(primitives.len() - 1)
}

/// Puts the half-edges of a vertex in their order around it, by going from face to face. Returns
/// `None` if two of them point the same way, or if going round once misses some, as it does where
/// two solids touch at a corner.
fn order_arms(mut labels: Vec<HalfEdgeLabelId>, alphabet: &Alphabet) -> Option<Primitive> {
    // Starting from the lowest label makes vertices that are alike come out equal.
    labels.sort_unstable();
    let first = *labels.first()?;

    let mut primitive = Primitive::default();
    let mut remaining = labels.clone();
    let mut current = first;
    while let Some(position) = remaining.iter().position(|&label| label == current) {
        // The next arm is the nearest one that bounds the same face from the other side.
        let face = alphabet[current].face_after;
        let (angle, next) = labels
            .iter()
            .filter(|&&next| alphabet[next].face_before == face)
            .map(|&next| (alphabet.angle_between(current, next), next))
            .min()?;
        primitive.arms.push(remaining.remove(position));
        primitive.angles.push(angle);
        current = next;
    }

    let is_single_cycle = remaining.is_empty() && current == first;
    (is_single_cycle && !any_point_same_way(&labels, alphabet)).then_some(primitive)
}

fn any_point_same_way(labels: &[HalfEdgeLabelId], alphabet: &Alphabet) -> bool {
    let direction = |index: usize| alphabet[labels[index]].direction;
    (0..labels.len()).any(|later| {
        (0..later).any(|earlier| direction(earlier).abs_diff_eq(direction(later), SAME_DIRECTION))
    })
}

//! An example as straight strokes between faces, and how that is cut into primitives (4.1).

mod flat;
mod solid;

use super::alphabet::{Alphabet, Face, FaceId, Half, Label, Primitive, PrimitiveId};
use super::net::{Net, Slot, Vertex};
use crate::base::{Error, Result, limits};
use crate::geometry::{Labels, direction};
use crate::surface::Vec3;

/// How inexact an example may be.
#[derive(Clone, Copy, Debug)]
pub struct Snapping {
    pub degrees: f64,
    pub distance: f64,
}

#[derive(Debug)]
pub struct Sketch {
    faces: Vec<Face>,
    points: Vec<Vec3>,
    /// Each runs from its first point to its second.
    strokes: Vec<([usize; 2], Label)>,
    is_solid: bool,
}

/// A connected part of an example, and where its vertices are.
pub struct Component {
    pub net: Net,
    pub points: Vec<Vec3>,
}

impl Sketch {
    fn new(is_solid: bool) -> Self {
        Self {
            faces: vec![Face::BARE; 2],
            points: Vec::new(),
            strokes: Vec::new(),
            is_solid,
        }
    }

    /// Faces of one colour share a label, with the names that all of them have. With no colour, their names tell.
    fn face(&mut self, face: Face) -> FaceId {
        let is_like = |own: &Face| {
            (own.fill, own.normal) == (face.fill, face.normal)
                && (face.fill.is_some() || own.labels == face.labels)
        };
        let place = self
            .faces
            .iter()
            .skip(2)
            .position(is_like)
            .map_or(self.faces.len(), |place| place + 2);
        self.faces
            .extend((place == self.faces.len()).then_some(face));
        self.faces[place].labels = shared(self.faces[place].labels, face.labels);
        FaceId(place)
    }

    pub(super) fn cut(&self) -> Result<(Alphabet, Vec<Component>)> {
        let mut alphabet = Alphabet {
            faces: self.faces.clone(),
            is_solid: self.is_solid,
            ..Alphabet::default()
        };
        let mut spokes = vec![Vec::new(); self.points.len()];
        for &([start, end], label) in &self.strokes {
            let half = intern(&mut alphabet.labels, label);
            spokes[start].push((half, end));
            spokes[end].push((half.twin(), start));
        }
        let is_corner = |point: usize| !matches!(spokes[point][..], [(one, _), (other, _)] if one == other.twin());
        let corners: Vec<usize> = (0..spokes.len())
            .filter(|&point| !spokes[point].is_empty() && is_corner(point))
            .collect();
        let mut net = Net::default();
        for &corner in &corners {
            let primitive = primitive(
                spokes[corner].iter().map(|spoke| spoke.0).collect(),
                &alphabet,
            )
            .ok_or_else(|| self.tangled(corner))?;
            let id = alphabet
                .primitives
                .iter()
                .position(|own| *own == primitive)
                .unwrap_or(alphabet.primitives.len());
            alphabet
                .primitives
                .extend((id == alphabet.primitives.len()).then_some(primitive));
            net.vertices.push(Vertex::open(PrimitiveId(id), &alphabet));
        }
        limits::PRIMITIVES.check(
            alphabet.primitives.len() as f64,
            || "the example".into(),
            "Draw it with fewer angles and colours.",
        )?;
        for slot in net.slots().collect::<Vec<_>>() {
            let (half, start) = (net.half(slot, &alphabet), corners[slot.vertex]);
            let onward = |point: &usize| {
                spokes[*point]
                    .iter()
                    .find(|spoke| spoke.0 == half)
                    .map(|spoke| spoke.1)
            };
            let end = std::iter::successors(onward(&start), onward)
                .take(spokes.len())
                .find_map(|point| corners.binary_search(&point).ok());
            let mate = end
                .and_then(|end| {
                    net.arms(end)
                        .find(|&arm| net.half(arm, &alphabet) == half.twin())
                })
                .ok_or_else(|| self.tangled(start))?;
            net.link([slot, mate]);
            let (length, lengths) = (
                self.points[start].distance(self.points[corners[mate.vertex]]),
                &mut alphabet.labels[half.0].lengths,
            );
            *lengths = (lengths.0.min(length), lengths.1.max(length));
        }
        if corners.is_empty() {
            return Err(Error::invalid("the example has no lines to learn from."));
        }
        Ok((
            alphabet,
            components(&net, |vertex| self.points[corners[vertex]]),
        ))
    }

    fn tangled(&self, point: usize) -> Error {
        let Vec3 { x, y, .. } = self.points[point];
        Error::invalid(if self.is_solid {
            "the example has solids that touch at a single corner. Move them apart, or join them."
                .into()
        } else {
            format!(
                "two lines of the example leave ({x:.0}, {y:.0}) at nearly one angle. Lower \"angle tolerance\"."
            )
        })
    }
}

fn components(net: &Net, point: impl Fn(usize) -> Vec3) -> Vec<Component> {
    let (mut seen, mut parts) = (vec![false; net.vertices.len()], Vec::new());
    for Slot { vertex, .. } in net.slots() {
        if !seen[vertex] {
            let order = net.reach(vertex);
            order.iter().for_each(|&vertex| seen[vertex] = true);
            parts.push(Component {
                net: net.part(&order),
                points: order.iter().map(|&vertex| point(vertex)).collect(),
            });
        }
    }
    parts
}

fn shared(one: Labels, other: Labels) -> Labels {
    Labels::of(one.names().filter(|name| other.has(name)))
}

/// Of a direction and its opposite, exactly one is forwards.
fn is_forwards(direction: Vec3) -> bool {
    direction
        .to_array()
        .into_iter()
        .find(|part| part.abs() > 1e-6)
        .is_some_and(|part| part > 0.0)
}

fn intern(labels: &mut Vec<Label>, label: Label) -> Half {
    let is_like = |own: &Label| {
        (own.after, own.before, own.pen) == (label.after, label.before, label.pen)
            && own.direction.abs_diff_eq(label.direction, 1e-9)
    };
    let Some(half) = labels.iter().position(is_like).map(Half) else {
        let forwards = is_forwards(label.direction);
        labels.extend(if forwards {
            [label, label.reversed()]
        } else {
            [label.reversed(), label]
        });
        return Half(labels.len() - 1 - usize::from(forwards));
    };
    [half, half.twin()]
        .iter()
        .for_each(|half| labels[half.0].labels = shared(labels[half.0].labels, label.labels));
    half
}

/// Puts half-edges in their order around a vertex, unless they have none.
fn primitive(mut left: Vec<Half>, alphabet: &Alphabet) -> Option<Primitive> {
    left.sort_unstable();
    let all = left.clone();
    let is_doubled = |place: usize| {
        all[..place].iter().any(|&half| {
            alphabet[half]
                .direction
                .abs_diff_eq(alphabet[all[place]].direction, 1e-9)
        })
    };
    let (mut primitive, mut half) = (
        Primitive {
            halves: Vec::new(),
            wedges: Vec::new(),
        },
        *all.first()?,
    );
    while let Some(place) = left.iter().position(|&own| own == half) {
        let beside = all
            .iter()
            .filter(|&&next| alphabet[next].before == alphabet[half].after);
        let (wedge, next) = beside
            .map(|&next| (alphabet.wedge(half, next), next))
            .min()?;
        primitive.halves.push(left.remove(place));
        primitive.wedges.push(wedge);
        half = next;
    }
    (left.is_empty() && half == all[0] && !(0..all.len()).any(is_doubled)).then_some(primitive)
}

/// Gives vectors that are nearly parallel one unit direction, or its opposite. The longer ones count for more, and
/// `tidy` may round what they agree on.
fn aligned(vectors: &[Vec3], degrees: f64, tidy: impl Fn(Vec3) -> Vec3) -> Vec<Vec3> {
    let mut order: Vec<usize> = (0..vectors.len()).collect();
    order.sort_by(|&one, &other| {
        vectors[other]
            .length_squared()
            .total_cmp(&vectors[one].length_squared())
    });
    let (mut sums, mut groups, least) = (
        Vec::<Vec3>::new(),
        vec![0; vectors.len()],
        direction(degrees.max(0.02)).x,
    );
    for place in order {
        let unit = vectors[place].normalize_or(Vec3::X);
        let likeness = sums
            .iter()
            .map(|sum| sum.normalize_or(Vec3::X).dot(unit).abs())
            .enumerate();
        groups[place] = likeness
            .filter(|like| like.1 >= least)
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(sums.len(), |like| like.0);
        match sums.get_mut(groups[place]) {
            Some(sum) => *sum += vectors[place] * sum.dot(unit).signum(),
            None => sums.push(vectors[place]),
        }
    }
    let units: Vec<Vec3> = sums
        .iter()
        .map(|sum| tidy(sum.normalize_or(Vec3::X)))
        .collect();
    vectors
        .iter()
        .zip(groups)
        .map(|(vector, group)| units[group] * units[group].dot(*vector).signum())
        .collect()
}

const UNMEASURED: (f64, f64) = (f64::INFINITY, 0.0);

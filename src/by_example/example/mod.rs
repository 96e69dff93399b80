//! An example, as straight strokes between labelled faces.
//!
//! [`flat`] reads one from a drawing and [`solid`] from a mesh. Real examples are inexact, so both
//! [`align`] its directions, and a drawing has its points moved by [`snap`] first. After that,
//! edges that were meant to be parallel are exactly so, and [`disassembly`] can cut the example
//! into primitives by comparing labels (section 4.1).

mod align;
mod disassembly;
mod flat;
mod snap;
mod solid;

pub use self::disassembly::ExampleComponent;
use super::alphabet::{BACKGROUND_FACES, FaceLabel, FaceLabelId, HalfEdgeLabel};
use crate::base::{Result, limits};
use crate::geometry::Labels;
use crate::surface::Vec3;

/// How inexact a drawing may be.
#[derive(Clone, Copy, Debug)]
pub struct SnapTolerance {
    /// Edges that differ by less count as parallel.
    pub degrees: f64,
    /// Points and lines that come nearer count as touching.
    pub distance: f64,
}

/// The shape that a grammar is learnt from.
#[derive(Debug)]
pub struct Example {
    faces: Vec<FaceLabel>,
    points: Vec<Vec3>,
    strokes: Vec<ExampleStroke>,
    is_solid: bool,
}

/// A straight line of an example. Several in a row may make up one edge.
#[derive(Clone, Copy, Debug)]
struct ExampleStroke {
    /// The points at its start and its end.
    ends: [usize; 2],
    /// As seen from its start. Until the strokes are aligned, the direction is its whole span.
    label: HalfEdgeLabel,
}

impl Example {
    fn new(is_solid: bool) -> Self {
        Self {
            faces: vec![FaceLabel::BARE; BACKGROUND_FACES],
            points: Vec::new(),
            strokes: Vec::new(),
            is_solid,
        }
    }

    /// The label for a face, which is added if it is new.
    ///
    /// Faces with one colour and one normal share a label, which has the names that all of them
    /// have. Faces with no colour are told apart by their names.
    fn intern_face(&mut self, face: FaceLabel) -> FaceLabelId {
        let is_alike = |known: &FaceLabel| {
            known.fill == face.fill
                && known.normal == face.normal
                && (face.fill.is_some() || known.names == face.names)
        };
        let index = match self.faces[BACKGROUND_FACES..].iter().position(is_alike) {
            Some(position) => BACKGROUND_FACES + position,
            None => {
                self.faces.push(face);
                self.faces.len() - 1
            }
        };
        self.faces[index].names = common_names(self.faces[index].names, face.names);
        FaceLabelId::new(index)
    }

    fn stroke_directions(&self) -> Vec<Vec3> {
        let strokes = self.strokes.iter();
        strokes.map(|stroke| stroke.label.direction).collect()
    }
}

fn common_names(one: Labels, other: Labels) -> Labels {
    Labels::from_names(one.names().filter(|name| other.contains(name)))
}

/// Refuses an example with too many points, since reading it takes quadratic time.
fn check_point_count(count: f64, hint: &'static str) -> Result<()> {
    limits::EXAMPLE_POINTS.check(count, || "the example".into(), hint)
}

//! The face labels, half-edge labels and primitives of an example (sections 3.3 and 4.1).
//!
//! A label is a kind of face or half-edge: those that share one are interchangeable. Labels and
//! primitives are stored once, in an [`Alphabet`], and graphs refer to them by index. Half-edge
//! labels come in pairs: an even index points forwards, and the next is its twin.

use std::ops::Index;

use super::boundary::{BoundaryEntry, BoundaryString, Centidegrees, FULL_TURN, HALF_TURN};
use crate::geometry::{Colour, Labels, Pen, angle_of};
use crate::surface::{Vec3, reference_tangent, tangent_coordinates};

/// Declares an index into one of the alphabet's tables, and lets `alphabet[id]` look it up.
macro_rules! alphabet_index {
    ($(#[$doc:meta])* $id:ident => $table:ident: $item:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(usize);

        impl $id {
            pub const fn new(index: usize) -> Self {
                Self(index)
            }

            pub const fn index(self) -> usize {
                self.0
            }
        }

        impl Index<$id> for Alphabet {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.index()]
            }
        }
    };
}

alphabet_index! {
    /// The index of a [`FaceLabel`].
    FaceLabelId => faces: FaceLabel
}
alphabet_index! {
    /// The index of a [`HalfEdgeLabel`].
    HalfEdgeLabelId => labels: HalfEdgeLabel
}
alphabet_index! {
    /// The index of a [`Primitive`].
    PrimitiveId => primitives: Primitive
}

/// The bare page, or what buildings stand on.
pub const GROUND: FaceLabelId = FaceLabelId::new(0);
/// What lies beyond a border that is part of the example (appendix A).
pub const BEYOND_BORDER: FaceLabelId = FaceLabelId::new(1);
/// Every alphabet starts with the two face labels above. The example's own come after them.
pub const BACKGROUND_FACES: usize = 2;

impl FaceLabelId {
    /// Whether it is the ground or what lies beyond the border, and so no part of a shape.
    pub fn is_background(self) -> bool {
        self == GROUND || self == BEYOND_BORDER
    }
}

impl HalfEdgeLabelId {
    /// The label of the other half of the same edge, which is the one that this can be glued to.
    pub fn twin(self) -> Self {
        Self::new(self.index() ^ 1)
    }

    pub fn is_forwards(self) -> bool {
        self.index() & 1 == 0
    }

    /// Whichever of this label and its twin points forwards.
    pub fn forwards(self) -> Self {
        Self::new(self.index() & !1)
    }
}

/// A kind of face.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FaceLabel {
    pub fill: Option<Colour>,
    /// The names by which the user can refer to it.
    pub names: Labels,
    pub normal: Vec3,
}

impl FaceLabel {
    /// A face in the plane of the page, with no fill and no name.
    pub const BARE: Self = Self {
        fill: None,
        names: Labels::NONE,
        normal: Vec3::Z,
    };
}

/// A kind of half-edge.
#[derive(Clone, Copy, Debug)]
pub struct HalfEdgeLabel {
    /// A unit vector that points away from its vertex.
    pub direction: Vec3,
    /// The face on the side of the greater angle.
    pub face_after: FaceLabelId,
    /// The face on the side of the lesser angle.
    pub face_before: FaceLabelId,
    pub pen: Pen,
    /// The names by which the user can refer to it.
    pub names: Labels,
    /// The length of the shortest such edge in the example.
    pub shortest: f64,
    /// The length of the longest such edge in the example.
    pub longest: f64,
}

impl HalfEdgeLabel {
    /// A label with no pen and no names, whose range of lengths is still empty.
    pub fn new(direction: Vec3, face_after: FaceLabelId, face_before: FaceLabelId) -> Self {
        Self {
            direction,
            face_after,
            face_before,
            pen: Pen::default(),
            names: Labels::NONE,
            shortest: f64::INFINITY,
            longest: 0.0,
        }
    }

    /// The same edge, seen from its other end.
    pub fn reversed(self) -> Self {
        Self {
            direction: -self.direction,
            face_after: self.face_before,
            face_before: self.face_after,
            ..self
        }
    }

    pub fn is_border(&self) -> bool {
        self.face_after == BEYOND_BORDER || self.face_before == BEYOND_BORDER
    }
}

/// A kind of vertex, with the half-edges that leave it. These are its *arms*.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Primitive {
    /// The label of each arm, in order of rising angle.
    pub arms: Vec<HalfEdgeLabelId>,
    /// The angle from each arm to the next.
    pub angles: Vec<Centidegrees>,
}

impl Primitive {
    /// One of its arms, with the angle to the next.
    pub fn entry(&self, arm: usize) -> BoundaryEntry {
        BoundaryEntry {
            label: self.arms[arm],
            angle: self.angles[arm],
        }
    }

    /// Its boundary string, with every arm open.
    pub fn boundary(&self) -> BoundaryString {
        (0..self.arms.len()).map(|arm| self.entry(arm)).collect()
    }
}

/// One arm of a primitive.
#[derive(Clone, Copy, Debug)]
pub struct PrimitiveArm {
    pub primitive: PrimitiveId,
    pub arm: usize,
}

/// Everything that the graphs of one example are made of.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    pub faces: Vec<FaceLabel>,
    pub labels: Vec<HalfEdgeLabel>,
    pub primitives: Vec<Primitive>,
    /// Whether the example is made of polyhedra, and not a drawing.
    pub is_solid: bool,
}

impl Alphabet {
    pub fn face_ids(&self) -> impl Iterator<Item = FaceLabelId> + use<> {
        (0..self.faces.len()).map(FaceLabelId::new)
    }

    pub fn label_ids(&self) -> impl Iterator<Item = HalfEdgeLabelId> + use<> {
        (0..self.labels.len()).map(HalfEdgeLabelId::new)
    }

    pub fn primitive_ids(&self) -> impl Iterator<Item = PrimitiveId> + use<> {
        (0..self.primitives.len()).map(PrimitiveId::new)
    }

    /// For each half-edge label, the arms of primitives that can be glued to it.
    pub fn gluing_partners(&self) -> Vec<Vec<PrimitiveArm>> {
        let mut partners = vec![Vec::new(); self.labels.len()];
        for primitive in self.primitive_ids() {
            for (arm, label) in self[primitive].arms.iter().enumerate() {
                partners[label.twin().index()].push(PrimitiveArm { primitive, arm });
            }
        }
        partners
    }

    /// The angle from one half-edge to another, in the face after the first. It is above zero, so
    /// from a half-edge to itself it is a full turn.
    pub fn angle_between(&self, from: HalfEdgeLabelId, to: HalfEdgeLabelId) -> Centidegrees {
        let normal = self[self[from].face_after].normal;
        let difference = self.heading(to, normal) - self.heading(from, normal);
        (difference - 1).rem_euclid(FULL_TURN) + 1
    }

    /// The direction of a half-edge, as an angle in the plane that has this normal.
    ///
    /// Only the forward direction is rounded, and its twin is exactly half a turn further, so that
    /// the angles around a loop add up exactly.
    fn heading(&self, label: HalfEdgeLabelId, normal: Vec3) -> Centidegrees {
        let forwards = self[label.forwards()].direction;
        let degrees = angle_of(tangent_coordinates(
            forwards,
            reference_tangent(normal),
            normal,
        ));
        let rounded = (degrees / 180.0 * f64::from(HALF_TURN)).round() as Centidegrees;
        if label.is_forwards() {
            rounded
        } else {
            rounded + HALF_TURN
        }
    }

    /// The names of an edge and of the faces beside it.
    pub fn names(&self, id: HalfEdgeLabelId) -> Labels {
        let label = &self[id];
        label
            .names
            .union(self[label.face_after].names)
            .union(self[label.face_before].names)
    }

    /// Whether an edge, with the faces beside it, goes by any of the `wanted` names.
    pub fn has_any_name(&self, id: HalfEdgeLabelId, wanted: &[String]) -> bool {
        wanted.iter().any(|name| self.names(id).matches(name))
    }

    pub fn has_border(&self) -> bool {
        self.labels.iter().any(HalfEdgeLabel::is_border)
    }

    /// The face that surrounds everything.
    pub fn outermost_face(&self) -> FaceLabelId {
        if self.has_border() {
            BEYOND_BORDER
        } else {
            GROUND
        }
    }
}

//! The labels and primitives of an example (3.3 and 4.1).

use std::ops::Index;

use super::word::{FULL, STRAIGHT, Turn};
use crate::geometry::{Colour, Labels, Pen, angle_of};
use crate::surface::{Vec3, measured, reference};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FaceId(pub usize);

/// The bare page, or what buildings stand on.
pub const GROUND: FaceId = FaceId(0);
/// What lies beyond a border that is part of the example.
pub const BEYOND: FaceId = FaceId(1);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Face {
    pub fill: Option<Colour>,
    pub labels: Labels,
    pub normal: Vec3,
}

impl Face {
    pub const BARE: Self = Self {
        fill: None,
        labels: Labels::NONE,
        normal: Vec3::Z,
    };
}

/// The label of a half-edge. An even one and the next make up an edge's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Half(pub usize);

impl Half {
    pub fn twin(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn is_forwards(self) -> bool {
        self.0 & 1 == 0
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Label {
    /// Away from its vertex.
    pub direction: Vec3,
    /// The faces on the sides of the greater and of the lesser angle.
    pub after: FaceId,
    pub before: FaceId,
    pub pen: Pen,
    pub labels: Labels,
    /// The shortest and the longest in the example.
    pub lengths: (f64, f64),
}

impl Label {
    pub fn reversed(self) -> Self {
        Self {
            direction: -self.direction,
            after: self.before,
            before: self.after,
            ..self
        }
    }

    pub fn is_border(&self) -> bool {
        self.after == BEYOND || self.before == BEYOND
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PrimitiveId(pub usize);

/// A vertex with its half-edges, which are its arms.
#[derive(Clone, Debug, PartialEq)]
pub struct Primitive {
    /// By rising angle.
    pub halves: Vec<Half>,
    /// From each to the next.
    pub wedges: Vec<Turn>,
}

#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    pub faces: Vec<Face>,
    pub labels: Vec<Label>,
    pub primitives: Vec<Primitive>,
    pub is_solid: bool,
}

impl Alphabet {
    pub fn halves(&self) -> impl Iterator<Item = Half> + use<> {
        (0..self.labels.len()).map(Half)
    }

    pub fn primitive_ids(&self) -> impl Iterator<Item = PrimitiveId> + use<> {
        (0..self.primitives.len()).map(PrimitiveId)
    }

    /// For each label, the primitives and their arms that can be glued to it.
    pub fn partners(&self) -> Vec<Vec<(PrimitiveId, usize)>> {
        let mut partners = vec![Vec::new(); self.labels.len()];
        for id in self.primitive_ids() {
            self[id]
                .halves
                .iter()
                .enumerate()
                .for_each(|(arm, half)| partners[half.twin().0].push((id, arm)));
        }
        partners
    }

    /// The angle from one half-edge to another, in the face after the first. Each direction is rounded once, so that
    /// the angles around a loop add up exactly.
    pub fn wedge(&self, from: Half, to: Half) -> Turn {
        let normal = self[self[from].after].normal;
        let angle = |half: Half| {
            let degrees = angle_of(measured(
                self[Half(half.0 & !1)].direction,
                reference(normal),
                normal,
            ));
            (degrees / 180.0 * f64::from(STRAIGHT)).round() as Turn
                + if half.is_forwards() { 0 } else { STRAIGHT }
        };
        (angle(to) - angle(from) - 1).rem_euclid(FULL) + 1
    }

    /// The labels of an edge and of the faces beside it.
    pub fn names(&self, half: Half) -> Labels {
        self[half]
            .labels
            .joined(self[self[half].after].labels)
            .joined(self[self[half].before].labels)
    }

    pub fn has_border(&self) -> bool {
        self.labels.iter().any(Label::is_border)
    }
}

macro_rules! indexed {
    ($($id:ty => $field:ident: $item:ty),*) => {$(
        impl Index<$id> for Alphabet {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0]
            }
        }
    )*};
}

indexed!(FaceId => faces: Face, Half => labels: Label, PrimitiveId => primitives: Primitive);

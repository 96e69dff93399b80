//! Shapes from an example, after Paul Merrell's *Example-Based Procedural Modeling Using Graph Grammars*.
//!
//! An example is cut into primitives, `learn` finds a grammar from them, and `generate` walks through what that can
//! make. Drawings and polyhedra share all of it, since each angle is measured in its own face.

mod alphabet;
pub mod bend;
pub mod diagram;
mod dice;
pub mod generate;
pub mod learn;
mod net;
mod piece;
mod rewrite;
mod sketch;
mod solve;
#[cfg(test)]
mod tests;
mod word;

use std::sync::Arc;

pub use sketch::{Sketch, Snapping};

use self::alphabet::{Alphabet, FaceId};
use self::piece::Piece;
use crate::surface::Vec3;

#[derive(Debug)]
pub struct Grammar {
    alphabet: Alphabet,
    rules: Vec<Rule>,
    starters: Vec<Starter>,
    /// Whether it can make every shape that has only the example's corners.
    is_complete: bool,
    is_connected: bool,
}

/// Either side can replace the other.
#[derive(Debug)]
struct Rule {
    /// One graph, and the simpler ones that are spliced to the same boundary.
    sides: [Vec<Part>; 2],
}

#[derive(Debug)]
struct Part {
    piece: Arc<Piece>,
    /// For each of its half-edges, the place of that in the rule's boundary.
    places: Vec<usize>,
}

/// A complete graph, which can appear from nothing inside a face.
#[derive(Debug)]
struct Starter {
    part: Part,
    host: FaceId,
    /// A vertex beside the host.
    anchor: usize,
    /// Where its vertices were, if it is a part of the example.
    drawn: Option<Vec<Vec3>>,
}

impl Part {
    fn whole(piece: Arc<Piece>) -> Self {
        Self {
            places: (0..piece.word.len()).collect(),
            piece,
        }
    }
}

impl Grammar {
    pub fn is_solid(&self) -> bool {
        self.alphabet.is_solid
    }

    pub fn summary(&self) -> String {
        let state = if self.is_complete {
            "complete"
        } else {
            "cut short at its size limit"
        };
        let (primitives, rules) = (
            self.alphabet.primitives.len(),
            self.rules.len() + self.starters.len(),
        );
        format!("{primitives} primitives, {rules} rules, {state}")
    }

    /// What a person should be told about it.
    pub fn warning(&self) -> Option<&'static str> {
        self.rules.is_empty().then_some(
            "the example repeats too little to vary, so it can only be stretched and copied. Draw more edges with the \
             same angle and the same colours beside them, or raise \"angle tolerance\".",
        )
    }

    /// The names that its edges and faces go by.
    pub fn names(&self) -> Vec<String> {
        let halves = self
            .alphabet
            .halves()
            .flat_map(|half| self.alphabet.names(half).names());
        halves
            .map(String::from)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    pub fn bytes(&self) -> usize {
        self.rules
            .iter()
            .map(|rule| 400 + 200 * rule.sides[0][0].piece.net.vertices.len())
            .sum()
    }
}

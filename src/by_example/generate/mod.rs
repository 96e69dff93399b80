//! Makes a graph drawing from a grammar by a random walk (section 6, algorithm 3).
//!
//! The drawing starts empty. Each step goes through three stages:
//!
//! 1. [`walk`] proposes a change to the angle graph (section 6.1).
//! 2. [`subproblem`] picks out the edges that the change affects, and [`placing`] samples positions
//!    for them (section 6.2).
//! 3. [`planarity`] and [`cost`] accept or reject each sample (section 6.3).
//!
//! A change that is rejected leaves no trace, so the drawing is valid after every step.

mod cost;
mod drawing;
mod face_planes;
mod grid;
mod placing;
mod planarity;
mod subproblem;
mod walk;

pub use self::drawing::GraphDrawing;
use self::walk::RandomWalk;
use super::alphabet::{Alphabet, HalfEdgeLabelId};
use super::drawing_space::AllowedLengths;
use super::grammar::GraphGrammar;
use crate::base::{Error, Jagged, Progress, Result};
use crate::geometry::{Key, Point};

/// An edge that keeps its length from the example may be this much shorter or longer. A drawing is
/// inexact, and its loops only close with some slack.
const KEPT_LENGTH_MIN: f64 = 0.98;
const KEPT_LENGTH_MAX: f64 = 1.02;

/// What the user asks of a generated shape.
pub struct GenerateOptions<'a> {
    /// How many changes to try.
    pub steps: usize,
    /// The least length of an edge.
    pub shortest: f64,
    /// The greatest length of an edge.
    pub longest: f64,
    /// Each length is a multiple of this. 0 allows any.
    pub multiple: f64,
    /// The least distance between edges that do not meet.
    pub gap: f64,
    /// Edges with these names keep the example's lengths, times `scale`.
    pub keep: &'a [String],
    pub scale: f64,
    /// How many times a starter rule may put a shape on the ground.
    pub pieces: usize,
    /// The fraction of the ground to cover.
    pub cover: f64,
    /// How many vertices to aim for around a point. At 1 they are about two shortest edges apart.
    pub density: &'a dyn Fn(Point) -> Result<f64>,
    /// The names of the edges and faces to use more often.
    pub more_of: &'a [String],
    /// The names of those to use less often.
    pub less_of: &'a [String],
    /// The rings that the shape stays inside.
    pub outline: &'a Jagged<Point>,
    /// Nothing rises above this.
    pub height: f64,
    pub seed: Key,
}

impl GenerateOptions<'_> {
    /// Takes a random walk through the shapes of a grammar, and returns the one that it ends on.
    pub fn generate<'a>(
        &'a self,
        grammar: &'a GraphGrammar,
        progress: &Progress,
    ) -> Result<GraphDrawing<'a>> {
        if self.outline.is_empty() {
            return Ok(GraphDrawing::new(&grammar.alphabet));
        }
        let mut walk = RandomWalk::new(grammar, self)?;

        // The steps are taken off the tally even if the walk is cancelled.
        progress.cells.expect(self.steps);
        let mut done = 0;
        while done < self.steps && progress.check_cancelled().is_ok() {
            walk.step();
            progress.cells.advance(1);
            done += 1;
        }
        progress.cells.retire(done, self.steps);
        progress.check_cancelled()?;

        Ok(walk.drawing)
    }

    /// The lengths that an edge may have, for each half-edge label.
    fn lengths_by_label(&self, alphabet: &Alphabet) -> Result<Vec<AllowedLengths>> {
        if self.longest < self.shortest {
            return Err(Error::invalid("\"longest\" is less than \"shortest\"."));
        }
        if self.multiple > 0.0
            && (self.longest / self.multiple).floor() * self.multiple < self.shortest
        {
            return Err(Error::invalid(
                "no length between \"shortest\" and \"longest\" is a multiple of \"multiple\".",
            ));
        }

        let labels = alphabet.label_ids();
        Ok(labels.map(|id| self.lengths_of(id, alphabet)).collect())
    }

    fn lengths_of(&self, id: HalfEdgeLabelId, alphabet: &Alphabet) -> AllowedLengths {
        let label = &alphabet[id];
        if label.is_border() {
            // The border has to go around the result, however large that is.
            AllowedLengths {
                min: self.shortest,
                max: f64::MAX,
                multiple: 0.0,
            }
        } else if alphabet.has_any_name(id, self.keep) {
            AllowedLengths {
                min: KEPT_LENGTH_MIN * self.scale * label.shortest,
                max: KEPT_LENGTH_MAX * self.scale * label.longest,
                multiple: 0.0,
            }
        } else {
            AllowedLengths {
                min: self.shortest,
                max: self.longest,
                multiple: self.multiple,
            }
        }
    }
}

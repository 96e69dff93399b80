//! Applies an operator to one shape (section 4).
//!
//! This evaluates the operator's parameters at the shape, calls its algorithm, and makes new shapes
//! of the pieces. A shape that is not cut passes through whole, so the output always tiles it.

use std::sync::Arc;

use super::placement::ShapePlacement;
use super::regular_split::RegularSplit;
use super::stippling::Stippling;
use super::{StippleMark, TangleOperator, outline};
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Area, Colour, Curves, Key};
use crate::tangle::grammar::{REMAINDER, RESULT};
use crate::tangle::piece::{CutPiece, Subdivision};
use crate::tangle::shape::TangleShape;
use crate::tangle::streamlines;

/// An operator, with the settings that are common to all the shapes of one step.
pub struct Application<'a> {
    pub operator: &'a TangleOperator,
    /// The source of the step's randomness.
    pub seed: Key,
    pub ink: Colour,
    /// A shape with less area is not cut.
    pub min_area: f64,
    /// Whether the odd pieces of a split go to the remainder, as when a rule gives two tags.
    pub separates_odd_pieces: bool,
}

/// What an operator makes of some shapes.
#[derive(Default)]
pub struct OperatorOutput {
    /// The shapes of the [`RESULT`], and those of the [`REMAINDER`].
    pub shapes: [Vec<TangleShape>; 2],
    /// Stipples, which are drawn over the shapes.
    pub marks: Curves,
}

impl OperatorOutput {
    /// A single shape, in the output of the given index.
    fn single(output_index: usize, shape: TangleShape) -> Self {
        let mut output = Self::default();
        output.shapes[output_index].push(shape);
        output
    }
}

impl Application<'_> {
    /// Applies the operator to a shape. Its parameters are evaluated at `site`.
    pub fn apply(&self, shape: &TangleShape, site: &Site) -> Result<OperatorOutput> {
        let mut shape = shape.clone();
        shape.steps_since_cut += 1;

        match self.operator {
            // Grouping concerns the group as a whole, and leaves each shape as it is.
            TangleOperator::Ungroup | TangleOperator::Regroup { .. } => {
                Ok(OperatorOutput::single(RESULT, shape))
            }
            TangleOperator::Fill { colour } => {
                shape.area.fill = Some(evaluate_or(colour.as_ref(), site, self.ink)?);
                Ok(OperatorOutput::single(RESULT, shape))
            }
            TangleOperator::Invert if shape.is_odd => Ok(OperatorOutput::single(REMAINDER, shape)),
            TangleOperator::Invert => {
                shape.area.fill = Some(self.ink);
                Ok(OperatorOutput::single(RESULT, shape))
            }
            TangleOperator::Stippling {
                mark,
                spacing,
                tone,
            } => Ok(OperatorOutput {
                marks: self.stipple(&shape, site, *mark, spacing, tone.as_ref())?,
                ..OperatorOutput::single(RESULT, shape)
            }),
            TangleOperator::RegularSplit { .. }
            | TangleOperator::StreamlineSplit { .. }
            | TangleOperator::Outline { .. }
            | TangleOperator::Place { .. } => {
                let subdivision = self.subdivide(&mut shape, site)?;
                Ok(self.shapes_from(subdivision, shape))
            }
        }
    }

    /// Runs a geometric operator. A regular split also turns the shape's orientation.
    fn subdivide(&self, shape: &mut TangleShape, site: &Site) -> Result<Subdivision> {
        if shape.polygon.area < self.min_area {
            return Ok(Subdivision::default());
        }
        let seed = self.seed_for(shape);
        let progress = site.progress();

        match self.operator {
            TangleOperator::RegularSplit {
                curve,
                spacing,
                cycle,
                angle,
                dual,
            } => {
                let angle = evaluate_or(angle.as_ref(), site, self.orientation_of(shape))?;
                // The next split runs across this one. Only a diagonal does that to a grid.
                let turn = if *dual { 45.0 } else { 90.0 };
                shape.orientation = Some(angle + turn);

                let split = RegularSplit {
                    curve,
                    spacing: spacing.at(site)?,
                    cycle,
                    angle,
                    dual: *dual,
                };
                Ok(self.divide_by_parity(split.cut(&shape.polygon)?))
            }
            TangleOperator::StreamlineSplit {
                direction: flow,
                spacing,
            } => {
                let spacing = spacing.at(site)?;
                let pieces = streamlines::split(&shape.polygon, *flow, spacing, seed, progress)?;
                Ok(self.divide_by_parity(pieces))
            }
            TangleOperator::Outline { width } => {
                outline::cut_border(&shape.polygon, width.at(site)?)
            }
            TangleOperator::Place {
                shape: stamp,
                size,
                distance,
            } => {
                let placement = ShapePlacement {
                    stamp: stamp.as_deref(),
                    size: size.at(site)?,
                    distance: distance.at(site)?,
                    seed,
                };
                placement.cut(&shape.polygon, progress)
            }
            _ => Ok(Subdivision::default()),
        }
    }

    fn divide_by_parity(&self, pieces: Vec<CutPiece>) -> Subdivision {
        let (remainder, result) = pieces
            .into_iter()
            .partition(|piece| self.separates_odd_pieces && piece.is_odd);
        Subdivision { result, remainder }
    }

    /// The pieces of `parent` as shapes, or the parent itself if it was not cut in two or more.
    fn shapes_from(&self, subdivision: Subdivision, mut parent: TangleShape) -> OperatorOutput {
        if subdivision.piece_count() < 2 {
            // It is its own first piece, and so even. If there was no room for an inside or for a
            // placed copy, all of it is the remainder.
            parent.is_odd = false;
            let output_index = if self.operator.has_remainder() {
                REMAINDER
            } else {
                RESULT
            };
            return OperatorOutput::single(output_index, parent);
        }

        OperatorOutput {
            shapes: [
                self.children(&parent, RESULT, subdivision.result),
                self.children(&parent, REMAINDER, subdivision.remainder),
            ],
            marks: Curves::default(),
        }
    }

    /// Shapes that inherit the parent's fill, labels and orientation, and each get a new key.
    fn children(
        &self,
        parent: &TangleShape,
        output_index: usize,
        pieces: Vec<CutPiece>,
    ) -> Vec<TangleShape> {
        let seed = self.seed_for(parent);
        let child = |(piece_index, piece): (usize, CutPiece)| TangleShape {
            polygon: Arc::new(piece.polygon),
            area: Area {
                key: seed.with_cell(output_index as i64, piece_index as i64),
                ..parent.area
            },
            orientation: parent.orientation,
            is_odd: piece.is_odd,
            steps_since_cut: 0,
        };
        pieces.into_iter().enumerate().map(child).collect()
    }

    fn stipple(
        &self,
        shape: &TangleShape,
        site: &Site,
        mark: StippleMark,
        spacing: &Field<f64>,
        tone: Option<&Field<f64>>,
    ) -> Result<Curves> {
        let stippling = Stippling {
            mark,
            spacing: spacing.at(site)?,
            tone,
            angle: self.orientation_of(shape),
            ink: self.ink,
            seed: self.seed_for(shape),
        };
        stippling.draw(&shape.polygon, site)
    }

    fn seed_for(&self, shape: &TangleShape) -> Key {
        self.seed.with_key(shape.area.key)
    }

    /// Shapes that have never been split all take one direction, which chance picks for the group.
    fn orientation_of(&self, shape: &TangleShape) -> f64 {
        let group_orientation = 180.0 * self.seed.with(1).random_fraction();
        shape.orientation.unwrap_or(group_orientation)
    }
}

/// The value of an optional parameter at a site.
fn evaluate_or<T: Clone>(field: Option<&Field<T>>, site: &Site, default: T) -> Result<T> {
    match field {
        Some(field) => field.at(site),
        None => Ok(default),
    }
}

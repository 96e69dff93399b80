//! Applies an operator to one piece.

use std::sync::Arc;

use super::piece::{Part, Piece};
use super::place::Placing;
use super::split::Split;
use super::stipple::Stippling;
use super::{Operator, border, streamlines};
use crate::base::Result;
use crate::field::Site;

use crate::geometry::{Area, Colour, Curves, Key};

/// What one step shares among its pieces.
pub struct Application<'a> {
    pub operator: &'a Operator,
    pub key: Key,
    pub ink: Colour,
    /// A piece with less area is not cut.
    pub least_area: f64,
}

/// The pieces for a rule's first tag and for its second, and marks that are drawn over them.
#[derive(Default)]
pub struct Made {
    pub pieces: [Vec<Piece>; 2],
    pub marks: Curves,
}

impl Application<'_> {
    /// `site` is the piece's own. With `alternates`, the odd pieces of a split take the second tag.
    pub fn to(&self, piece: &Piece, site: &Site, alternates: bool) -> Result<Made> {
        let (outline, progress, seed) = (
            &*piece.outline,
            site.progress(),
            self.key.and(piece.area.key),
        );
        let (mut made, mut kept) = (
            Made::default(),
            Piece {
                idle: piece.idle + 1,
                ..piece.clone()
            },
        );
        // Shapes that have never been split share one direction, which chance picks for their group.
        let orientation = piece.orientation.unwrap_or(180.0 * self.key.with(1).unit());
        let by_parity = |parts: Vec<Part>| {
            <[_; 2]>::from(
                parts
                    .into_iter()
                    .partition::<Vec<_>, _>(|part| !(alternates && part.1)),
            )
        };
        let parts = match self.operator {
            operator if operator.cuts() && outline.area < self.least_area => Default::default(),
            Operator::Split {
                curve,
                spacing,
                cycle,
                angle,
                dual,
            } => {
                let angle = angle
                    .as_ref()
                    .map_or(Ok(orientation), |angle| angle.at(site))?;
                // Only a diagonal runs across both directions of a grid.
                kept.orientation = Some(angle + if *dual { 45.0 } else { 90.0 });
                by_parity(
                    Split {
                        curve,
                        spacing: spacing.at(site)?,
                        cycle,
                        angle,
                        dual: *dual,
                    }
                    .of(outline)?,
                )
            }
            Operator::Streamlines { flow, spacing } => by_parity(streamlines::split(
                outline,
                *flow,
                spacing.at(site)?,
                seed,
                progress,
            )?),
            Operator::Outline { width } => border::parted(outline, width.at(site)?)?,
            Operator::Place {
                shape,
                size,
                distance,
            } => Placing {
                shape: shape.as_deref(),
                size: size.at(site)?,
                distance: distance.at(site)?,
                seed,
            }
            .of(outline, progress)?,
            Operator::Fill { colour } => {
                kept.area.fill = Some(
                    colour
                        .as_ref()
                        .map_or(Ok(self.ink), |colour| colour.at(site))?,
                );
                Default::default()
            }
            Operator::Invert => {
                kept.area.fill = if piece.is_odd {
                    piece.area.fill
                } else {
                    Some(self.ink)
                };
                made.pieces[usize::from(piece.is_odd)].push(kept);
                return Ok(made);
            }
            Operator::Stipple {
                mark,
                spacing,
                tone,
            } => {
                let tone = tone
                    .as_ref()
                    .map(|tone| move |point| tone.at_point(site, point));
                let tone = tone.as_ref().map(|tone| tone as _);
                made.marks = Stippling {
                    mark: *mark,
                    spacing: spacing.at(site)?,
                    tone,
                    angle: orientation,
                    ink: self.ink,
                    seed,
                }
                .of(outline, progress)?;
                Default::default()
            }
            Operator::Ungroup | Operator::Regroup { .. } => Default::default(),
        };
        if parts[0].len() + parts[1].len() < 2 {
            // With no room for an inside or a copy, all of it is the remainder.
            made.pieces[usize::from(self.operator.has_remainder())].push(Piece {
                is_odd: kept.is_odd && !self.operator.cuts(),
                ..kept
            });
            return Ok(made);
        }
        for (slot, parts) in parts.into_iter().enumerate() {
            let child = |(number, (outline, is_odd)): (usize, Part)| Piece {
                outline: Arc::new(outline),
                area: Area {
                    key: seed.at(slot as i64, number as i64),
                    ..piece.area
                },
                orientation: kept.orientation,
                is_odd,
                idle: 0,
            };
            made.pieces[slot] = parts.into_iter().enumerate().map(child).collect();
        }
        Ok(made)
    }
}

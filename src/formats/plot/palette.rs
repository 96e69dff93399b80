//! Chooses a few inks to stand for all the colours of a picture.
//!
//! The choice is greedy. The most used ink comes first, and each next one is the ink that those
//! chosen so far would draw worst, weighted by how much it is used.

use rustc_hash::FxHashMap;

use crate::geometry::{Colour, Labels};

/// A colour as it looks on the paper. Inks of different layers never share a pen.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ink {
    pub colour: Colour,
    pub layer: Labels,
}

struct InkCandidate {
    ink: Ink,
    uses: f64,
    /// The distance to the nearest chosen ink of its layer. It is infinite until there is one.
    error: f64,
}

impl InkCandidate {
    /// An infinite error is capped, so that the number of uses can still decide.
    fn priority(&self) -> f64 {
        self.uses.sqrt() * self.error.min(1e9).powi(2)
    }
}

/// Chooses up to `max_inks` of the inks in `uses`, or more if some layer would be left with none.
pub fn choose_inks(uses: impl Iterator<Item = Ink>, max_inks: usize) -> Vec<Ink> {
    let mut candidates = count_uses(uses);
    let mut chosen = Vec::new();

    while let Some(next) = most_needed(&candidates, chosen.len() < max_inks) {
        chosen.push(next);
        for candidate in &mut candidates {
            if candidate.ink.layer == next.layer {
                let distance = colour_distance(candidate.ink.colour, next.colour);
                candidate.error = candidate.error.min(distance);
            }
        }
    }
    chosen
}

/// The distinct inks, in the order of their first use.
fn count_uses(uses: impl Iterator<Item = Ink>) -> Vec<InkCandidate> {
    let mut candidates = Vec::new();
    let mut index_of = FxHashMap::default();

    for ink in uses {
        let index = *index_of.entry(ink).or_insert(candidates.len());
        if index == candidates.len() {
            candidates.push(InkCandidate {
                ink,
                uses: 0.0,
                error: f64::INFINITY,
            });
        }
        candidates[index].uses += 1.0;
    }
    candidates
}

/// The ink to choose next. With no pen to spare, only a layer that has no ink yet gets one.
fn most_needed(candidates: &[InkCandidate], has_spare_pen: bool) -> Option<Ink> {
    candidates
        .iter()
        .filter(|candidate| candidate.error > 0.0)
        .filter(|candidate| has_spare_pen || candidate.error.is_infinite())
        .max_by(|a, b| a.priority().total_cmp(&b.priority()))
        .map(|candidate| candidate.ink)
}

/// The index of the ink in `palette` that is of the same layer as `wanted`, and nearest in colour.
pub fn nearest_ink(palette: &[Ink], wanted: Ink) -> Option<usize> {
    let distance = |index: usize| colour_distance(palette[index].colour, wanted.colour);
    (0..palette.len())
        .filter(|&index| palette[index].layer == wanted.layer)
        .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
}

/// The Euclidean distance in RGB, with each channel from 0 to 255.
pub fn colour_distance(Colour(a): Colour, Colour(b): Colour) -> f64 {
    let squared: f64 = (0..3)
        .map(|channel| (f64::from(a[channel]) - f64::from(b[channel])).powi(2))
        .sum();
    squared.sqrt()
}

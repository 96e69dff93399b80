//! Gives the copies of an area the keys that drawing the pattern directly would give them.
//!
//! Random values are hashed from keys, so a random mapper draws the same on an unfolded pattern
//! only if the keys are the same. A regular partition hashes each face's key from its coordinates
//! in the partition's own lattice, such as its column and row. Those grow by a fixed step with each
//! period, so the key of any copy follows from the coordinates of the original.

use std::collections::HashMap;

use super::census::TileCensus;
use crate::geometry::grid::IntVec2;
use crate::geometry::{Area, Basis, Key, Torus};

/// A partition's hash of its seed, a face's lattice coordinates, and which of the faces at those
/// coordinates it is.
type FaceHash = fn(Key, IntVec2, u64) -> Key;

/// How a regular partition keyed the faces of a patch.
#[derive(Clone, Debug)]
pub struct FaceNaming {
    pub hash: FaceHash,
    pub seed: Key,
    /// The moves on the page after which the partition repeats.
    pub periods: Basis,
    /// What each of those moves adds to a face's lattice coordinates.
    pub cells_per_period: Torus,
    pub faces: Vec<LatticeFace>,
}

/// What a partition hashes, with its seed, to key one face.
#[derive(Clone, Copy, Debug)]
pub struct LatticeFace {
    pub coordinates: IntVec2,
    /// Which of the faces at those coordinates it is.
    pub part: u64,
}

/// The keys of all the copies of one area of the motif.
#[derive(Clone, Copy, Debug)]
pub(super) struct CopyKeys {
    hash: FaceHash,
    seed: Key,
    /// The lattice coordinates of the original.
    coordinates: IntVec2,
    part: u64,
    /// What each period of the tiled map adds to the coordinates.
    per_period: Torus,
}

impl CopyKeys {
    /// The key of the copy that is `shift` periods from the original.
    pub fn at(&self, shift: IntVec2) -> Key {
        let coordinates = self.coordinates + self.per_period.translation(shift);
        (self.hash)(self.seed, coordinates, self.part)
    }
}

/// For each area of the motif, the rule that gives its key in all nine tiles, if there is one. Of
/// several namings that fit an area, the last is used.
pub(super) fn recover_copy_keys(
    areas: &[Area],
    census: &TileCensus,
    basis: Basis,
    namings: &[FaceNaming],
) -> Vec<Option<CopyKeys>> {
    let mut recovered = vec![None; census.originals.len()];
    for naming in namings {
        let by_key = candidates_by_key(naming, basis);
        let mut candidates: Vec<Option<CopyKeys>> = census
            .originals
            .iter()
            .map(|original| by_key.get(&areas[original.index].key).copied())
            .collect();

        // A rule that fits the original must also predict the keys of its eight copies.
        for member in census.members() {
            let candidate = &mut candidates[member.copy.class];
            if candidate.is_some_and(|keys| keys.at(member.copy.shift) != areas[member.index].key) {
                *candidate = None;
            }
        }

        for (recovered, candidate) in recovered.iter_mut().zip(candidates) {
            if candidate.is_some() {
                *recovered = candidate;
            }
        }
    }
    recovered
}

/// A rule for each face that a partition drew, under that face's key.
fn candidates_by_key(naming: &FaceNaming, basis: Basis) -> HashMap<Key, CopyKeys> {
    // A period of the tiled map is a whole number of the partition's periods.
    let [u, v] = [basis.u, basis.v].map(|period| {
        let repeats = IntVec2::nearest(naming.periods.coordinates_of(period));
        naming.cells_per_period.translation(repeats)
    });

    naming
        .faces
        .iter()
        .map(|&LatticeFace { coordinates, part }| CopyKeys {
            hash: naming.hash,
            seed: naming.seed,
            coordinates,
            part,
            per_period: Torus { u, v },
        })
        .map(|keys| (keys.at(IntVec2::default()), keys))
        .collect()
}

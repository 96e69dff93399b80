//! Joins cells into regions of one slope, by Ward's rule: the pair that adds least to the variance goes first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::base::{Progress, Result};
use crate::geometry::Vec2;

/// How much a face's width in place counts, beside a steep slope's change. It keeps faces compact on even ground.
const COMPACT: f64 = 0.16;
/// The share of the pairs that a round may join.
const CHEAPEST: f64 = 0.3;

/// For each cell, the first cell of its region.
pub fn merged(
    slopes: &[Vec2],
    columns: usize,
    wanted: usize,
    progress: &Progress,
) -> Result<Vec<usize>> {
    let (cells, scale) = (
        slopes.len(),
        COMPACT * (wanted as f64 / slopes.len() as f64).sqrt(),
    );
    let place = |cell: usize| Vec2::new((cell % columns) as f64, (cell / columns) as f64) * scale;
    // The number of cells, and their mean slope and place.
    let mut regions: Vec<(f64, [Vec2; 2])> = (0..cells)
        .map(|cell| (1.0, [slopes[cell], place(cell)]))
        .collect();
    let across = (0..cells)
        .filter(|cell| (cell + 1) % columns != 0)
        .map(|cell| [cell, cell + 1]);
    let mut pairs: Vec<[usize; 2]> = across
        .chain((columns..cells).map(|cell| [cell - columns, cell]))
        .collect();
    let (mut owners, mut count): (Vec<usize>, _) = ((0..cells).collect(), cells);
    while count > wanted && !pairs.is_empty() {
        progress.check_cancelled()?;
        let cost = |&pair: &[usize; 2]| {
            let [one, other] = pair.map(|region| regions[region]);
            let apart = (one.1[0] - other.1[0]).hypot2() + (one.1[1] - other.1[1]).hypot2();
            (
                (apart * one.0 * other.0 / (one.0 + other.0)).to_bits(),
                pair,
            )
        };
        let (mut costs, mut joined): (Vec<_>, _) =
            (pairs.par_iter().map(cost).collect(), vec![false; cells]);
        let cheapest = (CHEAPEST * costs.len() as f64) as usize;
        costs.select_nth_unstable(cheapest);
        costs[..=cheapest].par_sort_unstable();
        for &(_, [one, other]) in &costs[..=cheapest] {
            if count > wanted && !joined[one] && !joined[other] {
                let ((size, means), (more, others)) = (regions[one], regions[other]);
                regions[one] = (
                    size + more,
                    [0, 1].map(|part| means[part].lerp(others[part], more / (size + more))),
                );
                (joined[one], joined[other], owners[other], count) = (true, true, one, count - 1);
            }
        }
        pairs = pairs
            .iter()
            .map(|pair| pair.map(|region| owners[region]))
            .filter(|[one, other]| one != other)
            .map(|[one, other]| [one.min(other), one.max(other)])
            .collect();
        pairs.par_sort_unstable();
        pairs.dedup();
    }
    // An owner always comes before its cell.
    (0..cells).for_each(|cell| owners[cell] = owners[owners[cell]]);
    Ok(without_slivers(&owners, columns, |cell, region| {
        (slopes[cell] - regions[region].1[0]).hypot2()
    }))
}

/// A rounded crest makes slivers of its own, whose sides would draw it several times. So each region shrinks by a
/// cell, and what is left grows back a ring at a time, first into the cells that it fits best.
fn without_slivers(
    owners: &[usize],
    columns: usize,
    misfit: impl Fn(usize, usize) -> f64,
) -> Vec<usize> {
    let beside = |cell: usize| crate::terrain::beside(cell, columns, owners.len());
    let mut kept: Vec<Option<usize>> = (0..owners.len())
        .map(|cell| {
            Some(owners[cell]).filter(|&own| beside(cell).all(|other| owners[other] == own))
        })
        .collect();
    let claims = |cell: usize, region: usize, kept: &[Option<usize>]| {
        let open: SmallVec<[usize; 4]> = beside(cell)
            .filter(|&other| kept[other].is_none())
            .collect();
        open.into_iter().map(move |other| (other, region))
    };
    let ranked = |ring: usize, (cell, region): (usize, usize)| {
        Reverse((ring, misfit(cell, region).to_bits(), cell, region))
    };
    let mut front: BinaryHeap<_> = (0..owners.len())
        .filter_map(|cell| Some(claims(cell, kept[cell]?, &kept)))
        .flatten()
        .map(|claim| ranked(0, claim))
        .collect();
    while let Some(Reverse((ring, _, cell, region))) = front.pop() {
        if kept[cell].is_none() {
            kept[cell] = Some(region);
            front.extend(claims(cell, region, &kept).map(|claim| ranked(ring + 1, claim)));
        }
    }
    kept.into_iter().map(Option::unwrap_or_default).collect()
}

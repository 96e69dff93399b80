//! Removes the thin regions from a grid of regions.
//!
//! A rounded crest becomes several slivers side by side, whose borders would draw it several times.
//! So every region is eroded by one cell, which erases the slivers. What is left then grows back,
//! one ring of cells at a time, and within a ring first into the cells that it fits best.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::terrain::grid::neighbours;

/// A region's bid for a free cell beside it. The lowest bid wins, in the order of the fields.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CellClaim {
    /// How many rings the region has grown before this cell.
    ring: usize,
    /// The bits of floats that are not negative are ordered as the floats are.
    misfit_bits: u64,
    cell: usize,
    region: usize,
}

/// Returns each cell's new region. `misfit` tells how badly a cell would fit in a region.
pub fn remove_slivers(
    region_of: &[usize],
    columns: usize,
    misfit: impl Fn(usize, usize) -> f64,
) -> Vec<usize> {
    let mut growth = RegionRegrowth {
        region_of: eroded(region_of, columns),
        columns,
        misfit,
        claims: BinaryHeap::new(),
    };

    for cell in 0..region_of.len() {
        if let Some(region) = growth.region_of[cell] {
            growth.claim_neighbours(cell, region, 0);
        }
    }
    while let Some(Reverse(claim)) = growth.claims.pop() {
        if growth.region_of[claim.cell].is_none() {
            growth.region_of[claim.cell] = Some(claim.region);
            growth.claim_neighbours(claim.cell, claim.region, claim.ring + 1);
        }
    }

    // Cells stay free only if every region was erased, and then they form one region.
    let regions = growth.region_of.into_iter();
    regions.map(Option::unwrap_or_default).collect()
}

/// Frees every cell that touches another region.
fn eroded(region_of: &[usize], columns: usize) -> Vec<Option<usize>> {
    let region_if_interior = |cell: usize| {
        let region = region_of[cell];
        let mut around = neighbours(cell, columns, region_of.len());
        let is_interior = around.all(|neighbour| region_of[neighbour] == region);
        is_interior.then_some(region)
    };
    (0..region_of.len()).map(region_if_interior).collect()
}

struct RegionRegrowth<F> {
    /// A free cell has no region.
    region_of: Vec<Option<usize>>,
    columns: usize,
    misfit: F,
    claims: BinaryHeap<Reverse<CellClaim>>,
}

impl<F: Fn(usize, usize) -> f64> RegionRegrowth<F> {
    /// Bids for the free cells beside one of a region's cells.
    fn claim_neighbours(&mut self, cell: usize, region: usize, ring: usize) {
        for neighbour in neighbours(cell, self.columns, self.region_of.len()) {
            if self.region_of[neighbour].is_none() {
                self.claims.push(Reverse(CellClaim {
                    ring,
                    misfit_bits: (self.misfit)(neighbour, region).to_bits(),
                    cell: neighbour,
                    region,
                }));
            }
        }
    }
}

//! The material that a drawing stands for, when its parts are only outlined.
//!
//! People who draw for a cutter give a part no fill, and outline it with the finest line there is.
//! The outline may be many loose lines and arcs. So bare regions are counted from the outside in:
//! the first is material, one within that is a hole, and so on.

use std::collections::VecDeque;

use super::Artwork;
use crate::base::Jagged;
use crate::geometry::nearest::SegmentIndex;
use crate::geometry::{AreaId, Curves, polyline};

/// A stroke up to this width in px, about 0.8 mm, is only an outline.
const WIDEST_OUTLINE: f64 = 3.0;
/// Allows for the straightening of borders, in px.
const BORDER_TOLERANCE: f64 = 0.2;

impl Artwork {
    /// Drops the bare regions that are holes, and the fine lines for which borders now stand. So an
    /// outline is there only once, to be cut once.
    pub fn into_material(mut self) -> Self {
        // A region with a colour is material at any depth.
        let is_odd = at_odd_depth(&self.regions);
        let is_material: Vec<bool> = std::iter::zip(self.regions.areas(), is_odd)
            .map(|(region, is_odd)| is_odd || region.fill.is_some())
            .collect();
        self.regions = self
            .regions
            .filtered(|region| is_material[region.index()], |_| false);

        // A fine line is an outline if its middle point lies on a border. Filled ink has no pen
        // width, so it always stays.
        let borders = SegmentIndex::from_drawn_curves(&self.regions);
        let ink = self.linework.ink;
        let is_outline: Vec<bool> = ink
            .iter()
            .map(|(points, line)| {
                let width = line.pen.width.map_or(f64::MAX, f64::from);
                let middle = polyline::at_fraction(points, 0.5);
                let reach = width / 2.0 + BORDER_TOLERANCE;
                width <= WIDEST_OUTLINE && borders.clearance(middle, 2.0 * reach) < reach
            })
            .collect();
        self.linework.ink = ink.filtered(|_| true, |curve| !is_outline[curve]);
        self
    }
}

/// For each region, whether the fewest borders between it and the outside are an odd number.
fn at_odd_depth(regions: &Curves) -> Vec<bool> {
    let outside = regions.areas().len();
    let index_of = |side: Option<AreaId>| side.map_or(outside, AreaId::index);
    let links = regions.lines().iter().flat_map(|line| {
        let [right, left] = [line.right, line.left].map(index_of);
        [(right, left), (left, right)]
    });
    let neighbours = Jagged::grouped(outside + 1, links);

    let mut is_odd = vec![None; outside + 1];
    is_odd[outside] = Some(false);
    let mut queue = VecDeque::from([(outside, false)]);
    while let Some((region, region_is_odd)) = queue.pop_front() {
        for &neighbour in &neighbours[region] {
            if is_odd[neighbour].is_none() {
                is_odd[neighbour] = Some(!region_is_odd);
                queue.push_back((neighbour, !region_is_odd));
            }
        }
    }
    is_odd.into_iter().map(|odd| odd == Some(true)).collect()
}

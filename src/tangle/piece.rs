//! The pieces that a geometric operator cuts a polygon into.
//!
//! Pieces come in a fixed order, and each is even or odd like the squares of a chessboard. Later
//! rules use the order to regroup them, and the parity to treat every other one differently.

use std::collections::{HashMap, VecDeque};

use super::polygon::Polygon;
use crate::base::Jagged;
use crate::geometry::boolean::{self, Rings};
use crate::geometry::{GridPoint, Point};

/// One of the polygons that a larger one was cut into.
pub struct CutPiece {
    pub polygon: Polygon,
    pub is_odd: bool,
}

/// The pieces of one polygon, divided between a rule's two outputs. It is empty if nothing was cut.
#[derive(Default)]
pub struct Subdivision {
    pub result: Vec<CutPiece>,
    pub remainder: Vec<CutPiece>,
}

impl Subdivision {
    /// The result is what lies within the `mask`, and the remainder is the rest of the polygon.
    pub fn by_mask(polygon: &Polygon, mask: &Rings) -> Self {
        let boolean::MaskedPolygons { inside, outside } =
            boolean::split_by_mask(&polygon.rings, mask);
        Self {
            result: disjoint_pieces(inside.into_iter().map(Polygon::new)),
            remainder: disjoint_pieces(outside.into_iter().map(Polygon::new)),
        }
    }

    pub fn piece_count(&self) -> usize {
        self.result.len() + self.remainder.len()
    }
}

/// Makes pieces of polygons that do not touch. With no neighbours, they alternate in their order.
pub fn disjoint_pieces(polygons: impl IntoIterator<Item = Polygon>) -> Vec<CutPiece> {
    let parities = [false, true].into_iter().cycle();
    with_parities(polygons, parities)
}

/// Cuts a polygon along polylines, and sorts the pieces by the two numbers of their `sort_key`.
///
/// A line that ends inside the polygon cuts nothing.
pub fn cut(
    polygon: &Polygon,
    lines: &Jagged<Point>,
    sort_key: impl Fn(&Polygon) -> [f64; 2],
) -> Vec<CutPiece> {
    let mut keyed: Vec<_> = boolean::slice_by_lines(&polygon.rings, lines)
        .into_iter()
        .map(Polygon::new)
        .map(|piece| (sort_key(&piece), piece))
        .collect();
    keyed.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));

    let polygons: Vec<_> = keyed.into_iter().map(|(_, piece)| piece).collect();
    let parities = two_colouring(&polygons);
    with_parities(polygons, parities)
}

fn with_parities(
    polygons: impl IntoIterator<Item = Polygon>,
    parities: impl IntoIterator<Item = bool>,
) -> Vec<CutPiece> {
    polygons
        .into_iter()
        .zip(parities)
        .map(|(polygon, is_odd)| CutPiece { polygon, is_odd })
        .collect()
}

/// Whether each polygon is odd, such that those that share a side differ wherever they can.
///
/// It is a breadth-first search through each connected set of polygons.
fn two_colouring(polygons: &[Polygon]) -> Vec<bool> {
    let mut polygon_of_side = HashMap::new();
    for (index, polygon) in polygons.iter().enumerate() {
        polygon_of_side.extend(polygon.sides().map(|side| (side_key(side), index)));
    }

    let mut is_odd = vec![None; polygons.len()];
    let mut queue = VecDeque::new();
    for start in 0..polygons.len() {
        if is_odd[start].is_some() {
            continue;
        }
        // A new connected set starts opposite to the polygon before it in the order.
        is_odd[start] = Some(start > 0 && is_odd[start - 1] == Some(false));
        queue.push_back(start);

        while let Some(current) = queue.pop_front() {
            for [a, b] in polygons[current].sides() {
                // A neighbour has the same side, running the other way.
                let Some(&neighbour) = polygon_of_side.get(&side_key([b, a])) else {
                    continue;
                };
                if is_odd[neighbour].is_none() {
                    is_odd[neighbour] = is_odd[current].map(|odd| !odd);
                    queue.push_back(neighbour);
                }
            }
        }
    }
    is_odd.into_iter().flatten().collect()
}

/// The two ends of a side on the integer grid, where they can be compared exactly.
fn side_key(side: [Point; 2]) -> [u64; 2] {
    side.map(|end| GridPoint::nearest(end).to_bits())
}

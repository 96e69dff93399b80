//! A shape of a tangle, and cutting one along lines.

use std::collections::HashMap;
use std::sync::Arc;

use super::outline::Outline;
use crate::base::Jagged;
use crate::geometry::{Area, GridPoint, Point, boolean};

#[derive(Clone, Debug)]
pub struct Piece {
    pub outline: Arc<Outline>,
    /// Its key, its fill, and the labels of the face that it came from.
    pub area: Area,
    /// The angle of its next split, once it has had one.
    pub orientation: Option<f64>,
    /// Among the pieces cut from one parent, the first is even and neighbours differ.
    pub is_odd: bool,
    /// How many steps it has gone through since it was last cut.
    pub idle: usize,
}

/// An outline, and whether it is odd.
pub type Part = (Outline, bool);

/// Parts that do not touch, which alternate in their order.
pub fn apart(outlines: impl IntoIterator<Item = Outline>) -> Vec<Part> {
    outlines
        .into_iter()
        .zip([false, true].into_iter().cycle())
        .collect()
}

/// The parts that lines cut an outline into, sorted by `order`. A line that ends inside it cuts nothing.
pub fn cut(
    outline: &Outline,
    lines: &Jagged<Point>,
    order: impl Fn(&Outline) -> [f64; 2],
) -> Vec<Part> {
    let parts = boolean::sliced(&outline.rings, lines)
        .into_iter()
        .map(Outline::new);
    let mut parts: Vec<_> = parts.map(|part| (order(&part), part)).collect();
    parts.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let parts: Vec<_> = parts.into_iter().map(|(_, part)| part).collect();
    let parity = alternating(&parts);
    parts.into_iter().zip(parity).collect()
}

/// Colours the parts in two, so that those that share a side differ wherever they can.
fn alternating(parts: &[Outline]) -> Vec<bool> {
    let on_grid = |side: [Point; 2]| side.map(|end| GridPoint::nearest(end).bits());
    let sides = parts
        .iter()
        .enumerate()
        .flat_map(|(number, part)| part.sides().map(move |side| (on_grid(side), number)));
    let owners: HashMap<_, _> = sides.collect();
    let (mut parity, mut queue) = (vec![None; parts.len()], std::collections::VecDeque::new());
    for first in 0..parts.len() {
        if parity[first].is_none() {
            parity[first] = Some(first > 0 && parity[first - 1] == Some(false));
            queue.push_back(first);
        }
        while let Some(part) = queue.pop_front() {
            for &neighbour in parts[part]
                .sides()
                .filter_map(|[a, b]| owners.get(&on_grid([b, a])))
            {
                if parity[neighbour].is_none() {
                    parity[neighbour] = parity[part].map(|odd| !odd);
                    queue.push_back(neighbour);
                }
            }
        }
    }
    parity.into_iter().flatten().collect()
}

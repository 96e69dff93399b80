//! Joins lines and arcs that meet end to end, since CAD programs write an outline as loose pieces.

use kurbo::{BezPath, PathEl};
use rustc_hash::FxHashMap;

use crate::base::convert::floor_int;
use crate::geometry::Point;

/// The paths as chains. Ends about `tolerance` apart meet, and a chain that meets itself is closed.
pub fn join(paths: Vec<BezPath>, tolerance: f64) -> Vec<BezPath> {
    let meets_itself = |path: &BezPath| {
        let [start, end] = ends(path);
        start.distance(end) <= tolerance
    };
    let (mut chains, open): (Vec<_>, Vec<_>) = paths.into_iter().partition(meets_itself);

    let mut pieces = LoosePieces::new(open, tolerance);
    for index in 0..pieces.paths.len() {
        let Some(mut chain) = pieces.paths[index].take() else {
            continue;
        };

        // It grows at its end, and then at its start.
        for _ in 0..2 {
            while !meets_itself(&chain)
                && let Some(next) = pieces.take_starting_at(ends(&chain)[1])
            {
                chain.extend(next.into_iter().skip(1));
            }
            chain = chain.reverse_subpaths();
        }
        chains.push(chain);
    }

    for chain in &mut chains {
        if meets_itself(chain) && chain.elements().last() != Some(&PathEl::ClosePath) {
            chain.close_path();
        }
    }
    chains
}

/// Where a path of one piece starts and ends.
fn ends(path: &BezPath) -> [Point; 2] {
    let elements = path.elements();
    let start = elements
        .first()
        .and_then(PathEl::end_point)
        .unwrap_or_default();
    [
        start,
        elements.last().and_then(PathEl::end_point).unwrap_or(start),
    ]
}

struct LoosePieces {
    /// A path is taken out when it is used.
    paths: Vec<Option<BezPath>>,
    /// The paths that have an end in each square, whose side is the tolerance.
    by_square: FxHashMap<[i64; 2], Vec<usize>>,
    tolerance: f64,
}

impl LoosePieces {
    fn new(paths: Vec<BezPath>, tolerance: f64) -> Self {
        let mut by_square = FxHashMap::<_, Vec<usize>>::default();
        for (index, path) in paths.iter().enumerate().rev() {
            for end in ends(path) {
                by_square
                    .entry(square_of(end, tolerance))
                    .or_default()
                    .push(index);
            }
        }
        Self {
            paths: paths.into_iter().map(Some).collect(),
            by_square,
            tolerance,
        }
    }

    /// A path that has an end at a point, turned so that it starts there.
    fn take_starting_at(&mut self, point: Point) -> Option<BezPath> {
        let [column, row] = square_of(point, self.tolerance);
        let around = [0, -1, 1]
            .into_iter()
            .flat_map(|across| [0, -1, 1].map(|down| [column + across, row + down]));

        for square in around {
            while let Some(index) = self.by_square.get_mut(&square).and_then(Vec::pop) {
                if let Some(path) = self.paths[index].take() {
                    let [start, end] = ends(&path);
                    let is_reversed = end.distance(point) < start.distance(point);
                    return Some(if is_reversed {
                        path.reverse_subpaths()
                    } else {
                        path
                    });
                }
            }
        }
        None
    }
}

fn square_of(point: Point, side: f64) -> [i64; 2] {
    [point.x, point.y].map(|coordinate| floor_int(coordinate / side))
}

//! The borders between the regions of a grid, as smooth lines from junction to junction.

use rustc_hash::FxHashSet;

use crate::geometry::{Curves, Key, Line, Point, polyline};

/// Rounds of averaging, which take the steps out of a border.
const SMOOTHING: usize = 6;

type Corner = [i64; 2];

/// In cells. The outer border is made of seams.
pub fn trace(regions: &[usize], columns: usize) -> Curves {
    let (width, height) = (columns as i64, (regions.len() / columns) as i64);
    let region = |[x, y]: Corner| {
        ((0..width).contains(&x) && (0..height).contains(&y))
            .then(|| regions[(y * width + x) as usize])
    };
    let sides = |from: Corner, to: Corner| {
        let [x, y] = [from[0].min(to[0]), from[1].min(to[1])];
        [
            region([x, y]),
            region(if from[1] == to[1] {
                [x, y - 1]
            } else {
                [x - 1, y]
            }),
        ]
    };
    let onward = |[x, y]: Corner| {
        [[x + 1, y], [x, y + 1], [x - 1, y], [x, y - 1]]
            .into_iter()
            .filter(move |&to| matches!(sides([x, y], to), [one, other] if one != other))
    };
    let corners = || (0..=height).flat_map(|y| (0..=width).map(move |x| [x, y]));
    let is_junction = |corner: Corner| onward(corner).count() > 2;
    let (mut walked, mut curves) = (FxHashSet::default(), Curves::default());
    // What is left after the junctions' borders are rings.
    for start in corners()
        .filter(|&corner| is_junction(corner))
        .chain(corners())
    {
        for first in onward(start) {
            let (mut chain, mut next) = (vec![start], Some(first));
            while let Some(to) = next.filter(|&to| {
                walked.insert([
                    to.min(chain[chain.len() - 1]),
                    to.max(chain[chain.len() - 1]),
                ])
            }) {
                next = onward(to)
                    .find(|&after| after != chain[chain.len() - 1])
                    .filter(|_| !is_junction(to));
                chain.push(to);
            }
            if chain.len() > 1 {
                let seam = sides(start, first).contains(&None);
                let points: Vec<Point> = chain
                    .iter()
                    .map(|&[x, y]| Point::new(x as f64, y as f64))
                    .collect();
                let points = (0..if seam { 0 } else { SMOOTHING })
                    .fold(points, |points, _| averaged(&points));
                curves.push(
                    polyline::simplified(&points, 0.08),
                    Line {
                        seam,
                        ..Line::keyed(Key(0).at(start[0] + first[0], start[1] + first[1]))
                    },
                );
            }
        }
    }
    curves
}

fn averaged(points: &[Point]) -> Vec<Point> {
    let inner = points
        .windows(3)
        .map(|three| three[1].midpoint(three[0].midpoint(three[2])));
    points[..1]
        .iter()
        .copied()
        .chain(inner)
        .chain(points.last().copied())
        .collect()
}

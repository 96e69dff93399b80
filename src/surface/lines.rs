//! A line drawing of a surface, with hidden lines removed.

use rustc_hash::FxHashMap;

pub use super::view::Depths;
use super::{Mat3, Mesh, Vec3};
use crate::base::{Progress, Result, parallel};
use crate::geometry::{Curves, GridPoint, Key, Line, Point, Rect, polyline};

/// Faces that meet at a sharper angle than this cosine have a line between them.
const CREASE: f64 = 0.42;
/// The depths that hide lines are found on so many pixels along the longer side.
const PIXELS: f64 = 3000.0;
/// A line shows if it is no more than this many pixels behind what is nearest.
const SLACK: f64 = 2.5;

/// Outlines, boundaries, creases and the borders of colours. The mesh is one that is seen on the page.
pub fn drawing(mesh: &Mesh, page: Rect, progress: &Progress) -> Result<Curves> {
    let (depths, sides) = rayon::join(
        || Depths::new(mesh, Mat3::IDENTITY, Some(page), PIXELS, progress),
        || mesh.sides(),
    );
    let (depths, edges) = (
        depths?,
        sides.chunk_by(|a, b| a.0 == b.0).collect::<Vec<_>>(),
    );
    let parts = parallel::par_chunks(edges.len(), |own| {
        let drawn = edges[own].iter().filter(|edge| is_drawn(mesh, edge));
        drawn
            .flat_map(|edge| visible(&depths, edge[0].0.map(|end| mesh.points[end as usize])))
            .collect::<Vec<_>>()
    });
    progress.check_cancelled()?;
    Ok(chained(&parts.concat(), 2.0 * depths.pixel()))
}

fn is_drawn(mesh: &Mesh, edge: &[([u32; 2], u32)]) -> bool {
    let &[(ends, one), (_, other)] = edge else {
        return true;
    };
    let [a, b] = ends.map(|end| mesh.points[end as usize]);
    let [left, right] = [one, other].map(|side| {
        (b - a)
            .cross(mesh.points[mesh.faces[side as usize / 3][(side as usize + 2) % 3] as usize] - a)
    });
    // On an outline, both faces lie to one side of the edge.
    left.z * right.z > 0.0
        || -left.dot(right) < CREASE * left.length() * right.length()
        || mesh.colours[one as usize / 3] != mesh.colours[other as usize / 3]
}

/// The parts of a segment that nothing hides.
pub fn visible(depths: &Depths, [a, b]: [Vec3; 2]) -> Vec<[Point; 2]> {
    let steps = ((b - a).truncate().length() / depths.pixel())
        .ceil()
        .clamp(1.0, 2.0 * PIXELS);
    let at = |step: f64| {
        if step == steps {
            b
        } else {
            a.lerp(b, step / steps)
        }
    };
    let (mut parts, mut since) = (Vec::new(), None);
    for step in (0..=steps as u32).map(f64::from) {
        if step < steps && depths.showing(at(step + 0.5), SLACK) > 0.0 {
            since.get_or_insert(step);
        } else if let Some(since) = since.take() {
            parts.push([since, step].map(|end| Point::new(at(end).x, at(end).y)));
        }
    }
    parts
}

/// Joins segments at their ends, and drops the specks that are left shorter than `least`.
fn chained(segments: &[[Point; 2]], least: f64) -> Curves {
    let mut at: FxHashMap<GridPoint, smallvec::SmallVec<[u32; 2]>> = FxHashMap::default();
    for (number, ends) in segments.iter().enumerate() {
        ends.iter().for_each(|&end| {
            at.entry(GridPoint::nearest(end))
                .or_default()
                .push(number as u32)
        });
    }
    let (mut used, mut curves) = (vec![false; segments.len()], Curves::default());
    for first in 0..segments.len() {
        if std::mem::replace(&mut used[first], true) {
            continue;
        }
        let mut points = segments[first].to_vec();
        for _ in 0..2 {
            points.reverse();
            let mut tip = GridPoint::nearest(points[points.len() - 1]);
            while let Some(&next) = at[&tip].iter().find(|&&next| !used[next as usize]) {
                used[next as usize] = true;
                let [a, b] = segments[next as usize];
                points.push(if GridPoint::nearest(a) == tip { b } else { a });
                tip = GridPoint::nearest(points[points.len() - 1]);
            }
        }
        if polyline::length(&points) > least {
            curves.push(
                polyline::simplified(&points, polyline::FLATNESS),
                Line::keyed(Key::default().with(first as u64)),
            );
        }
    }
    curves
}

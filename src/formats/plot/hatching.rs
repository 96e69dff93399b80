//! Fills a region with lines a pen's width apart, joined to and fro.

use crate::base::{Result, limits};
use crate::geometry::{Point, norm, rotation};

const ANGLE: f64 = -45.0;
/// A line goes on to the next if their ends are within so many widths.
const JOINED: f64 = 2.5;

/// The lines stop half a width short of the rim, which is drawn by itself.
pub fn hatched(rims: &[[Point; 2]], width: f64) -> Result<Vec<Vec<Point>>> {
    let (turn, back) = (rotation(-ANGLE), rotation(ANGLE));
    let rows = |[from, to]: [Point; 2]| {
        (from.y.min(to.y) / width).ceil() as i64..(from.y.max(to.y) / width).ceil() as i64
    };
    let sides = || rims.iter().map(|side| side.map(|point| turn * point));
    limits::POINTS.check(
        sides()
            .map(|side| (rows(side).end - rows(side).start) as f64)
            .sum(),
        || "hatching the fills".into(),
        "Try a wider pen.",
    )?;
    let mut crossings: Vec<(i64, f64)> = sides()
        .flat_map(|[from, to]| {
            rows([from, to]).map(move |row| {
                (
                    row,
                    from.lerp(to, (row as f64 * width - from.y) / (to.y - from.y))
                        .x,
                )
            })
        })
        .collect();
    crossings.sort_unstable_by(|one, other| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
    // The strokes that end on the last row, by where they end.
    let (mut strokes, mut open) = (Vec::<Vec<Point>>::new(), Vec::<(f64, Option<usize>)>::new());
    for row in crossings.chunk_by(|one, other| one.0 == other.0) {
        let (y, mut ended) = (row[0].0 as f64 * width, Vec::new());
        for span in row
            .chunks_exact(2)
            .filter(|span| span[1].1 - span[0].1 > 1.1 * width)
        {
            let ends = [
                Point::new(span[0].1 + width / 2.0, y),
                Point::new(span[1].1 - width / 2.0, y),
            ];
            let joined = [ends, [ends[1], ends[0]]].into_iter().find_map(|way| {
                let first = open.partition_point(|own| own.0 < way[0].x - JOINED * width);
                let is_near = |stroke: &mut usize| {
                    strokes[*stroke]
                        .last()
                        .is_some_and(|last| norm(*last - way[0]) <= JOINED * width)
                };
                open[first..]
                    .iter_mut()
                    .take(4)
                    .find_map(|own| own.1.take_if(is_near))
                    .map(|stroke| (stroke, way))
            });
            let (stroke, way) = joined.unwrap_or((strokes.len(), ends));
            strokes.extend((stroke == strokes.len()).then(Vec::new));
            strokes[stroke].extend(way);
            ended.push((way[1].x, Some(stroke)));
        }
        open = ended;
    }
    strokes
        .iter_mut()
        .flatten()
        .for_each(|point| *point = back * *point);
    Ok(strokes)
}

//! Cuts a pattern's curves at a region's border.
//!
//! The curves around an area must form closed chains. So wherever the border cuts an area, the area
//! is closed again along it with a *seam*, which is a curve that is never drawn.

use std::collections::HashSet;

use super::{BorderOverlay, KeptSide};
use crate::base::{Progress, Result};
use crate::geometry::{Area, BorderMode, Curves, GridPoint, Labels, LineAttributes, Point, Region};
use crate::planar::skeleton::CurvePiece;

/// The parts of `curves` on one side of the border. [`BorderMode::Outline`] adds the border itself.
pub fn crop(
    curves: &Curves,
    region: &Region,
    side: KeptSide,
    border: BorderMode,
    progress: &Progress,
) -> Result<Curves> {
    let overlay = BorderOverlay::new(curves.clone(), region, side, progress)?;
    let pieces = &overlay.map.skeleton.pieces;
    let first_border_piece = pieces.partition_point(|piece| piece.curve() < curves.len());
    let (pattern_pieces, border_pieces) = pieces.split_at(first_border_piece);

    let mut cropped = Curves::with_areas(curves.areas().to_vec());
    for curve_pieces in pattern_pieces.chunk_by(|a, b| a.curve() == b.curve()) {
        add_kept_parts(&overlay, curve_pieces, &mut cropped);
    }

    // Where a region's outline runs back over itself, it parts nothing.
    let cut: Vec<CurvePiece> = border_pieces
        .iter()
        .copied()
        .filter(|piece| overlay.kept_sides(piece.half) == 1)
        .collect();
    add_seams(&overlay, &cut, &mut cropped);

    if border == BorderMode::Outline {
        let line = outline_attributes(curves, side, &mut cropped);
        add_outline(&overlay, &cut, line, &mut cropped);
    }
    Ok(cropped)
}

/// Adds what is kept of one curve, given all of its pieces.
fn add_kept_parts(overlay: &BorderOverlay, pieces: &[CurvePiece], cropped: &mut Curves) {
    let map = &overlay.map;
    let whole_line = *map.line_of(pieces[0]);
    let whole_points = &map.curves().points()[pieces[0].curve()];

    let parts = pieces.chunk_by(|a, b| overlay.kept_sides(a.half) == overlay.kept_sides(b.half));
    for (index, part) in parts.enumerate() {
        let mut line = match overlay.kept_sides(part[0].half) {
            2 => whole_line,
            // A part along the border is still drawn, but the seams close the areas there.
            1 if !whole_line.is_seam => LineAttributes {
                is_along_cut: true,
                ..whole_line.between(None, None)
            },
            _ => continue,
        };
        let points = map.polyline_along(part.iter().map(|piece| piece.half));

        // An end that the cut made has no labels.
        if points[0] != snapped(whole_points[0]) {
            line.end_labels[0] = Labels::NONE;
        }
        if points[points.len() - 1] != snapped(whole_points[whole_points.len() - 1]) {
            line.end_labels[1] = Labels::NONE;
        }
        // A curve that is cut once keeps its key, whichever end is kept. Later parts need new keys.
        if index >= 2 {
            line.key = line.key.with(index as u64);
        }
        cropped.push(points, line);
    }
}

fn snapped(point: Point) -> Point {
    GridPoint::nearest(point).to_point()
}

/// Closes each area that the border cuts, with a seam for each time that the area winds there.
fn add_seams(overlay: &BorderOverlay, cut: &[CurvePiece], cropped: &mut Curves) {
    let map = &overlay.map;
    let mut closed_edges = HashSet::new();
    for piece in cut {
        if !closed_edges.insert(piece.half.edge()) {
            continue;
        }

        // Walk the edge with the kept face on the right.
        let half = if overlay.keeps(map.face_of(piece.half)) {
            piece.half
        } else {
            piece.half.twin()
        };
        for winding in map.cover.windings(map.face_of(half)) {
            if winding.area == overlay.mask {
                continue;
            }
            let mut seam = LineAttributes {
                right: Some(winding.area),
                is_seam: true,
                is_along_cut: true,
                ..LineAttributes::default()
            };
            if winding.number < 0 {
                seam = seam.reversed();
            }
            for _ in 0..winding.number.abs() {
                cropped.push(map.points(half), seam);
            }
        }
    }
}

/// How the border is drawn. If it needs an area to bound, that is added to `cropped`.
fn outline_attributes(curves: &Curves, side: KeptSide, cropped: &mut Curves) -> LineAttributes {
    let mut line = LineAttributes {
        is_wall: true,
        is_along_cut: true,
        ..LineAttributes::default()
    };
    if let Some(first) = curves.lines().first() {
        line.layer = first.layer;
    }

    // Bare lines have no areas to say that the faces between them and the border are solid.
    if side == KeptSide::Inside && curves.areas().is_empty() {
        line.right = Some(cropped.push_area(Area::default()));
    }
    line
}

/// Draws the border, with consecutive pieces joined into one curve.
fn add_outline(
    overlay: &BorderOverlay,
    cut: &[CurvePiece],
    line: LineAttributes,
    cropped: &mut Curves,
) {
    let map = &overlay.map;
    let follow_on = |a: &CurvePiece, b: &CurvePiece| {
        a.curve() == b.curve() && map.destination(a.half) == map.origin(b.half)
    };
    for stretch in cut.chunk_by(follow_on) {
        cropped.push(
            map.polyline_along(stretch.iter().map(|piece| piece.half)),
            line,
        );
    }
}

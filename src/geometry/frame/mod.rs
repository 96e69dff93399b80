//! Restricts curves to an upright rectangle, the *frame*, in one pass and with no planar map.
//!
//! Each border mode either crops the curves, or keeps and drops whole cells. Here a cell is an area
//! with the curves around it, or a curve that bounds no area.

mod clipping;
mod cropping;

pub use clipping::{clamp_polyline, clip_segment};
pub use cropping::crop;

pub use super::region::corners;
use super::region::rect_sides;
use super::{BorderMode, Curves, Key, LineAttributes, Point, Rect, polyline};
use crate::base::parallel;

/// Restricts curves to a frame, treating the cells that its border passes through as `border` says.
pub fn restrict(curves: Curves, frame: Rect, border: BorderMode) -> Curves {
    match border {
        BorderMode::Crop => crop(&curves, frame),
        BorderMode::Outline => crop_and_outline(&curves, frame),
        BorderMode::Whole => keep_cells_inside(curves, frame),
        BorderMode::Overlap => keep_overlapping_cells(curves, frame),
    }
}

fn crop_and_outline(curves: &Curves, frame: Rect) -> Curves {
    let mut cropped = crop(curves, frame);
    for (number, side) in (0..).zip(rect_sides(frame)) {
        let line = LineAttributes {
            is_wall: !curves.areas().is_empty(),
            ..LineAttributes::keyed(Key::default().with(number))
        };
        cropped.push(side, line);
    }
    cropped
}

fn keep_cells_inside(curves: Curves, frame: Rect) -> Curves {
    let is_outside = |&point: &Point| clipping::clamp_point(point, frame) != point;
    let leaving = flag_cells(&curves, |points| points.iter().any(is_outside));
    curves.filtered(
        |area| !leaving.areas[area.index()],
        |curve| !leaving.curves[curve],
    )
}

fn keep_overlapping_cells(curves: Curves, frame: Rect) -> Curves {
    /// A cell that only touches the frame from outside does not overlap it, so the frame is shrunk.
    const INSET: f64 = 1e-6;

    let inner = frame.inflate(-INSET, -INSET);
    let entering = flag_cells(&curves, |points| {
        inner.contains(points[0])
            || polyline::segments(points).any(|segment| clip_segment(segment, inner).is_some())
    });

    // An area whose outline never enters the frame may still cover the whole of it.
    let mut centre_windings = vec![0; curves.areas().len()];
    for (points, line) in curves.iter() {
        if line.areas().all(|area| entering.areas[area.index()]) {
            continue;
        }
        let winding: i32 = polyline::segments(points)
            .map(|segment| polyline::winding(segment, frame.center()))
            .sum();
        for (area, sign) in line.areas_with_signs() {
            centre_windings[area.index()] += sign * winding;
        }
    }

    curves.filtered(
        |area| entering.areas[area.index()] || centre_windings[area.index()] > 0,
        |curve| entering.curves[curve],
    )
}

/// The result of a test, for each curve and each area.
struct CellFlags {
    /// Whether the curve passes it.
    curves: Vec<bool>,
    /// Whether any curve around the area passes it.
    areas: Vec<bool>,
}

fn flag_cells(curves: &Curves, test: impl Fn(&[Point]) -> bool + Sync) -> CellFlags {
    let mut flags = CellFlags {
        curves: parallel::par_map(curves.len(), |curve| test(&curves.points()[curve])),
        areas: vec![false; curves.areas().len()],
    };
    for (line, &passes) in curves.lines().iter().zip(&flags.curves) {
        if passes {
            for area in line.areas() {
                flags.areas[area.index()] = true;
            }
        }
    }
    flags
}

//! The built-in shapes, centred on the origin.
//!
//! Each side of a polygon is a curve of its own, so its corners become vertices of the planar map.
//! A circle is one curve.

use std::sync::LazyLock;

use super::frame::corners;
use super::{Area, Curves, Key, LineAttributes, Point, Rect, Shape, Vec2, direction};
use crate::base::convert::ceil_count;

/// A power of two, so that every level of detail is a regular polygon.
const CIRCLE_SIDES: usize = 512;
/// The segments in one whole smooth wave.
const STEPS_PER_WAVE: f64 = 128.0;

/// A ring that runs clockwise from the x axis.
static UNIT_CIRCLE: LazyLock<Vec<Vec2>> = LazyLock::new(|| {
    (0..=CIRCLE_SIDES)
        .map(|corner| direction(corner_angle(corner, CIRCLE_SIDES)))
        .collect()
});

pub fn circle(radius: f64) -> Shape {
    let ring: Vec<Point> = UNIT_CIRCLE
        .iter()
        .map(|&unit| (unit * radius).to_point())
        .collect();
    shape_from_ring(&ring)
}

/// A rectangle whose corners are rounded by `corner_radius`, or by as much of it as fits.
pub fn rectangle(width: f64, height: f64, corner_radius: f64) -> Shape {
    const QUARTER: usize = CIRCLE_SIDES / 4;

    let radius = corner_radius.min(width / 2.0).min(height / 2.0);
    let inner_size = (width - 2.0 * radius, height - 2.0 * radius);
    let arc_centres = corners(Rect::from_center_size(Point::ZERO, inner_size));
    if radius <= 0.0 {
        return polygon_from_corners(&arc_centres);
    }

    let mut ring = Vec::with_capacity(4 * (QUARTER + 1) + 1);
    for (corner, centre) in arc_centres.into_iter().enumerate() {
        // The first corner is the top left one, whose arc starts half way round the circle.
        let start = (corner + 2) % 4 * QUARTER;
        let arc = &UNIT_CIRCLE[start..=start + QUARTER];
        ring.extend(arc.iter().map(|&unit| centre + unit * radius));
    }
    ring.push(ring[0]);
    shape_from_ring(&ring)
}

/// A regular polygon with a corner at the top.
pub fn polygon(sides: usize, radius: f64) -> Shape {
    radial_polygon(sides, |_| radius)
}

/// A star with a tip at the top. `depth` is the fraction of the radius that the notches cut away.
pub fn star(tips: usize, radius: f64, depth: f64) -> Shape {
    let notch_radius = radius * (1.0 - depth);
    radial_polygon(2 * tips, |corner| {
        let is_tip = corner.is_multiple_of(2);
        if is_tip { radius } else { notch_radius }
    })
}

/// A horizontal line.
pub fn line(length: f64) -> Shape {
    let half = length / 2.0;
    open_path([Point::new(-half, 0.0), Point::new(half, 0.0)])
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WaveProfile {
    Smooth,
    Zigzag,
    Square,
}

/// A horizontal wave that starts on its middle line, going up. `height` is measured from that line
/// to a crest, and the number of `waves` may be a fraction.
pub fn wave(profile: WaveProfile, length: f64, height: f64, waves: f64) -> Shape {
    // A phase is counted in whole waves, and a level runs from -1 in a trough to 1 on a crest.
    let point_at = |phase: f64, level: f64| {
        let x = length * (phase / waves - 0.5);
        Point::new(x, -height * level)
    };
    let half_waves = 0..ceil_count(2.0 * waves);

    let mut points = vec![point_at(0.0, 0.0)];
    match profile {
        WaveProfile::Smooth => {
            let steps = ceil_count(waves * STEPS_PER_WAVE);
            for step in 1..steps {
                let phase = waves * step as f64 / steps as f64;
                points.push(point_at(phase, sine_level(phase)));
            }
            points.push(point_at(waves, sine_level(waves)));
        }
        WaveProfile::Zigzag => {
            for half in half_waves {
                let phase = half as f64 / 2.0 + 0.25;
                if phase < waves {
                    points.push(point_at(phase, peak_level(half)));
                }
            }
            points.push(point_at(waves, triangle_level(waves)));
        }
        WaveProfile::Square => {
            for half in half_waves {
                for end in [half, half + 1] {
                    let phase = (end as f64 / 2.0).min(waves);
                    points.push(point_at(phase, peak_level(half)));
                }
            }
            points.push(point_at(waves, 0.0));
        }
    }
    open_path(points)
}

fn sine_level(phase: f64) -> f64 {
    direction(360.0 * phase).y
}

fn triangle_level(phase: f64) -> f64 {
    4.0 * ((phase + 0.75).fract() - 0.5).abs() - 1.0
}

/// Half waves are crests and troughs by turns.
fn peak_level(half_wave: usize) -> f64 {
    if half_wave.is_multiple_of(2) {
        1.0
    } else {
        -1.0
    }
}

/// A shape of one polyline, which bounds no area.
pub fn open_path(points: impl IntoIterator<Item = Point>) -> Shape {
    let mut curves = Curves::default();
    curves.push(points, LineAttributes::default());
    Shape::new(curves)
}

/// A closed shape with a curve for each side. The corners may run either way round.
pub fn polygon_from_corners(corners: &[Point]) -> Shape {
    let sides = (0..corners.len()).map(|side| [corners[side], corners[(side + 1) % corners.len()]]);
    let twice_area: f64 = sides
        .clone()
        .map(|[a, b]| a.to_vec2().cross(b.to_vec2()))
        .sum();
    let is_clockwise = twice_area >= 0.0;

    let mut curves = Curves::default();
    let inside = Some(curves.push_area(Area::default()));
    for (number, side) in sides.enumerate() {
        let line = LineAttributes::keyed(Key::default().with(number as u64));
        if is_clockwise {
            curves.push(side, line.between(inside, None));
        } else {
            curves.push(side, line.between(None, inside));
        }
    }
    Shape::new(curves)
}

fn shape_from_ring(ring: &[Point]) -> Shape {
    let mut curves = Curves::default();
    curves.push_rings([ring], Area::default());
    Shape::new(curves)
}

/// A polygon with corners at equal angles around the origin, the first of them pointing up.
fn radial_polygon(count: usize, radius_of: impl Fn(usize) -> f64) -> Shape {
    let corners: Vec<Point> = (0..count)
        .map(|corner| {
            let outwards = direction(corner_angle(corner, count) - 90.0);
            (outwards * radius_of(corner)).to_point()
        })
        .collect();

    // With an odd number of corners, the middle of the bounding box is not the centre.
    polygon_from_corners(&corners).with_anchors([("centre".into(), Point::ZERO)])
}

/// The angle in degrees from the first corner of a regular polygon to another.
fn corner_angle(corner: usize, count: usize) -> f64 {
    360.0 * corner as f64 / count as f64
}

//! The built-in shapes, centred on the origin.
//!
//! Each side of a polygon is a curve of its own, so its corners are vertices. A circle is one curve.

use std::sync::LazyLock;

use super::frame::corners;
use super::{Area, Curves, Key, Line, Point, Rect, Shape, Vec2, direction};

/// A power of two, so that every level of detail is a regular polygon.
const CIRCLE_SIDES: usize = 512;
const WAVE_STEPS: usize = 128;

static UNIT_CIRCLE: LazyLock<Vec<Vec2>> = LazyLock::new(|| {
    (0..=CIRCLE_SIDES)
        .map(|i| direction(360.0 * i as f64 / CIRCLE_SIDES as f64))
        .collect()
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waveform {
    Smooth,
    Zigzag,
    Square,
}

pub fn circle(radius: f64) -> Shape {
    ring(UNIT_CIRCLE.iter().map(|&unit| (unit * radius).to_point()))
}

pub fn rectangle(width: f64, height: f64, corner_radius: f64) -> Shape {
    let radius = corner_radius.min(width / 2.0).min(height / 2.0);
    let centres = corners(Rect::from_center_size(
        Point::ZERO,
        (width - 2.0 * radius, height - 2.0 * radius),
    ));
    if radius <= 0.0 {
        return with_sides(&centres);
    }
    let quarter = CIRCLE_SIDES / 4;
    let arc = |corner: usize| {
        let first = (corner + 2) % 4 * quarter;
        UNIT_CIRCLE[first..=first + quarter]
            .iter()
            .map(move |&unit| centres[corner] + unit * radius)
    };
    ring((0..4).flat_map(arc).chain(arc(0).take(1)))
}

pub fn polygon(sides: usize, radius: f64) -> Shape {
    around_origin(sides, |_| radius)
}

/// `depth` is the share of the radius that the notches cut away.
pub fn star(tips: usize, radius: f64, depth: f64) -> Shape {
    around_origin(2 * tips, |corner| {
        if corner % 2 == 0 {
            radius
        } else {
            radius * (1.0 - depth)
        }
    })
}

pub fn line(length: f64) -> Shape {
    open([
        Point::new(-length / 2.0, 0.0),
        Point::new(length / 2.0, 0.0),
    ])
}

/// `height` is measured from the middle line to a crest, and `waves` may be a fraction.
pub fn wave(form: Waveform, length: f64, height: f64, waves: f64) -> Shape {
    let at = |phase: f64, lift: f64| Point::new(length * (phase / waves - 0.5), -height * lift);
    let mut points = vec![at(0.0, 0.0)];
    let sign = |half: usize| if half.is_multiple_of(2) { 1.0 } else { -1.0 };
    let halves = 0..(2.0 * waves).ceil() as usize;
    match form {
        Waveform::Smooth => {
            let steps = (waves * WAVE_STEPS as f64).ceil() as usize;
            let phases = (1..steps).map(|step| waves * step as f64 / steps as f64);
            points.extend(phases.map(|phase| at(phase, direction(360.0 * phase).y)));
            points.push(at(waves, direction(360.0 * waves).y));
        }
        Waveform::Zigzag => {
            let crests = halves.map(|half| (half as f64 / 2.0 + 0.25, sign(half)));
            points.extend(
                crests
                    .filter(|&(phase, _)| phase < waves)
                    .map(|(phase, lift)| at(phase, lift)),
            );
            points.push(at(waves, 4.0 * ((waves + 0.75).fract() - 0.5).abs() - 1.0));
        }
        Waveform::Square => {
            for half in halves {
                points.extend(
                    [half, half + 1].map(|end| at((end as f64 / 2.0).min(waves), sign(half))),
                );
            }
            points.push(at(waves, 0.0));
        }
    }
    open(points)
}

pub fn open(points: impl IntoIterator<Item = Point>) -> Shape {
    let mut curves = Curves::default();
    curves.push(points, Line::default());
    Shape::new(curves)
}

fn ring(points: impl Iterator<Item = Point>) -> Shape {
    let mut curves = Curves::default();
    curves.push_rings([&points.collect::<Vec<_>>()[..]], Area::default());
    Shape::new(curves)
}

/// Corners at equal angles, the first pointing up.
fn around_origin(count: usize, radius: impl Fn(usize) -> f64) -> Shape {
    let corner =
        |i: usize| (direction(360.0 * i as f64 / count as f64 - 90.0) * radius(i)).to_point();
    with_sides(&(0..count).map(corner).collect::<Vec<_>>())
        .with_anchors([("centre".into(), Point::ZERO)])
}

/// A closed shape through corners that run either way round.
pub fn with_sides(corners: &[Point]) -> Shape {
    let clockwise = corners
        .iter()
        .zip(corners.iter().cycle().skip(1))
        .map(|(a, b)| a.to_vec2().cross(b.to_vec2()))
        .sum::<f64>()
        >= 0.0;
    let mut curves = Curves::default();
    let inside = Some(curves.push_area(Area::default()));
    for (side, &corner) in corners.iter().enumerate() {
        let line = Line::keyed(Key::default().with(side as u64))
            .between(inside.filter(|_| clockwise), inside.filter(|_| !clockwise));
        curves.push([corner, corners[(side + 1) % corners.len()]], line);
    }
    Shape::new(curves)
}

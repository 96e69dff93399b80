//! Patterns that cover a given share of the paper with ink: hatching, waves, dots and the like.
//!
//! Each has a known length of line, or number of dots, for its area. The width of the pen or the
//! size of the dots follows from that and from the tone, so all are equally dark at one tone.
//!
//! A *tone* is the fraction of the paper that is inked, and the *pitch* is the distance between
//! lines. The *window* is the rectangle to cover, which the caller then cuts to a region.

use std::f64::consts::{PI, TAU};

use crate::base::Result;
use crate::base::convert::{ceil_count, ceil_int, floor_count, floor_int, fraction};
use crate::geometry::{
    Area, Colour, Curves, Key, LineAttributes, Pen, Point, Rect, Vec2, direction, frame, polyline,
};

/// Lighter tones are left as bare paper.
const FAINTEST: f64 = 0.02;
/// Lines are spaced so that they come out about this wide, in px, within the two pitches below.
const USUAL_PEN: f64 = 1.3;
const CLOSEST_PITCH: f64 = 4.8;
const WIDEST_PITCH: f64 = 11.0;
/// A small window gets a finer pitch, so that about this many lines cross it and its tone shows.
const FEWEST_LINES: f64 = 7.0;
/// No window is so small that it gets a finer pitch than this.
const FINEST_PITCH: f64 = 2.5;
/// The most points that any style has in a square of its pitch. It is for the check on size.
const POINTS_PER_SQUARE: f64 = 16.0;
/// The length of a wave or a zigzag, in pitches.
const WAVELENGTH: f64 = 4.0;
/// The length of a dash with its gap, in pitches.
const DASH_PERIOD: f64 = 2.1;
/// The number of lines in each block of a weave.
const WEAVE_LINES: i64 = 4;
const DOT_SIDES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
enum ShadingStyle {
    Lines,
    Waves,
    Zigzags,
    Rings,
    CrossHatch,
    Weave,
    Dots,
    Dashes,
    Scales,
}

/// Each style with the darkest tone that it reaches before its marks run together.
const STYLES: [(ShadingStyle, f64); 9] = [
    (ShadingStyle::Lines, 1.0),
    (ShadingStyle::Waves, 0.85),
    (ShadingStyle::Zigzags, 0.8),
    (ShadingStyle::Rings, 1.0),
    (ShadingStyle::CrossHatch, 1.0),
    (ShadingStyle::Weave, 0.55),
    (ShadingStyle::Dots, 0.7),
    (ShadingStyle::Dashes, 0.35),
    (ShadingStyle::Scales, 0.35),
];

/// Covers a window with a pattern that `key` picks, in which `tone` of the paper is inked. Rings
/// are drawn around `centre`.
pub fn shade(window: Rect, centre: Point, tone: f64, ink: Colour, key: Key) -> Result<Curves> {
    if tone < FAINTEST {
        return Ok(Curves::default());
    }
    let tone = tone.min(1.0);

    // Pick at random among the styles that can be this dark.
    let able: Vec<_> = STYLES.iter().filter(|(_, most)| tone <= *most).collect();
    let &(style, _) = able[floor_count(key.random_fraction() * able.len() as f64)];

    let pitch = (USUAL_PEN / tone).clamp(CLOSEST_PITCH, WIDEST_PITCH);
    let pitch = pitch.min((window.area().sqrt() / FEWEST_LINES).max(FINEST_PITCH));
    let window = window.inflate(pitch, pitch);
    let squares = window.area() / pitch.powi(2);
    Curves::check_size(ceil_count(squares), ceil_count(POINTS_PER_SQUARE * squares))?;

    let mut sheet = ShadingSheet {
        window,
        pitch,
        ink,
        key,
        curves: Curves::default(),
    };
    match style {
        ShadingStyle::Lines => sheet.lines(tone),
        ShadingStyle::Waves => sheet.waves(tone, 12, 0.4),
        ShadingStyle::Zigzags => sheet.waves(tone, 4, 0.6),
        ShadingStyle::Rings => sheet.rings(tone, centre),
        ShadingStyle::CrossHatch => sheet.cross_hatch(tone),
        ShadingStyle::Weave => sheet.weave(tone),
        ShadingStyle::Dots => sheet.dots(tone),
        ShadingStyle::Dashes => sheet.dashes(tone),
        ShadingStyle::Scales => sheet.scales(tone),
    }
    Ok(sheet.curves)
}

/// A window that is being covered.
struct ShadingSheet {
    window: Rect,
    /// The distance between lines.
    pitch: f64,
    ink: Colour,
    key: Key,
    curves: Curves,
}

impl ShadingSheet {
    fn lines(&mut self, tone: f64) {
        let Rect { x0, x1, y0, y1 } = self.window;
        for row in steps(y0, y1, self.pitch) {
            let y = row as f64 * self.pitch;
            self.stroke([Point::new(x0, y), Point::new(x1, y)], tone * self.pitch);
        }
    }

    /// Sine waves with so many points to a wave, and a height in pitches. Four points are a zigzag.
    fn waves(&mut self, tone: f64, points_per_wave: usize, height: f64) {
        let Rect { x0, x1, y0, y1 } = self.window;
        let step = WAVELENGTH * self.pitch / points_per_wave as f64;
        let wave: Vec<Point> = steps(x0, x1, step)
            .map(|index| {
                let phase = TAU * index as f64 / points_per_wave as f64;
                Point::new(index as f64 * step, height * self.pitch * libm::sin(phase))
            })
            .collect();

        // A wave is longer than a straight line, so its pen is thinner by as much.
        let stretch = polyline::length(&wave) / (step * (wave.len() - 1) as f64);
        for row in steps(y0, y1, self.pitch) {
            let down = Vec2::new(0.0, row as f64 * self.pitch);
            let points = wave.iter().map(|&point| point + down);
            self.stroke(points, tone * self.pitch / stretch);
        }
    }

    fn rings(&mut self, tone: f64, centre: Point) {
        let corners = frame::corners(self.window);
        let distances = corners.map(|corner| corner.distance(centre));
        let reach = distances.into_iter().fold(0.0, f64::max);

        for ring in 0..ceil_count(reach / self.pitch) {
            let radius = (ring as f64 + 0.5) * self.pitch;
            // The gap between a chord and its arc is then the same for every ring.
            let sides = DOT_SIDES + ceil_count(7.0 * radius.sqrt());
            self.stroke(arc(centre, radius, 360.0, sides), tone * self.pitch);
        }
    }

    fn cross_hatch(&mut self, tone: f64) {
        // The paper shows only where both sets of lines leave it bare.
        let pitch = 1.4 * self.pitch;
        let width = pitch * (1.0 - (1.0 - tone).sqrt());
        let centre = self.window.center();
        let reach = self.window.size().to_vec2().hypot() / 2.0;

        for angle in [45.0, 135.0] {
            let along = direction(angle) * reach;
            for line in steps(-reach, reach, pitch) {
                let middle = centre + direction(angle + 90.0) * (line as f64 * pitch);
                self.stroke([middle - along, middle + along], width);
            }
        }
    }

    /// Blocks of lines that run across and down by turns.
    fn weave(&mut self, tone: f64) {
        let side = WEAVE_LINES as f64 * self.pitch;
        let width = tone * self.pitch;
        // The round caps of a line that is this much shorter make up its area.
        let half_length = (side - PI / 4.0 * width) / 2.0;

        for LatticeSpot { point, is_odd } in self.lattice(Vec2::splat(side), false) {
            let angle = if is_odd { 90.0 } else { 0.0 };
            let along = direction(angle) * half_length;
            for line in 0..WEAVE_LINES {
                let across = (line as f64 + 0.5) * self.pitch - side / 2.0;
                let middle = point + direction(angle + 90.0) * across;
                self.stroke([middle - along, middle + along], width);
            }
        }
    }

    fn dots(&mut self, tone: f64) {
        // A hexagonal lattice, with one dot for each cell. The dot's area is `tone` of the cell's.
        let cell = 1.2 * self.pitch * Vec2::new(1.0, 0.75_f64.sqrt());
        let unit_dot: Vec<Point> = arc(Point::ZERO, 1.0, 360.0, DOT_SIDES).collect();
        let radius = (tone * cell.x * cell.y / polyline::signed_area(&unit_dot)).sqrt();

        for LatticeSpot { point, .. } in self.lattice(cell, true) {
            let key = self.key.with(self.curves.len() as u64);
            let dot = self.curves.push_area(Area {
                fill: Some(self.ink),
                ..Area::keyed(key)
            });
            let rim = LineAttributes {
                is_seam: true,
                ..LineAttributes::keyed(key).between(Some(dot), None)
            };
            self.curves.push(arc(point, radius, 360.0, DOT_SIDES), rim);
        }
    }

    fn dashes(&mut self, tone: f64) {
        const INKED_SHARE: f64 = 0.65;
        let cell = self.pitch * Vec2::new(DASH_PERIOD, 0.7);
        let width = tone * cell.y / INKED_SHARE;
        let half = Vec2::new((INKED_SHARE * cell.x - PI / 4.0 * width) / 2.0, 0.0);

        for LatticeSpot { point, .. } in self.lattice(cell, true) {
            self.stroke([point - half, point + half], width);
        }
    }

    /// Rows of half circles, each hanging from the middles of two in the row above.
    fn scales(&mut self, tone: f64) {
        /// Neighbours run together where they meet, which loses about this share of the ink.
        const OVERLAP: f64 = 0.12;
        let radius = 1.3 * self.pitch;
        let cell = Vec2::new(2.0 * radius, radius);
        let width = tone * cell.x * cell.y / (PI * radius) / (1.0 - OVERLAP);

        for LatticeSpot { point, .. } in self.lattice(cell, true) {
            self.stroke(arc(point, radius, 180.0, DOT_SIDES), width);
        }
    }

    /// The corners of cells over the window. Staggered rows are moved by half a cell in turn.
    fn lattice(&self, cell: Vec2, is_staggered: bool) -> Vec<LatticeSpot> {
        let Rect { x0, x1, y0, y1 } = self.window;
        let mut spots = Vec::new();
        for row in steps(y0, y1, cell.y) {
            let shift = if is_staggered && row % 2 != 0 {
                0.5
            } else {
                0.0
            };
            spots.extend(steps(x0, x1, cell.x).map(|column| LatticeSpot {
                point: Point::new((column as f64 + shift) * cell.x, row as f64 * cell.y),
                is_odd: (row + column) % 2 != 0,
            }));
        }
        spots
    }

    fn stroke(&mut self, points: impl IntoIterator<Item = Point>, width: f64) {
        let line = LineAttributes {
            pen: Pen {
                colour: Some(self.ink),
                width: Some(width as f32),
            },
            ..LineAttributes::keyed(self.key.with(self.curves.len() as u64))
        };
        self.curves.push(points, line);
    }
}

struct LatticeSpot {
    point: Point,
    /// Whether it would be a black square of a chessboard.
    is_odd: bool,
}

/// The numbers of the multiples of `step` that span from `low` to `high`.
fn steps(low: f64, high: f64, step: f64) -> std::ops::RangeInclusive<i64> {
    floor_int(low / step)..=ceil_int(high / step)
}

/// A clockwise arc that starts at the right of its centre.
fn arc(centre: Point, radius: f64, degrees: f64, sides: usize) -> impl Iterator<Item = Point> {
    (0..=sides).map(move |side| centre + direction(degrees * fraction(side, sides)) * radius)
}

//! The small pictures that a grammar's diagram is made of, and the symbols among them.
//!
//! A figure is measured in edges: the shortest edge of a graph is about 1 long.

use crate::geometry::{Colour, Point, Rect, Vec2, direction, polyline};

pub const INK: Colour = Colour([0x2a, 0x2d, 0x36, 255]);
pub const PAPER: Colour = Colour::WHITE;

/// The space between figures in a row.
const ROW_GAP: f64 = 0.4;
const CIRCLE_SIDES: u32 = 16;

/// A polyline, with its fill if it has one.
pub struct FigurePath {
    pub points: Vec<Point>,
    pub fill: Option<Colour>,
}

impl FigurePath {
    pub fn line(points: Vec<Point>) -> Self {
        Self { points, fill: None }
    }

    pub fn circle(centre: Point, radius: f64, fill: Option<Colour>) -> Self {
        let degrees_per_side = 360.0 / f64::from(CIRCLE_SIDES);
        let points = (0..=CIRCLE_SIDES)
            .map(|step| f64::from(step % CIRCLE_SIDES) * degrees_per_side)
            .map(|degrees| centre + direction(degrees) * radius)
            .collect();
        Self { points, fill }
    }
}

/// A picture of a graph, a symbol or a whole rule.
pub struct GrammarFigure {
    /// From the back to the front.
    pub paths: Vec<FigurePath>,
}

impl GrammarFigure {
    /// The sign for the empty graph: a circle that is struck through.
    pub fn empty_set() -> Self {
        let circle = FigurePath::circle(Point::ZERO, 0.3, None);
        let slash = FigurePath::line(vec![Point::new(-0.35, 0.4), Point::new(0.35, -0.4)]);
        Self {
            paths: vec![circle, slash],
        }
    }

    /// An arrow with two heads, since a rule works in both directions.
    pub fn double_arrow() -> Self {
        let head = |side: f64| {
            FigurePath::line(vec![
                Point::new(0.25 * side, -0.18),
                Point::new(0.45 * side, 0.0),
                Point::new(0.25 * side, 0.18),
            ])
        };
        let shaft = FigurePath::line(vec![Point::new(-0.45, 0.0), Point::new(0.45, 0.0)]);
        Self {
            paths: vec![head(-1.0), shaft, head(1.0)],
        }
    }

    /// Sets figures side by side, with their middles level.
    pub fn in_a_row(figures: Vec<Self>) -> Self {
        let mut paths = Vec::new();
        let mut left = 0.0;
        for figure in figures {
            let bounds = figure.bounds();
            let shift = Vec2::new(left - bounds.x0, -bounds.center().y);
            for mut path in figure.paths {
                for point in &mut path.points {
                    *point += shift;
                }
                paths.push(path);
            }
            left += bounds.width() + ROW_GAP;
        }
        Self { paths }
    }

    pub fn bounds(&self) -> Rect {
        let points = self.paths.iter().flat_map(|path| &path.points);
        polyline::bounds(points.copied())
    }
}

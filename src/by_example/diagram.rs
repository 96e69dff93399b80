//! Draws a grammar: its primitives, and under them its first rules.

use super::alphabet::{Alphabet, BEYOND, GROUND, Half};
use super::dice::Dice;
use super::piece::Piece;
use super::solve::{Bar, Lengths, Solutions};
use super::word::{STRAIGHT, Turn};
use super::{Grammar, Part};
use crate::geometry::{
    Affine, Area, Colour, Curves, Key, Line, Pen, Point, Rect, Vec2, direction, pivoted, polyline,
};
use crate::surface::{Vec3, turned};

const INK: Colour = Colour([0x2a, 0x2d, 0x36, 255]);
const PAPER: Colour = Colour::WHITE;
const NO_FILL: Colour = Colour([0xe6, 0xe3, 0xdc, 255]);
/// In edges: the length of an open half-edge, and the radius of the faces around a vertex.
const OPEN: f64 = 0.6;
const FAN: f64 = 0.42;

/// Polylines, each with its fill if it has one.
type Figure = Vec<(Vec<Point>, Option<Colour>)>;

pub fn draw(grammar: &Grammar, page: Rect, most_rules: usize) -> Curves {
    let alphabet = &grammar.alphabet;
    let primitives: Vec<Figure> = alphabet
        .primitive_ids()
        .map(|id| figure(&Piece::corner(id, alphabet), alphabet))
        .collect();
    let side = |parts: &[Part]| {
        parts
            .iter()
            .map(|part| figure(&part.piece, alphabet))
            .collect::<Vec<_>>()
    };
    let starters = grammar
        .starters
        .iter()
        .take(1 + most_rules / 6)
        .map(|starter| [vec![nothing()], side(std::slice::from_ref(&starter.part))]);
    let rules = starters
        .chain(
            grammar
                .rules
                .iter()
                .map(|rule| [side(&rule.sides[1]), side(&rule.sides[0])]),
        )
        .take(most_rules);
    let rules: Vec<Figure> = rules
        .map(|[simple, complex]| in_a_row(simple.into_iter().chain([arrow()]).chain(complex)))
        .collect();
    let inner = page.inset(-0.03 * page.size().min_side());
    let split = inner.y0 + inner.height() * if rules.is_empty() { 1.0 } else { 0.28 };
    let mut curves = Curves::default();
    lay_out(&primitives, Rect { y1: split, ..inner }, 1.0, &mut curves);
    lay_out(
        &rules,
        Rect {
            y0: split + 0.02 * inner.height(),
            ..inner
        },
        2.2,
        &mut curves,
    );
    curves
}

/// In cells that are about `shape` times as wide as high.
fn lay_out(figures: &[Figure], frame: Rect, shape: f64, curves: &mut Curves) {
    let columns = (figures.len() as f64 * frame.width() / frame.height() / shape)
        .sqrt()
        .ceil()
        .max(1.0);
    let size = Vec2::new(
        frame.width() / columns,
        frame.height() / (figures.len() as f64 / columns).ceil(),
    );
    for (place, figure) in figures.iter().enumerate() {
        let (own, place) = (extent(figure), place as f64);
        let scale = (0.84 * size.x / own.width())
            .min(0.84 * size.y / own.height())
            .min(0.55 * size.x.min(size.y));
        let centre = frame.origin()
            + (
                (place % columns + 0.5) * size.x,
                ((place / columns).floor() + 0.5) * size.y,
            );
        let change = pivoted(Affine::scale(scale), own.center(), centre);
        for (points, fill) in figure {
            let (key, is_dot) = (Key(0).with(curves.len() as u64), *fill == Some(PAPER));
            let pen = Pen {
                colour: Some(if fill.is_none() || is_dot {
                    INK
                } else {
                    Colour::NONE
                }),
                width: Some((0.06 * scale) as f32),
            };
            let inside = fill.map(|fill| {
                curves.push_area(Area {
                    fill: Some(fill),
                    ..Area::keyed(key)
                })
            });
            let line = Line {
                pen,
                ..Line::keyed(key)
            };
            curves.push(
                points.iter().map(|&point| change * point),
                if polyline::signed_area(points) < 0.0 {
                    line.between(None, inside)
                } else {
                    line.between(inside, None)
                },
            );
        }
    }
}

fn extent(figure: &Figure) -> Rect {
    polyline::bounds(figure.iter().flat_map(|shape| shape.0.iter().copied()))
}

fn in_a_row(figures: impl Iterator<Item = Figure>) -> Figure {
    let (mut row, mut left) = (Figure::new(), 0.0);
    for figure in figures {
        let own = extent(&figure);
        let shift = Vec2::new(left - own.x0, -own.center().y);
        row.extend(figure.into_iter().map(|(points, fill)| {
            (
                points.into_iter().map(|point| point + shift).collect(),
                fill,
            )
        }));
        left += own.width() + 0.4;
    }
    row
}

fn circle(centre: Point, radius: f64) -> Vec<Point> {
    (0..=16)
        .map(|step| centre + direction(f64::from(step % 16) * 22.5) * radius)
        .collect()
}

fn nothing() -> Figure {
    vec![
        (circle(Point::ZERO, 0.3), None),
        (vec![Point::new(-0.35, 0.4), Point::new(0.35, -0.4)], None),
    ]
}

fn arrow() -> Figure {
    let head = |side: f64| {
        (
            vec![
                Point::new(0.25 * side, -0.18),
                Point::new(0.45 * side, 0.0),
                Point::new(0.25 * side, 0.18),
            ],
            None,
        )
    };
    vec![
        head(-1.0),
        (vec![Point::new(-0.45, 0.0), Point::new(0.45, 0.0)], None),
        head(1.0),
    ]
}

fn figure(piece: &Piece, alphabet: &Alphabet) -> Figure {
    let seen = |point: Vec3| match alphabet.is_solid {
        true => Point::new(
            0.87 * point.x + 0.6 * point.y,
            0.3 * point.x - 0.45 * point.y - point.z,
        ),
        false => Point::new(point.x, point.y),
    };
    let (mut fans, mut lines, places) = (Figure::new(), Figure::new(), places(piece, alphabet));
    let mut arm = |centre: Vec3, (half, wedge): (Half, Turn), mate: Option<Vec3>| {
        let (label, face) = (&alphabet[half], &alphabet[alphabet[half].after]);
        let rim =
            (0..=12).map(|step| direction(f64::from(step * wedge) / f64::from(STRAIGHT) * 15.0));
        let rim = rim.map(|turn| centre + turned(label.direction, face.normal, turn) * FAN);
        let fill = if [GROUND, BEYOND].contains(&label.after) {
            NO_FILL
        } else {
            face.fill.unwrap_or(NO_FILL.lerp(INK, 0.3))
        };
        fans.push((
            [centre]
                .into_iter()
                .chain(rim)
                .chain([centre])
                .map(seen)
                .collect(),
            Some(fill),
        ));
        let end = seen(mate.unwrap_or(centre + label.direction * OPEN));
        lines.push((vec![seen(centre), end], None));
        lines.extend(mate.is_none().then(|| (circle(end, 0.1), Some(PAPER))));
    };
    if piece.is_edge() {
        piece
            .word
            .iter()
            .for_each(|&item| arm(Vec3::ZERO, item, None));
    }
    for slot in piece.net.slots().filter(|_| !places.is_empty()) {
        let primitive = &alphabet[piece.net.vertices[slot.vertex].primitive];
        arm(
            places[slot.vertex],
            (primitive.halves[slot.arm], primitive.wedges[slot.arm]),
            piece.net.mate(slot).map(|mate| places[mate.vertex]),
        );
    }
    if fans.is_empty() {
        nothing()
    } else {
        fans.into_iter().chain(lines).collect()
    }
}

/// The drawing, of a few, whose vertices keep furthest apart for its size.
fn places(piece: &Piece, alphabet: &Alphabet) -> Vec<Vec3> {
    let lengths = Lengths {
        least: 1.0,
        most: 50.0,
        multiple: 0.0,
    };
    let bar = |ends: [super::net::Slot; 2]| Bar {
        ends: ends.map(|end| end.vertex),
        direction: alphabet[piece.net.half(ends[0], alphabet)].direction,
        lengths,
    };
    let (bars, mut dice): (Vec<Bar>, _) =
        (piece.net.edges(alphabet).map(bar).collect(), Dice(Key(0)));
    let Some(mut solutions) =
        Solutions::new(&vec![None; piece.net.vertices.len()], &bars, |_| Vec3::ZERO)
    else {
        return Vec::new();
    };
    let is_roomy = |places: &Vec<Vec3>| {
        (0..places.len()).all(|one| {
            places[..one]
                .iter()
                .all(|other| other.distance(places[one]) > 0.99)
        })
    };
    let tries = (0..12).filter_map(|round| {
        solutions.sample(
            bars.iter()
                .map(|_| 1.2 + dice.unit() * 0.2 * f64::from(round))
                .collect(),
            &mut dice,
        )
    });
    tries
        .min_by_key(|places| !is_roomy(places))
        .unwrap_or_default()
}

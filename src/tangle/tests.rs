use std::sync::Arc;

use super::notation::{Wired, parse};
use super::outline::Outline;
use super::{Edits, Expansion, Tangle};
use crate::field::{Field, Site};
use crate::geometry::{
    Area, Colour, Curves, Key, Point, Rect, Region, area_rings, norm, primitives,
};
use crate::planar::Pattern;

const INK: Colour = Colour([0, 0, 0, 255]);
const SQUARE: &[&[(f64, f64)]] = &[&[(0., 0.), (200., 0.), (200., 200.), (0., 200.)]];
/// A square with a bay and a hole, of 71,400 px².
const HORSESHOE: &[&[(f64, f64)]] = &[
    &[
        (0., 0.),
        (120., 0.),
        (130., 150.),
        (170., 150.),
        (180., 0.),
        (300., 0.),
        (300., 300.),
        (0., 300.),
    ],
    &[(40., 200.), (40., 260.), (225., 260.), (225., 200.)],
];

fn wired() -> Wired {
    let widening = Field::new(|site: &Site| Ok(site.point.x / 100.0));
    Wired {
        fields: vec![widening],
        shape: Some(Arc::new(primitives::star(5, 10.0, 0.5))),
    }
}

fn expand_with(
    rings: &[&[(f64, f64)]],
    rules: &str,
    seed: u64,
    edits: &str,
    most_steps: usize,
) -> Tangle {
    let rings: Vec<Vec<Point>> = rings
        .iter()
        .map(|ring| {
            ring.iter()
                .chain(&ring[..1])
                .map(|&point| point.into())
                .collect()
        })
        .collect();
    let (mut curves, page) = (Curves::default(), Rect::new(0.0, 0.0, 300.0, 300.0));
    curves.push_rings(rings.iter().map(Vec::as_slice), Area::default());
    let site = Site::page(page, Region::rectangle(page), Arc::default());
    let (grammar, edits) = (
        &Arc::new(parse(rules, &wired()).unwrap()),
        &Edits::parse(edits).unwrap(),
    );
    let expansion = Expansion {
        grammar,
        edits,
        ink: INK,
        smallest: 4.0,
        most_steps,
        seed: Key(seed),
    };
    expansion
        .of(
            &site,
            &Pattern::new(curves).unwrap().map(site.progress()).unwrap(),
        )
        .unwrap()
}

fn expand(rings: &[&[(f64, f64)]], rules: &str) -> Tangle {
    expand_with(rings, rules, 1, "", usize::MAX)
}

fn shapes(tangle: &Tangle) -> Vec<(Area, Outline)> {
    let mut found = Vec::new();
    area_rings(
        &tangle.shapes,
        |_| true,
        |area, rings| {
            found.push((
                tangle.shapes.areas()[area.index()],
                Outline::new(rings.clone()),
            ))
        },
    );
    found
}

fn tagged(tangle: &Tangle, tag: &str) -> Vec<Outline> {
    shapes(tangle)
        .into_iter()
        .filter(|shape| shape.0.labels.has(tag))
        .map(|shape| shape.1)
        .collect()
}

#[test]
fn every_operator_tiles_a_concave_shape_with_a_hole() {
    let operators = [
        "regularSplit(line, 20)",
        "regularSplit(line, [20, 7], 1, 30)",
        "regularSplit(circ, 20, 1)",
        "regularSplit(wave, 20)",
        "regularSplit(zigzag, 20, 1)",
        "outline(12)",
        "streamlineSplit(smooth, 9)",
        "streamlineSplit(strip, 12)",
        "streamlineSplit(circular, 12)",
        "place(30, 25)",
        "place(40, 25, shape)",
    ];
    for (operator, seed) in operators
        .into_iter()
        .flat_map(|operator| (0..3).map(move |seed| (operator, seed)))
    {
        let rules = format!(
            "{operator} : s -> [t, t]\n{operator} : t -> [u, u]\nregroup(3) : u -> v\nungroup() : v -> w\ninvert() : w -> [x, y]"
        );
        let shapes = shapes(&expand_with(HORSESHOE, &rules, seed, "", usize::MAX));
        let area: f64 = shapes.iter().map(|shape| shape.1.area).sum();
        assert!(
            shapes.len() > 3 && (area - 71_400.0).abs() < 2.0,
            "{operator}: {} shapes of {area}",
            shapes.len()
        );
        for probe in (0..150).map(|number| {
            Point::new(
                300.0 * Key(7).at(number, 0).unit(),
                150.0 + 50.0 * Key(7).at(number, 1).unit(),
            )
        }) {
            assert_eq!(
                shapes
                    .iter()
                    .filter(|shape| shape.1.contains(probe))
                    .count(),
                1,
                "{operator} at {probe}"
            );
        }
    }
}

#[test]
fn invert_inks_a_lone_remainder_alternate_strips_and_a_checkerboard() {
    let inked = |first: &str| {
        tagged(
            &expand(SQUARE, &format!("{first}\ninvert() : t -> [<on>, <off>]")),
            "on",
        )
    };
    assert_eq!(inked("place(20, 30) : s -> [<blob>, <t>]").len(), 1);
    let strips: Vec<_> = inked("regularSplit(line, 40, 0, 0) : s -> t")
        .iter()
        .map(|strip| strip.centre.y.round())
        .collect();
    assert_eq!(strips, [20.0, 100.0, 180.0]);
    let squares = inked("regularSplit(line, 40, 1, 0) : s -> t");
    assert!(
        squares.len() == 13
            && squares
                .iter()
                .all(|square| ((square.centre.x + square.centre.y).round() % 80.0) == 40.0)
    );
}

#[test]
fn outline_lists_the_inside_first_and_a_split_runs_across_the_last() {
    let tangle = expand(SQUARE, "outline(10) : s -> [<in>, <rim>]");
    assert_eq!(
        [
            tagged(&tangle, "in")[0].area.round(),
            tagged(&tangle, "rim")[0].area.round()
        ],
        [32_400.0, 7_600.0]
    );
    let cells = tagged(
        &expand(
            SQUARE,
            "regularSplit(line, 50, 0, 0) : s -> t\nregularSplit(line, 20) : t -> u",
        ),
        "u",
    );
    assert!(
        cells.len() == 40
            && cells
                .iter()
                .all(|cell| cell.bounds.size().round() == (20.0, 50.0).into())
    );
}

#[test]
fn smooth_streamlines_are_rings_a_spacing_apart_and_placed_copies_are_even() {
    let disc: Vec<_> = super::place::circle(Point::new(150.0, 150.0), 105.0)
        .skip(1)
        .map(|point| (point.x, point.y))
        .collect();
    let rings = tagged(
        &expand(&[&disc], "streamlineSplit(smooth, 10) : s -> t"),
        "t",
    );
    assert!(
        rings.len() >= 9
            && rings[..8]
                .iter()
                .all(|ring| (ring.thickness() - 10.0).abs() < 0.5),
        "{}",
        rings.len()
    );
    let blobs = tagged(
        &expand(HORSESHOE, "place(60, 25) : s -> [<blob>, <>]"),
        "blob",
    );
    for blob in &blobs {
        let room = |other: &Outline| {
            norm(other.centre - blob.centre) - (other.bounds.width() + blob.bounds.width()) / 2.0
        };
        assert_eq!(blobs.iter().filter(|other| room(other) < 0.0).count(), 1);
        assert!(blobs.iter().filter(|other| room(other) < 20.0).count() > 1);
    }
    assert!(blobs.iter().map(|blob| blob.area).sum::<f64>() > 0.4 * 71_400.0);
}

#[test]
fn fields_drive_numbers_weights_and_the_thickness_of_stippling() {
    let columns = "regularSplit(line, 100, 0, 90) : s -> t\n";
    let rims = tagged(
        &expand(
            SQUARE,
            &format!("{columns}outline(10 * a) : t -> [<in>, <>]"),
        ),
        "in",
    );
    let mut widths: Vec<_> = rims
        .iter()
        .map(|inner| inner.bounds.width().round() as i32)
        .collect();
    widths.sort_unstable();
    assert_eq!(widths, [70, 90]);
    let weighted = format!(
        "{columns}ungroup() : t -> u\nfill() : u -> [<never>] weight 0 * a\nfill() : u -> [<always>] weight a"
    );
    assert!((0..8).all(|seed| {
        tagged(
            &expand_with(SQUARE, &weighted, seed, "", usize::MAX),
            "always",
        )
        .len()
            == 2
    }));
    let marks = expand(SQUARE, "stippling(dashes, 4, 0.5 * a) : s -> t").marks;
    let right = marks.iter().filter(|mark| mark.0[0].x > 100.0).count() as f64 / marks.len() as f64;
    assert!((right - 0.75).abs() < 0.06, "{right}");
}

#[test]
fn an_edit_changes_only_what_descends_from_its_step() {
    let rules = "regularSplit(line, 100, 1, 0) : s -> t\nungroup() : t -> u\nplace(30, 25) : u -> [v, w]\nregularSplit(wave, 15) : u -> v\nregularSplit(line, 6) : v -> w";
    let before = expand(SQUARE, rules);
    let steps: Vec<_> = before.history.steps_at(Point::new(50.0, 50.0)).collect();
    let (step, quarter) = (steps[steps.len() - 3], Rect::new(0.0, 0.0, 100.0, 100.0));
    let part = |tangle: &Tangle, inside: bool| {
        let chosen = shapes(tangle)
            .into_iter()
            .filter(|shape| quarter.contains(shape.1.centre) == inside);
        let mut all: Vec<_> = chosen
            .map(|shape| format!("{:?} {:?} {:.3}", shape.0, shape.1.bounds, shape.1.area))
            .collect();
        all.sort();
        all
    };
    for words in [
        "roll=1",
        "rule=1 size=9",
        "rule=2 form=zigzag angle=10",
        "rule=2 path=0,0,9,7,20,0",
        "rule=1 path=0,0,9,0,4,9,0,0",
    ] {
        let text = format!("{:016x} {words}\n", step.key.0);
        assert_eq!(
            Edits::parse(&Edits::parse(&text).unwrap().to_text()),
            Edits::parse(&text)
        );
        let after = expand_with(SQUARE, rules, 1, &text, usize::MAX);
        assert!(
            part(&after, false) == part(&before, false)
                && part(&after, true) != part(&before, true),
            "{words}"
        );
    }
    assert_eq!(
        [1, 2].map(|steps| tagged(&expand_with(SQUARE, rules, 1, "", steps), "u").len()),
        [0, 4]
    );
}

#[test]
fn recursion_ends_when_shapes_are_too_small() {
    assert_eq!(
        shapes(&expand(SQUARE, "outline(9.5) : s -> [s, rim]")).len(),
        11
    );
    for rules in [
        "regularSplit(line, 30) : s -> s\nungroup() : s -> s",
        "place(60, 40) : s -> [s, t]",
        "invert() : s -> [s, t]",
    ] {
        assert!(
            (shapes(&expand(SQUARE, rules))
                .iter()
                .map(|shape| shape.1.area)
                .sum::<f64>()
                - 40_000.0)
                .abs()
                < 1.0
        );
    }
}

#[test]
fn the_notation_takes_every_spelling() {
    let text = "# A comment (of sorts)\n1. outline(5) : <0_a> → [{in.1}], [{ }] # more\n2) stipling() : in.1 -> [⟨x⟩, ⟨x⟩]\nfill(#ff0000): x->y";
    let rules = parse(text, &Wired::default()).unwrap().rules;
    let tags: Vec<_> = rules
        .iter()
        .map(|rule| {
            [
                &*rule.tag.name,
                &rule.results[0].name,
                &rule.results[1].name,
            ]
        })
        .collect();
    assert_eq!(
        tags,
        [["0_a", "in.1", ""], ["in.1", "x", "x"], ["x", "y", "y"]]
    );
}

#[test]
fn mistakes_are_placed_by_line_and_column() {
    for (text, cause) in [
        (
            "\n  outlin(5) : a -> b",
            "line 2, column 3: there is no operator \"outlin\". Did you mean \"outline\"?",
        ),
        ("outline(0) : a -> b", "column 9: 0 is too small"),
        ("outline(NaN) : a -> b", "not a number"),
        ("place(5) : é -> b", "column 8: the distance is missing"),
        ("outline(5, 6) : a -> b", "one value too many"),
        ("outline(5) : é → [<b> <c>]", "column 21"),
        ("regularSplit(wavy, 5) : a -> b", "Did you mean \"wave\""),
        ("regularSplit(shape, 5) : a -> b", "wire a shape"),
        ("outline(5) : a b", "the arrow is missing"),
        (
            "outline(5) : a -> b\nungroup() : b -> c\nregroup(2) : c -> b",
            "line 3: regroup(2) leads only",
        ),
        ("# nothing", "no rules"),
    ] {
        let why = parse(text, &Wired::default()).err().unwrap().to_string();
        assert!(why.contains(cause), "{why}");
    }
}

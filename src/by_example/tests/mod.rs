//! Tests of the whole method, from small examples that are written as lists of coordinates.

mod bending;
mod drawings;
mod gluing;
mod rules;
mod snapping;
mod solids;
mod steering;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::alphabet::HalfEdgeLabelId;
use super::angle_graph::AngleGraph;
use super::generate::{GenerateOptions, GraphDrawing};
use super::learn::LearnOptions;
use super::{Example, GraphGrammar, SnapTolerance};
use crate::base::{Jagged, Progress, Result};
use crate::geometry::{Area, Colour, Curves, Key, LineAttributes, Point, Rect, frame};
use crate::planar::PlanarMap;

const PAGE: Rect = Rect::new(0.0, 0.0, 500.0, 500.0);
const UNRESTRICTED: LearnOptions = LearnOptions {
    connected: false,
    loops: true,
    size_limit: 600,
};
const TOLERANCE: SnapTolerance = SnapTolerance {
    degrees: 5.0,
    distance: 3.0,
};

const ELL: &str = "0 0 200 0 200 100 100 100 100 200 0 200 z";
const CROSS: &str =
    "100 0 200 0 200 100 300 100 300 200 200 200 200 300 100 300 100 200 0 200 0 100 100 100 z";
const ROOMS: &str = "0 0 100 0 100 90 0 90 z; 100 0 300 0 300 90 100 90 z; \
                     0 90 180 90 180 200 0 200 z; 180 90 300 90 300 200 180 200 z";
const TWIG: &str = "100 300 100 0; 100 200 180 120; 100 120 40 60; 140 160 140 100";
const TEE: &str = "0 0 0 100; 0 50 60 50";

/// Reads paths with `;` between them. One that ends in `z` is filled, and one that ends in `w` is
/// filled with another colour.
fn parse_paths(paths: &str) -> Curves {
    let mut curves = Curves::default();
    for path in paths.split(';') {
        let numbers: Vec<f64> = path
            .split_whitespace()
            .filter_map(|word| word.parse().ok())
            .collect();
        let mut points: Vec<Point> = numbers
            .chunks(2)
            .map(|pair| Point::new(pair[0], pair[1]))
            .collect();

        if let Some(letter @ (b'z' | b'w')) = path.bytes().last() {
            points.push(points[0]);
            let area = Area {
                fill: Some(Colour([letter, 0, 0, 255])),
                ..Area::default()
            };
            curves.push_rings([&points[..]], area);
        } else {
            curves.push(points, LineAttributes::default());
        }
    }
    curves
}

fn example_of(curves: &Curves) -> Example {
    Example::of_drawing(curves, None, TOLERANCE, &Progress::default()).unwrap()
}

fn example(paths: &str) -> Example {
    example_of(&parse_paths(paths))
}

fn learn(options: LearnOptions, example: &Example) -> Result<GraphGrammar> {
    options.learn(example, &Progress::default())
}

fn grammar_of(paths: &str) -> GraphGrammar {
    learn(UNRESTRICTED, &example(paths)).unwrap()
}

/// Generates a shape on the page, with the usual options as `adjust` leaves them, and reads it.
fn generate<T>(
    grammar: &GraphGrammar,
    adjust: impl FnOnce(&mut GenerateOptions),
    read: impl FnOnce(GraphDrawing) -> T,
) -> T {
    let corners = frame::corners(PAGE);
    let outline = Jagged::from_iter([corners.into_iter().chain([corners[0]])]);
    let mut options = GenerateOptions {
        steps: 1500,
        shortest: 12.0,
        longest: 150.0,
        multiple: 0.0,
        gap: 8.0,
        keep: &[],
        scale: 1.0,
        pieces: 3,
        cover: 0.5,
        density: &|_| Ok(0.4),
        more_of: &[],
        less_of: &[],
        outline: &outline,
        height: 300.0,
        seed: Key(1),
    };
    adjust(&mut options);
    read(options.generate(grammar, &Progress::default()).unwrap())
}

fn generate_curves(grammar: &GraphGrammar, adjust: impl FnOnce(&mut GenerateOptions)) -> Curves {
    generate(grammar, adjust, |drawing| drawing.to_curves(Key(0)))
}

fn planar_map(curves: &Curves) -> PlanarMap {
    PlanarMap::build(Arc::new(curves.clone()), &Progress::default()).unwrap()
}

/// Each kind of corner in an example, as its directions with the fill after each.
fn corner_kinds(example: &Example) -> BTreeSet<BTreeSet<String>> {
    let (alphabet, _) = example.disassemble().unwrap();
    let describe_arm = |&id: &HalfEdgeLabelId| {
        let label = &alphabet[id];
        // The shift keeps a rounding error from printing as -0.00.
        let direction = label.direction + 1e-4;
        format!("{direction:.2} {:?}", alphabet[label.face_after].fill)
    };
    alphabet
        .primitives
        .iter()
        .map(|primitive| primitive.arms.iter().map(describe_arm).collect())
        .collect()
}

/// How many vertices each connected part of a graph has.
fn component_sizes(graph: &AngleGraph) -> Vec<usize> {
    let components: BTreeSet<BTreeSet<usize>> = graph
        .arms()
        .map(|arm| graph.breadth_first(arm.vertex).into_iter().collect())
        .collect();
    components.iter().map(BTreeSet::len).collect()
}

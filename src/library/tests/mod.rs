//! Tests of the nodes from outside: a small graph goes in, and its planar map is measured.

mod depths;
mod extremes;
mod fields;
mod mappers;
mod merges;
mod partitions;
mod repeats;
mod reshapers;
mod scripts;
mod styles;
mod tangles;
mod tiled;

use std::sync::Arc;

use crate::base::Progress;
use crate::eval::{Evaluation, Evaluator, Extent};
use crate::geometry::{Point, polyline};
use crate::graph::{Document, Kind, file};
use crate::planar::{FaceId, PlanarMap};

/// A graph from lines of `id kind inputs`, where `@id` is a wire. The last node goes to a page of
/// 400 by 400 px, unless it is the output itself.
pub fn graph(lines: &str) -> Document {
    file::parse(
        format!("(version: 1, nodes: {})", nodes(lines, true)).as_bytes(),
        "test",
        file::Reach::NOWHERE,
    )
    .unwrap()
}

pub fn nodes(lines: &str, with_output: bool) -> String {
    let mut lines: Vec<String> = lines
        .lines()
        .map(|line| line.trim().into())
        .filter(|line: &String| !line.is_empty())
        .collect();
    let last = lines[lines.len() - 1]
        .split(' ')
        .next()
        .unwrap()
        .to_string();
    lines.extend(
        (with_output && last != "output")
            .then(|| format!(r#"output output pattern=@{last}; size="400x400""#)),
    );
    let input = |text: &str| {
        let (name, value) = text.trim().split_once('=')?;
        Some(
            value
                .strip_prefix('@')
                .map_or(format!("{name:?}: {value},"), |node| {
                    format!("{name:?}: From({node:?}),")
                }),
        )
    };
    let node = |line: &String| {
        let mut words = line.splitn(3, ' ');
        let [id, kind, inputs] = [(); 3].map(|()| words.next().unwrap_or_default());
        format!(
            "{id:?}: (kind: {kind:?}, inputs: {{{}}}),\n",
            inputs.split("; ").filter_map(input).collect::<String>()
        )
    };
    format!("{{{}}}", lines.iter().map(node).collect::<String>())
}

pub fn evaluate(document: &Document) -> Evaluation {
    Evaluator::new(crate::host::memory(), super::built_in()).evaluate(
        document,
        Extent::Picture,
        &Arc::default(),
    )
}

pub fn map_of(document: &Document) -> Arc<PlanarMap> {
    let evaluation = evaluate(document);
    assert_eq!(evaluation.problems, []);
    evaluation
        .picture
        .unwrap()
        .pattern
        .map(&Progress::default())
        .unwrap()
}

fn map(lines: &str) -> Arc<PlanarMap> {
    map_of(&graph(lines))
}

fn solid(map: &PlanarMap) -> Vec<FaceId> {
    map.faces().filter(|&face| map.is_solid(face)).collect()
}

fn areas(map: &PlanarMap) -> Vec<f64> {
    solid(map)
        .into_iter()
        .map(|face| map.mass(face).0)
        .collect()
}

fn total_area(map: &PlanarMap) -> f64 {
    areas(map).iter().sum()
}

fn drawn_length(map: &PlanarMap) -> f64 {
    map.edges()
        .filter(|&edge| !map.is_seam(edge))
        .map(|edge| polyline::length(&map.edge_polyline(edge)))
        .sum()
}

fn labels_at(map: &PlanarMap, x: f64, y: f64) -> String {
    map.area(map.face_at(Point::new(x, y)))
        .labels
        .names()
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!(
        (found - expected).abs() <= share * expected.abs(),
        "{found} is not within {share} of {expected}"
    );
}

#[test]
fn every_default_is_a_value_that_its_input_accepts() {
    for node in &super::built_in().definitions {
        assert!(
            super::FAMILIES
                .iter()
                .any(|family| family.0 == node.family()),
            "{} is in no family",
            node.kind
        );
        for input in &node.inputs {
            match &input.default {
                Some(default) => assert!(
                    input.value_of(default).is_ok(),
                    "{}: {}",
                    node.kind,
                    input.name
                ),
                None => assert!(
                    input.optional
                        || input.kind.takes_wires()
                        || matches!(input.kind, Kind::File(_)),
                    "{}",
                    input.name
                ),
            }
        }
    }
}

#[test]
fn shapes_have_the_areas_and_lengths_that_geometry_predicts() {
    use std::f64::consts::PI;
    let filled = [
        ("circle radius=100", PI * 1e4),
        (
            "rectangle width=100; height=50; rounding=10",
            5000.0 - (4.0 - PI) * 100.0,
        ),
        ("polygon sides=6; radius=100", 1.5 * 3_f64.sqrt() * 1e4),
        (
            "star tips=4; radius=100; depth=0.5",
            4.0 * 100.0 * 50.0 * 0.5_f64.sqrt(),
        ),
    ];
    filled.into_iter().for_each(|(shape, area)| {
        assert_near(total_area(&map(&format!("a shape.{shape}"))), area, 1e-3)
    });
    let open = [
        ("line length=70", 70.0),
        (
            r#"wave form="zigzag"; length=160; height=15; waves=2"#,
            200.0,
        ),
        (
            r#"wave form="square"; length=160; height=15; waves=2"#,
            280.0,
        ),
    ];
    open.into_iter().for_each(|(shape, length)| {
        assert_near(
            drawn_length(&map(&format!("a shape.{shape}"))),
            length,
            1e-4,
        )
    });
}

//! Tests of the nodes from outside: a small graph goes in, and its planar map is measured.
//!
//! This file holds what they share: a short notation for graphs (see [`graph`]), and measurements
//! of a map. Expected values come from geometry wherever they can, and not from stored output.

mod artwork;
mod custom_mappers;
mod definitions;
mod extremes;
mod fields;
mod fills;
mod mappers;
mod merges;
mod motifs;
mod partitions;
mod repeats;
mod reshapers;
mod scripts;
mod shapes;
mod styles;
mod tangles;
mod tiled;

use std::sync::Arc;

use crate::base::Progress;
use crate::eval::{Evaluation, Evaluator, Extent};
use crate::formats::Picture;
use crate::geometry::{Point, polyline};
use crate::graph::{Document, file};
use crate::planar::{EdgeId, FaceId, PlanarMap};

/// The area of the page that [`graph`] gives by default.
const PAGE_AREA: f64 = 400.0 * 400.0;

/// A graph from a short notation, with one node to a line:
///
/// ```text
/// g partition.grid width=100; height=100
/// m map.inset pattern=@g; distance=10
/// ```
///
/// A line holds an id, a kind and inputs. A value is written as in a graph file, and `@id` is a
/// wire. The last node goes to a page of 400 by 400 px, unless it is the output itself.
pub fn graph(lines: &str) -> Document {
    let nodes = nodes_as_ron(&with_output(lines));
    parse_graph(&format!("(version: 1, nodes: {nodes})"))
}

fn parse_graph(source: &str) -> Document {
    let links = file::LinkScope::Folder {
        host: crate::host::desktop(),
        folder: std::path::Path::new(""),
    };
    file::parse(source.as_bytes(), "test", links).unwrap()
}

/// The same lines, ending in an output.
fn with_output(lines: &str) -> String {
    match last_id(lines) {
        "output" => lines.into(),
        last => format!(
            r#"{lines}
            output output pattern=@{last}; size="400x400""#
        ),
    }
}

fn last_id(lines: &str) -> &str {
    let last_line = node_lines(lines).last().unwrap();
    last_line.split(' ').next().unwrap()
}

fn node_lines(lines: &str) -> impl Iterator<Item = &str> {
    lines.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// The table of nodes, as a graph file writes it.
fn nodes_as_ron(lines: &str) -> String {
    let nodes: String = node_lines(lines).map(node_as_ron).collect();
    format!("{{{nodes}}}")
}

fn node_as_ron(line: &str) -> String {
    let mut parts = line.splitn(3, ' ');
    let id = parts.next().unwrap_or_default();
    let kind = parts.next().unwrap_or_default();
    let inputs = parts.next().unwrap_or_default();

    let inputs: String = inputs.split("; ").filter_map(input_as_ron).collect();
    format!("{id:?}: (kind: {kind:?}, inputs: {{{inputs}}}),\n")
}

fn input_as_ron(input: &str) -> Option<String> {
    let (name, value) = input.trim().split_once('=')?;
    Some(match value.strip_prefix('@') {
        Some(node) => format!("{name:?}: From({node:?}),"),
        None => format!("{name:?}: {value},"),
    })
}

/// Evaluates a graph from scratch. It may link to files that a test has written.
pub fn evaluate(document: &Document) -> Evaluation {
    let mut evaluator = Evaluator::new(crate::host::desktop(), super::built_in());
    evaluator.evaluate(document, Extent::Picture, &Arc::default())
}

/// The planar map of a graph, which must have no problems at all.
pub fn map_of(document: &Document) -> Arc<PlanarMap> {
    let evaluation = evaluate(document);
    assert_eq!(evaluation.problems, []);
    final_map(&evaluation)
}

fn map(lines: &str) -> Arc<PlanarMap> {
    map_of(&graph(lines))
}

/// The map of the node `m`, among some lines that start from the grid `g`.
///
/// The grid is sixteen squares of 100 px that end at the page's sides. Its rows are labelled `a`
/// and `b` in turn, and the edges between them `level`. Nothing is cropped.
fn map_on_squares(lines: &str) -> Arc<PlanarMap> {
    let size = r#"width=100; height=100; border="whole""#;
    let labels = r#"row_labels=["a", "b"]; row_edge_labels=["level"]"#;
    map(&format!(
        r#"g partition.grid {size}; {labels}
        {lines}
        output output pattern=@m; size="400x400"; crop=false"#
    ))
}

fn picture_of(evaluation: &Evaluation) -> &Picture {
    evaluation.picture.as_ref().unwrap()
}

fn final_map(evaluation: &Evaluation) -> Arc<PlanarMap> {
    let pattern = &picture_of(evaluation).pattern;
    pattern.map(&Progress::default()).unwrap()
}

/// The message of an evaluation's first problem.
fn first_message(evaluation: &Evaluation) -> String {
    evaluation.problems[0].error.to_string()
}

/// The faces that are cells of the pattern, and not gaps or holes.
fn solid(map: &PlanarMap) -> Vec<FaceId> {
    map.faces().filter(|&face| map.is_solid(face)).collect()
}

/// The area of each solid face.
fn areas(map: &PlanarMap) -> Vec<f64> {
    let faces = solid(map).into_iter();
    faces.map(|face| map.face_mass(face).area).collect()
}

fn total_area(map: &PlanarMap) -> f64 {
    areas(map).iter().sum()
}

fn edge_length(map: &PlanarMap, edge: EdgeId) -> f64 {
    polyline::length(&map.edge_polyline(edge))
}

/// The edges that are drawn, which is all but the seams.
fn drawn_edges(map: &PlanarMap) -> impl Iterator<Item = EdgeId> {
    map.edges().filter(|&edge| !map.is_seam(edge))
}

fn drawn_length(map: &PlanarMap) -> f64 {
    drawn_edges(map).map(|edge| edge_length(map, edge)).sum()
}

/// The labels of the face at a point, with spaces between them.
fn labels_at(map: &PlanarMap, x: f64, y: f64) -> String {
    let face = map.face_at(Point::new(x, y));
    let names: Vec<_> = map.face_as_area(face).labels.names().collect();
    names.join(" ")
}

/// `tolerance` is a fraction of the expected value.
#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance * expected.abs(),
        "{found} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
fn assert_every_area_near(map: &PlanarMap, expected: f64, tolerance: f64) {
    for area in areas(map) {
        assert_near(area, expected, tolerance);
    }
}

//! Tests of the whole method, from small examples that are written as lists of coordinates.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::alphabet::HalfEdgeLabelId;
use super::angle_graph::AngleGraph;
use super::assembly::Assembly;
use super::bend::BendOptions;
use super::boundary::{
    BoundaryEntry, Centidegrees, FULL_TURN, HALF_TURN, branch_glue, can_loop_glue, loop_glue,
};
use super::generate::{GenerateOptions, GraphDrawing};
use super::grammar::RuleGraph;
use super::learn::LearnOptions;
use super::rewrite::{GraphEdit, RuleMatch};
use super::{Example, GraphGrammar, SnapTolerance};
use crate::base::{Error, Jagged, Progress, Result};
use crate::formats::mesh;
use crate::geometry::{
    Area, Colour, Curves, Key, Labels, LineAttributes, Point, Rect, frame, polyline,
};
use crate::planar::PlanarMap;
use crate::surface::Surface;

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

/// The grammar of a cross that holds a triangle named "pond", with sides of about 60.
fn cross_with_pond(fill: Colour) -> GraphGrammar {
    let pond = Area {
        fill: Some(fill),
        labels: Labels::from_names(["pond"]),
        ..Area::default()
    };
    let triangle = parse_paths("120 120 180 120 150 172 z");
    let mut curves = parse_paths(CROSS);
    curves.push_rings(triangle.points().iter(), pond);
    learn(UNRESTRICTED, &example_of(&curves)).unwrap()
}

/// The list of names that picks the pond. It is leaked so that it outlives any options.
fn pond_names() -> &'static [String] {
    Vec::leak(vec!["pond".into()])
}

/// Only the pond's edges have a filled face on both sides.
fn is_shore(line: &LineAttributes) -> bool {
    line.areas().count() == 2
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

/// A boundary string from labels, each with the angle to the next in whole degrees.
fn boundary(entries: &[(HalfEdgeLabelId, i32)]) -> Vec<BoundaryEntry> {
    entries
        .iter()
        .map(|&(label, degrees)| BoundaryEntry {
            label,
            angle: degrees * 100,
        })
        .collect()
}

#[test]
fn gluing_changes_boundaries_as_in_section_4_2() {
    let [a, b, x, y] = [0, 2, 4, 6].map(HalfEdgeLabelId::new);
    let first = boundary(&[(y, 135), (b.twin(), 90), (a.twin(), 135)]);
    let second = boundary(&[(a, 225), (x, 90), (y, 45)]);
    let stub = boundary(&[(a, 360)]);
    let edge = Assembly::of_edge(a).boundary;

    assert_eq!(
        branch_glue(&first, 2, &second, 0)[..],
        boundary(&[(y, 135), (b.twin(), 135), (x, 90), (y, 0)])
    );
    assert_eq!(
        branch_glue(&first, 2, &stub, 0)[..],
        boundary(&[(y, 135), (b.twin(), 225)]),
        "a stub only takes a half-edge away"
    );
    assert_eq!(
        branch_glue(&first, 2, &edge, 0)[..],
        first,
        "an edge changes nothing"
    );

    let open_loop = boundary(&[(y, 300), (a, -180), (a.twin(), 240)]);
    assert!(can_loop_glue(&open_loop, 1));
    assert!(!can_loop_glue(&edge, 0));
    assert_eq!(loop_glue(&open_loop, 1)[..], boundary(&[(y, 360)]));
}

/// The label at each position of a rule's boundary, according to one of its sides.
fn labels_by_position(side: &[RuleGraph]) -> BTreeSet<(usize, HalfEdgeLabelId)> {
    side.iter()
        .flat_map(|part| part.positions.iter().zip(&part.assembly.boundary))
        .map(|(&position, entry)| (position, entry.label))
        .collect()
}

/// In a plane, a part turns from each of its half-edges to the next as the whole boundary does.
fn assert_turns_as_whole(part: &RuleGraph, whole: &[BoundaryEntry]) {
    let entries = &part.assembly.boundary;
    let total: Centidegrees = entries.iter().map(|entry| entry.angle).sum();
    assert_eq!(total, FULL_TURN);

    for (index, &start) in part.positions.iter().enumerate() {
        let end = part.positions[(index + 1) % part.positions.len()];
        let steps = (end + whole.len() - start - 1) % whole.len() + 1;
        let angle_in_whole: Centidegrees = (0..steps)
            .map(|step| whole[(start + step) % whole.len()].angle)
            .sum();
        assert_eq!(angle_in_whole, entries[index].angle);
    }
}

#[test]
fn both_sides_of_each_rule_have_one_boundary() {
    let mut splices = 0;
    for paths in [CROSS, ROOMS, TWIG] {
        for rule in &grammar_of(paths).rules {
            let whole = &rule.left.assembly.boundary;
            assert_eq!(
                labels_by_position(&rule.right),
                whole.iter().map(|entry| entry.label).enumerate().collect()
            );
            for part in &rule.right {
                assert_turns_as_whole(part, whole);
            }
            splices += usize::from(rule.right.len() > 1);
        }
    }
    assert!(splices > 5);
}

#[test]
fn results_have_only_the_corners_of_their_example_and_never_cross() {
    let lake = format!("{CROSS}; 120 120 180 120 150 172 w");
    let tight = SnapTolerance {
        distance: 0.1,
        ..TOLERANCE
    };
    for paths in [ELL, CROSS, ROOMS, TWIG, &lake] {
        for seed in [1, 2] {
            let result = generate_curves(&grammar_of(paths), |options| options.seed = Key(seed));

            let read_back = Example::of_drawing(&result, None, tight, &Progress::default());
            let found_corners = corner_kinds(&read_back.unwrap());
            let allowed_corners = corner_kinds(&example(paths));
            assert!(found_corners.is_subset(&allowed_corners), "{paths}");

            // A crossing would split edges in the planar map.
            let map = planar_map(&result);
            assert!(result.len() > 25, "{paths}: {} edges", result.len());
            assert_eq!(map.edge_count(), result.len(), "{paths}");
            assert!(map.faces().all(|face| map.areas_over(face).count() <= 1));
            assert!(PAGE.contains_rect(result.bounds()));
        }
    }
}

#[test]
fn one_inner_corner_gives_polygons_of_many_sizes() {
    let grammar = grammar_of(ELL);
    assert!(grammar.is_complete);
    assert!(grammar.warning().is_none());

    let sizes = generate(
        &grammar,
        |options| {
            options.pieces = 25;
            options.steps = 3000;
        },
        |drawing| BTreeSet::from_iter(component_sizes(&drawing.graph)),
    );
    assert!(sizes.len() >= 4, "{sizes:?}");
    assert!(sizes.iter().all(|size| size % 2 == 0), "{sizes:?}");

    let triangle = grammar_of("0 0 100 10 40 90 z");
    assert!(triangle.warning().is_some());
}

/// Whether at most `depth` rules, applied from left to right, can take a graph to nothing.
fn reduces_to_nothing(graph: &AngleGraph, grammar: &GraphGrammar, depth: usize) -> bool {
    if graph.is_empty() {
        return true;
    }
    if depth == 0 {
        return false;
    }

    let starters = grammar.starters.iter().map(|rule| (&rule.graph, &[][..]));
    let others = grammar
        .rules
        .iter()
        .map(|rule| (&rule.left, &rule.right[..]));
    for (left, right) in starters.chain(others) {
        let first_edit = graph
            .arms()
            .filter_map(|arm| RuleMatch::at(&left.assembly, graph, arm, &grammar.alphabet))
            .find_map(|found| GraphEdit::new(graph, left.as_side(), &[found], right));
        if let Some(edit) = first_edit {
            let mut simpler = graph.clone();
            edit.apply(&mut simpler, &grammar.alphabet);
            if reduces_to_nothing(&simpler, grammar, depth - 1) {
                return true;
            }
        }
    }
    false
}

/// Every complete graph of up to `max_vertices`, found by trying every gluing.
fn all_complete_graphs(grammar: &GraphGrammar, max_vertices: usize) -> Vec<AngleGraph> {
    let alphabet = &grammar.alphabet;
    let partners = alphabet.gluing_partners();
    let mut stack: Vec<Assembly> = alphabet
        .primitive_ids()
        .map(|id| Assembly::of_primitive(id, alphabet))
        .collect();
    let mut seen = BTreeSet::new();
    let mut complete = Vec::new();

    while let Some(assembly) = stack.pop() {
        for gluing in assembly.gluings(&partners) {
            let child = assembly.child(gluing, alphabet);
            if child.vertex_count() > max_vertices {
                continue;
            }
            let is_new = seen.insert(child.graph.canonical_hash());
            if is_new {
                stack.push(child);
            }
        }
        if assembly.is_complete() {
            complete.push(assembly.graph);
        }
    }
    complete
}

#[test]
fn every_complete_graph_found_by_brute_force_reduces_to_nothing() {
    let two_rooms = "0 0 100 0 100 90 0 90 z; 100 0 300 0 300 90 100 90 z";
    let cases = [
        (ELL, 14, 6),
        (CROSS, 10, 40),
        (two_rooms, 10, 4),
        (TEE, 8, 3),
    ];
    for (paths, max_vertices, min_graphs) in cases {
        let grammar = grammar_of(paths);
        assert!(grammar.is_complete, "{paths}");

        let graphs = all_complete_graphs(&grammar, max_vertices);
        for graph in &graphs {
            assert!(
                reduces_to_nothing(graph, &grammar, 24),
                "{paths}: {graph:?}"
            );
        }
        assert!(graphs.len() >= min_graphs, "{paths}: {}", graphs.len());
    }
}

#[test]
fn an_inexact_drawing_snaps_to_the_exact_one() {
    let rough_rooms = "0 1 101 0 99 91 1 89 z; 100 -1 300 2 301 90 101 89 z; \
                       0 91 180 90 182 200 -1 199 z; 181 91 299 91 300 201 180 200 z";
    let rough_tee = "0 0 1 100; 2.5 50 60 51";
    for (rough, exact) in [(rough_rooms, ROOMS), (rough_tee, TEE)] {
        assert_eq!(corner_kinds(&example(rough)), corner_kinds(&example(exact)));
    }

    let sliver = example("400 0 0 0 400 20").disassemble();
    assert!(sliver.is_err_and(|error| error.to_string().contains("angle tolerance")));
}

#[test]
fn lengths_density_and_labels_steer_the_walk() {
    let tiled = generate_curves(&grammar_of(ROOMS), |options| {
        options.shortest = 15.0;
        options.longest = 95.0;
        options.multiple = 10.0;
    });
    let lengths: Vec<f64> = tiled.points().iter().map(polyline::length).collect();
    assert!(lengths.len() > 40);
    for length in lengths {
        assert!((19.99..90.01).contains(&length));
        assert!((length / 10.0 - (length / 10.0).round()).abs() < 1e-5);
    }

    let lopsided = generate_curves(&grammar_of(CROSS), |options| {
        options.density = &|point| Ok(if point.x < 250.0 { 0.8 } else { 0.02 });
    });
    let points = lopsided.points().items();
    let on_the_left = points.iter().filter(|point| point.x < 250.0).count();
    assert!(on_the_left > points.len() * 3 / 4);

    let grammar = cross_with_pond(Colour([0, 0, 255, 255]));
    let more = generate_curves(&grammar, |options| options.more_of = pond_names());
    let fewer = generate_curves(&grammar, |options| options.less_of = pond_names());
    let shores = |curves: &Curves| curves.lines().iter().filter(|line| is_shore(line)).count();
    assert!(shores(&more) > 3 + shores(&fewer));
}

#[test]
fn kept_edges_have_the_lengths_of_the_example() {
    let grammar = cross_with_pond(Colour::WHITE);
    let relative_shore_lengths = |keep: &'static [String]| -> Vec<f64> {
        let result = generate_curves(&grammar, |options| {
            options.keep = keep;
            options.scale = 0.3;
            options.more_of = pond_names();
        });
        result
            .iter()
            .filter(|(_, line)| is_shore(line))
            .map(|(points, _)| polyline::length(points) / (0.3 * 60.0))
            .collect()
    };
    let is_unchanged = |ratio: &f64| (0.97..1.03).contains(ratio);

    let constrained = relative_shore_lengths(pond_names());
    assert!(constrained.len() >= 3, "{constrained:?}");
    assert!(constrained.iter().all(is_unchanged), "{constrained:?}");

    let free = relative_shore_lengths(&[]);
    assert!(!free.iter().all(is_unchanged));
}

#[test]
fn the_special_cases_of_appendix_a_hold() {
    // A connected grammar makes one shape.
    let connected = LearnOptions {
        connected: true,
        ..UNRESTRICTED
    };
    let rooms = learn(connected, &example(ROOMS)).unwrap();
    let sizes = generate(&rooms, |_| {}, |drawing| component_sizes(&drawing.graph));
    assert_eq!(sizes.len(), 1);

    // One without loops makes trees, and needs loose ends to do so.
    let no_loops = LearnOptions {
        loops: false,
        ..UNRESTRICTED
    };
    let box_with_ends = "0 0 200 0 200 90 0 90 0 0; 100 -50 100 0; 100 90 100 150; -50 40 0 40";
    let trees = learn(no_loops, &example(box_with_ends)).unwrap();
    assert_eq!(planar_map(&generate_curves(&trees, |_| {})).face_count(), 0);
    assert!(learn(no_loops, &example(CROSS)).is_err());

    // A line from border to border divides the whole page in two.
    let hills = parse_paths("0 200 100 200 150 150 200 150 250 200 400 200 400 300 0 300 z");
    let border = Rect::new(0.0, 0.0, 400.0, 300.0);
    let hills = Example::of_drawing(&hills, Some(border), TOLERANCE, &Progress::default()).unwrap();
    let land = generate_curves(&learn(UNRESTRICTED, &hills).unwrap(), |_| {});
    assert!(land.bounds().inflate(1e-6, 1e-6).contains_rect(PAGE));
    assert_eq!(planar_map(&land).face_count(), 2);
    assert!(land.len() > 12, "{}", land.len());
}

#[test]
fn bending_keeps_every_face_and_a_cancelled_walk_stops() {
    let progress = Progress::default();
    let straight = generate_curves(&grammar_of(ROOMS), |options| {
        options.shortest = 30.0;
        options.gap = 25.0;
    });
    let options = BendOptions {
        max_degrees: &|_, _| Ok(20.0),
        size: 30.0,
        seed: Key(1),
    };
    let bent = options.bend(&straight, &progress).unwrap();

    let face_count = |curves: &Curves| planar_map(curves).face_count();
    let length = |curves: &Curves| curves.points().iter().map(polyline::length).sum::<f64>();
    let is_curved = |points: &[Point]| polyline::simplified(points, 1.0).len() > 2;
    assert_eq!(face_count(&bent), face_count(&straight));
    assert!((0.97..1.1).contains(&(length(&bent) / length(&straight))));
    assert!(bent.points().iter().any(is_curved));

    progress.cancel();
    let cancelled = UNRESTRICTED.learn(&example(ROOMS), &progress);
    assert_eq!(cancelled.err(), Some(Error::cancelled()));
}

#[test]
fn solids_from_an_example_are_closed_and_have_only_its_corners() {
    let towers: &[u8] = include_bytes!("../../presets/drawings/by-example/towers.obj");
    let houses: &[u8] = include_bytes!("../../presets/drawings/by-example/houses.obj");
    let options = LearnOptions {
        size_limit: 6000,
        ..UNRESTRICTED
    };

    for bytes in [towers, houses] {
        let model = mesh::read_mesh("a.obj", bytes).unwrap().mesh;
        let example = Example::of_surface(&Surface::new(model, false), 3.0).unwrap();
        let grammar = learn(options, &example).unwrap();

        // The angles at a corner of a polyhedron do not add up as those in a plane do.
        let primitives = grammar.alphabet.primitives.iter();
        let mut angle_sums = primitives.map(|corner| corner.angles.iter().sum::<Centidegrees>());
        assert!(angle_sums.any(|sum| sum != 2 * HALF_TURN));

        let (result, sizes) = generate(
            &grammar,
            |options| {
                options.pieces = 8;
                options.density = &|_| Ok(1.5);
            },
            |drawing| (drawing.to_mesh().unwrap(), component_sizes(&drawing.graph)),
        );

        // Reading it back as an example fails unless it is closed.
        let read_back = Example::of_surface(&Surface::new(result, false), 3.0).unwrap();
        assert!(corner_kinds(&read_back).is_subset(&corner_kinds(&example)));
        assert!(BTreeSet::from_iter(&sizes).len() > 1, "{sizes:?}");
    }
}

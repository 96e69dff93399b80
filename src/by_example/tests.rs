use std::collections::BTreeSet;
use std::sync::Arc;

use super::alphabet::Half;
use super::generate::{Brief, Drawing};
use super::learn::Learning;
use super::net::Net;
use super::rewrite::{Match, Patch};
use super::word::{self, FULL, STRAIGHT, Turn};
use super::*;
use crate::base::{Error, Jagged, Progress};
use crate::formats::mesh;
use crate::geometry::{Area, Colour, Curves, Key, Line, Point, Rect, frame, polyline};
use crate::planar::PlanarMap;
use crate::surface::Surface;

const PAGE: Rect = Rect::new(0.0, 0.0, 500.0, 500.0);
const FREE: Learning = Learning {
    connected: false,
    loops: true,
    size_limit: 600,
};
const SNAPPING: Snapping = Snapping {
    degrees: 5.0,
    distance: 3.0,
};
const ELL: &str = "0 0 200 0 200 100 100 100 100 200 0 200 z";
const CROSS: &str =
    "100 0 200 0 200 100 300 100 300 200 200 200 200 300 100 300 100 200 0 200 0 100 100 100 z";
const ROOMS: &str = "0 0 100 0 100 90 0 90 z; 100 0 300 0 300 90 100 90 z; 0 90 180 90 180 200 0 200 z; 180 90 300 90 300 200 180 200 z";
const TWIG: &str = "100 300 100 0; 100 200 180 120; 100 120 40 60; 140 160 140 100";

/// Paths with `;` between them. One that ends in `z` is filled, and in `w` filled with another colour.
fn drawn(paths: &str) -> Curves {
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
        if path.ends_with(['z', 'w']) {
            points.push(points[0]);
            curves.push_rings(
                [&points[..]],
                Area {
                    fill: Some(Colour([path.as_bytes()[path.len() - 1], 0, 0, 255])),
                    ..Area::default()
                },
            );
        } else {
            curves.push(points, Line::default());
        }
    }
    curves
}

fn sketch(paths: &str) -> Sketch {
    Sketch::of_drawing(&drawn(paths), None, SNAPPING, &Progress::default()).unwrap()
}

fn learnt(paths: &str) -> Grammar {
    FREE.learn(&sketch(paths), &Progress::default()).unwrap()
}

fn generated<T>(
    grammar: &Grammar,
    change: impl FnOnce(&mut Brief),
    read: impl FnOnce(Drawing) -> T,
) -> T {
    let corners = frame::corners(PAGE);
    let outline = Jagged::from_iter([corners.into_iter().chain([corners[0]])]);
    let mut brief = Brief {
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
    change(&mut brief);
    read(brief.generate(grammar, &Progress::default()).unwrap())
}

fn curves(grammar: &Grammar, change: impl FnOnce(&mut Brief)) -> Curves {
    generated(grammar, change, |drawing| drawing.curves(Key(0)))
}

fn map(curves: &Curves) -> PlanarMap {
    PlanarMap::build(Arc::new(curves.clone()), &Progress::default()).unwrap()
}

/// Each kind of corner, as its directions with the fill after each.
fn corners(sketch: &Sketch) -> BTreeSet<BTreeSet<String>> {
    let alphabet = sketch.cut().unwrap().0;
    let arm = |&half: &Half| {
        format!(
            "{:.2} {:?}",
            alphabet[half].direction + 1e-4,
            alphabet[alphabet[half].after].fill
        )
    };
    alphabet
        .primitives
        .iter()
        .map(|primitive| primitive.halves.iter().map(arm).collect())
        .collect()
}

fn parts(net: &Net) -> Vec<usize> {
    let reach = net
        .slots()
        .map(|slot| net.reach(slot.vertex))
        .map(|reach| (reach.iter().min().copied(), reach.len()));
    reach
        .collect::<BTreeSet<_>>()
        .into_iter()
        .map(|part| part.1)
        .collect()
}

#[test]
fn gluing_changes_boundaries_as_in_section_4_2() {
    let (a, b, x, y) = (Half(0), Half(2), Half(4), Half(6));
    let word = |items: &[(Half, Turn)]| {
        items
            .iter()
            .map(|&(half, degrees)| (half, degrees * 100))
            .collect::<Vec<_>>()
    };
    let (one, other) = (
        word(&[(y, 135), (b.twin(), 90), (a.twin(), 135)]),
        word(&[(a, 225), (x, 90), (y, 45)]),
    );
    let joined = word::branched(&one, 2, &other, 0);
    assert_eq!(
        joined[..],
        word(&[(y, 135), (b.twin(), 135), (x, 90), (y, 0)])
    );
    assert_eq!(
        word::branched(&one, 2, &word(&[(a, 360)]), 0)[..],
        word(&[(y, 135), (b.twin(), 225)]),
        "a stub only takes a half-edge away"
    );
    assert_eq!(
        word::branched(&one, 2, &Piece::edge(a).word, 0)[..],
        one,
        "an edge changes nothing"
    );
    let open = word(&[(y, 300), (a, -180), (a.twin(), 240)]);
    assert!(word::can_loop(&open, 1) && !word::can_loop(&Piece::edge(a).word, 0));
    assert_eq!(word::looped(&open, 1)[..], word(&[(y, 360)]));
}

#[test]
fn both_sides_of_each_rule_have_one_boundary() {
    let mut splices = 0;
    for example in [CROSS, ROOMS, TWIG] {
        for Rule {
            sides: [left, right],
        } in &learnt(example).rules
        {
            let word = &left[0].piece.word;
            let placed = right.iter().flat_map(|part| {
                part.places
                    .iter()
                    .zip(&part.piece.word)
                    .map(|(&place, item)| (place, item.0))
            });
            assert_eq!(
                placed.collect::<BTreeSet<_>>(),
                word.iter().map(|item| item.0).enumerate().collect()
            );
            for Part { piece, places } in right {
                assert_eq!(piece.word.iter().map(|item| item.1).sum::<Turn>(), FULL);
                // In a plane, a part turns from each of its half-edges to the next as the whole does.
                for (number, &start) in places.iter().enumerate() {
                    let steps = (places[(number + 1) % places.len()] + word.len() - start - 1)
                        % word.len()
                        + 1;
                    assert_eq!(
                        (0..steps)
                            .map(|step| word[(start + step) % word.len()].1)
                            .sum::<Turn>(),
                        piece.word[number].1
                    );
                }
            }
            splices += usize::from(right.len() > 1);
        }
    }
    assert!(splices > 5);
}

#[test]
fn results_have_only_the_corners_of_their_example_and_never_cross() {
    let lake = format!("{CROSS}; 120 120 180 120 150 172 w");
    for (example, seed) in [ELL, CROSS, ROOMS, TWIG, &lake]
        .into_iter()
        .flat_map(|example| [(example, 1), (example, 2)])
    {
        let result = curves(&learnt(example), |brief| brief.seed = Key(seed));
        let (found, own) = (
            Sketch::of_drawing(
                &result,
                None,
                Snapping {
                    distance: 0.1,
                    ..SNAPPING
                },
                &Progress::default(),
            )
            .unwrap(),
            map(&result),
        );
        assert!(
            corners(&found).is_subset(&corners(&sketch(example))),
            "{example}"
        );
        assert!(
            result.len() > 25 && own.edge_count() == result.len(),
            "{example}: {} edges",
            result.len()
        );
        assert!(
            own.faces().all(|face| own.areas_over(face).count() <= 1)
                && PAGE.contains_rect(result.bounds())
        );
    }
}

#[test]
fn one_inner_corner_gives_polygons_of_many_sizes() {
    let grammar = learnt(ELL);
    assert!(grammar.is_complete && grammar.warning().is_none());
    let sizes: BTreeSet<usize> = generated(
        &grammar,
        |brief| (brief.pieces, brief.steps) = (25, 3000),
        |drawing| parts(&drawing.net),
    )
    .into_iter()
    .collect();
    assert!(
        sizes.len() >= 4 && sizes.iter().all(|size| size % 2 == 0),
        "{sizes:?}"
    );
    assert!(learnt("0 0 100 10 40 90 z").warning().is_some());
}

/// Whether rules, applied from left to right, can take a net to nothing.
fn reduces(net: &Net, grammar: &Grammar, depth: usize) -> bool {
    let starters = grammar
        .starters
        .iter()
        .map(|starter| (std::slice::from_ref(&starter.part), &[][..]));
    let mut moves = starters.chain(
        grammar
            .rules
            .iter()
            .map(|rule| (&rule.sides[0][..], &rule.sides[1][..])),
    );
    net.slots().next().is_none()
        || depth > 0
            && moves.any(|(from, to)| {
                let found = net
                    .slots()
                    .filter_map(|slot| Match::at(&from[0].piece, net, slot, &grammar.alphabet));
                found
                    .filter_map(|found| Patch::new(net, from, &[found], to))
                    .take(1)
                    .any(|patch| {
                        let mut simpler = net.clone();
                        patch.apply(&mut simpler, &grammar.alphabet);
                        reduces(&simpler, grammar, depth - 1)
                    })
            })
}

#[test]
fn every_complete_graph_found_by_brute_force_reduces_to_nothing() {
    let halved = "0 0 100 0 100 90 0 90 z; 100 0 300 0 300 90 100 90 z";
    for (example, largest, least) in [
        (ELL, 14, 6),
        (CROSS, 10, 40),
        (halved, 10, 4),
        ("0 0 0 100; 0 50 60 50", 8, 3),
    ] {
        let grammar = learnt(example);
        let (alphabet, mut seen, mut complete) = (&grammar.alphabet, BTreeSet::new(), 0);
        let (partners, mut open) = (
            alphabet.partners(),
            Vec::from_iter(
                alphabet
                    .primitive_ids()
                    .map(|id| Piece::corner(id, alphabet)),
            ),
        );
        assert!(grammar.is_complete, "{example}");
        while let Some(piece) = open.pop() {
            complete += usize::from(piece.word.is_empty());
            assert!(
                !piece.word.is_empty() || reduces(&piece.net, &grammar, 24),
                "{example}: {:?}",
                piece.net
            );
            let children = piece
                .glues(&partners)
                .map(|glue| piece.glued(glue, alphabet));
            open.extend(children.filter(|child| {
                child.net.vertices.len() <= largest && seen.insert(child.net.digest())
            }));
        }
        assert!(complete >= least, "{example}: {complete}");
    }
}

#[test]
fn an_inexact_drawing_snaps_to_the_exact_one() {
    let rough = "0 1 101 0 99 91 1 89 z; 100 -1 300 2 301 90 101 89 z; 0 91 180 90 182 200 -1 199 z; 181 91 299 91 300 201 180 200 z";
    assert_eq!(corners(&sketch(rough)), corners(&sketch(ROOMS)));
    assert_eq!(
        corners(&sketch("0 0 1 100; 2.5 50 60 51")),
        corners(&sketch("0 0 0 100; 0 50 60 50"))
    );
    let sliver = Sketch::of_drawing(
        &drawn("400 0 0 0 400 20"),
        None,
        SNAPPING,
        &Progress::default(),
    )
    .unwrap();
    assert!(
        sliver
            .cut()
            .is_err_and(|error| error.to_string().contains("angle tolerance"))
    );
}

#[test]
fn lengths_density_and_labels_steer_the_walk() {
    let grammar = learnt(ROOMS);
    let tiled = curves(&grammar, |brief| {
        (brief.shortest, brief.multiple, brief.longest) = (15.0, 10.0, 95.0)
    });
    let lengths: Vec<f64> = tiled.points().iter().map(polyline::length).collect();
    assert!(
        lengths.len() > 40
            && lengths.iter().all(|length| (19.99..90.01).contains(length)
                && (length / 10.0 - (length / 10.0).round()).abs() < 1e-5)
    );
    let leaning = curves(&learnt(CROSS), |brief| {
        brief.density = &|point| Ok(if point.x < 250.0 { 0.8 } else { 0.02 })
    });
    assert!(
        leaning
            .points()
            .items()
            .iter()
            .filter(|point| point.x < 250.0)
            .count()
            > leaning.points().items().len() * 3 / 4
    );
    let mut example = drawn(CROSS);
    example.push_rings(
        drawn("120 120 180 120 150 172 z").points().iter(),
        Area {
            fill: Some(Colour([0, 0, 255, 255])),
            labels: crate::geometry::Labels::of(["pond"]),
            ..Area::default()
        },
    );
    let grammar = FREE
        .learn(
            &Sketch::of_drawing(&example, None, SNAPPING, &Progress::default()).unwrap(),
            &Progress::default(),
        )
        .unwrap();
    let pond: &'static [String] = Vec::leak(vec!["pond".into()]);
    let ponds = |curves: Curves| {
        curves
            .lines()
            .iter()
            .filter(|line| line.areas().count() == 2)
            .count()
    };
    assert!(
        ponds(curves(&grammar, |brief| brief.more_of = pond))
            > 3 + ponds(curves(&grammar, |brief| brief.less_of = pond))
    );
}

#[test]
fn kept_edges_have_the_lengths_of_the_example() {
    let mut example = drawn(CROSS);
    let pond = Area {
        fill: Some(Colour::WHITE),
        labels: crate::geometry::Labels::of(["pond"]),
        ..Area::default()
    };
    example.push_rings(drawn("120 120 180 120 150 172 z").points().iter(), pond);
    let progress = Progress::default();
    let grammar = FREE
        .learn(
            &Sketch::of_drawing(&example, None, SNAPPING, &progress).unwrap(),
            &progress,
        )
        .unwrap();
    let pond: &'static [String] = Vec::leak(vec!["pond".into()]);
    let shores = |keep: &'static [String]| {
        let result = curves(&grammar, |brief| {
            (brief.keep, brief.scale, brief.more_of) = (keep, 0.3, pond)
        });
        let shores = result.iter().filter(|(_, line)| line.areas().count() == 2);
        shores
            .map(|(points, _)| polyline::length(points) / (0.3 * 60.0))
            .collect::<Vec<_>>()
    };
    let is_kept = |share: &f64| (0.97..1.03).contains(share);
    assert!(
        shores(pond).len() >= 3 && shores(pond).iter().all(is_kept),
        "{:?}",
        shores(pond)
    );
    assert!(!shores(&[]).iter().all(is_kept));
}

#[test]
fn the_special_cases_of_appendix_a_hold() {
    let progress = Progress::default();
    let joined = Learning {
        connected: true,
        ..FREE
    }
    .learn(&sketch(ROOMS), &progress)
    .unwrap();
    assert_eq!(
        generated(&joined, |_| {}, |drawing| parts(&drawing.net).len()),
        1
    );
    let trees = Learning {
        loops: false,
        ..FREE
    }
    .learn(
        &sketch("0 0 200 0 200 90 0 90 0 0; 100 -50 100 0; 100 90 100 150; -50 40 0 40"),
        &progress,
    )
    .unwrap();
    assert_eq!(map(&curves(&trees, |_| {})).face_count(), 0);
    assert!(
        Learning {
            loops: false,
            ..FREE
        }
        .learn(&sketch(CROSS), &progress)
        .is_err()
    );
    let hills = Sketch::of_drawing(
        &drawn("0 200 100 200 150 150 200 150 250 200 400 200 400 300 0 300 z"),
        Some(Rect::new(0.0, 0.0, 400.0, 300.0)),
        SNAPPING,
        &progress,
    );
    let land = curves(&FREE.learn(&hills.unwrap(), &progress).unwrap(), |_| {});
    assert!(
        land.bounds().inflate(1e-6, 1e-6).contains_rect(PAGE)
            && map(&land).face_count() == 2
            && land.len() > 12,
        "{}",
        land.len()
    );
}

#[test]
fn bending_keeps_every_face_and_a_cancelled_walk_stops() {
    let (grammar, progress) = (learnt(ROOMS), Progress::default());
    let straight = curves(&grammar, |brief| (brief.shortest, brief.gap) = (30.0, 25.0));
    let bent = bend::Bending {
        degrees: &|_, _| Ok(20.0),
        size: 30.0,
        seed: Key(1),
    }
    .bend(&straight, &progress)
    .unwrap();
    let length = |curves: &Curves| curves.points().iter().map(polyline::length).sum::<f64>();
    assert!(
        map(&bent).face_count() == map(&straight).face_count()
            && (0.97..1.1).contains(&(length(&bent) / length(&straight)))
    );
    assert!(
        bent.points()
            .iter()
            .any(|points| polyline::simplified(points, 1.0).len() > 2)
    );
    progress.cancel();
    assert_eq!(
        FREE.learn(&sketch(ROOMS), &progress).err(),
        Some(Error::cancelled())
    );
}

#[test]
fn solids_from_an_example_are_closed_and_have_only_its_corners() {
    for bytes in [
        &include_bytes!("../../presets/drawings/by-example/towers.obj")[..],
        include_bytes!("../../presets/drawings/by-example/houses.obj"),
    ] {
        let example = Sketch::of_surface(
            &Surface::new(mesh::read("a.obj", bytes).unwrap().0, false),
            3.0,
        )
        .unwrap();
        let grammar = Learning {
            size_limit: 6000,
            ..FREE
        }
        .learn(&example, &Progress::default())
        .unwrap();
        assert!(
            grammar.alphabet.primitives.iter().any(|primitive| primitive
                .wedges
                .iter()
                .sum::<Turn>()
                != 2 * STRAIGHT)
        );
        let (mesh, sizes) = generated(
            &grammar,
            |brief| (brief.pieces, brief.density) = (8, &|_| Ok(1.5)),
            |drawing| (drawing.mesh().unwrap(), parts(&drawing.net)),
        );
        // Reading it back as an example fails unless it is closed.
        let again = Sketch::of_surface(&Surface::new(mesh, false), 3.0).unwrap();
        assert!(
            corners(&again).is_subset(&corners(&example))
                && sizes.iter().collect::<BTreeSet<_>>().len() > 1,
            "{sizes:?}"
        );
    }
}

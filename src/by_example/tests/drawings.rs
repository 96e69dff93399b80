//! Generated drawings: they are planar, varied, and locally like their example.

use super::*;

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

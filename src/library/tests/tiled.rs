//! The tiled evaluation against the direct one.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::geometry::{Curves, GridPoint, norm};

const OUTPUT: &str = r#"output output pattern=@last; size="1000x900"; bleed=90"#;

/// Both evaluations, and whether the first tiled the node of that name.
fn both(lines: &str, node: &str) -> ([Evaluation; 2], bool) {
    let document = graph(&format!("{lines}\n{OUTPUT}"));
    let direct = Evaluator::direct(crate::host::memory(), crate::library::built_in()).evaluate(
        &document,
        Extent::Picture,
        &Arc::default(),
    );
    let tiled = evaluate(&document);
    assert_eq!(tiled.problems, direct.problems);
    let is_tiled = tiled.nodes[&node.into()].tiled;
    ([tiled, direct], is_tiled)
}

fn curves(evaluation: &Evaluation) -> &Curves {
    evaluation.picture.as_ref().unwrap().pattern.curves()
}

/// What is drawn, in order: each line's points, labels, pen and the paint beside it.
fn drawing(curves: &Curves) -> Vec<String> {
    let paint = |side: Option<crate::geometry::AreaId>| {
        side.map(|area| {
            (
                curves.areas()[area.index()].fill,
                curves.areas()[area.index()].labels,
            )
        })
    };
    let line = |(points, line): (&[Point], &crate::geometry::Line)| {
        let points: Vec<_> = points
            .iter()
            .map(|&point| GridPoint::nearest(point).bits())
            .collect();
        format!(
            "{points:?} {:?}",
            (
                line.labels,
                line.pen,
                line.seam,
                paint(line.right),
                paint(line.left)
            )
        )
    };
    curves.iter().map(line).collect()
}

fn edges(map: &PlanarMap) -> BTreeSet<Vec<GridPoint>> {
    map.edges()
        .map(|edge| map.grid_points(edge.forwards()).collect())
        .collect()
}

fn final_map(evaluation: &Evaluation) -> Arc<PlanarMap> {
    evaluation
        .picture
        .as_ref()
        .unwrap()
        .pattern
        .map(&Progress::default())
        .unwrap()
}

#[track_caller]
fn assert_same([tiled, direct]: &[Evaluation; 2]) {
    assert!(drawing(curves(tiled)) == drawing(curves(direct)));
    // The direct map is built afresh, with none of the short cuts.
    let (one, other) = (
        final_map(tiled),
        PlanarMap::build(Arc::new(curves(direct).clone()), &Progress::default()).unwrap(),
    );
    assert!(edges(&one) == edges(&other) && areas(&one) == areas(&other));
}

const MAPPERS: [&str; 10] = [
    "map.inset distance=2.5",
    "map.round-corners radius=3",
    "map.transform-faces scale=1.3; angle=20; move_x=11",
    "map.transform-edges scale=0.6; angle=10",
    "map.place-in-faces shape=@star; scale=1.5; keep_pattern=true",
    "map.place-on-vertices shape=@star",
    "map.place-on-edges shape=@wave",
    "map.split-faces",
    "map.keep select=@near",
    "style.fill select=@near",
];
const PARTS: &str = r#"star shape.star tips=3; radius=9
    wave shape.wave form="zigzag"; height=8; waves=1
    near field.has-label labels=["a"]; on="neighbours"
    dice colour.palette"#;

fn wired(mapper: &str, from: &str) -> String {
    match mapper.split_once(' ') {
        Some((kind, inputs)) => format!("{kind} pattern=@{from}; {inputs}"),
        None => format!("{mapper} pattern=@{from}"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_tiled_and_the_direct_evaluation_give_the_same_map(
        (width, height, stagger, angle) in (20..30, 20..30, -2..=2, 0..4),
        (first, second, is_ghost) in (0..MAPPERS.len(), 0..MAPPERS.len(), any::<bool>()),
    ) {
        let grid = format!(r#"width={width}; height={height}; stagger={}; angle={}; column_labels=["a", "b"]"#, f64::from(stagger) / 4.0, 90 * angle);
        let mapper = |number: usize, from: &str| wired(MAPPERS[number], from);
        let last = if is_ghost { "style.fill pattern=@one; colour=@dice".into() } else { mapper(second, "one") };
        let (evaluations, _) = both(&format!("{PARTS}\ng partition.grid {grid}\none {}\nlast {last}", mapper(first, "g")), "g");
        assert_same(&evaluations);
    }
}

#[test]
fn every_kind_of_mapper_is_tiled_on_a_grid() {
    for mapper in MAPPERS.into_iter().chain(["map.dual"]) {
        let grid = r#"g partition.grid width=24; height=20; column_labels=["a", "b"]"#;
        let (evaluations, is_tiled) = both(
            &format!("{PARTS}\n{grid}\nlast {}", wired(mapper, "g")),
            "last",
        );
        assert!(is_tiled, "{mapper}");
        assert_same(&evaluations);
    }
}

#[test]
fn a_last_random_mapper_rolls_the_same_values_over_a_tiled_map() {
    let bricks = "g partition.grid width=24; height=16; stagger=0.5; column_widths=[2, 1]\none map.inset pattern=@g\ndice colour.palette";
    let (evaluations, is_tiled) = both(
        &format!("{bricks}\nlast style.fill pattern=@one; colour=@dice"),
        "one",
    );
    assert!(is_tiled && !evaluations[0].nodes[&"last".into()].tiled);
    assert_same(&evaluations);
    // Random values for edges come from keys that the tiled form does not keep.
    let (evaluations, is_tiled) = both(
        &format!("{bricks}\nlast style.stroke pattern=@one; colour=@dice"),
        "one",
    );
    assert!(!is_tiled);
    assert_same(&evaluations);
}

#[test]
fn a_merge_is_tiled_at_the_common_period_and_falls_back_without_one() {
    for (other, period) in [
        ("width=30; height=30", Some("60 × 60 px")),
        ("width=30; angle=17", None),
    ] {
        let lines = format!(
            "a partition.grid width=20; height=20\nb partition.grid {other}\nlast merge.union first=@a; second=@b"
        );
        let (evaluations, is_tiled) = both(&lines, "last");
        assert_eq!(
            evaluations[0].nodes[&"last".into()]
                .period
                .map(|period| period.to_string())
                .as_deref(),
            period
        );
        assert_eq!(is_tiled, period.is_some());
        assert_same(&evaluations);
    }
}

#[test]
fn stripes_within_faces_lengthen_the_period() {
    let lines = "g partition.grid width=20; height=20\ns partition.stripes spacing=15; offset=1\nlast map.fill-faces pattern=@g; fill=@s";
    let (evaluations, is_tiled) = both(lines, "last");
    assert!(is_tiled);
    assert_eq!(
        evaluations[0].nodes[&"last".into()]
            .period
            .unwrap()
            .to_string(),
        "20 × 60 px"
    );
    assert_same(&evaluations);
}

#[test]
fn a_period_that_is_rounded_to_the_grid_moves_nothing_by_a_tenth_of_a_px() {
    let lines = "h partition.hexagons side=13.3; angle=11\none map.inset pattern=@h\ndice colour.palette\nlast style.fill pattern=@one; colour=@dice";
    let (evaluations, is_tiled) = both(lines, "one");
    let [tiled, direct] = evaluations.each_ref().map(final_map);
    assert!(is_tiled);
    for face in solid(&direct)
        .into_iter()
        .filter(|&face| direct.mass(face).0 > 100.0)
    {
        let twin = tiled.face_at(direct.mass(face).1);
        assert!(
            norm(tiled.mass(twin).1 - direct.mass(face).1) < 0.1
                && tiled.area(twin).fill == direct.area(face).fill
        );
    }
}

#[test]
fn fields_of_a_tiled_map_answer_as_those_of_the_whole_do() {
    let lines = r#"g partition.grid width=32; height=24; stagger=0.5
        one map.inset pattern=@g; distance=4
        near field.distance lines=@one; reach=10
        within field.inside mask=@one
        dot shape.circle radius=3
        u partition.uniform size=30
        last map.place-in-faces pattern=@u; shape=@dot; scale=@near; select=@within"#;
    let (evaluations, is_tiled) = both(lines, "one");
    assert!(is_tiled);
    assert_same(&evaluations);
}

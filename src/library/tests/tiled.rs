//! Tests of the tiled evaluation, which works out one period of a regular pattern and copies it.
//!
//! Each graph is also evaluated directly, cell by cell, and the two results must be the same.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::geometry::{AreaId, Curves, GridPoint, norm};

const OUTPUT: &str = r#"output output pattern=@last; size="1000x900"; bleed=90"#;

/// Mappers that are the same in every period. They use the nodes of [`MAPPER_INPUTS`].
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

const MAPPER_INPUTS: &str = r#"
    star shape.star tips=3; radius=9
    wave shape.wave form="zigzag"; height=8; waves=1
    near field.has-label labels=["a"]; on="neighbours"
    dice colour.palette"#;

/// One graph, evaluated in both ways.
struct BothWays {
    tiled: Evaluation,
    direct: Evaluation,
}

impl BothWays {
    /// The node `last` goes to the output. Both ways must report the same problems.
    fn evaluate(lines: &str) -> Self {
        let document = graph(&format!("{lines}\n{OUTPUT}"));
        let mut evaluator =
            Evaluator::without_tiling(crate::host::memory(), crate::library::built_in());
        let direct = evaluator.evaluate(&document, Extent::Picture, &Arc::default());
        let tiled = evaluate(&document);

        assert_eq!(tiled.problems, direct.problems);
        Self { tiled, direct }
    }

    /// Whether a node was really tiled, and did not fall back to the direct way.
    fn is_tiled(&self, node: &str) -> bool {
        self.tiled.nodes[&node.into()].tiled
    }

    /// A node's period, as the user reads it.
    fn period_of(&self, node: &str) -> Option<String> {
        let period = self.tiled.nodes[&node.into()].period?;
        Some(period.to_string())
    }

    #[track_caller]
    fn assert_same(&self) {
        let tiled_curves = picture_of(&self.tiled).pattern.curves();
        let direct_curves = picture_of(&self.direct).pattern.curves();
        assert!(describe_lines(tiled_curves) == describe_lines(direct_curves));

        // The direct map is built afresh from its curves, so that it takes no short cuts.
        let tiled_map = final_map(&self.tiled);
        let direct_curves = Arc::new(direct_curves.clone());
        let direct_map = PlanarMap::build(direct_curves, &Progress::default()).unwrap();
        assert!(edges(&tiled_map) == edges(&direct_map));
        assert!(areas(&tiled_map) == areas(&direct_map));
    }
}

/// What is drawn, in order: each line's points, labels and pen, and the paint on both its sides.
fn describe_lines(curves: &Curves) -> Vec<String> {
    let paint_on = |side: Option<AreaId>| {
        let area = &curves.areas()[side?.index()];
        Some((area.fill, area.labels))
    };

    let mut descriptions = Vec::new();
    for (points, line) in curves.iter() {
        let points: Vec<_> = points
            .iter()
            .map(|&point| GridPoint::nearest(point).to_bits())
            .collect();
        let style = (line.labels, line.pen, line.is_seam);
        let sides = [line.right, line.left].map(paint_on);
        descriptions.push(format!("{points:?} {style:?} {sides:?}"));
    }
    descriptions
}

fn edges(map: &PlanarMap) -> BTreeSet<Vec<GridPoint>> {
    map.edges()
        .map(|edge| map.grid_points(edge.forwards()).collect())
        .collect()
}

/// A mapper's kind and inputs, with its pattern wired to the node `source`.
fn wired(mapper: &str, source: &str) -> String {
    match mapper.split_once(' ') {
        Some((kind, inputs)) => format!("{kind} pattern=@{source}; {inputs}"),
        None => format!("{mapper} pattern=@{source}"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_tiled_and_the_direct_evaluation_give_the_same_map(
        (width, height, stagger_quarters, quarter_turns) in (20..30, 20..30, -2..=2, 0..4),
        (first, second, ends_at_random) in (0..MAPPERS.len(), 0..MAPPERS.len(), any::<bool>()),
    ) {
        let stagger = f64::from(stagger_quarters) / 4.0;
        let angle = 90 * quarter_turns;
        let grid = format!("width={width}; height={height}; stagger={stagger}; angle={angle}");

        let one = wired(MAPPERS[first], "g");
        let last = if ends_at_random {
            wired("style.fill colour=@dice", "one")
        } else {
            wired(MAPPERS[second], "one")
        };

        let both = BothWays::evaluate(&format!(
            r#"{MAPPER_INPUTS}
            g partition.grid {grid}; column_labels=["a", "b"]
            one {one}
            last {last}"#
        ));
        both.assert_same();
    }
}

#[test]
fn every_kind_of_mapper_is_tiled_on_a_grid() {
    for mapper in MAPPERS.into_iter().chain(["map.dual"]) {
        let last = wired(mapper, "g");
        let both = BothWays::evaluate(&format!(
            r#"{MAPPER_INPUTS}
            g partition.grid width=24; height=20; column_labels=["a", "b"]
            last {last}"#
        ));

        assert!(both.is_tiled("last"), "{mapper}");
        both.assert_same();
    }
}

#[test]
fn a_last_random_mapper_rolls_the_same_values_over_a_tiled_map() {
    let bricks_styled_by = |style: &str| {
        BothWays::evaluate(&format!(
            "g partition.grid width=24; height=16; stagger=0.5; column_widths=[2, 1]
             one map.inset pattern=@g
             dice colour.palette
             last {style} pattern=@one; colour=@dice"
        ))
    };

    let filled = bricks_styled_by("style.fill");
    assert!(filled.is_tiled("one"));
    assert!(!filled.is_tiled("last"));
    filled.assert_same();

    // Random values for edges come from keys that the tiled form does not keep.
    let stroked = bricks_styled_by("style.stroke");
    assert!(!stroked.is_tiled("one"));
    stroked.assert_same();
}

#[test]
fn a_merge_is_tiled_at_the_common_period_and_falls_back_without_one() {
    for (other_grid, period) in [
        ("width=30; height=30", Some("60 × 60 px")),
        ("width=30; angle=17", None),
    ] {
        let both = BothWays::evaluate(&format!(
            "a partition.grid width=20; height=20
             b partition.grid {other_grid}
             last merge.union first=@a; second=@b"
        ));

        assert_eq!(both.period_of("last").as_deref(), period);
        assert_eq!(both.is_tiled("last"), period.is_some());
        both.assert_same();
    }
}

#[test]
fn stripes_within_faces_lengthen_the_period() {
    let both = BothWays::evaluate(
        "g partition.grid width=20; height=20
         s partition.stripes spacing=15; offset=1
         last map.fill-faces pattern=@g; fill=@s",
    );

    assert!(both.is_tiled("last"));
    assert_eq!(both.period_of("last").unwrap(), "20 × 60 px");
    both.assert_same();
}

#[test]
fn a_period_that_is_rounded_to_the_grid_moves_nothing_by_a_tenth_of_a_px() {
    let both = BothWays::evaluate(
        "h partition.hexagons side=13.3; angle=11
         one map.inset pattern=@h
         dice colour.palette
         last style.fill pattern=@one; colour=@dice",
    );
    assert!(both.is_tiled("one"));

    let tiled = final_map(&both.tiled);
    let direct = final_map(&both.direct);
    for face in solid(&direct) {
        // The scraps that the page's sides cut off are too small to compare.
        let mass = direct.face_mass(face);
        if mass.area <= 100.0 {
            continue;
        }
        let counterpart = tiled.face_at(mass.centroid);
        assert!(norm(tiled.face_mass(counterpart).centroid - mass.centroid) < 0.1);
        assert_eq!(
            tiled.face_as_area(counterpart).fill,
            direct.face_as_area(face).fill
        );
    }
}

#[test]
fn fields_of_a_tiled_map_answer_as_those_of_the_whole_do() {
    let both = BothWays::evaluate(
        "g partition.grid width=32; height=24; stagger=0.5
         one map.inset pattern=@g; distance=4
         near field.distance lines=@one; reach=10
         within field.inside mask=@one
         dot shape.circle radius=3
         u partition.uniform size=30
         last map.place-in-faces pattern=@u; shape=@dot; scale=@near; select=@within",
    );

    assert!(both.is_tiled("one"));
    both.assert_same();
}

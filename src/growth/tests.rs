use std::sync::Arc;

use super::harvest::Harvest;
use super::*;
use crate::base::Progress;
use crate::field::flow::{Design, Element, Flow, Ground, in_space, marks, on_page};
use crate::field::{Field, Site};
use crate::geometry::{Colour, Key, Point, Rect, Region, direction};
use crate::planar::Pattern;
use crate::surface::{Affine3, Mat3, Surface, Vec3, primitives};

const PAGE: Rect = Rect::new(0.0, 0.0, 400.0, 400.0);

fn rules(text: &str) -> Rules {
    let program = notation::parse(text, &["a"], &[]).unwrap();
    let (inputs, paint) = (vec![Field::Constant(3.0)], Field::Constant(Colour::NONE));
    Rules {
        program,
        inputs,
        colours: Vec::new(),
        paint,
        order: Order::Breadth,
        collide: false,
        cull: true,
        smooth: false,
    }
}

/// From the middle, with a unit of 10 px.
fn grown(rules: &Rules, ground: Ground, flow: Option<Flow>) -> Harvest {
    let site = Site::page(PAGE, Region::rectangle(PAGE), Arc::default());
    let flows = [
        flow.map(|flow| flow.on(&ground, &site).unwrap()),
        None,
        None,
    ];
    let growth = Growth {
        rules,
        flows,
        unit: 10.0,
        starts: marks::parse("start 0.5 0.5").unwrap(),
        sow: 0.0,
        budget: 3000,
        seed: Key(1),
    };
    growth
        .on(
            &Stage {
                ground: ground.clone(),
                window: PAGE,
                is_open: None,
                frame: ground,
            },
            &site,
        )
        .unwrap()
}

fn elements(text: &str, ways: usize) -> Option<Flow> {
    Some(Flow::new(
        Design::Elements(Element::parse(text).unwrap()),
        ways,
    ))
}

/// Where its shapes stand, in units from the middle with y up.
fn places(text: &str) -> Vec<(f64, f64)> {
    let round = |px: f64| (px * 100.0).round() / 1000.0 + 0.0;
    let instances = grown(&rules(text), Ground::Plane(PAGE), None).instances;
    instances
        .iter()
        .map(|own| own.frame.translation - in_space(PAGE.center()))
        .map(|at| (round(at.x), round(at.y)))
        .collect()
}

#[test]
fn in_a_constant_flow_the_derivation_is_the_plain_shape_grammar() {
    let text = "start ~> A(0)\nA(n) : n < 6 ~> Rz(25) T(1, 0.5, 0.2) Rx(10 * n) Ry(-20) S(1, 2, 3) I(\"box\") A(n + 1)";
    let turn = |axis: Vec3, degrees: f64| {
        Affine3::from_mat3(Mat3::from_axis_angle(axis, degrees.to_radians()))
    };
    let mut plain = Affine3::from_translation(in_space(PAGE.center()));
    let found = grown(
        &rules(text),
        Ground::Plane(PAGE),
        elements("regular 0.2 0.7 angle 31", 2),
    )
    .instances;
    assert_eq!(found.len(), 6);
    for (number, instance) in found.iter().enumerate() {
        plain = plain
            * turn(Vec3::Z, 25.0)
            * Affine3::from_translation(Vec3::new(10.0, 5.0, 2.0))
            * turn(Vec3::X, 10.0 * number as f64)
            * turn(Vec3::Y, -20.0);
        assert!(instance.frame.abs_diff_eq(
            plain * Affine3::from_scale(Vec3::new(10.0, 20.0, 30.0)),
            1e-6
        ));
    }
}

#[test]
fn t_goes_round_a_centre_and_the_flow_can_be_asked_about() {
    let text = "start ~> RS(90) A(0)\nA(n) : n < 12 ~> T(4) S(F1.curvature, F1.divergence, F1.Xangle1) I(\"box\") A(n + 1)";
    for instance in grown(
        &rules(text),
        Ground::Plane(PAGE),
        elements("centre 0.25 0.5", 2),
    )
    .instances
    .iter()
    .take(6)
    {
        let size = [0, 1, 2].map(|axis| instance.frame.matrix3.col(axis).length() / 10.0);
        assert!(
            (on_page(instance.frame.translation).distance(Point::new(100.0, 200.0)) - 100.0).abs()
                < 0.05
        );
        assert!(
            (size[0] - 0.1).abs() < 2e-3 && size[1] < 2e-3 && size[2] < 0.1,
            "{size:?}"
        );
    }
}

#[test]
fn the_notation_of_the_paper_is_read() {
    let text = "1: Axiom \\leadsto P;\n2: P ⇝ [ RZ(90) T(2, 0, 0) S ]\n  [ T(1e0, 0, 0) I(*ico2.obj*) ]\n : 1;\nS : (a >= 0) && !(a < 3) = I(\"Ellipse1.obj\")\n";
    assert_eq!(places(text), [(0.0, 2.0), (1.0, 0.0)]);
}

#[test]
fn mistakes_are_named_by_line_and_column() {
    let cases = [
        (
            "A ~> B\nBee ~> T(1) Be",
            "line 1, column 6: there is no rule for \"B\"",
        ),
        (
            "A ~> T(1,\n  F1.lenght1)",
            "line 2, column 3: a flow has no \"lenght1\". Did you mean \"length1\"",
        ),
        (
            "A ~> I(\"leef\")",
            "column 8: there is no shape \"leef\". Did you mean \"leaf\"",
        ),
        ("A ~> [ T(1)", "a closing ] is missing"),
        ("A(n) ~> A", "A takes 1 values, and is given 0"),
        ("", "there are no rules"),
    ];
    for (text, message) in cases {
        let error = notation::parse(text, &[], &[]).err().unwrap().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_collision_culls_the_rest_also_through_simple_rules() {
    let rest =
        "\nB ~> T(0, 3) I(\"box\")\nD ~> T(0, -3) I(\"box\")\nC ~> F\nF ~> T(0.5) IC(\"box\")";
    assert_eq!(
        places(&format!("A ~> I(\"box\") B C D{rest}")),
        [(0.0, 0.0), (0.0, 3.0)]
    );
    assert_eq!(
        places(&format!("A ~> I(\"box\") [C D] B{rest}")),
        [(0.0, 0.0), (0.0, 3.0)]
    );
    assert_eq!(
        places(&format!(
            "A ~> I(\"box\") [Lock{{ B | C }}] Lock{{ D | D }}{rest}"
        )),
        [(0.0, 0.0), (0.0, -3.0), (0.0, -3.0)]
    );
}

#[test]
fn collisions_go_by_true_outlines() {
    let fits = |shape: &str, x: f64, y: f64| {
        places(&format!(
            "A ~> [S(4) I(\"torus\")] T({x}, {y}) IC({shape:?})"
        ))
        .len()
            == 2
    };
    assert_eq!(
        [
            fits("disc", 0.0, 0.0),
            fits("disc", 1.9, 1.9),
            fits("box", 1.9, 1.9),
            fits("disc", 1.5, 0.0)
        ],
        [true, true, false, false]
    );
}

#[test]
fn like_shapes_merge_halfway() {
    assert_eq!(
        places("A ~> IM(\"box\", 1, 30) T(0.6) IM(\"box\", 1, 30) T(5) I(\"box\")"),
        [(0.3, 0.0)]
    );
    assert_eq!(
        places("A ~> IM(\"box\", 1, 30) T(0.6) RS(45) IM(\"box\", 1, 30)").len(),
        2
    );
}

#[test]
fn priorities_and_the_order_decide_what_comes_first() {
    let text = "A ~> [T(1) B(2)] [T(0, 1) B(2)]\nB(n) : n > 0 ~> I(\"dot\") T(3) B(n - 1)";
    assert_eq!(
        places(text),
        [(1.0, 0.0), (0.0, 1.0), (4.0, 0.0), (3.0, 1.0)]
    );
    let deep = grown(
        &Rules {
            order: Order::Depth,
            ..rules(text)
        },
        Ground::Plane(PAGE),
        None,
    )
    .instances;
    assert!((deep[1].frame.translation.x - 240.0).abs() < 1e-9);
    assert_eq!(
        places(
            "A ~> Late T(2) Soon\nLate ~> I(\"dot\") priority -1\nSoon ~> I(\"dot\") priority 1"
        ),
        [(2.0, 0.0), (0.0, 0.0)]
    );
}

#[test]
fn rules_are_picked_as_often_as_their_probabilities_say() {
    let found = places(
        "A ~> B(0)\nB(n) : n < 2000 ~> C B(n + 1)\nC ~> I(\"dot\") : 0.2\nC ~> T(1) I(\"dot\") : 0.5",
    );
    let count = |x: f64| found.iter().filter(|place| place.0 == x).count();
    assert!((350..450).contains(&count(0.0)) && (930..1070).contains(&count(1.0)));
}

#[test]
fn a_line_stops_on_the_line_that_it_meets() {
    let text =
        "A ~> [T(5, -5) RS(90) Line(0.1) LineSeg(10)] Line(0.1, a) RS(10) LineSeg(9) I(\"dot\")";
    let harvest = grown(&rules(text), Ground::Plane(PAGE), None);
    let end = on_page(harvest.stems[1].knots.last().unwrap().point);
    assert!(
        harvest.instances.is_empty()
            && end.distance(Point::new(
                250.0,
                200.0 - 50.0 * direction(10.0).y / direction(10.0).x
            )) < 1e-9
    );
    assert_eq!(
        Pattern::new(harvest.curves().unwrap())
            .unwrap()
            .map(&Progress::default())
            .unwrap()
            .edge_count(),
        3
    );
    assert_eq!(
        grown(
            &rules(&text.replace(", a)", ", 0)")),
            Ground::Plane(PAGE),
            None
        )
        .instances
        .len(),
        1
    );
}

#[test]
fn a_budget_ends_endless_growth_with_what_there_is() {
    for text in [
        "A ~> I(\"dot\") RS(1) A",
        "A ~> A A",
        "A ~> A",
        "A ~> Line(1, 0) B\nB ~> RS(20) LineSeg(1) B",
    ] {
        let harvest = grown(&rules(text), Ground::Plane(PAGE), None);
        assert!(
            harvest.is_spent && harvest.instances.len() <= 3000,
            "{text}"
        );
    }
}

const CROWD: &str = "A ~> B B B B\nB ~> RS(Rand(360)) T(Rand(2, 5)) S(Rand(2, 5), Rand(1, 3), 1) IC(\"star\") B B B B";

#[test]
fn no_two_tested_shapes_overlap_on_a_page() {
    let harvest = grown(
        &rules(CROWD),
        Ground::Plane(PAGE),
        elements("saddle 0.4 0.4", 2),
    );
    let map = Pattern::new(harvest.curves().unwrap())
        .unwrap()
        .map(&Progress::default())
        .unwrap();
    assert!(
        harvest.instances.len() > 30 && map.faces().all(|face| map.areas_over(face).count() < 2)
    );
}

#[test]
fn no_two_tested_shapes_overlap_on_a_sphere_and_all_stand_on_it() {
    let ground = Ground::Shell(Surface::new(primitives::sphere(48), false).shell().unwrap());
    let text = "A ~> B B B B\nB ~> RS(Rand(360)) T(Rand(6, 9)) S(6) IC(\"sphere\") B B B B B";
    let balls: Vec<_> = grown(&rules(text), ground, elements("wedge 0.3 0.3", 2))
        .instances
        .iter()
        .map(|own| own.frame.translation)
        .collect();
    assert!(balls.len() > 100 && balls.iter().all(|ball| (ball.length() - 349.0).abs() < 1.5));
    // The built-in ball has few sides, and holds a true one of this share of its width.
    assert!((1..balls.len()).all(|one| {
        balls[..one]
            .iter()
            .all(|other| other.distance(balls[one]) > 0.88 * 60.0)
    }));
}

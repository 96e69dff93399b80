//! How the scope moves, which rule and symbol come next, and when growth ends.

use super::{BUDGET, PAGE, UNIT, grow_on_page, places, rules, tensor_flow, try_grow};
use crate::field::flow::{Ground, page_to_space, space_to_page};
use crate::geometry::Point;
use crate::growth::{DerivationOrder, Rules};
use crate::surface::{Affine3, Mat3, Vec3};

fn rotation(axis: Vec3, degrees: f64) -> Affine3 {
    Affine3::from_mat3(Mat3::from_axis_angle(axis, degrees.to_radians()))
}

#[test]
fn in_a_constant_flow_the_derivation_is_the_plain_shape_grammar() {
    let text = r#"
        start ~> A(0)
        A(n) : n < 6 ~> Rz(25) T(1, 0.5, 0.2) Rx(10 * n) Ry(-20) S(1, 2, 3) I("box") A(n + 1)"#;
    let flow = tensor_flow("regular 0.2 0.7 angle 31");
    let instances = grow_on_page(text, Some(flow)).instances;
    assert_eq!(instances.len(), 6);

    let size = Affine3::from_scale(Vec3::new(10.0, 20.0, 30.0));
    let mut expected = Affine3::from_translation(page_to_space(PAGE.center()));
    for (n, instance) in instances.iter().enumerate() {
        expected = expected
            * rotation(Vec3::Z, 25.0)
            * Affine3::from_translation(Vec3::new(10.0, 5.0, 2.0))
            * rotation(Vec3::X, 10.0 * n as f64)
            * rotation(Vec3::Y, -20.0);
        assert!(instance.frame.abs_diff_eq(expected * size, 1e-6));
    }
}

#[test]
fn t_goes_round_a_centre_and_the_flow_can_be_asked_about() {
    // Each box records three answers in its size.
    let text = r#"
        start ~> RS(90) A(0)
        A(n) : n < 12 ~> T(4) S(F1.curvature, F1.divergence, F1.Xangle1) I("box") A(n + 1)"#;
    let grown = grow_on_page(text, Some(tensor_flow("centre 0.25 0.5")));

    let centre = Point::new(100.0, 200.0);
    for instance in grown.instances.iter().take(6) {
        let radius = space_to_page(instance.frame.translation).distance(centre);
        assert!((radius - 100.0).abs() < 0.05);

        let [curvature, divergence, angle] =
            [0, 1, 2].map(|axis| instance.frame.matrix3.col(axis).length() / UNIT);
        assert!((curvature - 0.1).abs() < 2e-3, "{curvature}");
        assert!(divergence < 2e-3, "{divergence}");
        assert!(angle < 0.1, "{angle}");
    }
}

#[test]
fn priorities_and_the_order_decide_what_comes_first() {
    let two_rows = r#"
        A ~> [T(1) B(2)] [T(0, 1) B(2)]
        B(n) : n > 0 ~> I("dot") T(3) B(n - 1)"#;
    assert_eq!(
        places(two_rows),
        [(1.0, 0.0), (0.0, 1.0), (4.0, 0.0), (3.0, 1.0)]
    );

    let depth_first = Rules {
        order: DerivationOrder::DepthFirst,
        ..rules(two_rows)
    };
    let grown = try_grow(&depth_first, Ground::Plane(PAGE), None).unwrap();
    assert!((grown.instances[1].frame.translation.x - 240.0).abs() < 1e-9);

    let with_priorities = r#"
        A ~> Late T(2) Soon
        Late ~> I("dot") priority -1
        Soon ~> I("dot") priority 1"#;
    assert_eq!(places(with_priorities), [(2.0, 0.0), (0.0, 0.0)]);
}

#[test]
fn rules_are_picked_as_often_as_their_probabilities_say() {
    let text = r#"
        A ~> B(0)
        B(n) : n < 2000 ~> C B(n + 1)
        C ~> I("dot") : 0.2
        C ~> T(1) I("dot") : 0.5"#;
    let found = places(text);

    let count_at = |wanted: f64| found.iter().filter(|&&(x, _)| x == wanted).count();
    assert!((350..450).contains(&count_at(0.0)));
    assert!((930..1070).contains(&count_at(1.0)));
}

#[test]
fn a_budget_ends_endless_growth_with_what_there_is() {
    for text in [
        "A ~> I(\"dot\") RS(1) A",
        "A ~> A A",
        "A ~> A",
        "A ~> Line(1, 0) B\nB ~> RS(20) LineSeg(1) B",
    ] {
        let grown = grow_on_page(text, None);
        assert!(grown.is_over_budget, "{text}");
        assert!(grown.instances.len() <= BUDGET, "{text}");
    }
}

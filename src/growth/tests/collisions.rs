//! Shapes that collide or merge, and lines that meet.

use super::{grow_on_page, places, rules, tensor_flow, try_grow};
use crate::base::Progress;
use crate::field::flow::{Ground, space_to_page};
use crate::geometry::{Point, direction};
use crate::planar::Pattern;
use crate::surface::{Surface, Vec3, primitives};

#[test]
fn a_collision_culls_the_rest_also_through_simple_rules() {
    // B and D have room, above and below the first box. C collides with it, by way of F.
    let other_rules = r#"
        B ~> T(0, 3) I("box")
        D ~> T(0, -3) I("box")
        C ~> F
        F ~> T(0.5) IC("box")"#;
    let box_then = |commands: &str| places(&format!("A ~> I(\"box\") {commands}{other_rules}"));

    assert_eq!(box_then("B C D"), [(0.0, 0.0), (0.0, 3.0)]);
    assert_eq!(box_then("[C D] B"), [(0.0, 0.0), (0.0, 3.0)]);
    assert_eq!(
        box_then("[Lock{ B | C }] Lock{ D | D }"),
        [(0.0, 0.0), (0.0, -3.0), (0.0, -3.0)]
    );
}

#[test]
fn collisions_go_by_true_outlines() {
    let fits_by_ring = |shape: &str, x: f64, y: f64| {
        let text = format!("A ~> [S(4) I(\"torus\")] T({x}, {y}) IC({shape:?})");
        places(&text).len() == 2
    };

    assert!(fits_by_ring("disc", 0.0, 0.0));
    assert!(fits_by_ring("disc", 1.9, 1.9));
    assert!(!fits_by_ring("box", 1.9, 1.9));
    assert!(!fits_by_ring("disc", 1.5, 0.0));
}

#[test]
fn like_shapes_merge_halfway() {
    let aligned = r#"A ~> IM("box", 1, 30) T(0.6) IM("box", 1, 30) T(5) I("box")"#;
    assert_eq!(places(aligned), [(0.3, 0.0)]);

    let turned_too_far = r#"A ~> IM("box", 1, 30) T(0.6) RS(45) IM("box", 1, 30)"#;
    assert_eq!(places(turned_too_far).len(), 2);
}

#[test]
fn a_line_stops_on_the_line_that_it_meets() {
    let stopping =
        r#"A ~> [T(5, -5) RS(90) Line(0.1) LineSeg(10)] Line(0.1, a) RS(10) LineSeg(9) I("dot")"#;
    let grown = grow_on_page(stopping, None);
    assert!(grown.instances.is_empty());

    let end = space_to_page(grown.lines[1].knots.last().unwrap().point);
    let heading = direction(10.0);
    let crossing = Point::new(250.0, 200.0 - 50.0 * heading.y / heading.x);
    assert!(end.distance(crossing) < 1e-9);

    // The two lines make a T.
    let pattern = Pattern::new(grown.curves().unwrap()).unwrap();
    assert_eq!(pattern.map(&Progress::default()).unwrap().edge_count(), 3);

    let passing = stopping.replace(", a)", ", 0)");
    assert_eq!(grow_on_page(&passing, None).instances.len(), 1);
}

#[test]
fn no_two_tested_shapes_overlap_on_a_page() {
    let text = r#"
        A ~> B B B B
        B ~> RS(Rand(360)) T(Rand(2, 5)) S(Rand(2, 5), Rand(1, 3), 1) IC("star") B B B B"#;
    let grown = grow_on_page(text, Some(tensor_flow("saddle 0.4 0.4")));
    assert!(grown.instances.len() > 30);

    let pattern = Pattern::new(grown.curves().unwrap()).unwrap();
    let map = pattern.map(&Progress::default()).unwrap();
    assert!(map.faces().all(|face| map.areas_over(face).count() < 2));
}

#[test]
fn no_two_tested_shapes_overlap_on_a_sphere_and_all_stand_on_it() {
    let text = r#"
        A ~> B B B B
        B ~> RS(Rand(360)) T(Rand(6, 9)) S(6) IC("sphere") B B B B B"#;
    let ground = Ground::Shell(Surface::new(primitives::sphere(48), false).shell().unwrap());
    let grown = try_grow(&rules(text), ground, Some(tensor_flow("wedge 0.3 0.3"))).unwrap();

    let instances = grown.instances.iter();
    let balls: Vec<Vec3> = instances.map(|ball| ball.frame.translation).collect();
    assert!(balls.len() > 100);
    assert!(balls.iter().all(|ball| (ball.length() - 349.0).abs() < 1.5));

    // The built-in ball has few sides, and holds a true ball of this fraction of its width.
    let least_distance = 0.88 * 60.0;
    for (index, ball) in balls.iter().enumerate() {
        for earlier in &balls[..index] {
            assert!(earlier.distance(*ball) > least_distance);
        }
    }
}

use std::f64::consts::PI;

use super::*;
use crate::base::Progress;
use crate::geometry::{Point, Rect, polyline};

const RADIUS: f64 = SIDE / 2.0;

fn ball() -> Arc<Shell> {
    Surface::new(primitives::sphere(96), false).shell().unwrap()
}

#[test]
fn geodesics_on_a_sphere_are_great_circles() {
    let shell = ball();
    let centre = shell.nearest(Vec3::new(100.0, 60.0, 400.0));
    let (normal, map) = (
        centre.point.normalize(),
        geodesic::polar_map(&shell, centre, &Progress::default()).unwrap(),
    );
    for (point, polar) in shell.mesh.points.iter().zip(map) {
        let (angle, polar) = (point.angle_between(centre.point), polar.unwrap());
        // Near the opposite pole the front closes in, which a front that spreads from a point fits less well.
        let share = if angle < 2.6 { 0.015 } else { 0.04 };
        assert!(
            (polar.distance - RADIUS * angle).abs() < share * RADIUS * angle + 1.0,
            "{angle}: {}",
            polar.distance / RADIUS
        );
        if (0.1..2.4).contains(&angle) {
            let bearing = measured(*point, reference(normal), normal).normalize();
            assert!(
                polar.bearing.dot(bearing) > 0.985
                    && polar.outwards.dot(-normal.reject_from(*point).normalize()) > 0.97,
                "{angle}: {polar:?}, {bearing:?}, {point}"
            );
        }
    }
}

#[test]
fn a_walk_of_one_circumference_comes_back() {
    let shell = ball();
    let start = shell.nearest(Vec3::new(30.0, 200.0, 300.0));
    let heading = turned(
        reference(shell.normal(start)),
        shell.normal(start),
        crate::geometry::direction(33.0),
    );
    let (end, _) = (0..100).fold((start, heading), |(spot, heading), _| {
        shell
            .walk(spot, heading, 2.0 * PI * RADIUS / 100.0)
            .unwrap()
    });
    assert!(
        end.point.distance(start.point) < 0.03 * RADIUS,
        "{}",
        end.point.distance(start.point)
    );
}

#[test]
fn a_sphere_curves_by_one_over_its_radius_every_way() {
    let shell = ball();
    for [xx, xy, yy] in (0..shell.mesh.points.len())
        .map(|vertex| curvature::at(&shell, vertex).map(|entry| entry * RADIUS))
    {
        assert!((xx - 1.0).abs() < 1e-3 && xy.abs() < 1e-3 && (yy - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_soup_of_triangles_wound_any_way_becomes_one_shell_that_faces_out() {
    let sphere = primitives::sphere(12);
    let points = sphere
        .faces
        .iter()
        .flat_map(|&face| sphere.corners(face))
        .collect();
    let faces = (0..sphere.faces.len() as u32).map(|face| {
        if face % 3 == 0 { [0, 2, 1] } else { [0, 1, 2] }.map(|corner| 3 * face + corner)
    });
    let shell = Surface::new(Mesh::new(points, faces.collect()), false)
        .shell()
        .unwrap();
    assert_eq!(shell.mesh.points.len(), sphere.points.len());
    assert!(
        shell
            .mesh
            .points
            .iter()
            .zip(&shell.normals)
            .all(|(point, normal)| point.normalize().dot(*normal) > 0.999)
    );
}

#[test]
fn a_walk_ends_at_a_boundary_and_at_an_edge_of_three_faces() {
    let points = [(0, 0, 0), (0, 1, 0), (1, 0, 0), (-1, 0, 0), (0, 0, 1)]
        .map(|(x, y, z)| Vec3::new(x.into(), y.into(), z.into()));
    let crosses = |faces: &[[u32; 3]], distance: f64| {
        let shell = Shell::new(
            &Mesh::new(points.to_vec(), faces.to_vec()),
            Affine3::IDENTITY,
        )
        .unwrap();
        shell
            .walk(
                Spot {
                    face: 0,
                    point: Vec3::new(0.2, 0.2, 0.0),
                },
                -Vec3::X,
                distance,
            )
            .is_some()
    };
    let faces = [[0, 2, 1], [0, 1, 3], [0, 1, 4]];
    assert_eq!(
        [
            crosses(&faces[..2], 0.5),
            crosses(&faces[..2], 2.0),
            crosses(&faces, 0.5)
        ],
        [true, false, false]
    );
}

#[test]
fn a_hollow_polygon_keeps_its_area_as_triangles() {
    let corners = [
        (0, 0),
        (4, 0),
        (4, 3),
        (3, 3),
        (3, 1),
        (1, 1),
        (1, 3),
        (0, 3),
    ]
    .map(|(x, y)| Vec3::new(x.into(), 0.0, y.into()));
    let area =
        |[a, b, c]: [usize; 3]| -(corners[b] - corners[a]).cross(corners[c] - corners[a]).y / 2.0;
    assert_eq!(
        triangulate::polygon(&corners)
            .into_iter()
            .map(area)
            .map(f64::abs)
            .sum::<f64>(),
        8.0
    );
    assert!(
        triangulate::polygon(&corners)
            .into_iter()
            .map(area)
            .all(|area| area > 0.0)
    );
}

#[test]
fn a_sphere_is_drawn_as_a_circle_that_hides_what_lies_behind_it() {
    let (mut mesh, page) = (primitives::sphere(96), Rect::new(0.0, 0.0, 400.0, 400.0));
    mesh.append(
        &primitives::sphere(24),
        Affine3::from_mat3_translation(Mat3::IDENTITY * 0.2, -0.7 * Vec3::Z),
        None,
    );
    let surface = Surface {
        camera: Camera {
            tilt: 0.0,
            ..Camera::default()
        },
        ..Surface::new(mesh, false)
    };
    let curves = lines::drawing(&surface.seen(page), page, &Progress::default()).unwrap();
    let (radius, length) = (
        curves.bounds().width() / 2.0,
        curves.points().iter().map(polyline::length).sum::<f64>(),
    );
    assert!(
        curves
            .points()
            .items()
            .iter()
            .all(|point| (point.distance(Point::new(200.0, 200.0)) - radius).abs() < 0.5)
    );
    assert!(
        (length / (2.0 * PI * radius) - 1.0).abs() < 0.02,
        "{length}"
    );
}

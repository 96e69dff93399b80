//! Checks against closed forms, mostly on a sphere, whose geodesics and curvature are known.

use std::f64::consts::PI;
use std::sync::Arc;

use super::*;
use crate::base::Progress;
use crate::geometry::{Point, Rect, direction, polyline};

/// The radius of a posed sphere, in px.
const RADIUS: f64 = SURFACE_SIZE / 2.0;

fn sphere_shell() -> Arc<Shell> {
    Surface::new(primitives::sphere(96), false).shell().unwrap()
}

#[test]
fn geodesics_on_a_sphere_are_great_circles() {
    let shell = sphere_shell();
    let centre = shell.nearest(Vec3::new(100.0, 60.0, 400.0));
    let normal = centre.point.normalize();
    let polars = geodesic::polar_map(&shell, centre, &Progress::default()).unwrap();

    for (&point, polar) in shell.mesh.points.iter().zip(polars) {
        let polar = polar.unwrap();
        let angle = point.angle_between(centre.point);

        // Near the opposite pole the front closes in, which a model of a front that spreads from a
        // point fits less well.
        let tolerance = if angle < 2.6 { 0.015 } else { 0.04 };
        assert!(
            (polar.distance - RADIUS * angle).abs() < tolerance * RADIUS * angle + 1.0,
            "{angle}: {}",
            polar.distance / RADIUS
        );

        // At the two poles every direction is as good as another.
        if (0.1..2.4).contains(&angle) {
            let bearing = tangent_coordinates(point, reference_tangent(normal), normal).normalize();
            let outwards = -normal.reject_from(point).normalize();
            assert!(
                polar.bearing.dot(bearing) > 0.985 && polar.outwards.dot(outwards) > 0.97,
                "{angle}: {polar:?}, {bearing:?}, {point}"
            );
        }
    }
}

#[test]
fn a_walk_of_one_circumference_comes_back() {
    let shell = sphere_shell();
    let start = shell.nearest(Vec3::new(30.0, 200.0, 300.0));
    let normal = shell.normal(start);
    let step = 2.0 * PI * RADIUS / 100.0;

    let mut position = start;
    let mut heading = rotate_tangent(reference_tangent(normal), normal, direction(33.0));
    for _ in 0..100 {
        (position, heading) = shell.walk(position, heading, step).unwrap();
    }

    let miss = position.point.distance(start.point);
    assert!(miss < 0.03 * RADIUS, "{miss}");
}

#[test]
fn a_sphere_curves_by_one_over_its_radius_every_way() {
    let shell = sphere_shell();
    for vertex in 0..shell.mesh.points.len() {
        let [xx, xy, yy] = curvature::tensor_at(&shell, vertex).map(|entry| entry * RADIUS);
        assert!((xx - 1.0).abs() < 1e-3 && xy.abs() < 1e-3 && (yy - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_soup_of_triangles_wound_any_way_becomes_one_shell_that_faces_out() {
    // Every face has three points of its own, and every third face is turned over.
    let sphere = primitives::sphere(12);
    let faces = (0..sphere.faces.len() as u32).map(|face| {
        let corners = if face % 3 == 0 { [0, 2, 1] } else { [0, 1, 2] };
        corners.map(|corner| 3 * face + corner)
    });
    let soup = Mesh::new(sphere.used_points().collect(), faces.collect());

    let shell = Surface::new(soup, false).shell().unwrap();

    assert_eq!(shell.mesh.points.len(), sphere.points.len());
    for (point, &normal) in shell.mesh.points.iter().zip(&shell.normals) {
        assert!(point.normalize().dot(normal) > 0.999);
    }
}

#[test]
fn a_walk_ends_at_a_boundary_and_at_an_edge_of_three_faces() {
    // Two faces lie flat on either side of the y axis, and a third stands up from it.
    let points = [Vec3::ZERO, Vec3::Y, Vec3::X, Vec3::NEG_X, Vec3::Z];
    let flat = [[0, 2, 1], [0, 1, 3]];
    let with_fin = [[0, 2, 1], [0, 1, 3], [0, 1, 4]];

    let can_walk = |faces: &[[u32; 3]], distance: f64| {
        let mesh = Mesh::new(points.to_vec(), faces.to_vec());
        let shell = Shell::new(&mesh, Affine3::IDENTITY).unwrap();
        let start = SurfacePoint {
            face: 0,
            point: Vec3::new(0.2, 0.2, 0.0),
        };
        shell.walk(start, -Vec3::X, distance).is_some()
    };

    assert!(can_walk(&flat, 0.5));
    assert!(!can_walk(&flat, 2.0));
    assert!(!can_walk(&with_fin, 0.5));
}

#[test]
fn a_hollow_polygon_keeps_its_area_as_triangles() {
    // A letter U that lies on the ground.
    let outline = [
        (0.0, 0.0),
        (4.0, 0.0),
        (4.0, 3.0),
        (3.0, 3.0),
        (3.0, 1.0),
        (1.0, 1.0),
        (1.0, 3.0),
        (0.0, 3.0),
    ];
    let corners = outline.map(|(x, z)| Vec3::new(x, 0.0, z));
    let signed_area = |triangle: [usize; 3]| {
        let [a, b, c] = triangle.map(|index| corners[index]);
        -(b - a).cross(c - a).y / 2.0
    };

    let triangles = triangulate::polygon(&corners);
    let areas: Vec<f64> = triangles.into_iter().map(signed_area).collect();

    assert_eq!(areas.iter().map(|area| area.abs()).sum::<f64>(), 8.0);
    assert!(areas.iter().all(|&area| area > 0.0));
}

#[test]
fn a_sphere_is_drawn_as_a_circle_that_hides_what_lies_behind_it() {
    let mut mesh = primitives::sphere(96);
    let small_and_behind = Affine3::from_mat3_translation(Mat3::IDENTITY * 0.2, -0.7 * Vec3::Z);
    mesh.append(&primitives::sphere(24), small_and_behind, None);
    let mut surface = Surface::new(mesh, false);
    surface.camera.tilt = 0.0;

    let page = Rect::new(0.0, 0.0, 400.0, 400.0);
    let curves = lines::line_drawing(&surface.projected(page), page, &Progress::default()).unwrap();

    let radius = curves.bounds().width() / 2.0;
    for point in curves.points().items() {
        assert!((point.distance(Point::new(200.0, 200.0)) - radius).abs() < 0.5);
    }
    let length: f64 = curves.points().iter().map(polyline::length).sum();
    assert!(
        (length / (2.0 * PI * radius) - 1.0).abs() < 0.02,
        "{length}"
    );
}

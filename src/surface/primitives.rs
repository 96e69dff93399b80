//! Built-in meshes. Each fills a cube of side 1 around the origin, unless it says otherwise.

use super::{Affine3, Mat3, Mesh, Vec3, triangulate};
use crate::geometry::{Curves, Point, area_rings, direction, norm, polyline, spline};

/// Spins an outline around the y axis. Its points are a radius and a height, from the bottom up.
pub fn lathe(outline: &[Point], sides: usize) -> Mesh {
    let around = |point: &Point| {
        let Point { x: radius, y } = *point;
        (0..sides)
            .map(move |side| direction(360.0 * side as f64 / sides as f64) * radius)
            .map(move |at| Vec3::new(at.x, y, -at.y))
    };
    skinned(outline.iter().flat_map(around).collect(), sides)
        .welded()
        .0
}

/// Joins rings of so many points, each anticlockwise around the way to the next.
pub fn skinned(points: Vec<Vec3>, sides: usize) -> Mesh {
    let quad = |corner: usize| {
        let next = corner - corner % sides + (corner + 1) % sides;
        [
            [corner, next, next + sides],
            [corner, next + sides, corner + sides],
        ]
        .map(|face| face.map(|point| point as u32))
    };
    let faces = (0..points.len().saturating_sub(sides))
        .flat_map(quad)
        .collect();
    Mesh::new(points, faces)
}

pub fn sphere(sides: usize) -> Mesh {
    let rings = sides.div_ceil(2);
    lathe(
        &(0..=rings)
            .map(|ring| (direction(180.0 * ring as f64 / rings as f64 - 90.0) / 2.0).to_point())
            .collect::<Vec<_>>(),
        sides,
    )
}

/// It lies around the y axis. `tube` is its thickness, as a share of its width.
pub fn torus(tube: f64, sides: usize) -> Mesh {
    let rings = sides.div_ceil(2);
    let point = |ring: usize| {
        Point::new(0.5 - tube / 2.0, 0.0)
            + direction(360.0 * ring as f64 / rings as f64) * (tube / 2.0)
    };
    lathe(&(0..=rings).map(point).collect::<Vec<_>>(), sides)
}

/// Open at the top. `belly` and `neck` are widths, as shares of its height.
pub fn vase(belly: f64, neck: f64, sides: usize) -> Mesh {
    let knots = [
        (0.56 * belly, 0.0),
        (0.6 * belly, 0.06),
        (0.9 * belly, 0.27),
        (belly, 0.48),
        (0.72 * belly + 0.1 * neck, 0.68),
        (neck, 0.84),
        (1.35 * neck, 1.0),
    ];
    let wall =
        spline::through(&knots.map(|(width, height)| Point::new(500.0 * width, 1000.0 * height)));
    let foot = (0..4).map(|ring| Point::new(wall[0].x * f64::from(ring) / 4.0, 0.0));
    let outline = foot
        .chain(polyline::divided(&wall, 3 * sides / 4))
        .map(|point| Point::new(point.x / 1000.0, point.y / 1000.0 - 0.5));
    lathe(&outline.collect::<Vec<_>>(), sides)
}

/// Along the y axis, with the radius of its top as a share of its foot's.
pub fn cylinder(top: f64, sides: usize) -> Mesh {
    lathe(
        &[(0.0, -0.5), (0.5, -0.5), (0.5 * top, 0.5), (0.0, 0.5)].map(Point::from),
        sides,
    )
}

/// Turns the y axis of a mesh to z.
pub fn laid_flat(mesh: &Mesh, thickness: f64) -> Mesh {
    let mut flat = Mesh::default();
    flat.append(
        mesh,
        Affine3::from_mat3(Mat3::from_cols(Vec3::X, Vec3::Z * thickness, -Vec3::Y)),
        None,
    );
    flat
}

/// A blade from the origin to x = 1, arched and folded along its rib. `widths` are taken at even steps between its ends.
pub fn blade(widths: &[f64]) -> Mesh {
    let ring = |(step, width): (usize, f64)| {
        let x = step as f64 / (widths.len() + 1) as f64;
        let arch = 1.6 * x * (1.0 - 0.7 * x);
        [(0.5, 0.5), (0.0, 0.03), (-0.5, 0.5), (0.0, -0.1)]
            .map(|(y, z)| Vec3::new(x, y * width, 0.5 * (arch + z * width)))
    };
    let all = [0.0].iter().chain(widths).chain(&[0.0]).copied();
    skinned(all.enumerate().flat_map(ring).collect(), 4)
        .welded()
        .0
}

/// Gives the areas of some curves a thickness of 1, and its bare lines a width too. y runs up.
pub fn extruded(curves: &Curves, line_width: f64) -> Mesh {
    let mut mesh = Mesh::default();
    let mut add = |rings: &[&[Point]], colour, layer: usize| {
        let flat = rings.concat();
        // Each area stands a little proud of those that it is painted over.
        let (count, half) = (flat.len() as u32, 0.5 + 0.02 * layer.min(20) as f64);
        let points = [-half, half]
            .into_iter()
            .flat_map(|z| {
                flat.iter()
                    .map(move |point| Vec3::new(point.x, -point.y, z))
            })
            .collect();
        let caps = triangulate::rings(rings)
            .into_iter()
            .map(|face| face.map(|corner| corner as u32));
        let mut faces: Vec<_> = caps
            .flat_map(|[a, b, c]| [[a, b, c], [count + a, count + c, count + b]])
            .collect();
        let mut first = 0;
        for ring in rings {
            let sides = first..first + ring.len() as u32 - 1;
            faces.extend(
                sides.flat_map(|a| [[a + 1, a, count + a], [a + 1, count + a, count + a + 1]]),
            );
            first += ring.len() as u32;
        }
        mesh.append(
            &Mesh::new(points, faces).welded().0,
            Affine3::IDENTITY,
            colour,
        );
    };
    area_rings(
        curves,
        |_| true,
        |area, rings| {
            add(
                &rings.iter().collect::<Vec<_>>(),
                curves.areas()[area.index()].fill,
                area.index(),
            )
        },
    );
    let bare = curves
        .iter()
        .filter(|(_, line)| line.areas().next().is_none() && !line.seam);
    for ([a, b], colour) in bare
        .flat_map(|(points, line)| polyline::segments(points).map(|ends| (ends, line.pen.colour)))
        .filter(|([a, b], _)| a != b)
    {
        let aside = (b - a).turn_90() * (line_width / 2.0 / norm(b - a));
        add(
            &[&[a - aside, b - aside, b + aside, a + aside, a - aside]],
            colour,
            curves.areas().len(),
        );
    }
    mesh
}

//! Built-in meshes, and ways to make a mesh from curves.
//!
//! The round ones are surfaces of revolution around the y axis, with `sides` faces around it. Each
//! fills a cube of side 1 around the origin, unless it says otherwise.

use super::{Affine3, Mat3, Mesh, Vec3, triangulate};
use crate::base::convert::fraction;
use crate::geometry::{Curves, Point, direction, for_each_area_rings, norm, polyline, spline};

/// A vase's profile is drawn this many px tall, since splines are flattened to a tolerance in px.
const VASE_HEIGHT: f64 = 1000.0;
/// The flat foot of a vase is cut into this many rings, so that its triangles are not slivers.
const VASE_FOOT_RINGS: i32 = 4;

/// The corners of a blade's cross-section as y and z, in units of its width there: one edge, the
/// top of the rib, the other edge and the underside of the rib.
const BLADE_SECTION: [[f64; 2]; 4] = [[0.5, 0.5], [0.0, 0.03], [-0.5, 0.5], [0.0, -0.1]];

/// How far an extruded area stands proud of the one that it is painted over, on each side.
const LAYER_STEP: f64 = 0.02;
/// Later areas get no thicker than the one with this index.
const THICKEST_LAYER: usize = 20;

pub fn sphere(sides: usize) -> Mesh {
    let rings = sides.div_ceil(2);
    let profile: Vec<Point> = (0..=rings)
        .map(|ring| {
            let latitude = 180.0 * ring as f64 / rings as f64 - 90.0;
            (direction(latitude) / 2.0).to_point()
        })
        .collect();
    lathe(&profile, sides)
}

/// `tube` is its thickness, as a fraction of its width.
pub fn torus(tube: f64, sides: usize) -> Mesh {
    let tube_radius = tube / 2.0;
    let tube_centre = Point::new(0.5 - tube_radius, 0.0);

    let rings = sides.div_ceil(2);
    let profile: Vec<Point> = (0..=rings)
        .map(|ring| tube_centre + direction(degrees_around(ring, rings)) * tube_radius)
        .collect();
    lathe(&profile, sides)
}

/// It is open at the top. `belly` and `neck` are widths, as fractions of its height.
pub fn vase(belly: f64, neck: f64, sides: usize) -> Mesh {
    // Widths and heights that the wall passes through, from the foot to the lip.
    let knots = [
        (0.56 * belly, 0.0),
        (0.6 * belly, 0.06),
        (0.9 * belly, 0.27),
        (belly, 0.48),
        (0.72 * belly + 0.1 * neck, 0.68),
        (neck, 0.84),
        (1.35 * neck, 1.0),
    ];
    let in_px =
        |(width, height): (f64, f64)| Point::new(VASE_HEIGHT / 2.0 * width, VASE_HEIGHT * height);
    let wall = spline::flatten(&knots.map(in_px));

    let foot = (0..VASE_FOOT_RINGS).map(|ring| {
        let radius = wall[0].x * f64::from(ring) / f64::from(VASE_FOOT_RINGS);
        Point::new(radius, 0.0)
    });
    let profile: Vec<Point> = foot
        .chain(polyline::divide_evenly(&wall, 3 * sides / 4))
        .map(|point| Point::new(point.x / VASE_HEIGHT, point.y / VASE_HEIGHT - 0.5))
        .collect();
    lathe(&profile, sides)
}

/// `top` is the radius of its top as a fraction of its foot's, so 0 makes a cone.
pub fn cylinder(top: f64, sides: usize) -> Mesh {
    let profile = [(0.0, -0.5), (0.5, -0.5), (0.5 * top, 0.5), (0.0, 0.5)];
    lathe(&profile.map(Point::from), sides)
}

/// A leaf or a petal from the origin to x = 1, arched and folded along its rib. `widths` are taken
/// at even steps between its two pointed ends.
pub fn blade(widths: &[f64]) -> Mesh {
    let with_tips = [0.0].iter().chain(widths).chain(&[0.0]);

    let mut points = Vec::new();
    for (step, &width) in with_tips.enumerate() {
        // The rib is a parabola that rises from the stalk and dips again towards the tip.
        let x = fraction(step, widths.len() + 1);
        let arch = 1.6 * x * (1.0 - 0.7 * x);
        for [y, z] in BLADE_SECTION {
            points.push(Vec3::new(x, y * width, 0.5 * (arch + z * width)));
        }
    }
    loft(points, BLADE_SECTION.len()).weld().mesh
}

/// Turns a mesh so that its y axis lies along z, and scales it along that axis by `thickness`.
pub fn laid_flat(mesh: &Mesh, thickness: f64) -> Mesh {
    let turn = Mat3::from_cols(Vec3::X, Vec3::Z * thickness, -Vec3::Y);
    let mut flat = Mesh::default();
    flat.append(mesh, Affine3::from_mat3(turn), None);
    flat
}

/// Spins a profile around the y axis. Its points are a radius and a height, from the bottom up.
fn lathe(profile: &[Point], sides: usize) -> Mesh {
    let mut points = Vec::with_capacity(profile.len() * sides);
    for &Point { x: radius, y } in profile {
        for side in 0..sides {
            let offset = direction(degrees_around(side, sides)) * radius;
            points.push(Vec3::new(offset.x, y, -offset.y));
        }
    }

    // Welding closes the poles, where a whole ring lies on the axis.
    loft(points, sides).weld().mesh
}

/// The angle after some of the equal steps that make a full turn.
fn degrees_around(step: usize, steps: usize) -> f64 {
    360.0 * step as f64 / steps as f64
}

/// Joins rings of `sides` points each into a tube with open ends. Each ring runs anticlockwise
/// around the direction to the next.
pub fn loft(points: Vec<Vec3>, sides: usize) -> Mesh {
    let mut faces = Vec::new();
    for corner in 0..points.len().saturating_sub(sides) {
        let ring_start = corner - corner % sides;
        let next = ring_start + (corner + 1) % sides;

        let quad = [corner, next, next + sides, corner + sides];
        let [a, b, c, d] = quad.map(|index| index as u32);
        faces.extend([[a, b, c], [a, c, d]]);
    }
    Mesh::new(points, faces)
}

/// Extrudes the areas of some curves to a thickness of 1, around z = 0. A curve that bounds no area
/// becomes a bar of `line_width`. The page's y runs down, and the mesh's runs up.
pub fn extruded(curves: &Curves, line_width: f64) -> Mesh {
    let mut mesh = Mesh::default();
    for_each_area_rings(
        curves,
        |_| true,
        |area, rings| {
            let rings: Vec<&[Point]> = rings.iter().collect();
            let fill = curves.areas()[area.index()].fill;
            mesh.append(&prism(&rings, area.index()), Affine3::IDENTITY, fill);
        },
    );

    // Lines are painted over all the areas.
    let top_layer = curves.areas().len();
    for (points, line) in curves.iter() {
        if line.is_seam || line.areas().next().is_some() {
            continue;
        }
        for [a, b] in polyline::segments(points).filter(|[a, b]| a != b) {
            let aside = (b - a).turn_90() * (line_width / 2.0 / norm(b - a));
            let rectangle = [a - aside, b - aside, b + aside, a + aside, a - aside];
            let bar = prism(&[&rectangle], top_layer);
            mesh.append(&bar, Affine3::IDENTITY, line.pen.colour);
        }
    }
    mesh
}

/// The solid over closed rings. One of a later `layer` is a little thicker, so that it shows.
fn prism(rings: &[&[Point]], layer: usize) -> Mesh {
    let outline = rings.concat();
    let half_thickness = 0.5 + LAYER_STEP * layer.min(THICKEST_LAYER) as f64;

    // All the points at the back come first, and then the same again at the front.
    let front = outline.len() as u32;
    let mut points = Vec::with_capacity(2 * outline.len());
    for z in [-half_thickness, half_thickness] {
        points.extend(outline.iter().map(|point| Vec3::new(point.x, -point.y, z)));
    }

    // The two caps.
    let mut faces = Vec::new();
    for triangle in triangulate::rings(rings) {
        let [a, b, c] = triangle.map(|corner| corner as u32);
        faces.extend([[a, b, c], [front + a, front + c, front + b]]);
    }

    // The walls, with two triangles on each side of each ring.
    let mut ring_start = 0;
    for ring in rings {
        let ring_end = ring_start + ring.len() as u32;
        for a in ring_start..ring_end - 1 {
            let b = a + 1;
            faces.extend([[b, a, front + a], [b, front + a, front + b]]);
        }
        ring_start = ring_end;
    }
    Mesh::new(points, faces).weld().mesh
}

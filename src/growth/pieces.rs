//! What `I` sets down. Each has a flat form and a solid one, about 1 long, and is scaled by the scope's size.

use std::sync::OnceLock;

use crate::base::{Jagged, did_you_mean};
use crate::geometry::boolean::{self, FillRule};
use crate::geometry::{
    Affine, Area, Curves, Key, Line, Point, Shape, matching, polyline, primitives as flat, spline,
};
use crate::surface::{Affine3, Mat3, Mesh, Surface, Vec3, bounds, primitives as solid};

/// Each with the other names that it goes by.
const BUILT_IN: [&[&str]; 11] = [
    &["box", "cube", "square", "tile"],
    &["disc", "ellipse", "circle"],
    &["sphere", "ico", "ball", "dot"],
    &["cylinder"],
    &["cone"],
    &["torus", "ring"],
    &["star"],
    &["diamond"],
    &["leaf"],
    &["petal"],
    &["none"],
];
/// Flat forms are kept this large, where the tolerances of curves make sense.
const DRAWN_AT: f64 = 200.0;

pub struct Piece {
    /// At [`DRAWN_AT`] times its size, with y down.
    shape: OnceLock<Shape>,
    mesh: OnceLock<Mesh>,
    /// Its mesh came with colours of its own, or is to have those of its shape.
    pub keeps_colours: bool,
    extents: [OnceLock<(Vec3, f64)>; 2],
}

impl Piece {
    fn new(shape: Option<Shape>, mesh: Option<Mesh>, keeps_colours: bool) -> Self {
        let (shape, mesh) = (
            shape.map_or_else(OnceLock::new, OnceLock::from),
            mesh.map_or_else(OnceLock::new, OnceLock::from),
        );
        Self {
            shape,
            mesh,
            keeps_colours,
            extents: Default::default(),
        }
    }

    /// A file's name will do, as in the paper: `ico2.obj` is `ico`.
    pub fn built_in<'a>(name: &str, others: impl Iterator<Item = &'a str>) -> Result<Self, String> {
        let stem = name
            .split('.')
            .next()
            .unwrap_or_default()
            .trim_end_matches(|letter: char| letter.is_ascii_digit())
            .to_lowercase();
        let Some(names) = BUILT_IN.iter().find(|names| names.contains(&&*stem)) else {
            return Err(format!(
                "there is no shape \"{name}\".{}",
                did_you_mean(name, others.chain(BUILT_IN.map(|names| names[0])))
            ));
        };
        let (half, polygon) = (DRAWN_AT / 2.0, |corners: &[(f64, f64)]| {
            let mut curves = Curves::default();
            curves.push_rings(
                [&corners
                    .iter()
                    .chain(&corners[..1])
                    .map(|&(x, y)| Point::new(x * DRAWN_AT, y * DRAWN_AT))
                    .collect::<Vec<_>>()[..]],
                Area::default(),
            );
            Shape::new(curves)
        });
        let (shape, mesh) = match names[0] {
            "box" => (flat::rectangle(DRAWN_AT, DRAWN_AT, 0.0), None),
            "disc" => (
                flat::circle(half),
                Some(solid::laid_flat(&solid::cylinder(1.0, 14), 1.0)),
            ),
            "sphere" => (flat::circle(half), Some(solid::sphere(9))),
            "cylinder" => (
                flat::rectangle(DRAWN_AT, DRAWN_AT, 0.0),
                Some(solid::cylinder(1.0, 8)),
            ),
            "cone" => (
                polygon(&[(0.0, -0.5), (0.5, 0.5), (-0.5, 0.5)]),
                Some(solid::cylinder(0.0, 8)),
            ),
            "torus" => (
                ring(half, 0.5 * half),
                Some(solid::laid_flat(&solid::torus(0.25, 14), 1.0)),
            ),
            "star" => (flat::star(5, half, 0.55), None),
            "diamond" => (
                polygon(&[(0.0, -0.5), (0.5, 0.0), (0.0, 0.5), (-0.5, 0.0)]),
                None,
            ),
            "leaf" => (
                blade(&[(0.14, 0.33), (0.4, 0.5), (0.74, 0.27)], true),
                Some(solid::blade(&[0.8, 1.0, 0.74, 0.36])),
            ),
            "petal" => (
                blade(&[(0.25, 0.22), (0.62, 0.5), (0.92, 0.3)], false),
                Some(solid::blade(&[0.4, 0.8, 1.0, 0.8])),
            ),
            _ => (Shape::default(), Some(Mesh::default())),
        };
        Ok(Self::new(Some(shape), mesh, false))
    }

    /// One with marked ends runs from the scope along its x axis. Any other is centred on it.
    pub fn of_shape(shape: &Shape) -> Self {
        let spanned = shape
            .has_ends()
            .then(|| matching(shape.ends(), [Point::ZERO, Point::new(DRAWN_AT, 0.0)], 1.0))
            .flatten();
        let centred = Affine::scale(DRAWN_AT / shape.bounds().size().max_side().max(1e-9))
            * Affine::translate(-shape.centre().to_vec2());
        let has_colours = shape
            .curves()
            .areas()
            .iter()
            .any(|area| area.fill.is_some());
        Self::new(
            Some(Shape::new(
                shape.curves().transformed(spanned.unwrap_or(centred)),
            )),
            None,
            has_colours,
        )
    }

    /// It stands on the ground, with its top along the scope's z axis.
    pub fn of_surface(surface: &Surface) -> Self {
        let (mut mesh, stand) = (
            Mesh::default(),
            Mat3::from_cols(Vec3::X, Vec3::Z, -Vec3::Y) / crate::surface::SIDE,
        );
        mesh.append(
            &surface.mesh,
            Affine3::from_mat3(stand) * surface.pose.upright,
            None,
        );
        let floor = bounds(mesh.points.iter().copied()).0.z;
        mesh.points.iter_mut().for_each(|point| point.z -= floor);
        let has_colours = mesh
            .colours
            .iter()
            .any(|&colour| colour != crate::surface::CLAY);
        Self::new(None, Some(mesh), has_colours)
    }

    /// Its curves, and what takes them to the page.
    pub fn flat(&self, place: Affine3) -> (&Curves, Affine) {
        let (
            Mat3 {
                x_axis: x,
                y_axis: y,
                ..
            },
            at,
        ) = (place.matrix3 / DRAWN_AT, place.translation);
        let transform = Affine::new([x.x, -x.y, -y.x, y.y, at.x, -at.y]);
        (self.shape().detail_for(transform), transform)
    }

    fn shape(&self) -> &Shape {
        self.shape.get_or_init(|| {
            let mesh = self.mesh.get().cloned().unwrap_or_default();
            let shadow = |face: &[u32; 3]| {
                let mut ring = [0, 1, 2, 0]
                    .map(|corner| mesh.points[face[corner] as usize] * DRAWN_AT)
                    .map(|point| Point::new(point.x, -point.y));
                if polyline::signed_area(&ring) < 0.0 {
                    ring.reverse();
                }
                ring
            };
            let (shadows, mut curves): (Jagged<Point>, _) =
                (mesh.faces.iter().map(shadow).collect(), Curves::default());
            curves.push_rings(
                boolean::filled(shadows.iter(), FillRule::NonZero).iter(),
                Area::default(),
            );
            Shape::new(curves)
        })
    }

    pub fn solid(&self) -> &Mesh {
        /// A shape is given as many points as it would have at this size, in px.
        const DETAIL: f64 = 4.0;
        if let Some(mesh) = self.mesh.get() {
            return mesh;
        }
        let mut mesh = Mesh::default();
        let thick = solid::extruded(
            self.shape().detail_for(Affine::scale(DETAIL / DRAWN_AT)),
            0.04 * DRAWN_AT,
        );
        mesh.append(
            &thick,
            Affine3::from_scale(Vec3::new(1.0 / DRAWN_AT, 1.0 / DRAWN_AT, 1.0)),
            None,
        );
        self.mesh.get_or_init(|| mesh)
    }

    /// The middle of one of its forms, and how far that reaches from there.
    pub fn extent(&self, is_flat: bool) -> (Vec3, f64) {
        let points: &dyn Fn() -> Vec<Vec3> = &|| match is_flat {
            true => self
                .shape()
                .curves()
                .points()
                .items()
                .iter()
                .map(|point| Vec3::new(point.x, -point.y, 0.0) / DRAWN_AT)
                .collect(),
            false => self.solid().points.clone(),
        };
        if let Some(&known) = self.extents[usize::from(is_flat)].get() {
            return known;
        }
        let (points, (low, high)) = (points(), bounds(points()));
        *self.extents[usize::from(is_flat)].get_or_init(|| {
            (
                (low + high) / 2.0,
                points
                    .iter()
                    .map(|point| point.distance((low + high) / 2.0))
                    .fold(0.0, f64::max),
            )
        })
    }
}

fn ring(outer: f64, inner: f64) -> Shape {
    let (rings, mut curves) = (
        [outer, inner].map(|radius| flat::circle(radius).curves().points().clone()),
        Curves::default(),
    );
    curves.push_rings(
        boolean::difference(&rings[0], &rings[1]).iter(),
        Area::default(),
    );
    Shape::new(curves)
}

/// Through points of one side, as shares of its length and width. A leaf has a pointed tip and a rib.
fn blade(side: &[(f64, f64)], is_leaf: bool) -> Shape {
    let half = |sign: f64| {
        side.iter()
            .map(move |&(x, y)| Point::new(x * DRAWN_AT, sign * y * DRAWN_AT))
    };
    let (foot, tip) = (Point::ZERO, Point::new(DRAWN_AT, 0.0));
    let through = |points: Vec<Point>| spline::through(&points);
    let outline = if is_leaf {
        let out = through([foot].into_iter().chain(half(-1.0)).chain([tip]).collect());
        [
            &out[..],
            &through(
                [tip]
                    .into_iter()
                    .chain(half(1.0).rev())
                    .chain([foot])
                    .collect(),
            )[1..],
        ]
        .concat()
    } else {
        let mut around = through(
            [foot]
                .into_iter()
                .chain(half(-1.0))
                .chain([tip])
                .chain(half(1.0).rev())
                .chain([foot + (0.01, 0.0)])
                .collect(),
        );
        around.push(foot);
        around
    };
    let mut curves = Curves::default();
    curves.push_rings([&outline[..]], Area::default());
    if is_leaf {
        curves.push([foot, foot.lerp(tip, 0.72)], Line::keyed(Key(1)));
    }
    Shape::new(curves)
}

//! Assets: the shapes that a grammar's instance commands, `I`, `IC` and `IM`, place.
//!
//! An asset has a flat form for the page and a solid form for a surface. Both are about 1 long, and
//! are scaled by the size of the *scope*, the moving frame that places them. Where only one form is
//! given, the other is made when it is first wanted: a flat shape is extruded, and a mesh casts its
//! shadow.
//!
//! The page's y axis points down and that of space points up, so y is negated between the two.

mod built_in;

use std::sync::{Arc, OnceLock};

use crate::base::{Error, Jagged, Result};
use crate::geometry::boolean::{self, FillRule};
use crate::geometry::{Affine, Area, Curves, Point, Shape, polyline, segment_to_segment};
use crate::surface::{Aabb3, Affine3, CLAY, Mat3, Mesh, SURFACE_SIZE, Surface, Vec3, primitives};

/// Flat forms are stored this many px long, a size at which the tolerances of curves make sense.
const FLAT_SIZE: f64 = 200.0;

/// An extruded shape has as many points as its outline would have at this size, in px.
const EXTRUDED_DETAIL: f64 = 4.0;

/// A line that bounds no area, such as a rib, is given this width when its shape is extruded.
const EXTRUDED_LINE_WIDTH: f64 = 0.04 * FLAT_SIZE;

/// Keeps a shape that is a single point from being scaled without limit.
const MIN_SIDE: f64 = 1e-9;

/// An input of a node, which a grammar can place by its name.
pub struct WiredAsset<'a> {
    pub name: &'a str,
    /// `None` if nothing is wired into the input.
    pub asset: Option<Arc<Asset>>,
}

#[derive(Default)]
pub struct Asset {
    /// The flat form, at [`FLAT_SIZE`] times its size and with y down.
    shape: OnceLock<Shape>,
    /// The solid form.
    mesh: OnceLock<Mesh>,
    /// Whether it came with colours of its own, which its solid form keeps in any scope.
    pub keeps_colours: bool,
    flat_sphere: OnceLock<BoundingSphere>,
    solid_sphere: OnceLock<BoundingSphere>,
}

/// A sphere that holds all of a shape.
#[derive(Clone, Copy)]
pub struct BoundingSphere {
    pub centre: Vec3,
    pub radius: f64,
}

impl BoundingSphere {
    /// It is centred on the box around the points, so it need not be the smallest.
    fn around(points: &[Vec3]) -> Self {
        let centre = Aabb3::around(points.iter().copied()).centre();
        let distances = points.iter().map(|point| point.distance(centre));
        Self {
            centre,
            radius: distances.fold(0.0, f64::max),
        }
    }
}

/// Making an asset.
impl Asset {
    /// The asset that a grammar means by a name. A wired one hides a built-in one.
    pub fn named(name: &str, wired: &[WiredAsset]) -> Result<Arc<Self>> {
        if let Some(input) = wired.iter().find(|input| input.name == name) {
            let unwired = || Error::invalid(format!("nothing is wired into \"{name}\"."));
            return input.asset.clone().ok_or_else(unwired);
        }
        if let Some(asset) = built_in::find(name) {
            return Ok(Arc::new(asset));
        }

        let wired_names = wired.iter().map(|input| input.name);
        let error = Error::invalid(format!("there is no shape \"{name}\"."));
        Err(error.did_you_mean(name, wired_names.chain(built_in::names())))
    }

    /// A shape with marked ends runs from the scope's origin along its x axis. Any other is centred
    /// on the origin.
    pub fn of_shape(shape: &Shape) -> Self {
        let between_ends = if shape.has_marked_ends() {
            let on_x_axis = [Point::ZERO, Point::new(FLAT_SIZE, 0.0)];
            let height_scale = 1.0;
            segment_to_segment(shape.ends(), on_x_axis, height_scale)
        } else {
            None
        };
        let longest_side = shape.bounds().size().max_side().max(MIN_SIDE);
        let centred =
            Affine::scale(FLAT_SIZE / longest_side) * Affine::translate(-shape.centre().to_vec2());

        let curves = shape.curves();
        let fitted = curves.transformed(between_ends.unwrap_or(centred));
        Self {
            shape: Shape::new(fitted).into(),
            keeps_colours: curves.areas().iter().any(|area| area.fill.is_some()),
            ..Self::default()
        }
    }

    /// The mesh stands on the ground, with its top along the scope's z axis.
    pub fn of_surface(surface: &Surface) -> Self {
        let y_up_to_z_up = Mat3::from_cols(Vec3::X, Vec3::Z, -Vec3::Y);
        let transform = Affine3::from_mat3(y_up_to_z_up / SURFACE_SIZE) * surface.pose.upright;
        let mut mesh = Mesh::default();
        mesh.append(&surface.mesh, transform, None);

        let lowest = Aabb3::around(mesh.points.iter().copied()).min;
        for point in &mut mesh.points {
            point.z -= lowest.z;
        }

        Self {
            keeps_colours: mesh.colours.iter().any(|&colour| colour != CLAY),
            mesh: mesh.into(),
            ..Self::default()
        }
    }
}

/// The two forms.
impl Asset {
    /// The flat form's curves, and the transform that takes them to the page when the asset is
    /// placed in a frame.
    pub fn flat(&self, frame: Affine3) -> (&Curves, Affine) {
        let Mat3 { x_axis, y_axis, .. } = frame.matrix3 / FLAT_SIZE;
        let origin = frame.translation;
        // This is the frame as seen along z, with y negated on the way in and on the way out.
        let transform = Affine::new([
            x_axis.x, -x_axis.y, -y_axis.x, y_axis.y, origin.x, -origin.y,
        ]);
        (self.shape().detail_for(transform), transform)
    }

    /// The solid form, before it is placed.
    pub fn solid(&self) -> &Mesh {
        get_or_compute(&self.mesh, || extruded(self.shape()))
    }

    /// The sphere around the flat form or around the solid one, before it is placed.
    pub fn bounding_sphere(&self, is_flat: bool) -> BoundingSphere {
        if is_flat {
            *get_or_compute(&self.flat_sphere, || {
                BoundingSphere::around(&self.flat_points())
            })
        } else {
            *get_or_compute(&self.solid_sphere, || {
                BoundingSphere::around(&self.solid().points)
            })
        }
    }

    /// The flat form, before it is placed.
    fn shape(&self) -> &Shape {
        self.shape
            .get_or_init(|| shadow(self.mesh.get().unwrap_or(&Mesh::default())))
    }

    /// The points of the flat form, in space and at size 1.
    fn flat_points(&self) -> Vec<Vec3> {
        let points = self.shape().curves().points().items().iter();
        points
            .map(|point| Vec3::new(point.x, -point.y, 0.0) / FLAT_SIZE)
            .collect()
    }
}

/// Like `get_or_init`, but no thread waits while another computes. Two may both do the work.
///
/// Meshes are built on rayon's threads, where a task that waits for another can deadlock.
fn get_or_compute<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    if let Some(known) = cell.get() {
        return known;
    }
    let value = compute();
    cell.get_or_init(|| value)
}

/// The solid form of an asset that has only a flat one.
fn extruded(shape: &Shape) -> Mesh {
    let outline = shape.detail_for(Affine::scale(EXTRUDED_DETAIL / FLAT_SIZE));
    let slab = primitives::extruded(outline, EXTRUDED_LINE_WIDTH);

    let to_size_one = Affine3::from_scale(Vec3::new(1.0 / FLAT_SIZE, 1.0 / FLAT_SIZE, 1.0));
    let mut mesh = Mesh::default();
    mesh.append(&slab, to_size_one, None);
    mesh
}

/// The flat form of an asset that has only a solid one: the union of its triangles, seen along z.
fn shadow(mesh: &Mesh) -> Shape {
    let triangle_shadow = |face: &[u32; 3]| {
        let mut ring = [0, 1, 2, 0]
            .map(|corner| mesh.points[face[corner] as usize] * FLAT_SIZE)
            .map(|point| Point::new(point.x, -point.y));
        // All rings must wind one way, or the front and the back of the mesh would cancel.
        if polyline::signed_area(&ring) < 0.0 {
            ring.reverse();
        }
        ring
    };
    let triangles: Jagged<Point> = mesh.faces.iter().map(triangle_shadow).collect();
    let union = boolean::resolve_fill(triangles.iter(), FillRule::NonZero);
    Shape::new(area_within(union.iter()))
}

/// Curves that enclose one area.
fn area_within<'a>(rings: impl IntoIterator<Item = &'a [Point]>) -> Curves {
    let mut curves = Curves::default();
    curves.push_rings(rings, Area::default());
    curves
}

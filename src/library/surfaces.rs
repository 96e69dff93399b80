//! Nodes that give a surface in three dimensions, decorate one, or set how it is seen.
//!
//! A surface has no page. A field of position is sampled on a fixed square page in front of it, and
//! projected onto it from there.

use std::sync::Arc;

use crate::base::Result;
use crate::field::flow::streamlines::{StreamlinePoint, Streamlines};
use crate::field::flow::{Flow, Ground};
use crate::field::{Field, Site};
use crate::formats::mesh::{ImportedMesh, read_mesh};
use crate::geometry::{Colour, Key, Labels, Point, Vec2};
use crate::graph::{MeshFile, Seed, Tool, choice, nodes};
use crate::growth::{Knot, tube};
use crate::surface::{Affine3, Camera, FRONT_PAGE, Mesh, SURFACE_SIZE, Surface, Vec3, primitives};

/// A cord ends at this fraction of the spacing from another.
const CORD_STOP_FRACTION: f64 = 0.55;
/// Cords that are shorter than this many spacings are left out.
const MIN_CORD_SPACINGS: f64 = 2.0;

/// The axis of an imported mesh that points up.
#[derive(Clone, Copy)]
enum UpAxis {
    /// The one that is usual for the file's format.
    Usual,
    Y,
    Z,
}

choice!(UpAxis { "usual" => Usual, "y" => Y, "z" => Z });

nodes! {
    /// Your own mesh, from an OBJ, PLY or STL file.
    "surface.import", "Import mesh", "3d model obj ply stl file open" => fn(
        _,
        /// An OBJ, PLY or STL file.
        file: MeshFile,
        /// Which of its axes points up. "usual" is z for an STL, and y for the others.
        up: UpAxis = "usual",
    ) -> Surface {
        let MeshFile(file) = file;
        let ImportedMesh { mesh, is_stl } = read_mesh(&file.name, &file.bytes)?;

        // An STL repeats each point for every face, which would leave every edge a crease.
        let mesh = if is_stl { mesh.weld().mesh } else { mesh };
        let is_z_up = match up {
            UpAxis::Usual => is_stl,
            UpAxis::Y => false,
            UpAxis::Z => true,
        };
        Ok(Surface::new(mesh, is_z_up))
    }

    /// A ball.
    "surface.sphere", "Sphere", "3d ball globe" => fn(
        _,
        /// How many faces go around it.
        sides: usize = 96; within(4, 1000); slider(8, 200),
    ) -> Surface {
        Ok(Surface::new(primitives::sphere(sides), false))
    }

    /// A ring.
    "surface.torus", "Torus", "3d doughnut ring" => fn(
        _,
        /// Its thickness, as a share of its width.
        thickness: f64 = 0.32; within(0.02, 0.49),
        /// How many faces go around it.
        sides: usize = 128; within(6, 1000); slider(8, 200),
    ) -> Surface {
        Ok(Surface::new(primitives::torus(thickness, sides), false))
    }

    /// A vase that is open at the top.
    "surface.vase", "Vase", "3d pot urn" => fn(
        _,
        /// Its greatest width, as a share of its height.
        belly: f64 = 0.68; within(0.2, 2); slider(0.3, 1.2),
        /// The width of its neck.
        neck: f64 = 0.28; within(0.05, 1); slider(0.1, 0.7),
        /// How many faces go around it.
        sides: usize = 96; within(8, 1000); slider(8, 200),
    ) -> Surface {
        Ok(Surface::new(primitives::vase(belly, neck, sides), false))
    }

    /// Colours a surface. A field is thrown onto it from the front.
    "surface.colour", "Colour surface", "3d paint" => fn(
        call,
        /// The surface to colour.
        surface: Arc<Surface>,
        /// Its colour.
        colour: Field<Colour> = "#d9cfc1",
    ) -> Surface {
        colour_faces(&surface, &colour, &call.site.on_other_page(FRONT_PAGE))
    }

    /// Evenly spaced cords that follow a flow over a surface.
    "surface.streamlines", "Streamlines on surface", "3d flow lines wires" => fn(
        call,
        /// What they lie on.
        surface: Arc<Surface>,
        /// What they follow.
        flow: Arc<Flow>,
        /// The distance between cords. The surface is 700 px across.
        spacing: f64 = 16; length(4, 80),
        /// Their thickness.
        width: f64 = 5; length(0.5, 30),
        /// Turns them away from the flow.
        angle: f64 = 0; degrees(),
        /// Asked once for each cord.
        colour: Field<Colour> = "#c8553d",
        /// Another number starts them elsewhere.
        seed: Seed,
    ) -> Surface {
        let cords = Cords { spacing, width, angle, colour, seed: seed.0 };
        cords.lay_on(&surface, &flow, &call.site.on_other_page(FRONT_PAGE))
    }

    /// Where a surface is seen from. Dragging in the preview sets this.
    "surface.view", "View", "3d camera orbit turn" => fn(
        _,
        /// What to look at.
        surface: Arc<Surface>,
        /// Around its upright axis.
        turn: f64 = 0; degrees(); tool(Tool::Orbit),
        /// From above.
        tilt: f64 = 18; degrees(); within(-90, 90),
        /// At 1 it fits the page however it is turned.
        zoom: f64 = 1; within(0.01, 100); slider(0.3, 4),
        /// Shows what it grew on.
        show_ground: bool = true,
    ) -> Surface {
        let mut viewed = Surface::clone(&surface);
        viewed.camera = Camera { turn, tilt, zoom, shows_ground: show_ground };
        Ok(viewed)
    }
}

/// Gives each face the colour of the field in front of its centroid.
fn colour_faces(surface: &Surface, colour: &Field<Colour>, site: &Site) -> Result<Surface> {
    let mut mesh = Mesh::clone(&surface.mesh);
    let faces = surface.mesh.faces.iter().zip(&mut mesh.colours);

    for (index, (&face, face_colour)) in faces.enumerate() {
        site.progress().check_cancelled()?;
        let centroid = surface.mesh.corners(face).iter().sum::<Vec3>() / 3.0;
        let point = project_to_front(surface.pose.upright.transform_point3(centroid));
        let key = Key::default().with(index as u64);
        *face_colour = colour.at(&site.at_item(point, key, Labels::NONE))?;
    }
    Ok(surface.recoloured(mesh))
}

/// Where a point of an upright surface falls on the page in front of it, whose y runs down.
fn project_to_front(point: Vec3) -> Point {
    FRONT_PAGE.center() + Vec2::new(point.x, -point.y) * (FRONT_PAGE.x1 / SURFACE_SIZE)
}

/// The settings for tubes that run along the streamlines of a flow on a surface.
struct Cords {
    spacing: f64,
    width: f64,
    /// Their angle to the flow, in degrees.
    angle: f64,
    colour: Field<Colour>,
    seed: Key,
}

impl Cords {
    fn lay_on(&self, surface: &Arc<Surface>, flow: &Flow, site: &Site) -> Result<Surface> {
        let ground = Ground::Shell(surface.shell()?);
        let lines = self.trace(flow, &ground, site)?;

        let mut mesh = Mesh::default();
        for (line, index) in lines.into_iter().zip(0..) {
            let middle = ground.project_to_page(line[line.len() / 2].spot.point, FRONT_PAGE);
            let cord_site = site.at_item(middle, self.seed.with(index), Labels::NONE);
            let colour = self.colour.at(&cord_site)?;

            mesh.append(&self.tube_along(&line), Affine3::IDENTITY, Some(colour));
            Mesh::check_size(mesh.faces.len())?;
        }
        Ok(surface.with_growth(mesh))
    }

    fn trace(
        &self,
        flow: &Flow,
        ground: &Ground,
        site: &Site,
    ) -> Result<Vec<Vec<StreamlinePoint>>> {
        // A wider spacing would still give one cord, which would wind round and round the surface
        // before it met itself.
        let spacing = self.spacing.min(FRONT_PAGE.width());

        let flow = flow.sampled_on(ground, site)?;
        let streamlines = Streamlines {
            flow: &flow,
            spacing: &|_| Ok(spacing),
            stop_fraction: CORD_STOP_FRACTION,
            angle: self.angle,
            min_length: MIN_CORD_SPACINGS * spacing,
            max_length: f64::MAX,
            window: FRONT_PAGE,
            seed: self.seed,
        };
        streamlines.trace(site.progress())
    }

    fn tube_along(&self, line: &[StreamlinePoint]) -> Mesh {
        let knot_at = |point: &StreamlinePoint| Knot {
            point: point.spot.point,
            normal: point.normal,
            width: self.width,
        };
        let knots: Vec<Knot> = line.iter().map(knot_at).collect();
        tube(&knots)
    }
}

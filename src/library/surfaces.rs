//! Nodes that give a surface, and those that show one.

use std::sync::Arc;

use crate::field::Field;
use crate::field::flow::streamlines::Streamlines;
use crate::field::flow::{Flow, Ground};
use crate::formats::mesh;
use crate::geometry::{Colour, Key, Labels, Vec2};
use crate::graph::{MeshFile, Seed, Tool, choice, nodes};
use crate::growth::{Knot, tube};
use crate::surface::{Affine3, Camera, FRONT, Mesh, SIDE, Surface, Vec3, primitives};

#[derive(Clone, Copy, PartialEq)]
enum Up {
    Usual,
    Y,
    Z,
}

choice!(Up { "usual" => Usual, "y" => Y, "z" => Z });

nodes! {
    /// Your own mesh, from an OBJ, PLY or STL file.
    "surface.import", "Import mesh", "3d model obj ply stl file open" => fn(
        _,
        /// An OBJ, PLY or STL file.
        file: MeshFile,
        /// Which of its axes points up. "usual" is z for an STL, and y for the others.
        up: Up = "usual",
    ) -> Surface {
        let (mesh, is_stl) = mesh::read(&file.0.name, &file.0.bytes)?;
        // An STL repeats each point for every face, which would leave every edge a crease.
        Ok(Surface::new(if is_stl { mesh.welded().0 } else { mesh }, up == Up::Z || (up == Up::Usual && is_stl)))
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
        let (site, mut mesh) = (call.site.on_other_page(FRONT), Mesh::clone(&surface.mesh));
        for (number, (face, own)) in surface.mesh.faces.iter().zip(&mut mesh.colours).enumerate() {
            let middle = surface.pose.upright.transform_point3(surface.mesh.corners(*face).iter().sum::<Vec3>() / 3.0);
            site.progress().check_cancelled()?;
            *own = colour.at(&site.at_thing(FRONT.center() + Vec2::new(middle.x, -middle.y) * (FRONT.x1 / SIDE), Key::default().with(number as u64), Labels::NONE))?;
        }
        Ok(surface.recoloured(mesh))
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
        let (site, ground, mut mesh) = (call.site.on_other_page(FRONT), Ground::Shell(surface.shell()?), Mesh::default());
        let flow = flow.on(&ground, &site)?;
        // Any wider gives one cord all the same, which would wind round and round before it met itself.
        let spacing = spacing.min(FRONT.width());
        let lines = Streamlines { flow: &flow, spacing: &|_| Ok(spacing), nearest: 0.55, angle, min_length: 2.0 * spacing, max_length: f64::MAX, window: FRONT, seed: seed.0 };
        for (line, number) in lines.trace(site.progress())?.into_iter().zip(0..) {
            let here = site.at_thing(ground.asked_at(line[line.len() / 2].spot.point, FRONT), seed.0.with(number), Labels::NONE);
            let knots: Vec<_> = line.iter().map(|bead| Knot { point: bead.spot.point, normal: bead.normal, width }).collect();
            mesh.append(&tube(&knots), Affine3::IDENTITY, Some(colour.at(&here)?));
            Mesh::check_size(mesh.faces.len())?;
        }
        Ok(surface.with_growth(mesh))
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
        let mut seen = Surface::clone(&surface);
        seen.camera = Camera { turn, tilt, zoom, shows_ground: show_ground };
        Ok(seen)
    }
}

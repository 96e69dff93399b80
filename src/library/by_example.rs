//! Nodes that learn a grammar from an example, and make new shapes with it.

use std::sync::Arc;

use crate::base::{Error, Result, did_you_mean};
use crate::by_example::bend::Bending;
use crate::by_example::generate::Brief;
use crate::by_example::learn::Learning;
use crate::by_example::{Grammar, Sketch, Snapping, diagram};
use crate::field::Field;
use crate::geometry::{Key, Labels, Line, Point, Shape};
use crate::graph::{Call, Seed, nodes};
use crate::planar::Pattern;
use crate::surface::{FRONT, Surface};
use crate::texture::each_cell::flattened;

nodes! {
    /// Learns a graph grammar from a small drawing of straight lines. Preview it to see its primitives and rules.
    "example.learn", "Learn", "by example graph grammar similar" => fn(
        call,
        /// The drawing. Import an SVG "as-drawn" to keep its fills and strokes.
        example: Arc<Shape>,
        /// Edges that differ by fewer degrees than this count as parallel.
        angle_tolerance: f64 = 5; within(0, 30); slider(0, 15),
        /// Points and lines that come nearer than this count as touching.
        snap: f64 = 3; px(); within(0, 1000); slider(0, 20),
        /// Makes one connected shape.
        connected: bool = false,
        /// Without them, it makes only trees and streams.
        loops: bool = true,
        /// Lines that reach the side of the example's page run to the side of the result.
        to_border: bool = false,
        /// It stops after so many graphs. More can find more rules.
        size_limit: usize = 3000; within(50, 200_000); slider(200, 20_000),
    ) -> Grammar {
        let border = to_border.then(|| example.page().map_or(example.bounds(), |page| page.rect()));
        let sketch = Sketch::of_drawing(example.curves(), border, Snapping { degrees: angle_tolerance, distance: snap }, call.site.progress())?;
        learn(Learning { connected, loops, size_limit }, &sketch, call)
    }

    /// Fills the page with new shapes that have only the example's corners.
    "example.generate", "Generate", "by example graph grammar islands floor plan" => fn(
        call,
        /// What Learn gave.
        grammar: Arc<Grammar>,
        /// It stays inside this shape or pattern.
        within: Option<Pattern>,
        /// How many corners it aims for. At 1 they are about two shortest edges apart.
        density: Field<f64> = 0.4; within(0, 4); slider(0, 1),
        /// The share of the ground that it aims to cover with filled faces.
        cover: f64 = 0.55; within(0, 1),
        /// How many shapes it starts from. Rules may split and join them.
        pieces: usize = 3; within(1, 100_000); slider(1, 40),
        /// The least length of an edge.
        shortest: f64 = 14; length(4, 80); at_least(0.5),
        /// The greatest length of an edge.
        longest: f64 = 160; length(10, 800),
        /// Each length is a multiple of this. 0 allows any.
        multiple: f64 = 0; px(); at_least(0); slider(0, 80),
        /// The least distance between edges that do not meet, up to the shortest edge.
        gap: f64 = 10; length(0.5, 80); at_least(0.1),
        /// Edges with these labels, or beside such faces, keep the lengths that they have in the example.
        keep: Vec<String>,
        /// What those lengths are multiplied by.
        scale: f64 = 0.5; within(0.01, 100); slider(0.1, 2),
        /// Labels or colours to use more often.
        more_of: Vec<String>,
        /// Those to use less often.
        less_of: Vec<String>,
        /// How many changes it tries.
        steps: usize = 4000; within(1, 2_000_000); slider(100, 40_000),
        /// Another number makes other shapes.
        seed: Seed,
    ) -> Pattern {
        let site = call.site;
        site.cannot_repeat();
        check(&grammar, false, [&keep, &more_of, &less_of], call)?;
        let outline = within.map_or_else(|| Ok(site.region().rings()), |within| within.region(site.progress()).map(|region| region.rings()))?;
        let density = |point| density.at_point(site, point);
        let brief = Brief { steps, shortest, longest, multiple, gap, keep: &keep, scale, pieces, cover, density: &density, more_of: &more_of, less_of: &less_of, outline: &outline, height: 0.0, seed: seed.0 };
        let drawing = brief.generate(&grammar, site.progress())?;
        call.report.notes.extend(drawing.is_empty().then(|| NO_ROOM.into()));
        Pattern::of_edges(drawing.curves(seed.0))
    }

    /// Bends lines at random, and keeps their loops closed.
    "example.bend", "Bend", "organic curve coast wiggle" => fn(
        call,
        /// What to bend.
        pattern: Pattern,
        /// The most that a line turns aside, in degrees. 0 keeps it straight.
        angle: Field<f64> = 30; within(0, 90); slider(0, 60),
        /// The length of one bend.
        size: f64 = 40; length(5, 300); at_least(1),
        /// Another number bends it another way.
        seed: Seed,
    ) -> Pattern {
        let site = call.site;
        site.cannot_repeat();
        let degrees = |line: &Line, point: Point| angle.at(&site.at_thing(point, line.key, line.labels));
        let map = pattern.map(site.progress())?;
        Pattern::new(Bending { degrees: &degrees, size, seed: seed.0 }.bend(&flattened(&map), site.progress())?)
    }

    /// Draws a learnt grammar's primitives and its first rules.
    "example.diagram", "Grammar diagram", "rules primitives show" => fn(
        call,
        /// What Learn gave.
        grammar: Arc<Grammar>,
        /// The most rules to draw.
        rules: usize = 24; within(0, 2000); slider(0, 120),
    ) -> Pattern {
        call.site.cannot_repeat();
        Pattern::new(diagram::draw(&grammar, call.site.frame(), rules))
    }

    /// Learns a graph grammar from closed solids with flat faces, such as buildings.
    "example.learn-solid", "Learn solids", "3d by example graph grammar buildings" => fn(
        call,
        /// A small mesh that stands on a flat bottom.
        example: Arc<Surface>,
        /// Faces that differ by fewer degrees than this count as parallel.
        angle_tolerance: f64 = 3; within(0, 30); slider(0, 15),
        /// It stops after so many graphs. More can find more rules.
        size_limit: usize = 6000; within(50, 200_000); slider(200, 20_000),
    ) -> Grammar {
        learn(Learning { connected: false, loops: true, size_limit }, &Sketch::of_surface(&example, angle_tolerance)?, call)
    }

    /// Builds new solids that have only the example's corners, on a ground of 800 px a side.
    "example.generate-solid", "Generate solids", "3d by example city skyline houses" => fn(
        call,
        /// What Learn solids gave.
        grammar: Arc<Grammar>,
        /// How many corners it aims for, seen from above.
        density: Field<f64> = 1; within(0, 8); slider(0, 3),
        /// The share of the ground that it aims to build on.
        cover: f64 = 0.4; within(0, 1),
        /// How many solids it starts from.
        pieces: usize = 30; within(1, 10_000); slider(1, 100),
        /// The least length of an edge.
        shortest: f64 = 16; length(6, 80); at_least(2),
        /// The greatest length of an edge.
        longest: f64 = 200; length(10, 800),
        /// Each length is a multiple of this. 0 allows any.
        multiple: f64 = 0; px(); at_least(0); slider(0, 80),
        /// Nothing rises above this.
        height: f64 = 400; length(20, 800),
        /// Colours, "wall" or "roof", to use more often.
        more_of: Vec<String>,
        /// Those to use less often.
        less_of: Vec<String>,
        /// How many changes it tries.
        steps: usize = 4000; within(1, 500_000); slider(100, 40_000),
        /// Another number makes other solids.
        seed: Seed,
    ) -> Surface {
        check(&grammar, true, [&more_of, &less_of], call)?;
        let site = call.site.on_other_page(FRONT);
        let (outline, density) = (site.region().rings(), |point| density.at(&site.at_thing(point, Key(0), Labels::NONE)));
        let brief = Brief { steps, shortest, longest, multiple, gap: 0.6 * shortest, keep: &[], scale: 0.25, pieces, cover, density: &density, more_of: &more_of, less_of: &less_of, outline: &outline, height, seed: seed.0 };
        let drawing = Some(brief.generate(&grammar, site.progress())?).filter(|drawing| !drawing.is_empty());
        Ok(Surface::new(drawing.ok_or_else(|| Error::invalid(NO_ROOM))?.mesh()?, false))
    }
}

const NO_ROOM: &str =
    "no shape found room. Lower \"shortest\", or raise \"longest\", \"density\" or \"steps\".";

fn learn(learning: Learning, sketch: &Sketch, call: &mut Call) -> Result<Grammar> {
    let grammar = learning.learn(sketch, call.site.progress())?;
    call.report
        .notes
        .extend(grammar.warning().map(String::from));
    call.report.summary = Some(grammar.summary());
    Ok(grammar)
}

fn check<const N: usize>(
    grammar: &Grammar,
    is_solid: bool,
    lists: [&[String]; N],
    call: &mut Call,
) -> Result<()> {
    if grammar.is_solid() != is_solid {
        let (learnt, node) = if is_solid {
            ("a drawing", "Generate")
        } else {
            ("solids", "Generate solids")
        };
        return Err(Error::invalid(format!(
            "this grammar was learnt from {learnt}. Wire it into {node}."
        )));
    }
    let names = grammar.names();
    let unknown = lists
        .into_iter()
        .flatten()
        .flat_map(|name| name.split('+'))
        .filter(|name| !names.iter().any(|own| own == name.trim()));
    call.report.notes.extend(unknown.map(|name| {
        format!(
            "the example has no label \"{name}\".{}",
            did_you_mean(name, &names)
        )
    }));
    call.report.offers = names;
    Ok(())
}

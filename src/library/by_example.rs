//! Nodes that learn a graph grammar from an example, and make new shapes with it.
//!
//! There is a pair of nodes, to learn and to generate, for drawings and another pair for solids.
//! Both pairs pass the same type of grammar, so each generating node checks which kind it has.

use std::sync::Arc;

use crate::base::{Error, Jagged, Result, did_you_mean};
use crate::by_example::bend::BendOptions;
use crate::by_example::generate::GenerateOptions;
use crate::by_example::learn::LearnOptions;
use crate::by_example::{Example, GraphGrammar, SnapTolerance, diagram};
use crate::field::{Field, Site};
use crate::geometry::{Key, Labels, LineAttributes, Point, Rect, Shape};
use crate::graph::{Call, Seed, nodes};
use crate::planar::Pattern;
use crate::surface::{FRONT_PAGE, Surface};
use crate::texture::flatten::flattened;

/// Solids have no input for the gap between edges. It is this fraction of the shortest edge.
const SOLID_GAP: f64 = 0.6;
/// A solid that is copied from the example starts at this scale, so that several fit on the ground.
const SOLID_SCALE: f64 = 0.25;

const NO_ROOM: &str = "no shape found room.";
const NO_ROOM_HINT: &str = "Lower \"shortest\", or raise \"longest\", \"density\" or \"steps\".";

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
    ) -> GraphGrammar {
        let border = to_border.then(|| page_or_bounds(&example));
        let tolerance = SnapTolerance {
            degrees: angle_tolerance,
            distance: snap,
        };
        let progress = call.site.progress();
        let example = Example::of_drawing(example.curves(), border, tolerance, progress)?;

        let options = LearnOptions {
            connected,
            loops,
            size_limit,
        };
        learn_and_report(options, &example, call)
    }

    /// Fills the page with new shapes that have only the example's corners.
    "example.generate", "Generate", "by example graph grammar islands floor plan" => fn(
        call,
        /// What Learn gave.
        grammar: Arc<GraphGrammar>,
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
        site.report_cannot_repeat();
        if grammar.is_solid() {
            return Err(wrong_grammar_error("solids", "Generate solids"));
        }
        report_names(&grammar, &[&keep, &more_of, &less_of], call);

        let options = GenerateOptions {
            steps,
            shortest,
            longest,
            multiple,
            gap,
            keep: &keep,
            scale,
            pieces,
            cover,
            density: &|point| density.at_point(site, point),
            more_of: &more_of,
            less_of: &less_of,
            outline: &outline_of(within, site)?,
            height: 0.0,
            seed: seed.0,
        };
        let drawing = options.generate(&grammar, site.progress())?;
        if drawing.is_empty() {
            call.report.notes.push(format!("{NO_ROOM} {NO_ROOM_HINT}"));
        }
        Pattern::from_edges(drawing.to_curves(seed.0))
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
        site.report_cannot_repeat();

        let options = BendOptions {
            max_degrees: &|line: &LineAttributes, point: Point| {
                angle.at(&site.at_item(point, line.key, line.labels))
            },
            size,
            seed: seed.0,
        };
        let map = pattern.map(site.progress())?;
        Pattern::new(options.bend(&flattened(&map), site.progress())?)
    }

    /// Draws a learnt grammar's primitives and its first rules.
    "example.diagram", "Grammar diagram", "rules primitives show" => fn(
        call,
        /// What Learn gave.
        grammar: Arc<GraphGrammar>,
        /// The most rules to draw.
        rules: usize = 24; within(0, 2000); slider(0, 120),
    ) -> Pattern {
        call.site.report_cannot_repeat();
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
    ) -> GraphGrammar {
        let example = Example::of_surface(&example, angle_tolerance)?;
        let options = LearnOptions {
            connected: false,
            loops: true,
            size_limit,
        };
        learn_and_report(options, &example, call)
    }

    /// Builds new solids that have only the example's corners, on a ground of 800 px a side.
    "example.generate-solid", "Generate solids", "3d by example city skyline houses" => fn(
        call,
        /// What Learn solids gave.
        grammar: Arc<GraphGrammar>,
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
        if !grammar.is_solid() {
            return Err(wrong_grammar_error("a drawing", "Generate"));
        }
        report_names(&grammar, &[&more_of, &less_of], call);

        let site = call.site.on_other_page(FRONT_PAGE);
        let options = GenerateOptions {
            steps,
            shortest,
            longest,
            multiple,
            gap: SOLID_GAP * shortest,
            keep: &[],
            scale: SOLID_SCALE,
            pieces,
            cover,
            density: &|point| density.at(&site.at_item(point, Key(0), Labels::NONE)),
            more_of: &more_of,
            less_of: &less_of,
            outline: &site.region().rings(),
            height,
            seed: seed.0,
        };
        let drawing = options.generate(&grammar, site.progress())?;
        if drawing.is_empty() {
            return Err(Error::invalid(NO_ROOM).hint(NO_ROOM_HINT));
        }
        Ok(Surface::new(drawing.to_mesh()?, false))
    }
}

/// The page that a shape was drawn on, or the box around it if it has none.
fn page_or_bounds(shape: &Shape) -> Rect {
    shape.page().map_or(shape.bounds(), |page| page.rect())
}

/// The rings to stay inside: those of the given pattern, or else those of the site's region.
fn outline_of(within: Option<Pattern>, site: &Site) -> Result<Jagged<Point>> {
    match within {
        Some(pattern) => Ok(pattern.region(site.progress())?.rings()),
        None => Ok(site.region().rings()),
    }
}

/// Learns a grammar, and tells the user how that went.
fn learn_and_report(
    options: LearnOptions,
    example: &Example,
    call: &mut Call,
) -> Result<GraphGrammar> {
    let grammar = options.learn(example, call.site.progress())?;
    if let Some(warning) = grammar.warning() {
        call.report.notes.push(warning.into());
    }
    call.report.summary = Some(grammar.summary());
    Ok(grammar)
}

fn wrong_grammar_error(learnt_from: &str, right_node: &str) -> Error {
    Error::invalid(format!("this grammar was learnt from {learnt_from}."))
        .hint(format!("Wire it into {right_node}."))
}

/// Offers the grammar's names to the user, and adds a note for each name in `lists` that it lacks.
fn report_names(grammar: &GraphGrammar, lists: &[&[String]], call: &mut Call) {
    let known_names = grammar.names();

    // An entry may join several names with `+`, to ask for all of them at once.
    let entries = lists.iter().copied().flatten();
    for name in entries.flat_map(|entry| entry.split('+')) {
        if !known_names.iter().any(|known| known == name.trim()) {
            let suggestion = did_you_mean(name, &known_names);
            let note = format!("the example has no label \"{name}\".{suggestion}");
            call.report.notes.push(note);
        }
    }
    call.report.offers = known_names;
}

//! Nodes that read a shape grammar, and the two that grow it.

use std::sync::Arc;

use crate::base::{Error, Result};
use crate::field::flow::{Design, Flow, Ground, marks};
use crate::field::{Field, Site};
use crate::formats::text;
use crate::geometry::{Border, Colour, Point, Shape};
use crate::graph::{Call, Kind, RulesFile, Seed, choice, nodes};
use crate::growth::{Growth, Harvest, Order, Piece, Rules, Stage, notation};
use crate::planar::Pattern;
use crate::surface::{FRONT, Surface};

choice!(Order { "breadth" => Breadth, "depth" => Depth });

const EXAMPLE: &str = "start ~> [Stem(0)] [RS(180) Stem(0)]
Stem(n) : n < 40 ~> Colour(1) LineSeg(1, 0.12) [RS(50) Leaf] [RS(-50) Leaf] Stem(n + 1)
Leaf ~> Colour(2) T(0.1) S(a, 0.45 * a) IC(\"leaf\")
";

nodes! {
    /// The rules of a shape grammar, written as text.
    "growth.text", "Growth rules", "shape grammar l-system write type" => fn(
        _,
        /// The rules. The manual's page on growth gives the notation.
        rules: String = EXAMPLE; edited_as(Kind::Code),
        /// What the rules mean by "a".
        a: Field<f64> = 1; slider(0, 2),
        /// What they mean by "b".
        b: Field<f64> = 1; slider(0, 2),
        /// What they mean by "c".
        c: Field<f64> = 1; slider(0, 2),
        /// Colour(1) is the first of these.
        colours: Vec<Colour> = super::colours::list(&["#4a3b2a", "#5f9150"]),
        /// What Colour("paint") gives.
        paint: Field<Colour> = "#c8553d",
        /// What I("shape") sets down.
        shape: Option<Arc<Shape>>,
        /// What I("other") sets down.
        other: Option<Arc<Shape>>,
        /// What I("mesh") sets down.
        mesh: Option<Arc<Surface>>,
        /// Among symbols of one priority, "breadth" takes the oldest first and "depth" the newest.
        order: Order = "breadth",
        /// Tests every shape for collisions, as IC does.
        collide: bool = false,
        /// A collision drops the rest of its rule, up to a closing bracket.
        cull: bool = true,
        /// Draws lines as curves through their points.
        smooth: bool = true,
    ) -> Rules {
        let program = notation::parse(&rules, &["a", "b", "c"], &wired(shape, other, mesh))?;
        Ok(Rules { program, inputs: vec![a, b, c], colours, paint, order, collide, cull, smooth })
    }

    /// The rules of a shape grammar, from a .grow file.
    "growth.file", "Growth file", "shape grammar import load" => fn(
        _,
        /// The rules.
        file: RulesFile,
        /// What the rules mean by "a".
        a: Field<f64> = 1; slider(0, 2),
        /// Colour(1) is the first of these.
        colours: Vec<Colour> = super::colours::list(&["#4a3b2a", "#5f9150"]),
        /// What I("shape") sets down.
        shape: Option<Arc<Shape>>,
        /// What I("mesh") sets down.
        mesh: Option<Arc<Surface>>,
        /// Among symbols of one priority, "breadth" takes the oldest first and "depth" the newest.
        order: Order = "breadth",
        /// Tests every shape for collisions, as IC does.
        collide: bool = false,
    ) -> Rules {
        let program = notation::parse(&text::decode(&file.0.bytes), &["a"], &wired(shape, None, mesh));
        let program = program.map_err(|error| Error::invalid(format!("{}, {error}", file.0.name)))?;
        Ok(Rules { program, inputs: vec![a], colours, paint: Field::Constant(Colour::NONE), order, collide, cull: true, smooth: true })
    }

    /// Grows a grammar over the page, along a flow. Select it, then click and drag in the preview to place its starts.
    "growth.grow", "Grow", "shape grammar vines derive" => fn(
        call,
        /// What to grow.
        rules: Arc<Rules>,
        /// F1, which every move follows. With none, moves are straight.
        flow: Option<Arc<Flow>>,
        /// F2, for the rules to ask about.
        second_flow: Option<Arc<Flow>>,
        /// F3.
        third_flow: Option<Arc<Flow>>,
        /// It stays inside this shape or pattern.
        within: Option<Pattern>,
        /// It keeps out of this one.
        avoid: Option<Pattern>,
        /// One unit of the rules.
        size: f64 = 20; length(4, 80),
        /// One to a line: a symbol, or "start" for the first, and its place as shares of the page.
        starts: String = "start 0.5 0.5 angle -90"; edited_as(Kind::Paragraphs),
        /// When all has grown, it tries new starts about so many units apart. 0 tries none.
        sow: f64 = 0; within(0, 1000); slider(0, 10),
        /// It stops at so many shapes and pieces of line.
        budget: usize = 200_000; within(1, 2_000_000); slider(100, 200_000),
        /// Another number grows another way.
        seed: Seed,
    ) -> Pattern {
        let site = call.site;
        site.cannot_repeat();
        let [within, avoid] = [within, avoid].map(|mask| mask.map(|mask| mask.inside_test(site.progress())).transpose());
        let (within, avoid) = (within?, avoid?);
        let is_open = |point: Point| within.as_ref().is_none_or(|holds| holds(point)) && !avoid.as_ref().is_some_and(|holds| holds(point));
        let stage = Stage {
            ground: Ground::Plane(site.scope.page),
            window: site.region().cover(Border::Overlap),
            is_open: (within.is_some() || avoid.is_some()).then_some(&is_open),
            frame: Ground::Plane(site.frame()),
        };
        let planting = Planting { rules, flows: [flow, second_flow, third_flow], size, starts, sow, budget, seed };
        Pattern::new(planting.grow(&stage, site, call)?.curves()?)
    }

    /// Grows a grammar over a surface, along a flow. Select it, then click and drag in the preview to place its starts.
    "growth.on-surface", "Grow on surface", "3d shape grammar vines mesh" => fn(
        call,
        /// What to grow on.
        surface: Arc<Surface>,
        /// What to grow.
        rules: Arc<Rules>,
        /// F1, which every move follows. With none, moves are straight.
        flow: Option<Arc<Flow>>,
        /// F2, for the rules to ask about.
        second_flow: Option<Arc<Flow>>,
        /// F3.
        third_flow: Option<Arc<Flow>>,
        /// One unit of the rules. The surface is 700 px across.
        size: f64 = 20; length(4, 80),
        /// One to a line: a symbol, or "start" for the first, and its place as shares of a cube around the surface.
        starts: String = "start 0.5 0.5 angle -90"; edited_as(Kind::Paragraphs),
        /// When all has grown, it tries new starts about so many units apart. 0 tries none.
        sow: f64 = 0; within(0, 1000); slider(0, 10),
        /// It stops at so many shapes and pieces of line.
        budget: usize = 200_000; within(1, 2_000_000); slider(100, 200_000),
        /// Makes the surface part of the result, and so of OBJ and GLB files.
        keep_surface: bool = false,
        /// Another number grows another way.
        seed: Seed,
    ) -> Surface {
        let (site, ground) = (call.site.on_other_page(FRONT), Ground::Shell(surface.shell()?));
        let stage = Stage { ground: ground.clone(), window: FRONT, is_open: None, frame: ground };
        let planting = Planting { rules, flows: [flow, second_flow, third_flow], size, starts, sow, budget, seed };
        let mut mesh = planting.grow(&stage, &site, call)?.mesh()?;
        if keep_surface {
            mesh.append(&surface.mesh, surface.pose.upright, None);
        }
        let mut grown = surface.with_growth(mesh);
        if keep_surface {
            grown.under.clone_from(&surface.under);
        }
        Ok(grown)
    }
}

fn wired(
    shape: Option<Arc<Shape>>,
    other: Option<Arc<Shape>>,
    mesh: Option<Arc<Surface>>,
) -> [(&'static str, Option<Arc<Piece>>); 3] {
    let [shape, other] =
        [shape, other].map(|shape| shape.map(|shape| Arc::new(Piece::of_shape(&shape))));
    [
        ("shape", shape),
        ("other", other),
        ("mesh", mesh.map(|mesh| Arc::new(Piece::of_surface(&mesh)))),
    ]
}

/// The inputs that both kinds of growing have.
struct Planting {
    rules: Arc<Rules>,
    flows: [Option<Arc<Flow>>; 3],
    size: f64,
    starts: String,
    sow: f64,
    budget: usize,
    seed: Seed,
}

impl Planting {
    fn grow(mut self, stage: &Stage, site: &Site, call: &mut Call) -> Result<Harvest> {
        // Rules that ask about a flow when none is wired get a level one.
        if self.rules.program.flows > 0 && self.flows[0].is_none() {
            self.flows[0] = Some(Arc::new(Flow::new(Design::Elements(Vec::new()), 2)));
        }
        let [first, second, third] = self
            .flows
            .map(|flow| flow.map(|flow| flow.on(&stage.ground, site)).transpose());
        let starts = marks::parse(&self.starts)
            .map_err(|error| Error::invalid(format!("\"starts\": {error}")))?;
        let (flows, sow, seed) = (
            [first?, second?, third?],
            self.sow * self.size,
            self.seed.0.and(site.key),
        );
        let harvest = Growth {
            rules: &self.rules,
            flows,
            unit: self.size,
            starts,
            sow,
            budget: self.budget,
            seed,
        }
        .on(stage, site)?;
        if harvest.is_spent {
            call.report.notes.push(format!(
                "it was still growing when its budget of {} ran out. This is the picture so far.",
                self.budget
            ));
        }
        call.report.offers = self
            .rules
            .program
            .symbols
            .iter()
            .filter(|symbol| symbol.parameters == 0)
            .map(|symbol| symbol.name.clone())
            .collect();
        Ok(harvest)
    }
}

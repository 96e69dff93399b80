//! The nodes that read a shape grammar, and the two that grow it, on the page or on a surface.
//!
//! Reading and growing are separate nodes, so that one set of rules can serve several growths.

use std::sync::Arc;

use super::colours::list;
use crate::base::Result;
use crate::field::flow::{Flow, FlowDesign, Ground, SampledFlow, marks};
use crate::field::{Field, Site};
use crate::formats::text;
use crate::geometry::{BorderMode, Colour, Point, Shape};
use crate::graph::{Call, Kind, RulesFile, Seed, Tool, choice, nodes};
use crate::growth::{
    Asset, DerivationOrder, FLOW_COUNT, GrownGeometry, Growth, GrowthDomain, Rules, WiredAsset,
    notation,
};
use crate::planar::Pattern;
use crate::surface::{FRONT_PAGE, Surface};

choice!(DerivationOrder { "breadth" => BreadthFirst, "depth" => DepthFirst });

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
        colours: Vec<Colour> = list(&["#4a3b2a", "#5f9150"]),
        /// What Colour("paint") gives.
        paint: Field<Colour> = "#c8553d",
        /// What I("shape") sets down.
        shape: Option<Arc<Shape>>,
        /// What I("other") sets down.
        other: Option<Arc<Shape>>,
        /// What I("mesh") sets down.
        mesh: Option<Arc<Surface>>,
        /// Among symbols of one priority, "breadth" takes the oldest first and "depth" the newest.
        order: DerivationOrder = "breadth",
        /// Tests every shape for collisions, as IC does.
        collide: bool = false,
        /// A collision drops the rest of its rule, up to a closing bracket.
        cull: bool = true,
        /// Draws lines as curves through their points.
        smooth: bool = true,
    ) -> Rules {
        let assets = wired_assets(shape, other, mesh);
        let program = notation::parse(&rules, &["a", "b", "c"], &assets)?;
        let inputs = vec![a, b, c];
        Ok(Rules { program, inputs, colours, paint, order, collide, cull, smooth })
    }

    /// The rules of a shape grammar, from a .grow file.
    "growth.file", "Growth file", "shape grammar import load" => fn(
        _,
        /// The rules.
        file: RulesFile,
        /// What the rules mean by "a".
        a: Field<f64> = 1; slider(0, 2),
        /// Colour(1) is the first of these.
        colours: Vec<Colour> = list(&["#4a3b2a", "#5f9150"]),
        /// What I("shape") sets down.
        shape: Option<Arc<Shape>>,
        /// What I("mesh") sets down.
        mesh: Option<Arc<Surface>>,
        /// Among symbols of one priority, "breadth" takes the oldest first and "depth" the newest.
        order: DerivationOrder = "breadth",
        /// Tests every shape for collisions, as IC does.
        collide: bool = false,
    ) -> Rules {
        let RulesFile(file) = file;
        let assets = wired_assets(shape, None, mesh);
        let program = notation::parse(&text::decode(&file.bytes), &["a"], &assets)
            .map_err(|error| error.amend_place(|place| place.file(&file.name)))?;
        Ok(Rules { colours, order, collide, ..Rules::new(program, vec![a]) })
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
        starts: String = "start 0.5 0.5 angle -90";
            edited_as(Kind::Paragraphs); tool(Tool::GrowthStarts),
        /// When all has grown, it tries new starts about so many units apart. 0 tries none.
        sow: f64 = 0; within(0, 1000); slider(0, 10),
        /// It stops at so many shapes and pieces of line.
        budget: usize = 200_000; within(1, 2_000_000); slider(100, 200_000),
        /// Another number grows another way.
        seed: Seed,
    ) -> Pattern {
        let flows = [flow, second_flow, third_flow];
        let inputs = GrowthInputs { rules, flows, size, starts, sow, budget, seed };
        inputs.grow_on_page(within, avoid, call)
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
        starts: String = "start 0.5 0.5 angle -90";
            edited_as(Kind::Paragraphs); tool(Tool::GrowthStarts),
        /// When all has grown, it tries new starts about so many units apart. 0 tries none.
        sow: f64 = 0; within(0, 1000); slider(0, 10),
        /// It stops at so many shapes and pieces of line.
        budget: usize = 200_000; within(1, 2_000_000); slider(100, 200_000),
        /// Makes the surface part of the result, and so of OBJ and GLB files.
        keep_surface: bool = false,
        /// Another number grows another way.
        seed: Seed,
    ) -> Surface {
        let flows = [flow, second_flow, third_flow];
        let inputs = GrowthInputs { rules, flows, size, starts, sow, budget, seed };
        inputs.grow_on_surface(&surface, keep_surface, call)
    }
}

/// What `I("shape")`, `I("other")` and `I("mesh")` place.
fn wired_assets(
    shape: Option<Arc<Shape>>,
    other: Option<Arc<Shape>>,
    mesh: Option<Arc<Surface>>,
) -> [WiredAsset<'static>; 3] {
    let wired = |name: &'static str, asset: Option<Asset>| WiredAsset {
        name,
        asset: asset.map(Arc::new),
    };
    [
        wired("shape", shape.as_deref().map(Asset::of_shape)),
        wired("other", other.as_deref().map(Asset::of_shape)),
        wired("mesh", mesh.as_deref().map(Asset::of_surface)),
    ]
}

/// The inputs that both growing nodes have.
struct GrowthInputs {
    rules: Arc<Rules>,
    flows: [Option<Arc<Flow>>; FLOW_COUNT],
    /// The grammar's unit, in px.
    size: f64,
    starts: String,
    /// The spacing of sown starts, in the grammar's units.
    sow: f64,
    budget: usize,
    seed: Seed,
}

impl GrowthInputs {
    fn grow_on_page(
        self,
        within: Option<Pattern>,
        avoid: Option<Pattern>,
        call: &mut Call,
    ) -> Result<Pattern> {
        let site = call.site;
        site.report_cannot_repeat();

        let inside_test = |pattern: Pattern| pattern.inside_test(site.progress());
        let within = within.map(inside_test).transpose()?;
        let avoid = avoid.map(inside_test).transpose()?;
        let is_masked = within.is_some() || avoid.is_some();
        let is_allowed = |point: Point| {
            within.as_ref().is_none_or(|contains| contains(point))
                && avoid.as_ref().is_none_or(|contains| !contains(point))
        };

        let domain = GrowthDomain {
            ground: Ground::Plane(site.scope.page),
            window: site.region().bounds_to_cover(BorderMode::Overlap),
            mask: is_masked.then_some(&is_allowed),
            frame: Ground::Plane(site.frame()),
        };
        Pattern::new(self.grow(&domain, site, call)?.curves()?)
    }

    fn grow_on_surface(
        self,
        surface: &Arc<Surface>,
        keep_surface: bool,
        call: &mut Call,
    ) -> Result<Surface> {
        let site = call.site.on_other_page(FRONT_PAGE);
        let ground = Ground::Shell(surface.shell()?);
        let domain = GrowthDomain {
            ground: ground.clone(),
            window: FRONT_PAGE,
            mask: None,
            frame: ground,
        };
        let mut mesh = self.grow(&domain, &site, call)?.mesh()?;
        if !keep_surface {
            return Ok(surface.with_growth(mesh));
        }

        // The surface becomes part of the mesh, so it must not lie under the result as well.
        mesh.append(&surface.mesh, surface.pose.upright, None);
        let mut grown = surface.with_growth(mesh);
        grown.under.clone_from(&surface.under);
        Ok(grown)
    }

    /// Derives the grammar, and reports on it to the editor.
    fn grow(
        mut self,
        domain: &GrowthDomain,
        site: &Site,
        call: &mut Call,
    ) -> Result<GrownGeometry> {
        // Rules that ask about a flow get a level one as F1, if none is wired there.
        if self.rules.program.last_queried_flow.is_some() && self.flows[0].is_none() {
            // With no elements a flow is level, and with two ways it has lines and not arrows.
            let level_flow = Flow::new(FlowDesign::Elements(Vec::new()), 2);
            self.flows[0] = Some(Arc::new(level_flow));
        }

        let starts = marks::parse(&self.starts).map_err(|error| error.within("\"starts\""))?;
        let growth = Growth {
            rules: &self.rules,
            flows: self.sampled_flows(&domain.ground, site)?,
            unit: self.size,
            starts,
            sow_spacing: self.sow * self.size,
            budget: self.budget,
            seed: self.seed.0.with_key(site.key),
        };
        let grown = growth.derive(domain, site)?;

        if grown.is_over_budget {
            call.report.notes.push(format!(
                "it was still growing when its budget of {} ran out. This is the picture so far.",
                self.budget
            ));
        }
        call.report.offers = self.start_symbols();
        Ok(grown)
    }

    fn sampled_flows(
        &self,
        ground: &Ground,
        site: &Site,
    ) -> Result<[Option<Arc<SampledFlow>>; FLOW_COUNT]> {
        let mut sampled = [const { None }; FLOW_COUNT];
        for (slot, flow) in sampled.iter_mut().zip(&self.flows) {
            if let Some(flow) = flow {
                *slot = Some(flow.sampled_on(ground, site)?);
            }
        }
        Ok(sampled)
    }

    /// The symbols that the editor offers as starts, which are those with no parameters.
    fn start_symbols(&self) -> Vec<String> {
        let symbols = self.rules.program.symbols.iter();
        symbols
            .filter(|symbol| symbol.parameter_count == 0)
            .map(|symbol| symbol.name.clone())
            .collect()
    }
}

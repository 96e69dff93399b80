//! Nodes that design a flow, and the one that draws its streamlines.

use std::sync::Arc;

use rayon::prelude::*;

use crate::field::Field;
use crate::field::flow::streamlines::Streamlines;
use crate::field::flow::table::Table;
use crate::field::flow::{Design, Element, Flow, Ground, on_page};
use crate::field::image::Image;
use crate::formats::text;
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{Border, Curves, Line, angle_of};
use crate::graph::{Kind, Seed, Symmetry, TableFile, nodes};
use crate::planar::Pattern;

nodes! {
    /// A field of directions that you lay out. Select this node, then click and drag in the preview.
    "flow.design", "Flow", "vector tensor field direction singularity swirl"; Symmetry::Placed => fn(
        _,
        /// One to a line: regular, wedge, trisector, node, centre or saddle, and its place as shares of the page.
        elements: String = "centre 0.32 0.38\nregular 0.75 0.7 angle -30"; edited_as(Kind::Paragraphs),
        /// 1 gives arrows, 2 lines that run both ways, 4 crosses and 6 stars.
        ways: usize = 2; within(1, 8),
    ) -> Flow {
        Ok(Flow::new(Design::Elements(Element::parse(&elements)?), ways))
    }

    /// A flow that runs along the lines of a shape or a pattern, and follows them outwards.
    "flow.outline", "Flow along outline", "contour tangent boundary"; Symmetry::Placed => fn(
        _,
        /// The shape or pattern, as it lies on the page.
        lines: Pattern; on_page(),
        /// Rounds off the folds where two lines are equally near.
        smoothing: usize = 12; within(0, 2000); slider(0, 200),
        /// 2 runs along the lines, and 4 across them too.
        ways: usize = 2; within(1, 8),
    ) -> Flow {
        let nearest = lines.nearest_line()?;
        let along = move |point| match nearest(point) {
            // Beyond a corner it goes round it.
            Some((ends @ [a, b], distance)) if distance > 1e-6 => {
                angle_of((point - polyline::nearest_on(ends, point)).turn_90() * -(b - a).cross(point - a).signum())
            }
            nearest => nearest.map_or(0.0, |([a, b], _)| angle_of(b - a)),
        };
        let flow = Arc::new(Flow::new(Design::Angles(Field::new(move |site| Ok(along(site.point)))), ways));
        Ok(Flow::new(Design::Smoothed { flow, rounds: smoothing, amount: Field::Constant(1.0) }, ways))
    }

    /// A flow that runs along the edges of a photo.
    "flow.image", "Flow from image", "photo edges structure"; Symmetry::Placed => fn(
        _,
        /// The photo to follow.
        image: Arc<Image>,
        /// Strong edges lead weak ones over about this distance, on a page of 800 px.
        blur: f64 = 24; px(); within(2, 400); slider(2, 100),
    ) -> Flow {
        Ok(Flow::new(Design::Edges(image.clone(), [1.0, 4.0, 16.0].par_iter().map(|wider| image.edges(wider * blur)).collect()), 2))
    }

    /// The directions in which a surface bends most and least, and how much. A page has none.
    "flow.curvature", "Curvature flow", "principal tensor mesh"; Symmetry::Placed => fn(_,) -> Flow {
        Ok(Flow::new(Design::Curvature, 2))
    }

    /// A flow from a table of vectors or tensors.
    "flow.file", "Flow file", "csv import data vectors tensors"; Symmetry::Placed => fn(
        _,
        /// Rows of x, y and a vector; x, y and a tensor's xx, xy and yy; x, y, z and a vector; or a vector for each point of a mesh.
        file: TableFile,
        /// 1 if the vectors point one way, and 2 if they stand for lines. Tensors always have 2.
        ways: usize = 1; within(1, 8),
    ) -> Flow {
        let table = Table::parse(&text::decode(&file.0.bytes)).map_err(|error| error.in_file(&file.0.name))?;
        let ways = if table.holds_tensors() { 2 } else { ways };
        Ok(Flow::new(Design::Table(table), ways))
    }

    /// Evens a flow out, which removes the singular points that nobody asked for.
    "flow.smooth", "Smooth flow", "laplacian relax blur"; Symmetry::Placed => fn(
        _,
        /// The flow to smooth.
        flow: Arc<Flow>,
        /// How often each place takes after its neighbours.
        rounds: usize = 60; within(0, 2000); slider(0, 400),
        /// Wire a field here to smooth only some places.
        amount: Field<f64> = 1; within(0, 1),
    ) -> Flow {
        let ways = flow.ways();
        Ok(Flow::new(Design::Smoothed { flow, rounds, amount }, ways))
    }

    /// Blends the directions of two flows, and turns the result.
    "flow.mix", "Mix flows", "blend rotate turn"; Symmetry::Placed => fn(
        _,
        /// A flow. The result has as many ways.
        first: Arc<Flow>,
        /// Another.
        second: Option<Arc<Flow>>,
        /// 0 is the first and 1 the second.
        share: Field<f64> = 0.5; within(0, 1),
        /// Turns it.
        turn: Field<f64> = 0; degrees(),
    ) -> Flow {
        let ways = first.ways();
        Ok(Flow::new(Design::Mixed { flows: [first.clone(), second.unwrap_or(first)], share, turn }, ways))
    }

    /// Evenly spaced lines that follow a flow.
    "flow.streamlines", "Streamlines", "flow lines field hatching" => fn(
        call,
        /// A flow, or any field of angles.
        flow: Arc<Flow>,
        /// The distance between lines.
        spacing: Field<f64> = 10; length(2, 60),
        /// Turns the lines away from the flow. 90 runs across it.
        angle: f64 = 0; degrees(),
        /// A line ends at this share of the spacing from another.
        nearest: f64 = 0.55; within(0.1, 0.9),
        /// Shorter lines are left out.
        shortest: f64 = 12; px(); at_least(0); slider(0, 200),
        /// Lines end at this length. With 0 they run on.
        longest: f64 = 0; px(); at_least(0); slider(0, 800),
        /// Another number starts them elsewhere.
        seed: Seed,
    ) -> Pattern {
        let (site, seed) = (call.site, seed.0.and(call.site.key));
        site.cannot_repeat();
        let lines = Streamlines {
            flow: &*flow.on(&Ground::Plane(site.scope.page), site)?,
            spacing: &|point| spacing.at_point(site, on_page(point)),
            lengths: (shortest, if longest > 0.0 { longest } else { f64::MAX }),
            window: site.region().cover(Border::Overlap),
            nearest,
            angle,
            seed,
        };
        let lines = lines.trace(site.progress())?;
        Pattern::new(Curves::default().draw_each(lines.len(), |number, out| {
            let points: Vec<_> = lines[number].iter().map(|bead| on_page(bead.spot.point)).collect();
            out.push(polyline::simplified(&points, FLATNESS), Line::keyed(seed.with(number as u64)));
        }))
    }
}

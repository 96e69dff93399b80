//! Nodes that design a flow, and the one that draws its streamlines.
//!
//! A design node only records how its flow is defined. The flow is evaluated later, on the page or
//! the surface of the node that uses it.

use std::sync::Arc;

use rayon::prelude::*;

use crate::base::Result;
use crate::field::Field;
use crate::field::flow::streamlines::{StreamlinePoint, Streamlines};
use crate::field::flow::table::FlowTable;
use crate::field::flow::{Flow, FlowDesign, FlowElement, Ground, space_to_page};
use crate::field::image::Image;
use crate::formats::text;
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{BorderMode, Curves, Key, LineAttributes, Point, angle_of};
use crate::graph::{Kind, Seed, Symmetry, TableFile, Tool, nodes};
use crate::planar::Pattern;

/// A photo's edges are found at these multiples of the blur. The wider ones give a direction to the
/// flat parts of the photo.
const BLUR_FACTORS: [f64; 3] = [1.0, 4.0, 16.0];
/// A point within this many px of a line is on it, and has no direction from it.
const ON_LINE_DISTANCE: f64 = 1e-6;
/// An edge or a tensor's axis has no forwards and backwards, so its flow has two ways.
const TENSOR_WAYS: usize = 2;

nodes! {
    /// A field of directions that you lay out. Select this node, then click and drag in the preview.
    "flow.design", "Flow", "vector tensor field direction singularity swirl";
    Symmetry::Placed => fn(
        _,
        /// One to a line: regular, wedge, trisector, node, centre or saddle, and its place as shares of the page.
        elements: String = "centre 0.32 0.38\nregular 0.75 0.7 angle -30";
            edited_as(Kind::Paragraphs); tool(Tool::FlowElements),
        /// 1 gives arrows, 2 lines that run both ways, 4 crosses and 6 stars.
        ways: usize = 2; within(1, 8),
    ) -> Flow {
        Ok(Flow::new(FlowDesign::Elements(FlowElement::parse_list(&elements)?), ways))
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
        flow_along_lines(&lines, smoothing, ways)
    }

    /// A flow that runs along the edges of a photo.
    "flow.image", "Flow from image", "photo edges structure"; Symmetry::Placed => fn(
        _,
        /// The photo to follow.
        image: Arc<Image>,
        /// Strong edges lead weak ones over about this distance, on a page of 800 px.
        blur: f64 = 24; px(); within(2, 400); slider(2, 100),
    ) -> Flow {
        let edges = BLUR_FACTORS.par_iter().map(|factor| image.edges(factor * blur)).collect();
        Ok(Flow::new(FlowDesign::Edges(image, edges), TENSOR_WAYS))
    }

    /// The directions in which a surface bends most and least, and how much. A page has none.
    "flow.curvature", "Curvature flow", "principal tensor mesh"; Symmetry::Placed => fn(_,) -> Flow {
        Ok(Flow::new(FlowDesign::Curvature, TENSOR_WAYS))
    }

    /// A flow from a table of vectors or tensors.
    "flow.file", "Flow file", "csv import data vectors tensors"; Symmetry::Placed => fn(
        _,
        /// Rows of x, y and a vector; x, y and a tensor's xx, xy and yy; x, y, z and a vector; or a vector for each point of a mesh.
        file: TableFile,
        /// 1 if the vectors point one way, and 2 if they stand for lines. Tensors always have 2.
        ways: usize = 1; within(1, 8),
    ) -> Flow {
        let TableFile(file) = file;
        let table = FlowTable::parse(&text::decode(&file.bytes))
            .map_err(|error| error.in_file(&file.name))?;
        let ways = if table.holds_tensors() { TENSOR_WAYS } else { ways };
        Ok(Flow::new(FlowDesign::Table(table), ways))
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
        Ok(Flow::new(FlowDesign::Smoothed { flow, rounds, amount }, ways))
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
        let flows = [first.clone(), second.unwrap_or(first)];
        Ok(Flow::new(FlowDesign::Mixed { flows, fraction: share, turn }, ways))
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
        let site = call.site;
        let seed = seed.0.with_key(site.key);
        site.report_cannot_repeat();

        let flow = flow.sampled_on(&Ground::Plane(site.scope.page), site)?;
        let streamlines = Streamlines {
            flow: &flow,
            spacing: &|point| spacing.at_point(site, space_to_page(point)),
            stop_fraction: nearest,
            angle,
            min_length: shortest,
            max_length: if longest > 0.0 { longest } else { f64::MAX },
            window: site.region().bounds_to_cover(BorderMode::Overlap),
            seed,
        };
        let lines = streamlines.trace(site.progress())?;
        Pattern::new(streamline_curves(&lines, seed))
    }
}

/// A flow that is parallel to the nearest line of a pattern, after some rounds of smoothing.
fn flow_along_lines(lines: &Pattern, rounds: usize, ways: usize) -> Result<Flow> {
    let nearest_line = lines.nearest_line()?;
    let angles = Field::new(move |site| match nearest_line(site.point) {
        Some(segment) => Ok(angle_around(segment.ends, site.point, segment.distance)),
        None => Ok(0.0),
    });

    let design = FlowDesign::Smoothed {
        flow: Arc::new(Flow::new(FlowDesign::Angles(angles), ways)),
        rounds,
        amount: Field::Constant(1.0),
    };
    Ok(Flow::new(design, ways))
}

/// The direction of a segment's offset curve through a point that is `distance` away from it.
/// Beside the segment that is parallel to it, and beyond an end it goes round that end.
fn angle_around(segment: [Point; 2], point: Point, distance: f64) -> f64 {
    let [start, end] = segment;
    if distance > ON_LINE_DISTANCE {
        let outwards = point - polyline::nearest_on_segment(segment, point);
        // On both sides of the segment, the flow runs the way that the segment does.
        let side = (end - start).cross(point - start).signum();
        angle_of(outwards.turn_90() * -side)
    } else {
        angle_of(end - start)
    }
}

/// Streamlines as curves on the page, each with a key of its own.
fn streamline_curves(lines: &[Vec<StreamlinePoint>], seed: Key) -> Curves {
    Curves::default().draw_each(lines.len(), |index, out| {
        let points: Vec<Point> = lines[index]
            .iter()
            .map(|point| space_to_page(point.spot.point))
            .collect();
        let line = LineAttributes::keyed(seed.with(index as u64));
        out.push(polyline::simplified(&points, FLATNESS), line);
    })
}

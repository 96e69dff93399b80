//! The ways to define a flow, and their evaluation at the nodes of a ground (Li et al., 4.2).
//!
//! Each node's value is measured from the reference tangent at that node, which points to the right
//! as seen from the front.

use std::sync::Arc;

use rayon::prelude::*;

use super::elements::{self, FlowElement};
use super::ground::GroundNodes;
use super::table::FlowTable;
use super::{Flow, Ground, Tensor, smoothing};
use crate::base::Result;
use crate::field::edges::EdgeField;
use crate::field::image::Image;
use crate::field::{Field, Site};
use crate::geometry::complex::{multiply, normalize, power, root};
use crate::geometry::{Key, Labels, Point, Vec2, direction};
use crate::surface::{Vec3, curvature, parallel_transport, reference_tangent, tangent_coordinates};

/// The weight of a photo's edges at one blur, relative to those at the narrower blur before it.
const WIDER_BLUR_WEIGHT: f64 = 0.01;
/// Fewer nodes than this are not worth a task.
const MIN_NODES_PER_TASK: usize = 256;

/// How a flow is defined.
pub enum FlowDesign {
    /// A blend of elements that the user placed.
    Elements(Vec<FlowElement>),
    /// A field of degrees on the page.
    Angles(Field<f64>),
    /// A photo's edges at ever wider blurs. A wider one decides where those before it find nothing.
    Edges(Arc<Image>, Vec<EdgeField>),
    /// The principal curvatures of a surface. On a page it is zero.
    Curvature,
    Table(FlowTable),
    /// Another flow after rounds of Laplacian smoothing.
    Smoothed {
        flow: Arc<Flow>,
        rounds: usize,
        /// How much each place is smoothed, from 0 to 1.
        amount: Field<f64>,
    },
    /// A blend of the directions of two flows, whatever their strengths.
    Mixed {
        flows: [Arc<Flow>; 2],
        /// From 0 for the first flow to 1 for the second.
        fraction: Field<f64>,
        /// Degrees by which the blend is turned.
        turn: Field<f64>,
    },
}

/// Evaluates flows at the nodes of one ground.
pub(super) struct DesignEvaluator<'a> {
    ground: &'a Ground,
    nodes: &'a GroundNodes,
    site: &'a Site,
}

impl<'a> DesignEvaluator<'a> {
    pub fn new(ground: &'a Ground, nodes: &'a GroundNodes, site: &'a Site) -> Self {
        Self {
            ground,
            nodes,
            site,
        }
    }

    /// A flow's value at each node.
    pub fn evaluate(&self, flow: &Flow) -> Result<Vec<Tensor>> {
        let ways = flow.ways;
        let progress = self.site.progress();
        match &flow.design {
            FlowDesign::Elements(list) => {
                elements::blend(list, ways, self.ground, self.nodes, progress)
            }
            FlowDesign::Angles(angles) => self.along_angles(angles, ways),
            FlowDesign::Edges(image, edges) => self.along_edges(image, edges, ways),
            FlowDesign::Curvature => self.curvature(),
            FlowDesign::Table(table) => table.at_nodes(ways, self.ground, self.nodes, progress),
            FlowDesign::Smoothed {
                flow: rough,
                rounds,
                amount,
            } => {
                let amounts = self.map_nodes(|_, point| self.sample(amount, point))?;
                let values = self.evaluate(rough)?;
                let links = smoothing::links(self.ground, self.nodes, ways);
                smoothing::smooth(values, &links, &amounts, *rounds, progress)
            }
            FlowDesign::Mixed {
                flows,
                fraction,
                turn,
            } => self.mix(flows, fraction, turn, ways),
        }
    }

    fn along_angles(&self, angles: &Field<f64>, ways: usize) -> Result<Vec<Tensor>> {
        self.map_nodes(|node, point| {
            let degrees = self.sample(angles, point)?;
            let projected = project_angle(degrees, self.nodes.normals[node], ways);
            Ok(Tensor::traceless(projected))
        })
    }

    fn along_edges(&self, image: &Image, blurs: &[EdgeField], ways: usize) -> Result<Vec<Tensor>> {
        self.map_nodes(|node, point| {
            let pixel = image.pixel_at(point, self.site.scope.page);
            let normal = self.nodes.normals[node];

            let mut sum = Vec2::ZERO;
            for (level, edges) in (0..).zip(blurs) {
                let along_edge = project_angle(edges.direction(pixel), normal, ways);
                // The high power lets strong edges outweigh faint ones.
                sum += along_edge * edges.strength(pixel).powi(4) * WIDER_BLUR_WEIGHT.powi(level);
            }
            Ok(Tensor::traceless(sum))
        })
    }

    fn curvature(&self) -> Result<Vec<Tensor>> {
        self.map_nodes(|node, _| match self.ground {
            Ground::Plane(_) => Ok(Tensor::default()),
            Ground::Shell(shell) => Ok(Tensor::symmetric(curvature::tensor_at(shell, node))),
        })
    }

    fn mix(
        &self,
        [first, second]: &[Arc<Flow>; 2],
        fraction: &Field<f64>,
        turn: &Field<f64>,
        ways: usize,
    ) -> Result<Vec<Tensor>> {
        let first_values = self.evaluate(first)?;
        let second_values = self.evaluate(second)?;

        self.map_nodes(|node, point| {
            // The flows may differ in their ways, so each is converted through its direction.
            let from = power(root(first_values[node].power, first.ways), ways);
            let to = power(root(second_values[node].power, second.ways), ways);
            let blend = from.lerp(to, self.sample(fraction, point)?);

            let rotation = power(direction(-self.sample(turn, point)?), ways);
            Ok(Tensor::traceless(multiply(blend, rotation)))
        })
    }

    /// Calls `value_at` in parallel, with each node and its projection onto the page.
    fn map_nodes<T: Send>(
        &self,
        value_at: impl Fn(usize, Point) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let page = self.site.scope.page;
        (0..self.nodes.points.len())
            .into_par_iter()
            .with_min_len(MIN_NODES_PER_TASK)
            .map(|node| {
                self.site.progress().check_cancelled()?;
                value_at(
                    node,
                    self.ground.project_to_page(self.nodes.points[node], page),
                )
            })
            .collect()
    }

    /// Samples a field at a bare point. A flow is cached for all cells, so it must not see one.
    fn sample(&self, field: &Field<f64>, point: Point) -> Result<f64> {
        match field.constant() {
            Some(&value) => Ok(value),
            None => field.at(&self.site.at_item(point, Key::default(), Labels::NONE)),
        }
    }
}

/// Projects an angle on the page onto a node's tangent plane, and raises it to the power of `ways`.
fn project_angle(degrees: f64, normal: Vec3, ways: usize) -> Vec2 {
    let flat = direction(-degrees);
    let facing = if normal.z < 0.0 { -Vec3::Z } else { Vec3::Z };
    let tangent = parallel_transport(Vec3::new(flat.x, flat.y, 0.0), facing, normal);
    power(
        normalize(tangent_coordinates(
            tangent,
            reference_tangent(normal),
            normal,
        )),
        ways,
    )
}

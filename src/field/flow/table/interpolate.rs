//! Lays a flow's table on the nodes of a ground.
//!
//! A table with a row for each vertex is copied. Any other is scattered data, and is interpolated
//! by inverse distance weighting within a radius: the modified Shepard's method. A row at a
//! distance `d` weighs `(radius / d - 1)²`, which falls to zero at the radius.

use rayon::prelude::*;

use super::{FlowTable, TableLayout};
use crate::base::{Error, Progress, Result};
use crate::field::flow::ground::GroundNodes;
use crate::field::flow::{Ground, Tensor, page_to_space};
use crate::geometry::complex::{normalize, power};
use crate::geometry::{Point, norm, polyline};
use crate::surface::{Aabb3, BallGrid, Vec3, reference_tangent, tangent_coordinates};

/// The first search radius, in mean spacings of the rows. It usually holds a few of them.
const FIRST_RADIUS_IN_SPACINGS: f64 = 1.5;
/// The factor by which the radius grows while it holds no row.
const RADIUS_GROWTH: f64 = 1.6;

impl FlowTable {
    /// The table's value at each node.
    pub(in crate::field::flow) fn at_nodes(
        &self,
        ways: usize,
        ground: &Ground,
        nodes: &GroundNodes,
        progress: &Progress,
    ) -> Result<Vec<Tensor>> {
        if self.layout == TableLayout::VertexVectors {
            return self.copy_to_vertices(ways, ground, nodes);
        }

        // Rows that have no z are projected onto a surface from the front: they lie at z = 0, and
        // each node's z is set to 0 too.
        let has_depth = self.layout == TableLayout::SpaceVectors;
        let axis_mask = Vec3::new(1.0, 1.0, if has_depth { 1.0 } else { 0.0 });
        let interpolator = ShepardInterpolator::new(self.positions(ground));

        (0..nodes.points.len())
            .into_par_iter()
            .map(|node| {
                progress.check_cancelled()?;
                let normal = nodes.normals[node];
                let value_of = |row: usize| self.row_value(&self.rows[row], ways, ground, normal);
                Ok(interpolator.at(nodes.points[node] * axis_mask, value_of))
            })
            .collect()
    }

    /// Gives each row to the vertex that the same point of the mesh's file became. It fails unless
    /// the ground is a surface whose file has as many points as there are rows.
    fn copy_to_vertices(
        &self,
        ways: usize,
        ground: &Ground,
        nodes: &GroundNodes,
    ) -> Result<Vec<Tensor>> {
        let count = self.rows.len();
        let shell = match ground {
            Ground::Shell(shell) if shell.vertex_of.len() == count => shell,
            _ => {
                return Err(Error::invalid(format!(
                    "its flow has a vector for each of {count} points, \
                     so it needs a surface of that many."
                )));
            }
        };

        // Where points of the file were welded into one vertex, the last row wins.
        let mut values = vec![Tensor::default(); nodes.points.len()];
        for (row, &vertex) in self.rows.iter().zip(&shell.vertex_of) {
            let vertex = vertex as usize;
            values[vertex] = self.row_value(row, ways, ground, nodes.normals[vertex]);
        }
        Ok(values)
    }

    /// Where each row lies in the ground's space.
    fn positions(&self, ground: &Ground) -> Vec<Vec3> {
        if self.layout == TableLayout::SpaceVectors
            && let Ground::Shell(shell) = ground
        {
            let in_file = self.rows.iter().map(Vec3::from_slice);
            return in_file
                .map(|point| shell.upright.transform_point3(point))
                .collect();
        }

        // The rows are centred on the ground, and scaled to its size.
        let points = || self.rows.iter().map(|row| Point::new(row[0], row[1]));
        let extent = polyline::bounds(points());
        let scale = ground.longest_side() / extent.size().max_side().max(1e-300);
        let centre = match ground {
            Ground::Plane(page) => page.center(),
            Ground::Shell(_) => Point::ZERO,
        };
        points()
            .map(|point| page_to_space(centre + (point - extent.center()) * scale))
            .collect()
    }

    /// A row's vector or tensor, in the tangent plane of a normal. It follows the row's position,
    /// which takes two columns on a page, three in space, and none for a vertex.
    fn row_value(&self, row: &[f64], ways: usize, ground: &Ground, normal: Vec3) -> Tensor {
        let vector = match self.layout {
            // The table's y runs down and that of space runs up, which changes the sign of xy.
            TableLayout::PageTensors => return Tensor::symmetric([row[2], -row[3], row[4]]),
            TableLayout::PageVectors => page_to_space(Point::new(row[2], row[3])),
            TableLayout::VertexVectors => upright_vector(Vec3::from_slice(row), ground),
            TableLayout::SpaceVectors => upright_vector(Vec3::from_slice(&row[3..]), ground),
        };

        // The angle is multiplied by `ways`, and the length stays.
        let flat = tangent_coordinates(vector, reference_tangent(normal), normal);
        Tensor::traceless(power(normalize(flat), ways) * norm(flat))
    }
}

/// Turns a vector as the mesh was turned to stand upright, and keeps its length.
fn upright_vector(vector: Vec3, ground: &Ground) -> Vec3 {
    match ground {
        Ground::Plane(_) => vector,
        Ground::Shell(shell) => {
            // `upright` scales all axes alike, so any one of them gives its scale.
            let scale = shell.upright.matrix3.x_axis.length();
            shell.upright.transform_vector3(vector) / scale
        }
    }
}

/// The positions of the rows, indexed for the search of those near a point.
struct ShepardInterpolator {
    positions: Vec<Vec3>,
    /// About how far apart the rows are, if they are spread evenly over a surface.
    spacing: f64,
    index: BallGrid,
}

impl ShepardInterpolator {
    fn new(positions: Vec<Vec3>) -> Self {
        let bounds = Aabb3::around(positions.iter().copied());
        let rows_across = (positions.len() as f64).sqrt();
        let spacing = (bounds.longest_side() / rows_across).max(1e-3);

        let mut index = BallGrid::new(spacing);
        for (row, &position) in positions.iter().enumerate() {
            index.insert(row, position, 0.0);
        }
        Self {
            positions,
            spacing,
            index,
        }
    }

    /// The weighted mean of the rows near a point. The search widens until it finds one.
    fn at(&self, point: Vec3, value_of: impl Fn(usize) -> Tensor) -> Tensor {
        let mut sum = Tensor::default();
        let mut total_weight = 0.0;

        let mut radius = FIRST_RADIUS_IN_SPACINGS * self.spacing;
        while total_weight == 0.0 && radius.is_finite() {
            self.for_each_row_near(point, radius, |row| {
                let distance = self.positions[row].distance(point).max(1e-9);
                let weight = (radius / distance - 1.0).max(0.0).powi(2);
                sum.add_weighted(value_of(row), weight);
                total_weight += weight;
            });
            radius *= RADIUS_GROWTH;
        }

        Tensor {
            power: sum.power / total_weight,
            mean: sum.mean / total_weight,
        }
    }

    /// Visits every row within a radius, and perhaps some beyond it.
    fn for_each_row_near(&self, point: Vec3, radius: f64, mut visit: impl FnMut(usize)) {
        // A search that never succeeds sees every candidate.
        self.index.any(point, radius, |row| {
            visit(row);
            false
        });
    }
}

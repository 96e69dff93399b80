//! A flow that has been evaluated at the nodes of a ground, and is interpolated between them.
//!
//! A flow is a direction field. Its ground is a page, whose nodes are those of a square grid, or a
//! surface, whose nodes are its vertices. A *spot* is any point on the ground.
//!
//! What is blended is a [`Tensor`]'s `power`: the direction as a complex number, raised to the
//! power of `ways`. That is the same for all of the flow's equivalent directions.
//!
//! On a page the interpolation is bilinear. On a surface, the direction at each corner of a
//! triangle is first transported to the tangent plane of the spot, and then the three are blended.
//! On an edge only its two ends count, so the flow is continuous from triangle to triangle.

use std::iter::zip;
use std::sync::Arc;

use super::ground::GroundNodes;
use super::page_grid::PageGrid;
use super::singularities::Singularity;
use super::{Ground, Tensor, space_to_page};
use crate::base::index_type;
use crate::geometry::complex::{conjugate, multiply, power, root};
use crate::geometry::{Vec2, Wrap, norm};
use crate::surface::{
    Shell, SurfacePoint, Vec3, parallel_transport, reference_tangent, rotate_tangent,
    tangent_coordinates,
};

index_type!(
    /// A place in a flow's list of singularities.
    SingularityId
);

/// A flow on one ground.
pub struct SampledFlow {
    pub ground: Ground,
    /// The tile that it was evaluated in, if any.
    pub(super) wrap: Option<Wrap>,
    /// How many equivalent directions it has at a point: 1 for vectors, 4 for crosses.
    pub ways: usize,
    /// The points where it is zero, and so has no direction.
    pub singularities: Vec<Singularity>,
    /// What counts as a strong value in this flow, ignoring outliers.
    pub peak: f64,
    interpolation: FlowInterpolation,
    /// The value at each node, with its angle measured from the node's reference tangent.
    values: Vec<Tensor>,
    /// For each node, a singularity in one of the triangles around it.
    adjacent_singularity: Vec<Option<SingularityId>>,
}

/// The cells over which values are interpolated.
enum FlowInterpolation {
    Squares(PageGrid),
    Triangles {
        shell: Arc<Shell>,
        /// For each node, one of its directions as a vector in space, as long as its strength.
        arrows: Vec<Vec3>,
    },
}

impl SampledFlow {
    pub(super) fn new(
        ground: Ground,
        wrap: Option<Wrap>,
        nodes: &GroundNodes,
        values: Vec<Tensor>,
        ways: usize,
    ) -> Self {
        let interpolation = match &ground {
            Ground::Plane(page) => FlowInterpolation::Squares(PageGrid::over(*page)),
            Ground::Shell(shell) => FlowInterpolation::Triangles {
                shell: shell.clone(),
                arrows: zip(&values, &nodes.normals)
                    .map(|(&value, &normal)| arrow_of(value, normal, ways))
                    .collect(),
            },
        };

        let mut sampled = Self {
            ground,
            wrap,
            ways,
            singularities: Vec::new(),
            peak: peak_of(&values),
            interpolation,
            adjacent_singularity: vec![None; values.len()],
            values,
        };
        sampled.find_singularities(nodes);
        sampled
    }

    /// The value at a spot, measured from `axis`, which is a unit tangent there.
    pub fn at(&self, spot: SurfacePoint, axis: Vec3) -> Tensor {
        match &self.interpolation {
            FlowInterpolation::Squares(grid) => self.in_square(grid, spot, axis),
            FlowInterpolation::Triangles { shell, .. } => self.in_triangle(shell, spot, axis),
        }
    }

    /// A singularity in a spot's square or triangle, or in one that shares a corner with it.
    pub(super) fn singularity_near(&self, spot: SurfacePoint) -> Option<Singularity> {
        let id = match &self.interpolation {
            FlowInterpolation::Squares(grid) => {
                let corners = grid.square_at(space_to_page(spot.point)).corners;
                corners
                    .iter()
                    .find_map(|&node| self.adjacent_singularity[node])
            }
            FlowInterpolation::Triangles { shell, .. } => {
                let corners = shell.mesh.faces[spot.face as usize];
                corners
                    .iter()
                    .find_map(|&node| self.adjacent_singularity[node as usize])
            }
        }?;
        Some(self.singularities[id.index()])
    }

    fn in_square(&self, grid: &PageGrid, spot: SurfacePoint, axis: Vec3) -> Tensor {
        let square = grid.square_at(space_to_page(spot.point));
        let mut value = Tensor::default();
        for (node, weight) in zip(square.corners, square.weights()) {
            value.add_weighted(self.values[node], weight);
        }

        // All nodes measure from the x axis, so the blend needs turning only once.
        let rotation = power(conjugate(Vec2::new(axis.x, axis.y)), self.ways);
        value.power = multiply(value.power, rotation);
        value
    }

    fn in_triangle(&self, shell: &Shell, spot: SurfacePoint, axis: Vec3) -> Tensor {
        let weights = shell.barycentric_weights(spot);
        let normal = weights
            .iter()
            .map(|&(node, weight)| shell.normals[node] * weight)
            .sum::<Vec3>()
            .normalize_or(Vec3::Z);

        let mut value = Tensor::default();
        for (node, weight) in weights {
            value.add_weighted(self.transported(node, axis, normal), weight);
        }
        value
    }

    /// A node's value in the tangent plane of another normal, measured from `axis`. A page has only
    /// one tangent plane, so there the value is returned as it is.
    fn transported(&self, node: usize, axis: Vec3, normal: Vec3) -> Tensor {
        let FlowInterpolation::Triangles { shell, arrows } = &self.interpolation else {
            return self.values[node];
        };

        let arrow = parallel_transport(arrows[node], shell.normals[node], normal);
        let flat = tangent_coordinates(arrow, axis, normal);
        let strength = norm(flat).max(f64::MIN_POSITIVE);
        Tensor {
            power: power(flat / strength, self.ways) * strength,
            mean: self.values[node].mean,
        }
    }

    /// Looks for a zero in every triangle, and notes each one at its triangle's three nodes.
    fn find_singularities(&mut self, nodes: &GroundNodes) {
        for triangle in self.triangles() {
            // The three values can be compared only in one tangent plane, from one axis.
            let normal = triangle
                .iter()
                .map(|&node| nodes.normals[node])
                .sum::<Vec3>()
                .normalize_or(Vec3::Z);
            let axis = reference_tangent(normal);
            let corners = triangle.map(|node| nodes.points[node]);
            let powers = triangle.map(|node| self.transported(node, axis, normal).power);

            if let Some(singularity) = Singularity::in_triangle(corners, powers, self.peak) {
                let id = SingularityId::new(self.singularities.len());
                self.singularities.push(singularity);
                for node in triangle {
                    self.adjacent_singularity[node] = Some(id);
                }
            }
        }
    }

    fn triangles(&self) -> Vec<[usize; 3]> {
        match &self.interpolation {
            FlowInterpolation::Squares(grid) => grid.triangles(),
            FlowInterpolation::Triangles { shell, .. } => {
                let faces = shell.mesh.faces.iter();
                faces.map(|face| face.map(|node| node as usize)).collect()
            }
        }
    }
}

/// One of a value's directions as a tangent in space, as long as its strength.
fn arrow_of(value: Tensor, normal: Vec3, ways: usize) -> Vec3 {
    rotate_tangent(reference_tangent(normal), normal, root(value.power, ways)) * norm(value.power)
}

/// The 90th percentile of the values' magnitudes. A tensor's magnitude is its largest absolute
/// eigenvalue, which is just its strength if it has no `mean`.
fn peak_of(values: &[Tensor]) -> f64 {
    let mut magnitudes: Vec<f64> = values
        .iter()
        .map(|value| value.mean.abs() + norm(value.power))
        .collect();
    let rank = values.len() * 9 / 10;
    let (_, peak, _) = magnitudes.select_nth_unstable_by(rank, f64::total_cmp);
    *peak
}

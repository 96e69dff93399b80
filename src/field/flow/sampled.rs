//! A flow between its nodes, and its singular points.
//!
//! On a surface, each corner's direction is carried to the smooth normal at the spot before the three
//! are mixed. On an edge only its two ends count, so the flow is continuous across triangles.

use super::Ground;
use super::ground::{Grid, Nodes};
use crate::geometry::complex::{conjugate, power, root, times};
use crate::geometry::{Vec2, Wrap, norm};
use crate::surface::{Spot, Vec3, carried, measured, reference, turned};

/// A value of a flow. As a tensor, its eigenvalues are `mean` plus and minus the length of `power`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tensor {
    /// Its direction to the power of its ways, at its strength.
    pub power: Vec2,
    pub mean: f64,
}

impl Tensor {
    pub fn of(power: Vec2) -> Self {
        Self { power, mean: 0.0 }
    }

    pub fn symmetric([xx, xy, yy]: [f64; 3]) -> Self {
        Self {
            power: Vec2::new((xx - yy) / 2.0, xy),
            mean: (xx + yy) / 2.0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Singularity {
    pub point: Vec3,
    /// The flow turns with a walk around it, as at a wedge. At a trisector it turns the other way.
    pub is_wedge: bool,
}

pub struct Sampled {
    pub ground: Ground,
    pub(super) wrap: Option<Wrap>,
    pub ways: usize,
    pub singularities: Vec<Singularity>,
    /// The largest eigenvalue, by size, at nine nodes in ten.
    pub peak: f64,
    grid: Option<Grid>,
    values: Vec<Tensor>,
    /// On a surface, one of each node's directions, at its strength.
    arrows: Vec<Vec3>,
    /// For each node, a singularity in one of its cells.
    beside: Vec<Option<u32>>,
}

impl Sampled {
    pub(super) fn new(
        ground: Ground,
        wrap: Option<Wrap>,
        nodes: &Nodes,
        values: Vec<Tensor>,
        ways: usize,
    ) -> Self {
        let grid = if let Ground::Plane(page) = ground {
            Some(Grid::over(page))
        } else {
            None
        };
        let arrow = |(value, &normal): (&Tensor, &Vec3)| {
            turned(reference(normal), normal, root(value.power, ways)) * norm(value.power)
        };
        let arrows = values
            .iter()
            .zip(&nodes.normals)
            .filter(|_| grid.is_none())
            .map(arrow)
            .collect();
        let mut sizes: Vec<_> = values
            .iter()
            .map(|value| value.mean.abs() + norm(value.power))
            .collect();
        let peak = *sizes
            .select_nth_unstable_by(values.len() * 9 / 10, f64::total_cmp)
            .1;
        let mut sampled = Self {
            beside: vec![None; values.len()],
            ground,
            wrap,
            ways,
            singularities: Vec::new(),
            peak,
            grid,
            values,
            arrows,
        };
        sampled.find_singularities(nodes);
        sampled
    }

    /// The value at a spot, measured from a tangent there.
    pub fn at(&self, spot: Spot, axis: Vec3) -> Tensor {
        let mix = |sum: Tensor, own: Tensor, share: f64| Tensor {
            power: sum.power + own.power * share,
            mean: sum.mean + own.mean * share,
        };
        match (&self.ground, &self.grid) {
            (Ground::Shell(shell), _) => {
                let weights = shell.weights(spot);
                let normal = weights
                    .iter()
                    .map(|&(node, share)| shell.normals[node] * share)
                    .sum::<Vec3>()
                    .normalize_or(Vec3::Z);
                weights
                    .into_iter()
                    .fold(Tensor::default(), |sum, (node, share)| {
                        mix(
                            sum,
                            self.of_node(node, shell.normals[node], axis, normal),
                            share,
                        )
                    })
            }
            (_, grid) => {
                let Some((columns, (node, Vec2 { x, y }))) =
                    grid.map(|grid| (grid.columns, grid.square(spot.point)))
                else {
                    return Tensor::default();
                };
                let corners = [
                    (node, (1.0 - x) * (1.0 - y)),
                    (node + 1, x * (1.0 - y)),
                    (node + columns, (1.0 - x) * y),
                    (node + columns + 1, x * y),
                ];
                let sum = corners
                    .into_iter()
                    .fold(Tensor::default(), |sum, (node, share)| {
                        mix(sum, self.values[node], share)
                    });
                Tensor {
                    power: times(
                        sum.power,
                        power(conjugate(Vec2::new(axis.x, axis.y)), self.ways),
                    ),
                    ..sum
                }
            }
        }
    }

    fn of_node(&self, node: usize, own_normal: Vec3, axis: Vec3, normal: Vec3) -> Tensor {
        let Some(&arrow) = self.arrows.get(node) else {
            return self.values[node];
        };
        let flat = measured(carried(arrow, own_normal, normal), axis, normal);
        let strength = norm(flat).max(f64::MIN_POSITIVE);
        Tensor {
            power: power(flat / strength, self.ways) * strength,
            ..self.values[node]
        }
    }

    /// Within a triangle the mix is linear, so it is zero at one point at most.
    fn find_singularities(&mut self, nodes: &Nodes) {
        let faces: Vec<[usize; 3]> = match (&self.ground, self.grid) {
            (Ground::Shell(shell), _) => shell
                .mesh
                .faces
                .iter()
                .map(|face| face.map(|corner| corner as usize))
                .collect(),
            (_, grid) => {
                let squares = grid.into_iter().flat_map(|Grid { columns, rows, .. }| {
                    (0..columns * (rows - 1))
                        .filter(move |node| (node + 1) % columns != 0)
                        .map(move |node| (node, node + columns))
                });
                squares
                    .flat_map(|(top, bottom)| {
                        [[top, bottom, bottom + 1], [top, bottom + 1, top + 1]]
                    })
                    .collect()
            }
        };
        for face in faces {
            let normal = face
                .iter()
                .map(|&node| nodes.normals[node])
                .sum::<Vec3>()
                .normalize_or(Vec3::Z);
            // The nudge settles a zero that falls on a node or an edge in one triangle.
            let nudge = Vec2::new(0.8, 0.53) * (1e-9 * self.peak);
            let [a, b, c] = face.map(|node| {
                self.of_node(node, nodes.normals[node], reference(normal), normal)
                    .power
                    + nudge
            });
            let shares = Vec3::new(b.cross(c), c.cross(a), a.cross(b));
            if shares.min_element() > 0.0 || shares.max_element() < 0.0 {
                let point = (0..3)
                    .map(|corner| nodes.points[face[corner]] * shares[corner])
                    .sum::<Vec3>()
                    / shares.element_sum();
                face.into_iter()
                    .for_each(|node| self.beside[node] = Some(self.singularities.len() as u32));
                self.singularities.push(Singularity {
                    point,
                    is_wedge: shares.x > 0.0,
                });
            }
        }
    }

    /// A singularity in or beside a spot's cell.
    pub(super) fn singularity_near(&self, spot: Spot) -> Option<Singularity> {
        let found = match (&self.ground, self.grid) {
            (Ground::Shell(shell), _) => shell.mesh.faces[spot.face as usize]
                .iter()
                .find_map(|&node| self.beside[node as usize]),
            (_, grid) => [0, 1, grid?.columns, grid?.columns + 1]
                .into_iter()
                .find_map(|more| self.beside[grid?.square(spot.point).0 + more]),
        };
        Some(self.singularities[found? as usize])
    }
}

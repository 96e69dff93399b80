//! Laplacian smoothing of a flow, which removes unwanted singularities (Li et al., 4.2).
//!
//! Each round moves every node towards the mean of its neighbours. A round reads only the values of
//! the round before, so the result does not depend on the order of the threads.

use rayon::prelude::*;

use super::ground::GroundNodes;
use super::{Ground, Tensor};
use crate::base::{Jagged, Progress, Result};
use crate::geometry::complex::{multiply, normalize, power};
use crate::geometry::{Vec2, norm};
use crate::surface::{parallel_transport, reference_tangent, tangent_coordinates};

/// How far a node moves towards the mean. On a grid, a whole step would only swap the values of the
/// black and the white squares of a chessboard.
const DAMPING: f64 = 0.9;
/// Where opposite directions cancel, a strength below this is only rounding error.
const NOISE_FLOOR: f64 = 1e-14;
/// Fewer nodes than this are not worth a task.
const MIN_NODES_PER_TASK: usize = 4096;

/// The connection from a node to one of its neighbours.
#[derive(Clone, Copy)]
pub struct NeighbourLink {
    neighbour: usize,
    /// The rotation that takes a value from the neighbour's tangent plane to the node's.
    transport: Vec2,
}

/// A row of links for each node of a ground.
pub fn links(ground: &Ground, nodes: &GroundNodes, ways: usize) -> Jagged<NeighbourLink> {
    let link = |node: usize, neighbour: usize| {
        let normal = nodes.normals[node];
        let neighbour_normal = nodes.normals[neighbour];
        let neighbour_axis = parallel_transport(
            reference_tangent(neighbour_normal),
            neighbour_normal,
            normal,
        );
        let rotation = normalize(tangent_coordinates(
            neighbour_axis,
            reference_tangent(normal),
            normal,
        ));
        NeighbourLink {
            neighbour,
            transport: power(rotation, ways),
        }
    };

    let mut links = Jagged::default();
    for node in 0..nodes.points.len() {
        let neighbours = ground.neighbours(node).into_iter();
        links.push(neighbours.map(|neighbour| link(node, neighbour as usize)));
    }
    links
}

/// Smooths the value at each node by its amount, from 0 to 1.
pub fn smooth(
    mut values: Vec<Tensor>,
    links: &Jagged<NeighbourLink>,
    amounts: &[f64],
    rounds: usize,
    progress: &Progress,
) -> Result<Vec<Tensor>> {
    let mut next_values = values.clone();
    for _ in 0..rounds {
        progress.check_cancelled()?;
        next_values
            .par_iter_mut()
            .with_min_len(MIN_NODES_PER_TASK)
            .enumerate()
            .for_each(|(node, next)| *next = relaxed(&values, node, &links[node], amounts[node]));
        std::mem::swap(&mut values, &mut next_values);
    }

    for value in &mut values {
        if norm(value.power) < NOISE_FLOOR {
            value.power = Vec2::ZERO;
        }
    }
    Ok(values)
}

/// A node's value after one round.
fn relaxed(values: &[Tensor], node: usize, links: &[NeighbourLink], amount: f64) -> Tensor {
    let current = values[node];
    let weight = DAMPING * amount / links.len().max(1) as f64;

    let mut next = current;
    for link in links {
        let neighbour = values[link.neighbour];
        let difference = Tensor {
            power: multiply(neighbour.power, link.transport) - current.power,
            mean: neighbour.mean - current.mean,
        };
        next.add_weighted(difference, weight);
    }
    next
}

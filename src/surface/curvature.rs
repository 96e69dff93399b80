//! Estimates the curvature tensor at a vertex from how the normals of its neighbours lean.
//!
//! The tensor takes a step along the surface to the change in the normal. Each neighbour gives two
//! linear equations for its three entries, and they are solved together by least squares.

use super::{Mat3, Shell, Vec3, reference_tangent, tangent_coordinates};

/// Added to the diagonal of the normal equations, so that too few neighbours still give a solution.
const REGULARISATION: f64 = 1e-9;

/// The entries xx, xy and yy of the tensor, per px, with x along the vertex's reference tangent.
/// A sphere's xx and yy are positive.
pub fn tensor_at(shell: &Shell, vertex: usize) -> [f64; 3] {
    let normal = shell.normals[vertex];
    let axis = reference_tangent(normal);

    // The normal equations: `matrix * tensor = right_side`.
    let mut matrix = Mat3::IDENTITY * REGULARISATION;
    let mut right_side = Vec3::ZERO;
    let mut add_equation = |coefficients: Vec3, value: f64| {
        let [x, y, z] = coefficients.to_array();
        matrix += Mat3::from_cols(coefficients * x, coefficients * y, coefficients * z);
        right_side += coefficients * value;
    };

    for neighbour in shell.neighbours(vertex) {
        let neighbour = neighbour as usize;
        let edge = shell.mesh.points[neighbour] - shell.mesh.points[vertex];
        let normal_change = shell.normals[neighbour] - normal;

        // Dividing by the length gives near and far neighbours the same weight.
        let step = tangent_coordinates(edge / edge.length(), axis, normal);
        let lean = tangent_coordinates(normal_change / edge.length(), axis, normal);
        add_equation(Vec3::new(step.x, step.y, 0.0), lean.x);
        add_equation(Vec3::new(0.0, step.x, step.y), lean.y);
    }

    let tensor = matrix.inverse() * right_side;
    if tensor.is_finite() {
        tensor.to_array()
    } else {
        [0.0; 3]
    }
}

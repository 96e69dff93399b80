//! The curvature tensor at a vertex, fitted to how the normals of its neighbours lean.

use super::{Mat3, Shell, Vec3, measured, reference};

/// The entries xx, xy and yy, from the vertex's [`reference`] and per px. A sphere's are positive.
pub fn at(shell: &Shell, vertex: usize) -> [f64; 3] {
    let (normal, mut squares, mut sums) =
        (shell.normals[vertex], Mat3::IDENTITY * 1e-9, Vec3::ZERO);
    for other in shell
        .neighbours(vertex)
        .into_iter()
        .map(|other| other as usize)
    {
        let step = shell.mesh.points[other] - shell.mesh.points[vertex];
        let [step, lean] = [step, shell.normals[other] - normal]
            .map(|vector| measured(vector / step.length(), reference(normal), normal));
        for (row, value) in [
            (Vec3::new(step.x, step.y, 0.0), lean.x),
            (Vec3::new(0.0, step.x, step.y), lean.y),
        ] {
            squares += Mat3::from_cols(row * row.x, row * row.y, row * row.z);
            sums += row * value;
        }
    }
    Some(squares.inverse() * sums)
        .filter(|tensor| tensor.is_finite())
        .unwrap_or_default()
        .to_array()
}

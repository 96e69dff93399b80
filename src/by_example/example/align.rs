//! Makes nearly parallel vectors exactly parallel, so that edges or faces can share a label.
//!
//! The vectors are clustered greedily, the longest first, since those are drawn most accurately.
//! Each then takes the direction of its cluster's sum, or the opposite if that is nearer.

use crate::geometry::direction;
use crate::surface::Vec3;

/// Even a tolerance of 0 allows this many degrees, for rounding errors.
pub const MIN_TOLERANCE: f64 = 0.02;

/// A unit vector for each of `vectors`. Those within `degrees` of parallel get the same one, or its
/// opposite. `tidy` may round the direction that a cluster agrees on.
pub fn align_directions(vectors: &[Vec3], degrees: f64, tidy: impl Fn(Vec3) -> Vec3) -> Vec<Vec3> {
    let squared_length = |index: usize| vectors[index].length_squared();
    let mut longest_first: Vec<usize> = (0..vectors.len()).collect();
    longest_first.sort_by(|&a, &b| squared_length(b).total_cmp(&squared_length(a)));

    let min_cosine = direction(degrees.max(MIN_TOLERANCE)).x;
    let mut sums: Vec<Vec3> = Vec::new();
    let mut cluster_of = vec![0; vectors.len()];
    for index in longest_first {
        let vector = vectors[index];
        let unit = vector.normalize_or(Vec3::X);
        if let Some(cluster) = most_parallel(&sums, unit, min_cosine) {
            let sign = sums[cluster].dot(unit).signum();
            sums[cluster] += vector * sign;
            cluster_of[index] = cluster;
        } else {
            cluster_of[index] = sums.len();
            sums.push(vector);
        }
    }

    let axes: Vec<Vec3> = sums
        .iter()
        .map(|sum| tidy(sum.normalize_or(Vec3::X)))
        .collect();
    vectors
        .iter()
        .zip(cluster_of)
        .map(|(&vector, cluster)| axes[cluster] * axes[cluster].dot(vector).signum())
        .collect()
}

/// The index of the sum that is most nearly parallel to `unit`, if any is near enough.
fn most_parallel(sums: &[Vec3], unit: Vec3, min_cosine: f64) -> Option<usize> {
    let (index, _) = sums
        .iter()
        .map(|sum| sum.normalize_or(Vec3::X).dot(unit).abs())
        .enumerate()
        .filter(|&(_, cosine)| cosine >= min_cosine)
        .max_by(|(_, a), (_, b)| a.total_cmp(b))?;
    Some(index)
}

//! A flow that is blended from design elements (Li et al., 4.2).
//!
//! Each element has a basis field, which is defined in geodesic polar coordinates around it. The
//! flow is the mean of the basis fields, with weights that fall off as a Gaussian of the distance.

use rayon::prelude::*;

use super::ground::GroundNodes;
use super::marks::{self, GroundMark};
use super::{Ground, Tensor};
use crate::base::{Error, Progress, Result};
use crate::geometry::complex::{ONE, conjugate, multiply, normalize, power};
use crate::geometry::{Vec2, direction};
use crate::surface::geodesic::{GeodesicPolar, polar_map};
use crate::surface::{Vec3, reference_tangent, tangent_coordinates};

/// The names of the kinds of element, in the order of [`ElementKind::ALL`].
pub const ELEMENT_NAMES: [&str; 6] = ["regular", "wedge", "trisector", "node", "centre", "saddle"];

/// A singular element fades to nothing within about this fraction of its reach, so that the flow is
/// continuous at its centre.
const CORE_FRACTION: f64 = 0.25;
/// Keeps an exponent finite, since the difference of two infinities is not a number.
const MAX_EXPONENT: f64 = 1e300;
/// A polar map has an entry for every node, so only this many are held at once.
const ELEMENTS_PER_BATCH: usize = 4;
/// Fewer nodes than this are not worth a task.
const MIN_NODES_PER_TASK: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ElementKind {
    /// One direction everywhere. All the other kinds are singular at their centres.
    Regular,
    /// Lines make a U-turn around the centre.
    Wedge,
    /// Lines part into three sectors.
    Trisector,
    /// Lines radiate from the centre.
    Node,
    /// Lines circle the centre.
    Centre,
    /// Lines are hyperbolas.
    Saddle,
}

impl ElementKind {
    const ALL: [Self; 6] = [
        Self::Regular,
        Self::Wedge,
        Self::Trisector,
        Self::Node,
        Self::Centre,
        Self::Saddle,
    ];

    fn parse(word: &str) -> Result<Self> {
        let name = word.to_lowercase().replace("center", "centre");
        match ELEMENT_NAMES.iter().position(|&known| known == name) {
            Some(index) => Ok(Self::ALL[index]),
            None => {
                let error = Error::invalid(format!("\"{word}\" is not an element."));
                Err(error.did_you_mean(&name, ELEMENT_NAMES))
            }
        }
    }

    /// The basis field at a bearing from the centre. Both are measured from the element's axis.
    fn basis(self, bearing: Vec2, ways: usize) -> Vec2 {
        match self {
            Self::Regular => ONE,
            Self::Wedge => bearing,
            Self::Trisector => conjugate(bearing),
            Self::Node => power(bearing, ways),
            Self::Centre => power(bearing.turn_90(), ways),
            Self::Saddle => power(conjugate(bearing), ways),
        }
    }
}

/// A pattern of directions that the user placed on the ground.
pub struct FlowElement {
    kind: ElementKind,
    mark: GroundMark,
}

impl FlowElement {
    /// Reads a list of [`marks`], each of which must name a kind of element.
    pub fn parse_list(text: &str) -> Result<Vec<Self>> {
        let mut elements = Vec::new();
        for mark in marks::parse(text)? {
            let kind = ElementKind::parse(&mark.name)?;
            elements.push(Self { kind, mark });
        }
        Ok(elements)
    }

    /// Each node's polar coordinates around the element. A node on another part of a mesh has none.
    fn polar_coordinates(
        &self,
        ground: &Ground,
        nodes: &GroundNodes,
        progress: &Progress,
    ) -> Result<Vec<Option<GeodesicPolar>>> {
        let centre = ground.spot_at_fractions(self.mark.fractions);
        match ground {
            Ground::Plane(_) => {
                let offsets = nodes.points.iter().map(|&point| point - centre.point);
                Ok(offsets.map(|offset| Some(flat_polar(offset))).collect())
            }
            Ground::Shell(shell) => polar_map(shell, centre, progress),
        }
    }

    /// The basis field at a node, measured from the reference tangent there. `reach` is in px.
    fn basis_at(&self, polar: GeodesicPolar, normal: Vec3, ways: usize, reach: f64) -> Vec2 {
        let bearing_from_axis = multiply(polar.bearing, direction(self.mark.angle));
        let basis = self.kind.basis(bearing_from_axis, ways);

        // Parallel transport takes the element's axis to the node, at a constant angle to the
        // geodesic between them.
        let axis_from_geodesic = multiply(direction(-self.mark.angle), conjugate(polar.bearing));
        let geodesic = normalize(tangent_coordinates(
            polar.outwards,
            reference_tangent(normal),
            normal,
        ));
        let axis = multiply(axis_from_geodesic, geodesic);

        let strength = if self.kind == ElementKind::Regular {
            1.0
        } else {
            polar.distance / (polar.distance + CORE_FRACTION * reach)
        };
        multiply(basis, power(axis, ways)) * strength
    }
}

/// The polar coordinates of an offset in the plane.
fn flat_polar(offset: Vec3) -> GeodesicPolar {
    let bearing = normalize(Vec2::new(offset.x, offset.y));
    GeodesicPolar {
        distance: offset.length(),
        bearing,
        outwards: Vec3::new(bearing.x, bearing.y, 0.0),
    }
}

/// The blend of the elements at each node. Where none reaches, the flow is horizontal.
pub(super) fn blend(
    elements: &[FlowElement],
    ways: usize,
    ground: &Ground,
    nodes: &GroundNodes,
    progress: &Progress,
) -> Result<Vec<Tensor>> {
    let mut means = vec![GaussianMean::EMPTY; nodes.points.len()];

    for batch in elements.chunks(ELEMENTS_PER_BATCH) {
        let polar_maps: Vec<_> = batch
            .par_iter()
            .map(|element| element.polar_coordinates(ground, nodes, progress))
            .collect::<Result<_>>()?;
        progress.check_cancelled()?;

        let each_mean = means.par_iter_mut().with_min_len(MIN_NODES_PER_TASK);
        each_mean.enumerate().for_each(|(node, mean)| {
            for (element, polars) in batch.iter().zip(&polar_maps) {
                let Some(polar) = polars[node] else {
                    continue;
                };
                let reach = element.mark.reach * ground.longest_side();
                let basis = element.basis_at(polar, nodes.normals[node], ways, reach);
                mean.add(basis, polar.distance / reach);
            }
        });
    }

    let powers = means.into_iter().map(|mean| mean.value().unwrap_or(ONE));
    Ok(powers.map(Tensor::traceless).collect())
}

/// A running mean with weights of `exp(-distance²)`.
///
/// Far from every element, those weights would underflow to zero. So the sums are held relative to
/// the largest weight so far, as in the log-sum-exp trick.
#[derive(Clone, Copy)]
struct GaussianMean {
    /// The smallest squared distance so far, whose weight counts as 1.
    min_exponent: f64,
    weighted_sum: Vec2,
    total_weight: f64,
}

impl GaussianMean {
    const EMPTY: Self = Self {
        min_exponent: f64::INFINITY,
        weighted_sum: Vec2::ZERO,
        total_weight: 0.0,
    };

    fn add(&mut self, value: Vec2, distance: f64) {
        let exponent = distance.powi(2).min(MAX_EXPONENT);
        let min_exponent = exponent.min(self.min_exponent);
        let rescale = libm::exp(min_exponent - self.min_exponent);
        let weight = libm::exp(min_exponent - exponent);

        self.min_exponent = min_exponent;
        self.weighted_sum = self.weighted_sum * rescale + value * weight;
        self.total_weight = self.total_weight * rescale + weight;
    }

    fn value(self) -> Option<Vec2> {
        (self.total_weight > 0.0).then(|| self.weighted_sum / self.total_weight)
    }
}

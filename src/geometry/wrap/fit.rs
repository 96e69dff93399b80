//! Distorts a regular partition as little as it can, so that it repeats with a [`Wrap`].
//!
//! A *regular partition* is a pattern such as a grid or stripes, and the *tile* is what the wrap's
//! two translations span. The partition repeats with the tile if each translation spans a whole
//! number of the partition's periods. The whole numbers near the true counts are tried, and the
//! least visible change wins.
//!
//! Every partition is first scaled by [`Wrap::stretch`], so that those of one picture stay aligned.
//! Only the change after that counts as a cost.

use super::{Torus, Wrap};
use crate::geometry::grid::IntVec2;
use crate::geometry::{Affine, Basis, Vec2, norm};

/// A skew or a rotation shows more than a stretch does, by about this factor.
const SKEW_COST: f64 = 9.0;
/// The cost of mirroring or flattening a partition, which any other fit beats.
const MIRROR_COST: f64 = 1e9;
/// A fit that costs less than this cannot be seen, so no better one is sought.
const NEGLIGIBLE_COST: f64 = 1e-8;
/// A relative change below this is rounding error. It is dropped, to leave the pattern exact.
const ROUNDING_ERROR: f64 = 1e-12;

/// How a partition on a lattice is made to repeat.
pub struct LatticeFit {
    /// The distortion to apply to the partition.
    pub transform: Affine,
    /// The wrap's two translations, counted in the partition's periods. It is set only in a
    /// seamless tile, where the copies of a cell must also have the same random values.
    pub periods: Option<Torus>,
}

impl LatticeFit {
    /// Leaves the partition as it is.
    pub const NONE: Self = Self {
        transform: Affine::IDENTITY,
        periods: None,
    };

    /// The column and row that a cell has in common with all its copies, from which its key is
    /// made. `cells_per_period` is what each of the partition's periods adds to a column and row.
    pub fn wrap_cell(&self, cells_per_period: Torus, cell: IntVec2) -> IntVec2 {
        let Some(periods) = self.periods else {
            return cell;
        };
        let cells_per_tile = Torus {
            u: cells_per_period.translation(periods.u),
            v: cells_per_period.translation(periods.v),
        };
        cells_per_tile.wrap(cell)
    }
}

/// How stripes are made to repeat.
#[derive(Clone, Copy, Debug)]
pub struct StripeFit {
    /// The wave vector to draw them with. It points across them, and is 1 / period long.
    pub wave: Vec2,
    /// How many of their periods each of the wrap's two translations crosses.
    pub periods: IntVec2,
}

impl Wrap {
    /// The least change to a lattice that makes both of the wrap's translations periods of it.
    pub fn fit_lattice(&self, lattice: Basis) -> LatticeFit {
        let apply_stretch = |vector: Vec2| (self.stretch * vector.to_point()).to_vec2();
        let stretched = Basis {
            u: apply_stretch(lattice.u),
            v: apply_stretch(lattice.v),
        };
        let tile = self.basis();
        let Some(periods) = best_period_counts(stretched, tile) else {
            return LatticeFit::NONE;
        };

        let transform = transform_onto_tile(stretched, periods, tile) * self.stretch;
        LatticeFit {
            transform: if distortion(transform) > ROUNDING_ERROR {
                transform
            } else {
                Affine::IDENTITY
            },
            periods: self.is_seamless.then_some(periods),
        }
    }

    /// The stripes that repeat and are nearest to those with the given wave vector.
    pub fn fit_stripes(&self, wave: Vec2) -> StripeFit {
        // A wave vector is a normal, so it transforms by the inverse transpose.
        let [a, b, c, d, ..] = self.stretch.inverse().as_coeffs();
        let wanted = Vec2::new(a * wave.x + b * wave.y, c * wave.x + d * wave.y);

        let tile = self.basis();
        let cost = |periods: IntVec2| {
            let candidate = wave_crossing(tile, periods);
            let spacing_error = (candidate - wanted).dot(wanted);
            let angle_error = candidate.cross(wanted);
            spacing_error.powi(2) + SKEW_COST * angle_error.powi(2)
        };

        // Crossing no stripes either way would leave no stripes at all.
        let exact_periods = Vec2::new(wanted.dot(tile.u), wanted.dot(tile.v));
        let periods = whole_numbers_near(exact_periods)
            .filter(|&periods| periods != IntVec2::ZERO)
            .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
            .unwrap_or(IntVec2::new(1, 0));

        let fitted = wave_crossing(tile, periods);
        let is_unchanged = norm(fitted - wave) <= ROUNDING_ERROR * norm(wave);
        StripeFit {
            wave: if is_unchanged { wave } else { fitted },
            periods,
        }
    }
}

/// How far a transform is from the identity: the largest difference in its linear part.
pub fn distortion(transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let stretch = (a - 1.0).abs().max((d - 1.0).abs());
    stretch.max(b.abs()).max(c.abs())
}

/// How many of a lattice's periods each side of the tile should span, to distort it least.
fn best_period_counts(lattice: Basis, tile: Basis) -> Option<Torus> {
    let cost = |periods: Torus| visual_cost(transform_onto_tile(lattice, periods, tile));
    let exact_u = lattice.coordinates_of(tile.u);
    let exact_v = lattice.coordinates_of(tile.v);

    let rounded = Torus {
        u: IntVec2::nearest(exact_u),
        v: IntVec2::nearest(exact_v),
    };
    if cost(rounded) < NEGLIGIBLE_COST {
        return Some(rounded);
    }

    // Parallel counts span no area, so no transform could take them onto the tile.
    whole_numbers_near(exact_u)
        .flat_map(|u| whole_numbers_near(exact_v).map(move |v| Torus { u, v }))
        .filter(|periods| periods.u.cross(periods.v) != 0)
        .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
}

/// The transform that takes the given numbers of a lattice's periods onto the sides of the tile.
fn transform_onto_tile(lattice: Basis, periods: Torus, tile: Basis) -> Affine {
    let spanned = Basis {
        u: lattice.translation(periods.u),
        v: lattice.translation(periods.v),
    };
    tile.matrix() * spanned.matrix().inverse()
}

/// How much a transform would show. Doubling a length costs as much as halving it.
fn visual_cost(transform: Affine) -> f64 {
    let stretch_cost = |scale: f64| {
        if scale > 0.0 {
            (scale - 1.0).powi(2) / scale
        } else {
            MIRROR_COST
        }
    };
    let [a, b, c, d, ..] = transform.as_coeffs();
    stretch_cost(a) + stretch_cost(d) + SKEW_COST * (b * b + c * c)
}

/// The wave vector of the stripes of which `u` crosses `periods.x` and `v` crosses `periods.y`.
fn wave_crossing(Basis { u, v }: Basis, periods: IntVec2) -> Vec2 {
    let across_v = Vec2::new(v.y, -v.x);
    let across_u = Vec2::new(-u.y, u.x);
    (across_v * periods.x as f64 + across_u * periods.y as f64) / u.cross(v)
}

/// The 5 by 5 pairs of whole numbers around a pair of real ones, row by row.
fn whole_numbers_near(centre: Vec2) -> impl Iterator<Item = IntVec2> {
    let nearest = IntVec2::nearest(centre);
    (-2..=2).flat_map(move |y| (-2..=2).map(move |x| nearest + IntVec2::new(x, y)))
}

//! Finds the upright rectangles in which a period repeats, for exporting as a tile.
//!
//! Copies of a tile stand in columns. In a *half drop*, as on wallpaper, each column is half a tile
//! lower than the one before. Sizes are `[width, height]`, in px.

use super::{Period, TOLERANCE, denominator, is_whole};
use crate::geometry::{Basis, Vec2, norm};

impl Period {
    /// The size of the smallest upright tile, or `None` if the pattern repeats in no such tile.
    /// A side is `None` if it may have any length, as it may along upright stripes.
    pub fn upright_tile(self, half_drop: bool) -> Option<[Option<f64>; 2]> {
        let sides = self.axis_periods()?;
        if !half_drop {
            return Some(sides);
        }

        Some(match sides {
            [Some(width), Some(height)] if self.repeats_at_centre(width, height) => {
                [Some(width / 2.0), Some(height)]
            }
            // With the height doubled, the drop is a whole period.
            [width, height] => [width, height.map(|height| 2.0 * height)],
        })
    }

    /// The size of the upright tile that is nearest to `wanted`, or `wanted` if there is none.
    pub fn nearest_upright_tile(self, wanted: [f64; 2], half_drop: bool) -> [f64; 2] {
        let Some([x_period, y_period]) = self.axis_periods() else {
            return wanted;
        };
        let width_step = x_period.map(|period| if half_drop { period / 2.0 } else { period });

        let [wanted_width, wanted_height] = wanted;
        let candidates = multiples_near(wanted_width, width_step).flat_map(|width| {
            multiples_near(wanted_height, y_period).map(move |height| [width, height])
        });

        candidates
            .filter(|&[width, height]| {
                let drop = if half_drop { height / 2.0 } else { 0.0 };
                self.repeats_after(Vec2::new(width, drop))
            })
            .min_by(|&a, &b| size_mismatch(a, wanted).total_cmp(&size_mismatch(b, wanted)))
            .unwrap_or(wanted)
    }

    /// The shortest translations along x and along y. One is `None` if any length will do.
    fn axis_periods(self) -> Option<[Option<f64>; 2]> {
        match self {
            Self::Any => Some([None, None]),
            Self::Stripes(wave) => Some([wave.x, wave.y].map(|frequency| {
                let crosses_stripes = frequency.abs() > TOLERANCE * norm(wave);
                crosses_stripes.then(|| 1.0 / frequency.abs())
            })),
            Self::Lattice(basis) => {
                let width = shortest_translation_along(basis, Vec2::new(1.0, 0.0))?;
                let height = shortest_translation_along(basis, Vec2::new(0.0, 1.0))?;
                Some([Some(width), Some(height)])
            }
        }
    }

    /// Whether the centre of the smallest tile looks like its corners, as it does for bricks.
    fn repeats_at_centre(self, width: f64, height: f64) -> bool {
        match self {
            Self::Any => false,
            // Half a stripe across and half a stripe down make a whole one, or none.
            Self::Stripes(_) => true,
            Self::Lattice(_) => self.repeats_after(Vec2::new(width, height) / 2.0),
        }
    }

    fn repeats_after(self, translation: Vec2) -> bool {
        match self {
            Self::Any => true,
            Self::Stripes(wave) => is_whole(wave.dot(translation)),
            Self::Lattice(basis) => {
                let coordinates = basis.coordinates_of(translation);
                is_whole(coordinates.x) && is_whole(coordinates.y)
            }
        }
    }
}

/// The length of the lattice's shortest translation along a unit vector, if it has a short one.
fn shortest_translation_along(basis: Basis, axis: Vec2) -> Option<f64> {
    let u_off_axis = basis.u.cross(axis);
    let v_off_axis = basis.v.cross(axis);
    if u_off_axis.abs() <= TOLERANCE * norm(basis.u) {
        return Some(norm(basis.u));
    }

    // Take the fewest of `v` that a whole number of `u` brings back to the axis.
    let v_count = denominator(v_off_axis / u_off_axis)? as f64;
    let u_count = (v_count * v_off_axis / u_off_axis).round();
    Some(norm(basis.v * v_count - basis.u * u_count))
}

/// The few positive multiples of `step` that are nearest to `wanted`. With no step, just `wanted`.
fn multiples_near(wanted: f64, step: Option<f64>) -> impl Iterator<Item = f64> {
    (-2..=2)
        .map(move |extra: i32| match step {
            Some(step) => step * ((wanted / step).round() + f64::from(extra)),
            None => wanted,
        })
        .filter(|&length| length > 0.0)
}

/// How far two sizes differ. Twice the wanted length counts the same as half of it.
fn size_mismatch([width, height]: [f64; 2], [wanted_width, wanted_height]: [f64; 2]) -> f64 {
    let mismatch = |side: f64, wanted: f64| (side - wanted).powi(2) / (side * wanted);
    mismatch(width, wanted_width) + mismatch(height, wanted_height)
}

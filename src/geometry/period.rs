//! The moves that leave a regular pattern as it is, and the least that several patterns share (Loi, 4.2.3).

use std::fmt;

use super::grid::{Step, UNITS_PER_PIXEL};
use super::{Affine, Point, Rect, Torus, Vec2, norm};

/// A common period may hold so many of a pattern's own each way. Longer ones are of no use.
const MOST_REPEATS: i64 = 48;
const TOLERANCE: f64 = 1e-7;

/// Two moves that are not parallel. `u` runs along the rows of the pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Basis {
    pub u: Vec2,
    pub v: Vec2,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Period {
    /// Nothing is fixed to the plane, so every move will do.
    #[default]
    Any,
    /// That of stripes: any move whose product with this vector is whole.
    Across(Vec2),
    Both(Basis),
}

impl Basis {
    /// Takes a count of each move to the page.
    pub fn matrix(self) -> Affine {
        Affine::new([self.u.x, self.u.y, self.v.x, self.v.y, 0.0, 0.0])
    }

    pub fn vector(self, shift: Step) -> Vec2 {
        self.u * shift.x as f64 + self.v * shift.y as f64
    }

    /// How many of each move make up a vector.
    pub fn counts(self, vector: Vec2) -> Vec2 {
        Vec2::new(vector.cross(self.v), self.u.cross(vector)) / self.u.cross(self.v)
    }

    pub fn area(self) -> f64 {
        self.u.cross(self.v).abs()
    }

    /// The box around the tile at the origin.
    pub fn bounds(self) -> Rect {
        self.matrix()
            .transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0))
    }

    /// The lowest and the highest shift that may bring `own` over `window`.
    pub fn shifts_over(self, own: Rect, window: Rect) -> [Step; 2] {
        let moves = Rect::new(
            window.x0 - own.x1,
            window.y0 - own.y1,
            window.x1 - own.x0,
            window.y1 - own.y0,
        );
        let span = self.matrix().inverse().transform_rect_bbox(moves).expand();
        [(span.x0, span.y0), (span.x1, span.y1)].map(|(x, y)| Step {
            x: x as i64,
            y: y as i64,
        })
    }

    /// The nearest moves that take grid points to grid points.
    pub fn on_grid(self) -> Torus {
        let [u, v] = [self.u, self.v].map(|vector| Step::nearest(vector * UNITS_PER_PIXEL));
        Torus { u, v }
    }

    pub fn of_grid(torus: Torus) -> Self {
        Self {
            u: torus.u.vector() / UNITS_PER_PIXEL,
            v: torus.v.vector() / UNITS_PER_PIXEL,
        }
    }

    /// The same moves, with `v` as nearly across `u` as it can be.
    fn tidied(self) -> Self {
        Self {
            v: self.v - self.u * (self.v.dot(self.u) / self.u.hypot2()).round(),
            ..self
        }
    }

    /// The length of the shortest move along an axis.
    fn along(self, axis: Vec2) -> Option<f64> {
        let (first, second) = (self.u.cross(axis), self.v.cross(axis));
        if first.abs() <= TOLERANCE * norm(self.u) {
            return Some(norm(self.u));
        }
        let count = denominator(second / first)? as f64;
        Some(norm(
            self.v * count - self.u * (count * second / first).round(),
        ))
    }

    fn holds(self, vector: Vec2) -> bool {
        is_whole(self.counts(vector).x) && is_whole(self.counts(vector).y)
    }
}

fn is_whole(number: f64) -> bool {
    (number - number.round()).abs() <= TOLERANCE
}

fn denominator(number: f64) -> Option<i64> {
    (1..=MOST_REPEATS).find(|&count| is_whole(number * count as f64))
}

impl Period {
    /// The moves that both allow, unless the periods do not match.
    pub fn with(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Any, only) | (only, Self::Any) => Some(only),
            (Self::Both(own), Self::Both(Basis { u, v })) => {
                let waves =
                    [Vec2::new(v.y, -v.x), Vec2::new(-u.y, u.x)].map(|wave| wave / u.cross(v));
                waves
                    .into_iter()
                    .try_fold(Self::Both(own), |all, wave| all.with(Self::Across(wave)))
            }
            (Self::Both(basis), Self::Across(wave)) | (Self::Across(wave), Self::Both(basis)) => {
                let turns = |x: i64, y: i64| wave.dot(basis.vector(Step { x, y }));
                let along = denominator(turns(1, 0))?;
                let mut candidates =
                    (1..=MOST_REPEATS).flat_map(|y| (0..along).map(move |x| Step { x, y }));
                let down = candidates.find(|shift| is_whole(turns(shift.x, shift.y)))?;
                Some(Self::Both(
                    Basis {
                        u: basis.u * along as f64,
                        v: basis.vector(down),
                    }
                    .tidied(),
                ))
            }
            (Self::Across(own), Self::Across(wave))
                if own.cross(wave).abs() <= TOLERANCE * norm(own) * norm(wave) =>
            {
                let ratio = wave.dot(own) / own.hypot2();
                (ratio.abs() > TOLERANCE).then_some(Self::Across(own / denominator(ratio)? as f64))
            }
            (Self::Across(own), Self::Across(wave)) => {
                let [u, v] =
                    [own, -wave].map(|normal| Vec2::new(-normal.y, normal.x) / own.cross(wave));
                Some(Self::Both(Basis { u, v }.tidied()))
            }
        }
    }

    pub fn of(u: Vec2, v: Vec2) -> Self {
        Self::Both(Basis { u, v }.tidied())
    }

    pub fn basis(self) -> Option<Basis> {
        if let Self::Both(basis) = self {
            Some(basis)
        } else {
            None
        }
    }

    /// The width and the height of the smallest upright tile, if there is one. A side that may have any
    /// length has none.
    pub fn tile(self, half_drop: bool) -> Option<[Option<f64>; 2]> {
        let (sides, is_centred) = match self {
            Self::Any => ([None; 2], false),
            Self::Across(wave) => (
                [wave.x, wave.y]
                    .map(|part| (part.abs() > TOLERANCE * norm(wave)).then(|| 1.0 / part.abs())),
                true,
            ),
            Self::Both(basis) => {
                let (width, height) = (
                    basis.along(Vec2::new(1.0, 0.0))?,
                    basis.along(Vec2::new(0.0, 1.0))?,
                );
                (
                    [Some(width), Some(height)],
                    basis.holds(Vec2::new(width, height) / 2.0),
                )
            }
        };
        Some(match sides {
            _ if !half_drop => sides,
            [Some(width), Some(height)] if is_centred => [Some(width / 2.0), Some(height)],
            [width, height] => [width, height.map(|height| 2.0 * height)],
        })
    }

    /// The upright tile that is nearest to a size.
    pub fn tile_near(self, wanted: [f64; 2], half_drop: bool) -> [f64; 2] {
        let Some(straight) = self.tile(false) else {
            return wanted;
        };
        let lengths = |axis: usize, unit: Option<f64>| {
            let count = move |more: i32| {
                unit.map_or(wanted[axis], |unit| {
                    unit * ((wanted[axis] / unit).round() + f64::from(more))
                })
            };
            (-2..=2).map(count).filter(|&length| length > 0.0)
        };
        let across = lengths(
            0,
            straight[0].map(|width| if half_drop { width / 2.0 } else { width }),
        );
        let all =
            across.flat_map(|width| lengths(1, straight[1]).map(move |height| [width, height]));
        let repeats = |&[width, height]: &[f64; 2]| match (
            self,
            Vec2::new(width, if half_drop { height / 2.0 } else { 0.0 }),
        ) {
            (Self::Any, _) => true,
            (Self::Across(wave), step) => is_whole(wave.dot(step)),
            (Self::Both(basis), step) => basis.holds(step),
        };
        let misfit = |size: &[f64; 2]| {
            (0..2)
                .map(|axis| (size[axis] - wanted[axis]).powi(2) / (size[axis] * wanted[axis]))
                .sum::<f64>()
        };
        all.filter(repeats)
            .min_by(|a, b| misfit(a).total_cmp(&misfit(b)))
            .unwrap_or(wanted)
    }

    /// The move of this period that brings a point nearest to the origin, more or less.
    pub fn homewards(self, point: Point) -> Vec2 {
        match self {
            Self::Any => Vec2::ZERO,
            Self::Across(wave) => {
                let turns = wave.dot(point.to_vec2());
                wave * ((turns - turns.round()) / wave.hypot2()) - point.to_vec2()
            }
            Self::Both(basis) => -basis.vector(Step::nearest(basis.counts(point.to_vec2()))),
        }
    }

    /// The moves that span it.
    pub fn vectors(self) -> Vec<Point> {
        match self {
            Self::Any => Vec::new(),
            Self::Across(wave) => vec![(wave / wave.hypot2()).to_point()],
            Self::Both(Basis { u, v }) => vec![u.to_point(), v.to_point()],
        }
    }
}

/// As a person would measure it: the upright tile, or else along and across the rows.
impl fmt::Display for Period {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let short = |length: f64| (length * 10.0).round() / 10.0;
        match (*self, self.tile(false)) {
            (Self::Any, _) => write!(formatter, "any"),
            (Self::Across(wave), _) => write!(formatter, "{} px", short(1.0 / norm(wave))),
            (_, Some([Some(width), Some(height)])) => {
                write!(formatter, "{} × {} px", short(width), short(height))
            }
            (Self::Both(basis), _) => {
                write!(
                    formatter,
                    "{} × {} px, turned",
                    short(norm(basis.u)),
                    short(basis.area() / norm(basis.u))
                )
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::direction;

    fn squares(side: f64, angle: f64) -> Period {
        Period::of(direction(angle) * side, direction(angle + 90.0) * side)
    }

    #[test]
    fn a_merge_repeats_at_the_least_common_multiple() {
        assert_eq!(
            squares(40.0, 0.0)
                .with(squares(60.0, 90.0))
                .unwrap()
                .to_string(),
            "120 × 120 px"
        );
        assert_eq!(
            squares(40.0, 17.0)
                .with(squares(50.0, 17.0))
                .unwrap()
                .to_string(),
            "200 × 200 px, turned"
        );
        let stripes = |spacing: f64, angle: f64| Period::Across(direction(angle + 90.0) / spacing);
        assert_eq!(
            stripes(6.0, 30.0)
                .with(stripes(4.0, 210.0))
                .unwrap()
                .to_string(),
            "12 px"
        );
        assert_eq!(
            stripes(6.0, 0.0)
                .with(stripes(10.0, 90.0))
                .unwrap()
                .to_string(),
            "10 × 6 px"
        );
        assert_eq!(
            squares(30.0, 0.0)
                .with(squares(30.0 * 0.5_f64.sqrt(), 45.0))
                .unwrap()
                .to_string(),
            "30 × 30 px"
        );
    }

    #[test]
    fn periods_that_drift_apart_have_nothing_in_common() {
        assert_eq!(squares(40.0, 0.0).with(squares(40.0, 45.0)), None);
        assert_eq!(squares(100.0, 0.0).with(squares(33.333, 0.0)), None);
    }

    #[test]
    fn a_half_drop_halves_the_tile_of_bricks_and_doubles_that_of_squares() {
        let bricks = Period::of(Vec2::new(60.0, 0.0), Vec2::new(30.0, 20.0));
        assert_eq!(bricks.tile(false), Some([Some(60.0), Some(40.0)]));
        assert_eq!(bricks.tile(true), Some([Some(30.0), Some(40.0)]));
        assert_eq!(
            squares(50.0, 0.0).tile(true),
            Some([Some(50.0), Some(100.0)])
        );
        assert_eq!(bricks.tile_near([125.0, 165.0], true), [120.0, 160.0]);
        assert_eq!(bricks.tile_near([155.0, 125.0], true), [150.0, 120.0]);
    }
}

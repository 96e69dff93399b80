//! The plane rolled up, so that whatever is drawn on it repeats exactly.

use super::grid::{Step, UNITS_PER_PIXEL};
use super::{Affine, Basis, GridPoint, Point, Rect, Vec2, norm, smoothstep};

/// A skew or a turn shows more than a stretch does, by about this much.
const SKEW_COST: f64 = 9.0;
/// A field that does not repeat fades into itself over this share of the tile, on each side of a seam.
const FADE: f64 = 0.08;

/// Whole numbers that wrap around after two steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Torus {
    pub u: Step,
    pub v: Step,
}

impl Torus {
    pub fn step(self, shift: Step) -> Step {
        self.u * shift.x + self.v * shift.y
    }

    /// The tile that holds a place, and the same place in the tile at the origin.
    pub fn split(self, place: Step) -> (Step, Step) {
        let area = self.u.cross(self.v);
        let count = |swept: i64| (swept * area.signum()).div_euclid(area.abs());
        let shift = Step {
            x: count(place.cross(self.v)),
            y: count(self.u.cross(place)),
        };
        (shift, place - self.step(shift))
    }

    pub fn reduced(self, point: GridPoint) -> GridPoint {
        GridPoint::default().moved(self.split(GridPoint::default().to(point)).1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wrap {
    /// In grid units, so that rounding repeats too.
    pub torus: Torus,
    /// What all regular partitions are stretched by before each is fitted, so that they stay in step.
    pub stretch: Affine,
    /// It is an upright tile around which randomness wraps. Otherwise it only holds periods to the grid.
    pub is_seamless: bool,
}

/// How a regular partition is made to repeat.
pub struct Fitting {
    pub change: Affine,
    /// The wrap's two moves, counted in the partition's own periods, if randomness wraps.
    pub periods: Option<Torus>,
}

impl Fitting {
    pub const NONE: Self = Self {
        change: Affine::IDENTITY,
        periods: None,
    };

    /// The numbers that a cell shares with all its copies. `cycle` is what one period adds to them.
    pub fn numbers(&self, cycle: Torus, x: i64, y: i64) -> (i64, i64) {
        let wrapped = |periods: Torus| {
            Torus {
                u: cycle.step(periods.u),
                v: cycle.step(periods.v),
            }
            .split(Step { x, y })
            .1
        };
        self.periods
            .map(wrapped)
            .map_or((x, y), |own| (own.x, own.y))
    }
}

/// How far a change is from none at all.
pub fn distortion(change: Affine) -> f64 {
    let [a, b, c, d, ..] = change.as_coeffs();
    (a - 1.0)
        .abs()
        .max((d - 1.0).abs())
        .max(b.abs())
        .max(c.abs())
}

fn around(centre: Vec2) -> impl Iterator<Item = Step> + Clone {
    (0..25).map(move |number| {
        Step::nearest(centre)
            + Step {
                x: number % 5 - 2,
                y: number / 5 - 2,
            }
    })
}

impl Wrap {
    /// `fitted` is the size that regular partitions have for this tile before they are stretched.
    pub fn tile([width, height]: [f64; 2], fitted: [f64; 2], half_drop: bool) -> Self {
        let Step { x, y: half } = Step::nearest(Vec2::new(width, height / 2.0) * UNITS_PER_PIXEL);
        let torus = Torus {
            u: Step {
                x,
                y: if half_drop { half } else { 0 },
            },
            v: Step { x: 0, y: 2 * half },
        };
        Self {
            torus,
            stretch: Affine::scale_non_uniform(width / fitted[0], height / fitted[1]),
            is_seamless: true,
        }
    }

    pub fn basis(&self) -> Basis {
        Basis::of_grid(self.torus)
    }

    /// The upright tile at the origin.
    pub fn rect(&self) -> Rect {
        Rect::new(0.0, 0.0, self.basis().u.x, self.basis().v.y)
    }

    /// The least change to a partition that makes both moves periods of it.
    pub fn fit(&self, own: Basis) -> Fitting {
        let [u, v] = [own.u, own.v].map(|vector| (self.stretch * vector.to_point()).to_vec2());
        let (own, target) = (Basis { u, v }, self.basis());
        let change = |periods: Torus| {
            target.matrix()
                * Basis {
                    u: own.vector(periods.u),
                    v: own.vector(periods.v),
                }
                .matrix()
                .inverse()
        };
        let cost = |periods: &Torus| {
            let [a, b, c, d, ..] = change(*periods).as_coeffs();
            let squared = |scale: f64| {
                if scale > 0.0 {
                    (scale - 1.0).powi(2) / scale
                } else {
                    1e9
                }
            };
            squared(a) + squared(d) + SKEW_COST * (b * b + c * c)
        };
        let (across, down) = (own.counts(target.u), own.counts(target.v));
        let all = around(across).flat_map(|u| around(down).map(move |v| Torus { u, v }));
        let nearest = Some(Torus {
            u: Step::nearest(across),
            v: Step::nearest(down),
        })
        .filter(|nearest| cost(nearest) < 1e-8);
        let best = nearest.or_else(|| {
            all.filter(|periods| periods.u.cross(periods.v) != 0)
                .min_by(|a, b| cost(a).total_cmp(&cost(b)))
        });
        let Some(periods) = best else {
            return Fitting::NONE;
        };
        let change =
            Some(change(periods) * self.stretch).filter(|&change| distortion(change) > 1e-12);
        Fitting {
            change: change.unwrap_or(Affine::IDENTITY),
            periods: self.is_seamless.then_some(periods),
        }
    }

    /// The nearest wave of stripes that repeats, and how many of its periods each move crosses.
    pub fn fit_wave(&self, own: Vec2) -> (Vec2, Step) {
        let (Basis { u, v }, [a, b, c, d, ..]) = (self.basis(), self.stretch.inverse().as_coeffs());
        let wanted = Vec2::new(a * own.x + b * own.y, c * own.x + d * own.y);
        let wave = |turns: Step| {
            (Vec2::new(v.y, -v.x) * turns.x as f64 + Vec2::new(-u.y, u.x) * turns.y as f64)
                / u.cross(v)
        };
        let cost = |turns: &Step| {
            (wave(*turns) - wanted).dot(wanted).powi(2)
                + SKEW_COST * wave(*turns).cross(wanted).powi(2)
        };
        let candidates = around(Vec2::new(wanted.dot(u), wanted.dot(v)))
            .filter(|&turns| turns != Step::default());
        let turns = candidates
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .unwrap_or(Step { x: 1, y: 0 });
        (
            if norm(wave(turns) - own) <= 1e-12 * norm(own) {
                own
            } else {
                wave(turns)
            },
            turns,
        )
    }

    /// Squares of about a size that fill the tile: their sides, and how their numbers wrap.
    pub fn squares(&self, size: f64) -> (Vec2, Torus) {
        let (tile, parts) = (self.rect(), if self.torus.u.y == 0 { 1 } else { 2 });
        let count = |length: f64| (length / size).round().clamp(1.0, 1e9) as i64;
        let (columns, rows) = (count(tile.x1), parts * count(tile.y1 / parts as f64));
        let torus = Torus {
            u: Step {
                x: columns,
                y: rows / 2 * (parts - 1),
            },
            v: Step { x: 0, y: rows },
        };
        (
            Vec2::new(tile.x1 / columns as f64, tile.y1 / rows as f64),
            torus,
        )
    }

    /// The move from the upright tile to its copy that holds a point.
    pub fn offset_of(&self, point: Point) -> Vec2 {
        let (Basis { u, v }, point) = (self.basis(), GridPoint::nearest(point).point());
        let across = u * (point.x / u.x).floor();
        across + v * ((point.y - across.y) / v.y).floor()
    }

    /// How many equal moves of the wrap make up a vector, if it is one of them.
    pub fn repeats_in(&self, vector: Vec2) -> Option<i64> {
        let shift = Step::nearest(self.basis().counts(vector));
        (shift != Step::default() && norm(self.basis().vector(shift) - vector) < 0.01)
            .then(|| shift.common_factor().0)
    }

    /// Points in and just around the tile with their weights, whose mix repeats with no step in it.
    pub fn blend(&self, point: Point) -> impl Iterator<Item = (Point, f64)> {
        let Basis { u, v } = self.basis();
        let pair = |point: Point, place: f64, step: Vec2| {
            let seam = place.round();
            let share = smoothstep(0.5 + (place - seam) / (2.0 * FADE));
            [
                (point - step * seam, share),
                (point - step * (seam - 1.0), 1.0 - share),
            ]
            .into_iter()
            .filter(|own| own.1 > 0.0)
        };
        pair(point, point.x / u.x, u).flat_map(move |(point, weight)| {
            pair(point, point.y / v.y, v).map(move |(point, own)| (point, own * weight))
        })
    }
}

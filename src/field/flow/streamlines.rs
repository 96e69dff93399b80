//! Evenly spaced streamlines, after Jobard and Lefer: each new line starts one spacing beside an old one,
//! and stops when it comes too near any.

use std::collections::VecDeque;

use super::{Ground, Sampled, Walker, in_space};
use crate::base::{Progress, Result, limits};
use crate::geometry::complex::{root, times};
use crate::geometry::{Key, Point, Rect, Vec2, direction};
use crate::surface::{Buckets, Spot, Vec3, reference, turned};

pub struct Streamlines<'a> {
    pub flow: &'a Sampled,
    /// In px.
    pub spacing: &'a dyn Fn(Vec3) -> Result<f64>,
    /// A line stops at this share of the spacing from another.
    pub nearest: f64,
    /// Clockwise from the flow, in degrees.
    pub angle: f64,
    /// The shortest and the longest line, in px.
    pub lengths: (f64, f64),
    /// On a page, the box to fill.
    pub window: Rect,
    pub seed: Key,
}

/// A point of a line.
#[derive(Clone, Copy)]
pub struct Bead {
    pub spot: Spot,
    pub normal: Vec3,
    direction: Vec3,
    spacing: f64,
    /// How far along its line, from where that was started.
    along: f64,
}

/// Places spread all over a ground, about a spacing apart, in no order.
pub fn scattered(
    ground: &Ground,
    window: Rect,
    spacing: f64,
    seed: Key,
) -> Result<Vec<(Spot, Key)>> {
    let area = if let Ground::Shell(shell) = ground {
        shell.area()
    } else {
        window.area()
    };
    limits::SOWN.check(
        area / (spacing * spacing),
        || format!("a spacing of {spacing} px"),
        "Try a wider one.",
    )?;
    let mut spots: Vec<_> = if let Ground::Shell(shell) = ground {
        let count = (area / (spacing * spacing)).ceil();
        let spot = |key: Key, number: f64| {
            (
                shell.spot_at((number + key.with(2).unit()) / count, key),
                key,
            )
        };
        (0..count as u64)
            .map(|number| spot(seed.with(number), number as f64))
            .collect()
    } else {
        let squares = window.scale_from_origin(1.0 / spacing).expand();
        let all = (squares.y0 as i64..squares.y1 as i64).flat_map(|row| {
            (squares.x0 as i64..squares.x1 as i64).map(move |column| (column, row))
        });
        let point = |key: Key, column: i64, row: i64| {
            (
                Point::new(
                    (column as f64 + key.with(0).unit()) * spacing,
                    (row as f64 + key.with(1).unit()) * spacing,
                ),
                key,
            )
        };
        let points = all
            .map(|(column, row)| point(seed.at(column, row), column, row))
            .filter(|(point, _)| window.contains(*point));
        points
            .map(|(point, key)| {
                (
                    Spot {
                        face: 0,
                        point: in_space(point),
                    },
                    key,
                )
            })
            .collect()
    };
    spots.sort_by_key(|spot| spot.1);
    Ok(spots)
}

struct Drawn {
    beads: Vec<Bead>,
    near: Buckets,
}

impl Drawn {
    /// A bead on the far side of a thin part is near, and is not in the way.
    fn is_crowded(&self, bead: &Bead, reach: f64, counts: impl Fn(usize, &Bead) -> bool) -> bool {
        self.near.any(bead.spot.point, reach, |number| {
            self.beads.get(number).is_some_and(|other| {
                other.spot.point.distance_squared(bead.spot.point) < reach * reach
                    && other.normal.dot(bead.normal) > -0.2
                    && counts(number, other)
            })
        })
    }

    fn add(&mut self, bead: Bead) {
        self.near.insert(self.beads.len(), bead.spot.point, 0.0);
        self.beads.push(bead);
    }

    fn take_back(&mut self, first: usize) {
        self.beads
            .drain(first..)
            .for_each(|bead| self.near.forget_from(first, bead.spot.point));
    }
}

impl Streamlines<'_> {
    pub fn trace(&self, progress: &Progress) -> Result<Vec<Vec<Bead>>> {
        let (ground, mut lines) = (&self.flow.ground, Vec::new());
        let starts = scattered(
            ground,
            self.window,
            ground.side().min(self.window.size().max_side().max(8.0)) / 24.0,
            self.seed,
        )?;
        let mut spacings = starts
            .iter()
            .map(|start| (self.spacing)(start.0.point))
            .collect::<Result<Vec<_>>>()?;
        let area = if let Ground::Shell(shell) = ground {
            shell.area()
        } else {
            self.window.area()
        };
        let beads: f64 = spacings
            .iter()
            .map(|&spacing| area / spacing / self.step(spacing) / starts.len() as f64)
            .sum();
        let check =
            |beads: f64| limits::BEADS.check(beads, || "this spacing".into(), "Try a wider one.");
        check(beads)?;
        spacings.sort_by(f64::total_cmp);
        let mut drawn = Drawn {
            beads: Vec::new(),
            near: Buckets::new(
                spacings
                    .get(spacings.len() / 4)
                    .map_or(1.0, |spacing| 1.5 * spacing),
            ),
        };
        for (start, _) in starts {
            let mut seeds = VecDeque::from([(start, reference(ground.normal(start)))]);
            while let Some((seed, heading)) = seeds.pop_front() {
                progress.check_cancelled()?;
                let Some(line) = self.line(seed, heading, &mut drawn)? else {
                    continue;
                };
                check(drawn.beads.len() as f64)?;
                for (bead, side) in line
                    .iter()
                    .step_by(2)
                    .flat_map(|bead| [(bead, 1.0), (bead, -1.0)])
                {
                    let beside = ground.walk(
                        bead.spot,
                        bead.normal.cross(bead.direction) * side,
                        bead.spacing,
                    );
                    seeds
                        .extend(beside.map(|(spot, across)| {
                            (spot, across.cross(ground.normal(spot)) * side)
                        }));
                }
                lines.push(line);
            }
        }
        Ok(lines)
    }

    fn step(&self, spacing: f64) -> f64 {
        self.flow.ground.step().min(0.8 * self.nearest * spacing)
    }

    /// Of a symmetric flow's directions, it takes the one nearest to `heading`.
    fn line(&self, seed: Spot, heading: Vec3, drawn: &mut Drawn) -> Result<Option<Vec<Bead>>> {
        let (ground, first) = (&self.flow.ground, drawn.beads.len());
        let is_within = |spot: Spot| {
            matches!(ground, Ground::Shell(_)) || self.window.contains(super::on_page(spot.point))
        };
        let aside: Vec2 = crate::geometry::complex::power(direction(-self.angle), self.flow.ways);
        let direction = turned(
            heading,
            ground.normal(seed),
            root(
                times(self.flow.at(seed, heading).power, aside),
                self.flow.ways,
            ),
        );
        let start = Bead {
            spot: seed,
            normal: ground.normal(seed),
            direction,
            spacing: (self.spacing)(seed.point)?,
            along: 0.0,
        };
        if !is_within(seed) || drawn.is_crowded(&start, 0.95 * start.spacing, |_, _| true) {
            return Ok(None);
        }
        drawn.add(start);
        let mut is_ring = false;
        for sign in [1.0, -1.0] {
            let (mut walker, mut last) = (
                Walker::new(ground, Some(self.flow), seed, direction * sign),
                start,
            );
            while !is_ring
                && last.along.abs() < self.lengths.1 / 2.0
                && drawn.beads.len() - first < 1 << 20
            {
                let Some(gone) = walker
                    .step(self.step(last.spacing), f64::MAX)
                    .filter(|_| is_within(last.spot))
                else {
                    break;
                };
                let (spot, spacing) = (walker.spot, (self.spacing)(walker.spot.point)?);
                last = Bead {
                    spot,
                    normal: ground.normal(spot),
                    direction: walker.direction * sign,
                    spacing,
                    along: last.along + sign * gone,
                };
                let is_other = |number: usize, other: &Bead| {
                    number < first || (other.along - last.along).abs() > 2.0 * spacing
                };
                if drawn.is_crowded(&last, self.nearest * spacing, is_other) {
                    let gap = seed.point - spot.point;
                    is_ring = sign > 0.0
                        && last.along > 2.0 * spacing
                        && gap.length() < self.nearest * spacing
                        && gap.normalize_or_zero().dot(last.direction) > 0.95;
                    break;
                }
                drawn.add(last);
            }
        }
        let mut line = drawn.beads[first..].to_vec();
        line.sort_by(|a, b| a.along.total_cmp(&b.along));
        if line.len() < 2 || line[line.len() - 1].along - line[0].along < self.lengths.0 {
            drawn.take_back(first);
            return Ok(None);
        }
        line.extend(is_ring.then_some(start));
        Ok(Some(line))
    }
}

//! Triangles and hexagons. Both have their corners on one triangular lattice.
//!
//! The lattice's points fall into three classes, and every edge runs from one class to the next. So a
//! shape placed on the edges turns with the pattern, as a tiling figure needs it to.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Anchor;
use super::ruler::cycled;
use crate::base::{Result, limits};
use crate::field::Site;
use crate::geometry::grid::Step;
use crate::geometry::{
    Area, Basis, Border, Curves, Key, Labels, Line, Point, Rect, Torus, direction,
};
use crate::planar::{Naming, Pattern};

type Corner = (i64, i64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tile {
    Triangle,
    Hexagon,
}

pub struct Lattice {
    pub tile: Tile,
    /// The length of an edge.
    pub side: f64,
    pub angle: f64,

    /// For the two ways a triangle can point, or for hexagons so that no two neighbours share one of three.
    pub face_labels: Vec<Labels>,
    /// For the three directions of edges.
    pub edge_labels: Vec<Labels>,
}

fn class((i, j): Corner) -> i64 {
    (i - j).rem_euclid(3)
}

impl Lattice {
    pub fn draw(&self, site: &Site, border: Border) -> Result<Pattern> {
        super::partition(site, border, |window| self.lay_out(site, window))
    }

    /// The cells that belong to a lattice point, clockwise, each with its place in the cycle of labels.
    fn cells_at(&self, (i, j): Corner) -> Vec<(Vec<Corner>, i64)> {
        let around = |steps: &[Corner]| steps.iter().map(|(di, dj)| (i + di, j + dj)).collect();
        match self.tile {
            Tile::Triangle => vec![
                (around(&[(0, 0), (1, 0), (0, 1)]), 0),
                (around(&[(1, 0), (1, 1), (0, 1)]), 1),
            ],
            Tile::Hexagon if class((i, j)) == 0 => {
                vec![(
                    around(&[(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]),
                    j.rem_euclid(3),
                )]
            }
            Tile::Hexagon => Vec::new(),
        }
    }

    fn lay_out(&self, site: &Site, window: Rect) -> Result<Curves> {
        let (first, second) = (
            direction(self.angle) * self.side,
            direction(self.angle + 60.0) * self.side,
        );
        // Edges run the same ways again after three sides, and three labels of hexagons after three rows.
        let has_rows = self.tile == Tile::Hexagon && self.face_labels.len() > 1;
        let cycle = Torus {
            u: Step { x: 3, y: 0 },
            v: if has_rows {
                Step { x: 0, y: 3 }
            } else {
                Step { x: 1, y: 1 }
            },
        };
        let sides = Basis {
            u: first,
            v: second,
        };
        let periods = Basis {
            u: sides.vector(cycle.u),
            v: sides.vector(cycle.v),
        };
        let fitting = super::fitting(site, Anchor::CORNER, periods);
        let to_page = fitting.change * sides.matrix();
        let key: fn(Key, Step, u64) -> Key = match self.tile {
            Tile::Triangle => |seed, at, part| seed.at(at.x, at.y).with(part),
            Tile::Hexagon => |seed, at, _| seed.at(at.x, at.y).with(at.y.rem_euclid(3) as u64),
        };
        let mut named = Vec::new();
        let place = |(i, j): Corner| to_page * Point::new(i as f64, j as f64);
        let near = window.inflate(2.0 * self.side, 2.0 * self.side);
        let span = to_page.inverse().transform_rect_bbox(near).expand();
        let count = span.area()
            * if self.tile == Tile::Triangle {
                1.0
            } else {
                0.2
            };
        limits::CELLS.check(
            count,
            || format!("a side of {} px", self.side),
            "Try a longer side.",
        )?;

        let (mut curves, mut edges) = (Curves::default(), FxHashMap::default());
        for j in span.y0 as i64..=span.y1 as i64 {
            site.progress().check_cancelled()?;
            let row = (span.x0 as i64..=span.x1 as i64).filter(|&i| near.contains(place((i, j))));
            for (i, (corners, number)) in
                row.flat_map(|i| self.cells_at((i, j)).into_iter().map(move |cell| (i, cell)))
            {
                let (x, y) = fitting.numbers(cycle, i, j);
                let area = Area {
                    labels: cycled(&self.face_labels, number),
                    ..Area::keyed(key(site.key, Step { x, y }, number as u64))
                };
                named.extend(super::is_patch(site).then_some((Step { x, y }, number as u64)));
                let inside = Some(curves.push_area(area));
                for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                    let forwards = (class(a) + 1) % 3 == class(b);
                    let (from, to) = if forwards { (a, b) } else { (b, a) };
                    let index = match edges.entry((from, to)) {
                        Entry::Occupied(known) => known.remove(),
                        Entry::Vacant(new) => {
                            let labels = cycled(
                                &self.edge_labels,
                                if a.1 == b.1 {
                                    0
                                } else {
                                    1 + i64::from(a.0 != b.0)
                                },
                            );
                            let (x, y) = fitting.numbers(cycle, from.0, from.1);
                            let key = site.key.at(x, y).at(x + to.0 - from.0, y + to.1 - from.1);
                            curves.push(
                                [place(from), place(to)],
                                Line {
                                    labels,
                                    ..Line::keyed(key)
                                },
                            );
                            *new.insert(curves.len() - 1)
                        }
                    };
                    let line = &mut curves.lines_mut()[index];
                    *if forwards {
                        &mut line.right
                    } else {
                        &mut line.left
                    } = inside;
                }
            }
        }
        if !named.is_empty() {
            site.scope.survey.findings().namings.push(Naming {
                key,
                seed: site.key,
                periods,
                cycle,
                faces: named,
            });
        }
        Ok(curves)
    }
}

//! Partitions into triangles or hexagons. Both have their corners on one triangular lattice.
//!
//! The lattice's points fall into three classes, so that no two neighbours are of one class, and
//! every edge runs from one class to the next. A shape placed on the edges therefore turns with the
//! pattern, as a tiling figure needs it to. Hexagons are centred on the points of class 0.
//!
//! A cell is known by the point that it belongs to, and by its *variant*, which picks its label.
//! For a triangle that is which of the point's two it is, and for a hexagon its row modulo 3.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::partition::{self, Anchor};
use super::ruler::label_in_cycle;
use crate::base::{Result, limits};
use crate::field::Site;
use crate::geometry::grid::IntVec2;
use crate::geometry::{
    Affine, Area, AreaId, Basis, BorderMode, Curves, Key, Labels, LatticeFit, LineAttributes,
    Point, Rect, Torus, direction,
};
use crate::planar::{FaceNaming, LatticeFace, Pattern};

// The corners of the cells, clockwise, as steps from the lattice point that the cell belongs to.
const FIRST_TRIANGLE: [[i64; 2]; 3] = [[0, 0], [1, 0], [0, 1]];
const SECOND_TRIANGLE: [[i64; 2]; 3] = [[1, 0], [1, 1], [0, 1]];
const HEXAGON: [[i64; 2]; 6] = [[1, 0], [0, 1], [-1, 1], [-1, 0], [0, -1], [1, -1]];

/// The shape of a lattice's cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LatticeTile {
    Triangle,
    Hexagon,
}

/// The settings of a partition into triangles or hexagons.
pub struct Lattice {
    pub tile: LatticeTile,
    /// The length of an edge, in px.
    pub side: f64,
    /// The direction of the lattice's first axis, in degrees.
    pub angle: f64,
    /// For triangles, one for each way that they can point. For hexagons, three are dealt out so
    /// that no two neighbours have the same.
    pub face_labels: Vec<Labels>,
    /// One for each of the three directions of edges.
    pub edge_labels: Vec<Labels>,
}

impl Lattice {
    /// Covers the site's region with the lattice's cells.
    pub fn draw(&self, site: &Site, border: BorderMode) -> Result<Pattern> {
        partition::cover_region(site, border, |window| self.lay_out(site, window))
    }

    fn lay_out(&self, site: &Site, window: Rect) -> Result<Curves> {
        let mut builder = LatticeBuilder::new(self, site);
        let to_page = builder.to_page;

        // No cell reaches further than two sides from the point that it belongs to.
        let reach = window.inflate(2.0 * self.side, 2.0 * self.side);
        let span = to_page.inverse().transform_rect_bbox(reach).expand();
        self.check_cell_count(span)?;

        for j in span.y0 as i64..=span.y1 as i64 {
            site.progress().check_cancelled()?;
            for i in span.x0 as i64..=span.x1 as i64 {
                let point = LatticePoint { i, j };
                if reach.contains(point.on_page(to_page)) {
                    builder.add_cells_at(point);
                }
            }
        }
        Ok(builder.finish())
    }

    /// Refuses too many cells. `span` is the box around the window in lattice coordinates.
    fn check_cell_count(&self, span: Rect) -> Result<()> {
        // A point has two triangles, or a third of a hexagon. Those counts are about halved, since
        // the window is a parallelogram in these coordinates, and may fill only half of its box.
        let cells_per_point = match self.tile {
            LatticeTile::Triangle => 1.0,
            LatticeTile::Hexagon => 0.2,
        };
        limits::CELLS.check(
            span.area() * cells_per_point,
            || format!("a side of {} px", self.side),
            "Try a longer side.",
        )
    }

    /// Two steps on the lattice after which the pattern repeats.
    fn cycle(&self) -> Torus {
        // Edges run the same ways again after any step that keeps to a class. The three labels of
        // hexagons take three rows to come round.
        let rows_differ = self.tile == LatticeTile::Hexagon && self.face_labels.len() > 1;
        let u = IntVec2 { x: 3, y: 0 };
        let v = if rows_differ {
            IntVec2 { x: 0, y: 3 }
        } else {
            IntVec2 { x: 1, y: 1 }
        };
        Torus { u, v }
    }

    /// The function that keys a face from a seed, its lattice point and its variant. A hexagon's
    /// variant is taken from the point, since its copy in another tile may lie in another row.
    fn face_key_function(&self) -> fn(Key, IntVec2, u64) -> Key {
        match self.tile {
            LatticeTile::Triangle => {
                |seed, point, variant| seed.with_cell(point.x, point.y).with(variant)
            }
            LatticeTile::Hexagon => |seed, point, _| {
                let variant = point.y.rem_euclid(3) as u64;
                seed.with_cell(point.x, point.y).with(variant)
            },
        }
    }
}

/// A point of the lattice, counted along two axes that are 60° apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LatticePoint {
    i: i64,
    j: i64,
}

impl LatticePoint {
    fn class(self) -> i64 {
        (self.i - self.j).rem_euclid(3)
    }

    fn moved(self, [di, dj]: [i64; 2]) -> Self {
        Self {
            i: self.i + di,
            j: self.j + dj,
        }
    }

    fn on_page(self, to_page: Affine) -> Point {
        to_page * Point::new(self.i as f64, self.j as f64)
    }
}

/// Derives keys from lattice points, so that all copies of a cell in a seamless repeat get one key.
struct LatticeKeys {
    seed: Key,
    /// The two steps on the lattice after which the pattern repeats.
    cycle: Torus,
    /// How the lattice was fitted to the tile, if there is one.
    fit: LatticeFit,
}

impl LatticeKeys {
    /// The coordinates that a point has in common with its copies in the other tiles.
    fn wrapped(&self, point: LatticePoint) -> IntVec2 {
        self.fit
            .wrap_cell(self.cycle, IntVec2::new(point.i, point.j))
    }

    fn edge_key(&self, from: LatticePoint, to: LatticePoint) -> Key {
        let IntVec2 { x, y } = self.wrapped(from);
        self.seed
            .with_cell(x, y)
            .with_cell(x + to.i - from.i, y + to.j - from.j)
    }
}

/// A lattice partition while it is being drawn.
struct LatticeBuilder<'a> {
    lattice: &'a Lattice,
    site: &'a Site,
    keys: LatticeKeys,
    /// The two steps after which the pattern repeats, as vectors on the page.
    periods: Basis,
    to_page: Affine,
    curves: Curves,
    /// The curve of each edge that has a cell on only one side so far, by its start and its end.
    open_edges: FxHashMap<(LatticePoint, LatticePoint), usize>,
    /// The point and the variant from which each face's key was derived. They are kept only for a
    /// *patch*: a sample that is copied to tile a larger map, whose other faces need keys too.
    patch_faces: Vec<LatticeFace>,
}

impl<'a> LatticeBuilder<'a> {
    /// Works out where the lattice lies on the page, and reports its periods.
    fn new(lattice: &'a Lattice, site: &'a Site) -> Self {
        let axes = Basis {
            u: direction(lattice.angle) * lattice.side,
            v: direction(lattice.angle + 60.0) * lattice.side,
        };
        let cycle = lattice.cycle();
        let periods = Basis {
            u: axes.translation(cycle.u),
            v: axes.translation(cycle.v),
        };

        let fit = partition::fit_periods(site, Anchor::CORNER, periods);
        let to_page = fit.transform * axes.matrix();
        let keys = LatticeKeys {
            seed: site.key,
            cycle,
            fit,
        };
        Self {
            lattice,
            site,
            keys,
            periods,
            to_page,
            curves: Curves::default(),
            open_edges: FxHashMap::default(),
            patch_faces: Vec::new(),
        }
    }

    /// Adds the cells that belong to a point: two triangles, or the hexagon around it.
    fn add_cells_at(&mut self, point: LatticePoint) {
        match self.lattice.tile {
            LatticeTile::Triangle => {
                self.add_cell(point, &FIRST_TRIANGLE, 0);
                self.add_cell(point, &SECOND_TRIANGLE, 1);
            }
            LatticeTile::Hexagon if point.class() == 0 => {
                self.add_cell(point, &HEXAGON, point.j.rem_euclid(3));
            }
            LatticeTile::Hexagon => {}
        }
    }

    /// Adds one cell. `variant` is its place in the cycle of face labels.
    fn add_cell(&mut self, point: LatticePoint, corners: &[[i64; 2]], variant: i64) {
        let wrapped = self.keys.wrapped(point);
        if partition::is_patch(self.site) {
            self.patch_faces.push(LatticeFace {
                coordinates: wrapped,
                part: variant as u64,
            });
        }

        let face_key = self.lattice.face_key_function();
        let cell = self.curves.push_area(Area {
            labels: label_in_cycle(&self.lattice.face_labels, variant),
            ..Area::keyed(face_key(self.site.key, wrapped, variant as u64))
        });

        for (&start, &end) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            self.add_side(cell, point.moved(start), point.moved(end));
        }
    }

    /// Makes the edge between two corners bound a cell. They are given clockwise around it.
    fn add_side(&mut self, cell: AreaId, start: LatticePoint, end: LatticePoint) {
        // The edge runs from one class to the next. If that is clockwise, the cell is on its right.
        let runs_clockwise = (start.class() + 1) % 3 == end.class();
        if runs_clockwise {
            let curve = self.edge_curve(start, end);
            self.curves.lines_mut()[curve].right = Some(cell);
        } else {
            let curve = self.edge_curve(end, start);
            self.curves.lines_mut()[curve].left = Some(cell);
        }
    }

    /// The index of an edge's curve. The first cell to ask for it adds it, and the second finds it.
    fn edge_curve(&mut self, from: LatticePoint, to: LatticePoint) -> usize {
        match self.open_edges.entry((from, to)) {
            Entry::Occupied(entry) => entry.remove(),
            Entry::Vacant(entry) => {
                let line = LineAttributes {
                    labels: label_in_cycle(&self.lattice.edge_labels, edge_direction(from, to)),
                    ..LineAttributes::keyed(self.keys.edge_key(from, to))
                };
                let ends = [from.on_page(self.to_page), to.on_page(self.to_page)];
                self.curves.push(ends, line);
                *entry.insert(self.curves.len() - 1)
            }
        }
    }

    /// Returns the curves, and reports how the faces were keyed if a tiled map needs that.
    fn finish(self) -> Curves {
        if !self.patch_faces.is_empty() {
            let naming = FaceNaming {
                hash: self.lattice.face_key_function(),
                seed: self.site.key,
                periods: self.periods,
                cells_per_period: self.keys.cycle,
                faces: self.patch_faces,
            };
            self.site.scope.survey.findings().namings.push(naming);
        }
        self.curves
    }
}

/// 0 for an edge along the first axis, 1 along the second, and 2 in the third direction.
fn edge_direction(from: LatticePoint, to: LatticePoint) -> i64 {
    if from.j == to.j {
        0
    } else if from.i == to.i {
        1
    } else {
        2
    }
}

//! What a flow lies on and a grammar grows on. The page is the plane z = 0, seen from the front.

use std::sync::Arc;

use crate::geometry::{Point, Rect, Vec2};
use crate::surface::{SIDE, Shell, Spot, Vec3};

/// A flow on a page is known on a grid with so many squares along its longer side.
const SQUARES: f64 = 160.0;
/// And on so many more beyond each side.
const MARGIN: usize = 8;
/// The longest step of a trace on a surface, in px.
const LONGEST_STEP: f64 = 5.0;

#[derive(Clone, Debug)]
pub enum Ground {
    /// With its page.
    Plane(Rect),
    Shell(Arc<Shell>),
}

impl PartialEq for Ground {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Plane(own), Self::Plane(other)) => own == other,
            (Self::Shell(own), Self::Shell(other)) => Arc::ptr_eq(own, other),
            _ => false,
        }
    }
}

pub fn in_space(point: Point) -> Vec3 {
    Vec3::new(point.x, -point.y, 0.0)
}

pub fn on_page(point: Vec3) -> Point {
    Point::new(point.x, -point.y)
}

/// The grid over a page.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub corner: Point,
    pub side: f64,
    pub columns: usize,
    pub rows: usize,
}

/// The places at which a flow is known: those of the grid, row by row, or a shell's vertices.
pub struct Nodes {
    pub points: Vec<Vec3>,
    pub normals: Vec<Vec3>,
}

impl Grid {
    pub fn over(page: Rect) -> Self {
        let side = page.size().max_side().max(1.0) / SQUARES;
        let [columns, rows] = [page.width(), page.height()]
            .map(|length| (length / side).ceil() as usize + 2 * MARGIN + 1);
        Self {
            corner: page.origin() - Vec2::splat(side * MARGIN as f64),
            side,
            columns,
            rows,
        }
    }

    /// The node at the top left of a point's square, and how far into that square the point is.
    pub fn square(&self, point: Vec3) -> (usize, Vec2) {
        let at = (on_page(point) - self.corner) / self.side;
        let (x, y) = (
            at.x.clamp(0.0, self.columns as f64 - 1.000_001),
            at.y.clamp(0.0, self.rows as f64 - 1.000_001),
        );
        (
            y as usize * self.columns + x as usize,
            Vec2::new(x - (x as usize) as f64, y - (y as usize) as f64),
        )
    }
}

impl Ground {
    pub fn nodes(&self) -> Nodes {
        match self {
            Self::Plane(page) => {
                let Grid {
                    corner,
                    side,
                    columns,
                    rows,
                } = Grid::over(*page);
                let point = |node: usize| {
                    in_space(
                        corner + Vec2::new((node % columns) as f64, (node / columns) as f64) * side,
                    )
                };
                Nodes {
                    points: (0..columns * rows).map(point).collect(),
                    normals: vec![Vec3::Z; columns * rows],
                }
            }
            Self::Shell(shell) => Nodes {
                points: shell.mesh.points.clone(),
                normals: shell.normals.clone(),
            },
        }
    }

    pub fn neighbours(&self, node: usize) -> Vec<u32> {
        match self {
            Self::Plane(page) => {
                let Grid { columns, rows, .. } = Grid::over(*page);
                let (column, row) = (node % columns, node / columns);
                let sides = [
                    (column > 0, node.wrapping_sub(1)),
                    (column + 1 < columns, node + 1),
                    (row > 0, node.wrapping_sub(columns)),
                    (row + 1 < rows, node + columns),
                ];
                sides
                    .into_iter()
                    .filter(|side| side.0)
                    .map(|side| side.1 as u32)
                    .collect()
            }
            Self::Shell(shell) => shell.neighbours(node),
        }
    }

    /// The length that shares of it are measured by.
    pub fn side(&self) -> f64 {
        if let Self::Plane(page) = self {
            page.size().max_side()
        } else {
            SIDE
        }
    }

    /// How far a trace may go before it asks the flow again.
    pub fn step(&self) -> f64 {
        match self {
            Self::Plane(page) => 0.75 * Grid::over(*page).side,
            Self::Shell(shell) => (0.6 * shell.mean_edge).clamp(1.0, LONGEST_STEP),
        }
    }

    pub fn normal(&self, spot: Spot) -> Vec3 {
        if let Self::Shell(shell) = self {
            shell.normal(spot)
        } else {
            Vec3::Z
        }
    }

    /// See [`Shell::walk`].
    pub fn walk(&self, from: Spot, direction: Vec3, distance: f64) -> Option<(Spot, Vec3)> {
        match self {
            Self::Plane(_) => Some((
                Spot {
                    point: from.point + direction * distance,
                    ..from
                },
                direction,
            )),
            Self::Shell(shell) => shell.walk(from, direction, distance),
        }
    }

    /// The nearest spot to shares of the way across, down and to the front: of the page, or of a cube around the surface.
    pub fn spot(&self, shares: Vec3) -> Spot {
        match self {
            Self::Plane(page) => Spot {
                face: 0,
                point: in_space(
                    page.origin() + (shares.x * page.width(), shares.y * page.height()),
                ),
            },
            Self::Shell(shell) => shell.nearest((shares - 0.5) * Vec3::new(SIDE, -SIDE, SIDE)),
        }
    }

    pub fn shares(&self, point: Vec3) -> Vec3 {
        match self {
            Self::Plane(page) => Vec3::new(
                (point.x - page.x0) / page.width(),
                (-point.y - page.y0) / page.height(),
                1.0,
            ),
            Self::Shell(_) => point / Vec3::new(SIDE, -SIDE, SIDE) + 0.5,
        }
    }

    /// Where on a page a field of position is asked for a point. It is thrown onto a surface from the front.
    pub fn asked_at(&self, point: Vec3, page: Rect) -> Point {
        if let Self::Shell(_) = self {
            page.center() + on_page(point).to_vec2() * (page.size().max_side() / SIDE)
        } else {
            on_page(point)
        }
    }
}

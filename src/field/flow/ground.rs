//! What a flow lies on and a grammar grows on: a page or a surface.
//!
//! Both are treated as surfaces in space, so that the same code runs on either. The page is the
//! plane z = 0, seen from the front. Its y runs down, and that of space runs up.
//!
//! A *spot* is any point on a ground, as a [`SurfacePoint`]. The *nodes* are the points at which a
//! flow is evaluated.

use std::sync::Arc;

use super::page_grid::PageGrid;
use crate::geometry::{Point, Rect};
use crate::surface::{SURFACE_SIZE, Shell, SurfacePoint, Vec3};

/// The step of a trace on a page, in squares of its grid. It is below 1 so that none is skipped.
const STEP_IN_SQUARES: f64 = 0.75;
/// The step of a trace on a surface, in mean edge lengths.
const STEP_IN_EDGES: f64 = 0.6;
/// The bounds of a step on a surface, in px.
const MIN_SHELL_STEP: f64 = 1.0;
const MAX_SHELL_STEP: f64 = 5.0;

/// The extent of the cube around a surface. Its y is negative because fractions run downwards.
const CUBE: Vec3 = Vec3::new(SURFACE_SIZE, -SURFACE_SIZE, SURFACE_SIZE);

#[derive(Clone, Debug)]
pub enum Ground {
    /// The whole plane, with the page that lies in it.
    Plane(Rect),
    /// A triangle mesh, centred on the origin and measured in px.
    Shell(Arc<Shell>),
}

/// Shells are compared by identity, since comparing their meshes would be slow.
impl PartialEq for Ground {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Plane(a), Self::Plane(b)) => a == b,
            (Self::Shell(a), Self::Shell(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

/// The places at which a flow is evaluated: the nodes of a page's grid, or a shell's vertices.
pub struct GroundNodes {
    pub points: Vec<Vec3>,
    pub normals: Vec<Vec3>,
}

pub fn page_to_space(point: Point) -> Vec3 {
    Vec3::new(point.x, -point.y, 0.0)
}

/// Drops a point's depth.
pub fn space_to_page(point: Vec3) -> Point {
    Point::new(point.x, -point.y)
}

/// A point of the page as a spot on [`Ground::Plane`], where the face has no meaning.
pub(super) fn spot_on_page(point: Point) -> SurfacePoint {
    SurfacePoint {
        face: 0,
        point: page_to_space(point),
    }
}

/// Nodes.
impl Ground {
    pub(super) fn nodes(&self) -> GroundNodes {
        match self {
            Self::Plane(page) => {
                let grid = PageGrid::over(*page);
                let points =
                    (0..grid.node_count()).map(|node| page_to_space(grid.node_point(node)));
                GroundNodes {
                    points: points.collect(),
                    normals: vec![Vec3::Z; grid.node_count()],
                }
            }
            Self::Shell(shell) => GroundNodes {
                points: shell.mesh.points.clone(),
                normals: shell.normals.clone(),
            },
        }
    }

    /// The nodes that are one edge away from a node.
    pub(super) fn neighbours(&self, node: usize) -> Vec<u32> {
        match self {
            Self::Plane(page) => {
                let grid = PageGrid::over(*page);
                grid.neighbours(node).map(|other| other as u32).collect()
            }
            Self::Shell(shell) => shell.neighbours(node),
        }
    }
}

/// Walking.
impl Ground {
    /// How far a trace may go before it samples the flow again, in px.
    pub fn step_length(&self) -> f64 {
        match self {
            Self::Plane(page) => STEP_IN_SQUARES * PageGrid::over(*page).side,
            Self::Shell(shell) => {
                (STEP_IN_EDGES * shell.mean_edge).clamp(MIN_SHELL_STEP, MAX_SHELL_STEP)
            }
        }
    }

    pub fn normal(&self, spot: SurfacePoint) -> Vec3 {
        match self {
            Self::Plane(_) => Vec3::Z,
            Self::Shell(shell) => shell.normal(spot),
        }
    }

    /// Goes straight ahead, which on a surface is along a geodesic. Returns the spot and the
    /// direction on arrival, or `None` if the surface ends first.
    pub fn walk(
        &self,
        from: SurfacePoint,
        direction: Vec3,
        distance: f64,
    ) -> Option<(SurfacePoint, Vec3)> {
        match self {
            Self::Plane(_) => {
                let point = from.point + direction * distance;
                Some((SurfacePoint { point, ..from }, direction))
            }
            Self::Shell(shell) => shell.walk(from, direction, distance),
        }
    }
}

/// Sizes and positions.
impl Ground {
    /// The longest side of the page, or of the box around the surface, in px.
    pub fn longest_side(&self) -> f64 {
        match self {
            Self::Plane(page) => page.size().max_side(),
            Self::Shell(_) => SURFACE_SIZE,
        }
    }

    /// The area that is to be filled: a window of the plane, or all of a surface.
    pub(super) fn area_to_fill(&self, window: Rect) -> f64 {
        match self {
            Self::Plane(_) => window.area(),
            Self::Shell(shell) => shell.area(),
        }
    }

    /// The spot nearest to fractions of the way across, down and to the front. They are fractions
    /// of the page, or of a cube around the surface.
    pub fn spot_at_fractions(&self, fractions: Vec3) -> SurfacePoint {
        match self {
            Self::Plane(page) => {
                let offset = (fractions.x * page.width(), fractions.y * page.height());
                spot_on_page(page.origin() + offset)
            }
            Self::Shell(shell) => shell.nearest((fractions - 0.5) * CUBE),
        }
    }

    /// How far across, down and to the front a point is, as fractions of the page or of a cube
    /// around the surface.
    pub fn fractions_of(&self, point: Vec3) -> Vec3 {
        match self {
            Self::Plane(page) => Vec3::new(
                (point.x - page.x0) / page.width(),
                (-point.y - page.y0) / page.height(),
                1.0,
            ),
            Self::Shell(_) => point / CUBE + 0.5,
        }
    }

    /// Where on a page to sample a field of position, for a point of the ground. Such a field is
    /// projected onto a surface from the front.
    pub fn project_to_page(&self, point: Vec3, page: Rect) -> Point {
        match self {
            Self::Plane(_) => space_to_page(point),
            Self::Shell(_) => {
                let scale = page.size().max_side() / SURFACE_SIZE;
                page.center() + space_to_page(point).to_vec2() * scale
            }
        }
    }
}

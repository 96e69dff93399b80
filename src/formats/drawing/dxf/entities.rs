//! The geometry of each kind of entity, as it is seen from above.

use std::f64::consts::TAU;

use glam::DVec3;
use kurbo::BezPath;

use super::curves::{self, DxfVertex, Ellipse, Spline};
use super::records::{DxfRecord, Pair};
use crate::geometry::{Affine, Point, Vec2};

/// In the flags of a polyline or a spline.
const CLOSED: u32 = 1;

/// What an entity draws.
pub struct Figure {
    pub path: BezPath,
    pub is_filled: bool,
    /// The width of a wide polyline, in the drawing's units, or else 0.
    pub width: f64,
}

/// The figure of an entity, unless it is of a kind that is not read. `following` are the records
/// after it, which hold the vertices of an old polyline.
pub fn figure(entity: &DxfRecord, following: &[DxfRecord]) -> Option<Figure> {
    let in_plane = |path: BezPath| plane_to_world(entity) * path;
    let mut width = 0.0;

    let path = match entity.kind.as_str() {
        "LINE" => straight(&[entity.point(10), entity.point(11)], false),
        "CIRCLE" | "ARC" => in_plane(arc(entity)),
        "ELLIPSE" => ellipse(entity),
        "SPLINE" => spline(entity)?,
        "LWPOLYLINE" => {
            width = entity.number(43);
            in_plane(curves::polyline(
                &vertices(&entity.pairs),
                entity.has_flag(CLOSED),
            ))
        }
        "POLYLINE" => {
            width = entity.number(40).min(entity.number(41));
            old_polyline(entity, following)?
        }
        "3DFACE" => straight(&corners(entity, [10, 11, 12, 13]), true),
        "SOLID" | "TRACE" => in_plane(straight(&corners(entity, [10, 11, 13, 12]), true)),
        "HATCH" => in_plane(hatch(entity)?),
        _ => return None,
    };
    let is_filled = matches!(entity.kind.as_str(), "SOLID" | "TRACE" | "HATCH");
    Some(Figure {
        path,
        is_filled,
        width,
    })
}

/// The normal of the plane that an entity lies in.
fn normal(entity: &DxfRecord) -> DVec3 {
    let normal = DVec3::new(
        entity.number(210),
        entity.number(220),
        entity.number_or(230, 1.0),
    );
    normal.normalize_or(DVec3::Z)
}

/// From an entity's own coordinates to the world's, by the reference's "arbitrary axis algorithm".
/// What has been mirrored often lies in a plane that faces down.
pub fn plane_to_world(entity: &DxfRecord) -> Affine {
    let normal = normal(entity);
    let is_nearly_upright = normal.x.abs().max(normal.y.abs()) < 1.0 / 64.0;
    let reference = if is_nearly_upright {
        DVec3::Y
    } else {
        DVec3::Z
    };
    let x_axis = reference.cross(normal).normalize();
    let y_axis = normal.cross(x_axis);

    let origin = normal * entity.number_or(38, entity.number(30));
    Affine::new([x_axis.x, x_axis.y, y_axis.x, y_axis.y, origin.x, origin.y])
}

fn straight(points: &[Point], is_closed: bool) -> BezPath {
    let vertices: Vec<DxfVertex> = points
        .iter()
        .map(|&point| DxfVertex { point, bulge: 0.0 })
        .collect();
    curves::polyline(&vertices, is_closed)
}

/// A triangle leaves its fourth corner out.
fn corners(entity: &DxfRecord, codes: [u16; 4]) -> Vec<Point> {
    codes
        .into_iter()
        .flat_map(|code| entity.points(code))
        .collect()
}

fn arc(entity: &DxfRecord) -> BezPath {
    let [start, end] = [50, 51].map(|code| entity.number(code).to_radians());
    let mut path = BezPath::new();
    Ellipse::circle(entity.point(10), entity.number(40)).add_arc(start, end, &mut path);
    path
}

fn ellipse(entity: &DxfRecord) -> BezPath {
    let major = DVec3::new(entity.number(11), entity.number(21), entity.number(31));
    let minor = normal(entity).cross(major) * entity.number_or(40, 1.0);
    let ellipse = Ellipse {
        centre: entity.point(10),
        major: Vec2::new(major.x, major.y),
        minor: Vec2::new(minor.x, minor.y),
    };

    // A whole turn is often written with too few digits.
    let start = entity.number(41);
    let end = entity.number_or(42, TAU);
    let is_whole = (end - start - TAU).abs() < 1e-4;

    let mut path = BezPath::new();
    ellipse.add_arc(start, if is_whole { start } else { end }, &mut path);
    path
}

fn spline(entity: &DxfRecord) -> Option<BezPath> {
    let spline = Spline {
        degree: entity.number(71) as usize,
        knots: entity.numbers(40).collect(),
        controls: entity.points(10),
        weights: entity.numbers(41).collect(),
    };
    if spline.is_sound() {
        let mut path = BezPath::new();
        spline.add_to(&mut path);
        return Some(path);
    }

    let fit_points = entity.points(11);
    let tangents = [12, 13].map(|code| Some(entity.point(code).to_vec2()));
    (fit_points.len() > 1).then(|| curves::through(fit_points, tangents, entity.has_flag(CLOSED)))
}

fn vertices(pairs: &[Pair]) -> Vec<DxfVertex> {
    let mut vertices: Vec<DxfVertex> = Vec::new();
    for pair in pairs {
        match (pair.code, vertices.last_mut()) {
            (10, _) => vertices.push(DxfVertex {
                point: Point::new(pair.number(), 0.0),
                bulge: 0.0,
            }),
            (20, Some(vertex)) => vertex.point.y = pair.number(),
            (42, Some(vertex)) => vertex.bulge = pair.number(),
            _ => {}
        }
    }
    vertices
}

fn old_polyline(entity: &DxfRecord, following: &[DxfRecord]) -> Option<BezPath> {
    const IN_SPACE: u32 = 8;
    const MESH: u32 = 16 | 64;
    /// A vertex that steers a smoothed polyline, and is not on it.
    const CONTROL_VERTEX: u32 = 16;

    if entity.has_flag(MESH) {
        return None;
    }
    let own = following
        .iter()
        .take_while(|record| record.kind == "VERTEX");
    let on_line = own.filter(|vertex| !vertex.has_flag(CONTROL_VERTEX));
    let vertices: Vec<DxfVertex> = on_line
        .map(|vertex| DxfVertex {
            point: vertex.point(10),
            bulge: vertex.number(42),
        })
        .collect();

    let path = curves::polyline(&vertices, entity.has_flag(CLOSED));
    Some(if entity.has_flag(IN_SPACE) {
        path
    } else {
        plane_to_world(entity) * path
    })
}

/// The boundaries of a solid hatch. Code 92 starts each, and 75 comes after the last.
fn hatch(entity: &DxfRecord) -> Option<BezPath> {
    const SOLID: u32 = 1;
    const IS_POLYLINE: u32 = 2;

    if !entity.has_flag(SOLID) {
        return None;
    }
    let end = entity.pairs.iter().position(|pair| pair.code == 75);
    let boundaries = &entity.pairs[..end.unwrap_or(entity.pairs.len())];

    let mut path = BezPath::new();
    for boundary in runs_from(92, boundaries) {
        if boundary[0].number() as u32 & IS_POLYLINE != 0 {
            path.extend(curves::polyline(&vertices(boundary), true));
            continue;
        }

        let mut ring = BezPath::new();
        for edge in runs_from(72, boundary) {
            add_hatch_edge(
                &DxfRecord {
                    kind: String::new(),
                    pairs: edge.to_vec(),
                },
                &mut ring,
            )?;
        }
        if !ring.elements().is_empty() {
            ring.close_path();
            path.extend(ring);
        }
    }
    Some(path)
}

/// The runs of pairs that each start with some code.
fn runs_from(code: u16, pairs: &[Pair]) -> impl Iterator<Item = &[Pair]> {
    pairs
        .chunk_by(move |_, next| next.code != code)
        .filter(move |run| run[0].code == code)
}

fn add_hatch_edge(edge: &DxfRecord, ring: &mut BezPath) -> Option<()> {
    // The angles of a clockwise arc are measured clockwise.
    let turning = if edge.number_or(73, 1.0) == 0.0 {
        -1.0
    } else {
        1.0
    };
    let mut add_arc = |major: Vec2, ratio: f64| {
        let parameter = |code: u16| {
            let angle = edge.number(code).rem_euclid(360.0).to_radians();
            libm::atan2(libm::sin(angle), ratio * libm::cos(angle))
        };
        let ellipse = Ellipse {
            centre: edge.point(10),
            major,
            minor: turning * ratio * major.turn_90(),
        };
        ellipse.add_arc(parameter(50), parameter(51), ring);
    };

    match edge.number(72) as u32 {
        1 => [10, 11]
            .into_iter()
            .for_each(|code| curves::reach(ring, edge.point(code))),
        2 => add_arc(Vec2::new(edge.number(40), 0.0), 1.0),
        3 => add_arc(edge.point(11).to_vec2(), edge.number(40)),
        _ => {
            let spline = Spline {
                degree: edge.number(94) as usize,
                knots: edge.numbers(40).collect(),
                controls: edge.points(10),
                weights: edge.numbers(42).collect(),
            };
            spline.is_sound().then(|| spline.add_to(ring))?;
        }
    }
    Some(())
}

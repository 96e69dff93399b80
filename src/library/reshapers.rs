//! Mappers that change the cells themselves: their outlines, the way they are cut, or their labels.

use super::shared::label_set;
use crate::field::Field;
use crate::geometry::Vec2;
use crate::geometry::boolean::OffsetJoin;
use crate::graph::{Seed, Symmetry, choice, nodes};
use crate::planar::{CellKind, Pattern};
use crate::texture::split::{FaceCut, split};
use crate::texture::{contours, displace, dual, paint};

/// A wobbled line takes this many steps along its finest bend, so that no corners can be seen.
const STEPS_PER_BEND: f64 = 12.0;
/// The longest step along a wobbled line, in px.
const MAX_WOBBLE_STEP: f64 = 8.0;

/// The kinds of cell that can be smoothed.
#[derive(Clone, Copy)]
enum SmoothedCells {
    Faces,
    Edges,
}

choice!(SmoothedCells { "faces" => Faces, "edges" => Edges });
choice!(OffsetJoin { "sharp" => Sharp, "round" => Round });
choice!(FaceCut {
    "to-corners" => ToCorners,
    "to-edges" => ToEdges,
    "diagonal" => Diagonal,
    "across" => Across,
});

nodes! {
    /// Moves the outline of each face inwards, which leaves gaps of one width all round.
    "map.inset", "Inset", "offset shrink grout mortar gap border outset" => fn(
        call,
        /// The pattern whose faces are inset.
        pattern: Pattern; by_face(),
        /// How far. A negative distance grows each face.
        distance: Field<f64> = 3; px(); within(-10_000, 10_000); slider(-10, 30),
        /// The shape of new corners.
        corners: OffsetJoin = "sharp",
        /// Keeps the old outlines around the new.
        keep_pattern: bool = false,
    ) -> Pattern {
        contours::inset(call.site, &pattern, &distance, corners, keep_pattern)
    }

    /// Rounds off the corners of each face.
    "map.round-corners", "Round corners", "fillet soften" => fn(
        call,
        /// The pattern whose faces are rounded.
        pattern: Pattern; by_face(),
        /// The radius, or as much of it as fits in the face.
        radius: Field<f64> = 6; px(); within(0, 10_000); slider(0, 60),
    ) -> Pattern {
        contours::round_corners(call.site, &pattern, &radius)
    }

    /// Turns faces into pebbles, or takes the kinks out of edges.
    "map.smooth", "Smooth", "pebbles blobs curve soften" => fn(
        call,
        /// The pattern to smooth.
        pattern: Pattern,
        /// Faces come apart. Edges keep their ends, so the faces stay joined.
        cells: SmoothedCells = "faces",
        /// At 1, no straight part is left between corners.
        amount: Field<f64> = 1; within(0, 1),
    ) -> Pattern {
        let kind = match cells {
            SmoothedCells::Faces => CellKind::Face,
            SmoothedCells::Edges => CellKind::Edge,
        };
        contours::smooth(call.site, &pattern, kind, &amount)
    }

    /// Nudges each vertex at random. Edges and faces stay joined.
    "map.jitter", "Jitter", "shake irregular perturb roughen" => fn(
        call,
        /// The pattern to shake.
        pattern: Pattern,
        /// The furthest that a vertex moves.
        distance: Field<f64> = 5; px(); slider(0, 40),
        /// Another number gives other nudges.
        seed: Seed,
    ) -> Pattern {
        displace::jitter(call.site, &pattern, &distance, seed.0)
    }

    /// Bends all the lines gently, as a hand or running water would.
    "map.wobble", "Wobble", "hand drawn distort noise wavy organic"; Symmetry::Noisy => fn(
        call,
        /// The pattern to bend.
        pattern: Pattern,
        /// The furthest that a point moves.
        distance: Field<f64> = 4; px(); slider(0, 80),
        /// The length of a bend.
        size: f64 = 60; length(4, 600),
        /// How many ever finer layers of bends there are.
        detail: usize = 1; within(1, 5),
        /// Another number gives other bends.
        seed: Seed,
    ) -> Pattern {
        let site = call.site;
        let shift = displace::wobble(site, &distance, size, detail, seed.0);
        displace::warp(site, &pattern, wobble_step(size, detail), shift)
    }

    /// Moves every point as two fields say.
    "map.warp", "Warp", "displace distort bend" => fn(
        call,
        /// The pattern to bend.
        pattern: Pattern,
        /// How far each point moves to the right. Wire a field of position here.
        move_x: Field<f64> = 0; px(); slider(-100, 100),
        /// How far each point moves down.
        move_y: Field<f64> = 0; px(); slider(-100, 100),
        /// How often along each line the fields are asked.
        step: f64 = 3; length(0.5, 20),
    ) -> Pattern {
        let site = call.site;
        displace::warp(site, &pattern, step, |point| {
            let x = move_x.at_point(site, point)?;
            let y = move_y.at_point(site, point)?;
            Ok(Vec2::new(x, y))
        })
    }

    /// Joins the centres of neighbouring faces. Triangles become hexagons, and irregular cells
    /// triangles.
    "map.dual", "Dual", "delaunay triangulate network" => fn(
        call,
        /// The pattern whose faces become vertices.
        pattern: Pattern,
    ) -> Pattern {
        dual::dual(&pattern, call.site.progress())
    }

    /// Cuts each face into smaller ones.
    "map.split-faces", "Split faces", "subdivide divide cut triangulate" => fn(
        call,
        /// The pattern whose faces are cut.
        pattern: Pattern; by_face(),
        /// From the centre to each corner or each edge, or once between opposite corners or through
        /// the centre.
        cut: FaceCut = "to-corners",
        /// The direction of a single cut.
        angle: Field<f64> = 45; degrees(),
        /// Which faces are cut.
        select: Field<bool> = true,
        /// Labels for the new edges.
        labels: Vec<String>,
    ) -> Pattern {
        split(call.site, &pattern, cut, &angle, &select, label_set(&labels))
    }

    /// Labels some cells, so that later nodes can tell them from the rest.
    "map.set-labels", "Set labels", "tag mark name" => fn(
        call,
        /// The pattern to label.
        pattern: Pattern,
        /// Which kind of cell is labelled.
        cells: CellKind = "faces",
        /// The labels to give.
        labels: Vec<String>,
        /// Which cells get them.
        select: Field<bool> = true,
        /// Takes away the labels that those cells had.
        replace: bool = false,
    ) -> Pattern {
        paint::label(call.site, &pattern, cells, label_set(&labels), replace, &select)
    }

    /// Removes the lines that later shapes cover, as if each were cut from paper.
    "map.hide-overlaps", "Hide overlaps", "occlude hidden lines scales opaque" => fn(
        call,
        /// A pattern of shapes that overlap.
        pattern: Pattern,
    ) -> Pattern {
        let map = pattern.map(call.site.progress())?;
        Pattern::new(map.without_hidden())
    }
}

/// The distance between the points of a wobbled line. Each layer of bends after the first is half
/// the size of the one before.
fn wobble_step(bend_size: f64, layer_count: usize) -> f64 {
    let finest_bends_per_bend = f64::from(1 << (layer_count - 1));
    (bend_size / STEPS_PER_BEND / finest_bends_per_bend).min(MAX_WOBBLE_STEP)
}

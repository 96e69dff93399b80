//! Mappers that redraw each cell of a pattern: they put a shape or a pattern on it, move it or drop
//! it. Those that change a cell's outline are in `reshapers`.

use std::sync::Arc;

use crate::field::Field;
use crate::geometry::{BorderMode, Shape};
use crate::graph::{choice, nodes};
use crate::planar::{CellKind, Pattern};
use crate::texture::fill::FaceFiller;
use crate::texture::keep::keep;
use crate::texture::place::{EdgeLayout, FaceFit, ShapePlacer};
use crate::texture::transform::{Adjustment, transform_edges, transform_faces};

choice!(FaceFit {
    "own-size" => OwnSize,
    "inside" => Inside,
    "bounds" => Bounds,
    "stretch" => Stretch,
});
choice!(CellKind { "faces" => Face, "edges" => Edge, "vertices" => Vertex });

nodes! {
    /// Puts a shape on each vertex: every corner, crossing and loose end.
    "map.place-on-vertices", "Place on vertices", "copy instance corners points dots" => fn(
        call,
        /// The pattern whose vertices are used.
        pattern: Pattern,
        /// What to place.
        shape: Field<Arc<Shape>>,
        /// 1 is the shape's own size.
        scale: Field<f64> = 1; slider(0, 3),
        /// Turns each copy.
        angle: Field<f64> = 0; degrees(),
        /// Moves each copy to the right.
        move_x: Field<f64> = 0; px(); slider(-50, 50),
        /// Moves each copy down.
        move_y: Field<f64> = 0; px(); slider(-50, 50),
        /// Which vertices get one.
        select: Field<bool> = true,
        /// Keeps the pattern under the shapes.
        keep_pattern: bool = false,
    ) -> Pattern {
        let placer = ShapePlacer { shape, select, keep: keep_pattern };
        let adjustment = Adjustment { scale, angle, move_x, move_y };
        placer.on_points(call.site, &pattern, CellKind::Vertex, FaceFit::OwnSize, &adjustment)
    }

    /// Replaces each edge with a shape, stretched so that its start and end meet the edge's.
    "map.place-on-edges", "Place on edges", "copy instance replace wavy brush" => fn(
        call,
        /// The pattern whose edges are replaced.
        pattern: Pattern,
        /// What to place. Faces survive if one of its curves runs from its start to its end.
        shape: Field<Arc<Shape>>,
        /// Scales the shape across the edge. 0 flattens it.
        height: Field<f64> = 1; slider(0, 3),
        /// Mirrors the shape to the other side of the edge.
        mirror: Field<bool> = false,
        /// Turns the shape end for end.
        reverse: Field<bool> = false,
        /// Repeats the shape along the edge at about this length. 0 places it once.
        repeat: Field<f64> = 0; px(); slider(0, 200); at_least(0),
        /// Which edges are replaced. The others stay.
        select: Field<bool> = true,
        /// Keeps the old edges under the shapes.
        keep_pattern: bool = false,
    ) -> Pattern {
        let placer = ShapePlacer { shape, select, keep: keep_pattern };
        let layout = EdgeLayout { height, mirror, reverse, repeat };
        placer.on_edges(call.site, &pattern, &layout)
    }

    /// Puts a shape in the middle of each face.
    "map.place-in-faces", "Place in faces", "copy instance motif repeat" => fn(
        call,
        /// The pattern whose faces are used.
        pattern: Pattern; by_face(),
        /// What to place.
        shape: Field<Arc<Shape>>,
        /// How the shape is sized. "inside" is the largest that fits at any angle; "bounds" and
        /// "stretch" match the face's bounding box.
        fit: FaceFit = "inside",
        /// Scales each copy after fitting.
        scale: Field<f64> = 1; slider(0, 3),
        /// Turns each copy.
        angle: Field<f64> = 0; degrees(),
        /// Moves each copy to the right.
        move_x: Field<f64> = 0; px(); slider(-50, 50),
        /// Moves each copy down.
        move_y: Field<f64> = 0; px(); slider(-50, 50),
        /// Which faces get one.
        select: Field<bool> = true,
        /// Keeps the pattern under the shapes.
        keep_pattern: bool = false,
    ) -> Pattern {
        let placer = ShapePlacer { shape, select, keep: keep_pattern };
        let adjustment = Adjustment { scale, angle, move_x, move_y };
        placer.on_points(call.site, &pattern, CellKind::Face, fit, &adjustment)
    }

    /// Shrinks, grows, turns or moves each face around its centre.
    "map.transform-faces", "Transform faces", "shrink scale rotate move gap" => fn(
        call,
        /// The pattern whose faces are changed.
        pattern: Pattern; by_face(),
        /// 1 leaves a face as it is.
        scale: Field<f64> = 0.85; slider(0, 2),
        /// Turns each face.
        angle: Field<f64> = 0; degrees(),
        /// Moves each face to the right.
        move_x: Field<f64> = 0; px(); slider(-50, 50),
        /// Moves each face down.
        move_y: Field<f64> = 0; px(); slider(-50, 50),
        /// Which faces change. The others stay.
        select: Field<bool> = true,
    ) -> Pattern {
        let adjustment = Adjustment { scale, angle, move_x, move_y };
        transform_faces(call.site, &pattern, &adjustment, &select)
    }

    /// Shrinks, stretches, turns or moves each edge around its middle.
    "map.transform-edges", "Transform edges", "shorten scale rotate dashes" => fn(
        call,
        /// The pattern whose edges are changed.
        pattern: Pattern,
        /// 1 leaves an edge as it is.
        scale: Field<f64> = 0.7; slider(0, 10),
        /// Turns each edge.
        angle: Field<f64> = 0; degrees(),
        /// Moves each edge to the right.
        move_x: Field<f64> = 0; px(); slider(-50, 50),
        /// Moves each edge down.
        move_y: Field<f64> = 0; px(); slider(-50, 50),
        /// Which edges change. The others stay.
        select: Field<bool> = true,
    ) -> Pattern {
        let adjustment = Adjustment { scale, angle, move_x, move_y };
        transform_edges(call.site, &pattern, &adjustment, &select)
    }

    /// Keeps some cells and drops the rest. Faces that lose the edge between them become one.
    "map.keep", "Keep or drop", "delete remove filter select thin" => fn(
        call,
        /// The pattern to thin out.
        pattern: Pattern,
        /// What to choose among. A dropped vertex takes its edges with it.
        cells: CellKind = "faces",
        /// Which cells are kept. Wire Chance or Has label here.
        select: Field<bool> = true,
        /// Drops the selected cells and keeps the others.
        drop: bool = false,
    ) -> Pattern {
        keep(call.site, &pattern, cells, |cell_site| {
            let is_selected = select.at(cell_site)?;
            Ok(if drop { !is_selected } else { is_selected })
        })
    }

    /// Draws another pattern inside each face. Fields wired into that pattern can differ from face
    /// to face.
    "map.fill-faces", "Fill faces", "hatch nest subdivide inside" => fn(
        call,
        /// The pattern or shape whose faces are filled.
        pattern: Pattern; by_face(),
        /// The pattern to draw in each face.
        fill: Field<Pattern>,
        /// Which faces are filled.
        select: Field<bool> = true,
        /// What happens to the fill's cells on a face's border.
        border: BorderMode = "crop",
        /// Keeps the faces' own lines and colours.
        keep_pattern: bool = true,
    ) -> Pattern {
        let filler = FaceFiller { fill, select, border, keep: keep_pattern };
        filler.apply(call.site, &pattern)
    }
}

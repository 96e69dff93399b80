//! The labels and paint of a map's vertices, edges and faces (Loi, section 3.2).
//!
//! The map stores none of these. An edge takes them from the curves that lie on it, a vertex from
//! the curves that end at it, and a face from the areas that cover it. A curve's attributes are its
//! [`LineAttributes`].

use super::skeleton::CurvePiece;
use super::{EdgeId, FaceId, PlanarMap, VertexId};
use crate::geometry::{Area, AreaId, GridPoint, Labels, LineAttributes};

/// Edges and vertices.
impl PlanarMap {
    /// The attributes of the curve that a piece is part of.
    pub(super) fn line_of(&self, piece: CurvePiece) -> &LineAttributes {
        &self.curves().lines()[piece.curve()]
    }

    /// The attributes of each curve on an edge, from the last drawn to the first.
    pub(super) fn lines_on(&self, edge: EdgeId) -> impl Iterator<Item = &LineAttributes> {
        self.skeleton
            .pieces_on(edge)
            .map(|piece| self.line_of(piece))
    }

    /// Whether only seams lie on an edge, so that it is not drawn. A seam is an invisible curve
    /// that closes an area where it was cut.
    pub fn is_seam(&self, edge: EdgeId) -> bool {
        self.lines_on(edge).all(|line| line.is_seam)
    }

    /// The labels of all the curves on an edge.
    pub fn edge_labels(&self, edge: EdgeId) -> Labels {
        self.lines_on(edge)
            .fold(Labels::NONE, |labels, line| labels.union(line.labels))
    }

    /// The labels that curves give to their ends, for all the curves that end at a vertex.
    pub fn vertex_labels(&self, vertex: VertexId) -> Labels {
        let pieces = self
            .outgoing(vertex)
            .flat_map(|half| self.skeleton.pieces_on(half.edge()));

        let mut labels = Labels::NONE;
        for piece in pieces {
            let points = &self.curves().points()[piece.curve()];
            let ends = [points[0], points[points.len() - 1]];
            for (end, end_labels) in ends.into_iter().zip(self.line_of(piece).end_labels) {
                if end_labels != Labels::NONE
                    && GridPoint::nearest(end).to_point() == self.position(vertex)
                {
                    labels = labels.union(end_labels);
                }
            }
        }
        labels
    }

    /// The attributes for a new curve that copies an edge. It has the labels of all the curves on
    /// the edge, and no areas beside it.
    pub fn edge_as_line(&self, edge: EdgeId) -> LineAttributes {
        let mut merged = LineAttributes {
            key: self.edge_key(edge),
            is_seam: true,
            ..LineAttributes::default()
        };

        let mut has_end_labels = false;
        for line in self.lines_on(edge) {
            merged.labels = merged.labels.union(line.labels);
            has_end_labels |= line.end_labels != [Labels::NONE; 2];
            if line.is_seam {
                continue;
            }

            // The visible curve that was drawn last comes first. It gives the edge its layer and
            // its pen, and earlier curves only fill in what that pen leaves unset.
            if merged.is_seam {
                merged.is_seam = false;
                merged.layer = line.layer;
            }
            merged.pen = merged.pen.or(line.pen);
        }

        if has_end_labels {
            merged.end_labels = self.endpoints(edge).map(|end| self.vertex_labels(end));
        }
        merged
    }
}

/// Faces.
impl PlanarMap {
    /// The areas over a face, from the bottom up.
    pub fn areas_over(&self, face: FaceId) -> impl DoubleEndedIterator<Item = AreaId> {
        self.cover.areas(face)
    }

    /// The area that is painted last of those over a face.
    pub(super) fn top_area(&self, face: FaceId) -> Option<AreaId> {
        self.areas_over(face).next_back()
    }

    /// The labels of all the areas over a face.
    pub(super) fn face_labels(&self, face: FaceId) -> Labels {
        self.areas_over(face)
            .map(|area| self.curves().areas()[area.index()].labels)
            .fold(Labels::NONE, Labels::union)
    }

    /// A new area that copies a face. It has the labels of all the areas over the face, and the
    /// colour that they show together.
    pub fn face_as_area(&self, face: FaceId) -> Area {
        let mut merged = Area::keyed(self.face_key(face));
        for id in self.areas_over(face) {
            let area = &self.curves().areas()[id.index()];
            merged.labels = merged.labels.union(area.labels);

            // The layer is that of the top area with a fill, or of the top area if none has one.
            if area.fill.is_some() || merged.fill.is_none() {
                merged.layer = area.layer;
            }
            if let Some(fill) = area.fill {
                merged.fill = Some(merged.fill.map_or(fill, |below| fill.over(below)));
            }
        }
        merged
    }

    /// Whether a face is part of the pattern. The outside is not, and nor is a gap that shapes
    /// enclose, such as the hole of a ring.
    pub fn is_solid(&self, face: FaceId) -> bool {
        face != FaceId::OUTSIDE && !self.cover.is_gap(face)
    }
}

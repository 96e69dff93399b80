//! Splits the paths into pieces that run from one vertex to the next.
//!
//! Nothing is copied: a piece is a range of the flat array in which the paths are stored.

use super::vertices::VertexNumbers;
use crate::base::{index_type, parallel};
use crate::geometry::GridPoint;
use crate::planar::noding::{GridNodeId, NodedCurves};

index_type! {
    /// One end of a piece. Piece `n` starts at the end `2n` and finishes at `2n + 1`.
    PieceEndId
}

impl PieceEndId {
    pub fn start_of(piece: usize) -> Self {
        Self::new(2 * piece)
    }

    pub fn finish_of(piece: usize) -> Self {
        Self::new(2 * piece + 1)
    }

    pub fn piece(self) -> usize {
        self.index() / 2
    }

    pub fn is_start(self) -> bool {
        self.index().is_multiple_of(2)
    }
}

/// Noded paths, with the pieces that they fall into.
pub struct SplitPaths<'a> {
    noded: &'a NodedCurves,
    /// In the order of the curves, and along each.
    pieces: Vec<PieceSpan>,
}

/// Where a piece lies in the flat array of all paths. Both `first` and `last` are part of it.
#[derive(Clone, Copy)]
struct PieceSpan {
    curve: u32,
    first: u32,
    last: u32,
}

/// Cuts each path at every vertex on it. Each must start and end at one.
pub fn split_at_vertices<'a>(noded: &'a NodedCurves, vertices: &VertexNumbers) -> SplitPaths<'a> {
    let paths = &noded.paths;
    let chunks = parallel::par_chunks(paths.len(), |curves| {
        let mut pieces = Vec::with_capacity(curves.len());
        for curve in curves {
            let span = paths.span(curve);
            let mut first = span.start;
            for last in span.skip(1) {
                if vertices.is_vertex(paths.items()[last]) {
                    pieces.push(PieceSpan {
                        curve: curve as u32,
                        first: first as u32,
                        last: last as u32,
                    });
                    first = last;
                }
            }
        }
        pieces
    });

    let chunks: Vec<&[PieceSpan]> = chunks.iter().map(Vec::as_slice).collect();
    let mut pieces = Vec::new();
    parallel::extend(&mut pieces, &chunks, |_, piece| piece);
    SplitPaths { noded, pieces }
}

impl SplitPaths<'_> {
    pub fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    /// The number of points in all the paths together.
    pub fn point_count(&self) -> usize {
        self.noded.paths.items().len()
    }

    /// The index of the curve that a piece is part of.
    pub fn curve_of(&self, piece: usize) -> u32 {
        self.pieces[piece].curve
    }

    /// A piece's points, in the direction of its curve.
    pub fn points(&self, piece: usize) -> impl DoubleEndedIterator<Item = GridPoint> {
        let PieceSpan { first, last, .. } = self.pieces[piece];
        self.noded.paths.items()[first as usize..=last as usize]
            .iter()
            .map(|node| self.noded.nodes[node.index()])
    }

    /// The node at one end of a piece.
    pub fn node_at(&self, end: PieceEndId) -> GridNodeId {
        let PieceSpan { first, last, .. } = self.pieces[end.piece()];
        let index = if end.is_start() { first } else { last };
        self.noded.paths.items()[index as usize]
    }

    /// The segment at one end of a piece, running from that end inwards.
    pub fn segment_from(&self, end: PieceEndId) -> [GridPoint; 2] {
        let PieceSpan { first, last, .. } = self.pieces[end.piece()];
        if end.is_start() {
            [self.point(first), self.point(first + 1)]
        } else {
            [self.point(last), self.point(last - 1)]
        }
    }

    fn point(&self, index: u32) -> GridPoint {
        let node = self.noded.paths.items()[index as usize];
        self.noded.nodes[node.index()]
    }
}

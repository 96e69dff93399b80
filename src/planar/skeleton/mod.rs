//! The second stage of a planar map: from noded paths to vertices, edges and linked half-edges.
//!
//! Noding has made each curve a *path* through grid points, the *nodes*, and paths meet only at
//! those. A node becomes a vertex where a curve ends or turns back, or where curves meet or part.
//! The *pieces* of the curves between vertices are then either disjoint or identical. So two pieces
//! that leave a vertex the same way are one edge, and the rest of their points need no comparing.
//!
//! An edge walked one way is a *half-edge*, whose face lies on its right.
//!
//! [`Skeleton::new`] lists the steps, and each has a file in this folder.

mod fans;
mod link;
mod merge;
mod split;
mod vertices;

use std::iter::successors;

use super::noding::NodedCurves;
use super::{EdgeId, HalfEdgeId, VertexId};
use crate::base::{Jagged, Progress, Result};
use crate::geometry::GridPoint;

/// The graph of a planar map, without its faces.
#[derive(Debug)]
pub struct Skeleton {
    /// For each edge, its points from its source to its target.
    pub edge_points: Jagged<GridPoint>,
    /// For each vertex, one half-edge that leaves it.
    pub outgoing: Vec<HalfEdgeId>,
    /// For each half-edge, the vertex that it leaves.
    pub origin: Vec<VertexId>,
    /// For each half-edge, the next one around its face.
    pub next: Vec<HalfEdgeId>,
    /// The pieces of all the curves, in the order of the curves and along each.
    pub pieces: Vec<CurvePiece>,
    /// For each edge, the index of the last piece on it. That is the head of a linked list.
    last_piece: Vec<u32>,
}

/// The part of one curve that lies on one edge.
#[derive(Clone, Copy, Debug)]
pub struct CurvePiece {
    curve: u32,
    /// The edge, in the direction that the curve runs.
    pub half: HalfEdgeId,
    /// The index of the piece before this one on the same edge, or [`NO_PIECE`].
    previous_on_edge: u32,
}

/// Ends the list of pieces on an edge. An `Option` would make each piece a third larger.
const NO_PIECE: u32 = u32::MAX;

impl CurvePiece {
    /// The index of the curve that it is part of.
    pub fn curve(self) -> usize {
        self.curve as usize
    }
}

impl Skeleton {
    /// Finds the vertices and edges of noded curves, and links their half-edges into cycles.
    pub fn new(mut noded: NodedCurves, progress: &Progress) -> Result<Self> {
        let vertices = vertices::number_vertices(&mut noded);
        let split_paths = split::split_at_vertices(&noded, &vertices);
        progress.check_cancelled()?;

        // A vertex's fan is the ends of the pieces that meet there, in clockwise order.
        let fans = fans::sort_spokes(&split_paths, &vertices);
        progress.check_cancelled()?;

        let edges = merge::merge_coincident_pieces(&split_paths, &fans);
        let links = link::link_half_edges(&fans, &edges);

        Ok(Self {
            edge_points: edges.points,
            outgoing: links.outgoing,
            origin: links.origin,
            next: links.next,
            pieces: edges.pieces,
            last_piece: edges.last_piece,
        })
    }

    /// The half-edges around a face, from `start` until just before it.
    pub fn cycle(&self, start: HalfEdgeId) -> impl Iterator<Item = HalfEdgeId> + Clone {
        successors(Some(start), move |half| {
            let next = self.next[half.index()];
            (next != start).then_some(next)
        })
    }

    /// The pieces that lie on an edge, from the curve drawn last to the one drawn first.
    pub fn pieces_on(&self, edge: EdgeId) -> impl Iterator<Item = CurvePiece> {
        self.piece_indices_on(edge).map(|index| self.pieces[index])
    }

    /// Those of the pieces on an edge that are all of their curve.
    pub fn whole_curves_on(&self, edge: EdgeId) -> impl Iterator<Item = CurvePiece> {
        self.piece_indices_on(edge)
            .filter(|&index| self.is_whole_curve(index))
            .map(|index| self.pieces[index])
    }

    fn piece_indices_on(&self, edge: EdgeId) -> impl Iterator<Item = usize> {
        let follow = |link: u32| (link != NO_PIECE).then_some(link as usize);
        successors(follow(self.last_piece[edge.index()]), move |&index| {
            follow(self.pieces[index].previous_on_edge)
        })
    }

    /// The pieces of a curve are consecutive, so only the two beside this one need be looked at.
    fn is_whole_curve(&self, piece: usize) -> bool {
        let curve = self.pieces[piece].curve;
        let is_first = piece == 0 || self.pieces[piece - 1].curve != curve;
        let is_last = piece + 1 == self.pieces.len() || self.pieces[piece + 1].curve != curve;
        is_first && is_last
    }

    pub fn bytes(&self) -> usize {
        let indices =
            self.outgoing.len() + self.origin.len() + self.next.len() + self.last_piece.capacity();
        self.edge_points.bytes()
            + size_of::<u32>() * indices
            + size_of::<CurvePiece>() * self.pieces.len()
    }
}

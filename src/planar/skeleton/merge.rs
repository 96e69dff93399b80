//! Merges coincident pieces into edges.
//!
//! The earliest piece on an edge is its *leader*: it creates the edge, and later pieces join it.
//! So edges are numbered in the order in which they are first drawn.

use super::fans::Fans;
use super::split::{PieceEndId, SplitPaths};
use super::{CurvePiece, NO_PIECE};
use crate::base::{Jagged, parallel};
use crate::geometry::GridPoint;
use crate::planar::{EdgeId, HalfEdgeId};

/// The edges, and which of them each piece lies on.
pub struct MergedEdges {
    pub pieces: Vec<CurvePiece>,
    /// For each edge, the index of the last piece on it.
    pub last_piece: Vec<u32>,
    /// For each edge, its points from its source to its target.
    pub points: Jagged<GridPoint>,
}

/// Gives each piece its edge, and each edge its points.
pub fn merge_coincident_pieces(split: &SplitPaths, fans: &Fans) -> MergedEdges {
    let leaders = Leaders::new(split.piece_count(), fans);

    let mut pieces = Vec::with_capacity(split.piece_count());
    let mut last_piece = Vec::with_capacity(split.piece_count());
    for piece in 0..split.piece_count() {
        let leader = leaders.end_under_start[piece];
        let half = if leader == PieceEndId::start_of(piece) {
            let edge = EdgeId::new(last_piece.len());
            last_piece.push(NO_PIECE);

            // If coincident curves run opposite ways, orient the edge by its coordinates, so that
            // the order of the curves cannot matter.
            if leaders.is_opposed[piece] && starts_at_greater_end(split, piece) {
                edge.forwards().twin()
            } else {
                edge.forwards()
            }
        } else {
            half_leaving(&pieces, leader)
        };

        let list_head = &mut last_piece[half.edge().index()];
        pieces.push(CurvePiece {
            curve: split.curve_of(piece),
            half,
            previous_on_edge: *list_head,
        });
        *list_head = piece as u32;
    }

    let points = edge_points(split, &pieces, &last_piece);
    MergedEdges {
        pieces,
        last_piece,
        points,
    }
}

/// The half-edge that leaves a vertex along the piece that ends there.
pub fn half_leaving(pieces: &[CurvePiece], end: PieceEndId) -> HalfEdgeId {
    let half = pieces[end.piece()].half;
    if end.is_start() { half } else { half.twin() }
}

/// How each piece lies on the leader of its edge.
struct Leaders {
    /// For each piece, the end of its leader that its start lies on. A leader names its own start.
    end_under_start: Vec<PieceEndId>,
    /// For each piece, whether it is a leader that some other piece runs against.
    is_opposed: Vec<bool>,
}

impl Leaders {
    fn new(piece_count: usize, fans: &Fans) -> Self {
        let mut end_under_start: Vec<_> = (0..piece_count).map(PieceEndId::start_of).collect();
        let mut is_opposed = vec![false; piece_count];
        for coincidence in fans.coincidences() {
            end_under_start[coincidence.follower.piece()] = coincidence.leader;
            is_opposed[coincidence.leader.piece()] |= !coincidence.leader.is_start();
        }
        Self {
            end_under_start,
            is_opposed,
        }
    }
}

/// Compares the two ends of a piece by their coordinates. Whole segments are compared, since the
/// ends of a loop are one point.
fn starts_at_greater_end(split: &SplitPaths, piece: usize) -> bool {
    let from_start = split.segment_from(PieceEndId::start_of(piece));
    let from_finish = split.segment_from(PieceEndId::finish_of(piece));
    from_start > from_finish
}

/// Copies each edge's points from one of the pieces on it.
fn edge_points(split: &SplitPaths, pieces: &[CurvePiece], last_piece: &[u32]) -> Jagged<GridPoint> {
    let edge_count = last_piece.len();
    let chunks = parallel::par_chunk_per_thread(edge_count, split.point_count(), |edges| {
        let expected_points = split.point_count() * edges.len() / edge_count.max(1) + edges.len();
        let mut points = Jagged::with_capacity(edges.len(), expected_points);
        for edge in edges {
            let piece = last_piece[edge] as usize;
            if pieces[piece].half.is_forwards() {
                points.push(split.points(piece));
            } else {
                points.push(split.points(piece).rev());
            }
        }
        points
    });
    Jagged::joined(chunks)
}

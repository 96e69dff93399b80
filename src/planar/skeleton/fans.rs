//! Sorts the pieces around each vertex by the direction in which they leave it.
//!
//! The end of a piece, seen from its vertex, is a *spoke*. The spokes of a vertex in clockwise
//! order are its *fan*. Coincident pieces have equal spokes, so sorting also brings them together.

use std::cmp::Ordering;
use std::ops::Range;

use super::split::{PieceEndId, SplitPaths};
use super::vertices::VertexNumbers;
use crate::base::{Jagged, parallel};
use crate::geometry::grid::IntVec2;
use crate::planar::VertexId;

/// The end of a piece, as seen from its vertex.
#[derive(Clone, Copy, Default)]
pub struct Spoke {
    /// The vector to the piece's next point. Two `i32`s sort faster than an [`IntVec2`] would.
    x: i32,
    y: i32,
    pub end: PieceEndId,
}

/// A piece that lies on an earlier one.
#[derive(Clone, Copy)]
pub struct Coincidence {
    /// The start of the later piece.
    pub follower: PieceEndId,
    /// The end that it lies on, of the earliest piece on that edge.
    pub leader: PieceEndId,
}

/// The fan of every vertex.
pub struct Fans {
    /// One for each thread, in the order of the vertices. Joining them would take a copy.
    chunks: Vec<FanChunk>,
    pub vertex_count: usize,
}

/// The fans of a range of vertices.
struct FanChunk {
    first_vertex: usize,
    fans: Jagged<Spoke>,
    coincidences: Vec<Coincidence>,
}

/// Sorts the spokes around every vertex, and notes the pieces that coincide.
pub fn sort_spokes(split: &SplitPaths, vertices: &VertexNumbers) -> Fans {
    let vertex_of_end = parallel::par_map(2 * split.piece_count(), |end| {
        vertices.vertex_at(split.node_at(PieceEndId::new(end)))
    });

    // Each thread reads all the ends, and picks out those at its own range of the vertices.
    let chunks = parallel::par_chunk_per_thread(vertices.count, split.piece_count(), |range| {
        FanChunk::new(split, &vertex_of_end, range)
    });
    Fans {
        chunks,
        vertex_count: vertices.count,
    }
}

impl Fans {
    /// The spokes of a vertex, clockwise. Of those that coincide, the earliest piece's is first.
    pub fn around(&self, vertex: VertexId) -> &[Spoke] {
        // The vertex is in the last chunk that starts at or before it.
        let next_chunk = self
            .chunks
            .partition_point(|chunk| chunk.first_vertex <= vertex.index());
        let chunk = &self.chunks[next_chunk - 1];
        &chunk.fans[vertex.index() - chunk.first_vertex]
    }

    /// One entry for each piece that lies on an earlier one.
    pub fn coincidences(&self) -> impl Iterator<Item = Coincidence> {
        self.chunks
            .iter()
            .flat_map(|chunk| &chunk.coincidences)
            .copied()
    }
}

impl FanChunk {
    fn new(split: &SplitPaths, vertex_of_end: &[VertexId], vertices: Range<usize>) -> Self {
        // Grouping reads its input twice, so the directions are left blank until afterwards.
        let blank_spokes = vertex_of_end
            .iter()
            .enumerate()
            .filter(|(_, vertex)| vertices.contains(&vertex.index()))
            .map(|(end, vertex)| {
                let fan = vertex.index() - vertices.start;
                (fan, Spoke::blank(PieceEndId::new(end)))
            });
        let mut fans = Jagged::grouped(vertices.len(), blank_spokes);

        let mut coincidences = Vec::new();
        for index in 0..fans.len() {
            let fan = &mut fans[index];
            for spoke in fan.iter_mut() {
                *spoke = Spoke::new(split, spoke.end);
            }
            fan.sort_unstable_by(Spoke::clockwise);
            find_coincidences(fan, &mut coincidences);
        }

        Self {
            first_vertex: vertices.start,
            fans,
            coincidences,
        }
    }
}

/// Adds the pieces that start along an earlier piece's spoke. A piece has only one start, so it is
/// not reported again from its other vertex.
fn find_coincidences(fan: &[Spoke], found: &mut Vec<Coincidence>) {
    for bundle in fan.chunk_by(Spoke::coincides_with) {
        for spoke in &bundle[1..] {
            if spoke.end.is_start() {
                found.push(Coincidence {
                    follower: spoke.end,
                    leader: bundle[0].end,
                });
            }
        }
    }
}

impl Spoke {
    fn new(split: &SplitPaths, end: PieceEndId) -> Self {
        let [from, to] = split.segment_from(end);
        let vector = from.vector_to(to);
        Self {
            x: vector.x as i32,
            y: vector.y as i32,
            end,
        }
    }

    fn blank(end: PieceEndId) -> Self {
        Self { x: 0, y: 0, end }
    }

    fn vector(&self) -> IntVec2 {
        IntVec2 {
            x: self.x.into(),
            y: self.y.into(),
        }
    }

    /// Orders spokes clockwise, and those that coincide by their pieces.
    fn clockwise(&self, other: &Self) -> Ordering {
        let by_direction = self.vector().cmp_clockwise(other.vector());
        by_direction.then(self.end.cmp(&other.end))
    }

    /// Noding makes overlapping segments identical, so spokes in one direction are equally long.
    pub fn coincides_with(&self, other: &Self) -> bool {
        self.x == other.x && self.y == other.y
    }
}

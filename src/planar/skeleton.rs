//! Vertices, edges and the order of edges around each vertex, from noded paths.
//!
//! A node is a vertex where a curve ends or turns back, or where curves meet or part. So whatever
//! enters an edge follows all of it, and two pieces that leave a vertex the same way are one edge.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::noding::Noded;
use super::{EdgeId, HalfEdgeId, VertexId};
use crate::base::{Jagged, Progress, Result, parallel};
use crate::geometry::GridPoint;
use crate::geometry::grid::Step;

const NONE: u32 = u32::MAX;

/// The part of one curve that lies on one edge.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub curve: u32,
    /// The edge, in the direction that the curve runs.
    pub half: HalfEdgeId,
    next_on_edge: u32,
}

#[derive(Debug)]
pub struct Skeleton {
    pub edge_points: Jagged<GridPoint>,
    /// For each vertex, one half-edge that leaves it.
    pub leaving: Vec<HalfEdgeId>,
    pub origin: Vec<VertexId>,
    /// For each half-edge, the next one around its face.
    pub next: Vec<HalfEdgeId>,
    /// In the order of the curves, and along each.
    pub pieces: Vec<Piece>,
    first_piece: Vec<u32>,
}

/// The end of a piece, as seen from its vertex.
#[derive(Clone, Copy, Default)]
struct Spoke {
    x: i32,
    y: i32,
    /// Twice the piece's number, plus one at its far end.
    end: u32,
}

impl Spoke {
    fn step(self) -> Step {
        Step {
            x: self.x.into(),
            y: self.y.into(),
        }
    }
}

/// A piece as a stretch of the flat array of paths, both ends included.
#[derive(Clone, Copy)]
struct Stretch {
    curve: u32,
    first: u32,
    last: u32,
}

impl Skeleton {
    pub fn new(Noded { nodes, mut paths }: Noded, progress: &Progress) -> Result<Self> {
        let (vertex_at, vertex_count) = number_vertices(nodes.len(), &mut paths);
        let visits = paths.items();
        let point = |visit: u32| nodes[visits[visit as usize] as usize];

        let stretches = stretches(&paths, &vertex_at);
        progress.check_cancelled()?;

        let spoke = |at: u32, toward: u32, end: usize| {
            let step = point(at).to(point(toward));
            Spoke {
                x: step.x as i32,
                y: step.y as i32,
                end: end as u32,
            }
        };
        let same_way = |a: &Spoke, b: &Spoke| (a.x, a.y) == (b.x, b.y);
        let vertex_of = parallel::par_map(2 * stretches.len(), |end| {
            let Stretch { first, last, .. } = stretches[end / 2];
            vertex_at[visits[if end % 2 == 0 { first } else { last } as usize] as usize]
        });
        // Each thread sorts the spokes of its own vertices, and lists those that leave the way another does.
        let shares = parallel::par_chunk_per_thread(vertex_count, stretches.len(), |own| {
            let ends = vertex_of
                .iter()
                .enumerate()
                .filter(|&(_, &vertex)| own.contains(&(vertex as usize)));
            let spokes = ends.map(|(end, &vertex)| {
                (
                    vertex as usize - own.start,
                    Spoke {
                        end: end as u32,
                        ..Spoke::default()
                    },
                )
            });
            let (mut fans, mut followers) = (Jagged::grouped(own.len(), spokes), Vec::new());
            for fan in 0..fans.len() {
                let fan = &mut fans[fan];
                for blank in &mut *fan {
                    let (end, Stretch { first, last, .. }) =
                        (blank.end as usize, stretches[blank.end as usize / 2]);
                    *blank = if end % 2 == 0 {
                        spoke(first, first + 1, end)
                    } else {
                        spoke(last, last - 1, end)
                    };
                }
                fan.sort_unstable_by(|a, b| a.step().clockwise(b.step()).then(a.end.cmp(&b.end)));
                for together in fan.chunk_by(same_way).filter(|together| together.len() > 1) {
                    let starts = together[1..].iter().filter(|spoke| spoke.end % 2 == 0);
                    followers.extend(starts.map(|follower| (follower.end / 2, together[0].end)));
                }
            }
            (own.start, fans, followers)
        });
        drop(vertex_of);

        // For each piece, the end of the earliest piece on its edge that its own start lies on.
        let mut leader: Vec<u32> = (0..stretches.len() as u32).map(|piece| 2 * piece).collect();
        let mut contested = vec![false; stretches.len()];
        for &(piece, end) in shares.iter().flat_map(|share| &share.2) {
            leader[piece as usize] = end;
            contested[end as usize / 2] |= end % 2 == 1;
        }
        progress.check_cancelled()?;

        let mut pieces = Vec::<Piece>::with_capacity(stretches.len());
        let mut first_piece = Vec::with_capacity(stretches.len());
        for (index, &Stretch { curve, first, last }) in stretches.iter().enumerate() {
            let lead = leader[index] as usize;
            let half = if lead == 2 * index {
                // Curves that disagree on the direction leave it to geometry, so their order is moot.
                let turn = contested[index]
                    && (point(last), point(last - 1)) < (point(first), point(first + 1));
                let forwards = EdgeId::new(first_piece.len()).forwards();
                first_piece.push(NONE);
                if turn { forwards.twin() } else { forwards }
            } else {
                HalfEdgeId::new(pieces[lead / 2].half.index() ^ (lead % 2))
            };
            let next_on_edge =
                std::mem::replace(&mut first_piece[half.edge().index()], index as u32);
            pieces.push(Piece {
                curve,
                half,
                next_on_edge,
            });
        }

        let edge_points = Jagged::joined(parallel::par_chunk_per_thread(
            first_piece.len(),
            visits.len(),
            |own| {
                let mut points = Jagged::with_capacity(
                    own.len(),
                    visits.len() * own.len() / first_piece.len().max(1) + own.len(),
                );
                for &piece in &first_piece[own] {
                    let Stretch { first, last, .. } = stretches[piece as usize];
                    let along = visits[first as usize..=last as usize]
                        .iter()
                        .map(|&node| nodes[node as usize]);
                    if pieces[piece as usize].half.is_forwards() {
                        points.push(along)
                    } else {
                        points.push(along.rev())
                    }
                }
                points
            },
        ));

        // Each half-edge leaves one vertex, so no two threads write to one place.
        let [origin, next] =
            [(); 2].map(|()| parallel::par_map(2 * first_piece.len(), |_| AtomicU32::new(0)));
        let half_of = |spoke: &Spoke| {
            HalfEdgeId::new(pieces[spoke.end as usize / 2].half.index() ^ (spoke.end as usize % 2))
        };
        let link_fan = |vertex: usize| {
            let (start, fans, _) = &shares[shares.partition_point(|share| share.0 <= vertex) - 1];
            let fan = &fans[vertex - start];
            let mut before = half_of(&fan[fan.len() - 1]);
            for half in fan.chunk_by(same_way).map(|together| half_of(&together[0])) {
                origin[half.index()].store(vertex as u32, Relaxed);
                next[half.twin().index()]
                    .store(std::mem::replace(&mut before, half).index() as u32, Relaxed);
            }
            before
        };
        let leaving = parallel::par_map(vertex_count, link_fan);
        let origin = origin
            .into_iter()
            .map(|vertex| VertexId::new(vertex.into_inner() as usize))
            .collect();
        let next = next
            .into_iter()
            .map(|half| HalfEdgeId::new(half.into_inner() as usize))
            .collect();
        Ok(Self {
            edge_points,
            leaving,
            origin,
            next,
            pieces,
            first_piece,
        })
    }

    /// The pieces that lie on an edge, from the latest curve to the earliest.
    pub fn pieces_on(&self, edge: EdgeId) -> impl Iterator<Item = (usize, Piece)> {
        let piece = |index: u32| {
            self.pieces
                .get(index as usize)
                .map(|&piece| (index as usize, piece))
        };
        std::iter::successors(piece(self.first_piece[edge.index()]), move |(_, last)| {
            piece(last.next_on_edge)
        })
    }

    /// The half-edges around a face, from `start` until just before it.
    pub fn cycle(&self, start: HalfEdgeId) -> impl Iterator<Item = HalfEdgeId> + Clone {
        std::iter::successors(Some(start), move |half| {
            Some(self.next[half.index()]).filter(|&next| next != start)
        })
    }

    pub fn bytes(&self) -> usize {
        let indices =
            self.leaving.len() + self.origin.len() + self.next.len() + self.first_piece.capacity();
        self.edge_points.bytes()
            + size_of::<u32>() * indices
            + size_of::<Piece>() * self.pieces.len()
    }
}

/// Each node's vertex number, and how many there are. Closed paths are turned to start at a vertex.
fn number_vertices(node_count: usize, paths: &mut Jagged<u32>) -> (Vec<u32>, usize) {
    let mut is_vertex = vec![false; node_count];
    // Most nodes are passed once. Only the others need their neighbours kept, and zeroes take no memory until written.
    let mut visits = vec![0_u8; node_count];
    for path in paths.iter().filter(|path| !path.is_empty()) {
        path[1..]
            .iter()
            .for_each(|&node| visits[node as usize] = visits[node as usize].saturating_add(1));
    }
    let mut neighbours = vec![0_u64; node_count];
    let mut visit = |before: u32, node: u32, after: u32| {
        is_vertex[node as usize] |= before == after;
        if visits[node as usize] > 1 {
            let pair = u64::from(before.min(after)) << 32 | u64::from(before.max(after));
            let known = std::mem::replace(&mut neighbours[node as usize], pair);
            is_vertex[node as usize] |= known != 0 && known != pair;
        }
    };
    for path in paths.iter().filter(|path| !path.is_empty()) {
        path.windows(3)
            .for_each(|three| visit(three[0], three[1], three[2]));
        let (first, last) = (path[0], path[path.len() - 1]);
        if first == last {
            visit(path[path.len() - 2], first, path[1]);
        } else {
            // An end is a vertex, just as a turn back is.
            visit(first, first, first);
            visit(last, last, last);
        }
    }
    let mut lone_rings = Vec::new();
    for index in 0..paths.len() {
        let path = &mut paths[index];
        match path.iter().position(|&node| is_vertex[node as usize]) {
            None => lone_rings.extend(path.first().copied()),
            Some(0) => {}
            Some(start) => {
                let last = path.len() - 1;
                path[..last].rotate_left(start);
                path[last] = path[0];
            }
        }
    }
    lone_rings
        .into_iter()
        .for_each(|node| is_vertex[node as usize] = true);
    let mut count = 0;
    let number = |is_vertex: bool| {
        count += u32::from(is_vertex);
        if is_vertex { count - 1 } else { NONE }
    };
    (is_vertex.into_iter().map(number).collect(), count as usize)
}

fn stretches(paths: &Jagged<u32>, vertex_at: &[u32]) -> Vec<Stretch> {
    let parts = parallel::par_chunks(paths.len(), |curves| {
        let mut stretches = Vec::with_capacity(curves.len());
        for curve in curves {
            let span = paths.span(curve);
            let mut first = span.start as u32;
            for last in span
                .skip(1)
                .filter(|&visit| vertex_at[paths.items()[visit] as usize] != NONE)
            {
                stretches.push(Stretch {
                    curve: curve as u32,
                    first,
                    last: last as u32,
                });
                first = last as u32;
            }
        }
        stretches
    });
    let mut all = Vec::new();
    parallel::extend(
        &mut all,
        &parts.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        |_, stretch| stretch,
    );
    all
}

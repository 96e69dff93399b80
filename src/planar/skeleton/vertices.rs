//! Decides which nodes are vertices, and numbers them.
//!
//! A node is a mere bend in an edge if every path through it has the same two neighbours there.
//! Any other node is a vertex. Afterwards every path starts and ends at a vertex.

use crate::base::Jagged;
use crate::planar::VertexId;
use crate::planar::noding::{GridNodeId, NodedCurves};

/// Marks a node that is only a bend. An `Option` would double the size of the table.
const NOT_A_VERTEX: VertexId = VertexId::new(u32::MAX as usize);

/// Which vertex each node is, if any.
pub struct VertexNumbers {
    by_node: Vec<VertexId>,
    pub count: usize,
}

impl VertexNumbers {
    pub fn is_vertex(&self, node: GridNodeId) -> bool {
        self.by_node[node.index()] != NOT_A_VERTEX
    }

    /// The id of a node that is known to be a vertex.
    pub fn vertex_at(&self, node: GridNodeId) -> VertexId {
        self.by_node[node.index()]
    }
}

/// Numbers the vertices in the order of their nodes, and turns each closed path to start at one.
pub fn number_vertices(noded: &mut NodedCurves) -> VertexNumbers {
    let mut is_vertex = find_junctions_and_ends(noded);
    start_rings_at_vertices(&mut noded.paths, &mut is_vertex);

    let mut by_node = Vec::with_capacity(is_vertex.len());
    let mut count = 0;
    for is_vertex in is_vertex {
        by_node.push(if is_vertex {
            VertexId::new(count)
        } else {
            NOT_A_VERTEX
        });
        count += usize::from(is_vertex);
    }
    VertexNumbers { by_node, count }
}

/// For each node, whether a path ends or turns back there, or paths meet or part there.
fn find_junctions_and_ends(noded: &NodedCurves) -> Vec<bool> {
    let mut finder = JunctionFinder::new(noded);
    for path in noded.paths.iter().filter(|path| !path.is_empty()) {
        for triple in path.windows(3) {
            finder.pass_through(triple[0], triple[1], triple[2]);
        }

        let first = path[0];
        let last = path[path.len() - 1];
        if first == last {
            finder.pass_through(path[path.len() - 2], first, path[1]);
        } else {
            finder.is_vertex[first.index()] = true;
            finder.is_vertex[last.index()] = true;
        }
    }
    finder.is_vertex
}

/// Compares the ways in which paths pass through each node.
struct JunctionFinder {
    is_vertex: Vec<bool>,
    /// For each node, how many times a path arrives at it, up to 255.
    arrivals: Vec<u8>,
    /// For each node, the two neighbours that it had when it was last passed, or 0 before that.
    ///
    /// Most nodes are passed once, and their entries are never written. Zeroed memory costs nothing
    /// until it is written, which is why this is not an `Option`.
    neighbours: Vec<u64>,
}

impl JunctionFinder {
    fn new(noded: &NodedCurves) -> Self {
        let node_count = noded.nodes.len();
        let mut arrivals = vec![0_u8; node_count];
        for path in noded.paths.iter().filter(|path| !path.is_empty()) {
            for node in &path[1..] {
                arrivals[node.index()] = arrivals[node.index()].saturating_add(1);
            }
        }

        Self {
            is_vertex: vec![false; node_count],
            arrivals,
            neighbours: vec![0; node_count],
        }
    }

    #[inline]
    fn pass_through(&mut self, before: GridNodeId, node: GridNodeId, after: GridNodeId) {
        let node = node.index();
        let turns_back = before == after;
        self.is_vertex[node] |= turns_back;

        if self.arrivals[node] > 1 {
            let pair = unordered_pair(before, after);
            let earlier_pair = std::mem::replace(&mut self.neighbours[node], pair);
            self.is_vertex[node] |= earlier_pair != 0 && earlier_pair != pair;
        }
    }
}

/// Two nodes in one number, which is the same whichever way a path runs between them.
fn unordered_pair(a: GridNodeId, b: GridNodeId) -> u64 {
    let low = a.min(b).index() as u64;
    let high = a.max(b).index() as u64;
    (low << 32) | high
}

/// Rotates each closed path to start at a vertex. One that has none gets a vertex where it starts.
fn start_rings_at_vertices(paths: &mut Jagged<GridNodeId>, is_vertex: &mut [bool]) {
    let mut new_vertices = Vec::new();
    for curve in 0..paths.len() {
        let path = &mut paths[curve];
        match path.iter().position(|node| is_vertex[node.index()]) {
            None => new_vertices.extend(path.first().copied()),
            Some(0) => {}
            Some(start) => {
                let last = path.len() - 1;
                path[..last].rotate_left(start);
                path[last] = path[0];
            }
        }
    }

    // These are marked last, so that the order of coincident rings cannot matter.
    for node in new_vertices {
        is_vertex[node.index()] = true;
    }
}

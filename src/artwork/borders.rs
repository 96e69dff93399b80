//! Traces the borders between regions, down the middle of any ink that lies between them.
//!
//! Each point of the mesh is given to a region that it touches. Within the *open* triangles, which
//! are those of ink and specks, a border then crosses each side whose ends went to different
//! regions, at its midpoint. This is marching triangles, and along a line it gives the chordal
//! axis. A line with the same region on both sides leaves no border at all.
//!
//! Every piece of a border names the regions on its right and its left, and the pieces around a
//! region always close, since each triangle is shared out whole.

use std::collections::VecDeque;

use super::mesh::{MeshSide, PatchMesh};
use super::spaces::{Claim, Spaces};
use crate::base::Jagged;
use crate::geometry::{AreaId, Curves, Key, LineAttributes, Point, polyline};

/// How far a border may stray when its steps are straightened, as a fraction of the drawing's size.
const TOLERANCE: f64 = 5e-5;

/// A region, or none for the paper that belongs to no region.
type Owner = Option<AreaId>;

/// A straight piece of a border.
#[derive(Clone, Copy)]
struct BorderPiece {
    /// Indices of [`BorderGraph::nodes`].
    ends: [usize; 2],
    /// The owners on its right and its left. The right one is the greater, so that the pieces of
    /// one border all run the same way.
    owners: [Owner; 2],
}

/// All the pieces of all the borders, before they are joined end to end.
struct BorderGraph {
    /// The points of the mesh, then the midpoints of its sides, and then any centres of triangles.
    nodes: Vec<Point>,
    pieces: Vec<BorderPiece>,
}

/// Where a border leaves an open triangle.
#[derive(Clone, Copy)]
struct BorderExit {
    midpoint: usize,
    /// The owners on the right and the left, as seen on the way out.
    owners: [Owner; 2],
}

/// An area for each region, and a curve for each border from one junction to the next.
pub(super) fn trace(mesh: &PatchMesh, spaces: &Spaces, size: f64) -> Curves {
    let owners = owners_of_points(mesh, &spaces.claims);
    let graph = BorderGraph::new(mesh, &spaces.claims, &owners);

    let mut curves = Curves::with_areas(spaces.regions.clone());
    graph.for_each_border(|points, [right, left]| {
        let key = Key::default().with(curves.len() as u64);
        let line = LineAttributes::keyed(key).between(right, left);
        curves.push(polyline::simplified(points, TOLERANCE * size), line);
    });
    curves
}

/// Gives each point to a region that it touches, or else to that of the nearest point that does.
fn owners_of_points(mesh: &PatchMesh, claims: &[Claim]) -> Vec<Owner> {
    // The outer `None` is a point that has not been reached. `Some(None)` is one on the paper.
    let mut owners: Vec<Option<Owner>> = vec![None; mesh.points.len()];
    for side in &mesh.sides {
        for triangle in side.triangles {
            if let Claim::Settled(owner) = claims[triangle] {
                for end in side.ends {
                    // Any region is greater than none.
                    owners[end] = owners[end].max(Some(owner));
                }
            }
        }
    }

    // The other points lie within ink or specks. A breadth-first search reaches them, so "nearest"
    // is by the number of sides.
    let links = mesh.sides.iter().flat_map(|side| {
        let [start, end] = side.ends;
        [(start, end), (end, start)]
    });
    let neighbours = Jagged::grouped(mesh.points.len(), links);

    let mut queue: VecDeque<usize> = (0..owners.len())
        .filter(|&point| owners[point].is_some())
        .collect();
    while let Some(point) = queue.pop_front() {
        for &neighbour in &neighbours[point] {
            if owners[neighbour].is_none() {
                owners[neighbour] = owners[point];
                queue.push_back(neighbour);
            }
        }
    }
    owners.into_iter().map(Option::flatten).collect()
}

impl BorderGraph {
    fn new(mesh: &PatchMesh, claims: &[Claim], owners: &[Owner]) -> Self {
        let midpoints = mesh.sides.iter().map(|&side| {
            let [start, end] = mesh.segment(side);
            start.midpoint(end)
        });
        let mut graph = Self {
            nodes: mesh.points.iter().copied().chain(midpoints).collect(),
            pieces: Vec::new(),
        };

        let mut exits = Vec::new();
        for (index, &side) in mesh.sides.iter().enumerate() {
            let midpoint = mesh.points.len() + index;
            graph.add_along_side(side, midpoint, claims, owners);

            // Seen from the triangle on its right, a side runs from left to right.
            let [start, end] = side.ends.map(|point| owners[point]);
            let seen_from_each_side = side.triangles.into_iter().zip([[end, start], [start, end]]);
            for (triangle, owners) in seen_from_each_side {
                if start != end && claims[triangle] == Claim::Open {
                    exits.push((triangle, BorderExit { midpoint, owners }));
                }
            }
        }

        // Join the exits of each open triangle across it.
        exits.sort_by_key(|&(triangle, _)| triangle);
        for of_triangle in exits.chunk_by(|(one, _), (other, _)| one == other) {
            let exits: Vec<BorderExit> = of_triangle.iter().map(|&(_, exit)| exit).collect();
            graph.add_across_triangle(&exits);
        }
        graph
    }

    /// Adds each half of a side that has different owners beside it. In an open triangle, a half
    /// belongs to the owner of the point at its end.
    fn add_along_side(
        &mut self,
        side: MeshSide,
        midpoint: usize,
        claims: &[Claim],
        owners: &[Owner],
    ) {
        let [start, end] = side.ends;
        for (point, ends) in [(start, [start, midpoint]), (end, [midpoint, end])] {
            let beside = side.triangles.map(|triangle| match claims[triangle] {
                Claim::Settled(owner) => owner,
                Claim::Open => owners[point],
            });
            self.add_piece(ends, beside);
        }
    }

    /// A triangle whose corners have two owners has two exits, which one piece joins. With three
    /// owners it has three, which meet between them.
    fn add_across_triangle(&mut self, exits: &[BorderExit]) {
        if let [entry, exit] = exits {
            self.add_piece([entry.midpoint, exit.midpoint], exit.owners);
            return;
        }

        let midpoints = exits.iter().map(|exit| self.nodes[exit.midpoint].to_vec2());
        let centre = midpoints.sum::<kurbo::Vec2>() / exits.len() as f64;
        self.nodes.push(centre.to_point());
        for exit in exits {
            self.add_piece([self.nodes.len() - 1, exit.midpoint], exit.owners);
        }
    }

    /// Adds a piece with its greater owner on the right, unless both sides have the same owner.
    fn add_piece(&mut self, mut ends: [usize; 2], mut owners: [Owner; 2]) {
        let [right, left] = owners;
        if right == left {
            return;
        }
        if right < left {
            ends.reverse();
            owners.reverse();
        }
        self.pieces.push(BorderPiece { ends, owners });
    }

    /// Joins the pieces into borders, and calls `visit` with the points and the owners of each.
    fn for_each_border(&self, mut visit: impl FnMut(&[Point], [Owner; 2])) {
        let mut degree = vec![0_u32; self.nodes.len()];
        // A junction has several, but this is read only at nodes that have one.
        let mut piece_leaving = vec![0; self.nodes.len()];
        for (index, piece) in self.pieces.iter().enumerate() {
            let [start, end] = piece.ends;
            degree[start] += 1;
            degree[end] += 1;
            piece_leaving[start] = index;
        }
        let is_junction = |node: usize| degree[node] != 2;

        // Borders that start at a junction go first, so what is left are the closed loops.
        let all = 0..self.pieces.len();
        let from_junctions = all.clone().filter(|&i| is_junction(self.pieces[i].ends[0]));
        let mut is_visited = vec![false; self.pieces.len()];
        for first in from_junctions.chain(all) {
            let mut points = vec![self.nodes[self.pieces[first].ends[0]]];
            let mut index = first;
            while !is_visited[index] {
                is_visited[index] = true;
                let [_, end] = self.pieces[index].ends;
                points.push(self.nodes[end]);
                if !is_junction(end) {
                    index = piece_leaving[end];
                }
            }
            if points.len() > 1 {
                visit(&points, self.pieces[first].owners);
            }
        }
    }
}

//! Boundary strings (section 3.3), and what gluing does to them (section 4.2).
//!
//! A graph's boundary string lists its open half-edges, in the order of a walk around it. Where the
//! paper counts the turns between half-edges, each entry here holds the whole angle to the next.
//! The two say the same, but an angle needs no starting direction, which the faces of a polyhedron
//! do not share. In a plane, the angles of a boundary string add up to one full turn.

use smallvec::SmallVec;

use super::alphabet::HalfEdgeLabelId;

/// An angle in hundredths of a degree. It is an integer so that sums can be compared exactly.
pub type Centidegrees = i32;

pub const HALF_TURN: Centidegrees = 18_000;
pub const FULL_TURN: Centidegrees = 2 * HALF_TURN;

/// One open half-edge on the boundary of a graph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BoundaryEntry {
    pub label: HalfEdgeLabelId,
    /// From this half-edge to the next. It does not wrap: it may be negative or over a full turn.
    pub angle: Centidegrees,
}

/// The open half-edges around a graph. It is cyclic: every rotation means the same.
pub type BoundaryString = SmallVec<[BoundaryEntry; 8]>;

/// What is left of a cyclic list without `count` items from `position` on, starting after those.
pub fn cyclic_without<T: Copy>(
    items: &[T],
    position: usize,
    count: usize,
) -> impl Iterator<Item = T> {
    (count..items.len()).map(move |step| items[(position + step) % items.len()])
}

/// Branch gluing: joins a half-edge of one graph to its twin on another.
pub fn branch_glue(
    first: &[BoundaryEntry],
    first_position: usize,
    second: &[BoundaryEntry],
    second_position: usize,
) -> BoundaryString {
    let mut glued: BoundaryString = cyclic_without(first, first_position, 1)
        .chain(cyclic_without(second, second_position, 1))
        .collect();

    // On each side of the new edge, the angle before it runs on into the other graph.
    let count = glued.len();
    if count > 0 {
        let last_of_first = (first.len() + count - 2) % count;
        glued[last_of_first].angle += second[second_position].angle - HALF_TURN;
        glued[count - 1].angle += first[first_position].angle - HALF_TURN;
    }
    glued
}

/// Whether a half-edge and the next are twins that would close a face that turns once around.
pub fn can_loop_glue(boundary: &[BoundaryEntry], position: usize) -> bool {
    let entry = boundary[position];
    entry.angle == -HALF_TURN
        && boundary[(position + 1) % boundary.len()].label == entry.label.twin()
}

/// Loop gluing: joins a half-edge to the next one of the same graph.
pub fn loop_glue(boundary: &[BoundaryEntry], position: usize) -> BoundaryString {
    let mut glued: BoundaryString = cyclic_without(boundary, position, 2).collect();

    // The angle before the new edge runs on past it.
    if let Some(last) = glued.last_mut() {
        last.angle += boundary[(position + 1) % boundary.len()].angle - HALF_TURN;
    }
    glued
}

//! Finds the graphs that have no complete descendant that is irreducible (section 5.6 and
//! appendix C).
//!
//! Each stretch of a boundary, between two open half-edges, has to become part of a face that turns
//! once around. So this works out the least and the most that a walk from any corner to any other
//! can turn, through pairs of primitives that no rule reduces. A graph is a dead end if one of its
//! stretches needs a walk outside those bounds.
//!
//! A *corner* is the angle after one arm of a primitive.

use crate::by_example::alphabet::{Alphabet, PrimitiveArm, PrimitiveId};
use crate::by_example::assembly::{Assembly, Gluing};
use crate::by_example::boundary::{Centidegrees, FULL_TURN, HALF_TURN};

/// With more corners than this, the tables cost more time than they save.
const MAX_CORNERS: usize = 220;
/// Stands for a walk that can turn without limit. It is small enough that sums do not overflow.
const UNBOUNDED: Centidegrees = 1 << 26;
/// Stands for two corners that no walk joins.
const NO_WALK: Centidegrees = 1 << 29;

/// How far a walk around a face can turn, between any two corners.
pub struct TurningBounds {
    corners: CornerNumbering,
    /// The least turning.
    least: ShortestPaths,
    /// The most turning, negated, so that it is a shortest path too.
    negated_most: ShortestPaths,
}

impl TurningBounds {
    /// `is_reducible` is asked about each pair of glued primitives. Returns `None` if the alphabet
    /// has too many corners.
    pub fn new(
        alphabet: &Alphabet,
        partners: &[Vec<PrimitiveArm>],
        is_reducible: impl Fn(&Assembly) -> bool,
    ) -> Option<Self> {
        let corners = CornerNumbering::new(alphabet);
        if corners.count() > MAX_CORNERS {
            return None;
        }

        // One step of a walk leaves a corner along an edge, and turns through the next corner.
        let mut least = ShortestPaths::unconnected(corners.count());
        let mut negated_most = ShortestPaths::unconnected(corners.count());
        for first in alphabet.primitive_ids() {
            let single = Assembly::of_primitive(first, alphabet);
            for gluing in single.gluings(partners) {
                if let Gluing::Branch {
                    position,
                    primitive,
                    arm,
                } = gluing
                    && !is_reducible(&single.child(gluing, alphabet))
                {
                    let from = corners.before(first, position);
                    let to = corners.after(primitive, arm);
                    let turning = alphabet[primitive].angles[arm] - HALF_TURN;
                    least.set(from, to, turning);
                    negated_most.set(from, to, -turning);
                }
            }
        }

        least.floyd_warshall();
        negated_most.floyd_warshall();
        Some(Self {
            corners,
            least,
            negated_most,
        })
    }

    /// Whether every stretch of a graph's boundary might still become part of a closed face.
    pub fn can_complete(&self, assembly: &Assembly, alphabet: &Alphabet) -> bool {
        (0..assembly.open_arms.len()).all(|position| self.can_close(assembly, position, alphabet))
    }

    /// Whether a walk can lead from the end of the stretch after `position` back to its start, and
    /// bring its turning to one full turn either way.
    fn can_close(&self, assembly: &Assembly, position: usize, alphabet: &Alphabet) -> bool {
        let open_arms = &assembly.open_arms;
        let start = open_arms[position];
        let end = open_arms[(position + 1) % open_arms.len()];
        let start_primitive = assembly.graph.primitive(start.vertex);
        let end_primitive = assembly.graph.primitive(end.vertex);

        let from = self.corners.before(end_primitive, end.index);
        let to = self.corners.after(start_primitive, start.index);
        let possible = self.least.get(from, to)..=-self.negated_most.get(from, to);

        // The walk ends by turning through the stretch's first corner, so that is left out here.
        let first_corner = alphabet[start_primitive].angles[start.index];
        let turned = assembly.boundary[position].angle - first_corner;
        possible.contains(&(-FULL_TURN - turned)) || possible.contains(&(FULL_TURN - turned))
    }
}

/// Numbers the corners of all primitives in one sequence.
struct CornerNumbering {
    /// The number of each primitive's first corner, and then how many there are in all.
    starts: Vec<usize>,
}

impl CornerNumbering {
    fn new(alphabet: &Alphabet) -> Self {
        let mut starts = vec![0];
        let mut count = 0;
        for primitive in &alphabet.primitives {
            count += primitive.arms.len();
            starts.push(count);
        }
        Self { starts }
    }

    fn count(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The corner between an arm and the next.
    fn after(&self, primitive: PrimitiveId, arm: usize) -> usize {
        self.starts[primitive.index()] + arm
    }

    /// The corner between an arm and the one before it.
    fn before(&self, primitive: PrimitiveId, arm: usize) -> usize {
        let degree = self.starts[primitive.index() + 1] - self.starts[primitive.index()];
        self.after(primitive, (arm + degree - 1) % degree)
    }
}

/// A square table of the least total from each corner to each other.
struct ShortestPaths {
    size: usize,
    /// A row for each corner that a walk starts from.
    totals: Vec<Centidegrees>,
}

impl ShortestPaths {
    fn unconnected(size: usize) -> Self {
        Self {
            size,
            totals: vec![NO_WALK; size * size],
        }
    }

    fn get(&self, from: usize, to: usize) -> Centidegrees {
        self.totals[from * self.size + to]
    }

    fn set(&mut self, from: usize, to: usize, total: Centidegrees) {
        self.totals[from * self.size + to] = total;
    }

    /// Turns a table of single steps into one of whole walks. A walk that can reach a negative
    /// cycle gets a total of `-UNBOUNDED`.
    fn floyd_warshall(&mut self) {
        let size = self.size;
        for via in 0..size {
            let onward = self.totals[via * size..][..size].to_vec();
            // This outweighs whatever the two parts of a walk add to it.
            let cycle = if onward[via] < 0 { -4 * UNBOUNDED } else { 0 };

            for row in self.totals.chunks_mut(size) {
                if row[via] == NO_WALK {
                    continue;
                }
                let to_via = row[via] + cycle;
                for (total, &from_via) in row.iter_mut().zip(&onward) {
                    // An unconditional store lets the compiler vectorise this loop.
                    *total = if from_via == NO_WALK {
                        *total
                    } else {
                        (*total).min((to_via + from_via).max(-UNBOUNDED))
                    };
                }
            }
        }
    }
}

//! Finds positions for a proposal by rejection sampling: the two inner loops of algorithm 3
//! (sections 6.2 and 6.3).
//!
//! At first only the new vertices may move. Each round samples a few drawings, and if none of them
//! fits, it frees some neighbours for the next round. The first drawing that fits is put to the
//! Metropolis test, and if it fails that, the whole proposal is given up.

use super::subproblem::Subproblem;
use super::walk::{Proposal, RandomWalk};

/// How many times vertices are freed, and how many drawings are sampled each time. These are the
/// paper's *I* and *J*.
const ROUNDS: usize = 7;
const SAMPLES_PER_ROUND: usize = 3;
/// A part with no neighbours to free is given up after this many rounds.
const ROUNDS_IF_UNATTACHED: usize = 3;

/// Each sample draws a number from this to 1. Its square is the fraction of their allowed range
/// that new edges use, so most samples are compact.
const MIN_REACH: f64 = 0.3;
/// When a vertex is moved, each of its edges may change by this many shortest edges.
const MOVE_JITTER: f64 = 2.5;

/// How a round of sampling ended.
enum RoundResult {
    /// A drawing was accepted, and the change is made.
    Accepted,
    /// No drawing fitted, but one may with more vertices free.
    NoRoom,
    /// A drawing fitted, but the Metropolis test rejected its cost.
    TooCostly,
}

impl RandomWalk<'_> {
    /// Makes the proposed change if a drawing of it is accepted. Returns whether it did.
    pub fn try_place(&mut self, proposal: &Proposal) -> bool {
        let mut freed = Vec::from_iter(proposal.moved_vertex);
        for round in 0..ROUNDS {
            let problem = self.subproblem(proposal, &freed);
            match self.sample_round(proposal, &problem) {
                RoundResult::Accepted => return true,
                RoundResult::TooCostly => return false,
                RoundResult::NoRoom => {}
            }

            let mut neighbours = problem.vertices[problem.free_count..].to_vec();
            if neighbours.is_empty() && round + 1 >= ROUNDS_IF_UNATTACHED {
                return false;
            }
            let count = self.vertices_to_free(round).min(neighbours.len());
            for _ in 0..count {
                let choice = self.random.below(neighbours.len());
                freed.push(neighbours.swap_remove(choice));
            }
        }
        false
    }

    /// How many more vertices to free after a round. Solids need more, because a face of a
    /// polyhedron only moves with all of its corners.
    fn vertices_to_free(&self, round: usize) -> usize {
        if self.grammar.is_solid() {
            2 + round
        } else {
            1 + round / 3
        }
    }

    /// Samples a few drawings of a subproblem, and makes the change with the first that passes.
    fn sample_round(&mut self, proposal: &Proposal, problem: &Subproblem) -> RoundResult {
        let Some(mut space) = self.drawing_space(proposal, problem) else {
            return RoundResult::NoRoom;
        };
        // With no freedom, a move would only put its vertex back where it is.
        let freedom = space.degrees_of_freedom();
        if proposal.moved_vertex.is_some() && freedom == 0 {
            return RoundResult::NoRoom;
        }

        let old = &problem.old_edges;
        for _ in 0..SAMPLES_PER_ROUND.min(1 + freedom) {
            let targets = self.random_target_lengths(proposal, problem);
            let Some(points) = space.sample(targets, &mut self.random) else {
                continue;
            };
            let new = problem.edges_at(&points);
            if !self.planarity.has_clearance(old, &new) {
                continue;
            }

            let passes_metropolis =
                self.random.fraction() < libm::exp(-self.cost.increase(old, &new));
            if !passes_metropolis {
                return RoundResult::TooCostly;
            }

            let graph = &self.drawing.graph;
            let primitive_of = |vertex| proposal.edit.primitive_after(graph, vertex);
            if self.planarity.try_replace(old, &new, primitive_of) {
                self.cost.replace(old, &new);
                let free_vertices = problem.vertices[..problem.free_count].iter().copied();
                self.drawing
                    .apply(&proposal.edit, free_vertices.zip(points));
                return RoundResult::Accepted;
            }
        }
        RoundResult::NoRoom
    }

    /// A length to aim for, for each new edge: near to the one that it had, or else a random one.
    fn random_target_lengths(&mut self, proposal: &Proposal, problem: &Subproblem) -> Vec<f64> {
        let sample_reach = self.random.between(MIN_REACH, 1.0);
        let jitter = match proposal.moved_vertex {
            Some(_) => MOVE_JITTER * self.options.shortest,
            None => 0.0,
        };

        let mut targets = Vec::with_capacity(problem.new_edges.len());
        for (edge, constraint) in problem.new_edges.iter().zip(&problem.constraints) {
            let roll = self.random.fraction();
            targets.push(match edge.former_length {
                Some(length) => length + jitter * (2.0 * roll - 1.0),
                None => {
                    // Nothing is in the way of an upright edge, so it may use its whole range.
                    let reach = sample_reach.max(constraint.direction.z.abs());
                    let min = constraint.lengths.min;
                    let max = constraint.lengths.max.min(self.options.longest);
                    min + (max - min) * reach * reach * roll
                }
            });
        }
        targets
    }
}

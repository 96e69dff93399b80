//! Tells which graphs have no complete descendant that is irreducible (5.6 and appendix C).
//!
//! Each stretch of a boundary has to become part of a face that turns once around. This finds the least and the most
//! that any walk between two corners can turn, through pairs of primitives that no rule reduces.

use crate::by_example::alphabet::{Alphabet, PrimitiveId};
use crate::by_example::piece::{Glue, Piece};
use crate::by_example::word::{FULL, STRAIGHT, Turn};

/// With more corners than this, the table costs more than it saves.
const MOST_CORNERS: usize = 220;
const ENDLESS: Turn = 1 << 26;
const NO_WAY: Turn = 1 << 29;

pub struct Prospects {
    /// The number of each primitive's first corner, and then how many there are.
    firsts: Vec<usize>,
    /// From corner to corner: the least turn, and the least of its opposite.
    least: [Vec<Turn>; 2],
}

impl Prospects {
    pub fn new(
        alphabet: &Alphabet,
        partners: &[Vec<(PrimitiveId, usize)>],
        is_reducible: impl Fn(&Piece) -> bool,
    ) -> Option<Self> {
        let mut firsts = vec![0];
        alphabet
            .primitives
            .iter()
            .for_each(|primitive| firsts.push(firsts[firsts.len() - 1] + primitive.halves.len()));
        let count = firsts
            .last()
            .copied()
            .filter(|&count| count <= MOST_CORNERS)?;
        let mut least = [vec![NO_WAY; count * count], vec![NO_WAY; count * count]];
        for primitive in alphabet.primitive_ids() {
            let corner = Piece::corner(primitive, alphabet);
            for glue in corner
                .glues(partners)
                .filter(|&glue| !is_reducible(&corner.glued(glue, alphabet)))
            {
                let Glue::Branch(place, next, arm) = glue else {
                    continue;
                };
                let from =
                    firsts[primitive.0] + (place + corner.word.len() - 1) % corner.word.len();
                let (entry, turn) = (
                    from * count + firsts[next.0] + arm,
                    alphabet[next].wedges[arm] - STRAIGHT,
                );
                (least[0][entry], least[1][entry]) = (turn, -turn);
            }
        }
        least.iter_mut().for_each(|table| close(table, count));
        Some(Self { firsts, least })
    }

    pub fn can_complete(&self, piece: &Piece, alphabet: &Alphabet) -> bool {
        let count = self.firsts[self.firsts.len() - 1];
        piece.ports.iter().enumerate().all(|(place, start)| {
            let end = piece.ports[(place + 1) % piece.ports.len()];
            let [first, last] =
                [start.vertex, end.vertex].map(|vertex| piece.net.vertices[vertex].primitive);
            let arms = alphabet[last].halves.len();
            let entry = (self.firsts[last.0] + (end.arm + arms - 1) % arms) * count
                + self.firsts[first.0]
                + start.arm;
            // The walk ends by turning through the stretch's first corner again.
            let turned = piece.word[place].1 - alphabet[first].wedges[start.arm];
            [-FULL, FULL].iter().any(|whole| {
                (self.least[0][entry]..=-self.least[1][entry]).contains(&(whole - turned))
            })
        })
    }
}

/// Floyd and Warshall's shortest paths. A path that can reach a negative cycle is endless.
fn close(table: &mut [Turn], count: usize) {
    for via in 0..count {
        let (onward, cycle) = (
            table[via * count..][..count].to_vec(),
            if table[via * count + via] < 0 {
                -4 * ENDLESS
            } else {
                0
            },
        );
        for row in table.chunks_mut(count).filter(|row| row[via] != NO_WAY) {
            let there = row[via] + cycle;
            for (own, &rest) in row.iter_mut().zip(&onward) {
                *own = if rest == NO_WAY {
                    *own
                } else {
                    (*own).min((there + rest).max(-ENDLESS))
                };
            }
        }
    }
}

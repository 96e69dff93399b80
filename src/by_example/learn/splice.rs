//! Algorithm 2: finds graphs whose boundaries splice together into a given one (5.3).

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::by_example::Part;
use crate::by_example::alphabet::Half;
use crate::by_example::piece::Piece;
use crate::by_example::word::{FULL, Turn, Word};
use crate::geometry::Key;

/// A longer boundary is only matched whole, since each half-edge doubles the ways to split it.
const LONGEST_SPLIT: usize = 8;

/// Graphs by their labels, from each of their half-edges on.
#[derive(Default)]
pub struct Boundaries {
    known: FxHashMap<Key, Vec<(Arc<Piece>, usize)>>,
}

fn key(halves: impl Iterator<Item = Half>) -> Key {
    halves.fold(Key(0), |key, half| key.with(half.0 as u64))
}

fn rotations(piece: &Piece) -> impl Iterator<Item = (usize, Key)> {
    (0..piece.word.len()).map(|first| {
        (
            first,
            key(piece.word[first..]
                .iter()
                .chain(&piece.word[..first])
                .map(|item| item.0)),
        )
    })
}

impl Boundaries {
    pub fn insert(&mut self, piece: &Arc<Piece>) {
        rotations(piece).for_each(|(first, key)| {
            self.known
                .entry(key)
                .or_default()
                .push((piece.clone(), first))
        });
    }

    pub fn remove(&mut self, piece: &Arc<Piece>) {
        rotations(piece).for_each(|(_, key)| {
            self.known
                .entry(key)
                .or_default()
                .retain(|own| !Arc::ptr_eq(&own.0, piece))
        });
    }

    /// One graph with this very boundary.
    pub fn whole(&self, word: &[(Half, Turn)], start: usize) -> Option<Vec<Part>> {
        self.around(
            word,
            start,
            &(0..word.len()).collect::<SmallVec<[usize; 8]>>(),
        )
    }

    /// Several graphs. `start` is the place of the word's first half-edge in the rule's boundary.
    pub fn spliced(&self, word: &[(Half, Turn)], start: usize) -> Option<Vec<Part>> {
        let all = (word.len() <= LONGEST_SPLIT).then(|| (1_usize << word.len()) - 1)?;
        (1..all).step_by(2).find_map(|chosen| {
            self.around(
                word,
                start,
                &(0..word.len())
                    .filter(|place| chosen >> place & 1 == 1)
                    .collect::<SmallVec<[usize; 8]>>(),
            )
        })
    }

    /// A graph with the chosen half-edges, and more for each stretch that those leave out.
    fn around(&self, word: &[(Half, Turn)], start: usize, chosen: &[usize]) -> Option<Vec<Part>> {
        let count = chosen.len();
        self.known
            .get(&key(chosen.iter().map(|&place| word[place].0)))?
            .iter()
            .find_map(|(piece, first)| {
                let stretches = chosen.iter().enumerate().map(|(number, &place)| {
                    (
                        place,
                        chosen.get(number + 1).copied().unwrap_or(word.len()),
                        piece.word[(first + number) % count].1,
                    )
                });
                stretches
                    .clone()
                    .all(|(place, next, turn)| next > place + 1 || turn == word[place].1)
                    .then_some(())?;
                let mut parts = Vec::new();
                for (place, next, turn) in stretches.filter(|&(place, next, _)| next > place + 1) {
                    // A splice cuts two angles and joins them crosswise, with one full turn less.
                    let mut rest = Word::from_slice(&word[place + 1..next]);
                    rest[next - place - 2].1 += word[place].1 + FULL - turn;
                    let start = start + place + 1;
                    parts.extend(
                        self.whole(&rest, start)
                            .or_else(|| self.spliced(&rest, start))?,
                    );
                }
                let places = (0..count)
                    .map(|own| start + chosen[(own + count - first) % count])
                    .collect();
                parts.insert(
                    0,
                    Part {
                        piece: piece.clone(),
                        places,
                    },
                );
                Some(parts)
            })
    }
}

//! Boundary strings, and what gluing does to them (4.2).
//!
//! Where the paper counts the turns between half-edges, each here holds its whole angle to the next. The two say the
//! same, and an angle needs no starting direction, which the faces of a polyhedron do not share.

use smallvec::SmallVec;

use super::alphabet::Half;

/// An angle, in hundredths of a degree.
pub type Turn = i32;

pub const STRAIGHT: Turn = 18_000;
pub const FULL: Turn = 2 * STRAIGHT;

/// The open half-edges around a graph. It has no first one.
pub type Word = SmallVec<[(Half, Turn); 8]>;

/// What is left of a ring without `count` items from `place` on, starting after those.
pub fn without<T: Copy>(ring: &[T], place: usize, count: usize) -> impl Iterator<Item = T> {
    (count..ring.len()).map(move |step| ring[(place + step) % ring.len()])
}

/// Glues a half-edge of one graph to its twin on another.
pub fn branched(
    one: &[(Half, Turn)],
    place: usize,
    other: &[(Half, Turn)],
    other_place: usize,
) -> Word {
    let mut word: Word = without(one, place, 1)
        .chain(without(other, other_place, 1))
        .collect();
    let count = word.len();
    if count > 0 {
        word[(one.len() + count - 2) % count].1 += other[other_place].1 - STRAIGHT;
        word[count - 1].1 += one[place].1 - STRAIGHT;
    }
    word
}

/// Whether a half-edge and the next close a face.
pub fn can_loop(word: &[(Half, Turn)], place: usize) -> bool {
    word[place].1 == -STRAIGHT && word[(place + 1) % word.len()].0 == word[place].0.twin()
}

pub fn looped(word: &[(Half, Turn)], place: usize) -> Word {
    let mut rest: Word = without(word, place, 2).collect();
    if let Some(last) = rest.last_mut() {
        last.1 += word[(place + 1) % word.len()].1 - STRAIGHT;
    }
    rest
}

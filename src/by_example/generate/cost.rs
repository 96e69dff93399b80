//! What the walk is steered by: corners where they are wanted, the ground that is covered, and labels (6.3).

use smallvec::SmallVec;

use super::Brief;
use super::drawing::Edge;
use super::plan::Grid;
use crate::base::Result;
use crate::by_example::alphabet::{Alphabet, BEYOND, GROUND};
use crate::geometry::polyline;

/// At a density of 1, each corner has a square of so many shortest edges to a side.
const ROOM: f64 = 2.0;
/// The weights of a corner in an empty cell, of the area of a corner's square, and of a named edge.
const CORNER: f64 = 2.0;
const AREA: f64 = 1.2;
const LABEL: f64 = 1.2;

pub struct Cost<'a> {
    alphabet: &'a Alphabet,
    grid: Grid,
    /// For each cell, how many corners it has and how many it should.
    corners: Vec<[f64; 2]>,
    /// What is covered, and what should be.
    area: [f64; 2],
    ground: f64,
    square: f64,
    /// For each label.
    prices: Vec<f64>,
}

impl<'a> Cost<'a> {
    pub fn new(alphabet: &'a Alphabet, brief: &Brief, grid: Grid) -> Result<Self> {
        let (square, ground) = (
            (ROOM * brief.shortest).powi(2),
            brief
                .outline
                .iter()
                .map(polyline::signed_area)
                .sum::<f64>()
                .abs()
                .max(1.0),
        );
        let wanted = |cell: usize| {
            Ok([
                0.0,
                (brief.density)(grid.centre(cell))?.max(0.0) * grid.side * grid.side / square,
            ])
        };
        let named = |names: &[String], half| {
            f64::from(names.iter().any(|name| alphabet.names(half).matches(name)))
        };
        Ok(Self {
            alphabet,
            grid,
            corners: (0..grid.len()).map(wanted).collect::<Result<_>>()?,
            area: [0.0, brief.cover * ground],
            ground,
            square,
            prices: alphabet
                .halves()
                .map(|half| LABEL * (named(brief.less_of, half) - named(brief.more_of, half)))
                .collect(),
        })
    }

    /// How many corners each cell gains, and how much area is covered. A vertex is counted at its first arm.
    fn change(&self, old: &[Edge], new: &[Edge]) -> (SmallVec<[(usize, f64); 8]>, f64) {
        let (mut cells, mut area) = (SmallVec::<[(usize, f64); 8]>::new(), 0.0);
        for (edge, sign) in signed(old, new) {
            for cell in (0..2)
                .filter(|&end| edge.ends[end].arm == 0)
                .map(|end| self.grid.cell(edge.points[end]))
            {
                match cells.iter_mut().find(|own| own.0 == cell) {
                    Some(own) => own.1 += sign,
                    None => cells.push((cell, sign)),
                }
            }
            let (label, covers) = (&self.alphabet[edge.half], |face| {
                f64::from(face != GROUND && face != BEYOND)
            });
            area += sign
                * (covers(label.after) - covers(label.before))
                * edge.points[0].cross(edge.points[1]).z
                / 2.0;
        }
        (cells, area)
    }

    pub fn of_change(&self, old: &[Edge], new: &[Edge]) -> f64 {
        let (cells, area) = self.change(old, new);
        let crowding = cells.iter().map(|&(cell, more)| {
            let [count, wanted] = self.corners[cell];
            more * (count + more / 2.0 - wanted) / wanted.max(0.25)
        });
        let excess =
            ((self.area[0] + area / 2.0 - self.area[1]) / (0.1 * self.ground)).clamp(-1.0, 1.0);
        CORNER * crowding.sum::<f64>()
            + AREA * excess * area / self.square
            + signed(old, new)
                .map(|(edge, sign)| sign * self.prices[edge.half.0])
                .sum::<f64>()
    }

    pub fn exchange(&mut self, old: &[Edge], new: &[Edge]) {
        let (cells, area) = self.change(old, new);
        cells
            .into_iter()
            .for_each(|(cell, more)| self.corners[cell][0] += more);
        self.area[0] += area;
    }
}

fn signed<'a>(old: &'a [Edge], new: &'a [Edge]) -> impl Iterator<Item = (&'a Edge, f64)> {
    old.iter()
        .map(|edge| (edge, -1.0))
        .chain(new.iter().map(|edge| (edge, 1.0)))
}

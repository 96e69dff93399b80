//! Samples the lengths of edges whose directions are given (6.2).
//!
//! Each vertex is a sum of edges from one whose place is known, so only the edges that close loops give equations.
//! Those are kept as orthonormal rows, and all that is square to them is the null space.

use super::dice::Dice;
use crate::surface::Vec3;

/// In px, and for unit rows.
const EXACT: f64 = 1e-7;

/// The lengths that an edge may have.
#[derive(Clone, Copy, Debug)]
pub struct Lengths {
    pub least: f64,
    pub most: f64,
    /// 0 allows any.
    pub multiple: f64,
}

impl Lengths {
    fn allow(self, length: f64) -> bool {
        let is_whole = self.multiple == 0.0
            || (length - (length / self.multiple).round() * self.multiple).abs() < 10.0 * EXACT;
        is_whole && (self.least - EXACT..=self.most + EXACT).contains(&length)
    }

    /// One near to a length. What is out of range comes a little way in, or every such edge would be alike.
    fn near(self, length: f64, dice: &mut Dice) -> f64 {
        let room = dice.unit() * (self.most - self.least).min(self.least);
        let length = if length < self.least {
            self.least + room
        } else if length > self.most {
            self.most - room
        } else {
            length
        };
        if self.multiple == 0.0 {
            return length;
        }
        (length / self.multiple)
            .round()
            .max((self.least / self.multiple).ceil())
            .min((self.most / self.multiple).floor())
            * self.multiple
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bar {
    pub ends: [usize; 2],
    pub direction: Vec3,
    pub lengths: Lengths,
}

#[derive(Default)]
struct Equations {
    /// Each is a coefficient for each bar, and then the sum.
    rows: Vec<Vec<f64>>,
}

impl Equations {
    /// Gives false if it contradicts the others.
    fn add(&mut self, mut row: Vec<f64>) -> bool {
        let count = row.len() - 1;
        for known in &self.rows {
            let share = dot(&row[..count], known);
            row.iter_mut()
                .zip(known)
                .for_each(|(own, known)| *own -= share * known);
        }
        let length = dot(&row[..count], &row).sqrt();
        if length < EXACT {
            return row[count].abs() < 10.0 * EXACT;
        }
        row.iter_mut().for_each(|own| *own /= length);
        self.rows.push(row);
        true
    }

    /// Moves lengths to the nearest that satisfy the rows from `first` on.
    fn project(&self, lengths: &mut [f64], first: usize) {
        for row in &self.rows[first..] {
            let excess = dot(lengths, row) - row[lengths.len()];
            lengths
                .iter_mut()
                .zip(row)
                .for_each(|(length, share)| *length -= excess * share);
        }
    }
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

/// Every way to draw some bars.
pub struct Solutions<'a> {
    bars: &'a [Bar],
    /// For each vertex, a known place, and how often each bar is walked from there.
    ways: Vec<(Vec3, Vec<f64>)>,
    equations: Equations,
}

impl<'a> Solutions<'a> {
    /// The first vertex of each part that holds no known one is put where `anchor` says.
    pub fn new(
        known: &[Option<Vec3>],
        bars: &'a [Bar],
        mut anchor: impl FnMut(usize) -> Vec3,
    ) -> Option<Self> {
        let root = |place: Vec3| (place, vec![0.0; bars.len()]);
        let mut ways: Vec<_> = known.iter().map(|place| place.map(root)).collect();
        let mut closing: Vec<usize> = (0..bars.len()).collect();
        while let Some(unknown) = ways.iter().position(Option::is_none) {
            let before = closing.len();
            closing.retain(|&bar| {
                let [start, end] = bars[bar].ends;
                let (reached, mut way, sign) = match (&ways[start], &ways[end]) {
                    (Some(way), None) => (end, way.clone(), 1.0),
                    (None, Some(way)) => (start, way.clone(), -1.0),
                    _ => return true,
                };
                way.1[bar] = sign;
                ways[reached] = Some(way);
                false
            });
            if closing.len() == before {
                ways[unknown] = Some(root(anchor(unknown)));
            }
        }
        let (ways, mut equations): (Vec<_>, _) =
            (ways.into_iter().flatten().collect(), Equations::default());
        for (bar, axis) in closing
            .into_iter()
            .flat_map(|bar| (0..3).map(move |axis| (bar, axis)))
        {
            let [start, end] = bars[bar].ends.map(|vertex| &ways[vertex]);
            let walked = |own: usize| {
                (start.1[own] - end.1[own] + f64::from(own == bar)) * bars[own].direction[axis]
            };
            equations
                .add(
                    (0..bars.len())
                        .map(walked)
                        .chain([(end.0 - start.0)[axis]])
                        .collect(),
                )
                .then_some(())?;
        }
        Some(Self {
            bars,
            ways,
            equations,
        })
    }

    pub fn freedom(&self) -> usize {
        self.bars.len() - self.equations.rows.len()
    }

    /// The vertices of a drawing near to some lengths. Each length that is not allowed is pinned to one that is, in turn.
    pub fn sample(&mut self, mut lengths: Vec<f64>, dice: &mut Dice) -> Option<Vec<Vec3>> {
        let (own, count, first) = (
            self.equations.rows.len(),
            self.bars.len(),
            dice.below(self.bars.len()),
        );
        self.equations.project(&mut lengths, 0);
        let fits = loop {
            let mut bars = (0..count).map(|step| (first + step) % count);
            let Some(bar) = bars.find(|&bar| !self.bars[bar].lengths.allow(lengths[bar])) else {
                break true;
            };
            let (mut row, rows) = (vec![0.0; count + 1], self.equations.rows.len());
            (row[bar], row[count]) = (1.0, self.bars[bar].lengths.near(lengths[bar], dice));
            if !self.equations.add(row) || self.equations.rows.len() == rows {
                break false;
            }
            self.equations.project(&mut lengths, rows);
        };
        self.equations.rows.truncate(own);
        let place = |(start, walked): &(Vec3, Vec<f64>)| {
            *start
                + (0..count)
                    .map(|bar| self.bars[bar].direction * (walked[bar] * lengths[bar]))
                    .sum::<Vec3>()
        };
        fits.then(|| self.ways.iter().map(place).collect())
    }
}

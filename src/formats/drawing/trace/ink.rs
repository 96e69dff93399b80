//! Finds the ink on white paper, from bold pen to faint pencil.
//!
//! A line's edge is where it is half as dark as the darkest pixel close by, so a line keeps its
//! width however hard it was pressed. Nothing counts that is within the paper's grain, and a mark
//! must somewhere be well above it.

use super::components::Components;
use super::grid::{AROUND, Grid, Spot, quantile};
use super::light::Origin;
use super::pixel::{FULL, Pixel, luma, shade};

/// How far the darkest pixel is looked for. It spans the blurred edge of a line.
const REACH: i32 = 3;
/// The least darkness that is ever ink, from 0 to 1.
const FAINTEST: f32 = 0.06;
/// Ink is darker than the paper by this many standard deviations of its grain.
const ABOVE_GRAIN: f32 = 3.5;
/// The darkest pixel of a mark has this share of the darkness of the drawing's lines, or more.
const FAINTEST_MARK: f32 = 0.25;

pub struct TracedInk {
    /// The pixels of one mark are joined by their sides, and not only by their corners.
    pub mask: Grid<bool>,
    /// Positive in ink, and zero along its edge.
    excess: Grid<f32>,
}

impl TracedInk {
    /// Marks and holes of fewer pixels than `speck` are left out.
    pub fn find(picture: &Grid<Pixel>, origin: Origin, speck: u32) -> Self {
        let mut darkness = picture.map(|_, pixel| 1.0 - luma(shade(pixel)) / FULL);
        if origin != Origin::Computer {
            darkness = darkness.blurred();
        }
        let grain = subtract_paper(&mut darkness);
        let floor = FAINTEST.max(ABOVE_GRAIN * grain);

        let darkest = darkness.spread(REACH, f32::max);
        let excess = darkness.map(|spot, own| {
            let excess = own - floor.max(darkest[spot] / 2.0);
            if excess < 0.0 && own > floor {
                excess.max(ridge_excess(&darkness, spot, floor))
            } else {
                excess
            }
        });

        let mut ink = Self {
            mask: excess.map(|_, excess| excess > 0.0),
            excess,
        };
        ink.join_corners();
        ink.drop_specks(&darkness, floor, speck);
        ink
    }

    /// Where the ink's edge lies between the middles of two pixels, from 0 to 1.
    pub fn crossing(&self, from: Spot, to: Spot) -> f32 {
        let here = self.excess[from];
        let there = self.excess[to];
        if (here > 0.0) == (there > 0.0) {
            return 0.5;
        }
        here / (here - there)
    }

    /// Where two pixels of ink meet only at a corner, inks the darker of the two beside them.
    fn join_corners(&mut self) {
        for y in 1..self.mask.height {
            for x in 1..self.mask.width {
                let falling = [Spot::new(x - 1, y - 1), Spot::new(x, y)];
                let rising = [Spot::new(x - 1, y), Spot::new(x, y - 1)];
                let [first, second] = match (
                    falling.map(|spot| self.mask[spot]),
                    rising.map(|spot| self.mask[spot]),
                ) {
                    ([true, true], [false, false]) => rising,
                    ([false, false], [true, true]) => falling,
                    _ => continue,
                };
                let darker = if self.excess[first] > self.excess[second] {
                    first
                } else {
                    second
                };
                self.mask[darker] = true;
            }
        }
    }

    /// Rubs out marks that are tiny or faint, and fills holes that are tiny.
    fn drop_specks(&mut self, darkness: &Grid<f32>, floor: f32, speck: u32) {
        let marks = Components::of(&self.mask);
        let mut peaks = vec![0.0_f32; marks.parts.len()];
        let mut inked = Vec::new();
        for spot in darkness.spots().filter(|&spot| self.mask[spot]) {
            let peak = &mut peaks[marks.index_at(spot)];
            *peak = peak.max(darkness[spot]);
            inked.push(darkness[spot]);
        }

        let least_peak = (1.6 * floor).max(FAINTEST_MARK * quantile(inked, 0.8));
        self.mask = self.mask.map(|spot, is_ink| {
            let is_speck = marks.at(spot).area < speck;
            if is_ink {
                !is_speck && peaks[marks.index_at(spot)] > least_peak
            } else {
                is_speck
            }
        });
    }
}

/// Shifts the darkness so that the paper's is 0, and gives the standard deviation of its grain.
fn subtract_paper(darkness: &mut Grid<f32>) -> f32 {
    /// A prime, so that the samples do not fall in columns.
    const STRIDE: usize = 13;
    /// No paper is darker than this above the lightest pixels.
    const PAPER_RANGE: f32 = 0.2;
    /// The standard deviation of a normal distribution, over its median absolute deviation.
    const NORMAL_SPREAD: f32 = 1.48;

    let mut samples: Vec<f32> = darkness.values.iter().copied().step_by(STRIDE).collect();
    let lightest = quantile(samples.clone(), 0.01).min(0.5);
    samples.retain(|&sample| sample < lightest + PAPER_RANGE);

    let paper = quantile(samples.clone(), 0.5);
    for value in &mut darkness.values {
        *value -= paper;
    }
    let deviations = samples.iter().map(|sample| (sample - paper).abs());
    NORMAL_SPREAD * quantile(deviations.collect(), 0.5)
}

/// Positive on a line that is darker than both its sides. It keeps a faint line whole where it
/// runs into a bold one.
fn ridge_excess(darkness: &Grid<f32>, spot: Spot, floor: f32) -> f32 {
    let own = darkness[spot];
    let across = |&step: &Spot| {
        let darker_at = |count: i32| {
            let ahead = darkness.nearest(spot.after(step, count));
            ahead.max(darkness.nearest(spot.after(step, -count)))
        };
        let above_sides = own - darker_at(REACH) - floor;
        let above_half = own - darker_at(1).max(darker_at(2)) / 2.0;
        above_sides.min(above_half)
    };
    AROUND[..4].iter().map(across).fold(f32::MIN, f32::max)
}

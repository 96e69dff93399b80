//! An endless row of bands whose widths and labels go round in cycles (Loi, 3.3). It spaces the
//! lines of stripes, grids and rings.
//!
//! Band `k` lies between lines `k` and `k + 1`, and line 0 is at the origin. Numbers go on below 0.

use std::ops::Range;

use crate::base::{Error, Result};
use crate::geometry::Labels;
use crate::geometry::grid::IntVec2;

/// Beyond about this number, an `f64` can no longer tell one band from the next.
const LARGEST_BAND_NUMBER: f64 = 1e15;

/// The positions and labels of parallel lines, and of the bands between them.
pub struct Ruler {
    /// Where each band of one cycle of widths starts, and then the length of the cycle.
    stops: Vec<f64>,
    line_labels: Vec<Labels>,
    band_labels: Vec<Labels>,
}

impl Ruler {
    /// `widths` are multiples of `spacing`. With none, every band is one spacing wide.
    pub fn new(
        spacing: f64,
        widths: &[f64],
        line_labels: &[String],
        band_labels: &[String],
    ) -> Result<Self> {
        if let Some(width) = widths.iter().find(|&&width| width <= 0.0) {
            return Err(Error::invalid(format!(
                "a cycle of widths holds {width}, but every width must be above 0."
            )));
        }

        let widths = if widths.is_empty() { &[1.0] } else { widths };
        let mut position = 0.0;
        let mut stops = vec![position];
        for width in widths {
            position += width * spacing;
            stops.push(position);
        }

        Ok(Self {
            stops,
            line_labels: label_cycle(line_labels),
            band_labels: label_cycle(band_labels),
        })
    }

    /// The position of a line, in px.
    pub fn line(&self, number: i64) -> f64 {
        let cycles = number.div_euclid(self.bands_per_cycle());
        let within_cycle = number.rem_euclid(self.bands_per_cycle());
        cycles as f64 * self.cycle_length() + self.stops[within_cycle as usize]
    }

    /// The number of bands after which the widths and both cycles of labels all repeat together.
    pub fn period(&self) -> i64 {
        [&self.line_labels, &self.band_labels]
            .into_iter()
            .map(|labels| labels.len().max(1) as i64)
            .fold(self.bands_per_cycle(), least_common_multiple)
    }

    pub fn mean_width(&self) -> f64 {
        self.cycle_length() / self.bands_per_cycle() as f64
    }

    /// About how many bands lie between two positions. Check it before calling [`Self::bands`].
    pub fn count(&self, from: f64, to: f64) -> f64 {
        // Bands that are too narrow to be numbered so far out are as impossible as too many bands.
        let furthest_number = from.abs().max(to.abs()) / self.mean_width();
        if furthest_number < LARGEST_BAND_NUMBER {
            (to - from) / self.mean_width() + self.stops.len() as f64
        } else {
            f64::INFINITY
        }
    }

    /// The numbers of the bands that touch the stretch between two positions.
    pub fn bands(&self, from: f64, to: f64) -> Range<i64> {
        self.band_at(from)..self.band_at(to) + 1
    }

    pub fn line_labels(&self, number: i64) -> Labels {
        label_in_cycle(&self.line_labels, number)
    }

    pub fn band_labels(&self, number: i64) -> Labels {
        label_in_cycle(&self.band_labels, number)
    }

    fn band_at(&self, position: f64) -> i64 {
        let cycles = (position / self.cycle_length()).floor();
        let within_cycle = position - cycles * self.cycle_length();
        let stops_passed = self.stops.partition_point(|&stop| stop <= within_cycle);
        cycles as i64 * self.bands_per_cycle() + stops_passed as i64 - 1
    }

    fn bands_per_cycle(&self) -> i64 {
        self.stops.len() as i64 - 1
    }

    fn cycle_length(&self) -> f64 {
        self.stops[self.stops.len() - 1]
    }
}

/// A cycle in which each name is a set of labels by itself.
pub fn label_cycle(names: &[String]) -> Vec<Labels> {
    let single = |name: &String| Labels::from_names([name.as_str()]);
    names.iter().map(single).collect()
}

/// The entry at any position of an endlessly repeated cycle. An empty cycle gives no labels.
pub(super) fn label_in_cycle(cycle: &[Labels], position: i64) -> Labels {
    match position.checked_rem_euclid(cycle.len() as i64) {
        Some(index) => cycle[index as usize],
        None => Labels::NONE,
    }
}

fn least_common_multiple(a: i64, b: i64) -> i64 {
    let divisor = IntVec2::new(a, b).extended_gcd().gcd;
    a / divisor * b
}

//! An endless row of bands whose widths and labels go round in cycles. Band `k` lies between lines
//! `k` and `k + 1`, and line 0 is at the origin.

use std::ops::Range;

use crate::base::{Error, Result};
use crate::geometry::Labels;
use crate::geometry::grid::Step;

pub struct Ruler {
    /// Where each band of one cycle starts, and then the length of the cycle.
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
        let mut stops = vec![0.0];
        for width in if widths.is_empty() { &[1.0] } else { widths } {
            stops.push(stops[stops.len() - 1] + width * spacing);
        }
        Ok(Self {
            stops,
            line_labels: label_cycle(line_labels),
            band_labels: label_cycle(band_labels),
        })
    }

    fn cycle(&self) -> (i64, f64) {
        (
            self.stops.len() as i64 - 1,
            self.stops[self.stops.len() - 1],
        )
    }

    pub fn line(&self, number: i64) -> f64 {
        let (count, length) = self.cycle();
        number.div_euclid(count) as f64 * length + self.stops[number.rem_euclid(count) as usize]
    }

    /// After how many bands its widths and its labels all come round together.
    pub fn period(&self) -> i64 {
        let lengths =
            [self.line_labels.len(), self.band_labels.len()].map(|length| length.max(1) as i64);
        lengths.into_iter().fold(self.cycle().0, |all, own| {
            all / Step { x: all, y: own }.common_factor().0 * own
        })
    }

    pub fn mean_width(&self) -> f64 {
        self.cycle().1 / self.cycle().0 as f64
    }

    /// About how many bands lie between two places. Check it before asking for [`Self::bands`].
    pub fn count(&self, from: f64, to: f64) -> f64 {
        // A band too narrow to count out to where it lies is as impossible as too many of them.
        let countable = from.abs().max(to.abs()) / self.mean_width() < 1e15;
        if countable {
            (to - from) / self.mean_width() + self.stops.len() as f64
        } else {
            f64::INFINITY
        }
    }

    /// The bands that touch a stretch.
    pub fn bands(&self, from: f64, to: f64) -> Range<i64> {
        let (count, length) = self.cycle();
        let band = |at: f64| {
            let cycles = (at / length).floor();
            cycles as i64 * count
                + self
                    .stops
                    .partition_point(|&stop| stop <= at - cycles * length) as i64
                - 1
        };
        band(from)..band(to) + 1
    }

    pub fn line_labels(&self, number: i64) -> Labels {
        cycled(&self.line_labels, number)
    }

    pub fn band_labels(&self, number: i64) -> Labels {
        cycled(&self.band_labels, number)
    }
}

/// One set for each name.
pub fn label_cycle(names: &[String]) -> Vec<Labels> {
    names.iter().map(|name| Labels::of([&**name])).collect()
}

pub fn cycled(labels: &[Labels], number: i64) -> Labels {
    number
        .checked_rem_euclid(labels.len() as i64)
        .map_or(Labels::NONE, |index| labels[index as usize])
}

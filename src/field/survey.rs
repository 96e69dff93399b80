//! A record of how a node's drawing repeats.
//!
//! While a node runs, each partition that it draws, on the page or inside a face, reports to one
//! [`Survey`]. The evaluator then reads the findings to decide whether the result can be tiled.
//! Faces are drawn on many threads, so no conclusion may depend on the order of the reports.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::geometry::Period;
use crate::planar::FaceNaming;

/// A node that reports more distinct periods than this is treated as not periodic.
const MAX_PERIODS: usize = 16;

/// What one run of a node has reported about how its drawing repeats.
#[derive(Clone, Debug, Default)]
pub struct RepeatFindings {
    /// The distinct periods. Collecting stops at one more than [`MAX_PERIODS`].
    periods: Vec<Period>,
    /// Something is fixed to one place on the page.
    pub is_placed: bool,
    /// Something crosses a side of the tile and does not meet itself on the opposite side.
    pub breaks_seams: bool,
    /// The most that a partition was stretched or skewed to fit a tile.
    pub distortion: f64,
    /// How each partition derives the keys of its cells.
    pub namings: Vec<FaceNaming>,
}

impl RepeatFindings {
    /// The period that all the partitions have in common, if the drawing is periodic.
    pub fn period(&self) -> Option<Period> {
        // Faces are drawn in any order, and the result must not depend on it.
        let mut periods = self.periods.clone();
        periods.sort_by_cached_key(|period| format!("{period:?}"));

        let mut common = Period::Any;
        for &period in &periods {
            common = common.common_with(period)?;
        }

        let is_periodic = !self.is_placed && periods.len() <= MAX_PERIODS;
        is_periodic.then_some(common)
    }
}

/// Findings that many threads can add to.
#[derive(Debug, Default)]
pub struct Survey(Mutex<RepeatFindings>);

impl Survey {
    /// Locks the findings, to read or to change them.
    pub fn findings(&self) -> MutexGuard<'_, RepeatFindings> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records a partition's period, and how much it was distorted to fit the tile.
    pub fn add_period(&self, period: Period, distortion: f64) {
        let mut findings = self.findings();
        findings.distortion = findings.distortion.max(distortion);
        if findings.periods.len() <= MAX_PERIODS && !findings.periods.contains(&period) {
            findings.periods.push(period);
        }
    }
}

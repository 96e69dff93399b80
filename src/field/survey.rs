//! What the patterns that a node draws say of how they repeat, whether on the page or in its faces.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::geometry::Period;
use crate::planar::Naming;

/// A node whose faces hold more periods than this is taken to have none.
const MOST_PERIODS: usize = 16;

#[derive(Clone, Debug, Default)]
pub struct Findings {
    periods: Vec<Period>,
    /// Something is fixed to one place on the page.
    pub is_placed: bool,
    /// It runs on past a tile's sides, and does not meet itself.
    pub breaks_seams: bool,
    /// The most that a partition was stretched or skewed to fit a tile.
    pub distortion: f64,
    pub namings: Vec<Naming>,
}

#[derive(Debug, Default)]
pub struct Survey(Mutex<Findings>);

impl Survey {
    pub fn findings(&self) -> MutexGuard<'_, Findings> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(&self, period: Period, distortion: f64) {
        let mut findings = self.findings();
        findings.distortion = findings.distortion.max(distortion);
        if findings.periods.len() <= MOST_PERIODS && !findings.periods.contains(&period) {
            findings.periods.push(period);
        }
    }
}

impl Findings {
    pub fn period(&self) -> Option<Period> {
        // Faces are drawn in any order, and the result must not show it.
        let mut periods = self.periods.clone();
        periods.sort_by_cached_key(|period| format!("{period:?}"));
        let common = periods
            .iter()
            .try_fold(Period::Any, |all, &own| all.with(own));
        common.filter(|_| !self.is_placed && periods.len() <= MOST_PERIODS)
    }
}

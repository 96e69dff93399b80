//! Holds the results of steps by key, within a memory budget. The least recently used go first.
//!
//! Only the thread that starts an evaluation touches the cache, before and after the parallel part.
//! So no worker ever waits on an unfinished entry.

use std::cmp::Reverse;
use std::collections::HashMap;

use blake3::Hash;

use super::step_run::{StepResult, StepRun};
use crate::graph::{Report, Value};

/// Charged for every entry, so that small results cannot pile up without end.
const ENTRY_BYTES: usize = 16 << 10;

pub struct Cache {
    entries: HashMap<Hash, CacheEntry>,
    budget_bytes: usize,
    /// Counts hits and insertions, so no two entries were last used at the same time.
    clock: u64,
}

struct CacheEntry {
    value: Value,
    report: Report,
    last_used: u64,
}

impl Cache {
    pub fn new(budget_bytes: usize) -> Self {
        Self {
            entries: HashMap::new(),
            budget_bytes,
            clock: 0,
        }
    }

    /// Looks up a result, and marks it as the most recently used.
    pub fn get(&mut self, key: &Hash) -> Option<StepRun> {
        let entry = self.entries.get_mut(key)?;
        self.clock += 1;
        entry.last_used = self.clock;

        Some(StepRun {
            result: StepResult::Done(entry.value.clone()),
            report: entry.report.clone(),
            duration: None,
        })
    }

    /// Adds a result. The budget is not enforced until [`Self::trim`].
    pub fn insert(&mut self, key: Hash, value: Value, report: Report) {
        self.clock += 1;
        let entry = CacheEntry {
            value,
            report,
            last_used: self.clock,
        };
        self.entries.insert(key, entry);
    }

    /// Drops the least recently used entries until the rest fit the budget.
    pub fn trim(&mut self) {
        if let Some(cutoff) = self.newest_use_over_budget() {
            self.entries.retain(|_, entry| entry.last_used > cutoff);
        }
    }

    /// When the newest of the entries that do not fit was last used.
    fn newest_use_over_budget(&self) -> Option<u64> {
        let mut newest_first: Vec<&CacheEntry> = self.entries.values().collect();
        newest_first.sort_unstable_by_key(|entry| Reverse(entry.last_used));

        // Sizes are measured afresh, since a pattern grows when its planar map is built.
        let mut total_bytes = 0;
        for entry in newest_first {
            total_bytes += ENTRY_BYTES + entry.value.bytes();
            if total_bytes > self.budget_bytes {
                return Some(entry.last_used);
            }
        }
        None
    }
}

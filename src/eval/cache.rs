//! Results by key, within a memory budget. The least recently used go first.
//!
//! Only the thread that starts an evaluation touches the cache, before and after the parallel part.
//! So no worker ever waits on an unfinished entry.

use std::collections::HashMap;

use blake3::Hash;

use crate::graph::{Report, Value};

/// Charged for every entry, so that small results cannot pile up without end.
const ENTRY_BYTES: usize = 16 << 10;

pub struct Cache {
    entries: HashMap<Hash, Entry>,
    budget: usize,
    clock: u64,
}

struct Entry {
    value: Value,
    report: Report,
    used: u64,
}

impl Cache {
    pub fn new(budget: usize) -> Self {
        Self {
            entries: HashMap::new(),
            budget,
            clock: 0,
        }
    }

    pub fn get(&mut self, key: &Hash) -> Option<(Value, Report)> {
        let entry = self.entries.get_mut(key)?;
        self.clock += 1;
        entry.used = self.clock;
        Some((entry.value.clone(), entry.report.clone()))
    }

    pub fn insert(&mut self, key: Hash, value: Value, report: Report) {
        self.clock += 1;
        self.entries.insert(
            key,
            Entry {
                value,
                report,
                used: self.clock,
            },
        );
    }

    /// Sizes are taken afresh, since a pattern grows when its planar map is built.
    pub fn trim(&mut self) {
        let mut newest_first: Vec<_> = self
            .entries
            .values()
            .map(|entry| (entry.used, ENTRY_BYTES + entry.value.bytes()))
            .collect();
        newest_first.sort_unstable_by(|a, b| b.cmp(a));
        let mut total = 0;
        let over = newest_first.into_iter().find(|(_, bytes)| {
            total += bytes;
            total > self.budget
        });
        if let Some((cutoff, _)) = over {
            self.entries.retain(|_, entry| entry.used > cutoff);
        }
    }
}

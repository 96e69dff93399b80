//! The symbols that are waiting to be derived.
//!
//! The highest priority goes first. Within one priority, the grammar's order decides between the
//! oldest and the newest. Either way, the symbols that one rule added go from left to right.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

use super::PendingSymbol;
use crate::growth::program::{DerivationOrder, Rules};

pub(super) struct SymbolQueue<'a> {
    rules: &'a Rules,
    by_priority: BTreeMap<Reverse<i32>, VecDeque<PendingSymbol>>,
    len: usize,
}

impl<'a> SymbolQueue<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        Self {
            rules,
            by_priority: BTreeMap::new(),
            len: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Moves in the symbols that one rule added, which leaves `successors` empty.
    pub fn append(&mut self, successors: &mut Vec<PendingSymbol>) {
        // Depth first takes from the back, so the leftmost must go in last.
        if self.rules.order == DerivationOrder::DepthFirst {
            successors.reverse();
        }

        self.len += successors.len();
        for pending in successors.drain(..) {
            let priority = self.rules.program.symbol(pending.symbol).priority;
            let queue = self.by_priority.entry(Reverse(priority)).or_default();
            queue.push_back(pending);
        }
    }

    pub fn pop(&mut self) -> Option<PendingSymbol> {
        let queue = self
            .by_priority
            .values_mut()
            .find(|queue| !queue.is_empty())?;

        self.len -= 1;
        match self.rules.order {
            DerivationOrder::BreadthFirst => queue.pop_front(),
            DerivationOrder::DepthFirst => queue.pop_back(),
        }
    }
}

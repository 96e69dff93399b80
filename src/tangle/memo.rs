//! The steps of a grammar's last expansion, so that an edit takes again only those that it changes.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::expansion::Taken;
use crate::geometry::Key;

/// By a key that covers all that a step depends on but the grammar, which holds the memo.
pub type Steps = HashMap<Key, Arc<Taken>>;

#[derive(Default)]
pub struct Memo(Mutex<Arc<Steps>>);

impl Memo {
    pub(super) fn last(&self) -> Arc<Steps> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    pub(super) fn keep(&self, steps: Steps) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Arc::new(steps);
    }
}

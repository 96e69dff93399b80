//! Sets of labels. Each distinct set is stored once for the life of the process, so that the
//! millions of cells that carry one copy and compare a pointer.

use std::collections::HashSet;
use std::sync::{LazyLock, PoisonError, RwLock};

/// Sorted, without repeats and never empty.
type Names = Vec<Box<str>>;

static SETS: LazyLock<RwLock<HashSet<&'static Names>>> = LazyLock::new(RwLock::default);

#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Labels(Option<&'static Names>);

impl PartialEq for Labels {
    fn eq(&self, other: &Self) -> bool {
        self.0.map(std::ptr::from_ref) == other.0.map(std::ptr::from_ref)
    }
}

impl Labels {
    pub const NONE: Self = Self(None);

    pub fn of<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut names: Names = names.into_iter().filter(|name| !name.is_empty()).map(Box::from).collect();
        if names.is_empty() {
            return Self::NONE;
        }
        names.sort_unstable();
        names.dedup();
        if let Some(&known) = SETS.read().unwrap_or_else(PoisonError::into_inner).get(&names) {
            return Self(Some(known));
        }
        let mut sets = SETS.write().unwrap_or_else(PoisonError::into_inner);
        let set = sets.get(&names).copied().unwrap_or_else(|| Box::leak(Box::new(names)));
        sets.insert(set);
        Self(Some(set))
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.0.into_iter().flatten().map(|name| &**name)
    }

    pub fn has(self, label: &str) -> bool {
        self.names().any(|name| name == label)
    }

    /// Whether it has a label, or all of several that are joined with `+`.
    pub fn matches(self, wanted: &str) -> bool {
        self.has(wanted) || wanted.split('+').all(|label| self.has(label.trim()))
    }

    pub fn joined(self, other: Self) -> Self {
        if self == other || other.names().all(|name| self.has(name)) {
            self
        } else if self == Self::NONE {
            other
        } else {
            Self::of(self.names().chain(other.names()))
        }
    }
}

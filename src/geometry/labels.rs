//! Sets of labels. Each distinct set is stored once for the life of the process, so that the
//! millions of cells that carry one copy and compare a number.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::{LazyLock, OnceLock, PoisonError, RwLock};

/// Sorted, without repeats and never empty.
type Names = Vec<Box<str>>;

static NUMBERS: LazyLock<RwLock<HashMap<&'static Names, u32>>> = LazyLock::new(RwLock::default);
/// The sets by number, on shelves that double in length, so that reading one takes no lock.
static SHELVES: [OnceLock<Vec<OnceLock<Names>>>; 32] = [const { OnceLock::new() }; 32];

fn slot(number: u32) -> &'static OnceLock<Names> {
    let shelf = number.ilog2();
    &SHELVES[shelf as usize].get_or_init(|| vec![OnceLock::new(); 1 << shelf])
        [(number - (1 << shelf)) as usize]
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Labels(u32);

impl std::fmt::Debug for Labels {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_list().entries(self.names()).finish()
    }
}

impl Labels {
    pub const NONE: Self = Self(0);

    pub fn of<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut names: Names = names
            .into_iter()
            .filter(|name| !name.is_empty())
            .map(Box::from)
            .collect();
        if names.is_empty() {
            return Self::NONE;
        }
        names.sort_unstable();
        names.dedup();
        if let Some(&known) = NUMBERS
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&names)
        {
            return Self(known);
        }
        let mut numbers = NUMBERS.write().unwrap_or_else(PoisonError::into_inner);
        let number = numbers
            .get(&names)
            .copied()
            .unwrap_or(numbers.len() as u32 + 1);
        numbers.insert(slot(number).get_or_init(|| names), number);
        Self(number)
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        (self != Self::NONE)
            .then(|| slot(self.0).get())
            .into_iter()
            .flatten()
            .flatten()
            .map(|name| &**name)
    }

    pub fn has(self, label: &str) -> bool {
        self.names().any(|name| name == label)
    }

    /// Whether it has a label, or all of several that are joined with `+`.
    pub fn matches(self, wanted: &str) -> bool {
        self.has(wanted) || wanted.split('+').all(|label| self.has(label.trim()))
    }

    /// From a label of the form `name=number`.
    pub fn number(self, name: &str) -> Option<f64> {
        self.names().find_map(|own| {
            crate::base::number(own.strip_prefix(name)?.strip_prefix('=')?.trim())
                .ok()
                .filter(|number| number.is_finite())
        })
    }

    #[inline]
    pub fn joined(self, other: Self) -> Self {
        match (self, other) {
            (Self::NONE, only) | (only, Self::NONE) => only,
            _ if self == other => self,
            _ => self.union(other),
        }
    }

    /// For cells that become one. It has all their labels, but for the numbers that they do not agree on.
    pub fn merged(parts: &[Self]) -> Self {
        if parts.iter().all(|&part| part == parts[0]) {
            return parts.first().copied().unwrap_or_default();
        }
        let names: BTreeSet<&str> = parts
            .iter()
            .collect::<HashSet<_>>()
            .into_iter()
            .flat_map(|part| part.names())
            .collect();
        let attribute = |name: &'static str| {
            name.split_once('=')
                .filter(|own| crate::base::number(own.1.trim()).is_ok())
                .map(|own| own.0)
        };
        let mut counts = HashMap::<&str, usize>::new();
        names
            .iter()
            .filter_map(|name| attribute(name))
            .for_each(|own| *counts.entry(own).or_default() += 1);
        Self::of(
            names
                .into_iter()
                .filter(|name| attribute(name).is_none_or(|own| counts[own] == 1)),
        )
    }

    fn union(self, other: Self) -> Self {
        if other.names().all(|name| self.has(name)) {
            self
        } else {
            Self::of(self.names().chain(other.names()))
        }
    }
}

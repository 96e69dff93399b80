//! Sets of labels, which name cells so that later nodes can pick them out.
//!
//! Sets are interned: each distinct one is stored once, for the life of the process, so that the
//! millions of cells that carry it copy and compare only a number. A label of the form
//! `name=number`, such as `height=120`, is an *attribute*.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt;
use std::sync::{LazyLock, OnceLock, PoisonError, RwLock};

use crate::base;

/// A set of labels, as the id under which it is interned. Ids depend on the order in which threads
/// ask for them, so they are good only for telling whether two sets are equal.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Labels(u32);

impl Labels {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// The set of these names. Empty ones are left out.
    pub fn from_names<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut names: SortedNames = names
            .into_iter()
            .filter(|name| !name.is_empty())
            .map(Box::from)
            .collect();
        if names.is_empty() {
            return Self::NONE;
        }

        names.sort_unstable();
        names.dedup();
        Self(intern(names))
    }

    /// The labels, in sorted order.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        let names = match self {
            Self::NONE => None,
            Self(id) => slot(id).get(),
        };
        names.into_iter().flatten().map(|name| &**name)
    }

    pub fn contains(self, label: &str) -> bool {
        self.names().any(|name| name == label)
    }

    /// Whether the set has a label, or all of several that are joined with `+`.
    pub fn matches(self, wanted: &str) -> bool {
        self.contains(wanted) || wanted.split('+').all(|label| self.contains(label.trim()))
    }

    /// The finite number in a label of the form `name=number`.
    pub fn attribute(self, name: &str) -> Option<f64> {
        self.names().find_map(|label| {
            let digits = label.strip_prefix(name)?.strip_prefix('=')?;
            let number = base::number(digits.trim()).ok()?;
            number.is_finite().then_some(number)
        })
    }

    /// The labels that are in either set.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::NONE, labels) | (labels, Self::NONE) => labels,
            _ if self == other => self,
            _ => self.union_by_name(other),
        }
    }

    /// The slow case of a union, kept apart so that the quick ones can be inlined.
    fn union_by_name(self, other: Self) -> Self {
        if other.names().all(|name| self.contains(name)) {
            self
        } else {
            Self::from_names(self.names().chain(other.names()))
        }
    }

    /// The labels for cells that merge into one: all of theirs, but for the attributes on whose
    /// value they disagree.
    pub fn merged(sets: &[Self]) -> Self {
        let Some(&first) = sets.first() else {
            return Self::NONE;
        };
        if sets.iter().all(|&set| set == first) {
            return first;
        }

        let distinct_sets: HashSet<Self> = sets.iter().copied().collect();
        let labels: BTreeSet<&str> = distinct_sets.into_iter().flat_map(Self::names).collect();

        let mut value_counts = HashMap::<&str, usize>::new();
        for name in labels.iter().copied().filter_map(attribute_name) {
            *value_counts.entry(name).or_default() += 1;
        }
        let is_agreed =
            |label: &&str| attribute_name(label).is_none_or(|name| value_counts[name] == 1);
        Self::from_names(labels.into_iter().filter(is_agreed))
    }
}

impl fmt::Debug for Labels {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.names()).finish()
    }
}

/// The name in a label of the form `name=number`.
fn attribute_name(label: &str) -> Option<&str> {
    let (name, value) = label.split_once('=')?;
    base::number(value.trim()).is_ok().then_some(name)
}

/// The names of an interned set. They have no repeats, and there is at least one.
type SortedNames = Vec<Box<str>>;

/// The id of each interned set. Ids count from 1.
static IDS: LazyLock<RwLock<HashMap<&'static SortedNames, u32>>> = LazyLock::new(RwLock::default);

/// The sets by id. Bucket `n` holds the 2^n ids from 2^n on, so the table grows without moving what
/// it holds, and reading from it takes no lock.
static BUCKETS: [OnceLock<Vec<OnceLock<SortedNames>>>; 32] = [const { OnceLock::new() }; 32];

/// Where the set with an id is stored.
fn slot(id: u32) -> &'static OnceLock<SortedNames> {
    let bucket = id.ilog2() as usize;
    let bucket_size = 1 << bucket;
    let slots = BUCKETS[bucket].get_or_init(|| vec![OnceLock::new(); bucket_size]);
    &slots[id as usize - bucket_size]
}

/// The id of a set, which is stored if it is new.
fn intern(names: SortedNames) -> u32 {
    let ids = IDS.read().unwrap_or_else(PoisonError::into_inner);
    if let Some(&id) = ids.get(&names) {
        return id;
    }
    drop(ids);

    // Another thread may have stored the same set between the two locks.
    let mut ids = IDS.write().unwrap_or_else(PoisonError::into_inner);
    if let Some(&id) = ids.get(&names) {
        return id;
    }
    let id = ids.len() as u32 + 1;
    ids.insert(slot(id).get_or_init(|| names), id);
    id
}

//! Picks names that are not in use yet, for nodes, parameters, outputs and groups.

use std::collections::BTreeMap;

use crate::graph::{Document, Network, NodeId};

/// `stem` itself if it is free, or else the first free one of `stem-2`, `stem-3` and so on.
pub(super) fn unused_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    if !is_taken(stem) {
        return stem.into();
    }

    // A copy of `star-2` is `star-3`, not `star-2-2`.
    let unnumbered = match stem.rsplit_once('-') {
        Some((start, end)) if end.parse::<u32>().is_ok() => start,
        _ => stem,
    };
    (2..)
        .map(|number| format!("{unnumbered}-{number}"))
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}

/// `shape.circle` gives `circle`, and `beads:string` gives `string`.
pub(super) fn last_part(kind: &str) -> &str {
    kind.rsplit(['.', ':']).next().unwrap_or_default()
}

impl Network {
    pub(super) fn unused_id(&self, stem: &str) -> NodeId {
        let name = unused_name(stem, |name| self.nodes.contains_key(&name.into()));
        name.as_str().into()
    }
}

impl Document {
    /// Moves the groups of `source` into this document under unused names, and changes the nodes of
    /// `source` to match. `stem_of` says what each would be called if that were free.
    ///
    /// Returns the new name for each old one.
    pub(super) fn adopt_groups(
        &mut self,
        source: &mut Self,
        stem_of: fn(&str) -> &str,
    ) -> BTreeMap<String, String> {
        let mut new_names: BTreeMap<String, String> = BTreeMap::new();
        for old_name in source.groups.keys() {
            let is_taken = |name: &str| {
                self.groups.contains_key(name) || new_names.values().any(|taken| taken == name)
            };
            let new_name = unused_name(stem_of(old_name), is_taken);
            new_names.insert(old_name.clone(), new_name);
        }

        source.rename_groups(|name| new_names[name].clone());
        self.groups.append(&mut source.groups);
        new_names
    }
}

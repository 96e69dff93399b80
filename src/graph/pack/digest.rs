//! A hash of everything in a group that bears on the picture.
//!
//! Titles, descriptions, notes and the positions of nodes are left out. Saved graphs hold these
//! digests, so neither what is hashed nor its order may ever change.

use crate::graph::{Group, Literal, NOTE, Setting, file};

/// How many hexadecimal digits are kept.
const DIGEST_LENGTH: usize = 12;

pub fn group_digest(group: &Group) -> String {
    let mut hasher = blake3::Hasher::new();

    let cells = group.for_each.as_deref().unwrap_or_default();
    hash_item(&mut hasher, &["each", cells], None);

    for output in &group.outputs {
        hash_item(&mut hasher, &["output", &output.name], Some(&output.from));
    }
    for parameter in &group.network.parameters {
        let value = parameter.value.as_ref();
        hash_item(&mut hasher, &["parameter", &parameter.name], value);
    }

    for (id, node) in &group.network.nodes {
        if node.kind == NOTE {
            continue;
        }
        let tag = if node.bypassed { "bypassed" } else { "node" };
        hash_item(&mut hasher, &[tag, &id.to_string(), &node.kind], None);

        for (name, setting) in &node.inputs {
            hash_item(&mut hasher, &["input", name], Some(setting));
        }
    }

    hasher.finalize().to_hex()[..DIGEST_LENGTH].into()
}

/// Hashes some words and then a setting. An absent setting counts as empty text.
fn hash_item(hasher: &mut blake3::Hasher, words: &[&str], setting: Option<&Setting>) {
    for word in words {
        hash_text(hasher, word);
    }

    let setting_text = match setting {
        // An embedded file is written as its name, which says nothing of its content.
        Some(Setting::Value(Literal::Embedded(file))) => file.hash.to_string(),
        other => other.and_then(file::setting_text).unwrap_or_default(),
    };
    hash_text(hasher, &setting_text);
}

/// The length goes first, so that "ab", "c" differs from "a", "bc".
fn hash_text(hasher: &mut blake3::Hasher, text: &str) {
    hasher.update(&(text.len() as u64).to_le_bytes());
    hasher.update(text.as_bytes());
}

//! Tests of what every node declares about itself.

use crate::graph::Kind;
use crate::library::{FAMILIES, built_in};

#[test]
fn every_node_is_in_a_family() {
    for node in &built_in().definitions {
        let has_family = FAMILIES.iter().any(|&(name, ..)| name == node.family());
        assert!(has_family, "{} is in no family", node.kind);
    }
}

#[test]
fn every_default_is_a_value_that_its_input_accepts() {
    for node in &built_in().definitions {
        for input in &node.inputs {
            if let Some(default) = &input.default {
                let is_accepted = input.value_of(default).is_ok();
                assert!(is_accepted, "{}: {}", node.kind, input.name);
            } else {
                let is_file = matches!(input.kind, Kind::File(_));
                let needs_no_default = input.optional || input.kind.takes_wires() || is_file;
                assert!(needs_no_default, "{}", input.name);
            }
        }
    }
}

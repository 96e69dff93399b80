//! The rules that are learnt: their two sides agree, and together they reach every complete graph.

use super::*;
use crate::by_example::assembly::Assembly;
use crate::by_example::boundary::{BoundaryEntry, Centidegrees, FULL_TURN};
use crate::by_example::grammar::RuleGraph;
use crate::by_example::rewrite::{GraphEdit, RuleMatch};

/// The label at each position of a rule's boundary, according to one of its sides.
fn labels_by_position(side: &[RuleGraph]) -> BTreeSet<(usize, HalfEdgeLabelId)> {
    side.iter()
        .flat_map(|part| part.positions.iter().zip(&part.assembly.boundary))
        .map(|(&position, entry)| (position, entry.label))
        .collect()
}

/// In a plane, a part turns from each of its half-edges to the next as the whole boundary does.
fn assert_turns_as_whole(part: &RuleGraph, whole: &[BoundaryEntry]) {
    let entries = &part.assembly.boundary;
    let total: Centidegrees = entries.iter().map(|entry| entry.angle).sum();
    assert_eq!(total, FULL_TURN);

    for (index, &start) in part.positions.iter().enumerate() {
        let end = part.positions[(index + 1) % part.positions.len()];
        let steps = (end + whole.len() - start - 1) % whole.len() + 1;
        let angle_in_whole: Centidegrees = (0..steps)
            .map(|step| whole[(start + step) % whole.len()].angle)
            .sum();
        assert_eq!(angle_in_whole, entries[index].angle);
    }
}

#[test]
fn both_sides_of_each_rule_have_one_boundary() {
    let mut splices = 0;
    for paths in [CROSS, ROOMS, TWIG] {
        for rule in &grammar_of(paths).rules {
            let whole = &rule.left.assembly.boundary;
            assert_eq!(
                labels_by_position(&rule.right),
                whole.iter().map(|entry| entry.label).enumerate().collect()
            );
            for part in &rule.right {
                assert_turns_as_whole(part, whole);
            }
            splices += usize::from(rule.right.len() > 1);
        }
    }
    assert!(splices > 5);
}

/// Whether at most `depth` rules, applied from left to right, can take a graph to nothing.
fn reduces_to_nothing(graph: &AngleGraph, grammar: &GraphGrammar, depth: usize) -> bool {
    if graph.is_empty() {
        return true;
    }
    if depth == 0 {
        return false;
    }

    let starters = grammar.starters.iter().map(|rule| (&rule.graph, &[][..]));
    let others = grammar
        .rules
        .iter()
        .map(|rule| (&rule.left, &rule.right[..]));
    for (left, right) in starters.chain(others) {
        let first_edit = graph
            .arms()
            .filter_map(|arm| RuleMatch::at(&left.assembly, graph, arm, &grammar.alphabet))
            .find_map(|found| GraphEdit::new(graph, left.as_side(), &[found], right));
        if let Some(edit) = first_edit {
            let mut simpler = graph.clone();
            edit.apply(&mut simpler, &grammar.alphabet);
            if reduces_to_nothing(&simpler, grammar, depth - 1) {
                return true;
            }
        }
    }
    false
}

/// Every complete graph of up to `max_vertices`, found by trying every gluing.
fn all_complete_graphs(grammar: &GraphGrammar, max_vertices: usize) -> Vec<AngleGraph> {
    let alphabet = &grammar.alphabet;
    let partners = alphabet.gluing_partners();
    let mut stack: Vec<Assembly> = alphabet
        .primitive_ids()
        .map(|id| Assembly::of_primitive(id, alphabet))
        .collect();
    let mut seen = BTreeSet::new();
    let mut complete = Vec::new();

    while let Some(assembly) = stack.pop() {
        for gluing in assembly.gluings(&partners) {
            let child = assembly.child(gluing, alphabet);
            if child.vertex_count() > max_vertices {
                continue;
            }
            let is_new = seen.insert(child.graph.canonical_hash());
            if is_new {
                stack.push(child);
            }
        }
        if assembly.is_complete() {
            complete.push(assembly.graph);
        }
    }
    complete
}

#[test]
fn every_complete_graph_found_by_brute_force_reduces_to_nothing() {
    let two_rooms = "0 0 100 0 100 90 0 90 z; 100 0 300 0 300 90 100 90 z";
    let cases = [
        (ELL, 14, 6),
        (CROSS, 10, 40),
        (two_rooms, 10, 4),
        (TEE, 8, 3),
    ];
    for (paths, max_vertices, min_graphs) in cases {
        let grammar = grammar_of(paths);
        assert!(grammar.is_complete, "{paths}");

        let graphs = all_complete_graphs(&grammar, max_vertices);
        for graph in &graphs {
            assert!(
                reduces_to_nothing(graph, &grammar, 24),
                "{paths}: {graph:?}"
            );
        }
        assert!(graphs.len() >= min_graphs, "{paths}: {}", graphs.len());
    }
}

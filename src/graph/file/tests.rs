//! Graph files survive a round trip, and their mistakes are reported with a place.

use std::fs;
use std::path::Path;

use proptest::prelude::*;

use super::{LinkScope, load, parse, save, to_text};
use crate::base::{Place, Result};
use crate::graph::{Document, Literal, Node, Setting, presets};
use crate::host;

fn art_folder() -> LinkScope<'static> {
    LinkScope::Folder {
        host: host::memory(),
        folder: Path::new("/art"),
    }
}

fn read(text: &str) -> Result<Document> {
    parse(text.as_bytes(), "test.ron", art_folder())
}

fn written(document: &Document) -> String {
    to_text(document, art_folder()).unwrap()
}

/// Loads a graph, saves it at another path, and returns the text of the new file.
fn save_as(from: &Path, to: &Path) -> String {
    let document = load(host::desktop(), from).unwrap();
    save(host::desktop(), &document, to).unwrap();
    fs::read_to_string(to).unwrap()
}

#[test]
fn unknown_nodes_and_settings_survive_a_load_and_a_save() {
    let kind = "future.swirl";
    let setting = r#""ease": Spline([(0, 1), (2.5, 3)])"#;
    let node_field = "muted: true";
    let graph_field = "palette: {1: Some('x')}";
    let parameter_field = "step: 0.25";
    let source = format!(
        r#"(version: 1, {graph_field}, parameters: [(name: "a", value: 1, {parameter_field})],
            nodes: {{"x": (kind: "{kind}", {node_field} /* why */, inputs: {{{setting}}})}})"#
    );

    let saved = written(&read(&source).unwrap());

    for part in [kind, setting, node_field, graph_field, parameter_field] {
        assert!(saved.contains(part), "{saved}");
    }
    assert_eq!(written(&read(&saved).unwrap()), saved);
}

#[test]
fn changing_one_value_changes_one_line() {
    let mut document = presets::preset("textures/cracks").unwrap();
    let before = written(&document);

    document.main.parameters[0].value = Some(Setting::Value(Literal::Number(77.5)));
    let after = written(&document);

    let line_pairs = before.lines().zip(after.lines());
    assert_eq!(line_pairs.filter(|(old, new)| old != new).count(), 1);
}

#[test]
fn a_file_stays_relative_to_wherever_the_graph_is_saved() {
    let root = tempfile::tempdir().unwrap();
    let inner = root.path().join("a b/first.ron");
    let outer = root.path().join("second.ron");
    let source = r#"(version: 1, nodes: {"n": (kind: "k", inputs: {"file": File("art/é.svg")})})"#;
    fs::create_dir(root.path().join("a b")).unwrap();
    fs::write(&inner, source).unwrap();

    assert!(save_as(&inner, &outer).contains(r#"File("a b/art/é.svg")"#));
    assert!(save_as(&outer, &inner).contains(r#"File("art/é.svg")"#));
}

#[test]
fn mistakes_are_refused_with_their_line() {
    let missing_comma = "(version: 1,\nnodes: {\n\"a\": (kind: \"x\" at: (1, 2))})";
    let repeated_id = "(version: 1, nodes: {\n\"a\": (kind: \"x\"),\n\"a\": (kind: \"y\")})";
    let wrong_type = "(version: 1, nodes: {\n\"a\": (\nkind: 5)})";
    let only_brackets = "(".repeat(100_000);
    let deep_field = format!("(version: 1, x: {}", "[(".repeat(50_000));

    for (source, expected) in [
        ("(version: 9999, nodes: 5)", "version 9999"),
        ("(nodes: {})", "\"version\" is missing"),
        (missing_comma, "line 3"),
        (repeated_id, "line 3: \"a\" stands here twice"),
        (wrong_type, "line 3"),
        (only_brackets.as_str(), "test.ron"),
        (deep_field.as_str(), "test.ron"),
    ] {
        let error = read(source).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn an_error_holds_its_file_and_line_as_data() {
    let error = read("(version: 1, nodes: {\n\"a\": (at: (1, 2))})").unwrap_err();

    assert_eq!(error.places(), [Place::default().file("test.ron").line(2)]);
    assert_eq!(error.to_string(), "test.ron, line 2: \"kind\" is missing.");
}

/// A graph that has the text and the number in every kind of place that can hold one.
fn document_holding(text: &str, number: f64) -> Document {
    let items = vec![text.into(), number.into(), (number, 1.0).into()];
    let node = Node {
        kind: text.into(),
        inputs: [(text.into(), Setting::Value(Literal::List(items)))].into(),
        ..Node::default()
    };

    let mut document = Document {
        seed: number.to_bits(),
        ..Document::default()
    };
    document.main.nodes.insert(text.into(), node);
    document.main.title = text.into();
    document
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn any_text_and_any_number_come_back_unchanged(
        text in "[\"#\\\\\n\r\t\0a é'猫]{0,12}",
        number in any::<f64>(),
    ) {
        let document = document_holding(&text, number);
        prop_assert_eq!(read(&written(&document)), Ok(document));
    }
}

use std::fs;

use proptest::prelude::*;

use super::Reach;
use super::*;
use crate::base::Result;
use crate::graph::{Literal, Node, Setting, presets};

fn read(text: &str) -> Result<Document> {
    parse(
        text.as_bytes(),
        "test.ron",
        Reach::Folder {
            host: crate::host::memory(),
            folder: Path::new("/art"),
        },
    )
}

fn written(document: &Document) -> String {
    to_text(
        document,
        Reach::Folder {
            host: crate::host::memory(),
            folder: Path::new("/art"),
        },
    )
    .unwrap()
}

#[test]
fn unknown_nodes_and_settings_survive_a_load_and_a_save() {
    let parts = [
        "future.swirl",
        r#""ease": Spline([(0, 1), (2.5, 3)])"#,
        "muted: true",
        "palette: {1: Some('x')}",
        "step: 0.25",
    ];
    let [kind, setting, node_field, graph_field, parameter_field] = parts;
    let source = format!(
        r#"(version: 1, {graph_field}, parameters: [(name: "a", value: 1, {parameter_field})],
            nodes: {{"x": (kind: "{kind}", {node_field} /* why */, inputs: {{{setting}}})}})"#
    );
    let saved = written(&read(&source).unwrap());
    assert!(parts.iter().all(|part| saved.contains(part)), "{saved}");
    assert_eq!(written(&read(&saved).unwrap()), saved);
}

#[test]
fn changing_one_value_changes_one_line() {
    let mut document = presets::preset("textures/cracks").unwrap();
    let before = written(&document);
    document.main.parameters[0].value = Some(Setting::Value(Literal::Number(77.5)));
    assert_eq!(
        before
            .lines()
            .zip(written(&document).lines())
            .filter(|(old, new)| old != new)
            .count(),
        1
    );
}

#[test]
fn a_file_stays_relative_to_wherever_the_graph_is_saved() {
    let root = tempfile::tempdir().unwrap();
    let (first, second) = (
        root.path().join("a b/first.ron"),
        root.path().join("second.ron"),
    );
    fs::create_dir(root.path().join("a b")).unwrap();
    fs::write(
        &first,
        r#"(version: 1, nodes: {"n": (kind: "k", inputs: {"file": File("art/é.svg")})})"#,
    )
    .unwrap();
    save(
        crate::host::desktop(),
        &load(crate::host::desktop(), &first).unwrap(),
        &second,
    )
    .unwrap();
    assert!(
        fs::read_to_string(&second)
            .unwrap()
            .contains(r#"File("a b/art/é.svg")"#)
    );
    save(
        crate::host::desktop(),
        &load(crate::host::desktop(), &second).unwrap(),
        &first,
    )
    .unwrap();
    assert!(
        fs::read_to_string(&first)
            .unwrap()
            .contains(r#"File("art/é.svg")"#)
    );
}

#[test]
fn mistakes_are_refused_with_their_line() {
    let cases = [
        ("(version: 9999, nodes: 5)", "version 9999"),
        ("(nodes: {})", "\"version\" is missing"),
        (
            "(version: 1,\nnodes: {\n\"a\": (kind: \"x\" at: (1, 2))})",
            "line 3",
        ),
        (
            "(version: 1, nodes: {\n\"a\": (kind: \"x\"),\n\"a\": (kind: \"y\")})",
            "line 3: \"a\" stands here twice",
        ),
        ("(version: 1, nodes: {\n\"a\": (\nkind: 5)})", "line 3"),
        (&"(".repeat(100_000), "test.ron"),
        (
            &format!("(version: 1, x: {}", "[(".repeat(50_000)),
            "test.ron",
        ),
    ];
    for (source, cause) in cases {
        let message = read(source).unwrap_err();
        assert!(message.to_string().contains(cause), "{message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_and_any_number_come_back_unchanged(text in "[\"#\\\\\n\r\t\0a é'猫]{0,12}", number in any::<f64>()) {
        let value = Setting::Value(Literal::List(vec![Literal::Text(text.clone()), number.into(), (number, 1.0).into()]));
        let node = Node { kind: text.clone(), inputs: [(text.clone(), value)].into(), ..Node::default() };
        let mut document = Document { seed: number.to_bits(), ..Document::default() };
        document.main.nodes.insert(text.as_str().into(), node);
        document.main.title = text;
        prop_assert_eq!(read(&written(&document)), Ok(document));
    }
}

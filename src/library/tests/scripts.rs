//! Tests of the script node: its declared inputs, its language, and the limits of its sandbox.

use super::*;
use crate::graph::{Catalogue, Setting};

/// The grid `g`, of sixteen squares.
const SQUARES: &str = r#"g partition.grid width=100; height=100; border="whole""#;

/// A graph whose node `m` runs a script.
pub fn with_script(lines: &str, script: &str) -> Document {
    let mut document = graph(lines);
    let node = document.main.nodes.get_mut(&"m".into()).unwrap();
    let script = Setting::Value(script.into());
    node.inputs.insert("script".into(), script);
    document
}

/// A graph that runs a script on each of the sixteen squares.
fn on_squares(script: &str) -> Document {
    with_script(&format!("{SQUARES}\nm map.script pattern=@g"), script)
}

fn areas_drawn_by(script: &str) -> Vec<f64> {
    areas(&map_of(&on_squares(script)))
}

/// The script's own node must fail, with a message that holds `expected`.
#[track_caller]
fn assert_fails(script: &str, expected: &str) {
    let evaluation = evaluate(&on_squares(script));
    let message = first_message(&evaluation);

    assert!(message.contains(expected), "{script}: {message}");
    assert_eq!(evaluation.problems[0].node, Some("m".into()), "{script}");
}

#[test]
fn declared_inputs_get_sliders_and_take_fields_shapes_and_patterns() {
    let script = "\
        input side: number = 5 in 1..9 // How wide.\n\
        input lift: field\n\
        input dot: shape\n\
        input hatch: pattern\n\
        let corner = cell.vertices()[0];\n\
        [dot.scale(side, lift.at(point(0, 100))).match_point(cell.centre()), \
        if corner.degree() == 9 { hatch.draw_in(cell) }]";
    let lines = format!(
        r#"{SQUARES}
        s shape.rectangle width=2; height=1
        f field.formula formula="y / 10"
        h partition.stripes
        m map.script pattern=@g; lift=@f; dot=@s; hatch=@h"#
    );
    let document = with_script(&lines, script);

    // The rectangle of 2 by 1 px is scaled by 5 across and by 10 down.
    assert_eq!(areas(&map_of(&document)), [100.0; 16]);

    let definition = Catalogue::new(crate::library::built_in(), &document)
        .definition(&document.main, &document.main.nodes[&"m".into()])
        .unwrap();
    let side = definition.input("side").unwrap();
    assert_eq!(side.slider, Some((1.0, 9.0)));
    assert_eq!(side.help, "How wide.");
}

#[test]
fn a_script_can_map_and_mask_a_pattern_that_it_has_drawn() {
    let mapped = "let out = [];
        for inner in grid(50, 25, 0).draw_in(cell).faces() {
            out.push(inner.outline().scale(0.5));
        }
        out";
    assert_eq!(areas_drawn_by(mapped), [312.5; 128]);

    let masked = "cell.outline().outside(rectangle(10, 10).match_point(cell.centre()))";
    assert_eq!(areas_drawn_by(masked), [9900.0; 16]);
}

#[test]
fn arithmetic_gives_what_a_person_expects() {
    let ways_to_make_four = [
        "let a = 1; a = a / 4; a * 16",
        "let a = 1; a /= 4; a * 16",
        "[0, 0, 4][6 / 3]",
        "[0, 4][floor(1.9)]",
        "round(atan(1)) - 41",
        "((point(2, 0) + 2 * point(3, 1)) / 2).x",
    ];
    for four in ways_to_make_four {
        let script = format!("rectangle({{ {four} }}, 1).match_point(cell.centre())");
        assert_eq!(areas_drawn_by(&script), [4.0; 16], "{four}");
    }
}

#[test]
fn mistakes_stop_with_their_line() {
    assert_fails("input a: number\ncircle(b)", "script line 2");
    assert_fails(
        "\ninput a: numbr",
        r#"script line 2: there is no type "numbr". Did you mean "number"?"#,
    );
    assert_fails("input seed: number", "script line 1");

    assert_fails("[1][cell.size() / 7]", "Use floor");
    assert_fails(r#"circle("big")"#, "script line 1: a number is needed");
    assert_fails("\ncircle(1 / 0)", "script line 2");
    assert_fails("42", "a shape or a list of shapes is needed");
    assert_fails("[2, 1].sort(|a, b| a.nope())", "there is no function nope");
}

#[test]
fn scripts_that_run_too_long_stop_with_their_line() {
    assert_fails(
        "\nloop { }",
        "script line 2: it took more than a million steps",
    );
    assert_fails("let a = 0;\n\nwhile true { a += 1; }", "script line 3");
    assert_fails("fn f(n) {\nf(n + 1)\n}\nf(0)", "script line");
    assert_fails("\nloop { grid(50, 50, 0).draw_in(cell); }", "script line 2");
    assert_fails(
        "let a = []; a.pad(5000, 1);\na.for_each(|| { for i in 0..400000 {} });",
        "script line 2: it took more than a million",
    );
}

#[test]
fn scripts_that_hold_too_much_stop_with_their_line() {
    assert_fails("let s = circle(5);\nloop { s += s; }", "script line 2");
    assert_fails("let s = \"x\";\nloop { s += s; }", "script line 2");
    assert_fails("let a = [];\nloop { a.push(circle(5)); }", "script line 2");
    assert_fails(
        "let f = Fn(\"abs\");\nloop { f = f.curry(f); }",
        "script line 2: this holds more than",
    );
    assert_fails(
        "fn big(x) { let a = []; a.pad(19000, 1); a }\nbig(0).map(big)",
        "script line 2: this holds more than",
    );
    assert_fails(
        "let a = [];\nfor i in 0..99 { a = [a]; }\na",
        "nest more than",
    );
    assert_fails(
        "let c = circle(1); let s = \"\"; s.pad(9000, 'a');\n\
         for i in 0..3000 { c = c.label(s + i); }",
        "script line 2",
    );
}

#[test]
fn scripts_have_no_files_and_no_clock() {
    for script in [
        r#"import "other" as other;"#,
        "timestamp();",
        "sleep(1000);",
        "sleep(1000.0);",
        r#"eval("1");"#,
        r#"Fn("sleep").call(1000);"#,
    ] {
        let evaluation = evaluate(&on_squares(script));
        assert!(evaluation.picture.is_none(), "{script}");

        let message = first_message(&evaluation);
        assert!(message.starts_with("script line 1"), "{script}");
    }
}

#[test]
fn the_example_in_a_new_node_and_those_in_the_manual_run() {
    let new_node = map(&format!("{SQUARES}\nm map.script pattern=@g"));
    assert_eq!(solid(&new_node).len(), 16);

    let manual = include_str!("../../../docs/scripts.md");
    let examples: Vec<&str> = manual
        .split("```rhai")
        .skip(1)
        .filter_map(|after_fence| after_fence.split("```").next())
        .collect();
    assert!(examples.len() > 1);
    for script in examples {
        assert!(map_of(&on_squares(script)).edge_count() >= 16, "{script}");
    }
}

#[test]
fn lists_are_mapped_and_sorted_in_each_way_that_rhai_has() {
    let cases = [
        ("[1, 2].map(|x| 2 * x)", "[2, 4]"),
        ("[1, 2].map(|x, place| x * place)", "[0, 2]"),
        ("[1, 2].map(|| this + 1)", "[2, 3]"),
        (r#"[-1, 2].map(Fn("abs"))"#, "[1, 2]"),
        (
            "{ let f = |by, x| x * by; [1, 2].map(f.curry(3)) }",
            "[3, 6]",
        ),
        ("[1, 2].zip([5, 6, 7], |a, b| a + b)", "[6, 8]"),
        ("[3.5, 1.5, 2.5].order(|a, b| a - b)", "[1.5, 2.5, 3.5]"),
        (
            "{ let a = [21, 12, 20]; a.sort(|a, b| floor(a / 10) < floor(b / 10)); a }",
            "[12, 21, 20]",
        ),
        (
            r#"{ let s = "a"; s.pad(4, "xy"); s.pad(9, ""); s }"#,
            "axyx",
        ),
    ];
    for (expression, value) in cases {
        // Throwing a value is the way to get its text out of a script.
        let script = format!("let value = {expression};\nthrow `${{value}}`");
        let message = first_message(&evaluate(&on_squares(&script)));
        assert_eq!(message, format!("script line 2: {value}"));
    }
}

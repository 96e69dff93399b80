use super::*;
use crate::graph::{Catalogue, Setting};

/// A graph whose node `m` runs a script.
pub fn with_script(lines: &str, script: &str) -> Document {
    let mut document = graph(lines);
    document
        .main
        .nodes
        .get_mut(&"m".into())
        .unwrap()
        .inputs
        .insert("script".into(), Setting::Value(script.into()));
    document
}

const SQUARES: &str = "g partition.grid width=100; height=100; border=\"whole\"";

fn on_squares(script: &str) -> Document {
    with_script(&format!("{SQUARES}\nm map.script pattern=@g"), script)
}

#[test]
fn declared_inputs_get_sliders_and_take_fields_shapes_and_patterns() {
    let script = "input side: number = 5 in 1..9 // How wide.\ninput lift: field\ninput dot: shape\ninput hatch: pattern
        let corner = cell.vertices()[0];
        [dot.scale(side, lift.at(point(0, 100))).match_point(cell.centre()), if corner.degree() == 9 { hatch.draw_in(cell) }]";
    let lines = "s shape.rectangle width=2; height=1\nf field.formula formula=\"y / 10\"\nh partition.stripes\nm map.script pattern=@g; lift=@f; dot=@s; hatch=@h";
    let document = with_script(&format!("{SQUARES}\n{lines}"), script);
    assert_eq!(areas(&map_of(&document)), [100.0; 16]);
    let definition = Catalogue::new(crate::library::built_in(), &document)
        .definition(&document.main, &document.main.nodes[&"m".into()])
        .unwrap();
    assert_eq!(
        definition
            .input("side")
            .map(|side| (side.slider, &*side.help)),
        Some((Some((1.0, 9.0)), "How wide."))
    );
}

#[test]
fn a_script_can_map_and_mask_a_pattern_that_it_has_drawn() {
    let mapped = "let out = [];\nfor inner in grid(50, 25, 0).draw_in(cell).faces() { out.push(inner.outline().scale(0.5)); }\nout";
    assert_eq!(areas(&map_of(&on_squares(mapped))), [312.5; 128]);
    assert_eq!(
        areas(&map_of(&on_squares(
            "cell.outline().outside(rectangle(10, 10).match_point(cell.centre()))"
        ))),
        [9900.0; 16]
    );
}

#[test]
fn arithmetic_gives_what_a_person_expects() {
    let fours = [
        "let a = 1; a = a / 4; a * 16",
        "let a = 1; a /= 4; a * 16",
        "[0, 0, 4][6 / 3]",
        "[0, 4][floor(1.9)]",
        "round(atan(1)) - 41",
        "((point(2, 0) + 2 * point(3, 1)) / 2).x",
    ];
    for four in fours {
        assert_eq!(
            areas(&map_of(&on_squares(&format!(
                "rectangle({{ {four} }}, 1).match_point(cell.centre())"
            )))),
            [4.0; 16],
            "{four}"
        );
    }
}

#[test]
fn mistakes_and_runaways_stop_with_their_line() {
    let cases = [
        (
            "\nloop { }",
            "script line 2: it took more than a million steps",
        ),
        ("let a = 0;\n\nwhile true { a += 1; }", "script line 3"),
        ("fn f(n) {\nf(n + 1)\n}\nf(0)", "script line"),
        ("let s = circle(5);\nloop { s += s; }", "script line 2"),
        ("let s = \"x\";\nloop { s += s; }", "script line 2"),
        ("let a = [];\nloop { a.push(circle(5)); }", "script line 2"),
        ("\nloop { grid(50, 50, 0).draw_in(cell); }", "script line 2"),
        ("[1][cell.size() / 7]", "Use floor"),
        ("input a: number\ncircle(b)", "script line 2"),
        (
            "\ninput a: numbr",
            "script line 2: there is no type \"numbr\". Did you mean \"number\"?",
        ),
        ("input seed: number", "script line 1"),
        ("circle(\"big\")", "script line 1: a number is needed"),
        ("\ncircle(1 / 0)", "script line 2"),
        ("42", "a shape or a list of shapes is needed"),
        (
            "let a = []; a.pad(5000, 1);\na.for_each(|| { for i in 0..400000 {} });",
            "script line 2: it took more than a million",
        ),
        (
            "let f = Fn(\"abs\");\nloop { f = f.curry(f); }",
            "script line 2: this holds more than",
        ),
        (
            "fn big(x) { let a = []; a.pad(19000, 1); a }\nbig(0).map(big)",
            "script line 2: this holds more than",
        ),
        (
            "let a = [];\nfor i in 0..99 { a = [a]; }\na",
            "nest more than",
        ),
        (
            "let c = circle(1); let s = \"\"; s.pad(9000, 'a');\nfor i in 0..3000 { c = c.label(s + i); }",
            "script line 2",
        ),
        ("[2, 1].sort(|a, b| a.nope())", "there is no function nope"),
    ];
    for (script, cause) in cases {
        let problems = evaluate(&on_squares(script)).problems;
        assert!(
            problems[0].error.to_string().contains(cause) && problems[0].node == Some("m".into()),
            "{script}: {problems:?}"
        );
    }
}

#[test]
fn scripts_have_no_files_and_no_clock() {
    for script in [
        "import \"other\" as other;",
        "timestamp();",
        "sleep(1000);",
        "sleep(1000.0);",
        "eval(\"1\");",
        "Fn(\"sleep\").call(1000);",
    ] {
        let evaluation = evaluate(&on_squares(script));
        assert!(
            evaluation.picture.is_none()
                && evaluation.problems[0]
                    .error
                    .to_string()
                    .starts_with("script line 1"),
            "{script}"
        );
    }
}

#[test]
fn the_example_in_a_new_node_and_those_in_the_manual_run() {
    assert_eq!(
        solid(&map(&format!("{SQUARES}\nm map.script pattern=@g"))).len(),
        16
    );
    let examples: Vec<_> = include_str!("../../../docs/scripts.md")
        .split("```rhai")
        .skip(1)
        .filter_map(|rest| rest.split("```").next())
        .collect();
    assert!(
        examples.len() > 1
            && examples
                .iter()
                .all(|script| map_of(&on_squares(script)).edge_count() >= 16)
    );
}

#[test]
fn lists_are_mapped_and_sorted_in_each_way_that_rhai_has() {
    let cases = [
        ("[1, 2].map(|x| 2 * x)", "[2, 4]"),
        ("[1, 2].map(|x, place| x * place)", "[0, 2]"),
        ("[1, 2].map(|| this + 1)", "[2, 3]"),
        ("[-1, 2].map(Fn(\"abs\"))", "[1, 2]"),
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
            "{ let s = \"a\"; s.pad(4, \"xy\"); s.pad(9, \"\"); s }",
            "axyx",
        ),
    ];
    for (script, value) in cases {
        let problems = evaluate(&on_squares(&format!(
            "let value = {script};\nthrow `${{value}}`"
        )))
        .problems;
        assert_eq!(
            problems[0].error.to_string(),
            format!("script line 2: {value}")
        );
    }
}

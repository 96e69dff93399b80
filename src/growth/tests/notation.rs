//! What the parser accepts, and how it names mistakes.

use super::{parse, places};

#[test]
fn the_notation_of_the_paper_is_read() {
    let text = r#"1: Axiom \leadsto P;
2: P ⇝ [ RZ(90) T(2, 0, 0) S ]
  [ T(1e0, 0, 0) I(*ico2.obj*) ]
 : 1;
S : (a >= 0) && !(a < 3) = I("Ellipse1.obj")
"#;
    assert_eq!(places(text), [(0.0, 2.0), (1.0, 0.0)]);
}

#[test]
fn mistakes_are_named_by_line_and_column() {
    let cases = [
        (
            "A ~> B\nBee ~> T(1) Be",
            "line 1, column 6: there is no rule for \"B\"",
        ),
        (
            "A ~> T(1,\n  F1.lenght1)",
            "line 2, column 3: a flow has no \"lenght1\". Did you mean \"length1\"",
        ),
        (
            "A ~> I(\"leef\")",
            "column 8: there is no shape \"leef\". Did you mean \"leaf\"",
        ),
        ("A ~> [ T(1)", "a closing ] is missing"),
        ("A(n) ~> A", "A takes 1 values, and is given 0"),
        ("", "there are no rules"),
    ];
    for (text, message) in cases {
        let error = parse(text, &[], &[]).err().unwrap().to_string();
        assert!(error.contains(message), "{error}");
    }
}

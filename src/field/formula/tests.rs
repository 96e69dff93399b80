//! What formulas compute and refuse. `growth::tests::arithmetic` compares them with growth rules.

use super::compile;

#[test]
fn formulas_follow_the_rules_of_school_arithmetic() {
    let cases = [
        ("1/2", 0.5),
        ("1 + 2*x", 7.0),
        ("-x^2", -9.0),
        ("2^3^2", 512.0),
        ("8-2-1", 5.0),
        ("-1 % x", 2.0),
        ("if(x >= 3 && 1 < 2, sin(90), 7)", 1.0),
    ];
    for (source, value) in cases {
        let formula = compile(source, &["x"]).unwrap();
        assert_eq!(formula(&[3.0]), value, "{source}");
    }
}

#[test]
fn mistakes_are_named_with_their_place() {
    let deeply_nested = "(".repeat(100_000);
    let cases = [
        ("2 x", "letter 3"),
        ("0,5 * x", "with a point"),
        ("1 + sqr(2)", "\"sqrt\""),
        ("min(1)", "2 numbers"),
        ("", "missing"),
        ("1 < x < 2", "&&"),
        ("é+", "é"),
        (&deeply_nested, "terms"),
    ];
    for (source, cause) in cases {
        let error = compile(source, &["x"]).err().unwrap();
        assert!(error.to_string().contains(cause), "{cause}");
    }
}

//! Formulas and growth rules share a parser. These tests pin where they agree and differ.

use super::{PAGE, UNIT, try_grow, try_rules};
use crate::base::Result;
use crate::field::flow::Ground;
use crate::field::formula;

/// The value of a formula in which `a` is 3.
fn in_formula(source: &str) -> Result<f64> {
    Ok(formula::compile(source, &["a"])?(&[3.0]))
}

/// The value of an expression in a rule in which `a` is 3. It stands alone on line 2, so a column
/// there is the same as a letter of a formula.
fn in_rule(source: &str) -> Result<f64> {
    let rules = try_rules(&format!("A ~> S(\n{source}\n) I(\"box\")"))?;
    let grown = try_grow(&rules, Ground::Plane(PAGE), None)?;
    Ok(grown.instances[0].frame.matrix3.x_axis.x / UNIT)
}

#[track_caller]
fn assert_refused(result: Result<f64>, message: &str) {
    assert_eq!(result.unwrap_err().to_string(), message);
}

#[test]
fn both_languages_group_and_compute_alike() {
    let cases = [
        ("1 + 2 * a", 7.0),
        ("(1 + 2) * a", 9.0),
        ("8 - 2 - 1", 5.0),
        ("8 / 2 / 2", 2.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("2 ^ -1 * 4", 2.0),
        ("-a ^ 2", -9.0),
        ("-1 % a", 2.0),
        ("1 + 1 <= 2", 1.0),
        ("1 || 0 && 0", 1.0),
        ("0.5 && 0.49", 0.0),
        ("1 < a && a != 4", 1.0),
        ("1 / 0 + 1 % 0 + (-1) ^ 0.5", 0.0),
        ("clamp(a, 0, max(1, 2))", 2.0),
    ];
    for (source, value) in cases {
        assert_eq!(in_formula(source), Ok(value), "{source}");
        assert_eq!(in_rule(source), Ok(value), "{source}");
    }
}

#[test]
fn only_rules_have_unary_plus_and_not() {
    // `!` binds more tightly than a power, unlike `-`.
    for (source, value) in [("+2", 2.0), ("!0", 1.0), ("!2 ^ 0", 1.0)] {
        assert_eq!(in_rule(source), Ok(value), "{source}");
        assert_refused(
            in_formula(source),
            "the formula, at letter 1: a number or a name is missing.",
        );
    }
}

#[test]
fn only_rules_chain_comparisons() {
    assert_eq!(in_rule("1 < a < 2"), Ok(1.0));
    assert_refused(
        in_formula("1 < a < 2"),
        "the formula, at letter 9: write two comparisons with && between them, \
         as in 1 < x && x < 2.",
    );
}

#[test]
fn only_rules_read_exponents_and_a_typeset_minus() {
    for (source, value) in [("2e1", 20.0), ("5−1", 4.0)] {
        assert_eq!(in_rule(source), Ok(value), "{source}");
        assert_refused(
            in_formula(source),
            "the formula, at letter 2: a sign such as + or * is missing.",
        );
    }
}

#[test]
fn only_rules_ignore_the_case_of_a_function() {
    assert_eq!(in_rule("SQRT(4)"), Ok(2.0));
    assert_refused(
        in_formula("SQRT(4)"),
        "the formula, at letter 1: there is nothing called \"SQRT\". Did you mean \"sqrt\"?",
    );
}

#[test]
fn each_language_words_and_places_a_mistake_in_its_own_way() {
    assert_refused(
        in_formula("min(1)"),
        "the formula, at letter 6: min takes 2 numbers in brackets.",
    );
    assert_refused(in_rule("min(1)"), "line 2, column 1: min takes 2 values.");

    assert_refused(
        in_formula("1.2.3"),
        "the formula, at letter 1: a number or a name is missing.",
    );
    assert_refused(
        in_rule("1.2.3"),
        "line 2, column 1: \"1.2.3\" is not a number.",
    );
}

#[test]
fn a_formula_holds_400_terms_and_a_rule_300() {
    let sum_of_ones = |count: usize| vec!["1"; count].join("+");

    assert_eq!(in_formula(&sum_of_ones(400)), Ok(400.0));
    assert_refused(
        in_formula(&sum_of_ones(401)),
        "the formula, at letter 801: it has more than 400 terms.",
    );

    assert_eq!(in_rule(&sum_of_ones(300)), Ok(300.0));
    assert_refused(
        in_rule(&sum_of_ones(301)),
        "line 2, column 601: this has more than 300 terms.",
    );
}

#[test]
fn only_rules_refuse_a_huge_value_and_only_if_they_reach_it() {
    assert_eq!(in_formula("10 ^ 13 > 0"), Ok(1.0));
    assert_refused(
        in_rule("10 ^ 13 > 0"),
        "line 1: a value has grown past a trillion.",
    );

    assert_eq!(in_rule("1 || 10 ^ 13"), Ok(1.0));
    assert_eq!(in_rule("0 && 10 ^ 13"), Ok(0.0));
}

//! What the notation accepts, and what it says of mistakes.

use crate::tangle::notation::{WiredInputs, parse};

#[test]
fn the_notation_takes_every_spelling() {
    let text = "# A comment (of sorts)\n\
                1. outline(5) : <0_a> → [{in.1}], [{ }] # more\n\
                2) stipling() : in.1 -> [⟨x⟩, ⟨x⟩]\n\
                fill(#ff0000): x->y";
    let grammar = parse(text, &WiredInputs::default()).unwrap();

    let mut tags = Vec::new();
    for rule in &grammar.rules {
        let [result, remainder] = &rule.output_tags;
        tags.push([&*rule.tag.name, &*result.name, &*remainder.name]);
    }
    let expected = [["0_a", "in.1", ""], ["in.1", "x", "x"], ["x", "y", "y"]];
    assert_eq!(tags, expected);
}

#[test]
fn mistakes_are_placed_by_line_and_column() {
    for (text, expected) in [
        (
            "\n  outlin(5) : a -> b",
            "line 2, column 3: there is no operator \"outlin\". Did you mean \"outline\"?",
        ),
        ("outline(0) : a -> b", "column 9: 0 is too small"),
        ("outline(NaN) : a -> b", "not a number"),
        ("place(5) : é -> b", "column 8: the distance is missing"),
        ("outline(5, 6) : a -> b", "one value too many"),
        ("outline(5) : é → [<b> <c>]", "column 21"),
        ("regularSplit(wavy, 5) : a -> b", "Did you mean \"wave\""),
        ("regularSplit(shape, 5) : a -> b", "wire a shape"),
        ("outline(5) : a b", "the arrow is missing"),
        (
            "outline(5) : a -> b\nungroup() : b -> c\nregroup(2) : c -> b",
            "line 3: regroup(2) leads only",
        ),
        ("# nothing", "no rules"),
    ] {
        let error = parse(text, &WiredInputs::default()).err().unwrap();
        let message = error.to_string();
        assert!(message.contains(expected), "{message}");
    }
}

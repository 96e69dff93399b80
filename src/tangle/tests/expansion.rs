//! How far edits reach, and when an expansion ends.

use super::*;

#[test]
fn an_edit_changes_only_what_descends_from_its_step() {
    let rules = "regularSplit(line, 100, 1, 0) : s -> t\n\
                 ungroup() : t -> u\n\
                 place(30, 25) : u -> [v, w]\n\
                 regularSplit(wave, 15) : u -> v\n\
                 regularSplit(line, 6) : v -> w";
    let before = expand(SQUARE, rules);

    // The first two steps make four quarters. The third from the root expands one of them.
    let quarter = Rect::new(0.0, 0.0, 100.0, 100.0);
    let steps: Vec<_> = before.history.steps_at(quarter.center()).collect();
    let Key(step_key) = steps[steps.len() - 3].key;
    let inside = |tangle: &Tangle| describe_shapes(tangle, |centre| quarter.contains(centre));
    let outside = |tangle: &Tangle| describe_shapes(tangle, |centre| !quarter.contains(centre));

    for settings in [
        "roll=1",
        "rule=1 size=9",
        "rule=2 form=zigzag angle=10",
        "rule=2 path=0,0,9,7,20,0",
        "rule=1 path=0,0,9,0,4,9,0,0",
    ] {
        let edits = &format!("{step_key:016x} {settings}\n");
        let written_again = Edits::parse(edits).unwrap().to_text();
        assert_eq!(Edits::parse(&written_again), Edits::parse(edits));

        let after = expand_with(SQUARE, rules, TestSettings { edits, ..DEFAULTS });
        assert!(outside(&after) == outside(&before), "{settings}");
        assert!(inside(&after) != inside(&before), "{settings}");
    }

    let quarters_after = |max_steps: usize| {
        let settings = TestSettings {
            max_steps,
            ..DEFAULTS
        };
        tagged(&expand_with(SQUARE, rules, settings), "u").len()
    };
    assert_eq!(quarters_after(1), 0);
    assert_eq!(quarters_after(2), 4);
}

/// A sorted description of the shapes whose centres pass a test.
fn describe_shapes(tangle: &Tangle, is_wanted: impl Fn(Point) -> bool) -> Vec<String> {
    let mut descriptions = Vec::new();
    for shape in shapes(tangle) {
        let Polygon { bounds, area, .. } = shape.polygon;
        if is_wanted(shape.polygon.centre) {
            descriptions.push(format!("{:?} {bounds:?} {area:.3}", shape.attributes));
        }
    }
    descriptions.sort();
    descriptions
}

#[test]
fn recursion_ends_when_shapes_are_too_small() {
    let nested_borders = expand(SQUARE, "outline(9.5) : s -> [s, rim]");
    assert_eq!(shapes(&nested_borders).len(), 11);

    for rules in [
        "regularSplit(line, 30) : s -> s\nungroup() : s -> s",
        "place(60, 40) : s -> [s, t]",
        "invert() : s -> [s, t]",
    ] {
        let area = total_area(&shapes(&expand(SQUARE, rules)));
        assert!((area - SQUARE_AREA).abs() < 1.0);
    }
}

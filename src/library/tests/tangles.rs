//! Tests of the tangle nodes: stages, text grammars, wobble, and the cache of steps.

use super::*;
use crate::geometry::Key;
use crate::planar::{Cell, CellId};
use crate::tangle::History;

/// The node `s`, which most of these tangles start from.
const SQUARE: &str = "s shape.rectangle width=300; height=300";
const SQUARE_PERIMETER: f64 = 1200.0;

/// How many solid faces have a label.
fn count(map: &Arc<PlanarMap>, label: &str) -> usize {
    let cells = solid(map).into_iter().map(|face| Cell {
        map: map.clone(),
        id: CellId::Face(face),
    });
    cells.filter(|cell| cell.labels().contains(label)).count()
}

/// The lines of a graph whose node `t` expands some rules in the square, with further `inputs`.
fn square_tangled_by(rules: &[&str], inputs: &[&str]) -> String {
    let inputs = [&["pattern=@s", "grammar=@g"], inputs].concat().join("; ");
    let rules = rules.join("\\n");
    format!("{SQUARE}\ng tangle.text rules=\"{rules}\"\nt tangle.expand {inputs}")
}

/// The history of the node `t`.
fn history(evaluation: &Evaluation) -> Arc<History> {
    evaluation.nodes[&"t".into()].history.clone().unwrap()
}

#[test]
fn stages_chain_with_no_text_and_draw_what_the_same_rules_do_as_text() {
    let staged = map(&format!(
        "{SQUARE}
         a tangle.outline width=30
         b tangle.split after=@a; spacing=60; dual=true; across=false
         c tangle.invert after=@b
         d tangle.place after=@a; takes=\"remainder\"
         e tangle.collect first=@c; second=@d
         t tangle.expand pattern=@s; grammar=@e"
    ));
    let rules = [
        "outline(30) : s -> [i, o]",
        "regularSplit(line, 60, 1, 0) : i -> g",
        "invert() : g -> [inked, bare]",
        "place(30, 26) : o -> [placed, remainder]",
    ];
    let written = map(&square_tangled_by(&rules, &[]));

    assert_eq!(areas(&staged), areas(&written));
    assert_eq!(count(&staged, "inked"), 8);
    assert_eq!(count(&staged, "bare"), 8);
    assert_eq!(count(&staged, "remainder"), 1);
    assert!(count(&staged, "placed") > 15);
}

#[test]
fn stages_that_take_the_same_shapes_are_picked_by_chance_for_each_group() {
    let map = map(&format!(
        "{SQUARE}
         a tangle.split spacing=30; dual=true; across=false
         b tangle.ungroup after=@a
         c tangle.fill after=@b; result_tag=\"often\"; weight=4
         d tangle.fill after=@c; takes=\"same\"; result_tag=\"seldom\"
         t tangle.expand pattern=@s; grammar=@d"
    ));

    assert_eq!(count(&map, "often") + count(&map, "seldom"), 100);
    assert!((8..35).contains(&count(&map, "seldom")));
}

#[test]
fn wobble_opens_no_gap_and_every_edge_is_drawn_once() {
    let rules = [
        "regularSplit(line, 47) : s -> t",
        "regularSplit(wave, 13) : t -> u",
        "regularSplit(line, 11) : u -> v",
    ];
    let straight = map(&square_tangled_by(&rules, &["wobble=0"]));
    let wobbly = map(&square_tangled_by(&rules, &["wobble=3"]));

    let mut gap_area = 0.0;
    for face in wobbly.faces().filter(|&face| !wobbly.is_solid(face)) {
        gap_area += wobbly.face_mass(face).area.max(0.0);
    }
    assert!(gap_area < 0.5);
    assert_ne!(areas(&straight), areas(&wobbly));

    // The perimeters of the faces count each inner edge twice, and the square's own sides once.
    let curves = straight.curves().points();
    let drawn_length: f64 = curves.iter().map(polyline::length).sum();
    let perimeters: f64 = solid(&straight)
        .into_iter()
        .map(|face| straight.perimeter(face))
        .sum();
    assert_near(drawn_length, (perimeters + SQUARE_PERIMETER) / 2.0, 0.005);
}

#[test]
fn a_drawing_is_tangled_without_its_background() {
    let drawing = concat!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="400" height="400">"#,
        r#"<rect width="400" height="400"/>"#,
        r#"<rect x="50" y="50" width="100" height="100" fill="white"/>"#,
        "</svg>",
    );
    let file = tempfile::Builder::new().suffix(".svg").tempfile().unwrap();
    std::fs::write(&file, drawing).unwrap();

    let path = file.path();
    let tangle = map(&format!(
        "d shape.import file=File({path:?}); drop_background=true
         g tangle.text
         t tangle.expand pattern=@d; grammar=@g; wobble=0"
    ));
    assert_near(total_area(&tangle), 10_000.0, 0.001);
}

#[test]
fn an_expansion_after_others_is_the_same_as_a_first_one() {
    let mut evaluator = Evaluator::new(crate::host::memory(), crate::library::built_in());
    // An edit of the second step of the expansion before.
    let mut edit = String::new();

    for inputs in [
        "steps=0",
        "steps=2",
        "ink=\"red\"",
        "smallest=30",
        "seed=2",
        "steps=0",
        "edits=EDIT",
        "steps=0",
    ] {
        let inputs = inputs.replace("EDIT", &edit);
        let document = graph(&format!(
            "{SQUARE}
             g tangle.text
             t tangle.expand pattern=@s; grammar=@g; {inputs}"
        ));
        let warm = evaluator.evaluate(&document, Extent::Picture, &Arc::default());
        let cold = evaluate(&document);

        let Key(second_step) = history(&warm).steps[1].key;
        edit = format!("\"{second_step:x} roll=3\"");

        let warm_pattern = &warm.picture.unwrap().pattern;
        let cold_pattern = &cold.picture.unwrap().pattern;
        assert!(warm_pattern.curves() == cold_pattern.curves(), "{inputs}");
    }
}

#[test]
fn a_step_has_the_key_that_saved_edits_know_it_by() {
    let rules = [
        "regularSplit(line, 100, 1) : s -> t",
        "ungroup() : t -> u",
        "outline(5) : u -> [v, w]",
    ];
    let document = graph(&square_tangled_by(&rules, &[]));
    let history = history(&evaluate(&document));

    let last_step = history.steps_at(Point::new(200.0, 200.0)).next().unwrap();
    let Key(key) = last_step.key;
    assert_eq!(format!("{key:016x}"), "d3310fcc6f9f1913");
}

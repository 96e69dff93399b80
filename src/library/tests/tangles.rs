use super::*;
use crate::planar::{Cell, CellId};

const SQUARE: &str = "s shape.rectangle width=300; height=300";

fn count(map: &Arc<PlanarMap>, label: &str) -> usize {
    solid(map)
        .into_iter()
        .filter(|&face| {
            Cell {
                map: map.clone(),
                id: CellId::Face(face),
            }
            .labels()
            .has(label)
        })
        .count()
}

#[test]
fn stages_chain_with_no_text_and_draw_what_the_same_rules_do_as_text() {
    let staged = map(&format!(
        "{SQUARE}\na tangle.outline width=30\nb tangle.split after=@a; spacing=60; dual=true; across=false\nc tangle.invert after=@b
         d tangle.place after=@a; takes=\"remainder\"\ne tangle.collect first=@c; second=@d\nt tangle.expand pattern=@s; grammar=@e"
    ));
    let rules = r#""outline(30) : s -> [i, o]\nregularSplit(line, 60, 1, 0) : i -> g\ninvert() : g -> [inked, bare]\nplace(30, 26) : o -> [placed, remainder]""#;
    let written = map(&format!(
        "{SQUARE}\ng tangle.text rules={rules}\nt tangle.expand pattern=@s; grammar=@g"
    ));
    assert_eq!(areas(&staged), areas(&written));
    assert!(
        [
            count(&staged, "inked"),
            count(&staged, "bare"),
            count(&staged, "remainder")
        ] == [8, 8, 1]
            && count(&staged, "placed") > 15
    );
}

#[test]
fn stages_that_take_the_same_shapes_are_picked_by_chance_for_each_group() {
    let map = map(&format!(
        "{SQUARE}\na tangle.split spacing=30; dual=true; across=false\nb tangle.ungroup after=@a\nc tangle.fill after=@b; result_tag=\"often\"; weight=4
         d tangle.fill after=@c; takes=\"same\"; result_tag=\"seldom\"\nt tangle.expand pattern=@s; grammar=@d"
    ));
    assert!(
        count(&map, "often") + count(&map, "seldom") == 100
            && (8..35).contains(&count(&map, "seldom"))
    );
}

#[test]
fn wobble_opens_no_gap_and_every_edge_is_drawn_once() {
    let rules = r#""regularSplit(line, 47) : s -> t\nregularSplit(wave, 13) : t -> u\nregularSplit(line, 11) : u -> v""#;
    let [straight, wobbly] = [0, 3].map(|wobble| {
        map(&format!("{SQUARE}\ng tangle.text rules={rules}\nt tangle.expand pattern=@s; grammar=@g; wobble={wobble}"))
    });
    let gaps = wobbly
        .faces()
        .filter(|&face| !wobbly.is_solid(face))
        .map(|face| wobbly.mass(face).0.max(0.0));
    assert!(gaps.sum::<f64>() < 0.5 && areas(&straight) != areas(&wobbly));
    let drawn: f64 = straight
        .curves()
        .iter()
        .map(|curve| crate::geometry::polyline::length(curve.0))
        .sum();
    let rims: f64 = solid(&straight)
        .into_iter()
        .map(|face| straight.perimeter(face))
        .sum();
    assert_near(drawn, (rims + 1200.0) / 2.0, 0.005);
}

#[test]
fn a_drawing_is_tangled_without_its_background() {
    let file = tempfile::Builder::new().suffix(".svg").tempfile().unwrap();
    let figure = r#"<rect width="400" height="400"/><rect x="50" y="50" width="100" height="100" fill="white"/>"#;
    std::fs::write(
        &file,
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="400" height="400">{figure}</svg>"#
        ),
    )
    .unwrap();
    let import = format!(
        "d shape.import file=File({:?}); drop_background=true",
        file.path()
    );
    assert_near(
        total_area(&map(&format!(
            "{import}\ng tangle.text\nt tangle.expand pattern=@d; grammar=@g; wobble=0"
        ))),
        10_000.0,
        0.001,
    );
}

#[test]
fn an_expansion_after_others_is_the_same_as_a_first_one() {
    let mut evaluator =
        crate::eval::Evaluator::new(crate::host::memory(), crate::library::built_in());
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
        let document = graph(&format!(
            "{SQUARE}\ng tangle.text\nt tangle.expand pattern=@s; grammar=@g; {}",
            inputs.replace("EDIT", &edit)
        ));
        let warm = evaluator.evaluate(&document, crate::eval::Extent::Picture, &Arc::default());
        edit = format!(
            "\"{:x} roll=3\"",
            warm.nodes[&"t".into()].history.as_ref().unwrap().steps[1]
                .key
                .0
        );
        assert!(
            warm.picture.unwrap().pattern.curves()
                == evaluate(&document).picture.unwrap().pattern.curves(),
            "{inputs}"
        );
    }
}

#[test]
fn a_step_has_the_key_that_saved_edits_know_it_by() {
    let rules =
        r#""regularSplit(line, 100, 1) : s -> t\nungroup() : t -> u\noutline(5) : u -> [v, w]""#;
    let document = graph(&format!(
        "{SQUARE}\ng tangle.text rules={rules}\nt tangle.expand pattern=@s; grammar=@g"
    ));
    let history = evaluate(&document).nodes[&"t".into()]
        .history
        .clone()
        .unwrap();
    let step = history
        .steps_at(crate::geometry::Point::new(200.0, 200.0))
        .next()
        .unwrap();
    assert_eq!(format!("{:016x}", step.key.0), "d3310fcc6f9f1913");
}

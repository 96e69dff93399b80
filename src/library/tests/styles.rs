//! Tests of how a pattern looks: fills, strokes, stacking, layers and text.

use super::*;
use crate::formats::{Export, Format, Scene};

/// The squares `a` and `b`, of 100 px, which overlap by a quarter.
const TWO_SQUARES: &str = "
    a shape.rectangle width=100; height=100
    b shape.transform shape=@a; move_x=50; move_y=50";

/// The attribute that holds a layer's name, with its namespace.
const LAYER_NAME: (&str, &str) = ("http://www.inkscape.org/namespaces/inkscape", "label");

/// The colour of the face at a point, as `#rrggbb`. It is empty if the face has none.
fn fill_at(map: &PlanarMap, x: f64, y: f64) -> String {
    let fill = map.face_as_area(map.face_at(Point::new(x, y))).fill;
    fill.map(|colour| colour.to_string()).unwrap_or_default()
}

#[test]
fn faces_are_coloured_by_label_and_by_field() {
    let top_and_bottom = |colour_node: &str| {
        let map = map(&format!(
            r#"g partition.stripes spacing=200; face_labels=["a", "b"]
            v field.formula formula="y > 200"
            c colour.{colour_node}; colours=["red", "lime", "blue"]
            m style.fill pattern=@g; colour=@c"#
        ));
        [fill_at(&map, 9.0, 9.0), fill_at(&map, 9.0, 390.0)]
    };

    let by_label = r#"by-label labels=["b", "a"]"#;
    assert_eq!(top_and_bottom(by_label), ["#00ff00", "#ff0000"]);
    assert_eq!(top_and_bottom("ramp position=@v"), ["#ff0000", "#0000ff"]);
    assert_eq!(top_and_bottom("palette which=@v"), ["#ff0000", "#0000ff"]);
}

#[test]
fn the_width_of_lines_follows_a_field() {
    let evaluation = evaluate(&graph(
        "g partition.stripes spacing=100; offset=50
         w field.gradient to=8
         m style.stroke pattern=@g; width=@w",
    ));
    let picture = picture_of(&evaluation);

    let lines = picture.pattern.curves().lines();
    let strokes = lines.iter().filter_map(|line| picture.stroke_style(line));
    let widths: Vec<f32> = strokes.map(|stroke| stroke.width).collect();
    assert_eq!(widths, [1.0, 3.0, 5.0, 7.0]);
}

#[test]
fn what_lies_on_top_hides_the_lines_beneath() {
    let stack = "m merge.stack below=@a; above=@b";
    let hide_overlaps = "
        u merge.union first=@a; second=@b
        m map.hide-overlaps pattern=@u";

    for lines in [stack, hide_overlaps] {
        let map = map(&format!("{TWO_SQUARES}\n{lines}"));
        assert_eq!(drawn_length(&map), 700.0);
        assert_eq!(map.face_count(), 2);
        assert_eq!(total_area(&map), 17_500.0);
    }

    // A gap shortens both the lines that run under the upper square.
    let with_gap = map(&format!("{TWO_SQUARES}\n{stack}; gap=5"));
    assert_eq!(drawn_length(&with_gap), 690.0);
}

#[test]
fn the_outputs_fill_goes_only_where_no_colour_is() {
    let partly_red = map(&format!(
        r#"{TWO_SQUARES}
        c style.fill pattern=@a; colour="red"
        u merge.union first=@c; second=@b
        output output pattern=@u; size="400x400"; fill="blue""#
    ));
    assert_eq!(fill_at(&partly_red, 225.0, 225.0), "#ff0000");

    // A bare circle gets two marks: the output's fill, and its stroke.
    let bare_circle = evaluate(&graph(
        r#"a shape.circle
        output output pattern=@a; fill="blue""#,
    ));
    assert_eq!(Scene::new(picture_of(&bare_circle)).marks.len(), 2);
}

#[test]
fn layers_reach_the_svg_by_name_and_in_order() {
    let name = "Ink & <1> 猫";
    let evaluation = evaluate(&graph(&format!(
        r#"{TWO_SQUARES}
        x style.layer pattern=@a; name={name:?}
        y style.layer pattern=@b; name="1"
        u merge.union first=@y; second=@x
        m map.inset pattern=@u"#
    )));

    let mut bytes = Vec::new();
    let progress = Progress::default();
    let picture = evaluation.picture.unwrap();
    Export::new(&picture, Format::Svg, Default::default(), &progress)
        .write(&Default::default(), &mut bytes)
        .unwrap();

    let svg = usvg::roxmltree::Document::parse(str::from_utf8(&bytes).unwrap()).unwrap();
    let groups = svg.root_element().children();
    let layers = groups.filter_map(|group| group.attribute(LAYER_NAME));
    assert_eq!(layers.collect::<Vec<_>>(), ["1", name]);
}

#[test]
fn text_is_outlined_with_its_counters_open() {
    // There are three glyphs. The B has two holes, and the o has one.
    let map = map(r#"t shape.text text="B<\no"; size=100"#);
    assert_eq!(solid(&map).len(), 3);
    assert_eq!(map.face_count(), 6);

    let missing_font = evaluate(&graph(r#"t shape.text font="No Such Font""#));
    assert!(first_message(&missing_font).contains("not installed"));
}

use super::*;
use crate::formats::{Format, Scene};

const TWO_SQUARES: &str =
    "a shape.rectangle width=100; height=100\nb shape.transform shape=@a; move_x=50; move_y=50";

fn fill_at(map: &PlanarMap, x: f64, y: f64) -> String {
    map.area(map.face_at(Point::new(x, y)))
        .fill
        .map(|fill| fill.to_string())
        .unwrap_or_default()
}

#[test]
fn faces_are_coloured_by_label_and_by_field() {
    let coloured = |colour: &str| {
        let map = map(&format!(
            "g partition.stripes spacing=200; face_labels=[\"a\", \"b\"]\nv field.formula formula=\"y > 200\"\nc colour.{colour}\nm style.fill pattern=@g; colour=@c"
        ));
        [fill_at(&map, 9.0, 9.0), fill_at(&map, 9.0, 390.0)]
    };
    let colours = r#"colours=["red", "lime", "blue"]"#;
    assert_eq!(
        coloured(&format!("by-label labels=[\"b\", \"a\"]; {colours}")),
        ["#00ff00", "#ff0000"]
    );
    assert_eq!(
        coloured(&format!("ramp position=@v; {colours}")),
        ["#ff0000", "#0000ff"]
    );
    assert_eq!(
        coloured(&format!("palette which=@v; {colours}")),
        ["#ff0000", "#0000ff"]
    );
}

#[test]
fn the_width_of_lines_follows_a_field() {
    let picture = evaluate(&graph(
        "g partition.stripes spacing=100; offset=50\nw field.gradient to=8\nm style.stroke pattern=@g; width=@w",
    ))
    .picture
    .unwrap();
    let widths: Vec<_> = picture
        .pattern
        .curves()
        .lines()
        .iter()
        .filter_map(|line| picture.stroke_of(line))
        .map(|pen| pen.1)
        .collect();
    assert_eq!(widths, [1.0, 3.0, 5.0, 7.0]);
}

#[test]
fn what_lies_on_top_hides_the_lines_beneath() {
    for lines in [
        "m merge.stack below=@a; above=@b",
        "u merge.union first=@a; second=@b\nm map.hide-overlaps pattern=@u",
    ] {
        let map = map(&format!("{TWO_SQUARES}\n{lines}"));
        assert_eq!(
            (drawn_length(&map), map.face_count(), total_area(&map)),
            (700.0, 2, 17_500.0)
        );
    }
    assert_eq!(
        drawn_length(&map(&format!(
            "{TWO_SQUARES}\nm merge.stack below=@a; above=@b; gap=5"
        ))),
        690.0
    );
}

#[test]
fn the_outputs_fill_goes_only_where_no_colour_is() {
    let map = map(&format!(
        "{TWO_SQUARES}\nc style.fill pattern=@a; colour=\"red\"\nu merge.union first=@c; second=@b\noutput output pattern=@u; size=\"400x400\"; fill=\"blue\""
    ));
    let picture = evaluate(&graph(
        "a shape.circle\noutput output pattern=@a; fill=\"blue\"",
    ))
    .picture
    .unwrap();
    assert_eq!(
        (
            fill_at(&map, 225.0, 225.0),
            Scene::new(&picture).marks.len()
        ),
        ("#ff0000".into(), 2)
    );
}

#[test]
fn layers_reach_the_svg_by_name_and_in_order() {
    let name = "Ink & <1> 猫";
    let document = graph(&format!(
        "{TWO_SQUARES}\nx style.layer pattern=@a; name={name:?}\ny style.layer pattern=@b; name=\"1\"\nu merge.union first=@y; second=@x\nm map.inset pattern=@u"
    ));
    let mut bytes = Vec::new();
    crate::formats::Export::new(
        &evaluate(&document).picture.unwrap(),
        Format::Svg,
        Default::default(),
        &Progress::default(),
    )
    .write(&Default::default(), &mut bytes)
    .unwrap();
    let xml = usvg::roxmltree::Document::parse(str::from_utf8(&bytes).unwrap()).unwrap();
    let layers = xml.root_element().children().filter_map(|group| {
        group.attribute(("http://www.inkscape.org/namespaces/inkscape", "label"))
    });
    assert_eq!(layers.collect::<Vec<_>>(), ["1", name]);
}

#[test]
fn text_is_outlined_with_its_counters_open() {
    let map = map("t shape.text text=\"B<\\no\"; size=100");
    assert_eq!((solid(&map).len(), map.face_count()), (3, 6));
    assert!(
        evaluate(&graph("t shape.text font=\"No Such Font\"")).problems[0]
            .error
            .to_string()
            .contains("not installed")
    );
}

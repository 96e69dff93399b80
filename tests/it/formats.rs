//! Each format is read back by a reader that is not ours, or for DXF by its group codes alone.

use hayro_syntax::Pdf;
use hayro_syntax::content::ops::TypedInstruction;
use hayro_syntax::object::{Name, Object};

use crate::Desk;

const AWKWARD: &str = "a<b> & \"c\"\n森";

fn desk() -> Desk {
    let desk = Desk::new();
    let graph = format!(
        r##"(version: 1, title: {AWKWARD:?}, nodes: {{
            "disc": (kind: "shape.circle", inputs: {{"radius": 96}}),
            "red": (kind: "style.fill", inputs: {{"pattern": From("disc"), "colour": "#ff000080"}}),
            "layer": (kind: "style.layer", inputs: {{"pattern": From("red"), "name": {AWKWARD:?}}}),
            "named": (kind: "map.set-labels", inputs: {{"pattern": From("layer"), "labels": [{AWKWARD:?}]}}),
            "output": (kind: "output", inputs: {{"pattern": From("named"), "size": "4x3in"}}),
        }})"##
    );
    desk.write("disc.ron", graph);
    desk
}

fn utf16(bytes: &[u8]) -> String {
    encoding_rs::UTF_16BE.decode(bytes).0.into()
}

#[test]
fn a_pdf_has_its_size_layers_title_and_curves() {
    let desk = desk();
    desk.succeed("render disc.ron -o disc.pdf --curves 0.2");
    let pdf = Pdf::new(desk.read("disc.pdf")).unwrap();
    assert_eq!(
        (pdf.pages().len(), pdf.pages()[0].render_dimensions()),
        (1, (288.0, 216.0))
    );
    assert_eq!(utf16(pdf.metadata().title.as_ref().unwrap()), AWKWARD);
    let groups = pdf
        .objects()
        .into_iter()
        .filter_map(Object::into_dict)
        .filter(|own| {
            own.get::<Name>(b"Type")
                .is_some_and(|kind| &*kind == b"OCG")
        });
    let names: Vec<String> = groups
        .filter_map(|own| {
            Some(utf16(
                own.get::<hayro_syntax::object::String>(b"Name")?.as_bytes(),
            ))
        })
        .collect();
    assert_eq!(names, [AWKWARD]);
    let (mut operations, mut counts) = (pdf.pages()[0].typed_operations(), [0; 2]);
    while let Some(operation) = operations.next() {
        counts[0] += usize::from(matches!(operation, TypedInstruction::CubicTo(_)));
        counts[1] += usize::from(matches!(
            operation,
            TypedInstruction::FillPathNonZero(_) | TypedInstruction::StrokePath(_)
        ));
    }
    assert!(
        (6..=24).contains(&counts[0]) && counts[1] == 2,
        "{counts:?}"
    );
}

#[test]
fn a_dxf_is_in_millimetres_with_closed_outlines() {
    let desk = desk();
    desk.succeed("render disc.ron -o disc.dxf");
    let text = String::from_utf8(desk.read("disc.dxf")).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    let pairs: Vec<(u16, &str)> = lines
        .chunks(2)
        .map(|pair| (pair[0].parse().unwrap(), pair[1]))
        .collect();
    let after = |mark: (u16, &str), code: u16| {
        pairs
            .iter()
            .skip_while(|&&pair| pair != mark)
            .find(|pair| pair.0 == code)
            .unwrap()
            .1
    };
    assert_eq!(
        [
            after((9, "$INSUNITS"), 70),
            after((0, "POLYLINE"), 70),
            pairs[pairs.len() - 1].1
        ],
        ["4", "1", "EOF"]
    );
    assert_eq!(after((0, "POLYLINE"), 8), "A_B_____C__U68EE");
    let points = pairs
        .windows(4)
        .filter(|four| four[0] == (0, "VERTEX"))
        .map(|four| [2, 3].map(|place| four[place].1.parse::<f64>().unwrap()));
    assert!(
        points.clone().count() > 30
            && points
                .map(|[x, y]| (x - 50.8).hypot(y - 38.1))
                .all(|radius| (radius - 25.4).abs() < 0.05)
    );
}

#[test]
fn fitted_and_plotted_svgs_parse_and_keep_their_text() {
    let desk = desk();
    let [plain, fitted, plotted] =
        ["", "--curves 0.2", "--plotter --paper A4 --margin 1,5cm"].map(|flags| {
            String::from_utf8(desk.succeed(format!("render disc.ron --no-embed {flags}").trim()))
                .unwrap()
        });
    for svg in [&plain, &fitted, &plotted] {
        let xml = usvg::roxmltree::Document::parse(svg).unwrap();
        assert_eq!(
            xml.descendants()
                .find(|node| node.has_tag_name("title"))
                .unwrap()
                .text(),
            Some(AWKWARD)
        );
    }
    let bounds = |svg: &str| {
        usvg::Tree::from_str(svg, &Default::default(), &Default::default())
            .unwrap()
            .root()
            .abs_bounding_box()
            .unwrap()
    };
    assert!(
        fitted.len() < plain.len() / 2
            && (bounds(&fitted).width() - bounds(&plain).width()).abs() < 0.5
    );
    assert!(
        plotted.contains(r#"width="210mm""#)
            && plotted.matches("groupmode").count() == 2
            && !plotted.contains(r##"fill="#"##)
    );
    desk.succeed("render disc.ron -o disc.geojson");
    let json: serde_json::Value = serde_json::from_slice(&desk.read("disc.geojson")).unwrap();
    assert_eq!(json["features"][0]["properties"]["labels"][0], AWKWARD);
}

#[test]
fn a_png_has_the_resolution_that_was_asked_for_and_no_seams_between_strips() {
    let desk = desk();
    desk.succeed("render disc.ron -o disc.png --dpi 1000");
    let bytes = desk.read("disc.png");
    assert_eq!(
        png::Decoder::new(std::io::Cursor::new(&bytes))
            .read_info()
            .unwrap()
            .info()
            .pixel_dims
            .unwrap()
            .xppu,
        39_370
    );
    let image = image::load_from_memory(&bytes).unwrap().into_rgba8();
    assert!(
        image.dimensions() == (4000, 3000)
            && (520..2480).all(|y| image.get_pixel(2000, y).0 == [255, 0, 0, 128])
    );
}

#[test]
fn seeds_go_to_numbered_files_and_useless_flags_are_refused() {
    let desk = Desk::new();
    desk.succeed("render textures/cracks --size 100x100 --seeds 3-11,20 -o out.svg");
    assert_eq!(
        desk.read("out-10.svg"),
        desk.succeed("render textures/cracks --size 100x100 --seed 20")
    );
    assert_ne!(desk.read("out-01.svg"), desk.read("out-02.svg"));
    for flags in [
        "--dpi 300 -o a.svg",
        "--margin 5 -o a.svg",
        "--plotter -o a.geojson",
        "--seeds 5-1 -o a.svg",
        "--seeds 1-99999999999 -o a.svg",
    ] {
        assert_eq!(
            desk.run(&format!("render textures/cracks {flags}"))
                .status
                .code(),
            Some(2),
            "{flags}"
        );
    }
}

#[test]
fn hachures_go_back_in_the_coordinates_that_they_came_in_at_any_size() {
    let desk = Desk::new();
    let rows: String = (0..400).map(|cell| format!("{} ", cell % 20 * 5)).collect();
    desk.write(
        "slope.asc",
        format!("ncols 20\nnrows 20\nxllcorner 600000\nyllcorner 5000000\ncellsize 10\n{rows}"),
    );
    desk.write(
        "slope.prj",
        r#"PROJCS["Local",UNIT["metre",1,AUTHORITY["EPSG","9001"]],AUTHORITY["EPSG","25832"]]"#,
    );
    for size in ["", "--size 300x200"] {
        desk.succeed(
            format!("render maps/hachures --set elevation=slope.asc -o out.geojson {size}").trim(),
        );
        let json: serde_json::Value = serde_json::from_slice(&desk.read("out.geojson")).unwrap();
        assert_eq!(
            json["crs"]["properties"]["name"],
            "urn:ogc:def:crs:EPSG::25832"
        );
        for (axis, low) in [(0, 6e5), (1, 5e6)] {
            let places = json["features"].as_array().unwrap().iter().map(|feature| {
                feature["geometry"]["coordinates"][0][axis]
                    .as_f64()
                    .unwrap()
                    - low
            });
            let (least, most) = places.fold((f64::MAX, f64::MIN), |range, place| {
                (range.0.min(place), range.1.max(place))
            });
            assert!(
                (0.0..20.0).contains(&least) && (180.0..=200.0).contains(&most),
                "{least} {most}"
            );
        }
    }
}

#[test]
fn a_layer_lies_on_elevation_and_is_described_as_its_own_slope_faces() {
    let desk = Desk::new();
    let rows: String = (0..1600)
        .map(|cell| format!("{} ", 100 - (2 * (cell % 40) - 39_i32).abs()))
        .collect();
    desk.write(
        "roof.asc",
        format!("ncols 40\nnrows 40\nxllcorner 5000\nyllcorner 7000\ncellsize 10\n{rows}"),
    );
    let plot = |x: i32, properties: &str| {
        let ring = [
            [x, 7100],
            [x + 100, 7100],
            [x + 100, 7300],
            [x, 7300],
            [x, 7100],
        ];
        format!(
            r#"{{"type":"Feature","properties":{properties},"geometry":{{"type":"Polygon","coordinates":[{ring:?}]}}}}"#
        )
    };
    let plots = [
        plot(5100, r#"{"direction":77}"#),
        plot(5200, r#"{"side":"east"}"#),
    ]
    .join(",");
    desk.write(
        "plots.geojson",
        format!(r#"{{"type":"FeatureCollection","features":[{plots}]}}"#),
    );
    desk.write(
        "a.ron",
        r#"(version: 1, nodes: {
            "roof": (kind: "terrain.import", inputs: {"file": File("roof.asc")}),
            "plots": (kind: "terrain.layer", inputs: {"file": File("plots.geojson"), "line_up_with": From("roof")}),
            "faces": (kind: "terrain.slopes", inputs: {"terrain": From("roof"), "own": From("plots"), "size": 300}),
            "output": (kind: "output", inputs: {"pattern": From("faces"), "page_from": From("roof")}),
        })"#,
    );
    desk.succeed("render a.ron -o out.geojson");
    let features = desk.json("out.geojson")["features"]
        .as_array()
        .unwrap()
        .clone();
    let labelled = |label: &str| {
        let has = |feature: &&serde_json::Value| {
            feature["properties"]["labels"]
                .as_array()
                .unwrap()
                .contains(&label.into())
        };
        let kind = if label == "ridge" {
            "LineString"
        } else {
            "Polygon"
        };
        features
            .iter()
            .filter(|feature| feature["geometry"]["type"] == kind)
            .filter(has)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        [
            labelled("direction=77").len(),
            labelled("direction=180").len()
        ],
        [1, 0]
    );
    assert_eq!(
        (labelled("side=east").len(), labelled("side=east")),
        (1, labelled("direction=0"))
    );
    let ridge = labelled("ridge")[0]["geometry"]["coordinates"].clone();
    let mut ridge: Vec<[f64; 2]> = serde_json::from_value(ridge).unwrap();
    ridge.sort_by(|one, other| one[1].total_cmp(&other[1]));
    assert_eq!(ridge, [[5200.0, 7100.0], [5200.0, 7300.0]]);
}

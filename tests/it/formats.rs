//! One red disc is exported in each format, to check that format's units, structure and text.
//!
//! Each file is read back by a reader that is not ours, or for DXF by its group codes alone.

use std::io::Cursor;

use hayro_syntax::Pdf;
use hayro_syntax::content::ops::TypedInstruction;
use hayro_syntax::object::{self, Name, Object};

use crate::{Workspace, decode_image, svg_title};

/// A text that every format has to escape in some way.
const AWKWARD: &str = "a<b> & \"c\"\n森";

/// Holds `disc.ron`: a disc with a radius of 1 inch, in the middle of a page of 4 by 3 inches.
/// Its title, its layer and its label are all [`AWKWARD`].
fn workspace_with_disc() -> Workspace {
    let graph = format!(
        r##"(version: 1, title: {AWKWARD:?}, nodes: {{
            "disc": (kind: "shape.circle", inputs: {{"radius": 96}}),
            "red": (kind: "style.fill", inputs: {{"pattern": From("disc"), "colour": "#ff000080"}}),
            "layer": (kind: "style.layer", inputs: {{"pattern": From("red"), "name": {AWKWARD:?}}}),
            "named": (
                kind: "map.set-labels",
                inputs: {{"pattern": From("layer"), "labels": [{AWKWARD:?}]}},
            ),
            "output": (kind: "output", inputs: {{"pattern": From("named"), "size": "4x3in"}}),
        }})"##
    );
    let workspace = Workspace::new();
    workspace.write("disc.ron", graph);
    workspace
}

fn decode_utf16(bytes: &[u8]) -> String {
    let (text, ..) = encoding_rs::UTF_16BE.decode(bytes);
    text.into()
}

/// The names of a PDF's layers, which it calls optional content groups.
fn pdf_layer_names(pdf: &Pdf) -> Vec<String> {
    let mut names = Vec::new();
    for dictionary in pdf.objects().into_iter().filter_map(Object::into_dict) {
        let kind = dictionary.get::<Name>(b"Type");
        if kind.is_some_and(|kind| &*kind == b"OCG")
            && let Some(name) = dictionary.get::<object::String>(b"Name")
        {
            names.push(decode_utf16(name.as_bytes()));
        }
    }
    names
}

#[test]
fn a_pdf_has_its_size_layers_title_and_curves() {
    let workspace = workspace_with_disc();
    workspace.succeed("render disc.ron -o disc.pdf --curves 0.2");
    let pdf = Pdf::new(workspace.read("disc.pdf")).unwrap();

    assert_eq!(pdf.pages().len(), 1);
    let page = &pdf.pages()[0];
    assert_eq!(page.render_dimensions(), (288.0, 216.0));

    let title = decode_utf16(pdf.metadata().title.as_ref().unwrap());
    assert_eq!(title, AWKWARD);
    assert_eq!(pdf_layer_names(&pdf), [AWKWARD]);

    let mut cubic_count = 0;
    let mut paint_count = 0;
    let mut instructions = page.typed_operations();
    while let Some(instruction) = instructions.next() {
        match instruction {
            TypedInstruction::CubicTo(_) => cubic_count += 1,
            TypedInstruction::FillPathNonZero(_) | TypedInstruction::StrokePath(_) => {
                paint_count += 1;
            }
            _ => {}
        }
    }
    assert!((6..=24).contains(&cubic_count), "{cubic_count}");
    assert_eq!(paint_count, 2);
}

/// A DXF file is a list of these, each on two lines.
#[derive(PartialEq)]
struct DxfGroup<'a> {
    code: u16,
    value: &'a str,
}

impl<'a> DxfGroup<'a> {
    const ENTITY: u16 = 0;
    const LAYER: u16 = 8;
    const VARIABLE: u16 = 9;
    const INTEGER: u16 = 70;

    fn new(code: u16, value: &'a str) -> Self {
        Self { code, value }
    }

    fn parse_all(text: &'a str) -> Vec<Self> {
        let lines: Vec<&str> = text.lines().collect();
        let pairs = lines.chunks(2);
        pairs
            .map(|pair| Self::new(pair[0].parse().unwrap(), pair[1]))
            .collect()
    }
}

/// The value of the first group with some code that follows `start`.
fn value_after<'a>(groups: &[DxfGroup<'a>], start: &DxfGroup<'a>, code: u16) -> &'a str {
    let mut following = groups.iter().skip_while(|&group| group != start);
    following.find(|group| group.code == code).unwrap().value
}

#[test]
fn a_dxf_is_in_millimetres_with_closed_outlines() {
    const MILLIMETRES: &str = "4";
    const CLOSED: &str = "1";

    let workspace = workspace_with_disc();
    workspace.succeed("render disc.ron -o disc.dxf");
    let text = workspace.read_text("disc.dxf");
    let groups = DxfGroup::parse_all(&text);

    let units = DxfGroup::new(DxfGroup::VARIABLE, "$INSUNITS");
    assert_eq!(value_after(&groups, &units, DxfGroup::INTEGER), MILLIMETRES);
    assert_eq!(groups.last().unwrap().value, "EOF");

    let polyline = DxfGroup::new(DxfGroup::ENTITY, "POLYLINE");
    let layer = value_after(&groups, &polyline, DxfGroup::LAYER);
    assert_eq!(value_after(&groups, &polyline, DxfGroup::INTEGER), CLOSED);
    assert_eq!(layer, "A_B_____C__U68EE");

    let mut vertex_count = 0;
    for [entity, _layer, x, y] in groups.array_windows() {
        if *entity == DxfGroup::new(DxfGroup::ENTITY, "VERTEX") {
            let x: f64 = x.value.parse().unwrap();
            let y: f64 = y.value.parse().unwrap();
            let radius = (x - 50.8).hypot(y - 38.1);
            assert!((radius - 25.4).abs() < 0.05, "{radius}");
            vertex_count += 1;
        }
    }
    assert!(vertex_count > 30);
}

/// The width of all that an SVG draws.
fn drawn_width(svg: &str) -> f32 {
    let tree = usvg::Tree::from_str(svg, &Default::default(), &Default::default()).unwrap();
    tree.root().abs_bounding_box().unwrap().width()
}

#[test]
fn fitted_and_plotted_svgs_parse_and_keep_their_text() {
    let workspace = workspace_with_disc();
    let render = |flags: &str| workspace.stdout_of(&format!("render disc.ron --no-embed {flags}"));
    let plain = render("");
    let fitted = render("--curves 0.2");
    let plotted = render("--plotter --paper A4 --margin 1,5cm");

    for svg in [&plain, &fitted, &plotted] {
        assert_eq!(svg_title(svg), AWKWARD);
    }

    assert!(fitted.len() < plain.len() / 2);
    assert!((drawn_width(&fitted) - drawn_width(&plain)).abs() < 0.5);

    // A plot has the paper's size, its layers are marked for Inkscape, and nothing is filled.
    assert!(plotted.contains(r#"width="210mm""#));
    assert_eq!(plotted.matches("groupmode").count(), 2);
    assert!(!plotted.contains(r##"fill="#"##));

    workspace.succeed("render disc.ron -o disc.geojson");
    let geojson = workspace.read_json("disc.geojson");
    assert_eq!(geojson["features"][0]["properties"]["labels"][0], AWKWARD);
}

#[test]
fn a_png_has_the_resolution_that_was_asked_for_and_no_seams_between_strips() {
    let workspace = workspace_with_disc();
    workspace.succeed("render disc.ron -o disc.png --dpi 1000");
    let bytes = workspace.read("disc.png");

    let reader = png::Decoder::new(Cursor::new(&bytes)).read_info().unwrap();
    let pixels_per_metre = reader.info().pixel_dims.unwrap().xppu;
    assert_eq!(pixels_per_metre, 39_370);

    // A seam would show as a change of colour on the way down through the disc.
    let image = decode_image(&bytes);
    assert_eq!(image.dimensions(), (4000, 3000));
    for y in 520..2480 {
        assert_eq!(*image.get_pixel(2000, y), image::Rgba([255, 0, 0, 128]));
    }
}

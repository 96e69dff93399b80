//! Exports show the right picture, and agree with each other. Other programs' code reads them back.

use std::fs;
use std::io::Cursor;

use resvg::{tiny_skia, usvg};

use crate::{Workspace, decode_image, svg, svg_title};

/// An alpha channel as a number from 0 to 1.
fn opacity(alpha: u8) -> f64 {
    f64::from(alpha) / 255.0
}

/// The opacity of each pixel, as resvg draws an SVG.
fn svg_opacities(svg: &[u8]) -> Vec<f64> {
    let tree =
        usvg::Tree::from_data(svg, &usvg::Options::default(), &usvg::Resolvers::default()).unwrap();

    let size = tree.size().to_int_size();
    let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height()).unwrap();
    let identity = tiny_skia::Transform::identity();
    resvg::render(&tree, identity, &mut pixmap.as_mut());

    let pixels = pixmap.pixels().iter();
    pixels.map(|pixel| opacity(pixel.alpha())).collect()
}

/// The bytes of a PNG's pixels, with no conversion of their format.
fn raw_pixels(png: &[u8]) -> Vec<u8> {
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

#[test]
fn the_png_shows_what_another_program_draws_of_the_svg() {
    let workspace = Workspace::new();
    for preset in ["tools/hatch-fill", "tools/silhouette", "tools/planar-map"] {
        workspace.succeed(&format!("render {preset} -o out.png"));
        let our_rgba = raw_pixels(&workspace.read("out.png"));
        let their_opacities = svg_opacities(&workspace.succeed(&format!("render {preset}")));
        assert_eq!(our_rgba.len(), 4 * their_opacities.len(), "{preset}");

        let ink: f64 = their_opacities.iter().sum();
        let difference: f64 = our_rgba
            .chunks(4)
            .zip(&their_opacities)
            .map(|(ours, theirs)| (opacity(ours[3]) - theirs).abs())
            .sum();
        assert!(difference < 0.05 * ink, "{preset}: {difference}");
    }
}

#[test]
fn a_page_keeps_its_physical_size_unless_another_is_given() {
    let workspace = Workspace::new();
    let card = svg(
        r#"width="85mm" height="55mm" viewBox="0 0 85 55""#,
        r#"<rect width="85" height="11"/>"#,
    );
    workspace.write("card.svg", card);
    let render = "render tools/silhouette --set drawing=card.svg";

    let at_own_size = workspace.stdout_of(render);
    assert!(at_own_size.contains(r#"width="85mm" height="55mm""#));

    // The card is scaled by two to fit the width, so its bar is 22 px high.
    let resized = svg_opacities(&workspace.succeed(&format!("{render} --size 170x300")));
    let bar_height = resized.iter().sum::<f64>() / 170.0;
    assert_eq!(resized.len(), 170 * 300);
    assert_eq!(bar_height.round(), 22.0);
}

/// A GeoJSON feature's type, its number of points or rings, and its fill.
fn describe_feature(feature: &serde_json::Value) -> String {
    let geometry = &feature["geometry"];
    let part_count = geometry["coordinates"].as_array().unwrap().len();
    let fill = &feature["properties"]["fill"];
    format!("{} {part_count} {fill}", geometry["type"])
}

#[test]
fn geojson_holds_faces_with_their_holes_and_fills() {
    let workspace = Workspace::new();
    let ring = r#"<path fill-rule="evenodd" d="M10 10H90V90H10ZM30 30H70V70H30Z"/>"#;
    workspace.write("ring.svg", svg(r#"width="300" height="300""#, ring));

    workspace.succeed(
        "render tools/silhouette --set drawing=ring.svg --set colour=tomato -o out.geojson",
    );

    let geojson = workspace.read_json("out.geojson");
    let features = geojson["features"].as_array().unwrap();
    let mut descriptions: Vec<_> = features.iter().map(describe_feature).collect();
    descriptions.sort();
    assert_eq!(
        descriptions,
        [
            r#""LineString" 5 null"#,
            r#""LineString" 5 null"#,
            r#""Polygon" 1 null"#,
            r##""Polygon" 2 "#ff6347""##
        ]
    );
}

#[test]
fn titles_and_labels_stay_text() {
    let workspace = Workspace::new();
    let text = "</title><script>\"a\" & 猫\n";
    let graph = format!(
        r#"(version: 1, title: {text:?}, nodes: {{
            "g": (kind: "partition.grid", inputs: {{"row_labels": [{text:?}]}}),
            "o": (kind: "output", inputs: {{"pattern": From("g")}}),
        }})"#
    );
    workspace.write("odd.ron", graph);

    assert_eq!(svg_title(&workspace.stdout_of("render odd.ron")), text);

    workspace.succeed("render odd.ron -o out.geojson");
    let geojson = workspace.read_json("out.geojson");
    assert_eq!(geojson["features"][0]["properties"]["labels"][0], text);
}

#[test]
fn a_pattern_fill_shows_what_a_swatch_of_png_tiles_does() {
    let workspace = Workspace::new();
    for flag in ["--tile", "--half-drop"] {
        let render = format!("render textures/cracks {flag} --swatch --size 160x120");
        workspace.succeed(&format!("{render} -o swatch.svg"));
        workspace.succeed(&format!("{render} -o swatch.png"));
        assert!(workspace.read_text("swatch.svg").contains("<pattern"));

        let pattern_fill = svg_opacities(&workspace.read("swatch.svg"));
        let tiles = decode_image(&workspace.read("swatch.png"));
        assert_eq!(tiles.dimensions(), (480, 360));

        let differing = tiles
            .pixels()
            .zip(pattern_fill)
            .filter(|(pixel, fill)| (opacity(pixel[3]) - fill).abs() > 0.4)
            .count();
        assert!(differing < 20, "{flag}: {differing} pixels differ");
    }
}

/// The coordinates of each vertex in an OBJ file.
fn obj_vertices(obj: &str) -> Vec<Vec<f64>> {
    obj.lines()
        .filter_map(|line| line.strip_prefix("v "))
        .map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect())
        .collect()
}

#[test]
fn a_surface_is_exported_in_every_format_and_a_flat_pattern_is_not_a_mesh() {
    let workspace = Workspace::new();
    let plate = "v 10 0 0\nv 14 0 0\nv 14 3 0\nv 10 3 0\nf 1 2 3 4\n";
    workspace.write("plate.obj", plate);
    let render = "render growth/vines-on-surface --set mesh=plate.obj --size 200x200";
    for suffix in ["obj", "glb", "png", "svg"] {
        workspace.succeed(&format!("{render} -o vines.{suffix}"));
    }

    // The vines lie on the plate, in the plate's own coordinates.
    let vertices = obj_vertices(&workspace.read_text("vines.obj"));
    assert!(vertices.len() > 1000);
    for vertex in vertices {
        assert!((vertex[0] - 12.0).abs() < 2.3, "{vertex:?}");
        assert!(vertex[2].abs() < 0.1, "{vertex:?}");
    }
    assert!(workspace.read("vines.glb").starts_with(b"glTF"));
    assert_eq!(svg_opacities(&workspace.read("vines.svg")).len(), 200 * 200);

    // The PNG carries the graph and the plate.
    fs::remove_file(workspace.path("plate.obj")).unwrap();
    workspace.succeed("render vines.png -o again.obj");
    assert!(workspace.read("again.obj") == workspace.read("vines.obj"));

    let refusal = workspace.stderr_of("render textures/grid -o grid.obj");
    assert!(refusal.contains("surface"));
}

//! Reads our files back with other programs' code.

use resvg::{tiny_skia, usvg};

use super::{Desk, svg};

/// Opacity from 0 to 1 for each pixel, as resvg draws an SVG.
fn resvg_cover(svg: &[u8]) -> Vec<f64> {
    let tree =
        usvg::Tree::from_data(svg, &usvg::Options::default(), &usvg::Resolvers::default()).unwrap();
    let size = tree.size().to_int_size();
    let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height()).unwrap();
    resvg::render(
        &tree,
        tiny_skia::Transform::identity(),
        &mut pixmap.as_mut(),
    );
    pixmap
        .pixels()
        .iter()
        .map(|pixel| f64::from(pixel.alpha()) / 255.0)
        .collect()
}

#[test]
fn the_png_shows_what_another_program_draws_of_the_svg() {
    let desk = Desk::new();
    for preset in ["tools/hatch-fill", "tools/silhouette", "tools/planar-map"] {
        desk.succeed(&format!("render {preset} -o out.png"));
        let mut reader = png::Decoder::new(std::io::Cursor::new(desk.read("out.png")))
            .read_info()
            .unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        let theirs = resvg_cover(&desk.succeed(&format!("render {preset}")));
        let difference: f64 = pixels
            .chunks(4)
            .zip(&theirs)
            .map(|(ours, theirs)| (f64::from(ours[3]) / 255.0 - theirs).abs())
            .sum();
        assert!(
            pixels.len() == 4 * theirs.len() && difference < 0.05 * theirs.iter().sum::<f64>(),
            "{preset}: {difference}"
        );
    }
}

#[test]
fn a_page_keeps_its_physical_size_unless_another_is_given() {
    let desk = Desk::new();
    desk.write(
        "card.svg",
        svg(
            r#"width="85mm" height="55mm" viewBox="0 0 85 55""#,
            r#"<rect width="85" height="11"/>"#,
        ),
    );
    let own = desk.succeed("render tools/silhouette --set drawing=card.svg");
    assert!(String::from_utf8_lossy(&own).contains(r#"width="85mm" height="55mm""#));
    let resized =
        resvg_cover(&desk.succeed("render tools/silhouette --set drawing=card.svg --size 170x300"));
    assert_eq!(
        (resized.len(), (resized.iter().sum::<f64>() / 170.0).round()),
        (170 * 300, 22.0)
    );
}

#[test]
fn geojson_holds_faces_with_their_holes_and_fills() {
    let desk = Desk::new();
    desk.write(
        "ring.svg",
        svg(
            r#"width="300" height="300""#,
            r#"<path fill-rule="evenodd" d="M10 10H90V90H10ZM30 30H70V70H30Z"/>"#,
        ),
    );
    desk.succeed(
        "render tools/silhouette --set drawing=ring.svg --set colour=tomato -o out.geojson",
    );
    let summary = |feature: &serde_json::Value| {
        let geometry = &feature["geometry"];
        format!(
            "{} {} {}",
            geometry["type"],
            geometry["coordinates"].as_array().unwrap().len(),
            feature["properties"]["fill"]
        )
    };
    let mut found: Vec<_> = desk.json("out.geojson")["features"]
        .as_array()
        .unwrap()
        .iter()
        .map(summary)
        .collect();
    found.sort();
    assert_eq!(
        found,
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
    let (desk, text) = (Desk::new(), "</title><script>\"a\" & 猫\n");
    let nodes = format!(
        r#""g": (kind: "partition.grid", inputs: {{"row_labels": [{text:?}]}}), "o": (kind: "output", inputs: {{"pattern": From("g")}})"#
    );
    desk.write(
        "odd.ron",
        format!("(version: 1, title: {text:?}, nodes: {{{nodes}}})"),
    );
    let exported = String::from_utf8(desk.succeed("render odd.ron")).unwrap();
    let xml = usvg::roxmltree::Document::parse(&exported).unwrap();
    assert_eq!(
        xml.descendants()
            .find(|element| element.has_tag_name("title"))
            .unwrap()
            .text(),
        Some(text)
    );
    desk.succeed("render odd.ron -o out.geojson");
    assert_eq!(
        desk.json("out.geojson")["features"][0]["properties"]["labels"][0],
        text
    );
}

#[test]
fn a_pattern_fill_shows_what_a_swatch_of_png_tiles_does() {
    let desk = Desk::new();
    for flag in ["--tile", "--half-drop"] {
        let command = format!("render textures/cracks {flag} --swatch --size 160x120 -o swatch");
        ["svg", "png"]
            .into_iter()
            .for_each(|suffix| _ = desk.succeed(&format!("{command}.{suffix}")));
        assert!(String::from_utf8_lossy(&desk.read("swatch.svg")).contains("<pattern"));
        let filled = resvg_cover(&desk.read("swatch.svg"));
        let tiles = image::load_from_memory(&desk.read("swatch.png"))
            .unwrap()
            .into_rgba8();
        assert_eq!(tiles.dimensions(), (480, 360));
        let apart = tiles
            .pixels()
            .zip(filled)
            .filter(|(tile, fill)| (f64::from(tile.0[3]) / 255.0 - fill).abs() > 0.4)
            .count();
        assert!(apart < 20, "{flag}: {apart} pixels differ");
    }
}

#[test]
fn a_surface_is_exported_in_every_format_and_a_flat_pattern_is_not_a_mesh() {
    let desk = Desk::new();
    desk.write(
        "plate.obj",
        "v 10 0 0\nv 14 0 0\nv 14 3 0\nv 10 3 0\nf 1 2 3 4\n",
    );
    for suffix in ["obj", "glb", "png", "svg"] {
        desk.succeed(&format!(
            "render growth/vines-on-surface --set mesh=plate.obj --size 200x200 -o vines.{suffix}"
        ));
    }
    let text = String::from_utf8(desk.read("vines.obj")).unwrap();
    let points = text
        .lines()
        .filter_map(|line| line.strip_prefix("v "))
        .map(|line| {
            line.split(' ')
                .map(|part| part.parse().unwrap())
                .collect::<Vec<f64>>()
        });
    let points: Vec<_> = points.collect();
    assert!(
        points.len() > 1000
            && points
                .iter()
                .all(|point| (point[0] - 12.0).abs() < 2.3 && point[2].abs() < 0.1)
    );
    assert!(
        desk.read("vines.glb").starts_with(b"glTF")
            && resvg_cover(&desk.read("vines.svg")).len() == 40_000
    );
    std::fs::remove_file(desk.path("plate.obj")).unwrap();
    desk.succeed("render vines.png -o again.obj");
    assert!(desk.read("again.obj") == desk.read("vines.obj"));
    assert!(
        String::from_utf8_lossy(&desk.run("render textures/grid -o grid.obj").stderr)
            .contains("surface")
    );
}

//! Elevation and map layers go in, and GeoJSON comes out in the same coordinates.

use serde_json::Value;

use crate::Workspace;

/// A square ASCII grid with cells of 10 m, whose height depends only on the column.
fn ascii_grid(side: i32, [west, south]: [i32; 2], height_at: impl Fn(i32) -> i32) -> String {
    let heights: String = (0..side * side)
        .map(|cell| format!("{} ", height_at(cell % side)))
        .collect();
    format!(
        "ncols {side}\nnrows {side}\nxllcorner {west}\nyllcorner {south}\ncellsize 10\n{heights}"
    )
}

#[test]
fn hachures_go_back_in_the_coordinates_that_they_came_in_at_any_size() {
    let workspace = Workspace::new();
    let corner = [600_000, 5_000_000];
    workspace.write("slope.asc", ascii_grid(20, corner, |column| column * 5));
    workspace.write(
        "slope.prj",
        r#"PROJCS["Local",UNIT["metre",1,AUTHORITY["EPSG","9001"]],AUTHORITY["EPSG","25832"]]"#,
    );

    for size in ["", "--size 300x200"] {
        let render = "render maps/hachures --set elevation=slope.asc -o out.geojson";
        workspace.succeed(&format!("{render} {size}"));
        let geojson = workspace.read_json("out.geojson");

        let system = &geojson["crs"]["properties"]["name"];
        assert_eq!(system, "urn:ogc:def:crs:EPSG::25832");

        // The starts of the strokes span the grid's 200 m along both axes.
        for (axis, origin) in corner.into_iter().enumerate() {
            let mut min = f64::MAX;
            let mut max = f64::MIN;
            for feature in geojson["features"].as_array().unwrap() {
                let start = &feature["geometry"]["coordinates"][0];
                let offset = start[axis].as_f64().unwrap() - f64::from(origin);
                min = min.min(offset);
                max = max.max(offset);
            }
            assert!((0.0..20.0).contains(&min), "{min}");
            assert!((180.0..=200.0).contains(&max), "{max}");
        }
    }
}

/// A GeoJSON feature for a plot of land that is 100 m wide and 200 m long.
fn plot(west: i32, properties: &str) -> String {
    let east = west + 100;
    let ring = [
        [west, 7100],
        [east, 7100],
        [east, 7300],
        [west, 7300],
        [west, 7100],
    ];
    let geometry = format!(r#"{{"type":"Polygon","coordinates":[{ring:?}]}}"#);
    format!(r#"{{"type":"Feature","properties":{properties},"geometry":{geometry}}}"#)
}

/// The features that have a type of geometry and a label.
fn features_with<'a>(geojson: &'a Value, geometry_type: &str, label: &str) -> Vec<&'a Value> {
    let has_label = |feature: &Value| {
        let labels = feature["properties"]["labels"].as_array().unwrap();
        labels.contains(&label.into())
    };
    let features = geojson["features"].as_array().unwrap().iter();
    features
        .filter(|feature| feature["geometry"]["type"] == geometry_type && has_label(feature))
        .collect()
}

const PLOTS_ON_A_ROOF: &str = r#"(version: 1, nodes: {
    "roof": (kind: "terrain.import", inputs: {"file": File("roof.asc")}),
    "plots": (
        kind: "terrain.layer",
        inputs: {"file": File("plots.geojson"), "line_up_with": From("roof")},
    ),
    "faces": (
        kind: "terrain.slopes",
        inputs: {"terrain": From("roof"), "own": From("plots"), "size": 300},
    ),
    "output": (kind: "output", inputs: {"pattern": From("faces"), "page_from": From("roof")}),
})"#;

#[test]
fn a_layer_lies_on_elevation_and_is_described_as_its_own_slope_faces() {
    // The roof's ridge runs north at x = 5200, with a plot on each side of it.
    let workspace = Workspace::new();
    let roof = ascii_grid(40, [5000, 7000], |column| 100 - (2 * column - 39).abs());
    let west_plot = plot(5100, r#"{"direction":77}"#);
    let east_plot = plot(5200, r#"{"side":"east"}"#);
    let plots = format!(r#"{{"type":"FeatureCollection","features":[{west_plot},{east_plot}]}}"#);
    workspace.write("roof.asc", roof);
    workspace.write("plots.geojson", plots);
    workspace.write("a.ron", PLOTS_ON_A_ROOF);

    workspace.succeed("render a.ron -o out.geojson");
    let geojson = workspace.read_json("out.geojson");
    let faces_with = |label: &str| features_with(&geojson, "Polygon", label);

    // The west plot keeps the direction that it came with, and the east one gets its slope's.
    assert_eq!(faces_with("direction=77").len(), 1);
    assert_eq!(faces_with("direction=180").len(), 0);
    assert_eq!(faces_with("side=east").len(), 1);
    assert_eq!(faces_with("side=east"), faces_with("direction=0"));

    let ridge = features_with(&geojson, "LineString", "ridge")[0];
    let coordinates = ridge["geometry"]["coordinates"].clone();
    let mut ends: Vec<[f64; 2]> = serde_json::from_value(coordinates).unwrap();
    ends.sort_by(|[_, a], [_, b]| a.total_cmp(b));
    assert_eq!(ends, [[5200.0, 7100.0], [5200.0, 7300.0]]);
}

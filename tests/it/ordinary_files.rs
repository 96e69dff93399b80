//! Each text reader gives one result, however its file was saved.

use super::{Desk, svg};

const OBJ: &str =
    "# café\nv 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n";
const GRID: &str = "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 5 9\n2 7 20\n";
const LAYER: &str = "{\"type\": \"Feature\",\n\"properties\": {\"name\": \"café\"},\n\"geometry\": {\"type\": \"Polygon\", \"coordinates\": [[[0,0],[4,0],[0,3],[0,0]]]}}";

fn ways_to_save(text: &str) -> [Vec<u8>; 7] {
    let marked = format!("\u{feff}{text}");
    let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    let [windows, mac, late] = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        format!("\n\n{text}"),
    ]
    .map(String::into_bytes);
    [
        marked.clone().into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        windows,
        mac,
        late,
    ]
}

fn graph(nodes: &str) -> String {
    format!(
        "(version: 1,\nnodes: {{{nodes},\n\"output\": (kind: \"output\", inputs: {{\"pattern\": From(\"last\"), \"size\": \"90x90\"}})}})"
    )
}

fn assert_alike(text: &str, mut read: impl FnMut(&[u8]) -> Vec<u8>) {
    let plain = read(text.as_bytes());
    assert!(plain.len() > 100, "{text}");
    ways_to_save(text)
        .iter()
        .enumerate()
        .for_each(|(way, bytes)| assert!(read(bytes) == plain, "way {way} of {text}"));
}

#[test]
fn files_that_nodes_read() {
    let drawing = svg(
        r#"width="90" height="90""#,
        "\n<path id=\"café\" d=\"M5 5\nH80 V60z\"/>\n",
    );
    let disc = r#""disc": (kind: "shape.circle", inputs: {"radius": 40}),"#;
    let cases = [
        (
            "SVG",
            &*drawing,
            "shape.import",
            r#"(kind: "style.layer", inputs: {"pattern": From("read")})"#,
        ),
        (
            "OBJ",
            OBJ,
            "surface.import",
            r#"(kind: "surface.view", inputs: {"surface": From("read"), "turn": 30})"#,
        ),
        (
            "ASC",
            GRID,
            "terrain.import",
            r#"(kind: "terrain.contours", inputs: {"terrain": From("read")})"#,
        ),
        (
            "GEOJSON",
            LAYER,
            "terrain.layer",
            r#"(kind: "style.layer", inputs: {"pattern": From("read")})"#,
        ),
        (
            "GROW",
            "# café\nA ~> LineSeg(1) B\nB ~> RS(40) LineSeg(1)\n",
            "growth.file",
            r#"(kind: "growth.grow", inputs: {"rules": From("read")})"#,
        ),
        (
            "TANGLE",
            "ungroup() : s -> u\nregularSplit(line, 20) : u -> v\n",
            "tangle.file",
            r#"(kind: "tangle.expand", inputs: {"pattern": From("disc"), "grammar": From("read")})"#,
        ),
    ];
    for (suffix, text, kind, last) in cases {
        let (desk, name) = (Desk::new(), format!("mon dessin é.{suffix}"));
        desk.write(
            "a.ron",
            graph(&format!(r#"{disc} "read": (kind: "{kind}", inputs: {{"file": File("{name}")}}), "last": {last}"#)),
        );
        assert_alike(text, |bytes| {
            desk.write(&name, bytes);
            desk.succeed("render a.ron -o out.GeoJSON");
            desk.read("out.GeoJSON")
        });
    }
}

#[test]
fn graphs() {
    let desk = Desk::new();
    assert_alike(
        &graph(r#""last": (kind: "shape.text", inputs: {"text": "café", "size": 20})"#),
        |bytes| {
            desk.write("É.RON", bytes);
            desk.succeed("render É.RON --no-embed")
        },
    );
}

#[test]
fn manifests_and_scripts() {
    for file in ["own/pack.ron", "own/nodes/whirl.rhai"] {
        let desk = Desk::new();
        desk.succeed("pack new own");
        assert_alike(
            &format!("// café\n{}", String::from_utf8(desk.read(file)).unwrap()),
            |bytes| {
                desk.write(file, bytes);
                desk.succeed("pack install --link own");
                desk.succeed("render own/presets/example.ron --size 90x90 --no-embed")
            },
        );
    }
}

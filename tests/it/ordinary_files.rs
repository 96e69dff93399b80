//! Each text reader gives one result, whatever the encoding and the line endings of its file.

use crate::{Workspace, svg};

const OBJ: &str =
    "# café\nv 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n";
const GRID: &str = "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 5 9\n2 7 20\n";
const LAYER: &str = r#"{"type": "Feature",
"properties": {"name": "café"},
"geometry": {"type": "Polygon", "coordinates": [[[0,0],[4,0],[0,3],[0,0]]]}}"#;
const GROWTH_RULES: &str = "# café\nA ~> LineSeg(1) B\nB ~> RS(40) LineSeg(1)\n";
const TANGLE_GRAMMAR: &str = "ungroup() : s -> u\nregularSplit(line, 20) : u -> v\n";

/// The bytes of a text as ordinary programs might save it, each with a description.
fn ways_to_save(text: &str) -> [(&'static str, Vec<u8>); 7] {
    let with_bom = format!("\u{feff}{text}");
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| with_bom.encode_utf16().flat_map(to_bytes).collect();
    let (windows_1252, ..) = encoding_rs::WINDOWS_1252.encode(text);

    [
        ("UTF-8 with a byte order mark", with_bom.clone().into()),
        ("little-endian UTF-16", utf16(u16::to_le_bytes)),
        ("big-endian UTF-16", utf16(u16::to_be_bytes)),
        ("Windows-1252", windows_1252.into()),
        ("CR LF line endings", text.replace('\n', "\r\n").into()),
        ("CR line endings", text.replace('\n', "\r").into()),
        ("blank lines first", format!("\n\n{text}").into()),
    ]
}

/// A graph that draws the node called `last`, out of the given nodes, on a small page.
fn graph(nodes: &str) -> String {
    let output =
        r#""output": (kind: "output", inputs: {"pattern": From("last"), "size": "90x90"})"#;
    format!("(version: 1,\nnodes: {{{nodes},\n{output}}})")
}

/// Checks that `export_from` gives the same bytes for every way of saving a text.
fn assert_read_alike(text: &str, export_from: impl Fn(&[u8]) -> Vec<u8>) {
    let expected = export_from(text.as_bytes());
    assert!(expected.len() > 100, "{text}");

    for (way, bytes) in ways_to_save(text) {
        assert!(export_from(&bytes) == expected, "with {way}: {text}");
    }
}

/// A kind of file, and the nodes that make a pattern of it.
struct FileCase<'a> {
    suffix: &'a str,
    text: &'a str,
    /// The kind of the node called `read`.
    reader: &'a str,
    /// The node called `last`.
    user: &'a str,
}

impl FileCase<'_> {
    fn check(&self) {
        let Self { reader, user, .. } = self;
        let name = format!("mon dessin é.{}", self.suffix);
        let nodes = format!(
            r#""disc": (kind: "shape.circle", inputs: {{"radius": 40}}),
            "read": (kind: "{reader}", inputs: {{"file": File("{name}")}}),
            "last": {user}"#
        );
        let workspace = Workspace::new();
        workspace.write("a.ron", graph(&nodes));

        assert_read_alike(self.text, |bytes| {
            workspace.write(&name, bytes);
            workspace.succeed("render a.ron -o out.GeoJSON");
            workspace.read("out.GeoJSON")
        });
    }
}

#[test]
fn files_that_nodes_read_may_be_saved_in_any_way() {
    let drawing = svg(
        r#"width="90" height="90""#,
        "\n<path id=\"café\" d=\"M5 5\nH80 V60z\"/>\n",
    );
    let cases = [
        FileCase {
            suffix: "SVG",
            text: &drawing,
            reader: "shape.import",
            user: r#"(kind: "style.layer", inputs: {"pattern": From("read")})"#,
        },
        FileCase {
            suffix: "OBJ",
            text: OBJ,
            reader: "surface.import",
            user: r#"(kind: "surface.view", inputs: {"surface": From("read"), "turn": 30})"#,
        },
        FileCase {
            suffix: "ASC",
            text: GRID,
            reader: "terrain.import",
            user: r#"(kind: "terrain.contours", inputs: {"terrain": From("read")})"#,
        },
        FileCase {
            suffix: "GEOJSON",
            text: LAYER,
            reader: "terrain.layer",
            user: r#"(kind: "style.layer", inputs: {"pattern": From("read")})"#,
        },
        FileCase {
            suffix: "GROW",
            text: GROWTH_RULES,
            reader: "growth.file",
            user: r#"(kind: "growth.grow", inputs: {"rules": From("read")})"#,
        },
        FileCase {
            suffix: "TANGLE",
            text: TANGLE_GRAMMAR,
            reader: "tangle.file",
            user: r#"(
                kind: "tangle.expand",
                inputs: {"pattern": From("disc"), "grammar": From("read")},
            )"#,
        },
    ];

    for case in cases {
        case.check();
    }
}

#[test]
fn graphs_may_be_saved_in_any_way() {
    let workspace = Workspace::new();
    let text = graph(r#""last": (kind: "shape.text", inputs: {"text": "café", "size": 20})"#);

    assert_read_alike(&text, |bytes| {
        workspace.write("É.RON", bytes);
        workspace.succeed("render É.RON --no-embed")
    });
}

#[test]
fn manifests_and_scripts_may_be_saved_in_any_way() {
    for file in ["own/pack.ron", "own/nodes/whirl.rhai"] {
        let workspace = Workspace::new();
        workspace.succeed("pack new own");
        let text = format!("// café\n{}", workspace.read_text(file));

        assert_read_alike(&text, |bytes| {
            workspace.write(file, bytes);
            workspace.succeed("pack install --link own");
            workspace.succeed("render own/presets/example.ron --size 90x90 --no-embed")
        });
    }
}

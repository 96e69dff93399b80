//! Reads one small shape in every format, and checks written files by reading them back.

use serde_json::Value;

use super::{read_mesh, write_glb, write_obj};
use crate::geometry::Colour;
use crate::surface::{Surface, Vec3, primitives};

/// The corners of the shape that every test file holds. Its area is 3.
const SQUARE: [[f32; 3]; 4] = [
    [0.0, 0.0, 0.0],
    [2.0, 0.0, 0.0],
    [2.0, 1.5, 0.0],
    [0.0, 1.5, 0.0],
];

/// It has a weight, a decimal comma, a continued line, negative indices and unused statements.
const OBJ: &str = r"# café
mtllib x.mtl
v 0 0 0
v 2 0 0 1
v 2 1,5 0
v 0 1.5e0 \
 0
vn 0 0 1
f 1/1/1 2//1 -2 -1 # a quad
l 1 2
";

const TEXT_PLY: &str = "

ply
format ascii 1.0
comment end_header is below
element vertex 4
property double x
property double y
property double z
element face 1
property list uint8 int32 vertex_index
end_header
0 0 0
2 0 0
2 1.5 0
0 1.5 0
4 0 1 2 3
";

/// Where a GLB file gives the length of its JSON, and where that starts.
const GLB_JSON_LENGTH_AT: usize = 12;
const GLB_JSON_AT: usize = 20;

fn binary_ply(
    format: &str,
    encode_float: fn(f32) -> [u8; 4],
    encode_integer: fn(i32) -> [u8; 4],
) -> Vec<u8> {
    let header = format!(
        "ply\r\n\
         format {format} 1.0\r\n\
         element vertex 4\r\n\
         property float x\r\n\
         property float y\r\n\
         property float z\r\n\
         property uchar quality\r\n\
         element face 1\r\n\
         property list uchar int vertex_indices\r\n\
         end_header\r\n"
    );

    let mut bytes = header.into_bytes();
    for point in SQUARE {
        let quality = 10;
        bytes.extend(point.map(encode_float).concat());
        bytes.push(quality);
    }

    let corner_count = 4;
    bytes.push(corner_count);
    bytes.extend([0, 1, 2, 3].map(encode_integer).concat());
    bytes
}

fn little_endian_ply() -> Vec<u8> {
    binary_ply("binary_little_endian", f32::to_le_bytes, i32::to_le_bytes)
}

fn triangles() -> [[[f32; 3]; 3]; 2] {
    [[0, 1, 2], [0, 2, 3]].map(|face| face.map(|corner| SQUARE[corner]))
}

/// The name of its solid contains a keyword.
fn text_stl() -> String {
    let mut text = String::from("solid vertex test\n");
    for triangle in triangles() {
        text += "FACET normal 0 0 1\nouter loop\n";
        for [x, y, z] in triangle {
            text += &format!(" vertex {x} {y} {z}\n");
        }
        text += "endloop\nendfacet\n";
    }
    text + "endsolid vertex test"
}

fn binary_stl(comment: &str) -> Vec<u8> {
    let mut bytes = comment.as_bytes().to_vec();
    bytes.resize(80, 0);
    bytes.extend(2_u32.to_le_bytes());
    for triangle in triangles() {
        let normal = [0; 12];
        bytes.extend(normal);
        for coordinate in triangle.as_flattened() {
            bytes.extend(coordinate.to_le_bytes());
        }
        bytes.extend([0; 2]);
    }
    bytes
}

/// UTF-16 with a byte-order mark and Windows line endings.
fn utf16(text: &str) -> Vec<u8> {
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// The signed area of a file's faces, seen from above.
fn area(name: &str, bytes: &[u8]) -> f64 {
    let mesh = read_mesh(name, bytes).unwrap().mesh;
    mesh.faces
        .iter()
        .map(|&face| mesh.corners(face))
        .map(|[a, b, c]| (b - a).cross(c - a).z / 2.0)
        .sum()
}

fn u32_at(bytes: &[u8], offset: usize) -> u32 {
    u32::from_le_bytes(*bytes[offset..].first_chunk().unwrap())
}

fn glb_description(bytes: &[u8]) -> Value {
    let length = u32_at(bytes, GLB_JSON_LENGTH_AT) as usize;
    serde_json::from_slice(&bytes[GLB_JSON_AT..][..length]).unwrap()
}

#[test]
fn one_square_reads_alike_in_every_format() {
    // This STL starts almost as a PLY does, and has data after its last facet.
    let padded_stl = [binary_stl("plywood"), vec![7; 100]].concat();
    assert_eq!(area("square.stl", &padded_stl), 3.0);

    let strip_ply = TEXT_PLY
        .replace("face", "tristrips")
        .replace("4 0 1 2 3", "5 0 1 3 2 -1");
    let mut files = vec![
        strip_ply.into_bytes(),
        binary_stl("solid"),
        little_endian_ply(),
        binary_ply("binary_big_endian", f32::to_be_bytes, i32::to_be_bytes),
    ];
    for text in [OBJ, TEXT_PLY, &text_stl()] {
        files.push(text.as_bytes().to_vec());
        files.push(utf16(text));
    }

    // The content decides the format, whatever the name says.
    for bytes in files {
        assert_eq!(area("square.OBJ", &bytes), 3.0);
    }
}

#[test]
fn a_broken_file_is_refused_with_its_cause() {
    let ply = little_endian_ply();
    let cases: [(&[u8], &str); 5] = [
        (
            b"v 0 0 0\nf 1 2 3",
            "line 2: a face uses point 2, and there are 1",
        ),
        (b"v 0 nan 0", "line 1: a point is not at a finite place"),
        (b"v 0 0 0", "no faces"),
        (&ply[..ply.len() - 3], "ends before"),
        (
            b"ply\nformat ascii 1.0\nelement vertex 99999999999\nproperty float x\nend_header\n1",
            "ends before",
        ),
    ];

    for (bytes, cause) in cases {
        let error = read_mesh("bad.obj", bytes).unwrap_err();
        assert!(error.to_string().contains(cause), "{cause}");
    }
}

#[test]
fn an_obj_comes_back_with_its_colours_whatever_its_title() {
    let mut mesh = primitives::torus(0.3, 8);
    mesh.colours.fill(Colour([200, 30, 90, 255]));

    let mut bytes = Vec::new();
    write_obj(&mesh, "two\nv 1 2 3 \\", &mut bytes).unwrap();
    let read_back = read_mesh("ring.obj", &bytes).unwrap().mesh;

    assert_eq!(read_back.faces, mesh.faces);
    assert_eq!(read_back.colours, mesh.colours);
    assert_eq!(read_back.points.len(), mesh.points.len());
}

#[test]
fn a_glb_is_laid_out_as_its_description_says() {
    let title = "a \"<name>\"\n";
    let surface = Surface::new(primitives::cylinder(1.0, 12), false);
    let mut bytes = Vec::new();
    write_glb(&surface, title, &mut bytes).unwrap();

    let description = glb_description(&bytes);
    let file_length = u32_at(&bytes, 8) as usize;
    let buffer_start = GLB_JSON_AT + u32_at(&bytes, GLB_JSON_LENGTH_AT) as usize + 8;
    assert_eq!(file_length, bytes.len());
    assert_eq!(buffer_start % 4, 0);
    assert_eq!(description["nodes"][0]["name"].as_str(), Some(title));

    // The triangles enclose the right volume only if every index finds the right position.
    let number = |path: &str| description.pointer(path).unwrap().as_u64().unwrap() as usize;
    let vertices = &bytes[buffer_start..];
    let indices = &vertices[number("/bufferViews/1/byteOffset")..];
    let position = |corner: usize| {
        let vertex = &vertices[36 * u32_at(indices, 4 * corner) as usize..];
        Vec3::from([0, 4, 8].map(|offset| f64::from(f32::from_bits(u32_at(vertex, offset)))))
    };

    let mut volume = 0.0;
    for face in 0..number("/accessors/3/count") / 3 {
        let [a, b, c] = [0, 1, 2].map(|corner| position(3 * face + corner));
        volume += a.dot(b.cross(c)) / 6.0;
    }
    assert!((volume - 0.75).abs() < 1e-6, "{volume}");
}

#[test]
fn a_glb_of_a_mesh_on_a_map_keeps_its_detail() {
    let mut mesh = primitives::cylinder(1.0, 12);
    for point in &mut mesh.points {
        *point = *point / 5.0 + Vec3::new(5e5, 5e6, 0.0);
    }

    let mut bytes = Vec::new();
    write_glb(&Surface::new(mesh, true), "", &mut bytes).unwrap();

    let description = glb_description(&bytes);
    let number = |path: &str| description.pointer(path).unwrap().as_f64().unwrap();
    assert!((number("/accessors/0/max/1") - 0.2).abs() < 1e-6);
    assert!((number("/nodes/0/translation/2") + 5e6 - 0.1).abs() < 1e-6);
}

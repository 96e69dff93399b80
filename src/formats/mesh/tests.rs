use super::*;
use crate::surface::{Surface, primitives};

const SQUARE: [[f32; 3]; 4] = [
    [0.0, 0.0, 0.0],
    [2.0, 0.0, 0.0],
    [2.0, 1.5, 0.0],
    [0.0, 1.5, 0.0],
];

fn area(name: &str, bytes: &[u8]) -> f64 {
    let mesh = read(name, bytes).unwrap().0;
    mesh.faces
        .iter()
        .map(|&face| mesh.corners(face))
        .map(|[a, b, c]| (b - a).cross(c - a).z / 2.0)
        .sum()
}

fn binary_ply(format: &str, float: fn(f32) -> [u8; 4], whole: fn(i32) -> [u8; 4]) -> Vec<u8> {
    let mut bytes = format!("ply\r\nformat {format} 1.0\r\nelement vertex 4\r\nproperty float x\r\nproperty float y\r\nproperty float z\r\nproperty uchar quality\r\nelement face 1\r\nproperty list uchar int vertex_indices\r\nend_header\r\n").into_bytes();
    SQUARE
        .iter()
        .for_each(|point| bytes.extend(point.map(float).concat().into_iter().chain([10])));
    bytes.extend([4].into_iter().chain([0, 1, 2, 3].map(whole).concat()));
    bytes
}

#[test]
fn one_square_reads_alike_in_every_format() {
    let obj = "# café\nmtllib x.mtl\nv 0 0 0\nv 2 0 0 1\nv 2 1,5 0\nv 0 1.5e0 \\\n 0\nvn 0 0 1\nf 1/1/1 2//1 -2 -1 # a quad\nl 1 2\n";
    let ply = "\n\nply\nformat ascii 1.0\ncomment end_header is below\nelement vertex 4\nproperty double x\nproperty double y\nproperty double z\nelement face 1\nproperty list uint8 int32 vertex_index\nend_header\n0 0 0\n2 0 0\n2 1.5 0\n0 1.5 0\n4 0 1 2 3\n";
    let triangles = [[0, 1, 2], [0, 2, 3]].map(|face| face.map(|corner| SQUARE[corner]));
    let facet = |face: &[[f32; 3]; 3]| {
        format!(
            "FACET normal 0 0 1\nouter loop\n{}endloop\nendfacet\n",
            face.map(|[x, y, z]| format!(" vertex {x} {y} {z}\n"))
                .concat()
        )
    };
    let text_stl = format!(
        "solid vertex test\n{}endsolid vertex test",
        triangles.iter().map(facet).collect::<String>()
    );
    let mut binary_stl = [&b"solid"[..], &[0; 75], &2_u32.to_le_bytes()].concat();
    triangles.iter().for_each(|face| {
        binary_stl.extend(
            [
                vec![0; 12],
                face.as_flattened()
                    .iter()
                    .flat_map(|part| part.to_le_bytes())
                    .collect(),
                vec![0; 2],
            ]
            .concat(),
        )
    });
    let wide = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        area(
            "square.stl",
            &[b"plywood", &binary_stl[7..], &[7; 100]].concat()
        ),
        3.0
    );
    let mut files = vec![
        ply.replace("face", "tristrips")
            .replace("4 0 1 2 3", "5 0 1 3 2 -1")
            .into_bytes(),
        binary_stl,
        binary_ply("binary_little_endian", f32::to_le_bytes, i32::to_le_bytes),
        binary_ply("binary_big_endian", f32::to_be_bytes, i32::to_be_bytes),
    ];
    files.extend(
        [obj, ply, &text_stl]
            .into_iter()
            .flat_map(|text| [text.as_bytes().to_vec(), wide(text)]),
    );
    files
        .iter()
        .for_each(|bytes| assert_eq!(area("square.OBJ", bytes), 3.0));
}

#[test]
fn a_broken_file_is_refused_with_its_cause() {
    let cut = binary_ply("binary_little_endian", f32::to_le_bytes, i32::to_le_bytes);
    let cases: [(&[u8], &str); 5] = [
        (
            b"v 0 0 0\nf 1 2 3",
            "line 2: a face uses point 2, and there are 1",
        ),
        (b"v 0 nan 0", "line 1: a point is not at a finite place"),
        (b"v 0 0 0", "no faces"),
        (&cut[..cut.len() - 3], "ends before"),
        (
            b"ply\nformat ascii 1.0\nelement vertex 99999999999\nproperty float x\nend_header\n1",
            "ends before",
        ),
    ];
    cases.into_iter().for_each(|(bytes, cause)| {
        assert!(
            read("bad.obj", bytes)
                .unwrap_err()
                .to_string()
                .contains(cause),
            "{cause}"
        )
    });
}

#[test]
fn an_obj_comes_back_with_its_colours_whatever_its_title() {
    let (mut mesh, mut bytes) = (primitives::torus(0.3, 8), Vec::new());
    mesh.colours.fill(Colour([200, 30, 90, 255]));
    write_obj(&mesh, "two\nv 1 2 3 \\", &mut bytes).unwrap();
    let back = read("ring.obj", &bytes).unwrap().0;
    assert_eq!(
        (back.faces, back.colours, back.points.len()),
        (mesh.faces, mesh.colours, mesh.points.len())
    );
}

#[test]
fn a_glb_is_laid_out_as_its_description_says() {
    let (surface, mut bytes) = (
        Surface::new(primitives::cylinder(1.0, 12), false),
        Vec::new(),
    );
    write_glb(&surface, "a \"<name>\"\n", &mut bytes).unwrap();
    let word = |at: usize| u32::from_le_bytes(*bytes[at..].first_chunk().unwrap()) as usize;
    let description: serde_json::Value = serde_json::from_slice(&bytes[20..20 + word(12)]).unwrap();
    let (body, number) = (28 + word(12), |path: &str| {
        description.pointer(path).unwrap().as_u64().unwrap() as usize
    });
    assert_eq!(
        (word(8), body % 4, description["nodes"][0]["name"].as_str()),
        (bytes.len(), 0, Some("a \"<name>\"\n"))
    );
    let point = |index: usize| {
        let vertex = body + 36 * word(body + number("/bufferViews/1/byteOffset") + 4 * index);
        Vec3::from([0, 4, 8].map(|part| f64::from(f32::from_bits(word(vertex + part) as u32))))
    };
    let volume: f64 = (0..number("/accessors/3/count") / 3)
        .map(|face| point(3 * face).dot(point(3 * face + 1).cross(point(3 * face + 2))) / 6.0)
        .sum();
    assert!((volume - 0.75).abs() < 1e-6, "{volume}");
}

#[test]
fn a_glb_of_a_mesh_on_a_map_keeps_its_detail() {
    let (mut mesh, mut bytes) = (primitives::cylinder(1.0, 12), Vec::new());
    mesh.points
        .iter_mut()
        .for_each(|point| *point = *point / 5.0 + Vec3::new(5e5, 5e6, 0.0));
    write_glb(&Surface::new(mesh, true), "", &mut bytes).unwrap();
    let description: serde_json::Value = serde_json::Deserializer::from_slice(&bytes[20..])
        .into_iter()
        .next()
        .unwrap()
        .unwrap();
    let number = |path: &str| description.pointer(path).unwrap().as_f64().unwrap();
    assert!(
        (number("/accessors/0/max/1") - 0.2).abs() < 1e-6
            && (number("/nodes/0/translation/2") + 5e6 - 0.1).abs() < 1e-6
    );
}

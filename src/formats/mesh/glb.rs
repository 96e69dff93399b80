//! Binary glTF 2.0: one mesh with normals and vertex colours.

use std::io::{self, Write};

use serde_json::json;

use crate::surface::{Surface, Vec3, bounds};

/// In sizes of the mesh.
const FAR: f64 = 100.0;
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

pub fn write(surface: &Surface, title: &str, out: &mut dyn Write) -> io::Result<()> {
    let (mesh, mut vertices, mut indices) = (
        &surface.mesh,
        Vec::<[[f32; 3]; 3]>::new(),
        Vec::<u32>::new(),
    );
    if mesh.faces.is_empty() {
        return Err(io::Error::other(
            "nothing grew, and a GLB file cannot be empty.",
        ));
    }
    let linear = |channel: u8| {
        Some(f64::from(channel) / 255.0).map_or(0.0, |own| {
            if own <= 0.04045 {
                own / 12.92
            } else {
                libm::pow((own + 0.055) / 1.055, 2.4)
            }
        })
    };
    let (normals, channels) = (mesh.normals(), (0..=255).map(linear).collect::<Vec<_>>());
    // Seven digits cannot tell apart the points of a mesh that lies far out, as on a map. Its node moves it there.
    let (low, high) = bounds(mesh.points.iter().copied());
    let origin = if low.abs().max_element() > FAR * (high - low).max_element() {
        low
    } else {
        Vec3::ZERO
    };
    // A point is written again wherever a crease or a change of colour passes through it.
    let mut latest = vec![None; mesh.points.len()];
    for (&face, colour) in mesh.faces.iter().zip(&mesh.colours) {
        let colour = Vec3::from([0, 1, 2].map(|channel| channels[usize::from(colour.0[channel])]));
        for (corner, normal) in face.into_iter().zip(mesh.corner_normals(face, &normals)) {
            let vertex = [mesh.points[corner as usize] - origin, normal, colour]
                .map(|vector| vector.to_array().map(|part| part as f32));
            let known =
                latest[corner as usize].filter(|&known: &u32| vertices[known as usize] == vertex);
            indices.push(*latest[corner as usize].insert(known.unwrap_or(vertices.len() as u32)));
            vertices.extend(known.is_none().then_some(vertex));
        }
    }
    let (low, high) = bounds(
        vertices
            .iter()
            .map(|vertex| Vec3::from(vertex[0].map(f64::from))),
    );
    let (vertex_bytes, index_bytes) = (size_of_val(&vertices[..]), size_of_val(&indices[..]));
    let attribute = |place: usize| json!({ "bufferView": 0, "byteOffset": 12 * place, "componentType": FLOAT, "count": vertices.len(), "type": "VEC3" });
    let mut positions = attribute(0);
    (positions["min"], positions["max"]) = (json!(low.to_array()), json!(high.to_array()));
    let (is_z_up, half) = (surface.pose.is_z_up, std::f64::consts::FRAC_1_SQRT_2);
    let rotation = if is_z_up {
        [-half, 0.0, 0.0, half]
    } else {
        [0.0, 0.0, 0.0, 1.0]
    };
    let translation = if is_z_up {
        [origin.x, origin.z, -origin.y]
    } else {
        origin.to_array()
    };
    let mut description = json!({
        "asset": { "version": "2.0", "generator": "Inkloom" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0, "name": title, "rotation": rotation, "translation": translation }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "NORMAL": 1, "COLOR_0": 2 }, "indices": 3, "material": 0 }] }],
        "materials": [{ "doubleSided": true, "pbrMetallicRoughness": { "metallicFactor": 0.0, "roughnessFactor": 0.8 } }],
        "accessors": [positions, attribute(1), attribute(2), { "bufferView": 1, "componentType": UNSIGNED_INT, "count": indices.len(), "type": "SCALAR" }],
        "bufferViews": [
            { "buffer": 0, "byteLength": vertex_bytes, "byteStride": 36, "target": ARRAY_BUFFER },
            { "buffer": 0, "byteOffset": vertex_bytes, "byteLength": index_bytes, "target": ELEMENT_ARRAY_BUFFER },
        ],
        "buffers": [{ "byteLength": vertex_bytes + index_bytes }],
    })
    .to_string();
    description += &" ".repeat(description.len().next_multiple_of(4) - description.len());
    let length = |bytes: usize| (bytes as u32).to_le_bytes();
    out.write_all(
        &[
            *b"glTF",
            length(2),
            length(28 + description.len() + vertex_bytes + index_bytes),
            length(description.len()),
            *b"JSON",
        ]
        .concat(),
    )?;
    out.write_all(description.as_bytes())?;
    out.write_all(&[length(vertex_bytes + index_bytes), *b"BIN\0"].concat())?;
    vertices
        .as_flattened()
        .as_flattened()
        .iter()
        .try_for_each(|part| out.write_all(&part.to_le_bytes()))?;
    indices
        .iter()
        .try_for_each(|index| out.write_all(&index.to_le_bytes()))
}

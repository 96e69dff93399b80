//! Writes a surface as binary glTF 2.0 (GLB): one mesh with normals and vertex colours.
//!
//! The file is a header and two chunks. The first is JSON that describes the scene. The second is
//! one buffer, which holds the vertices and then three indices for each triangle.

use std::f64::consts::FRAC_1_SQRT_2;
use std::io::{self, Write};

use serde_json::{Value, json};

use crate::geometry::Colour;
use crate::surface::{Aabb3, Mesh, Surface, Vec3};

/// A mesh lies far from the origin if it is more than this many times its own size away.
const FAR_IN_MESH_SIZES: f64 = 100.0;

const GLB_VERSION: u32 = 2;
const FILE_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;
/// The length of a chunk must be a multiple of this.
const CHUNK_ALIGNMENT: usize = 4;

// glTF takes these codes from OpenGL.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

pub fn write(surface: &Surface, title: &str, out: &mut dyn Write) -> io::Result<()> {
    if surface.mesh.faces.is_empty() {
        return Err(io::Error::other(
            "nothing grew, and a GLB file cannot be empty.",
        ));
    }

    let origin = local_origin(&surface.mesh);
    let buffer = GlbBuffer::new(&surface.mesh, origin);
    let node = describe_node(title, origin, surface.pose.is_z_up);
    let mut description = describe_scene(node, &buffer).to_string();

    // Only the JSON needs padding, since every number in the buffer has four bytes.
    while !description.len().is_multiple_of(CHUNK_ALIGNMENT) {
        description.push(' ');
    }

    let file_bytes =
        FILE_HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + description.len() + buffer.total_bytes();
    out.write_all(b"glTF")?;
    out.write_all(&GLB_VERSION.to_le_bytes())?;
    write_length(file_bytes, out)?;

    write_length(description.len(), out)?;
    out.write_all(b"JSON")?;
    out.write_all(description.as_bytes())?;

    write_length(buffer.total_bytes(), out)?;
    out.write_all(b"BIN\0")?;
    buffer.write(out)
}

fn write_length(bytes: usize, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&(bytes as u32).to_le_bytes())
}

/// The point that positions are measured from.
///
/// The seven digits of an `f32` cannot tell apart the points of a mesh that lies far out, as on a
/// map. Such a mesh is measured from its own corner, and its node moves it back there.
fn local_origin(mesh: &Mesh) -> Vec3 {
    let bounds = Aabb3::around(mesh.points.iter().copied());
    if bounds.min.abs().max_element() > FAR_IN_MESH_SIZES * bounds.longest_side() {
        bounds.min
    } else {
        Vec3::ZERO
    }
}

/// One attribute of a vertex.
type Vector = [f32; 3];

#[derive(Clone, Copy, PartialEq)]
struct GlbVertex {
    position: Vector,
    normal: Vector,
    /// In linear light.
    colour: Vector,
}

/// The content of the binary chunk.
struct GlbBuffer {
    vertices: Vec<GlbVertex>,
    indices: Vec<u32>,
}

impl GlbBuffer {
    /// A point becomes several vertices where a crease or a change of colour passes through it.
    ///
    /// A corner is compared only with the latest vertex of its point. That needs no search, at the
    /// price of a few duplicate vertices.
    fn new(mesh: &Mesh, origin: Vec3) -> Self {
        let point_normals = mesh.normals();
        let linear_channels: Vec<f32> = (0..=u8::MAX).map(srgb_to_linear).collect();

        let mut vertices = Vec::new();
        let mut indices = Vec::new();
        let mut latest_vertex_of_point: Vec<Option<u32>> = vec![None; mesh.points.len()];
        for (&face, &Colour([red, green, blue, _])) in mesh.faces.iter().zip(&mesh.colours) {
            let colour = [red, green, blue].map(|channel| linear_channels[usize::from(channel)]);
            let normals = mesh.corner_normals(face, &point_normals);

            for (corner, normal) in face.into_iter().zip(normals) {
                let point = corner as usize;
                let vertex = GlbVertex {
                    position: single_precision(mesh.points[point] - origin),
                    normal: single_precision(normal),
                    colour,
                };
                let index = match latest_vertex_of_point[point] {
                    Some(latest) if vertices[latest as usize] == vertex => latest,
                    _ => {
                        vertices.push(vertex);
                        (vertices.len() - 1) as u32
                    }
                };
                latest_vertex_of_point[point] = Some(index);
                indices.push(index);
            }
        }
        Self { vertices, indices }
    }

    fn vertex_bytes(&self) -> usize {
        size_of_val(self.vertices.as_slice())
    }

    fn index_bytes(&self) -> usize {
        size_of_val(self.indices.as_slice())
    }

    fn total_bytes(&self) -> usize {
        self.vertex_bytes() + self.index_bytes()
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for vertex in &self.vertices {
            for number in [vertex.position, vertex.normal, vertex.colour].as_flattened() {
                out.write_all(&number.to_le_bytes())?;
            }
        }
        for index in &self.indices {
            out.write_all(&index.to_le_bytes())?;
        }
        Ok(())
    }
}

fn single_precision(vector: Vec3) -> Vector {
    vector.to_array().map(|coordinate| coordinate as f32)
}

/// Undoes the transfer function of sRGB, since glTF holds vertex colours in linear light.
fn srgb_to_linear(channel: u8) -> f32 {
    let encoded = f64::from(channel) / 255.0;
    let linear = if encoded <= 0.04045 {
        encoded / 12.92
    } else {
        libm::pow((encoded + 0.055) / 1.055, 2.4)
    };
    linear as f32
}

/// The node that places the mesh. In glTF y is up, so a mesh whose z is up gets a quarter turn
/// around the x axis. Rotations are quaternions.
fn describe_node(title: &str, origin: Vec3, is_z_up: bool) -> Value {
    let rotation = if is_z_up {
        [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2]
    } else {
        [0.0, 0.0, 0.0, 1.0]
    };
    // glTF translates after it rotates, so the origin must be given the same turn.
    let translation = if is_z_up {
        [origin.x, origin.z, -origin.y]
    } else {
        origin.to_array()
    };
    json!({ "mesh": 0, "name": title, "rotation": rotation, "translation": translation })
}

/// The content of the JSON chunk. Its parts refer to each other by their indices in its lists.
fn describe_scene(node: Value, buffer: &GlbBuffer) -> Value {
    json!({
        "asset": { "version": "2.0", "generator": "Inkloom" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [node],
        "meshes": [{
            "primitives": [{
                "attributes": { "POSITION": 0, "NORMAL": 1, "COLOR_0": 2 },
                "indices": 3,
                "material": 0,
            }],
        }],
        "materials": [{
            "doubleSided": true,
            "pbrMetallicRoughness": { "metallicFactor": 0.0, "roughnessFactor": 0.8 },
        }],
        "accessors": describe_accessors(buffer),
        "bufferViews": [
            {
                "buffer": 0,
                "byteLength": buffer.vertex_bytes(),
                "byteStride": size_of::<GlbVertex>(),
                "target": ARRAY_BUFFER,
            },
            {
                "buffer": 0,
                "byteOffset": buffer.vertex_bytes(),
                "byteLength": buffer.index_bytes(),
                "target": ELEMENT_ARRAY_BUFFER,
            },
        ],
        "buffers": [{ "byteLength": buffer.total_bytes() }],
    })
}

/// Says where the buffer holds the positions, normals, colours and indices, in that order.
fn describe_accessors(buffer: &GlbBuffer) -> [Value; 4] {
    let [mut positions, normals, colours] = [0, 1, 2].map(|attribute| {
        json!({
            "bufferView": 0,
            "byteOffset": attribute * size_of::<Vector>(),
            "componentType": FLOAT,
            "count": buffer.vertices.len(),
            "type": "VEC3",
        })
    });

    // glTF requires the bounds of the positions, as they are after rounding.
    let position = |vertex: &GlbVertex| Vec3::from(vertex.position.map(f64::from));
    let bounds = Aabb3::around(buffer.vertices.iter().map(position));
    positions["min"] = json!(bounds.min.to_array());
    positions["max"] = json!(bounds.max.to_array());

    let indices = json!({
        "bufferView": 1,
        "componentType": UNSIGNED_INT,
        "count": buffer.indices.len(),
        "type": "SCALAR",
    });
    [positions, normals, colours, indices]
}

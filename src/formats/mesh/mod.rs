//! Mesh files: OBJ, PLY and STL are read, and OBJ and GLB are written.
//!
//! This module tells the format of a file and hands it to that format's reader. Every reader feeds
//! a `MeshBuilder`, so every mesh that comes out has finite points, and faces whose corners
//! exist. A reader stops at the first point or face that it cannot read, and refuses the file.

mod builder;
mod glb_export;
mod obj;
mod obj_export;
mod ply;
mod stl;
#[cfg(test)]
mod tests;

pub use glb_export::write as write_glb;
pub use obj_export::write as write_obj;

use super::{file_types, text};
use crate::base::{Error, Result};
use crate::geometry::Colour;
use crate::surface::Mesh;

/// A mesh as its file holds it.
#[derive(Debug)]
pub struct ImportedMesh {
    pub mesh: Mesh,
    /// An STL repeats each point for every face around it, and as a rule its z axis points up.
    pub is_stl: bool,
}

/// Reads an OBJ, PLY or STL file that has at least one face. Errors name the file.
pub fn read_mesh(name: &str, bytes: &[u8]) -> Result<ImportedMesh> {
    let is_named_stl = file_types::has_suffix(name.as_ref(), "stl");
    let imported = read_any_format(bytes, is_named_stl).map_err(|error| error.in_file(name))?;

    if imported.mesh.faces.is_empty() {
        return Err(Error::invalid("it holds no faces.")
            .hint("It must be an OBJ, PLY or STL mesh.")
            .in_file(name));
    }
    Ok(imported)
}

/// The content decides the format, and the file's name only where the content cannot.
fn read_any_format(bytes: &[u8], is_named_stl: bool) -> Result<ImportedMesh> {
    // Files that may hold binary data are recognised first, since decoding would garble them.
    let is_binary_stl = stl::is_binary(bytes, is_named_stl);
    let is_ply = ply::has_signature(bytes);
    if is_ply || is_binary_stl {
        let mesh = if is_ply {
            ply::read(bytes)?
        } else {
            stl::read_binary(bytes)?
        };
        let is_stl = is_binary_stl || is_named_stl;
        return Ok(ImportedMesh { mesh, is_stl });
    }

    // OBJ has no signature, so it is what remains.
    let source = text::decode(bytes);
    let is_stl = is_named_stl || starts_with_keyword(&source, "solid");
    let mesh = if starts_with_keyword(&source, "ply") {
        ply::read(source.trim_start().as_bytes())?
    } else if is_stl {
        stl::read_text(&source)?
    } else {
        obj::read(&source)?
    };
    Ok(ImportedMesh { mesh, is_stl })
}

/// Ignores the case of letters, and white space before the keyword.
fn starts_with_keyword(source: &str, keyword: &str) -> bool {
    let start = source.trim_start().get(..keyword.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(keyword))
}

/// The colour whose red, green and blue are given on a scale from 0 to `full_scale`.
fn opaque_colour(channels: [f64; 3], full_scale: f64) -> Colour {
    let [red, green, blue] = channels.map(|channel| (channel / full_scale * 255.0).round() as u8);
    Colour([red, green, blue, 255])
}

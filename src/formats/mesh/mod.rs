//! Mesh files. OBJ, PLY and STL are read as they come, and OBJ and GLB written.

mod glb;
mod obj;
mod ply;
mod stl;
#[cfg(test)]
mod tests;

pub use glb::write as write_glb;
pub use obj::write as write_obj;

use super::{disk, text};
use crate::base::{Error, Result};
use crate::geometry::Colour;
use crate::surface::{CLAY, Mesh, Vec3, triangulate};

pub const SUFFIXES: &[&str] = &["obj", "ply", "stl"];

/// A mesh whose faces are still being read.
#[derive(Default)]
struct Reading {
    mesh: Mesh,
    /// For each point, if the file has any.
    colours: Vec<Option<Colour>>,
}

impl Reading {
    fn point(&mut self, point: Vec3, colour: Option<Colour>) -> Result<(), String> {
        self.mesh.points.push(point);
        self.colours.push(colour);
        if point.is_finite() && point.abs().max_element() < 1e30 {
            Ok(())
        } else {
            Err("a point is not at a finite place.".into())
        }
    }

    /// Its corners count from 0.
    fn polygon(&mut self, corners: &[usize], colour: Option<Colour>) -> Result<(), String> {
        let missing = |corner: usize| {
            format!(
                "a face uses point {}, and there are {}.",
                corner.wrapping_add(1) as i64,
                self.mesh.points.len()
            )
        };
        let places = corners.iter().map(|&corner| {
            self.mesh
                .points
                .get(corner)
                .copied()
                .ok_or_else(|| missing(corner))
        });
        for face in triangulate::polygon(&places.collect::<Result<Vec<_>, _>>()?)
            .into_iter()
            .map(|face| face.map(|place| corners[place]))
        {
            self.mesh.faces.push(face.map(|corner| corner as u32));
            self.mesh
                .colours
                .push(colour.or(self.colours[face[0]]).unwrap_or(CLAY));
        }
        Mesh::check_size(self.mesh.faces.len()).map_err(|error| error.to_string())
    }
}

/// The content decides the format, and the name only where that cannot. Also gives whether it is an STL, whose z is up as a rule.
pub fn read(name: &str, bytes: &[u8]) -> Result<(Mesh, bool)> {
    let is_named_stl = disk::has_suffix(name.as_ref(), "stl");
    let (is_ply, is_binary_stl) = (
        matches!(bytes, [b'p', b'l', b'y', b'\r' | b'\n', ..]),
        stl::is_binary(bytes, is_named_stl),
    );
    let source = if is_binary_stl || is_ply {
        String::new()
    } else {
        text::decode(bytes)
    };
    let opens_with = |word: &str| {
        source
            .trim_start()
            .get(..word.len())
            .is_some_and(|own| own.eq_ignore_ascii_case(word))
    };
    let is_stl = is_binary_stl || is_named_stl || opens_with("solid");
    let reading = match () {
        () if is_ply => ply::read(bytes),
        () if opens_with("ply") => ply::read(source.trim_start().as_bytes()),
        () if is_binary_stl => stl::binary(bytes),
        () if is_stl => stl::text(&source),
        () => obj::read(&source),
    };
    match reading {
        Ok(Reading { mesh, .. }) if !mesh.faces.is_empty() => Ok((mesh, is_stl)),
        Ok(_) => Err(Error::invalid(format!(
            "{name}: it holds no faces. It must be an OBJ, PLY or STL mesh."
        ))),
        Err(why) => Err(Error::invalid(format!("{name}: {why}"))),
    }
}

fn number(word: Option<&str>) -> Result<f64, String> {
    crate::base::number(word.ok_or("a number is missing.")?)
}

/// From channels that run up to 1, or else up to 255.
fn colour(channels: [f64; 3], most: f64) -> Colour {
    let [red, green, blue] = channels.map(|channel| (channel / most * 255.0).round() as u8);
    Colour([red, green, blue, 255])
}

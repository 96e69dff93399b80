//! Finds which faces of a welded mesh meet, and winds them all one way.
//!
//! Files often hold faces that are wound at random. Each connected part is made to agree with its
//! first face by a breadth-first search, and is then turned over whole if that left it inside out.

use crate::surface::{FaceSide, Mesh, Vec3};

/// A part counts as a solid if its volume is over this fraction of its area to the power 1.5, both
/// as they come from cross products: six times the true volume, and twice the true area. A sphere
/// has 0.2, and a flat sheet 0.
const SOLID_RATIO: f64 = 0.05;

/// The face across one side of another.
#[derive(Clone, Copy)]
pub struct FaceLink {
    face: u32,
    /// Whether the two run opposite ways along their edge, as faces that are wound alike do.
    is_wound_alike: bool,
}

impl FaceLink {
    pub fn face_if_wound_alike(self) -> Option<u32> {
        self.is_wound_alike.then_some(self.face)
    }
}

/// The link across each side of each face. An edge with other than two faces links none.
pub fn face_links(mesh: &Mesh) -> Vec<[Option<FaceLink>; 3]> {
    let mut links = vec![[None; 3]; mesh.faces.len()];
    for edge in mesh.sorted_sides().chunk_by(FaceSide::is_on_same_edge) {
        let &[one, other] = edge else { continue };
        let is_wound_alike = one.start(mesh) != other.start(mesh);

        for (from, to) in [(one, other), (other, one)] {
            links[from.face()][from.corner()] = Some(FaceLink {
                face: to.face() as u32,
                is_wound_alike,
            });
        }
    }
    links
}

/// Winds each connected part one way: so that it holds a positive volume, or, if it is flat, as
/// most of its faces were.
pub fn wind_outwards(mesh: &mut Mesh) {
    let links = face_links(mesh);
    let mut is_visited = vec![false; mesh.faces.len()];

    for first in 0..mesh.faces.len() {
        if is_visited[first] {
            continue;
        }
        let part = connected_part(&links, first, &mut is_visited);
        let inside_out = is_inside_out(mesh, &part);

        for member in part {
            if member.opposes_first != inside_out {
                mesh.faces[member.face].swap(1, 2);
            }
        }
    }
}

/// A face of a connected part.
#[derive(Clone, Copy)]
struct PartFace {
    face: usize,
    /// Whether it is wound the other way from the first face of the part.
    opposes_first: bool,
}

/// Visits the faces that are connected to `first`, breadth first.
fn connected_part(
    links: &[[Option<FaceLink>; 3]],
    first: usize,
    is_visited: &mut [bool],
) -> Vec<PartFace> {
    is_visited[first] = true;
    let mut part = vec![PartFace {
        face: first,
        opposes_first: false,
    }];

    // The list is its own queue.
    let mut next = 0;
    while let Some(&current) = part.get(next) {
        for link in links[current.face].into_iter().flatten() {
            let face = link.face as usize;
            if is_visited[face] {
                continue;
            }
            is_visited[face] = true;

            let opposes_first = if link.is_wound_alike {
                current.opposes_first
            } else {
                !current.opposes_first
            };
            part.push(PartFace {
                face,
                opposes_first,
            });
        }
        next += 1;
    }
    part
}

/// Whether a part would face inwards if all of it were wound as its first face is.
fn is_inside_out(mesh: &Mesh, part: &[PartFace]) -> bool {
    // The volume is measured from the part's middle, so that it means something for an open one.
    let first_corner = |member: &PartFace| mesh.point(mesh.faces[member.face][0]);
    let centre = part.iter().map(first_corner).sum::<Vec3>() / part.len() as f64;

    let mut volume: f64 = 0.0;
    let mut area: f64 = 0.0;
    let mut votes = 0.0;
    for member in part {
        let sign = if member.opposes_first { -1.0 } else { 1.0 };
        let normal = mesh.scaled_normal(mesh.faces[member.face]);
        volume += sign * normal.dot(first_corner(member) - centre);
        area += normal.length();
        votes += sign;
    }

    let is_solid = volume.abs() > SOLID_RATIO * area * area.sqrt();
    if is_solid { volume < 0.0 } else { votes < 0.0 }
}

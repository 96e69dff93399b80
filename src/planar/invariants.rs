//! What must hold of a planar map after each stage of building it, as debug assertions.
//!
//! Every map passes through these checks, whether it is noded from scratch or unfolded from a tiled
//! map. Each takes linear time, and none runs in a release build. That no two edges cross would
//! take longer to check, so it is left to the property tests. That a twin's twin is the half-edge
//! itself follows from how they are numbered.

use super::faces::Faces;
use super::noding::NodedCurves;
use super::skeleton::Skeleton;
use super::{EdgeId, FaceId, HalfEdgeId, VertexId};
use crate::geometry::GridPoint;
use crate::geometry::polyline::segments;

/// Checks that each path is empty or has a length, and that each of its links has one too.
pub fn debug_check_paths(noded: &NodedCurves) {
    if !cfg!(debug_assertions) {
        return;
    }
    for (curve, path) in noded.paths.iter().enumerate() {
        debug_assert!(path.len() != 1, "curve {curve} is a single node");
        debug_assert!(
            segments(path).all(|[a, b]| noded.nodes[a.index()] != noded.nodes[b.index()]),
            "curve {curve} has coincident consecutive nodes"
        );
    }
}

/// Checks that the half-edges form closed cycles, and that their points agree with their links.
pub fn debug_check_skeleton(skeleton: &Skeleton) {
    if !cfg!(debug_assertions) {
        return;
    }
    check_edges_have_length(skeleton);
    check_next_is_a_permutation(skeleton);
    check_half_edges_meet_at_vertices(skeleton);
}

/// Checks that each cycle of half-edges has one face, and that the faces list all the cycles.
pub fn debug_check_faces(skeleton: &Skeleton, faces: &Faces) {
    if !cfg!(debug_assertions) {
        return;
    }
    let mut is_listed = vec![false; skeleton.next.len()];
    for face in FaceId::all(faces.cycles.len()) {
        for &start in &faces.cycles[face.index()] {
            for half in skeleton.cycle(start) {
                debug_assert!(
                    faces.face_of[half.index()] == face,
                    "{half:?} names another face than its cycle, which bounds {face:?}"
                );
                debug_assert!(!is_listed[half.index()], "{half:?} is listed twice");
                is_listed[half.index()] = true;
            }
        }
    }
    debug_assert!(!is_listed.contains(&false), "a cycle bounds no face");
}

fn check_edges_have_length(skeleton: &Skeleton) {
    for edge in EdgeId::all(skeleton.edge_points.len()) {
        let points = &skeleton.edge_points[edge.index()];
        debug_assert!(points.len() >= 2, "{edge:?} has fewer than two points");
        debug_assert!(
            segments(points).all(|[a, b]| a != b),
            "{edge:?} has coincident consecutive points"
        );
    }
}

/// Each half-edge has exactly one before it. Otherwise a walk around a face might never end.
fn check_next_is_a_permutation(skeleton: &Skeleton) {
    let count = 2 * skeleton.edge_points.len();
    debug_assert!(
        skeleton.next.len() == count && skeleton.origin.len() == count,
        "there are not two half-edges for each edge"
    );

    let mut has_previous = vec![false; count];
    for next in &skeleton.next {
        debug_assert!(
            !has_previous[next.index()],
            "{next:?} follows two half-edges"
        );
        has_previous[next.index()] = true;
    }
}

fn check_half_edges_meet_at_vertices(skeleton: &Skeleton) {
    for vertex in VertexId::all(skeleton.outgoing.len()) {
        let half = skeleton.outgoing[vertex.index()];
        debug_assert!(
            skeleton.origin[half.index()] == vertex,
            "{vertex:?} names {half:?}, which leaves another vertex"
        );
    }

    for half in HalfEdgeId::all(skeleton.next.len()) {
        let next = skeleton.next[half.index()];
        debug_assert!(
            skeleton.origin[next.index()] == skeleton.origin[half.twin().index()],
            "{next:?} does not leave the vertex where {half:?} ends"
        );

        let vertex = skeleton.origin[half.index()];
        let sibling = skeleton.outgoing[vertex.index()];
        debug_assert!(
            first_point(skeleton, half) == first_point(skeleton, sibling),
            "{half:?} and {sibling:?} leave {vertex:?} from different points"
        );
    }
}

fn first_point(skeleton: &Skeleton, half: HalfEdgeId) -> GridPoint {
    let points = &skeleton.edge_points[half.edge().index()];
    if half.is_forwards() {
        points[0]
    } else {
        points[points.len() - 1]
    }
}

#[cfg(all(test, debug_assertions))]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::base::Progress;
    use crate::geometry::{Curves, LineAttributes, Point};
    use crate::planar::{PlanarMap, noding};

    /// A square, and a diagonal that parts it into two faces.
    fn curves() -> Curves {
        let square = [(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0), (0.0, 0.0)];
        let diagonal = [(0.0, 0.0), (9.0, 9.0)];

        let mut curves = Curves::default();
        curves.push(square.map(Point::from), LineAttributes::default());
        curves.push(diagonal.map(Point::from), LineAttributes::default());
        curves
    }

    /// Builds a sound map, lets `corrupt` damage it, and checks it again.
    fn check_after(corrupt: impl FnOnce(&mut Skeleton, &mut Faces)) {
        let mut map = PlanarMap::build(Arc::new(curves()), &Progress::default()).unwrap();
        corrupt(&mut map.skeleton, &mut map.faces);
        debug_check_skeleton(&map.skeleton);
        debug_check_faces(&map.skeleton, &map.faces);
    }

    #[test]
    fn a_sound_map_passes() {
        check_after(|_, _| {});
    }

    #[test]
    #[should_panic(expected = "coincident consecutive nodes")]
    fn a_link_of_no_length_stops_the_build() {
        let progress = Progress::default();
        let mut noded = noding::node(&curves(), None, &progress).unwrap();
        noded.paths[0][1] = noded.paths[0][0];

        let _ = PlanarMap::assemble(Arc::new(curves()), None, &progress, || Ok(noded));
    }

    #[test]
    #[should_panic(expected = "coincident consecutive points")]
    fn a_repeated_point_is_caught() {
        check_after(|skeleton, _| skeleton.edge_points[0][1] = skeleton.edge_points[0][0]);
    }

    #[test]
    #[should_panic(expected = "follows two half-edges")]
    fn a_cycle_that_does_not_close_is_caught() {
        check_after(|skeleton, _| skeleton.next[0] = skeleton.next[1]);
    }

    #[test]
    #[should_panic(expected = "does not leave the vertex where")]
    fn a_cycle_that_jumps_to_another_vertex_is_caught() {
        check_after(|skeleton, _| skeleton.next.swap(0, 1));
    }

    #[test]
    #[should_panic(expected = "from different points")]
    fn an_edge_that_misses_its_vertex_is_caught() {
        check_after(|skeleton, _| skeleton.edge_points[0][0].x += 1);
    }

    #[test]
    #[should_panic(expected = "names another face than its cycle")]
    fn a_cycle_with_two_faces_is_caught() {
        check_after(|_, faces| faces.face_of.swap(0, 1));
    }
}

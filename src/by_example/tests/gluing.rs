//! What gluing does to boundary strings.

use crate::by_example::alphabet::HalfEdgeLabelId;
use crate::by_example::assembly::Assembly;
use crate::by_example::boundary::{BoundaryEntry, branch_glue, can_loop_glue, loop_glue};

/// A boundary string from labels, each with the angle to the next in whole degrees.
fn boundary(entries: &[(HalfEdgeLabelId, i32)]) -> Vec<BoundaryEntry> {
    entries
        .iter()
        .map(|&(label, degrees)| BoundaryEntry {
            label,
            angle: degrees * 100,
        })
        .collect()
}

#[test]
fn gluing_changes_boundaries_as_in_section_4_2() {
    let [a, b, x, y] = [0, 2, 4, 6].map(HalfEdgeLabelId::new);
    let first = boundary(&[(y, 135), (b.twin(), 90), (a.twin(), 135)]);
    let second = boundary(&[(a, 225), (x, 90), (y, 45)]);
    let stub = boundary(&[(a, 360)]);
    let edge = Assembly::of_edge(a).boundary;

    assert_eq!(
        branch_glue(&first, 2, &second, 0)[..],
        boundary(&[(y, 135), (b.twin(), 135), (x, 90), (y, 0)])
    );
    assert_eq!(
        branch_glue(&first, 2, &stub, 0)[..],
        boundary(&[(y, 135), (b.twin(), 225)]),
        "a stub only takes a half-edge away"
    );
    assert_eq!(
        branch_glue(&first, 2, &edge, 0)[..],
        first,
        "an edge changes nothing"
    );

    let open_loop = boundary(&[(y, 300), (a, -180), (a.twin(), 240)]);
    assert!(can_loop_glue(&open_loop, 1));
    assert!(!can_loop_glue(&edge, 0));
    assert_eq!(loop_glue(&open_loop, 1)[..], boundary(&[(y, 360)]));
}

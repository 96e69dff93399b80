//! Polyhedra that are generated from an example.

use super::*;
use crate::by_example::boundary::{Centidegrees, HALF_TURN};
use crate::formats::mesh;
use crate::surface::Surface;

#[test]
fn solids_from_an_example_are_closed_and_have_only_its_corners() {
    let towers: &[u8] = include_bytes!("../../../presets/drawings/by-example/towers.obj");
    let houses: &[u8] = include_bytes!("../../../presets/drawings/by-example/houses.obj");
    let options = LearnOptions {
        size_limit: 6000,
        ..UNRESTRICTED
    };

    for bytes in [towers, houses] {
        let model = mesh::read_mesh("a.obj", bytes).unwrap().mesh;
        let example = Example::of_surface(&Surface::new(model, false), 3.0).unwrap();
        let grammar = learn(options, &example).unwrap();

        // The angles at a corner of a polyhedron do not add up as those in a plane do.
        let primitives = grammar.alphabet.primitives.iter();
        let mut angle_sums = primitives.map(|corner| corner.angles.iter().sum::<Centidegrees>());
        assert!(angle_sums.any(|sum| sum != 2 * HALF_TURN));

        let (result, sizes) = generate(
            &grammar,
            |options| {
                options.pieces = 8;
                options.density = &|_| Ok(1.5);
            },
            |drawing| (drawing.to_mesh().unwrap(), component_sizes(&drawing.graph)),
        );

        // Reading it back as an example fails unless it is closed.
        let read_back = Example::of_surface(&Surface::new(result, false), 3.0).unwrap();
        assert!(corner_kinds(&read_back).is_subset(&corner_kinds(&example)));
        assert!(BTreeSet::from_iter(&sizes).len() > 1, "{sizes:?}");
    }
}

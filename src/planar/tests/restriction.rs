//! Properties of restricting overlapping areas to a region.

use proptest::prelude::*;

use super::{proptest_config, square_hole};
use crate::base::Progress;
use crate::geometry::polyline::signed_area;
use crate::geometry::{
    Area, BorderMode, Curves, GridPoint, Point, Rect, Region, for_each_area_rings,
};
use crate::planar::{KeptSide, restrict};

/// A point of a coarse lattice, so that sides often coincide with each other and with the border.
fn lattice_point() -> impl Strategy<Value = Point> {
    (0..12, 0..12).prop_map(|(x, y)| Point::new(f64::from(x) * 10.0, f64::from(y) * 10.0))
}

fn triangles_as_areas(triangles: Vec<[Point; 3]>) -> Curves {
    let mut curves = Curves::default();
    for [a, b, c] in triangles {
        let clockwise = if signed_area(&[a, b, c, a]) > 0.0 {
            [a, b, c, a]
        } else {
            [a, c, b, a]
        };
        curves.push_rings([&clockwise[..]], Area::default());
    }
    curves
}

fn concave_region_with_a_hole() -> Region {
    let outer = [
        (10.0, 10.0),
        (100.0, 20.0),
        (60.0, 50.0),
        (100.0, 100.0),
        (10.0, 90.0),
        (10.0, 10.0),
    ];
    let rings = [
        outer.map(Point::from).to_vec(),
        square_hole(20.0, 40.0, 20.0),
    ];
    Region::new(rings.into_iter().collect())
}

/// Triangles, and either a rectangle, which takes a shortcut, or a region that does not.
fn shapes_and_region() -> impl Strategy<Value = (Curves, Region)> {
    let triangle = [lattice_point(), lattice_point(), lattice_point()];
    (prop::collection::vec(triangle, 1..8), any::<bool>()).prop_map(|(triangles, is_rectangle)| {
        let region = if is_rectangle {
            Region::rectangle(Rect::new(20.0, 30.0, 85.0, 90.0))
        } else {
            concave_region_with_a_hole()
        };
        (triangles_as_areas(triangles), region)
    })
}

fn is_closed(ring: &[Point]) -> bool {
    GridPoint::nearest(ring[0]) == GridPoint::nearest(ring[ring.len() - 1])
}

/// The size of each area. It also asserts that the curves around each form closed rings.
fn area_sizes(curves: &Curves) -> Vec<f64> {
    let mut sizes = vec![0.0; curves.areas().len()];
    for_each_area_rings(
        curves,
        |_| true,
        |area, rings| {
            assert!(rings.iter().all(is_closed));
            sizes[area.index()] = rings.iter().map(signed_area).sum();
        },
    );
    sizes
}

fn restricted_sizes(
    curves: &Curves,
    region: &Region,
    side: KeptSide,
    border: BorderMode,
) -> Vec<f64> {
    area_sizes(&restrict(curves, region, side, border, &Progress::default()).unwrap())
}

proptest! {
    #![proptest_config(proptest_config())]

    #[test]
    fn the_inside_and_the_outside_of_each_area_add_up_to_it(
        (curves, region) in shapes_and_region(),
    ) {
        let wholes = area_sizes(&curves);
        let insides = restricted_sizes(&curves, &region, KeptSide::Inside, BorderMode::Crop);
        let outsides = restricted_sizes(&curves, &region, KeptSide::Outside, BorderMode::Crop);

        for ((whole, inside), outside) in wholes.into_iter().zip(insides).zip(outsides) {
            prop_assert!((inside + outside - whole).abs() < 0.3);
            prop_assert!(inside > -0.01 && outside > -0.01);
        }
    }

    #[test]
    fn uncut_borders_keep_the_areas_that_cropping_spares_or_leaves(
        (curves, region) in shapes_and_region(),
    ) {
        let sizes = |border| restricted_sizes(&curves, &region, KeptSide::Inside, border);

        let mut wholly_inside = 0.0;
        let mut partly_inside = 0.0;
        for (whole, inside) in area_sizes(&curves).into_iter().zip(sizes(BorderMode::Crop)) {
            // A part of about this size could be either real or an effect of rounding.
            let doubtful = 0.05..0.5;
            let outside = whole - inside;
            prop_assume!(!doubtful.contains(&inside) && !doubtful.contains(&outside));

            if outside < 0.1 {
                wholly_inside += whole;
            }
            if inside > 0.1 {
                partly_inside += whole;
            }
        }

        prop_assert_eq!(sizes(BorderMode::Whole).iter().sum::<f64>(), wholly_inside);
        prop_assert_eq!(sizes(BorderMode::Overlap).iter().sum::<f64>(), partly_inside);
    }
}

//! Flows against closed forms: circles around a centre, and the indices of singularities.

use std::sync::Arc;

use super::ground::spot_on_page;
use super::streamlines::Streamlines;
use super::table::FlowTable;
use super::{
    ELEMENT_NAMES, Flow, FlowDesign, FlowElement, Ground, SampledFlow, Walker, space_to_page,
};
use crate::field::{Field, Site};
use crate::geometry::complex::{conjugate, multiply};
use crate::geometry::noise::noise;
use crate::geometry::{Key, Point, Rect, Region, Vec2, angle_of, direction, norm};
use crate::surface::{Surface, SurfacePoint, Vec3, primitives, reference_tangent};

const PAGE: Rect = Rect::new(0.0, 0.0, 400.0, 400.0);

fn site() -> Site {
    Site::page(PAGE, Region::rectangle(PAGE), Arc::default())
}

fn flow_of(elements: &str, ways: usize) -> Flow {
    Flow::new(
        FlowDesign::Elements(FlowElement::parse_list(elements).unwrap()),
        ways,
    )
}

fn sampled_on_page(flow: &Flow) -> Arc<SampledFlow> {
    flow.sampled_on(&Ground::Plane(PAGE), &site()).unwrap()
}

/// The sum of the indices of a tensor field's singularities, in half turns.
fn wedges_minus_trisectors(flow: &SampledFlow) -> i32 {
    flow.singularities
        .iter()
        .map(|singularity| if singularity.is_wedge { 1 } else { -1 })
        .sum()
}

/// How many half turns a tensor field makes on a circle around the middle of the page.
fn half_turns_around_middle(flow: &SampledFlow) -> i32 {
    let power_at = |degrees: i32| {
        let point = PAGE.center() + direction(-f64::from(degrees)) * 60.0;
        flow.at(spot_on_page(point), Vec3::X).power
    };
    let total_turn: f64 = (0..360)
        .map(|degrees| {
            angle_of(multiply(
                power_at(degrees + 1),
                conjugate(power_at(degrees)),
            ))
        })
        .sum();
    (total_turn / 360.0).round() as i32
}

fn table_fails_with(text: &str, message: &str) -> bool {
    FlowTable::parse(text).is_err_and(|error| error.to_string().contains(message))
}

#[test]
fn the_streamlines_of_a_centre_are_circles_one_spacing_apart() {
    for ways in [1, 2] {
        let flow = sampled_on_page(&flow_of("centre 0.5 0.5", ways));
        let streamlines = Streamlines {
            flow: &flow,
            spacing: &|_| Ok(12.0),
            stop_fraction: 0.5,
            angle: 0.0,
            min_length: 20.0,
            max_length: 1e9,
            window: PAGE,
            seed: Key(1),
        };

        let mut circles = Vec::new();
        for line in streamlines.trace(site().progress()).unwrap() {
            let radii: Vec<f64> = line
                .iter()
                .map(|point| space_to_page(point.spot.point).distance(PAGE.center()))
                .collect();
            // Smaller circles are near the singularity, and larger ones leave the page.
            if (20.0..195.0).contains(&radii[0]) {
                assert!(radii.iter().all(|radius| (radius - radii[0]).abs() < 0.1));
                assert_eq!(line[0].spot, line[line.len() - 1].spot);
                circles.push(radii[0]);
            }
        }

        circles.sort_by(f64::total_cmp);
        assert!(circles.len() > 12, "{circles:?}");
        for pair in circles.windows(2) {
            assert!((pair[1] - pair[0] - 12.0).abs() < 0.2, "{circles:?}");
        }
    }
}

#[test]
fn each_element_has_its_index() {
    for (element, half_turns) in ELEMENT_NAMES.into_iter().zip([0, 1, -1, 2, 2, -2]) {
        let flow = sampled_on_page(&flow_of(&format!("{element} 0.503 0.497 angle 20"), 2));

        assert_eq!(half_turns_around_middle(&flow), half_turns, "{element}");
        if half_turns.abs() < 2 {
            assert_eq!(wedges_minus_trisectors(&flow), half_turns);
        }
    }

    let regular = flow_of("regular 0.2 0.2 angle 35", 1);
    assert!((regular.angle_at(&site()).unwrap() - 35.0).abs() < 1e-6);
}

#[test]
fn a_trace_that_meets_a_singular_point_comes_out_beyond_it() {
    let ground = Ground::Plane(PAGE);
    for (element, start_x) in [("wedge", 260.0), ("trisector", 260.0), ("wedge", 140.0)] {
        let flow = sampled_on_page(&flow_of(&format!("{element} 0.5 0.5"), 2));
        let start = spot_on_page(Point::new(start_x, 200.01));
        let towards_middle = Vec3::X * (200.0 - start_x).signum();
        let mut walker = Walker::new(&ground, Some(&flow), start, towards_middle);

        assert!(walker.advance(90.0, |_| true));

        // It starts 60 px before the middle, and must end more than 20 px beyond.
        let end = walker.spot.point;
        let offsets_product = (end.x - 200.0) * (start_x - 200.0);
        assert!(offsets_product < -20.0 * 60.0, "{element}: {end}");
    }
}

#[test]
fn smoothing_takes_singularities_away() {
    let angles = Field::new(|site| Ok(400.0 * noise(Key(1), site.point, 6.0, 1, None)));
    let rough = Arc::new(Flow::new(FlowDesign::Angles(angles), 2));
    let design = FlowDesign::Smoothed {
        flow: rough.clone(),
        rounds: 150,
        amount: Field::Constant(1.0),
    };
    let smooth = Flow::new(design, 2);

    let singularity_count = |flow: &Flow| sampled_on_page(flow).singularities.len();
    assert!(5 * singularity_count(&smooth) < singularity_count(&rough));
}

#[test]
fn on_a_sphere_a_flow_is_continuous_and_its_indices_add_up_to_two() {
    let shell = Surface::new(primitives::sphere(40), false).shell().unwrap();
    let ground = Ground::Shell(shell.clone());
    let flow = flow_of("wedge 0.3 0.4; regular 0.8 0.6 z 0.2 angle 40", 2);
    let flow = flow.sampled_on(&ground, &site()).unwrap();

    assert_eq!(wedges_minus_trisectors(&flow), 4);

    // Each edge is listed twice in a row, once as a side of each of its faces.
    for edge in shell.mesh.sorted_sides().chunks(2) {
        let [start, end] = edge[0]
            .ends
            .map(|vertex| shell.mesh.points[vertex as usize]);
        let [here, opposite] = [edge[0], edge[1]].map(|side| SurfacePoint {
            face: side.face() as u32,
            point: start.lerp(end, 0.3),
        });

        let axis = reference_tangent(ground.normal(here));
        assert!(norm(flow.at(here, axis).power - flow.at(opposite, axis).power) < 1e-9);
    }
}

#[test]
fn a_table_gives_its_vectors_at_its_points_however_it_is_parted() {
    let with_commas = "x,y,u,v\n0,0,1,0\n10,0,0,1\n0,10,1,0\n10,10,0,2.5";
    let with_semicolons = "0;0;1;0\n10;0;0;1\n\n0;10;1;0\n10;10;0;2,5 # last";
    let from_a_spreadsheet = "Wind in 2024\nname,V,U,y,x\n\"a, b\",0,1,0,0\n,1,0,0,10\n,,,,\n\
                              c,0,1,10,0\nd,\"2,5\",0,10,10";

    for text in [with_commas, with_semicolons, from_a_spreadsheet] {
        let table = FlowTable::parse(text).unwrap();
        let flow = sampled_on_page(&Flow::new(FlowDesign::Table(table), 1));
        let corner = flow.at(spot_on_page(Point::new(400.0, 400.0)), Vec3::X);
        assert!(norm(corner.power - Vec2::new(0.0, -2.5)) < 1e-6);
    }

    assert!(table_fails_with("1 2 3 4\n1 2 x 4", "line 2"));
    assert!(table_fails_with("1 2 x 4\n1 2 3 4", "line 1"));
}

#[test]
fn a_spreadsheet_error_in_a_table_is_no_comment() {
    let with_cell = |cell: &str| format!("x,y,u,v\n0,0,1,0 # west\n{cell},0,1,1\n");

    assert!(FlowTable::parse(&with_cell("# 5")).is_ok());
    let message = "line 3: \"#DIV/0!\"";
    assert!(table_fails_with(&with_cell("#DIV/0!"), message));
}

use super::streamlines::Streamlines;
use super::*;
use crate::field::Field;
use crate::geometry::{Key, Point, Rect, Region, direction, norm};
use crate::surface::{Surface, primitives, reference};

const PAGE: Rect = Rect::new(0.0, 0.0, 400.0, 400.0);

fn site() -> Site {
    Site::page(PAGE, Region::rectangle(PAGE), Arc::default())
}

fn designed(elements: &str, ways: usize) -> Flow {
    Flow::new(Design::Elements(Element::parse(elements).unwrap()), ways)
}

fn flat(flow: &Flow) -> Arc<Sampled> {
    flow.on(&Ground::Plane(PAGE), &site()).unwrap()
}

fn spot(x: f64, y: f64) -> Spot {
    Spot {
        face: 0,
        point: in_space(Point::new(x, y)),
    }
}

#[test]
fn the_streamlines_of_a_centre_are_circles_one_spacing_apart() {
    for ways in [1, 2] {
        let flow = flat(&designed("centre 0.5 0.5", ways));
        let lines = Streamlines {
            flow: &flow,
            spacing: &|_| Ok(12.0),
            nearest: 0.5,
            angle: 0.0,
            lengths: (20.0, 1e9),
            window: PAGE,
            seed: Key(1),
        };
        let mut rings = Vec::new();
        for line in lines.trace(site().progress()).unwrap() {
            let radii: Vec<_> = line
                .iter()
                .map(|bead| on_page(bead.spot.point).distance(PAGE.center()))
                .collect();
            if (20.0..195.0).contains(&radii[0]) {
                assert!(
                    radii.iter().all(|radius| (radius - radii[0]).abs() < 0.1)
                        && line[0].spot == line[line.len() - 1].spot
                );
                rings.push(radii[0]);
            }
        }
        rings.sort_by(f64::total_cmp);
        assert!(
            rings.len() > 12
                && rings
                    .windows(2)
                    .all(|pair| (pair[1] - pair[0] - 12.0).abs() < 0.2),
            "{rings:?}"
        );
    }
}

#[test]
fn each_element_has_its_index() {
    for (element, halves) in ELEMENTS.into_iter().zip([0, 1, -1, 2, 2, -2]) {
        let flow = flat(&designed(&format!("{element} 0.503 0.497 angle 20"), 2));
        let around = |step: i32| {
            flow.at(
                Spot {
                    face: 0,
                    point: in_space(PAGE.center() + direction(-f64::from(step)) * 60.0),
                },
                Vec3::X,
            )
            .power
        };
        let turned: f64 = (0..360)
            .map(|step| {
                angle_of(complex::times(
                    around(step + 1),
                    complex::conjugate(around(step)),
                ))
            })
            .sum();
        assert_eq!((turned / 360.0).round() as i32, halves, "{element}");
        if halves.abs() < 2 {
            assert_eq!(
                flow.singularities
                    .iter()
                    .map(|own| if own.is_wedge { 1 } else { -1 })
                    .sum::<i32>(),
                halves
            );
        }
    }
    assert!(
        (designed("regular 0.2 0.2 angle 35", 1)
            .angle_at(&site())
            .unwrap()
            - 35.0)
            .abs()
            < 1e-6
    );
}

#[test]
fn a_trace_that_meets_a_singular_point_comes_out_beyond_it() {
    for (element, from) in [("wedge", 260.0), ("trisector", 260.0), ("wedge", 140.0)] {
        let (flow, ground) = (
            flat(&designed(&format!("{element} 0.5 0.5"), 2)),
            Ground::Plane(PAGE),
        );
        let mut walker = Walker::new(
            &ground,
            Some(&flow),
            spot(from, 200.01),
            Vec3::X * (200.0 - from).signum(),
        );
        assert!(walker.go(90.0, |_| true));
        assert!(
            (walker.spot.point.x - 200.0) * (from - 200.0) < -20.0 * 60.0,
            "{element}: {}",
            walker.spot.point
        );
    }
}

#[test]
fn smoothing_takes_singularities_away() {
    let rough = Arc::new(Flow::new(
        Design::Angles(Field::new(|site| {
            Ok(400.0 * crate::geometry::noise::noise(Key(1), site.point, 6.0, 1, None))
        })),
        2,
    ));
    let smooth = Flow::new(
        Design::Smoothed {
            flow: rough.clone(),
            rounds: 150,
            amount: Field::Constant(1.0),
        },
        2,
    );
    assert!(5 * flat(&smooth).singularities.len() < flat(&rough).singularities.len());
}

#[test]
fn on_a_sphere_a_flow_is_continuous_and_its_indices_add_up_to_two() {
    let shell = Surface::new(primitives::sphere(40), false).shell().unwrap();
    let ground = Ground::Shell(shell.clone());
    let flow = designed("wedge 0.3 0.4; regular 0.8 0.6 z 0.2 angle 40", 2)
        .on(&ground, &site())
        .unwrap();
    assert_eq!(
        flow.singularities
            .iter()
            .map(|own| if own.is_wedge { 1 } else { -1 })
            .sum::<i32>(),
        4
    );
    for edge in shell.mesh.sides().chunks(2) {
        let point = shell.mesh.points[edge[0].0[0] as usize]
            .lerp(shell.mesh.points[edge[0].0[1] as usize], 0.3);
        let [one, other] = [edge[0].1, edge[1].1].map(|side| Spot {
            face: side / 3,
            point,
        });
        let axis = reference(ground.normal(one));
        assert!(norm(flow.at(one, axis).power - flow.at(other, axis).power) < 1e-9);
    }
}

#[test]
fn a_table_gives_its_vectors_at_its_points_however_it_is_parted() {
    for text in [
        "x,y,u,v\n0,0,1,0\n10,0,0,1\n0,10,1,0\n10,10,0,2.5",
        "0;0;1;0\n10;0;0;1\n\n0;10;1;0\n10;10;0;2,5 # last",
        "Wind in 2024\nname,V,U,y,x\n\"a, b\",0,1,0,0\n,1,0,0,10\n,,,,\nc,0,1,10,0\nd,\"2,5\",0,10,10",
    ] {
        let flow = flat(&Flow::new(
            Design::Table(table::Table::parse(text).unwrap()),
            1,
        ));
        assert!(norm(flow.at(spot(400.0, 400.0), Vec3::X).power - Vec2::new(0.0, -2.5)) < 1e-6);
    }
    assert!(
        table::Table::parse("1 2 3 4\n1 2 x 4")
            .is_err_and(|error| error.to_string().contains("line 2"))
    );
    assert!(
        table::Table::parse("1 2 x 4\n1 2 3 4")
            .is_err_and(|error| error.to_string().contains("line 1"))
    );
}

#[test]
fn a_spreadsheet_error_in_a_table_is_no_comment() {
    let parse =
        |first: &str| table::Table::parse(&format!("x,y,u,v\n0,0,1,0 # west\n{first},0,1,1\n"));
    assert!(parse("# 5").is_ok());
    assert!(parse("#DIV/0!").is_err_and(|error| error.to_string().contains("line 3: \"#DIV/0!\"")));
}

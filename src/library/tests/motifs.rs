//! Motifs keep their colours wherever they are placed, and are mixed by weight.

use super::artwork::{fill_at, imported};
use super::{areas, assert_near, map, solid};
use crate::planar::PlanarMap;

const MOTIF: &str = r#"take="motif"; fit_page=false"#;
/// A red disc with a blue one of half its radius on top.
const TARGET: &str = r#"<circle cx="20" cy="20" r="10" fill="red"/>
    <circle cx="20" cy="20" r="5" fill="blue"/>"#;

fn area_of_colour(map: &PlanarMap, hex: &str) -> f64 {
    let has_colour = |face: &_| map.face_as_area(*face).fill.is_some_and(|c| c.hex() == hex);
    let faces = solid(map).into_iter().filter(has_colour);
    faces.map(|face| map.face_mass(face).area).sum()
}

#[test]
fn a_motif_keeps_its_colours_in_every_scatter_and_mapper() {
    for placer in [
        "scatter.points shape=@d; spacing=40",
        "scatter.pack shape=@d; largest=60; smallest=30",
        "map.place-in-faces shape=@d; pattern=@g",
        "map.place-on-vertices shape=@d; pattern=@g",
    ] {
        let nodes = format!(
            r#"g partition.grid width=50; height=50
               p {placer}
               f style.fill pattern=@p; colour="lime"; keep_own=true
               output output pattern=@f; size="400x400""#
        );
        let map = imported(TARGET, MOTIF, &nodes);

        let ratio = area_of_colour(&map, "#ff0000") / area_of_colour(&map, "#0000ff");
        // The sides of the page cut some copies.
        assert_near(ratio, 3.0, 0.1);
        assert_eq!(area_of_colour(&map, "#00ff00"), 0.0, "{placer}");
    }
}

#[test]
fn a_motif_of_one_colour_takes_the_colour_of_the_graph() {
    let disc = r#"<circle cx="20" cy="20" r="10" fill="red"/>"#;
    let paint = r#"f style.fill pattern=@d; colour="lime"; keep_own=true"#;

    let map = imported(disc, MOTIF, paint);

    assert_eq!(fill_at(&map, 20.0, 20.0).unwrap(), "#00ff00");
}

#[test]
fn shapes_are_picked_as_often_as_their_weights_say() {
    let map = map("a shape.rectangle width=2; height=2
         b shape.rectangle width=4; height=4
         c shape.rectangle width=6; height=6
         r field.random
         s shape.choose which=@r; first=@a; second=@b; third=@c; weights=[3, 0]
         p scatter.points shape=@s; spacing=10; border=\"whole\"");

    let areas = areas(&map);
    let count = |area: f64| areas.iter().filter(|&&a| (a - area).abs() < 0.1).count() as f64;
    assert_eq!(count(16.0), 0.0);
    assert_near(count(4.0) / count(36.0), 3.0, 0.2);
}

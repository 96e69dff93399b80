use std::f64::consts::PI;

use image::Rgba;

use super::*;
use crate::geometry::{Key, polyline};

const SIDE: u32 = 240;
const WHITE: [f64; 3] = [255.0; 3];
const INK: [f64; 3] = [20.0; 3];
const RED: [f64; 3] = [220.0, 40.0, 40.0];
const BLUE: [f64; 3] = [30.0, 60.0, 200.0];
const PURPLE: [f64; 3] = [125.0, 50.0, 120.0];
const CENTRE: Point = Point::new(120.0, 120.0);

/// Paints a picture with soft edges, from the colour at each point.
fn painted(colour_at: impl Fn(Point) -> [f64; 3]) -> RgbaImage {
    const OFFSETS: [f64; 4] = [0.125, 0.375, 0.625, 0.875];
    RgbaImage::from_fn(SIDE, SIDE, |x, y| {
        let samples = OFFSETS.map(|right| {
            OFFSETS.map(|down| colour_at(Point::new(f64::from(x) + right, f64::from(y) + down)))
        });
        let mean = |channel: usize| {
            let sum: f64 = samples
                .as_flattened()
                .iter()
                .map(|sample| sample[channel])
                .sum();
            (sum / 16.0).round() as u8
        };
        Rgba([mean(0), mean(1), mean(2), u8::MAX])
    })
}

fn inked(is_ink: impl Fn(Point) -> bool) -> RgbaImage {
    painted(|point| if is_ink(point) { INK } else { WHITE })
}

/// The picture on yellowish, grainy paper, with half the light on its right.
fn photographed(mut picture: RgbaImage) -> RgbaImage {
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        let light = 0.95 - 0.5 * f64::from(x) / f64::from(SIDE);
        let grain = 10.0 * (Key(u64::from(y * SIDE + x)).with(1).random_fraction() - 0.5);
        for (channel, tint) in [1.0, 0.97, 0.88].into_iter().enumerate() {
            pixel[channel] = (f64::from(pixel[channel]) * light * tint + grain) as u8;
        }
    }
    picture
}

fn traced(picture: &RgbaImage, mode: TraceMode, colours: Option<usize>) -> Traced {
    let tracing = Tracing { mode, colours };
    tracing
        .trace(picture, &mut BTreeSet::new(), &Progress::default())
        .unwrap()
}

fn area_of(area: &TracedArea) -> f64 {
    area.rings
        .iter()
        .map(|ring| polyline::signed_area(ring))
        .sum()
}

fn is_on_ring(point: Point) -> bool {
    (point.distance(CENTRE) - 80.0).abs() < 2.0
}

#[test]
fn a_disc_is_traced_to_a_fraction_of_a_pixel() {
    let disc = traced(
        &inked(|point| point.distance(CENTRE) < 70.0),
        TraceMode::Auto,
        None,
    );

    assert_eq!(disc.areas.len(), 1);
    assert_eq!(disc.areas[0].colour, BLACK);
    assert_eq!(disc.areas[0].rings.len(), 1);
    for point in &disc.areas[0].rings[0] {
        assert!((point.distance(CENTRE) - 70.0).abs() < 0.45, "{point:?}");
    }
}

#[test]
fn a_tilted_square_has_four_sharp_corners_and_no_other_point() {
    let turn = Affine::rotate_about(0.3, CENTRE);
    let square = kurbo::Rect::from_center_size(CENTRE, (120.0, 120.0));
    let picture = inked(|point| square.contains(turn.inverse() * point));

    let ring = &traced(&picture, TraceMode::Outlines, None).areas[0].rings[0];

    assert_eq!(ring.len(), 4, "{ring:?}");
    for corner in [(60.0, 60.0), (180.0, 60.0), (180.0, 180.0), (60.0, 180.0)] {
        let corner = turn * Point::from(corner);
        assert!(
            ring.iter().any(|point| point.distance(corner) < 0.5),
            "{ring:?}"
        );
    }
}

#[test]
fn faint_pencil_under_a_shadow_is_one_ring_and_the_paper_is_bare() {
    let pencil = painted(|point| if is_on_ring(point) { [170.0; 3] } else { WHITE });

    let drawing = traced(&photographed(pencil), TraceMode::Auto, None);

    assert_eq!(drawing.areas.len(), 1);
    assert_eq!(drawing.areas[0].rings.len(), 2);
    let width = area_of(&drawing.areas[0]) / (2.0 * PI * 80.0);
    assert!((width - 4.0).abs() < 0.6, "{width}");
}

#[test]
fn grey_paint_is_not_taken_for_a_shadow() {
    let picture = painted(|point| match point.distance(CENTRE) {
        ..30.0 => RED,
        ..70.0 => [130.0; 3],
        _ => WHITE,
    });

    let drawing = traced(&photographed(picture), TraceMode::Auto, None);

    let total: f64 = drawing.areas.iter().map(area_of).sum();
    assert_eq!(drawing.areas.len(), 2);
    assert!((total / (PI * 4900.0) - 1.0).abs() < 0.03, "{total}");
}

#[test]
fn the_table_around_a_sheet_is_no_ink() {
    let sheet = kurbo::Rect::new(25.0, 25.0, 215.0, 215.0);
    let picture = painted(|point| match (sheet.contains(point), is_on_ring(point)) {
        (false, _) => [90.0, 50.0, 20.0],
        (true, true) => INK,
        (true, false) => WHITE,
    });

    let drawing = traced(&photographed(picture), TraceMode::Auto, None);

    assert_eq!(drawing.areas[0].rings.len(), 2);
}

#[test]
fn a_cross_is_two_strokes_of_its_own_width() {
    let is_on_bar =
        |along: f64, across: f64| (along - 120.0).abs() < 90.0 && (across - 120.0).abs() < 3.0;
    let picture = inked(|point| is_on_bar(point.x, point.y) || is_on_bar(point.y, point.x));

    let drawing = traced(&picture, TraceMode::CentreLines, None);

    assert!(drawing.areas.is_empty());
    assert_eq!(drawing.strokes.len(), 2);
    for Stroke { points, width } in &drawing.strokes {
        assert!((width - 6.0).abs() < 0.5, "{width}");
        assert!(points[0].distance(points[points.len() - 1]) > 168.0);
    }
}

#[test]
fn a_ring_is_one_closed_stroke_and_a_blot_stays_filled() {
    let picture = inked(|point| is_on_ring(point) || point.distance(CENTRE) < 25.0);

    let drawing = traced(&picture, TraceMode::CentreLines, None);

    assert_eq!(drawing.strokes.len(), 1);
    let points = &drawing.strokes[0].points;
    assert_eq!(points.first(), points.last());
    assert!(
        points
            .iter()
            .all(|point| (point.distance(CENTRE) - 80.0).abs() < 1.5)
    );
    assert!((area_of(&drawing.areas[0]) / (PI * 625.0) - 1.0).abs() < 0.05);
}

/// Red and blue halves with a purple disc, whose colour is also the blend of the two.
fn flag() -> RgbaImage {
    painted(|point| match point {
        _ if point.distance(Point::new(50.0, 50.0)) < 30.0 => PURPLE,
        _ if point.x + 0.3 * point.y < 170.0 => RED,
        _ => BLUE,
    })
}

#[test]
fn patches_fill_the_page_exactly_and_have_no_fringes() {
    let drawing = traced(&flag(), TraceMode::Auto, None);

    let total: f64 = drawing.areas.iter().map(area_of).sum();
    assert!((total - f64::from(SIDE * SIDE)).abs() < 1e-6, "{total}");

    assert_eq!(drawing.areas.len(), 3);
    let purple = drawing
        .areas
        .iter()
        .find(|area| area.colour.hex() == "#7d3278")
        .unwrap();
    assert_eq!(purple.rings.len(), 1);
    assert!((area_of(purple) / (PI * 900.0) - 1.0).abs() < 0.02);
}

#[test]
fn no_more_colours_are_used_than_are_asked_for() {
    assert_eq!(traced(&flag(), TraceMode::Auto, Some(2)).areas.len(), 2);
}

#[test]
fn paper_is_left_out_but_enclosed_white_stays() {
    let picture = painted(|point| {
        if (40.0..90.0).contains(&point.distance(CENTRE)) {
            RED
        } else {
            WHITE
        }
    });

    for picture in [photographed(picture.clone()), picture] {
        let drawing = traced(&picture, TraceMode::Auto, None);

        assert_eq!(drawing.areas.len(), 2);
        let white = drawing
            .areas
            .iter()
            .find(|area| area.colour.brightness() > 0.95)
            .unwrap();
        assert!((area_of(white) / (PI * 1600.0) - 1.0).abs() < 0.03);
    }
}

#[test]
fn white_on_nothing_is_traced_as_white() {
    let picture = RgbaImage::from_fn(60, 60, |x, y| {
        Rgba([255, 255, 255, if x.min(y) < 20 { 0 } else { 255 }])
    });

    let drawing = traced(&picture, TraceMode::Auto, None);

    assert_eq!(drawing.areas[0].colour, Colour::WHITE);
    assert!((area_of(&drawing.areas[0]) - 1600.0).abs() < 10.0);
}

#[test]
fn noise_of_any_size_gives_only_points_near_its_page() {
    for (width, height) in [(1, 1), (1, 9), (9, 1), (2, 2), (40, 30)] {
        let noise = RgbaImage::from_fn(width, height, |x, y| {
            let level = |channel| {
                (256.0
                    * Key(u64::from(y * width + x))
                        .with(channel)
                        .random_fraction()) as u8
            };
            Rgba([level(0), level(1), level(2), u8::MAX])
        });
        let page = kurbo::Rect::new(0.0, 0.0, width.into(), height.into()).inflate(4.0, 4.0);

        for mode in [
            TraceMode::Colours,
            TraceMode::Outlines,
            TraceMode::CentreLines,
        ] {
            let drawing = traced(&noise, mode, None);
            let rings = drawing.areas.iter().flat_map(|area| &area.rings);
            let lines = drawing.strokes.iter().map(|stroke| &stroke.points);
            assert!(
                rings
                    .chain(lines)
                    .flatten()
                    .all(|&point| page.contains(point))
            );
        }
    }
}

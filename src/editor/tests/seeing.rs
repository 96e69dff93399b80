use super::*;
use crate::formats::Paint;

const GRADED: &str = "slope field.gradient from=2; to=8\ncells partition.grid width=100; height=100; row_labels=[\"odd\", \"even\"]\ninset map.inset pattern=@cells; distance=@slope";

#[test]
fn every_node_has_a_thumbnail_and_any_can_be_previewed() {
    let mut editor = Editor::with_graph(GRADED);
    assert!(
        ["slope", "cells", "inset"].iter().all(|&id| editor
            .app()
            .thumbnails
            .get(&id.into())
            .is_some())
    );
    let output = editor.drawn_points();
    editor.select("slope");
    editor.press(Modifiers::NONE, Key::V);
    assert!(
        editor.says("2.03")
            && editor.says("7.97")
            && editor
                .scene()
                .marks
                .iter()
                .all(|mark| matches!(mark.paint, Paint::Fill(_)))
    );
    editor.click("Arrows");
    assert!(
        editor
            .scene()
            .marks
            .iter()
            .all(|mark| matches!(mark.paint, Paint::Stroke(..)))
    );
    editor.click("Show the output");
    assert_eq!(editor.drawn_points(), output);
}

#[test]
fn cells_tell_their_labels_and_are_coloured_by_them() {
    let mut editor = Editor::with_graph(GRADED);
    editor
        .0
        .hover_at(editor.place_of("Preview") + vec2(40.0, 40.0));
    editor.wait_until(|editor| editor.says("Labels: odd"));
    editor.click("Colour by label");
    let fills: std::collections::BTreeSet<_> = editor
        .scene()
        .marks
        .iter()
        .filter_map(|mark| {
            if let Paint::Fill(fill) = mark.paint {
                Some(fill)
            } else {
                None
            }
        })
        .collect();
    assert!(fills.len() == 2 && editor.says("even"));
}

#[test]
fn an_error_is_told_in_words_while_the_last_good_picture_stays() {
    let mut editor = Editor::with_preset("textures/hatched-shards");
    let (before, picture) = (editor.document(), editor.scene());
    editor.select("hatching");
    editor.press(Modifiers::NONE, Key::Delete);
    assert!(
        editor.setting("fill", "fill").is_none()
            && editor.document().main.parameter("spacing").is_none()
    );
    assert!(editor.says("wire a pattern into \"fill\"") && Arc::ptr_eq(&editor.scene(), &picture));
    editor.press(Modifiers::COMMAND, Key::Z);
    assert!(editor.document() == before && !editor.says("wire a pattern"));
}

#[test]
fn a_gradient_is_dragged_by_its_handles() {
    let mut editor = Editor::with_graph(GRADED);
    editor.select("slope");
    editor.drag(editor.place_of("Handle start"), editor.place_of("Preview"));
    assert_eq!(
        editor.setting("slope", "start"),
        Some(Setting::Value(Literal::Pair(0.5, 0.5)))
    );
}

#[test]
fn the_pen_draws_a_closed_shape_and_places_its_anchor() {
    let mut editor = Editor::with_graph("pen shape.drawn smooth=false");
    editor.select("pen");
    let (centre, px) = (
        editor.place_of("Preview"),
        editor.app().preview.zoom() as f32,
    );
    for corner in [
        vec2(0.0, 0.0),
        vec2(100.0, 0.0),
        vec2(100.0, 80.0),
        vec2(0.0, 0.0),
    ] {
        editor.click_at(centre + corner * px, PointerButton::Primary);
    }
    let picture = editor.app().live.sight.clone().unwrap().picture;
    assert_eq!(
        (
            picture.pattern.curves().areas().len(),
            editor.drawn_bounds()
        ),
        (1, crate::geometry::Rect::new(200.0, 200.0, 300.0, 280.0))
    );
    editor.click("Place start");
    editor.click_at(centre - vec2(50.0, 0.0) * px, PointerButton::Primary);
    assert_eq!(
        editor.setting("pen", "start"),
        Some(Setting::Value(Literal::Pair(150.0, 200.0)))
    );
}

#[test]
fn the_brush_paints_a_field_in_one_undo_step() {
    let mut editor = Editor::with_graph("p field.painted\na partition.uniform size=10; density=@p");
    editor.select("p");
    let (before, centre) = (editor.drawn_points(), editor.place_of("Preview"));
    editor.drag(centre, centre + vec2(100.0, 0.0));
    assert!(editor.drawn_points() > 3 * before);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.setting("p", "strokes"), None);
}

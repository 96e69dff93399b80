//! What the preview shows, and the handles, the pen and the brush that edit in it.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::*;
use crate::formats::Paint;

/// A labelled grid whose cells are inset by more and more across the page.
const GRADED: &str = "slope field.gradient from=2; to=8\n\
    cells partition.grid width=100; height=100; row_labels=[\"odd\", \"even\"]\n\
    inset map.inset pattern=@cells; distance=@slope";

fn is_all_painted_with(editor: &mut TestEditor, is_wanted: impl Fn(&Paint) -> bool) -> bool {
    let scene = editor.scene();
    scene.marks.iter().all(|mark| is_wanted(&mark.paint))
}

#[test]
fn every_node_has_a_thumbnail_and_any_can_be_previewed() {
    let mut editor = TestEditor::with_graph(GRADED);
    for id in ["slope", "cells", "inset"] {
        assert!(editor.app().thumbnails.get(&id.into()).is_some(), "{id}");
    }
    let output_points = editor.drawn_points();

    // A field is shown as shades, and the legend gives its lowest and highest samples.
    editor.select("slope");
    editor.press(Key::V);
    assert!(editor.says("2.03"));
    assert!(editor.says("7.97"));
    let is_fill = |paint: &Paint| matches!(paint, Paint::Fill(_));
    assert!(is_all_painted_with(&mut editor, is_fill));

    editor.click("Arrows");
    let is_stroke = |paint: &Paint| matches!(paint, Paint::Stroke(..));
    assert!(is_all_painted_with(&mut editor, is_stroke));

    editor.click("Show the output");
    assert_eq!(editor.drawn_points(), output_points);
}

#[test]
fn cells_tell_their_labels_and_are_coloured_by_them() {
    let mut editor = TestEditor::with_graph(GRADED);
    let on_a_cell = editor.centre_of("Preview") + vec2(40.0, 40.0);
    editor.harness.hover_at(on_a_cell);
    editor.wait_until(|editor| editor.says("Labels: odd"));

    editor.click("Colour by label");
    let mut fills = BTreeSet::new();
    for mark in &editor.scene().marks {
        if let Paint::Fill(fill) = mark.paint {
            fills.insert(fill);
        }
    }
    assert_eq!(fills.len(), 2);
    assert!(editor.says("even"));
}

#[test]
fn an_error_is_told_in_words_while_the_last_good_picture_stays() {
    let mut editor = TestEditor::with_preset("textures/hatched-shards");
    let before = editor.document();
    let good_scene = editor.scene();

    editor.select("hatching");
    editor.press(Key::Delete);
    assert!(editor.setting("fill", "fill").is_none());
    assert!(editor.document().main.parameter("spacing").is_none());
    assert!(editor.says("wire a pattern into \"fill\""));
    assert!(Arc::ptr_eq(&editor.scene(), &good_scene));

    editor.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.document(), before);
    assert!(!editor.says("wire a pattern"));
}

#[test]
fn a_gradient_is_dragged_by_its_handles() {
    let mut editor = TestEditor::with_graph(GRADED);
    editor.select("slope");

    let handle = editor.centre_of("Handle start");
    editor.drag(handle, editor.centre_of("Preview"));
    let middle_of_page = Setting::Value(Literal::Pair(0.5, 0.5));
    assert_eq!(editor.setting("slope", "start"), Some(middle_of_page));
}

#[test]
fn the_pen_draws_a_closed_shape_and_places_its_anchor() {
    let mut editor = TestEditor::with_graph("pen shape.drawn smooth=false");
    editor.select("pen");
    let centre = editor.centre_of("Preview");
    let zoom = editor.app().preview.zoom() as f32;

    // A click on the first corner closes the shape.
    for corner in [
        vec2(0.0, 0.0),
        vec2(100.0, 0.0),
        vec2(100.0, 80.0),
        vec2(0.0, 0.0),
    ] {
        editor.click_at(centre + corner * zoom);
    }
    assert_eq!(
        editor
            .preview_content()
            .picture
            .pattern
            .curves()
            .areas()
            .len(),
        1
    );
    assert_eq!(editor.drawn_bounds(), Rect::new(200.0, 200.0, 300.0, 280.0));

    editor.click("Place start");
    editor.click_at(centre - vec2(50.0, 0.0) * zoom);
    let anchor = Setting::Value(Literal::Pair(150.0, 200.0));
    assert_eq!(editor.setting("pen", "start"), Some(anchor));
}

#[test]
fn the_brush_paints_a_field_in_one_undo_step() {
    let lines = "p field.painted\na partition.uniform size=10; density=@p";
    let mut editor = TestEditor::with_graph(lines);
    editor.select("p");
    let before = editor.drawn_points();

    let centre = editor.centre_of("Preview");
    editor.drag(centre, centre + vec2(100.0, 0.0));
    assert!(editor.drawn_points() > 3 * before);

    editor.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.setting("p", "strokes"), None);
}

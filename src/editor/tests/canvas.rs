//! Adding, wiring, moving, copying and grouping nodes on the canvas.

use eframe::egui::MouseWheelUnit;

use super::*;
use crate::editor::canvas::cards;

const CHAIN: &str = "cells partition.grid\ninset map.inset pattern=@cells";

fn no_nodes_overlap(editor: &mut TestEditor) -> bool {
    let cards = cards::of_open_network(&editor.app().session);
    let rects: Vec<_> = cards.values().map(cards::Card::rect).collect();

    rects.iter().enumerate().all(|(index, rect)| {
        let earlier = &rects[..index];
        earlier.iter().all(|other| !other.intersects(*rect))
    })
}

/// The text that a Copy command puts on the clipboard.
fn copy(editor: &mut TestEditor) -> String {
    editor.harness.event(Event::Copy);
    editor.harness.step();

    for command in &editor.harness.output().platform_output.commands {
        if let egui::OutputCommand::CopyText(text) = command {
            return text.clone();
        }
    }
    panic!("nothing was copied");
}

/// A mouse wheel scrolls by lines, and a trackpad by points.
fn scroll(editor: &mut TestEditor, at: Pos2, unit: MouseWheelUnit, amount: f32) {
    editor.harness.hover_at(at);
    editor.send(Event::MouseWheel {
        unit,
        delta: vec2(0.0, amount),
        modifiers: Modifiers::NONE,
        phase: egui::TouchPhase::Move,
    });
}

#[test]
fn tab_finds_nodes_by_plain_words_and_they_never_land_on_others() {
    let mut editor = TestEditor::with_graph(CHAIN);
    editor.harness.hover_at(editor.header_of("inset"));

    for (words, id) in [
        ("voronoi", "uniform"),
        ("stipple", "stipple-shade"),
        ("hexagns", "hexagons"),
        ("for each face", "for-each-face"),
        ("comment", "note"),
    ] {
        editor.press(Key::Tab);
        editor.type_and_enter(words);
        assert_eq!(editor.app().session.active_node(), Some(id.into()));
    }

    assert!(no_nodes_overlap(&mut editor));
    assert!(editor.app().live.evaluation.picture.is_some());
}

#[test]
fn a_dropped_wire_offers_only_nodes_that_fit_and_a_right_click_unplugs_it() {
    let mut editor = TestEditor::blank();
    let pin = "Input pattern of output";

    editor.drag(editor.centre_of(pin), Pos2::new(300.0, 600.0));
    editor.type_text("rand");
    assert!(editor.says("Random cells"));
    assert!(editor.harness.query_by_label("Random").is_none());

    editor.press(Key::Enter);
    assert_eq!(editor.setting("output", "pattern"), wire_from("random"));

    editor.right_click_at(editor.centre_of(pin));
    assert_eq!(editor.setting("output", "pattern"), None);
}

#[test]
fn a_node_dropped_on_a_wire_is_spliced_in_as_one_undo_step() {
    let mut editor = TestEditor::with_graph(CHAIN);
    editor.add_at(60.0, 120.0, "smooth");
    let before = editor.document();

    let wire_start = editor.centre_of("Output of inset");
    let wire_end = editor.centre_of("Input pattern of output");
    let on_wire = wire_start.lerp(wire_end, 0.5);
    editor.drag(editor.header_of("smooth"), on_wire + vec2(45.0, -10.0));
    assert_eq!(editor.setting("smooth", "pattern"), wire_from("inset"));
    assert_eq!(editor.setting("output", "pattern"), wire_from("smooth"));
    assert!(no_nodes_overlap(&mut editor));

    editor.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.document(), before);
}

#[test]
fn loops_and_wrong_types_are_refused_in_words() {
    let mut editor = TestEditor::with_preset("textures/hatched-shards");
    let before = editor.document();

    editor.wire("fill", "shrink", "pattern");
    assert!(editor.says("would make a loop"));

    editor.wire("angle", "fill", "fill");
    assert!(editor.says("Random gives a number, but \"Fill\" takes a pattern"));
    assert_eq!(editor.document(), before);
}

#[test]
fn boxed_nodes_move_together_and_recompute_nothing() {
    let mut editor = TestEditor::with_graph(CHAIN);
    let before = editor.document();

    let box_corner = editor.header_of("cells") - vec2(160.0, 30.0);
    editor.drag(box_corner, editor.header_of("inset"));
    let header = editor.header_of("cells");
    editor.drag(header, header + vec2(0.0, 60.0));

    let after = editor.document();
    let moved_down = ["cells", "inset", "output"].map(|id| {
        let id = NodeId::from(id);
        after.main.nodes[&id].position[1] - before.main.nodes[&id].position[1]
    });
    assert_eq!(moved_down, [60, 60, 0]);
    let runs = &editor.app().live.evaluation.nodes;
    assert!(runs.values().all(|run| run.cached));

    // Tidying puts them back.
    editor.press(Key::L);
    assert_eq!(editor.document(), before);
}

#[test]
fn nodes_and_their_groups_are_copied_as_text_into_another_window() {
    let mut first = TestEditor::with_preset("textures/wallpaper-p31m");
    first.press_with(Modifiers::COMMAND, Key::A);
    let copied = copy(&mut first);

    let mut second = TestEditor::blank();
    second.send(Event::Paste(copied));
    second.press(Key::Home);
    second.wire("paint", "output", "pattern");
    assert!(second.document().groups.contains_key("pinwheel"));
    assert!(second.drawn_points() > 5000);
    assert!(no_nodes_overlap(&mut second));

    second.send(Event::Paste("a shopping list".into()));
    assert!(second.says("holds no nodes"));
}

#[test]
fn a_node_is_duplicated_bypassed_and_deleted_from_the_keyboard() {
    let mut editor = TestEditor::with_graph(CHAIN);
    let inset_bounds = editor.drawn_bounds();
    editor.select("inset");

    editor.press(Key::M);
    assert!(editor.drawn_bounds().width() > inset_bounds.width());
    editor.press(Key::M);
    assert_eq!(editor.drawn_bounds(), inset_bounds);

    editor.press_with(Modifiers::COMMAND, Key::D);
    assert_eq!(editor.setting("inset-2", "pattern"), wire_from("cells"));
    assert!(no_nodes_overlap(&mut editor));

    editor.press(Key::Delete);
    assert_eq!(editor.document().main.nodes.len(), 3);
}

#[test]
fn a_group_is_made_opened_given_an_input_and_taken_apart() {
    let mut editor = TestEditor::with_graph(CHAIN);
    editor.select("inset");
    editor.press_with(Modifiers::COMMAND, Key::G);
    editor.open_group("group");

    // The spare pin has an empty name, which leaves two spaces in its label.
    let spare_pin = editor.centre_of("Output  of (inputs)");
    editor.drag(spare_pin, editor.centre_of("Input distance of inset"));
    editor.click("Main graph");
    assert!(editor.says("Input distance of group"));

    editor.press_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::G);
    assert!(editor.document().groups.is_empty());
    assert_eq!(editor.setting("output", "pattern"), wire_from("inset"));
}

#[test]
fn a_wheel_zooms_and_two_fingers_pan_on_the_canvas_and_in_the_preview() {
    let mut editor = TestEditor::with_graph(CHAIN);
    let pin = |editor: &TestEditor| editor.centre_of("Output of cells");
    let span = |editor: &TestEditor| editor.centre_of("Output of inset") - pin(editor);
    let pin_before = pin(&editor);
    let span_before = span(&editor);
    let fitted_zoom = editor.app().preview.zoom();
    let on_canvas = Pos2::new(50.0, 800.0);
    let on_preview = editor.centre_of("Preview");

    scroll(&mut editor, on_canvas, MouseWheelUnit::Point, 30.0);
    assert_eq!(pin(&editor) - pin_before, vec2(0.0, 30.0));
    assert_eq!(span(&editor), span_before);

    scroll(&mut editor, on_canvas, MouseWheelUnit::Line, -1.0);
    assert!(span(&editor).x < 0.9 * span_before.x);

    scroll(&mut editor, on_preview, MouseWheelUnit::Line, 2.0);
    assert!(editor.app().preview.zoom() > 1.3 * fitted_zoom);

    editor.click("Fit");
    assert_eq!(editor.app().preview.zoom(), fitted_zoom);
}

#[test]
fn a_search_that_was_given_up_is_forgotten() {
    let mut editor = TestEditor::blank();
    editor.right_click_at(Pos2::new(40.0, 700.0));
    editor.type_text("random");
    editor.press(Key::Escape);

    editor.add_at(300.0, 120.0, "stripes");
    assert!(editor.document().main.nodes.contains_key(&"stripes".into()));
}

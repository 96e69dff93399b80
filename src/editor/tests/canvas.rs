use super::*;
use crate::editor::canvas::cards;

const CHAIN: &str = "cells partition.grid\ninset map.inset pattern=@cells";

fn none_overlap(editor: &mut Editor) -> bool {
    let rects: Vec<_> = cards::of(&editor.app().session)
        .values()
        .map(cards::Card::rect)
        .collect();
    rects
        .iter()
        .enumerate()
        .all(|(index, rect)| rects[..index].iter().all(|other| !other.intersects(*rect)))
}

#[test]
fn tab_finds_nodes_by_plain_words_and_they_never_land_on_others() {
    let mut editor = Editor::with_graph(CHAIN);
    editor.0.hover_at(editor.header_of("inset"));
    for (words, id) in [
        ("voronoi", "uniform"),
        ("stipple", "stipple-shade"),
        ("hexagns", "hexagons"),
        ("for each face", "for-each-face"),
        ("comment", "note"),
    ] {
        editor.press(Modifiers::NONE, Key::Tab);
        editor.type_and_enter(words);
        assert_eq!(editor.app().session.active(), Some(id.into()));
    }
    assert!(none_overlap(&mut editor) && editor.app().live.evaluation.picture.is_some());
}

#[test]
fn a_dropped_wire_offers_only_nodes_that_fit_and_a_right_click_unplugs_it() {
    let mut editor = Editor::new(Session::blank(crate::host::desktop()));
    editor.drag(
        editor.place_of("Input pattern of output"),
        Pos2::new(300.0, 600.0),
    );
    editor.0.event(Event::Text("rand".into()));
    editor.settle();
    assert!(editor.says("Random cells") && editor.0.query_by_label("Random").is_none());
    editor.press(Modifiers::NONE, Key::Enter);
    assert_eq!(editor.setting("output", "pattern"), wire("random"));
    editor.click_at(
        editor.place_of("Input pattern of output"),
        PointerButton::Secondary,
    );
    assert_eq!(editor.setting("output", "pattern"), None);
}

#[test]
fn a_node_dropped_on_a_wire_is_spliced_in_as_one_undo_step() {
    let mut editor = Editor::with_graph(CHAIN);
    editor.add_at(60.0, 120.0, "smooth");
    let (before, on_wire) = (
        editor.document(),
        editor
            .place_of("Output of inset")
            .lerp(editor.place_of("Input pattern of output"), 0.5),
    );
    editor.drag(editor.header_of("smooth"), on_wire + vec2(45.0, -10.0));
    assert_eq!(
        [
            editor.setting("smooth", "pattern"),
            editor.setting("output", "pattern")
        ],
        [wire("inset"), wire("smooth")]
    );
    assert!(none_overlap(&mut editor));
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.document(), before);
}

#[test]
fn loops_and_wrong_types_are_refused_in_words() {
    let mut editor = Editor::with_preset("textures/hatched-shards");
    let before = editor.document();
    editor.wire("fill", "shrink", "pattern");
    assert!(editor.says("would make a loop"));
    editor.wire("angle", "fill", "fill");
    assert!(editor.says("Random gives a number, but \"Fill\" takes a pattern"));
    assert_eq!(editor.document(), before);
}

#[test]
fn boxed_nodes_move_together_and_recompute_nothing() {
    let mut editor = Editor::with_graph(CHAIN);
    let before = editor.document();
    editor.drag(
        editor.header_of("cells") - vec2(160.0, 30.0),
        editor.header_of("inset"),
    );
    editor.drag(
        editor.header_of("cells"),
        editor.header_of("cells") + vec2(0.0, 60.0),
    );
    let moved = ["cells", "inset", "output"].map(|id| {
        editor.document().main.nodes[&id.into()].at[1] - before.main.nodes[&id.into()].at[1]
    });
    assert_eq!(moved, [60, 60, 0]);
    assert!(
        editor
            .app()
            .live
            .evaluation
            .nodes
            .values()
            .all(|run| run.cached)
    );
    editor.press(Modifiers::NONE, Key::L);
    assert_eq!(editor.document(), before);
}

#[test]
fn nodes_and_their_groups_are_copied_as_text_into_another_window() {
    let mut first = Editor::with_preset("textures/wallpaper-p31m");
    first.press(Modifiers::COMMAND, Key::A);
    first.0.event(Event::Copy);
    first.0.step();
    let copied = first
        .0
        .output()
        .platform_output
        .commands
        .iter()
        .find_map(|command| {
            if let egui::OutputCommand::CopyText(text) = command {
                Some(text.clone())
            } else {
                None
            }
        });
    let mut second = Editor::new(Session::blank(crate::host::desktop()));
    second.0.event(Event::Paste(copied.unwrap()));
    second.settle();
    second.press(Modifiers::NONE, Key::Home);
    second.wire("paint", "output", "pattern");
    assert!(
        second.document().groups.contains_key("pinwheel")
            && second.drawn_points() > 5000
            && none_overlap(&mut second)
    );
    second.0.event(Event::Paste("a shopping list".into()));
    second.settle();
    assert!(second.says("holds no nodes"));
}

#[test]
fn a_node_is_duplicated_bypassed_and_deleted_from_the_keyboard() {
    let mut editor = Editor::with_graph(CHAIN);
    let inset = editor.drawn_bounds();
    editor.select("inset");
    editor.press(Modifiers::NONE, Key::M);
    assert!(editor.drawn_bounds().width() > inset.width());
    editor.press(Modifiers::NONE, Key::M);
    assert_eq!(editor.drawn_bounds(), inset);
    editor.press(Modifiers::COMMAND, Key::D);
    assert!(editor.setting("inset-2", "pattern") == wire("cells") && none_overlap(&mut editor));
    editor.press(Modifiers::NONE, Key::Delete);
    assert_eq!(editor.document().main.nodes.len(), 3);
}

#[test]
fn a_group_is_made_opened_given_an_input_and_taken_apart() {
    let mut editor = Editor::with_graph(CHAIN);
    editor.select("inset");
    editor.press(Modifiers::COMMAND, Key::G);
    editor.click_at(editor.header_of("group"), PointerButton::Secondary);
    editor.click("Open the group");
    editor.drag(
        editor.place_of("Output  of (inputs)"),
        editor.place_of("Input distance of inset"),
    );
    editor.click("Main graph");
    assert!(editor.says("Input distance of group"));
    editor.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::G);
    assert!(
        editor.document().groups.is_empty() && editor.setting("output", "pattern") == wire("inset")
    );
}

#[test]
fn a_wheel_zooms_and_two_fingers_pan_on_the_canvas_and_in_the_preview() {
    let mut editor = Editor::with_graph(CHAIN);
    let scroll = |editor: &mut Editor, at, unit, y| {
        editor.0.hover_at(at);
        editor.0.event(Event::MouseWheel {
            unit,
            delta: vec2(0.0, y),
            modifiers: Modifiers::NONE,
            phase: egui::TouchPhase::Move,
        });
        editor.settle();
    };
    let span =
        |editor: &Editor| editor.place_of("Output of inset") - editor.place_of("Output of cells");
    let (pin, before, fitted, preview) = (
        editor.place_of("Output of cells"),
        span(&editor),
        editor.app().preview.zoom(),
        editor.place_of("Preview"),
    );
    scroll(
        &mut editor,
        Pos2::new(50.0, 800.0),
        egui::MouseWheelUnit::Point,
        30.0,
    );
    assert_eq!(
        (editor.place_of("Output of cells") - pin, span(&editor)),
        (vec2(0.0, 30.0), before)
    );
    scroll(
        &mut editor,
        Pos2::new(50.0, 800.0),
        egui::MouseWheelUnit::Line,
        -1.0,
    );
    assert!(span(&editor).x < 0.9 * before.x);
    scroll(&mut editor, preview, egui::MouseWheelUnit::Line, 2.0);
    assert!(editor.app().preview.zoom() > 1.3 * fitted);
    editor.click("Fit");
    assert_eq!(editor.app().preview.zoom(), fitted);
}

#[test]
fn a_search_that_was_given_up_is_forgotten() {
    let mut editor = Editor::new(Session::blank(crate::host::desktop()));
    editor.click_at(Pos2::new(40.0, 700.0), PointerButton::Secondary);
    editor.0.event(Event::Text("random".into()));
    editor.settle();
    editor.press(Modifiers::NONE, Key::Escape);
    editor.add_at(300.0, 120.0, "stripes");
    assert!(editor.document().main.nodes.contains_key(&"stripes".into()));
}

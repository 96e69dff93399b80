//! Filling a drawing's regions by clicking, from the dropped file to the export.

use std::path::PathBuf;

use super::*;
use crate::geometry::Point;
use crate::graph::edit::FillStack;

/// An editor that was given a drawing of four rows of four squares, in two colours, with a line
/// across the first. Squares are numbered from 0, row by row.
struct Colouring {
    editor: TestEditor,
    folder: tempfile::TempDir,
}

fn write_svg(path: &Path, elements: &str) {
    let svg_tag = r#"<svg xmlns="http://www.w3.org/2000/svg" width="480" height="480">"#;
    fs::write(path, format!("{svg_tag}{elements}</svg>")).unwrap();
}

fn write_squares(folder: &Path) -> PathBuf {
    let mut elements = String::new();
    for square in 0..16 {
        let Point { x, y } = middle_of(square) - (50.0, 50.0);
        let colour = ["#f2b45c", "#9fd0c4"][(square + square / 4) % 2];
        elements += &format!(r#"<path d="M{x} {y}h100v100h-100z" fill="{colour}"/>"#);
    }
    elements += r##"<path d="M60 60h50" stroke="#123456" stroke-width="3"/>"##;

    let path = folder.join("squares.svg");
    write_svg(&path, &elements);
    path
}

fn middle_of(square: usize) -> Point {
    let [column, row] = [square % 4, square / 4].map(|index| index as f64);
    Point::new(90.0 + 100.0 * column, 90.0 + 100.0 * row)
}

impl Colouring {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut editor = TestEditor::in_gallery();
        editor.drop_file(&write_squares(folder.path()));
        Self { editor, folder }
    }

    /// A point of the screen in a square, clear of the handles in its middle.
    fn spot(&mut self, square: usize) -> Pos2 {
        let offset = middle_of(square) + (-30.0, 30.0) - Point::new(240.0, 240.0);
        let offset = offset * self.editor.app().preview.zoom();
        self.editor.centre_of("Preview") + vec2(offset.x as f32, offset.y as f32)
    }

    fn click(&mut self, square: usize) {
        let spot = self.spot(square);
        self.editor.click_at(spot);
    }

    fn pick(&mut self, title: &str) {
        let search = self.editor.rect_of(Role::TextInput, "Find");
        self.editor.click_at(search.center());
        self.editor.press_with(Modifiers::COMMAND, Key::A);
        self.editor.type_and_enter(title);
        self.editor
            .click_at(self.editor.rect_of(Role::Button, title).center());
    }

    /// The squares that each fill has a point in, from the earliest fill to the latest.
    fn fills(&mut self) -> Vec<Vec<usize>> {
        let document = self.editor.document();
        let square_at = |point: Point| (0..16).find(|&it| middle_of(it).distance(point) < 50.0);
        let squares_of = |fill: &NodeId| {
            let points = document.main.points_of_fill(fill).into_iter();
            points.filter_map(square_at).collect()
        };
        let stack = FillStack::of(&document).unwrap();
        stack.fills.iter().map(squares_of).collect()
    }

    /// The number of drawn points well inside a square.
    fn points_in(&mut self, square: usize) -> usize {
        let inside = Rect::from_center_size(middle_of(square), (96.0, 96.0));
        let scene = self.editor.scene();
        let points = scene.marks.iter().flat_map(|mark| mark.paths.items());
        points.filter(|&&point| inside.contains(point)).count()
    }

    fn number(&mut self, node: &str, input: &str) -> f64 {
        match self.editor.setting(node, input) {
            Some(Setting::Value(Literal::Number(number))) => number,
            other => panic!("{input} is {other:?}"),
        }
    }
}

#[test]
fn a_dropped_drawing_is_filled_part_by_part_and_exported_to_the_bytes_that_render_gives() {
    let mut page = Colouring::new();
    assert_eq!(page.editor.app().view, AppView::Picture);
    assert!(page.editor.says("16 regions"));

    let titles = ["Stipple", "Pearls", "Vines", "Cracks", "Contour fill"];
    for (square, title) in (1..).zip(titles) {
        page.pick(title);
        page.click(square);
        assert!(page.points_in(square) > 20, "{title}");
    }
    assert_eq!(page.fills(), [[1], [2], [3], [4], [5]]);
    assert_eq!(page.points_in(6), 0);
    let scene = page.editor.scene();
    assert_eq!(scene.marks.last().unwrap().paint.colour().hex(), "#123456");

    let graph = page.folder.path().join("work.ron");
    page.editor.save_as(&graph);
    page.editor.export_with_defaults();
    let export = fs::read(page.folder.path().join("work.svg")).unwrap();
    assert!(export == rendered_svg(&graph));
}

#[test]
fn a_drag_fills_several_as_one_undo_step_and_shift_fills_all_of_a_colour() {
    let mut page = Colouring::new();
    let before = page.editor.document();

    let [from, to] = [4, 7].map(|square| page.spot(square));
    page.editor.drag(from, to);
    assert_eq!(page.fills(), [[4, 5, 6, 7]]);
    page.editor.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(page.editor.document(), before);

    page.editor.hold(Modifiers::SHIFT);
    page.click(1);
    let mut filled = page.fills().concat();
    filled.sort_unstable();
    assert_eq!(filled, [1, 3, 4, 6, 9, 11, 12, 14]);
}

#[test]
fn erasing_the_last_region_of_a_fill_takes_its_nodes_and_its_group_away() {
    let mut page = Colouring::new();
    let before = page.editor.document();

    page.click(5);
    page.click(6);
    page.editor.click("Plain #c8323c");
    page.click(6);
    assert_eq!(page.fills(), [[5], [6]]);

    page.editor.click("Erase");
    page.click(5);
    page.click(6);
    assert_eq!(page.editor.document(), before);
}

#[test]
fn more_fills_than_one_node_gathers_keep_their_order_and_lie_apart_on_the_canvas() {
    let mut page = Colouring::new();
    for square in 0..10 {
        page.pick("Hatching");
        page.click(square);
    }
    assert_eq!(page.fills().concat(), Vec::from_iter(0..10));
    assert_eq!(page.editor.document().groups.len(), 1);

    let cards = crate::editor::canvas::cards::of_open_network(&page.editor.app().session);
    for (id, card) in &cards {
        let overlapping = cards
            .values()
            .filter(|it| it.rect().intersects(card.rect()));
        assert_eq!(overlapping.count(), 1, "{id}");
    }
}

#[test]
fn the_selected_fill_has_its_patterns_sliders_and_handles_for_its_pose() {
    let mut page = Colouring::new();
    page.pick("Stipple");
    page.click(5);
    page.editor.click("Plain #c8323c");
    assert!(!page.editor.says("Dot size"));

    let spot = page.spot(5);
    page.editor.right_click_at(spot);
    let sparse = page.points_in(5);
    let slider = page.editor.slider("Spacing");
    page.editor.click_at(slider.left_center() + vec2(8.0, 0.0));
    assert!(page.points_in(5) > sparse);

    let centre = page.editor.centre_of("Handle position");
    let mut drag = |handle: &str, to: Pos2| page.editor.drag(page.editor.centre_of(handle), to);
    drag("Handle size", centre - vec2(0.0, 104.0));
    drag("Handle angle", centre + vec2(40.0, 40.0));
    drag("Handle position", centre + vec2(30.0, 0.0));

    assert!((page.number("fill", "size") - 4.0).abs() < 0.1);
    assert_eq!(page.number("fill", "angle"), 45.0);
    let moved = page.number("fill", "move_x") * page.editor.app().preview.zoom();
    assert!((moved - 30.0).abs() < 1.0);
    assert_eq!(page.fills(), [[5]]);

    // A click that does not drag is for the region under the handle.
    page.editor.click("Handle size");
    assert_eq!(page.fills()[0].len(), 2);
}

#[test]
fn one_button_fills_by_tone_around_what_was_clicked_and_rolls_again() {
    let mut page = Colouring::new();
    page.editor.click("Plain #c8323c");
    page.click(5);

    page.editor.click("🎲 Fill everything by tone");
    let first: Vec<usize> = (0..16).map(|square| page.points_in(square)).collect();
    assert_eq!(first[5], 0);
    assert!(first.iter().sum::<usize>() > 1000);

    page.editor.click("🎲 Roll the tones again");
    let second: Vec<usize> = (0..16).map(|square| page.points_in(square)).collect();
    assert!(first != second);

    let busiest = (1..16).max_by_key(|&square| second[square]).unwrap();
    page.editor.click("Erase");
    page.click(busiest);
    assert_eq!(page.points_in(busiest), 0);
}

#[test]
fn a_graph_of_my_own_fills_with_its_parameters_as_sliders() {
    let mut page = Colouring::new();
    let path = page.folder.path().join("mine.ron");
    let mine = presets::preset("textures/hatched-shards").unwrap();
    crate::graph::file::save(desktop(), &mine, &path).unwrap();

    page.editor.use_file(FilePurpose::FillWithGraph, &path);
    page.click(5);
    assert!(page.points_in(5) > 20);
    assert!(page.editor.says("Shard size"));
}

#[test]
fn the_gap_slider_closes_a_break_and_the_picture_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sketch.svg");
    let lines = "M40 40h400v400H40zM240 40V230M240 244V440";
    write_svg(
        &path,
        &format!(r#"<path d="{lines}" fill="none" stroke="black" stroke-width="2"/>"#),
    );

    let mut editor = TestEditor::blank();
    editor.drop_file(&path);
    assert!(editor.says("1 region") && editor.says("Show 0 closed gaps"));

    editor.click_at(editor.slider("Gap").right_center() - vec2(8.0, 0.0));
    assert!(editor.says("2 regions") && !editor.says("Show 0 closed gaps"));
}

#[test]
fn a_step_of_a_tangle_in_a_fill_is_changed_in_its_own_region_alone() {
    let mut page = Colouring::new();
    page.pick("Chequers");
    page.click(5);
    page.click(10);
    let before = [5, 10].map(|square| page.points_in(square));

    page.editor.click("Tangle steps");
    // The first click selects the step that inks every other square, and the second the split.
    page.click(10);
    page.click(10);
    page.editor.click("Circle");
    assert_eq!(page.points_in(5), before[0]);
    assert_ne!(page.points_in(10), before[1]);
}

#[test]
fn a_tangles_steps_are_clicked_on_the_large_picture() {
    let mut editor = TestEditor::with_preset("tangles/river");
    editor.click("Picture");
    let before = editor.document();

    editor.click("Preview");
    editor.click("Roll this step again");
    assert!(editor.document() != before && editor.says("Clear all edits"));
}

#[test]
fn another_drawing_never_replaces_unsaved_fills_unasked() {
    let mut page = Colouring::new();
    page.click(5);
    let other = page.folder.path().join("other.svg");
    write_figure(&other, 100);

    page.editor.drop_file(&other);
    page.editor.click_each(&["Start afresh", "Cancel"]);
    assert_eq!(page.fills(), [[5]]);

    page.editor.drop_file(&other);
    page.editor.click("Keep my fills");
    assert!(page.editor.says("other.svg"));
    assert_eq!(page.fills(), [[5]]);
}

#[test]
fn a_pattern_that_is_cut_to_a_drawing_keeps_its_colours_and_its_ink() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = TestEditor::with_preset("textures/hatched-shards");
    editor.click("Picture");
    editor.drop_file(&write_squares(folder.path()));

    let scene = editor.scene();
    let colours: Vec<String> = scene
        .marks
        .iter()
        .map(|it| it.paint.colour().hex())
        .collect();
    assert!(colours.contains(&"#f2b45c".into()) && colours.contains(&"#9fd0c4".into()));
    assert_eq!(colours.last().unwrap(), "#123456");
    assert!(editor.drawn_points() > 2000);
}

#[test]
fn a_dropped_bitmap_can_be_traced_and_filled() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scan.png");
    let ring = image::GrayImage::from_fn(400, 400, |x, y| {
        let distance = Point::new(x.into(), y.into()).distance(Point::new(200.0, 200.0));
        image::Luma([if (distance - 150.0).abs() < 3.0 {
            20
        } else {
            245
        }])
    });
    ring.save(&path).unwrap();

    let mut editor = TestEditor::in_gallery();
    editor.drop_file(&path);
    editor.click("Trace it and fill its regions");
    assert!(editor.says("1 region"));

    let traced = editor.drawn_points();
    editor.click("Preview");
    assert!(editor.drawn_points() > traced + 50);
}

#[test]
fn a_tangle_that_is_cut_to_a_drawing_cuts_its_regions_in_place_of_its_own_shape() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = TestEditor::with_graph(
        "s shape.circle radius=5
        g tangle.text
        t tangle.expand pattern=@s; grammar=@g",
    );
    editor.click("Picture");
    editor.drop_file(&write_squares(folder.path()));

    assert_eq!(editor.setting("t", "pattern"), wire_from("region"));
    assert!(!editor.document().main.nodes.contains_key(&"s".into()));
    assert!(editor.drawn_points() > 5000);
}

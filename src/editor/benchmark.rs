//! Measures the whole editor with no window: the time of a frame, and the wait for new pixels.
//!
//! The real [`App`] is fed made-up input, and its frames are tessellated but not shown.

use std::thread::sleep;
use std::time::Duration;

use eframe::egui::{self, Event, Modifiers, PointerButton, Pos2, Rect, pos2, vec2};

use super::app::{App, AppView};
use super::canvas::layout;
use super::home::Home;
use super::session::Session;
use crate::base::convert::floor_count;
use crate::base::{Error, Result};
use crate::geometry::{PageSize, Unit};
use crate::graph::{Document, Literal, NodeId, Setting, Wire, presets};
use crate::host::Host;
use crate::tangle::{Edit, Edits};

/// The pause between frames while a wait is timed. It is short, since it adds to the wait.
const SHORT_PAUSE: Duration = Duration::from_millis(2);
/// The pause between frames while the frames themselves are timed.
const FRAME_PAUSE: Duration = Duration::from_millis(10);

const OVER_CANVAS: Pos2 = pos2(300.0, 400.0);
const OVER_PREVIEW: Pos2 = pos2(1100.0, 200.0);

/// Runs the benchmark and returns its report. It is for `benches/editor.rs`, and is no part of the
/// API. Its error is text, because the crate's own error type is private.
pub fn benchmark_editor() -> Result<String, String> {
    measure_all().map_err(|error| error.to_string())
}

fn measure_all() -> Result<String> {
    let mut lines = Vec::new();
    measure_sliders(&mut lines)?;
    measure_tangle_edits(&mut lines)?;
    measure_large_graph(&mut lines)?;
    measure_large_picture(&mut lines)?;
    Ok(lines.join("\n") + "\n")
}

fn measure_sliders(lines: &mut Vec<String>) -> Result<()> {
    let mut waits = Vec::new();
    for name in presets::names().filter(|name| name.starts_with("textures/")) {
        let wait = median_slider_wait(presets::preset(name)?)
            .ok_or_else(|| Error::invalid(format!("{name} has no slider")))?;
        lines.push(format!("{name:32} {:6.1} ms", milliseconds(wait)));
        waits.push(wait);
    }

    lines.push(summary("slider to pixels", waits));
    Ok(())
}

/// The median wait for new pixels, over five new values of the first parameter that is a number.
fn median_slider_wait(document: Document) -> Option<Duration> {
    let mut parameters = document.main.parameters.iter().enumerate();
    let (index, start) = parameters.find_map(|(index, parameter)| match parameter.value {
        Some(Setting::Value(Literal::Number(number))) => Some((index, number)),
        _ => None,
    })?;

    let mut editor = HeadlessEditor::new(document, AppView::Picture);
    editor.run_until_drawn(SHORT_PAUSE);

    let mut waits = Vec::new();
    for percent in 1..=5_u8 {
        let value = start * (1.0 + 0.01 * f64::from(percent));
        let parameter = &mut editor.app.session.document.main.parameters[index];
        parameter.value = Some(Setting::Value(value.into()));
        waits.push(editor.wait_for_pixels());
    }

    waits.sort();
    Some(waits[waits.len() / 2])
}

fn measure_tangle_edits(lines: &mut Vec<String>) -> Result<()> {
    for name in ["tangles/from-grammar", "tangles/medallion"] {
        let waits = reroll_waits(presets::preset(name)?)
            .ok_or_else(|| Error::invalid(format!("{name} has no tangle")))?;
        let title = format!("{name}, an edit of one step to pixels");
        lines.push(summary(&title, waits));
    }
    Ok(())
}

/// The wait for new pixels after rolling each of a tangle's last steps again.
fn reroll_waits(document: Document) -> Option<Vec<Duration>> {
    let mut editor = HeadlessEditor::new(document, AppView::Picture);
    editor.run_until_drawn(SHORT_PAUSE);

    let tangle = NodeId::from("tangle");
    let history = editor.app.live.tangle_history(&tangle)?.clone();

    let mut waits = Vec::new();
    for step in history.steps.iter().rev().take(20) {
        let reroll = Edit {
            roll: 1,
            ..Edit::default()
        };
        let edits = Edits([(step.key, reroll)].into());
        let setting = Setting::Value(Literal::Text(edits.to_text()));

        editor
            .app
            .session
            .edit()
            .set(&tangle, "edits", Some(setting));
        waits.push(editor.wait_for_pixels());
    }
    Some(waits)
}

fn measure_large_graph(lines: &mut Vec<String>) -> Result<()> {
    let mut editor = HeadlessEditor::new(graph_with_nodes(200)?, AppView::Graph);
    editor.run_until_thumbnails_are_drawn();

    let frames = editor.pan_and_zoom(OVER_CANVAS);
    lines.push(summary("frames, panning 200 nodes, all in sight", frames));

    editor.run_frame(vec![Event::Zoom(3.5)]);
    let frames = editor.pan_and_zoom(OVER_CANVAS);
    lines.push(summary("frames, panning 200 nodes, zoomed in", frames));
    Ok(())
}

/// A graph of chains, each a grid and the nodes that change it. The count includes the output.
fn graph_with_nodes(count: usize) -> Result<Document> {
    const CHAIN_LENGTH: usize = 12;
    const MODIFIERS: [&str; 3] = ["map.inset", "style.fill", "map.transform-faces"];

    let mut session = Session::blank(crate::host::desktop());
    let mut previous = None;
    for index in 0..count - 1 {
        let starts_chain = index % CHAIN_LENGTH == 0;
        let kind = if starts_chain {
            "partition.grid"
        } else {
            MODIFIERS[index % MODIFIERS.len()]
        };

        let id = session.add_node(kind, [0, 0])?;
        if !starts_chain && let Some(node) = previous {
            let wire = Wire { node, output: None };
            session.edit().connect(&wire, &id, "pattern")?;
        }
        previous = Some(id);
    }

    layout::tidy(&mut session);
    Ok(session.document)
}

fn measure_large_picture(lines: &mut Vec<String>) -> Result<()> {
    let mut document = presets::preset("textures/cracks")?;
    document.set_size(PageSize::new(7200.0, 7200.0, Unit::Pixel));
    let mut editor = HeadlessEditor::new(document, AppView::Graph);

    let frames = editor.run_until_drawn(FRAME_PAUSE);
    let title = format!("frames, evaluating {} segments", editor.segment_count());
    lines.push(summary(&title, frames));

    let frames = editor.pan_and_zoom(OVER_PREVIEW);
    lines.push(summary("frames, panning and zooming them", frames));
    Ok(())
}

/// A line of the report, with the median, the 95th percentile and the longest of some times.
fn summary(title: &str, mut times: Vec<Duration>) -> String {
    times.sort();
    let last_index = (times.len() - 1) as f64;
    let quantile = |fraction: f64| milliseconds(times[floor_count(last_index * fraction)]);

    format!(
        "{title}: median {:.1} ms, 95% {:.1} ms, longest {:.1} ms, of {}",
        quantile(0.5),
        quantile(0.95),
        quantile(1.0),
        times.len()
    )
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

struct HeadlessEditor {
    host: &'static dyn Host,
    context: egui::Context,
    app: App,
}

impl HeadlessEditor {
    fn new(document: Document, view: AppView) -> Self {
        let context = egui::Context::default();
        let host = crate::host::desktop();
        crate::formats::fonts::use_fonts_of(host);

        let session = Session::new(host, document, None);
        let mut app = App::new(&context, Some(session), Home::new(host, None));
        app.view = view;
        Self { host, context, app }
    }

    /// Returns the time that the UI thread spent, up to the triangles for the graphics card.
    fn run_frame(&mut self, events: Vec<Event>) -> Duration {
        let input = egui::RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1400.0, 880.0))),
            events,
            ..Default::default()
        };

        let started = self.host.now();
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        let shapes = std::mem::take(&mut output.shapes);
        std::hint::black_box(self.context.tessellate(shapes, output.pixels_per_point));
        let elapsed = self.host.elapsed_since(started);

        // There is no graphics card to take the new textures.
        output.textures_delta.clear();
        elapsed
    }

    /// Runs frames until the picture is on the screen, pausing between them as a window would.
    /// Returns the time of each.
    fn run_until_drawn(&mut self, pause: Duration) -> Vec<Duration> {
        let mut frames = vec![self.run_frame(Vec::new())];
        while self.app.is_drawing() {
            sleep(pause);
            frames.push(self.run_frame(Vec::new()));
        }
        frames
    }

    fn run_until_thumbnails_are_drawn(&mut self) {
        loop {
            let frames = self.run_until_drawn(FRAME_PAUSE);
            let preview_was_idle = frames.len() == 1;
            if preview_was_idle && !self.app.thumbnails.is_busy() {
                return;
            }
            sleep(2 * FRAME_PAUSE);
        }
    }

    /// How long it takes for the last edit to reach the screen.
    fn wait_for_pixels(&mut self) -> Duration {
        let started = self.host.now();
        self.run_until_drawn(SHORT_PAUSE);
        self.host.elapsed_since(started)
    }

    /// Drags with the middle button for a second while zooming in. Returns the time of each frame.
    fn pan_and_zoom(&mut self, start: Pos2) -> Vec<Duration> {
        let middle_button = |pressed| Event::PointerButton {
            pos: start,
            button: PointerButton::Middle,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.run_frame(vec![Event::PointerMoved(start), middle_button(true)]);

        let mut frames = Vec::new();
        for distance in 0..100_u8 {
            sleep(FRAME_PAUSE);
            let pointer = start + vec2(distance.into(), 0.0);
            frames.push(self.run_frame(vec![Event::PointerMoved(pointer), Event::Zoom(1.004)]));
        }

        self.run_frame(vec![middle_button(false)]);
        frames
    }

    /// The number of straight segments in the picture on the screen.
    fn segment_count(&self) -> usize {
        let Some(content) = &self.app.live.content else {
            return 0;
        };
        let curves = content.picture.pattern.curves();
        curves.iter().map(|(points, _)| points.len() - 1).sum()
    }
}

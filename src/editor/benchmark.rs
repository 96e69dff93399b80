//! Measures the whole editor with no window: its frames, and the wait for new pixels.

use std::fmt::Write;
use std::time::{Duration, Instant};

use eframe::egui::{self, Event, Modifiers, PointerButton, Pos2, Rect, pos2, vec2};

use super::app::{App, View};
use super::canvas::layout;
use super::home::Home;
use super::session::Session;
use crate::base::Result;
use crate::geometry::{PageSize, Unit};
use crate::graph::{Document, Literal, Setting, Wire, presets};
use crate::tangle::{Edit, Edits, Step};

struct Rig {
    context: egui::Context,
    app: App,
}

impl Rig {
    fn new(document: Document, view: View) -> Self {
        let context = egui::Context::default();
        let host = crate::host::desktop();
        crate::formats::fonts::use_fonts_of(host);
        let mut rig = Self {
            app: App::new(
                &context,
                Some(Session::new(host, document, None)),
                Home::new(host, None),
            ),
            context,
        };
        rig.app.view = view;
        rig
    }

    /// The time that the UI thread spends on a frame, up to the triangles for the graphics card.
    fn frame(&mut self, events: Vec<Event>) -> Duration {
        let input = egui::RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1400.0, 880.0))),
            events,
            ..Default::default()
        };
        let started = Instant::now();
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        std::hint::black_box(
            self.context
                .tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point),
        );
        let took = started.elapsed();
        output.textures_delta.clear();
        took
    }

    /// Runs frames until the picture is on the screen, resting between them as a window would.
    fn settle(
        &mut self,
        rest: Duration,
        mut events: impl FnMut(usize) -> Vec<Event>,
    ) -> Vec<Duration> {
        let mut frames = vec![self.frame(events(0))];
        while self.app.is_drawing() {
            std::thread::sleep(rest);
            frames.push(self.frame(events(frames.len())));
        }
        frames
    }

    /// Drags with the middle button for a second, and turns the wheel.
    fn pan_and_zoom(&mut self, at: Pos2) -> Vec<Duration> {
        let button = |pressed| Event::PointerButton {
            pos: at,
            button: PointerButton::Middle,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.frame(vec![Event::PointerMoved(at), button(true)]);
        let step = |frame: u8| {
            std::thread::sleep(Duration::from_millis(10));
            self.frame(vec![
                Event::PointerMoved(at + vec2(frame.into(), 0.0)),
                Event::Zoom(1.004),
            ])
        };
        let frames = (0..100).map(step).collect();
        self.frame(vec![button(false)]);
        frames
    }
}

/// The median, the 95th percentile and the longest, in ms.
fn spread(mut times: Vec<Duration>) -> String {
    times.sort();
    let at = |share: f64| times[((times.len() - 1) as f64 * share) as usize].as_secs_f64() * 1000.0;
    format!(
        "median {:.1} ms, 95% {:.1} ms, longest {:.1} ms, of {}",
        at(0.5),
        at(0.95),
        at(1.0),
        times.len()
    )
}

/// The median wait over a few new values of a preset's first slider.
fn slider_wait(document: Document) -> Option<Duration> {
    let number = |value: &Option<Setting>| {
        if let Some(Setting::Value(Literal::Number(number))) = value {
            Some(*number)
        } else {
            None
        }
    };
    let (place, start) = document
        .main
        .parameters
        .iter()
        .enumerate()
        .find_map(|(place, own)| Some((place, number(&own.value)?)))?;
    let mut rig = Rig::new(document, View::Simple);
    rig.settle(Duration::from_millis(2), |_| Vec::new());
    let wait = |step: u8| {
        rig.app.session.document.main.parameters[place].value = Some(Setting::Value(
            (start * (1.0 + 0.01 * f64::from(step))).into(),
        ));
        let started = Instant::now();
        rig.settle(Duration::from_millis(2), |_| Vec::new());
        started.elapsed()
    };
    let mut waits: Vec<_> = (1..=5).map(wait).collect();
    waits.sort();
    Some(waits[2])
}

/// The wait for new pixels after rolling each of a tangle's last steps again.
fn edit_waits(document: Document) -> Option<Vec<Duration>> {
    let (mut rig, id) = (Rig::new(document, View::Simple), "tangle".into());
    rig.settle(Duration::from_millis(2), |_| Vec::new());
    let history = rig.app.live.history_of(&id)?.clone();
    let wait = |step: &Step| {
        let edits = Edits(
            [(
                step.key,
                Edit {
                    roll: 1,
                    ..Edit::default()
                },
            )]
            .into(),
        );
        rig.app.session.edit().set(
            &id,
            "edits",
            Some(Setting::Value(Literal::Text(edits.to_text()))),
        );
        let started = Instant::now();
        rig.settle(Duration::from_millis(2), |_| Vec::new());
        started.elapsed()
    };
    Some(history.steps.iter().rev().take(20).map(wait).collect())
}

fn many_nodes(count: usize) -> Result<Document> {
    let mut session = Session::blank(crate::host::desktop());
    let mut last = None;
    for number in 0..count - 1 {
        let kind = if number % 12 == 0 {
            "partition.grid"
        } else {
            ["map.inset", "style.fill", "map.transform-faces"][number % 3]
        };
        let id = session.add(kind, [0, 0])?;
        if let Some(node) = last.replace(id.clone()).filter(|_| number % 12 != 0) {
            session
                .edit()
                .connect(&Wire { node, output: None }, &id, "pattern")?;
        }
    }
    layout::tidy(&mut session);
    Ok(session.document)
}

/// Runs the benchmark and returns its report. It is for `benches/editor.rs` and is no part of the API.
pub fn benchmark_editor() -> Result<String> {
    let (mut report, mut waits) = (String::new(), Vec::new());
    let mut say = |line: String| _ = writeln!(report, "{line}");
    for name in presets::names().filter(|name| name.starts_with("textures/")) {
        let wait = slider_wait(presets::preset(name)?).ok_or(format!("{name} has no slider"))?;
        say(format!("{name:32} {:6.1} ms", wait.as_secs_f64() * 1000.0));
        waits.push(wait);
    }
    say(format!("slider to pixels: {}", spread(waits)));

    for name in ["tangles/from-grammar", "tangles/medallion"] {
        let waits = edit_waits(presets::preset(name)?).ok_or(format!("{name} has no tangle"))?;
        say(format!(
            "{name}, an edit of one step to pixels: {}",
            spread(waits)
        ));
    }

    let mut rig = Rig::new(many_nodes(200)?, View::Graph);
    while rig.settle(Duration::from_millis(10), |_| Vec::new()).len() > 1
        || rig.app.thumbnails.worker.is_busy()
    {
        std::thread::sleep(Duration::from_millis(20));
    }
    say(format!(
        "frames, panning 200 nodes, all in sight: {}",
        spread(rig.pan_and_zoom(pos2(300.0, 400.0)))
    ));
    rig.frame(vec![Event::Zoom(3.5)]);
    say(format!(
        "frames, panning 200 nodes, zoomed in: {}",
        spread(rig.pan_and_zoom(pos2(300.0, 400.0)))
    ));

    let mut large = presets::preset("textures/cracks")?;
    large.set_size(PageSize::new(7200.0, 7200.0, Unit::Pixel));
    let mut rig = Rig::new(large, View::Graph);
    let frames = rig.settle(Duration::from_millis(10), |_| Vec::new());
    let segments = rig.app.live.sight.as_ref().map_or(0, |sight| {
        sight
            .picture
            .pattern
            .curves()
            .iter()
            .map(|(points, _)| points.len() - 1)
            .sum()
    });
    say(format!(
        "frames, evaluating {segments} segments: {}",
        spread(frames)
    ));
    say(format!(
        "frames, panning and zooming them: {}",
        spread(rig.pan_and_zoom(pos2(1100.0, 200.0)))
    ));
    Ok(report)
}

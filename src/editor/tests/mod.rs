//! Tests that drive the whole editor as a person would, with no window.
//!
//! Each starts a [`TestEditor`], clicks and types in it, and then looks at the document, the
//! picture or the files that were written. The files of tests share the imports and helpers below.

mod canvas;
mod driver;
mod files;
mod filling;
mod growth;
mod inspector;
mod packs;
mod preview;
mod repeats;
mod start;
mod tangles;

use std::fs;
use std::path::Path;

use eframe::egui::accesskit::Role;
use eframe::egui::{self, Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::kittest::Queryable;

use self::driver::TestEditor;
use super::app::AppView;
use super::files::FilePurpose;
use super::session::Session;
use crate::Graph;
use crate::formats::Format;
use crate::geometry::Rect;
use crate::graph::{Literal, NodeId, Setting, presets};
use crate::host::desktop;

fn preset_session(name: &str) -> Session {
    Session::new(desktop(), presets::preset(name).unwrap(), None)
}

/// See [`crate::library::tests::graph`] for how the lines are written.
fn graph_session(lines: &str) -> Session {
    Session::new(desktop(), crate::library::tests::graph(lines), None)
}

/// The setting of an input that is wired to a node.
fn wire_from(node: &str) -> Option<Setting> {
    Some(NodeId::from(node).into())
}

/// Writes an SVG file of a white circle on a black page of 300 px.
fn write_figure(path: &Path, radius: u32) {
    let svg_tag = r#"<svg xmlns="http://www.w3.org/2000/svg" width="300" height="300">"#;
    let page = r#"<rect width="300" height="300"/>"#;
    let circle = format!(r#"<circle cx="150" cy="150" r="{radius}" fill="white"/>"#);
    fs::write(path, format!("{svg_tag}{page}{circle}</svg>")).unwrap();
}

/// The file that the public API gives for a graph, with no editor involved.
fn rendered(graph: &Graph, format: Format) -> Vec<u8> {
    let picture = crate::Renderer::default().render(graph).unwrap();
    picture.encode(format).unwrap()
}

/// The SVG that the public API gives for the graph in a file.
fn rendered_svg(path: &Path) -> Vec<u8> {
    rendered(&Graph::open(path).unwrap(), Format::Svg)
}

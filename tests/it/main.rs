//! Tests of the `inkloom` program from outside, in one binary so that it links once.
//!
//! Each test runs the program in a temporary folder of its own, with its own home for packs.

mod any_file;
mod command_line;
mod compatibility;
mod exports;
#[cfg(unix)]
mod failed_writes;
mod formats;
mod layers;
mod map_data;
mod ordinary_files;
mod packs;
mod presets;
mod sharing;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

/// A working folder to run the program in. It starts empty, and is removed when this is dropped.
struct Workspace {
    folder: TempDir,
}

impl Workspace {
    fn new() -> Self {
        Self {
            folder: tempfile::tempdir().unwrap(),
        }
    }

    fn root(&self) -> &Path {
        self.folder.path()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn read_json(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    /// The program, with no display. The arguments are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_inkloom"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.root())
            .env("INKLOOM_HOME", self.path(".home"))
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    /// Runs the program, which may fail.
    fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// Runs the program, which may fail, and gives its standard error.
    fn stderr_of(&self, arguments: &str) -> String {
        stderr(&self.run(arguments))
    }

    /// Runs the program, which must succeed, and gives its standard output.
    #[track_caller]
    fn succeed(&self, arguments: &str) -> Vec<u8> {
        let output = self.run(arguments);
        assert!(output.status.success(), "{arguments}: {}", stderr(&output));
        output.stdout
    }

    /// Runs the program, which must succeed, and gives its standard output as text.
    #[track_caller]
    fn stdout_of(&self, arguments: &str) -> String {
        String::from_utf8(self.succeed(arguments)).unwrap()
    }
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

/// A path in this repository.
fn repository_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// An SVG document with these attributes on its root.
fn svg(attributes: &str, body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {attributes}>{body}</svg>"#)
}

/// The title of an SVG document, as an XML parser reads it.
fn svg_title(svg: &str) -> String {
    let xml = usvg::roxmltree::Document::parse(svg).unwrap();
    let title = xml.descendants().find(|node| node.has_tag_name("title"));
    title.unwrap().text().unwrap().into()
}

fn decode_image(bytes: &[u8]) -> image::RgbaImage {
    image::load_from_memory(bytes).unwrap().into_rgba8()
}

//! The source keeps to the layers that `docs/architecture.md` gives it.
//!
//! These tests read the files under `src/` as text. Test code is whatever is in a file or folder
//! called `tests`, or in a `mod tests` at the end of a file.

use std::fs;
use std::path::{Path, PathBuf};

use crate::repository_path;

/// The layers that hold the five methods of making patterns. None may use another.
const METHODS: [&str; 5] = ["texture", "tangle", "growth", "by_example", "terrain"];

/// The layers that may reach the system directly. All others go through the `Host` trait.
const MAY_USE_SYSTEM: [&str; 3] = ["host", "cli", "editor"];
/// The modules of the standard library that reach the system.
const SYSTEM_MODULES: [&str; 3] = ["fs", "thread", "env"];

/// What may know whether the editor is built.
const MAY_GATE_ON_EDITOR: [&str; 3] = ["lib.rs", "cli", "editor"];

struct SourceFile {
    /// From `src/`.
    path: PathBuf,
    text: String,
}

impl SourceFile {
    /// The folder of `src/` that it is in, or its own name if it lies directly in `src/`.
    fn layer(&self) -> &str {
        self.path.iter().next().unwrap().to_str().unwrap()
    }

    fn is_in_a_folder(&self) -> bool {
        self.path.iter().count() > 1
    }

    fn text_without_tests(&self) -> &str {
        let module_path = self.path.with_extension("");
        if module_path.iter().any(|part| part == "tests") {
            return "";
        }
        self.text.split("\nmod tests {").next().unwrap()
    }
}

fn source_files() -> Vec<SourceFile> {
    let root = repository_path("src");
    let mut files = Vec::new();
    collect_source_files(&root, &root, &mut files);

    assert!(!files.is_empty());
    files
}

fn collect_source_files(root: &Path, folder: &Path, files: &mut Vec<SourceFile>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            collect_source_files(root, &path, files);
        } else if path.extension().is_some_and(|suffix| suffix == "rs") {
            files.push(SourceFile {
                path: path.strip_prefix(root).unwrap().into(),
                text: fs::read_to_string(&path).unwrap(),
            });
        }
    }
}

/// The first column of the table of layers, from top to bottom.
fn documented_layers() -> Vec<&'static str> {
    include_str!("../../docs/architecture.md")
        .lines()
        .filter(|line| line.starts_with("| `"))
        .map(|row| row.split('`').nth(1).unwrap())
        .collect()
}

/// Splits code at all that cannot be part of a name. The first word is empty if none starts it.
fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
}

fn without_comment_lines(text: &str) -> String {
    let is_code = |line: &&str| !line.trim_start().starts_with("//");
    let lines: Vec<&str> = text.lines().filter(is_code).collect();
    lines.join("\n")
}

/// The ways to the files, the clock, threads and the environment that some source text names.
fn system_uses(text: &str) -> Vec<String> {
    let code = without_comment_lines(text);
    let mut uses = Vec::new();

    for rest in code.split("std::").skip(1) {
        // An import such as `use std::{env, io};` names several modules.
        let names: Vec<&str> = if rest.starts_with('{') {
            words(rest.split(';').next().unwrap()).collect()
        } else {
            words(rest).take(1).collect()
        };
        for module in SYSTEM_MODULES {
            if names.contains(&module) {
                uses.push(format!("std::{module}"));
            }
        }
    }

    if words(&code).any(|word| word == "Instant") {
        uses.push("Instant".into());
    }
    if code.contains("SystemTime::now") {
        uses.push("SystemTime::now".into());
    }
    uses
}

#[test]
fn each_folder_uses_only_those_above_it() {
    let layers = documented_layers();

    for file in source_files().iter().filter(|file| file.is_in_a_folder()) {
        let layer = file.layer();
        let Some(row) = layers.iter().position(|&listed| listed == layer) else {
            panic!("docs/architecture.md has no row for {layer}");
        };

        for rest in file.text_without_tests().split("crate::").skip(1) {
            let used = words(rest).next().unwrap();
            let is_other_method =
                used != layer && METHODS.contains(&layer) && METHODS.contains(&used);

            let path = file.path.display();
            assert!(layers[..=row].contains(&used), "{path} uses {used}");
            assert!(!is_other_method, "{path} uses {used}");
        }
    }
}

#[test]
fn only_the_host_the_command_line_and_the_editor_reach_the_system() {
    for file in source_files() {
        if !MAY_USE_SYSTEM.contains(&file.layer()) {
            let uses = system_uses(file.text_without_tests());
            let path = file.path.display();
            assert!(uses.is_empty(), "{path} must use the Host, not {uses:?}");
        }
    }
}

#[test]
fn a_use_of_the_system_is_found_however_it_is_written() {
    assert_eq!(system_uses("std::fs::read(path)"), ["std::fs"]);
    assert_eq!(system_uses("use std::thread;"), ["std::thread"]);
    assert_eq!(system_uses("use std::{\n env,\n io,\n};"), ["std::env"]);
    assert_eq!(system_uses("use std::time::Instant;"), ["Instant"]);
    assert_eq!(system_uses("SystemTime::now()"), ["SystemTime::now"]);

    assert!(system_uses("use std::{fmt, io}; let thread = env!(\"A\");").is_empty());
    assert!(system_uses("// Unlike std::fs, this needs no disk.").is_empty());
}

#[test]
fn no_layer_below_the_editor_knows_whether_it_is_built() {
    for file in source_files() {
        let code = without_comment_lines(&file.text).replace(char::is_whitespace, "");
        let gates_on_editor = code.contains(r#"feature="editor""#);

        assert!(
            !gates_on_editor || MAY_GATE_ON_EDITOR.contains(&file.layer()),
            "{} depends on the feature \"editor\"",
            file.path.display()
        );
    }
}

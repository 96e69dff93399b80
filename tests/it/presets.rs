//! What must hold for all the presets that ship with the program.

use std::fs;

use serde_json::Value;

use crate::{Workspace, repository_path};

fn list_presets(workspace: &Workspace) -> Vec<Value> {
    serde_json::from_slice(&workspace.succeed("presets --json")).unwrap()
}

/// The names of all the presets. It also checks that each has a title and a description.
fn preset_names(workspace: &Workspace) -> Vec<String> {
    let mut names = Vec::new();
    for preset in list_presets(workspace) {
        let name = preset["name"].as_str().unwrap();
        assert_ne!(preset["title"], "", "{name}");
        assert_ne!(preset["description"], "", "{name}");
        names.push(name.to_owned());
    }

    assert!(!names.is_empty());
    names
}

/// Whether a preset is an example in one of the packs under `nodes/`.
fn is_from_pack(name: &str) -> bool {
    let folder = name.split('/').next().unwrap();
    repository_path("nodes").join(folder).is_dir()
}

#[test]
fn every_preset_is_sound_and_draws_the_same_bytes_on_any_number_of_threads() {
    let workspace = Workspace::new();
    for name in preset_names(&workspace) {
        workspace.succeed(&format!("check {name}"));

        let render = format!("render {name} --size 300x300");
        let on_one_thread = workspace.stdout_of(&format!("{render} --threads 1"));
        let on_three_threads = workspace.stdout_of(&format!("{render} --threads 3"));
        assert!(on_one_thread == on_three_threads, "{name}");
        assert!(on_one_thread.contains("<path"), "{name}");
    }
}

#[test]
fn every_preset_is_written_as_the_editor_would_save_it() {
    let workspace = Workspace::new();
    for name in preset_names(&workspace) {
        if is_from_pack(&name) {
            continue;
        }

        let graph = inkloom::Graph::open(&name).unwrap();
        graph.save(workspace.path("saved.ron")).unwrap();

        let source = fs::read_to_string(repository_path(&format!("presets/{name}.ron"))).unwrap();
        assert_eq!(workspace.read_text("saved.ron"), source, "{name}");
    }
}

#[test]
fn another_seed_gives_another_picture() {
    let workspace = Workspace::new();
    for name in [
        "textures/uniform-cells",
        "textures/cracks",
        "textures/jigsaw",
    ] {
        assert_ne!(
            workspace.succeed(&format!("render {name} --seed 1")),
            workspace.succeed(&format!("render {name} --seed 2"))
        );
    }
}

#[test]
fn every_preset_but_the_tools_has_three_to_eight_parameters() {
    for preset in list_presets(&Workspace::new()) {
        let name = preset["name"].as_str().unwrap();
        if name.starts_with("tools/") {
            continue;
        }

        let parameters = preset["parameters"].as_array().unwrap();
        assert!((3..=8).contains(&parameters.len()), "{name}");
        for parameter in parameters {
            assert!(parameter["type"].is_string(), "{name}");
        }
    }
}

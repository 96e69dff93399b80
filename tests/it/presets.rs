use super::Desk;

fn names(desk: &Desk) -> Vec<String> {
    let presets: Vec<serde_json::Value> =
        serde_json::from_slice(&desk.succeed("presets --json")).unwrap();
    assert!(
        !presets.is_empty()
            && presets
                .iter()
                .all(|preset| preset["title"] != "" && preset["description"] != "")
    );
    presets
        .iter()
        .map(|preset| preset["name"].as_str().unwrap().into())
        .collect()
}

#[test]
fn every_preset_is_sound_and_draws_the_same_bytes_on_any_number_of_threads() {
    let desk = Desk::new();
    for name in names(&desk) {
        desk.succeed(&format!("check {name}"));
        let [one, three] = [1, 3].map(|threads| {
            desk.succeed(&format!("render {name} --size 300x300 --threads {threads}"))
        });
        assert!(
            one == three && String::from_utf8_lossy(&one).contains("<path"),
            "{name}"
        );
    }
}

#[test]
fn every_preset_is_written_as_the_editor_would_save_it() {
    let desk = Desk::new();
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let is_from_pack = |name: &str| {
        name.split('/')
            .next()
            .is_some_and(|pack| folder.join("nodes").join(pack).is_dir())
    };
    for name in names(&desk).into_iter().filter(|name| !is_from_pack(name)) {
        inkloom::Graph::open(&name)
            .unwrap()
            .save(desk.path("saved.ron"))
            .unwrap();
        let source = std::fs::read_to_string(folder.join(format!("presets/{name}.ron"))).unwrap();
        assert_eq!(
            String::from_utf8_lossy(&desk.read("saved.ron")),
            source,
            "{name}"
        );
    }
}

#[test]
fn another_seed_gives_another_picture() {
    let desk = Desk::new();
    for name in [
        "textures/uniform-cells",
        "textures/cracks",
        "textures/jigsaw",
    ] {
        assert_ne!(
            desk.succeed(&format!("render {name} --seed 1")),
            desk.succeed(&format!("render {name} --seed 2"))
        );
    }
}

#[test]
fn every_preset_but_the_tools_has_three_to_six_parameters() {
    let presets: Vec<serde_json::Value> =
        serde_json::from_slice(&Desk::new().succeed("presets --json")).unwrap();
    for preset in presets
        .iter()
        .filter(|preset| !preset["name"].as_str().unwrap().starts_with("tools/"))
    {
        let parameters = preset["parameters"].as_array().unwrap();
        assert!(
            (3..=6).contains(&parameters.len())
                && parameters
                    .iter()
                    .all(|parameter| parameter["type"].is_string()),
            "{}",
            preset["name"]
        );
    }
}

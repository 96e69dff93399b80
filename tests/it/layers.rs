//! The source keeps to the layers that the manual gives it.

use std::fs;
use std::path::Path;

/// The text of every source file under a folder, without its tests.
fn source(path: &Path) -> String {
    if path.file_stem().is_some_and(|name| name == "tests") {
        String::new()
    } else if path.is_dir() {
        fs::read_dir(path)
            .unwrap()
            .map(|entry| source(&entry.unwrap().path()))
            .collect()
    } else {
        fs::read_to_string(path)
            .unwrap()
            .split("\nmod tests {")
            .next()
            .unwrap()
            .into()
    }
}

#[test]
fn each_folder_uses_only_those_above_it() {
    let rows = include_str!("../../docs/architecture.md")
        .lines()
        .filter(|line| line.starts_with("| `"));
    let layers: Vec<&str> = rows.map(|row| row.split('`').nth(1).unwrap()).collect();
    let methods = ["texture", "tangle", "growth", "by_example", "terrain"];
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for folder in folders.filter(|path| path.is_dir()) {
        let own = folder.file_name().unwrap().to_str().unwrap();
        let height = layers.iter().position(|&layer| layer == own).expect(own);
        for rest in source(&folder).split("crate::").skip(1) {
            let used = rest
                .split(|letter: char| !letter.is_ascii_lowercase() && letter != '_')
                .next()
                .unwrap();
            let is_other_method = used != own && methods.contains(&own) && methods.contains(&used);
            assert!(
                layers[..=height].contains(&used) && !is_other_method,
                "{own} uses {used}"
            );
        }
    }
}

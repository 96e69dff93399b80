//! Lists the files under `presets/` and `nodes/`, so that they ship inside the binary.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn files_under(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files_under(&path, found)?
        } else {
            found.push(path)
        }
    }
    Ok(())
}

fn list(folder: &str) -> io::Result<()> {
    println!("cargo::rerun-if-changed={folder}");
    let mut files = Vec::new();
    files_under(Path::new(folder), &mut files)?;
    // File managers leave hidden files about.
    files.retain(|path| {
        !path
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    });
    files.sort();
    if env::var_os("CARGO_FEATURE_BY_EXAMPLE").is_none() {
        files.retain(|path| !path.iter().any(|part| part == "by-example"));
    }
    let entry = |path: &PathBuf| {
        let name = path
            .iter()
            .skip(1)
            .map(|part| part.to_string_lossy())
            .collect::<Vec<_>>()
            .join("/");
        format!(
            "({name:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/{folder}/\", {name:?}))),\n"
        )
    };
    let list = format!("&[\n{}]", files.iter().map(entry).collect::<String>());
    fs::write(
        Path::new(&env::var_os("OUT_DIR").unwrap_or_default())
            .join(folder)
            .with_extension("rs"),
        list,
    )
}

fn main() -> io::Result<()> {
    ["presets", "nodes"].into_iter().try_for_each(list)
}

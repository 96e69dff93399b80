//! Lists the files under `presets/` and `nodes/`, so that they ship inside the binary.
//!
//! For each folder it writes `FOLDER.rs` into `OUT_DIR`. That holds one expression: a slice of
//! `(name, bytes)`, sorted by path, where a name is the path within the folder.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    write_file_list("presets")?;
    write_file_list("nodes")
}

fn write_file_list(folder: &str) -> io::Result<()> {
    println!("cargo::rerun-if-changed={folder}");

    let mut files = Vec::new();
    collect_files(Path::new(folder), &mut files)?;
    files.retain(|path| is_shipped(path));
    files.sort();

    let entries: String = files.iter().map(|path| list_entry(folder, path)).collect();
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let list_file = out_dir.join(folder).with_extension("rs");
    fs::write(list_file, format!("&[\n{entries}]"))
}

/// Adds the files in a folder and in all the folders below it.
fn collect_files(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect_files(&path, files)?;
        } else {
            files.push(path);
        }
    }
    Ok(())
}

fn is_shipped(path: &Path) -> bool {
    // File managers leave hidden files about.
    let name = path.file_name().unwrap_or_default();
    if name.as_encoded_bytes().starts_with(b".") {
        return false;
    }

    let needs_by_example = path.iter().any(|part| part == "by-example");
    !needs_by_example || env::var_os("CARGO_FEATURE_BY_EXAMPLE").is_some()
}

/// The line of Rust that embeds one file. Its name has forward slashes on every system.
fn list_entry(folder: &str, path: &Path) -> String {
    let within_folder = path.iter().skip(1);
    let parts: Vec<_> = within_folder.map(|part| part.to_string_lossy()).collect();
    let name = parts.join("/");

    let full_path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/{folder}/", {name:?})"#);
    format!("({name:?}, include_bytes!({full_path})),\n")
}

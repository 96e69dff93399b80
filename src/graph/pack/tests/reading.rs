//! Which archives and folders are read as packs, and why the others are refused.

use std::fs;

use super::PackFixture;
use crate::base::Place;
use crate::base::limits::{PACK_BYTES, PACK_FILES};
use crate::formats::archive::{self, FileTree};
use crate::graph::pack::{Pack, PackOrigin};
use crate::library;

impl PackFixture {
    /// Checks that an archive is refused for the expected reason, and that nothing is written.
    #[track_caller]
    fn assert_refused(&self, archive: &[u8], expected: &str) {
        fs::write(self.path("bad.inkpack"), archive).unwrap();
        let error = self.install_error("bad.inkpack");
        assert!(error.contains(expected), "{error}");

        // There are still only `lace` and the archive.
        let entries = fs::read_dir(self.root.path()).unwrap();
        assert_eq!(entries.count(), 2, "{error}");
    }

    /// An archive of the pack `lace`, with one file added or replaced.
    fn archive_with(&self, name: &str, content: impl Into<Vec<u8>>) -> Vec<u8> {
        let mut files = self.files();
        files.insert(name.into(), content.into());
        archive::zip(&files).unwrap()
    }

    /// The zip writer tidies unsafe names, so a placeholder is written and then overwritten.
    fn archive_with_raw_name(&self, name: &str) -> Vec<u8> {
        let placeholder = "Z".repeat(name.len());
        let mut bytes = self.archive_with(&placeholder, "");
        while let Some(start) = find(&bytes, placeholder.as_bytes()) {
            bytes[start..start + name.len()].copy_from_slice(name.as_bytes());
        }
        bytes
    }
}

fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes
        .windows(wanted.len())
        .position(|window| window == wanted)
}

/// Sets the Unix mode of the first entry in a zip's central directory to that of a symbolic link.
fn with_first_entry_as_link(archive: &[u8]) -> Vec<u8> {
    const MODE_OFFSET: usize = 40;
    const LINK_MODE: u16 = 0o120_777;

    let mode = find(archive, b"PK\x01\x02").unwrap() + MODE_OFFSET;
    let mut bytes = archive.to_vec();
    bytes[mode..mode + 2].copy_from_slice(&LINK_MODE.to_le_bytes());
    bytes
}

/// The text of a graph with a group `pry` that imports a file.
fn graph_importing(path: &str) -> String {
    let node = format!(r#"(kind: "shape.import", inputs: {{"file": File("{path}")}})"#);
    let group =
        format!(r#"(outputs: [(name: "result", from: From("d"))], nodes: {{"d": {node}}})"#);
    format!(r#"(version: 1, groups: {{"pry": {group}}})"#)
}

#[test]
fn archives_that_escape_link_or_overflow_are_refused_and_change_nothing() {
    let fixture = PackFixture::new();
    for name in [
        "../outside.x",
        "/tmp/abs.ron",
        "a/../../b.sv",
        "C:/out/x.ron",
        "..\\outside.x",
    ] {
        let escaping = fixture.archive_with_raw_name(name);
        fixture.assert_refused(&escaping, "leads out of the pack");
    }

    let valid = archive::zip(&fixture.files()).unwrap();
    fixture.assert_refused(&with_first_entry_as_link(&valid), "is a link");
    fixture.assert_refused(&valid[..valid.len() / 2], "not a whole zip");

    let too_large = fixture.archive_with("drawings/vast.svg", vec![0; PACK_BYTES as usize]);
    fixture.assert_refused(&too_large, "limit of 64 MB");

    let too_many: FileTree = (0..=PACK_FILES)
        .map(|number| (format!("drawings/{number}"), Vec::new()))
        .collect();
    fixture.assert_refused(&archive::zip(&too_many).unwrap(), "limit of 2000 files");
}

#[test]
fn a_pack_with_a_mistake_is_refused_by_file_and_cause() {
    let fixture = PackFixture::new();
    let check = |name: &str, content: &str, expected: &str| {
        fixture.assert_refused(&fixture.archive_with(name, content), expected);
    };

    let climbs_out = graph_importing("../../secret.svg");
    let absolute = graph_importing("/secret.svg");
    let not_in_pack = "\"secret.svg\", which is not in the pack";
    check("nodes/pry.ron", &climbs_out, not_in_pack);
    check("nodes/pry.ron", &absolute, not_in_pack);
    check("presets/pry.ron", &climbs_out, "presets/pry.ron: it links");

    check("nodes/other.ron", "(version: 1)", "no group \"other\"");
    check("nodes/bad.rhai", "let = ;", "nodes/bad.rhai: script line 1");
    check("nodes/Bad Name.rhai", "cell.outline()", "cannot be a name");

    let bad_name = r#"(name: "../up", version: "1", inkloom: "0.1")"#;
    let bad_version = r#"(name: "up", version: "1/../2", inkloom: "0.1")"#;
    check("pack.ron", bad_name, "cannot be a name");
    check("pack.ron", bad_version, "not a version");
}

#[test]
fn an_error_holds_its_file_line_or_node_as_data() {
    let fixture = PackFixture::new();
    let places_with = |name: &str, content: &str| {
        let mut files = fixture.files();
        files.insert(name.into(), content.into());
        let pack = Pack::new(files, PackOrigin::Archive, "lace", library::built_in());
        pack.err().unwrap().places().to_vec()
    };

    let bad_version = "(name: \"lace\", inkloom: \"0\",\nversion: \"one\")";
    assert_eq!(
        places_with("pack.ron", bad_version),
        [Place::default().file("lace/pack.ron").line(2)]
    );

    let beads = fs::read_to_string(fixture.path("lace/nodes/beads.ron")).unwrap();
    let unlisted_pack = beads.replace("style.fill", "trim:fill");
    assert_eq!(
        places_with("nodes/beads.ron", &unlisted_pack),
        [
            Place::default().node("lace:beads"),
            Place::default().file("lace")
        ]
    );
}

#[cfg(unix)]
#[test]
fn a_link_in_a_folder_is_refused_and_strays_stay_out_of_the_archive() {
    let fixture = PackFixture::new();
    let files_before = fixture.files();

    for stray in ["lace/diary.txt", "lace/nodes/.hidden"] {
        fs::write(fixture.path(stray), "private").unwrap();
    }
    assert_eq!(fixture.files(), files_before);

    std::os::unix::fs::symlink("../diary.txt", fixture.path("lace/nodes/link.svg")).unwrap();
    assert!(fixture.install_error("lace").contains("is a link"));
}

#[test]
fn a_zip_of_the_folder_itself_installs() {
    let fixture = PackFixture::new();
    let mut files = FileTree::from([("__MACOSX/lace/._pack.ron".into(), vec![0])]);
    for (name, bytes) in fixture.files() {
        files.insert(format!("lace/{name}"), bytes);
    }
    fs::write(fixture.path("lace.zip"), archive::zip(&files).unwrap()).unwrap();

    let from_zip = fixture.install("lace.zip").unwrap();
    assert!(from_zip.starts_with("Installed"));

    let from_folder = fixture.install("lace").unwrap();
    assert!(from_folder.contains("installed already"));
}

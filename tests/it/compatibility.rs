//! What the first release saved must still open, and draw the same.
//!
//! The fixtures are its graphs, a pack, and the pictures that it drew. They must never be changed.

use std::fs;

use crate::{Workspace, decode_image, repository_path};

const GRAPHS: [&str; 6] = [
    "jigsaw",
    "river",
    "shared",
    "stained-moth",
    "wallpaper-p31m",
    "with-pack",
];

/// How far a channel of a pixel may differ. Painting may round differently on another processor.
const CHANNEL_TOLERANCE: u8 = 2;

fn fixture(name: &str) -> Vec<u8> {
    fs::read(repository_path("tests/fixtures/version-1").join(name)).unwrap()
}

#[test]
fn what_version_1_saved_opens_whole_and_draws_the_same() {
    let workspace = Workspace::new();
    workspace.write("keepsake.inkpack", fixture("keepsake.inkpack"));
    workspace.succeed("pack install keepsake.inkpack");

    for name in GRAPHS {
        workspace.write("old.ron", fixture(&format!("{name}.ron")));
        workspace.succeed("check old.ron");
        workspace.succeed("render old.ron --size 160x160 -o new.png");

        let old = decode_image(&fixture(&format!("{name}.png")));
        let new = decode_image(&workspace.read("new.png"));
        assert_eq!(old.dimensions(), new.dimensions(), "{name}");
        for (old, new) in old.iter().zip(new.iter()) {
            assert!(old.abs_diff(*new) <= CHANNEL_TOLERANCE, "{name}");
        }
    }
}

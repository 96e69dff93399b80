//! Graphs and a pack that the first release saved, with the pictures that it drew of them. They must never be changed.

use std::path::Path;

use super::Desk;

#[test]
fn what_version_1_saved_opens_whole_and_draws_the_same() {
    let (desk, folder) = (
        Desk::new(),
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/version-1"),
    );
    let fixture = |name: &str| std::fs::read(folder.join(name)).unwrap();
    desk.write("keepsake.inkpack", fixture("keepsake.inkpack"));
    desk.succeed("pack install keepsake.inkpack");
    for name in [
        "jigsaw",
        "river",
        "shared",
        "stained-moth",
        "wallpaper-p31m",
        "with-pack",
    ] {
        desk.write("old.ron", fixture(&format!("{name}.ron")));
        desk.succeed("check old.ron");
        desk.succeed("render old.ron --size 160x160 -o new.png");
        let [old, new] = [fixture(&format!("{name}.png")), desk.read("new.png")]
            .map(|bytes| image::load_from_memory(&bytes).unwrap().into_rgba8());
        // Painting may round otherwise on another processor.
        assert!(
            old.dimensions() == new.dimensions()
                && old
                    .iter()
                    .zip(new.iter())
                    .all(|(old, new)| old.abs_diff(*new) <= 2),
            "{name}"
        );
    }
}

//! The fonts that text is turned into outlines with.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use usvg::fontdb::Database;

/// The installed fonts. Generic families all mean the built-in face, the same on every machine.
static DATABASE: LazyLock<Arc<Database>> = LazyLock::new(|| Arc::new(load()));

pub static FONTS: LazyLock<usvg::FontdbResolver> =
    LazyLock::new(|| usvg::FontdbResolver::new(|| DATABASE.clone()));

pub fn families() -> BTreeSet<&'static str> {
    DATABASE
        .faces()
        .flat_map(|face| &face.families)
        .map(|(name, _)| &**name)
        .collect()
}

fn load() -> Database {
    let mut fonts = Database::new();
    fonts.load_font_data(epaint_default_fonts::UBUNTU_LIGHT.to_vec());
    let built_in = fonts
        .faces()
        .flat_map(|face| face.families.first())
        .map(|name| name.0.clone())
        .next()
        .unwrap_or_default();
    fonts.load_system_fonts();
    fonts.set_serif_family(&built_in);
    fonts.set_sans_serif_family(&built_in);
    fonts.set_cursive_family(&built_in);
    fonts.set_fantasy_family(&built_in);
    fonts
}

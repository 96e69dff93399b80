//! The fonts that text is turned into outlines with.
//!
//! Finding the installed fonts is slow, so it is done once for the process, when text is first
//! met. Generic families such as `serif` all mean the built-in face, the same on every machine.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock, OnceLock};

use usvg::fontdb::Database;

use crate::host::Host;

/// The host whose installed fonts are used. If it is not set, there is only the built-in face.
static HOST: OnceLock<&'static dyn Host> = OnceLock::new();

static DATABASE: LazyLock<Arc<Database>> = LazyLock::new(|| Arc::new(load()));

/// How usvg finds fonts. The database is not loaded until usvg asks for it.
pub static FONTS: LazyLock<usvg::FontdbResolver> =
    LazyLock::new(|| usvg::FontdbResolver::new(|| DATABASE.clone()));

/// Sets where the installed fonts come from. Only the first call has any effect.
///
/// Each entry point of the program calls this before anything is drawn.
pub fn use_fonts_of(host: &'static dyn Host) {
    HOST.get_or_init(|| host);
}

/// The names of all font families.
pub fn families() -> BTreeSet<&'static str> {
    DATABASE
        .faces()
        .flat_map(|face| &face.families)
        .map(|(name, _language)| name.as_str())
        .collect()
}

fn load() -> Database {
    let mut fonts = Database::new();
    fonts.load_font_data(epaint_default_fonts::UBUNTU_LIGHT.to_vec());
    let built_in = fonts
        .faces()
        .find_map(|face| face.families.first())
        .map(|(name, _language)| name.clone())
        .unwrap_or_default();

    if let Some(host) = HOST.get() {
        host.load_fonts(&mut fonts);
    }

    fonts.set_serif_family(&built_in);
    fonts.set_sans_serif_family(&built_in);
    fonts.set_cursive_family(&built_in);
    fonts.set_fantasy_family(&built_in);
    fonts
}

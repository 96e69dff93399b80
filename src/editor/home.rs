//! What the editor remembers between runs, in the folder that `INKLOOM_HOME` can name.

use crate::host::Host;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

const MOST_RECENT: usize = 7;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub recent: Vec<PathBuf>,
    /// With none, the theme is the system's.
    pub dark: Option<bool>,
}

pub struct Home {
    pub host: &'static dyn Host,
    folder: Option<PathBuf>,
    pub preferences: Preferences,
}

impl Home {
    /// With no folder, nothing is remembered.
    pub fn new(host: &'static dyn Host, folder: Option<PathBuf>) -> Self {
        let read = |folder: &PathBuf| {
            serde_json::from_slice(&host.read(&folder.join("preferences.json")).ok()?).ok()
        };
        let mut preferences: Preferences = folder.as_ref().and_then(read).unwrap_or_default();
        preferences.recent.retain(|path| host.is_file(path));
        Self {
            host,
            folder,
            preferences,
        }
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    pub fn remember(&mut self, path: &Path) {
        let (recent, path) = (
            &mut self.preferences.recent,
            std::path::absolute(path).unwrap_or_else(|_| path.into()),
        );
        recent.retain(|other| *other != path);
        recent.insert(0, path);
        recent.truncate(MOST_RECENT);
        self.store();
    }

    /// Preferences that cannot be kept are not worth interrupting anyone for.
    pub fn store(&self) {
        if let (Some(folder), Ok(bytes)) =
            (&self.folder, serde_json::to_vec_pretty(&self.preferences))
        {
            self.host.make_folder(folder).ok();
            self.host
                .write(&folder.join("preferences.json"), &bytes)
                .ok();
        }
    }
}

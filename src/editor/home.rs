//! What the editor remembers between runs, in the folder that `INKLOOM_HOME` can name.
//!
//! Preferences that cannot be read or written are not worth interrupting anyone for, so nothing
//! here reports an error.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::host::Host;

const PREFERENCES_FILE: &str = "preferences.json";
const MAX_RECENT_FILES: usize = 7;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// The graphs that were last opened or saved, the newest first.
    pub recent: Vec<PathBuf>,
    /// Whether the theme is dark. With `None`, it is the system's.
    pub dark: Option<bool>,
}

/// The user's own folder for Inkloom, and the preferences that are kept in it.
pub struct Home {
    pub host: &'static dyn Host,
    folder: Option<PathBuf>,
    pub preferences: Preferences,
}

impl Home {
    /// Reads the preferences from a folder. With no folder, nothing is remembered.
    pub fn new(host: &'static dyn Host, folder: Option<PathBuf>) -> Self {
        let mut preferences = folder
            .as_deref()
            .and_then(|folder| read_preferences(host, folder))
            .unwrap_or_default();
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

    /// Puts a file first among the recent ones.
    pub fn add_recent_file(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());

        let recent = &mut self.preferences.recent;
        recent.retain(|other| *other != path);
        recent.insert(0, path);
        recent.truncate(MAX_RECENT_FILES);

        self.save_preferences();
    }

    pub fn save_preferences(&self) {
        if let Some(folder) = &self.folder
            && let Ok(json) = serde_json::to_vec_pretty(&self.preferences)
        {
            self.host.make_folder(folder).ok();
            self.host.write(&folder.join(PREFERENCES_FILE), &json).ok();
        }
    }
}

fn read_preferences(host: &dyn Host, folder: &Path) -> Option<Preferences> {
    let json = host.read(&folder.join(PREFERENCES_FILE)).ok()?;
    serde_json::from_slice(&json).ok()
}

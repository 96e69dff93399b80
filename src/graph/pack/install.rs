//! Installs and removes packs.
//!
//! Each installed version is one file, so installing is one atomic step, and an update leaves the
//! older version for the graphs that use it. An installed version is never replaced.

use std::path::Path;

use super::manifest::MANIFEST_FILE;
use super::shelf::{PACKS_FOLDER, POINTER_SUFFIX, PackPath, is_built_in};
use super::{Manifest, Pack, PackOrigin, Shelf};
use crate::base::{Error, Result};
use crate::host::cannot;

/// The name of a pack that is now here, and what to tell the user.
pub struct Installed {
    pub name: String,
    pub message: String,
}

impl Shelf {
    /// Installs a copy of an archive or a folder.
    pub fn install(&self, source: &Path) -> Result<Installed> {
        let pack = Pack::open(self.host, source, self.library)?;
        let Manifest { name, version, .. } = &pack.manifest;

        let existing = self
            .versions(name)
            .find(|other| other.manifest.version == *version && other.working_folder().is_none());
        let message = match existing {
            Some(existing) if existing.files == pack.files => {
                format!("{name} {version} is installed already.")
            }
            Some(existing) => return Err(version_taken_error(existing)),
            None => {
                let folder = self.make_home_folder(PACKS_FOLDER)?;
                pack.export(self.host, &folder.join(format!("{name}@{version}.inkpack")))?;

                let unmet_needs = self.describe_unmet_needs(&pack);
                format!("Installed {}.{unmet_needs}", pack.manifest.credit())
            }
        };

        Ok(Installed {
            name: name.clone(),
            message,
        })
    }

    /// Uses a pack's folder where it lies, so that changes to it show at once.
    pub fn work_on(&self, folder: &Path) -> Result<Installed> {
        let pack = Pack::open(self.host, folder, self.library)?;
        let name = pack.manifest.name.clone();

        let Some(real_folder) = pack.working_folder() else {
            let message = format!("{} is not a folder.", folder.display());
            return Err(Error::invalid(message));
        };
        let Some(path) = real_folder.to_str() else {
            let message = format!("the name {} is not valid Unicode.", real_folder.display());
            return Err(Error::invalid(message));
        };

        let packs_folder = self.make_home_folder(PACKS_FOLDER)?;
        let pointer = packs_folder.join(format!("{name}.{POINTER_SUFFIX}"));
        self.host.write(&pointer, path.as_bytes())?;

        let unmet_needs = self.describe_unmet_needs(&pack);
        let message = format!("Working on {name} in {path}.{unmet_needs}");
        Ok(Installed { name, message })
    }

    /// A sentence, with a space before it, for each pack that this one needs and that is not here.
    fn describe_unmet_needs(&self, pack: &Pack) -> String {
        let needs = pack.manifest.needs.iter();
        needs
            .filter(|(name, oldest)| self.newest_compatible(name, oldest).is_none())
            .map(|(name, oldest)| format!(" It also needs the pack {name} {oldest}."))
            .collect()
    }

    /// Removes `name@version`, `name.folder`, or all of `name`, and returns what to tell the user.
    ///
    /// A folder that is being worked on is only forgotten.
    pub fn remove(&self, target: &str) -> Result<String> {
        let installed = self.installed_files();
        let matching: Vec<&PackPath> = installed
            .iter()
            .filter(|file| is_named(file, target))
            .collect();
        if matching.is_empty() {
            return Err(not_removable_error(target, &installed));
        }

        // The packs are read before any goes, to tell afterwards which others needed it.
        self.ensure_loaded();
        for PackPath { path, .. } in matching {
            self.host
                .remove_file(path)
                .map_err(cannot("remove", path))?;
        }

        let mut message = match target.strip_suffix(&format!(".{POINTER_SUFFIX}")) {
            Some(name) => format!("Stopped working on {name}. Its folder is untouched."),
            None => format!("Removed {target}."),
        };
        let remaining = self.reloaded_for(None);
        for pack in remaining.newest_packs() {
            if lost_a_dependency(pack, self, &remaining) {
                message += &format!(" The pack {} needs it.", pack.manifest.name);
            }
        }
        Ok(message)
    }
}

/// Why a different pack with the same name and version as `existing` cannot be installed.
fn version_taken_error(existing: &Pack) -> Error {
    let Manifest { name, version, .. } = &existing.manifest;
    if existing.origin == PackOrigin::BuiltIn {
        return Error::invalid(format!("another {name} {version} is part of Inkloom."))
            .hint("Give this pack another name or version.");
    }

    let message =
        format!("another {name} {version} is installed, and replacing it could change pictures.");
    let hint = format!("Raise the version in {MANIFEST_FILE}, or remove the installed one first.");
    Error::invalid(message).hint(hint)
}

/// Whether `target` is the name of the pack, or that of its file with or without the suffix.
fn is_named(file: &PackPath, target: &str) -> bool {
    file.name == target
        || file.path.file_stem().is_some_and(|stem| stem == target)
        || file.path.file_name().is_some_and(|name| name == target)
}

fn not_removable_error(target: &str, installed: &[PackPath]) -> Error {
    if is_built_in(target) {
        let message = format!("the pack \"{target}\" is part of Inkloom, and cannot be removed.");
        return Error::invalid(message);
    }

    let names = installed.iter().map(|file| &file.name);
    Error::invalid(format!("no pack \"{target}\" is installed.")).did_you_mean(target, names)
}

fn lost_a_dependency(pack: &Pack, before: &Shelf, after: &Shelf) -> bool {
    pack.manifest.needs.iter().any(|(name, oldest)| {
        before.newest_compatible(name, oldest).is_some()
            && after.newest_compatible(name, oldest).is_none()
    })
}

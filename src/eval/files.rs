//! Reads the files that a graph names. They enter the steps' keys by their content.
//!
//! Reading and hashing a large file for every move of a slider would be slow. So a file is kept,
//! and read again only when its time or length changes, or a companion's does.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::base::{Error, Result};
use crate::formats::geo::companions;
use crate::graph::{EmbeddedFile, Literal, presets};
use crate::host::{FileStamp, Host, Metadata};

/// Some disks keep times to two seconds, so a file younger than this may change again unnoticed.
const SETTLED: Duration = Duration::from_secs(3);
const MAX_KEPT_FILES: usize = 64;

pub struct FileCache {
    host: &'static dyn Host,
    kept: HashMap<PathBuf, KeptFile>,
}

struct KeptFile {
    /// Those of the file and of its companions, when they were read.
    stamps: Vec<FileStamp>,
    content: Arc<EmbeddedFile>,
}

impl FileCache {
    pub fn new(host: &'static dyn Host) -> Self {
        Self {
            host,
            kept: HashMap::new(),
        }
    }

    /// Gives nothing for a literal that is not a file.
    pub fn read(&mut self, literal: &Literal) -> Option<Result<Arc<EmbeddedFile>>> {
        let file = match literal {
            Literal::Builtin(name) => {
                presets::drawing(name).map(|bytes| EmbeddedFile::new(name, bytes.into()))
            }
            Literal::File(path) | Literal::UntrustedFile(path) => self.read_from_disk(path),
            Literal::Embedded(file) => Ok(file.clone()),
            Literal::Absent(name) => {
                let error = Error::invalid(format!("\"{name}\" did not come with this graph."));
                Err(error.hint("Choose a file in its place."))
            }
            _ => return None,
        };
        Some(file)
    }

    fn read_from_disk(&mut self, path: &Path) -> Result<Arc<EmbeddedFile>> {
        let stamps = self.settled_stamps(path);
        if let Some(kept) = self.kept.get(path)
            && stamps.as_ref() == Some(&kept.stamps)
        {
            return Ok(kept.content.clone());
        }

        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let content = EmbeddedFile::new(&name, companions::read(self.host, path)?.into());

        if self.kept.len() >= MAX_KEPT_FILES {
            self.kept.clear();
        }
        if let Some(stamps) = stamps {
            let content = content.clone();
            self.kept.insert(path.into(), KeptFile { stamps, content });
        }
        Ok(content)
    }

    /// The stamps of a file and its companions, if all are old enough for a change to show.
    fn settled_stamps(&self, path: &Path) -> Option<Vec<FileStamp>> {
        let is_settled = |metadata: &Metadata| metadata.age.is_some_and(|age| age > SETTLED);
        let stamp_of = |path: &Path| self.host.metadata(path).ok().filter(is_settled)?.stamp();

        let mut stamps = vec![stamp_of(path)?];
        for companion in companions::beside(self.host, path) {
            stamps.push(stamp_of(&companion)?);
        }
        Some(stamps)
    }
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;
    use crate::host;

    fn write_long_ago(path: &Path, text: &str) {
        std::fs::write(path, text).unwrap();
        let file = std::fs::File::options().write(true).open(path).unwrap();
        file.set_modified(SystemTime::now() - 2 * SETTLED).unwrap();
    }

    #[test]
    fn a_grid_is_read_again_only_when_it_or_its_projection_changes() {
        let folder = tempfile::tempdir().unwrap();
        let grid = folder.path().join("a.asc");
        let projection = folder.path().join("a.prj");
        write_long_ago(&grid, "ncols 2");
        write_long_ago(&projection, "one");
        let mut files = FileCache::new(host::desktop());
        let mut read = || files.read_from_disk(&grid).unwrap();

        let first = read();
        assert!(Arc::ptr_eq(&first, &read()));

        write_long_ago(&projection, "another");
        assert!(first != read());
    }
}

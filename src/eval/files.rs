//! Reads the files that a graph names. They enter keys by their content.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use crate::formats::geo::companions;
use crate::graph::{Carried, Literal, presets};

/// Some disks keep times to two seconds, so a file changed more lately may change again unnoticed.
const SETTLED: Duration = Duration::from_secs(3);
const MOST_KEPT: usize = 64;

/// The time and the length of a file and of its companions, when they were read.
type Stamps = Vec<(SystemTime, u64)>;

#[derive(Default)]
pub struct Files {
    settled: HashMap<PathBuf, (Stamps, Arc<Carried>)>,
}

impl Files {
    /// Gives nothing for a literal that is not a file.
    pub fn read(&mut self, literal: &Literal) -> Option<Result<Arc<Carried>, String>> {
        match literal {
            Literal::Builtin(name) => {
                Some(presets::drawing(name).map(|bytes| Carried::new(name, bytes.into())))
            }
            Literal::File(path) | Literal::Foreign(path) => Some(self.read_from_disk(path)),
            Literal::Inside(file) => Some(Ok(file.clone())),
            Literal::Absent(name) => Some(Err(format!(
                "\"{name}\" did not come with this graph. Choose a file in its place."
            ))),
            _ => None,
        }
    }

    fn read_from_disk(&mut self, path: &Path) -> Result<Arc<Carried>, String> {
        let stamp = |path: &PathBuf| {
            path.metadata()
                .and_then(|found| Ok((found.modified()?, found.len())))
                .ok()
        };
        let stamps: Option<Stamps> = [path.into()]
            .iter()
            .chain(&companions::beside(path))
            .map(stamp)
            .collect();
        if let Some((_, file)) = self
            .settled
            .get(path)
            .filter(|known| Some(&known.0) == stamps.as_ref())
        {
            return Ok(file.clone());
        }
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let file = Carried::new(&name, companions::read(path)?.into());
        if self.settled.len() >= MOST_KEPT {
            self.settled.clear();
        }
        let is_settled =
            |(modified, _): &(SystemTime, u64)| modified.elapsed().is_ok_and(|age| age > SETTLED);
        if let Some(stamps) = stamps.filter(|stamps| stamps.iter().all(is_settled)) {
            self.settled.insert(path.into(), (stamps, file.clone()));
        }
        Ok(file)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grid_is_read_again_only_when_it_or_its_projection_changes() {
        let folder = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            std::fs::write(folder.path().join(name), text).unwrap();
            let file = std::fs::File::options()
                .write(true)
                .open(folder.path().join(name))
                .unwrap();
            file.set_modified(SystemTime::now() - 2 * SETTLED).unwrap();
        };
        let mut files = Files::default();
        let mut read = || files.read_from_disk(&folder.path().join("a.asc")).unwrap();
        write("a.asc", "ncols 2");
        write("a.prj", "one");
        let first = read();
        assert!(Arc::ptr_eq(&first, &read()));
        write("a.prj", "another");
        assert!(first != read());
    }
}

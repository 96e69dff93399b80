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

#[derive(Default)]
pub struct Files {
    /// With the time and the length that each had when it was read.
    settled: HashMap<PathBuf, ((SystemTime, u64), Arc<Carried>)>,
}

impl Files {
    /// Gives nothing for a literal that is not a file.
    pub fn read(&mut self, literal: &Literal) -> Option<Result<Arc<Carried>, String>> {
        match literal {
            Literal::Builtin(name) => Some(presets::drawing(name).map(|bytes| Carried::new(name, bytes.into()))),
            Literal::File(path) | Literal::Foreign(path) => Some(self.read_from_disk(path)),
            Literal::Inside(file) => Some(Ok(file.clone())),
            Literal::Absent(name) => {
                Some(Err(format!("\"{name}\" did not come with this graph. Choose a file in its place.")))
            }
            _ => None,
        }
    }

    fn read_from_disk(&mut self, path: &Path) -> Result<Arc<Carried>, String> {
        let stamp = path
            .metadata()
            .and_then(|found| Ok((found.modified()?, found.len())))
            .ok()
            .filter(|_| companions::beside(path).is_empty());
        if let Some((_, file)) = self.settled.get(path).filter(|known| Some(known.0) == stamp) {
            return Ok(file.clone());
        }
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let file = Carried::new(&name, companions::read(path).map_err(|fault| fault.to_string())?.into());
        if self.settled.len() >= MOST_KEPT {
            self.settled.clear();
        }
        if let Some(stamp) = stamp.filter(|(modified, _)| modified.elapsed().is_ok_and(|age| age > SETTLED)) {
            self.settled.insert(path.into(), (stamp, file.clone()));
        }
        Ok(file)
    }
}

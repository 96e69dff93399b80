//! Remembers the SVG that a file was last converted to.
//!
//! Tracing a snapshot takes a second or more, and most settings of an import act only on its
//! result. So a slider such as "gap" must not trace the bitmap again.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use super::DrawingReader;
use crate::base::{Progress, Result};

/// It belongs with the bytes of one file, and must always be given those.
#[derive(Debug, Default)]
pub struct LastConversion(Mutex<Option<Arc<Conversion>>>);

#[derive(Debug)]
pub struct Conversion {
    reader: DrawingReader,
    pub svg: Vec<u8>,
    /// What was skipped or guessed.
    pub notes: BTreeSet<String>,
}

impl LastConversion {
    /// The file as SVG. It is converted again only if the reader's settings have changed.
    pub fn get_or_convert(
        &self,
        reader: DrawingReader,
        bytes: &[u8],
        progress: &Progress,
    ) -> Result<Arc<Conversion>> {
        // The lock is not held while converting, since no task of the evaluator may wait.
        let slot = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let last = slot().clone();
        if let Some(last) = last.filter(|last| last.reader == reader) {
            return Ok(last);
        }

        let mut notes = BTreeSet::new();
        let svg = reader.to_svg(bytes, &mut notes, progress)?.into_owned();
        let conversion = Arc::new(Conversion { reader, svg, notes });
        *slot() = Some(conversion.clone());
        Ok(conversion)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::drawing::{TraceMode, Tracing};

    #[test]
    fn a_file_is_converted_again_only_when_the_settings_change() {
        let last = LastConversion::default();
        let convert = |colours: usize| {
            let mode = TraceMode::Auto;
            let tracing = Tracing {
                mode,
                colours: Some(colours),
            };
            let reader = DrawingReader { page: 1, tracing };
            let conversion = last.get_or_convert(reader, b"<svg/>", &Progress::default());
            conversion.unwrap()
        };

        let first = convert(4);
        assert!(Arc::ptr_eq(&first, &convert(4)));
        assert!(!Arc::ptr_eq(&first, &convert(5)));
    }
}

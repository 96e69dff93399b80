//! Captures usvg's warnings, which tell what it skips. It gives them only through the `log` crate.
//!
//! A logger serves the whole process, so each thread collects its own warnings.

use std::cell::RefCell;
use std::collections::BTreeSet;

const MAX_WARNINGS: usize = 8;
const MAX_WARNING_LENGTH: usize = 200;

thread_local! {
    /// `None` while this thread is not capturing.
    static WARNINGS: RefCell<Option<BTreeSet<String>>> = const { RefCell::new(None) };
}

/// Runs `work`, and adds the warnings that usvg logs meanwhile to `notes`.
pub fn capture_warnings<T>(notes: &mut BTreeSet<String>, work: impl FnOnce() -> T) -> T {
    // This fails if there is a logger already: ours, or that of a program that embeds Inkloom.
    if log::set_logger(&WarningCollector).is_ok() {
        log::set_max_level(log::LevelFilter::Warn);
    }

    WARNINGS.set(Some(BTreeSet::new()));
    let result = work();
    notes.extend(WARNINGS.take().unwrap_or_default());
    result
}

struct WarningCollector;

impl log::Log for WarningCollector {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("usvg")
    }

    fn log(&self, record: &log::Record) {
        if !self.enabled(record.metadata()) {
            return;
        }

        WARNINGS.with_borrow_mut(|warnings| {
            if let Some(warnings) = warnings
                && warnings.len() < MAX_WARNINGS
            {
                let message = record.args().to_string();
                warnings.insert(message.chars().take(MAX_WARNING_LENGTH).collect());
            }
        });
    }

    fn flush(&self) {}
}

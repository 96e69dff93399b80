//! The one error type, from the core to the screen.
//!
//! An [`Error`] is a value with three parts: a [`Cause`], the [`Place`]s where it happened, and
//! hints on what to try. The code that finds a fault states the cause. Each caller on the way up
//! adds the place that it knows, so nobody has to read a message to learn its line. The command
//! line and the editor turn the finished value into text, which reads like this:
//!
//! ```text
//! vine.txt, line 3: there is no rule for "Laef". Did you mean "Leaf"?
//! ```
//!
//! A cancellation takes no places and no hints, so it is still a cancellation when it arrives.

use std::sync::Arc;
use std::{fmt, io};

use super::limits::{REACH, in_words};
use super::nearest_name::suggestion;
use super::place::Place;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something could not be done, where, and what to try.
///
/// It is boxed so that a `Result` stays small in the loops that run for every cell.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    cause: Cause,
    /// From the innermost, such as a line, to the outermost, such as the file that holds it.
    places: Vec<Place>,
    /// Whole sentences that tell the user what to try.
    hints: Vec<String>,
    /// The node of the graph that failed. It is no part of the message: the editor marks the node,
    /// and the command line looks up its line.
    blamed_node: Option<Arc<str>>,
}

/// What went wrong, without the place.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Cause {
    /// The user stopped the work, or a newer job replaced it.
    #[error("cancelled")]
    Cancelled,
    /// A setting would go over one of the [limits](super::limits).
    #[error(
        "{setting} would make {} {what} (the limit is {}).",
        in_words(*count),
        in_words(*limit)
    )]
    TooMany {
        /// The setting that is to blame, in words: "a spacing of 0.001 px".
        setting: String,
        count: f64,
        limit: f64,
        /// What was counted, in the plural.
        what: &'static str,
    },
    /// A coordinate is too large for the exact predicates.
    #[error(
        "a point lies more than {} px from the corner of the page.",
        in_words(REACH)
    )]
    OutOfReach,
    /// A file could not be read or written.
    #[error("{}.", plain_words(*kind).unwrap_or(detail))]
    Io { kind: io::ErrorKind, detail: String },
    /// A node panicked, with this message.
    #[error("it ran into a fault in Inkloom itself ({0}).")]
    Panicked(String),
    /// The input is wrong in some other way. The sentence starts in lower case, to follow a place.
    #[error("{0}")]
    Invalid(String),
}

/// Making an error.
impl Error {
    #[cold]
    pub fn new(cause: Cause) -> Self {
        Self(Box::new(Details {
            cause,
            places: Vec::new(),
            hints: Vec::new(),
            blamed_node: None,
        }))
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(Cause::Invalid(message.into()))
    }

    pub fn cancelled() -> Self {
        Self::new(Cause::Cancelled)
    }

    pub fn out_of_reach() -> Self {
        Self::new(Cause::OutOfReach).hint("Try a smaller size, scale or move.")
    }
}

/// Adding what a caller knows.
impl Error {
    /// Adds a place around those that the error has. It is written before them.
    pub fn at(mut self, place: Place) -> Self {
        if !self.is_cancelled() {
            self.0.places.push(place);
        }
        self
    }

    /// Reads as `line 3: …`. Lines count from 1.
    pub fn at_line(self, line: usize) -> Self {
        self.at(Place::default().line(line))
    }

    /// Reads as `vine.txt: …`.
    pub fn in_file(self, name: impl fmt::Display) -> Self {
        self.at(Place::default().file(name))
    }

    /// Names a place that is no file, line, node or input, such as a rule or a record.
    pub fn within(self, label: impl Into<String>) -> Self {
        self.at(Place::default().label(label))
    }

    /// Completes the outermost place, so that `line 3: …` can become `vine.txt, line 3: …`.
    pub fn amend_place(mut self, amend: impl FnOnce(Place) -> Place) -> Self {
        let outermost = self.0.places.pop().unwrap_or_default();
        self.at(amend(outermost))
    }

    /// Adds a sentence that tells the user what to try. An empty one is ignored.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        let hint = hint.into();
        if !hint.is_empty() && !self.is_cancelled() {
            self.0.hints.push(hint);
        }
        self
    }

    /// Hints at the name that is nearest to a wrong one, or lists the names if they are few.
    pub fn did_you_mean<S: AsRef<str>>(
        self,
        wrong: &str,
        names: impl IntoIterator<Item = S>,
    ) -> Self {
        self.hint(suggestion(wrong, names).unwrap_or_default())
    }

    /// Names the node that failed, unless a node further upstream is named already.
    pub fn blame_node(mut self, node: &Arc<str>) -> Self {
        if !self.is_cancelled() {
            self.0.blamed_node.get_or_insert_with(|| node.clone());
        }
        self
    }
}

/// Reading an error.
impl Error {
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.cause == Cause::Cancelled
    }

    /// The places, from the innermost to the outermost.
    pub fn places(&self) -> &[Place] {
        &self.0.places
    }

    pub fn blamed_node(&self) -> Option<&Arc<str>> {
        self.0.blamed_node.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for place in self.places().iter().rev() {
            write!(out, "{place}: ")?;
        }
        write!(out, "{}", self.cause())?;
        for hint in &self.0.hints {
            write!(out, " {hint}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::new(Cause::Io {
            kind: error.kind(),
            detail: error.to_string(),
        })
    }
}

/// The common failures of a disk, without the system's jargon.
fn plain_words(kind: io::ErrorKind) -> Option<&'static str> {
    match kind {
        io::ErrorKind::NotFound => Some("there is no such file or folder"),
        io::ErrorKind::PermissionDenied => Some("permission was denied"),
        io::ErrorKind::ReadOnlyFilesystem => Some("the disk is read-only"),
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Some("the disk is full"),
        io::ErrorKind::FileTooLarge => Some("the disk takes no file so large"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_are_written_from_the_outside_in_and_hints_come_last() {
        let error = Error::invalid("there is no rule for \"Laef\".")
            .did_you_mean("Laef", ["Stem", "Leaf"])
            .at_line(3)
            .amend_place(|place| place.file("vine.txt"))
            .in_file("garden.zip");

        assert_eq!(
            error.to_string(),
            "garden.zip: vine.txt, line 3: there is no rule for \"Laef\". Did you mean \"Leaf\"?"
        );
        assert_eq!(error.places()[0].line, Some(3));
    }

    #[test]
    fn a_cancellation_stays_bare() {
        let error = Error::cancelled()
            .in_file("vine.txt")
            .hint("Wait.")
            .blame_node(&"grow".into());

        assert_eq!(error, Error::cancelled());
    }

    #[test]
    fn the_node_furthest_upstream_keeps_the_blame() {
        let error = Error::out_of_reach()
            .blame_node(&"star".into())
            .blame_node(&"place".into());

        assert_eq!(error.blamed_node(), Some(&"star".into()));
    }
}

//! All that the command line prints. Results go to standard output, and the rest to standard error.
//!
//! Titles and names can come from a stranger's file, so control characters are taken out of them.

use std::io::{self, ErrorKind, Write};

use super::Failure;
use crate::base::Error;
use crate::eval::{Problem, Severity};
use crate::graph::Document;

/// Replaces control characters with spaces, so that text cannot send escape codes to the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Writes a result to standard output, exactly as it is.
pub fn print(text: &str) -> Result<(), Failure> {
    match io::stdout().write_all(text.as_bytes()) {
        Ok(()) => Ok(()),
        // A reader such as `head` closes the pipe when it has read enough.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        Err(error) => Err(Failure::Input(Error::from(error).within("cannot print"))),
    }
}

/// Writes lines to standard output, each made printable.
pub fn print_lines(lines: impl Iterator<Item = String>) -> Result<(), Failure> {
    let text: String = lines.map(|line| printable(&line) + "\n").collect();
    print(&text)
}

pub fn print_json(json: &serde_json::Value) -> Result<(), Failure> {
    print(&format!("{json:#}\n"))
}

/// Writes a message to standard error. If that fails, the message is dropped and the work goes on.
pub fn say(message: &str) {
    for line in message.lines() {
        writeln!(io::stderr(), "{}", printable(line)).ok();
    }
}

/// Prints an error that does not stop the command.
pub fn warn(error: &Error) {
    say(&printable(&format!("warning: {error}")));
}

/// Prints a problem on one line, with its place. `source` names the document's file or preset.
pub fn problem(problem: &Problem, source: &str, document: &Document) {
    let severity = match problem.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let error = problem.located_error(source, document);
    say(&printable(&format!("{severity}: {error}")));
}

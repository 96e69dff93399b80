//! All that the command line prints. Results go to standard output, and the rest to standard error.

use std::io::{ErrorKind, Write};

use super::Failure;
use crate::eval::{Problem, Severity};
use crate::graph::Document;

pub fn print(text: &str) -> Result<(), Failure> {
    match std::io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` has all that it wants.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(crate::base::Error::from(error)
            .within("cannot print")
            .into()),
        _ => Ok(()),
    }
}

/// A stranger's words must not give orders to the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// A message that cannot be printed is dropped, and the work goes on.
pub fn say(message: &str) {
    message
        .lines()
        .for_each(|line| _ = writeln!(std::io::stderr(), "{}", printable(line)));
}

pub fn problem(problem: &Problem, source: &str, document: &Document) {
    let word = match problem.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    say(&format!(
        "{word}: {}",
        printable(&problem.located(source, document).to_string())
    ));
}

//! The ways in which a command can fail, each with its message and its exit code.

use std::process::ExitCode;

use super::messages::say;
use crate::base::Error;

pub enum Failure {
    /// A graph, a file or a value is at fault.
    Input(Error),
    /// The command or its flags are at fault.
    Usage(Error),
    /// A graph is at fault, and its problems have been printed already.
    Reported,
    /// The editor could not run. The message shows how to render `graph` without it.
    NoEditor { error: Error, graph: String },
}

impl Failure {
    /// Prints it to standard error.
    pub fn report(&self) {
        match self {
            Self::Input(error) | Self::Usage(error) => say(&format!("error: {error}")),
            Self::Reported => {}
            Self::NoEditor { error, graph } => {
                let command = format!("inkloom render {graph} -o pattern.svg");
                say(&format!(
                    "error: {error}\nTo draw without a window, use: {command}"
                ));
            }
        }
    }

    pub fn exit_code(&self) -> ExitCode {
        match self {
            Self::Input(_) | Self::Reported | Self::NoEditor { .. } => ExitCode::from(1),
            Self::Usage(_) => ExitCode::from(2),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

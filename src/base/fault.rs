//! Why a computation stopped, in words for the person who wired the graph.

use std::sync::Arc;

use super::limits::{REACH, in_words};

pub type Outcome<T> = Result<T, Fault>;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("cancelled")]
    Cancelled,
    #[error("{cause} would make {} {what} (the limit is {}). {hint}", in_words(*count), in_words(*limit))]
    TooMany {
        cause: String,
        count: f64,
        limit: f64,
        what: &'static str,
        hint: &'static str,
    },
    #[error(
        "a point lies more than {} px from the corner of the page. Try a smaller size, scale or move.",
        in_words(REACH)
    )]
    OutOfReach,
    #[error("{0}")]
    Invalid(String),
    /// The fault of a node that another node ran for one of its cells.
    #[error("{fault}")]
    InNode { node: Arc<str>, fault: Box<Fault> },
}

/// Documents, packs and the front ends pass their errors on as plain sentences.
impl From<Fault> for String {
    fn from(fault: Fault) -> Self {
        fault.to_string()
    }
}

impl Fault {
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    /// With the name of the file that it is about. A cancellation stays one.
    pub fn in_file(self, name: &str) -> Self {
        if self == Self::Cancelled {
            self
        } else {
            Self::invalid(format!("{name}: {self}"))
        }
    }

    /// Names the node at fault, unless a node further upstream is named already.
    pub fn in_node(self, node: &Arc<str>) -> Self {
        match self {
            Self::Cancelled | Self::InNode { .. } => self,
            fault => Self::InNode {
                node: node.clone(),
                fault: Box::new(fault),
            },
        }
    }
}

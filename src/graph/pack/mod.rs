//! Node packs: groups and scripts with a manifest, which people send each other.
//!
//! A pack's node is a group called `pack:node`. The `shelf` holds the packs of this computer.
//! `link` copies the groups that a graph uses into its document, so evaluation need not know of
//! packs at all. A saved graph records which version it used (`usage`), and never gets nodes that
//! differ from those without a warning.

mod contents;
mod demo;
mod digest;
mod graphs;
mod install;
mod link;
mod manifest;
mod script;
mod shelf;
#[cfg(test)]
mod tests;
mod usage;
pub mod workshop;

pub use contents::{Pack, PackOrigin};
pub use install::Installed;
pub use manifest::{Manifest, parse_version};
pub use shelf::Shelf;
pub use usage::{PackUse, pack_of};

//! Node packs: groups and scripts with a manifest, which people send each other.
//!
//! A pack's node is a group called `pack:node`. The `shelf` knows the packs of this computer, and
//! `link` copies the groups that a graph uses into its document, so nothing else need know of packs.

mod contents;
mod demo;
mod link;
mod manifest;
mod shelf;
#[cfg(test)]
mod tests;
mod usage;
pub mod workshop;

pub use contents::{Origin, Pack};
pub use manifest::{Manifest, parse_version};
pub use shelf::Installed;
pub use shelf::Shelf;
pub use usage::{PackUse, pack_of};

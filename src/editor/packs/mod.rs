//! The view of the packs on this computer, and the form that saves a group as a node of one.

pub mod browser;
pub mod form;

//! SHIM: use `file_types::has_suffix`.
pub use super::file_types::has_suffix;

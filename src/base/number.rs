//! Numbers as files hold them.

use super::{Error, Result};

/// How much of a wrong word an error quotes.
const MAX_QUOTED_CHARACTERS: usize = 30;

/// Reads a number. It may have a decimal comma, which programs write in some countries.
pub fn number(word: &str) -> Result<f64> {
    let parsed = word.parse().or_else(|_| word.replace(',', ".").parse());

    parsed.map_err(|_| {
        let quoted: String = word.chars().take(MAX_QUOTED_CHARACTERS).collect();
        Error::invalid(format!("\"{quoted}\" is not a number."))
    })
}

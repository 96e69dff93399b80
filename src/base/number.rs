//! Numbers as files hold them.

/// Takes a decimal comma, which programs write in some countries.
pub fn number(word: &str) -> Result<f64, String> {
    word.parse()
        .or_else(|_| word.replace(',', ".").parse())
        .map_err(|_| {
            format!(
                "\"{}\" is not a number.",
                word.chars().take(30).collect::<String>()
            )
        })
}

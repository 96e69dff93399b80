//! Suggestions for misspelt names, by Damerau-Levenshtein distance.

/// Names less alike than this are different words, not slips of the keyboard.
const LEAST_LIKENESS: f64 = 0.5;
/// Up to this many names are listed in full when none of them is near.
const SHORT_LIST: usize = 14;
/// Comparing takes quadratic time, so only this many letters of a wrong name count.
const MOST_LETTERS: usize = 200;
/// A match with the last part of a name, `cracks` in `textures/cracks`, loses to a whole match.
const LAST_PART_WEIGHT: f64 = 0.95;

/// A sentence that offers the nearest name, or else lists the names if they are few.
pub(super) fn suggestion<S: AsRef<str>>(
    wrong: &str,
    names: impl IntoIterator<Item = S>,
) -> Option<String> {
    let names: Vec<S> = names.into_iter().collect();
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    let wrong: String = wrong.chars().take(MOST_LETTERS).collect();
    let wrong = wrong.to_lowercase();

    let (nearest, best_likeness) = names
        .iter()
        .map(|name| (name, likeness(&wrong, name)))
        .max_by(|(_, a), (_, b)| a.total_cmp(b))?;

    if best_likeness >= LEAST_LIKENESS {
        Some(format!("Did you mean \"{nearest}\"?"))
    } else if names.len() <= SHORT_LIST {
        Some(format!("The choices are: {}.", names.join(", ")))
    } else {
        None
    }
}

/// The suggestion with a space before it, or nothing, for the end of a note.
///
/// An error takes it as a hint instead: see [`Error::did_you_mean`](super::Error::did_you_mean).
pub fn did_you_mean<S: AsRef<str>>(wrong: &str, names: impl IntoIterator<Item = S>) -> String {
    suggestion(wrong, names).map_or_else(String::new, |sentence| format!(" {sentence}"))
}

/// From 0 for nothing in common to 1 for the same word. `wrong` is in lower case.
fn likeness(wrong: &str, name: &str) -> f64 {
    let name = name.to_lowercase();
    let last_part = name.rsplit(['/', '.']).next().unwrap_or(&name);

    let to_whole = strsim::normalized_damerau_levenshtein(wrong, &name);
    let to_last_part = strsim::normalized_damerau_levenshtein(wrong, last_part);
    to_whole.max(LAST_PART_WEIGHT * to_last_part)
}

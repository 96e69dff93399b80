//! Suggestions for misspelt names.

/// Names less alike than this are different words, not slips of the keyboard.
const LEAST_LIKENESS: f64 = 0.5;
/// So few choices are quicker to read than to look up.
const SHORT_LIST: usize = 14;

/// A sentence to append to a message: the nearest name, else the choices if they are few, else nothing.
pub fn did_you_mean<S: AsRef<str>>(wrong: &str, names: impl IntoIterator<Item = S>) -> String {
    let names: Vec<S> = names.into_iter().collect();
    let wrong: String = wrong.chars().take(200).collect::<String>().to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let last_part = name.rsplit(['/', '.']).next().unwrap_or(&name);
        strsim::normalized_damerau_levenshtein(&wrong, &name)
            .max(0.95 * strsim::normalized_damerau_levenshtein(&wrong, last_part))
    };
    let nearest = names
        .iter()
        .map(|name| (likeness(name.as_ref()), name.as_ref()))
        .max_by(|a, b| a.0.total_cmp(&b.0));
    match nearest {
        Some((likeness, name)) if likeness >= LEAST_LIKENESS => {
            format!(" Did you mean \"{name}\"?")
        }
        Some(_) if names.len() <= SHORT_LIST => {
            format!(
                " The choices are: {}.",
                names
                    .iter()
                    .map(AsRef::as_ref)
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        }
        _ => String::new(),
    }
}

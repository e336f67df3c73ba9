//! Finds the name that a misspelt one was meant to be.

/// Longer names are not compared, and nor are more candidates, so a huge module costs no more than a large one.
const LENGTH: usize = 64;
const COMPARISONS: usize = 4096;
/// A name of this length or more can be the start of the one that was meant, or the other way round.
const STEM: usize = 4;

/// Case and underscores are the commonest slips, so they count for nothing.
fn folded(name: &str) -> String {
    name.chars().filter(|&c| c != '_').flat_map(char::to_lowercase).collect()
}

/// The nearest of `candidates` that is near enough, and the first of equals.
pub fn closest<T: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    if word.len() > LENGTH {
        return None;
    }
    let wanted = folded(word);
    let most_edits = wanted.chars().count() / 3;
    let comparable =
        candidates.into_iter().filter(|name| name.as_ref().len() <= LENGTH && name.as_ref() != word);
    let near = comparable.take(COMPARISONS).filter_map(|candidate| {
        let name = folded(candidate.as_ref());
        let edits = strsim::osa_distance(&wanted, &name);
        let shares_stem =
            wanted.len().min(name.len()) >= STEM && (name.starts_with(&wanted) || wanted.starts_with(&name));
        (edits <= most_edits || shares_stem).then_some((edits, candidate))
    });
    near.min_by_key(|(edits, _)| *edits).map(|(_, candidate)| candidate)
}

pub fn did_you_mean(word: &str, candidates: impl IntoIterator<Item: AsRef<str>>) -> Option<String> {
    closest(word, candidates).map(|name| format!("did you mean '{}'?", name.as_ref()))
}

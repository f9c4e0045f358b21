//! C identifiers that resemble the names in the source and never collide.

use std::collections::HashMap;

/// C11 obliges a compiler to tell identifiers apart by their first 63 characters only.
const MAX_STEM_BYTES: usize = 40;

/// The identifiers taken in one C scope.
#[derive(Clone, Default)]
pub struct Names {
    /// For each name, the next suffix to try.
    taken: HashMap<String, u32>,
}

/// Ends the wished-for name of a local, until [`polish`](super::polish) gives it its own.
pub(super) const LOCAL_MARK: char = '#';

/// Starts the key of a parameter through which a function gives a result.
pub(super) const RESULT_KEY: &str = "result";

pub(super) fn is_local(name: &str) -> bool {
    name.contains(LOCAL_MARK)
}

impl Names {
    /// Stands for such a parameter, as [`Names::local`] does for the others.
    pub fn result(name: Option<&str>, index: usize) -> String {
        Names::local(name, format_args!("{RESULT_KEY}{index}"))
    }

    /// Stands for a local, which `key` tells from the others of its function. Without a name from
    /// the source, it is named after its use.
    pub fn local(name: Option<&str>, key: impl std::fmt::Display) -> String {
        format!("{}{LOCAL_MARK}{key}", name.map(spell).unwrap_or_default())
    }

    /// A new identifier for a string, made of its first words.
    pub fn for_text(&mut self, prefix: &str, text: &str) -> String {
        let words =
            text.split(|one: char| !one.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let words = Vec::from_iter(words).join("_");
        let other = match text.trim().len() {
            0 => "blank",
            1 | 2 => text,
            _ => "symbols",
        };
        self.fresh(prefix, if words.is_empty() { other } else { &words })
    }

    /// Keeps an identifier from being given.
    pub fn reserve(&mut self, identifier: &str) {
        self.taken.insert(identifier.to_owned(), 2);
    }

    /// A new identifier `prefix_name`.
    ///
    /// The prefix keeps it clear of C's keywords, the C library and the runtime's `bfc_` names.
    pub fn fresh(&mut self, prefix: &str, name: &str) -> String {
        let stem = format!("{prefix}_{}", spell(name));
        let mut candidate = stem.clone();
        while self.taken.contains_key(&candidate) {
            let suffix = self.taken.entry(stem.clone()).or_insert(2);
            candidate = format!("{stem}_{suffix}");
            *suffix += 1;
        }
        self.taken.insert(candidate.clone(), 2);
        candidate
    }
}

/// `2dup>r` becomes `2dup_to_r`.
pub(super) fn spell(name: &str) -> String {
    let mut spelled = String::new();
    // Forth writes `#items` for a number of items.
    let counted = name
        .strip_prefix('#')
        .filter(|rest| rest.len() > 1 && rest.starts_with(char::is_alphabetic));
    spelled.extend(counted.map(|_| "n_"));
    for character in counted.unwrap_or(name).chars().take(MAX_STEM_BYTES) {
        match (character, symbol_name(character)) {
            ('>', _) if !name.contains(char::is_alphabetic) => spelled.push_str("_greater_"),
            (_, Some(word)) => spelled.extend(["_", word, "_"]),
            (letter, _) if letter.is_ascii_alphanumeric() => spelled.push(letter),
            ('-', _) if name.len() == 1 || name.ends_with('-') => spelled.push_str("_minus_"),
            _ => spelled.push('_'),
        }
    }
    spelled.truncate(MAX_STEM_BYTES);
    let words: Vec<&str> = spelled.split('_').filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "unnamed".to_owned() } else { words.join("_") }
}

fn symbol_name(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '+' => "plus",
        '*' => "star",
        '/' => "slash",
        '<' => "less",
        '>' => "to",
        '=' => "equals",
        '@' => "fetch",
        '!' => "store",
        '?' => "query",
        '.' => "dot",
        ',' => "comma",
        ':' => "colon",
        '#' => "hash",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_spell_alike_stay_apart() {
        let mut names = Names::default();
        let given =
            ["a-b", "a_b", "a_b_2", "int", "2dup>r", "é"].map(|name| names.fresh("w", name));
        assert_eq!(given, ["w_a_b", "w_a_b_2", "w_a_b_2_2", "w_int", "w_2dup_to_r", "w_unnamed"]);
    }
}

//! Finds the words that `--export` names.

use crate::diagnostic::{Diagnostic, Result};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::layout::FLAG_HIDDEN;

#[derive(Clone)]
pub struct Export {
    /// As the command line spells it.
    pub name: String,
    pub xt: i64,
}

/// The program's newest word of that name, in any word list.
pub fn find(words: Words, name: &str) -> Result<Export> {
    let entries = words.dictionary.entries.iter().rev();
    let visible = entries.filter(|entry| !words.has_flag(entry.xt, FLAG_HIDDEN));
    let named = Vec::from_iter(visible.filter_map(|entry| Some((words.name(entry.xt)?, entry.xt))));
    if let Some(&(_, xt)) = named.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        return Ok(Export { name: name.to_owned(), xt });
    }
    let error =
        Diagnostic::error(format!("cannot export `{name}`: the program defines no such word"));
    let distances = named.iter().map(|(known, _)| (strsim::osa_distance(known, name), known));
    Err(match distances.min().filter(|&(distance, _)| distance <= name.len().div_ceil(3)) {
        Some((_, near)) => error.hint(format!("did you mean `{near}`?")),
        None => error,
    })
}

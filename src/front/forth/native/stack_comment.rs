//! Reads the names in a definition's stack comment, such as `( addr u -- n )`.

use crate::stack::ir::ItemNames;

/// `source` is the definition from its colon on. A comment that makes no simple claim gives no names.
pub fn item_names(source: &str) -> ItemNames {
    let mut words = source.split_whitespace().skip(2);
    let comment =
        words.next().filter(|&word| word == "(").map(|_| words.take_while(|&word| word != ")"));
    let comment = Vec::from_iter(comment.into_iter().flatten().take(MAX_WORDS));
    match comment.split(|&word| word == "--").collect::<Vec<_>>()[..] {
        [takes, gives] => ItemNames { takes: cells(takes), gives: cells(gives) },
        _ => ItemNames::default(),
    }
}

/// A longer comment is prose.
const MAX_WORDS: usize = 32;

/// A name for each cell. A double has two, and a name in quotes is parsed and has none.
fn cells(items: &[&str]) -> Vec<String> {
    let cells_of = |item: &&str| match item.trim_end_matches(|digit: char| digit.is_ascii_digit()) {
        "d" | "ud" => vec![format!("{item}_low"), format!("{item}_high")],
        parsed if parsed.starts_with('"') => Vec::new(),
        "char" => vec![item.replace("char", "character")],
        // Of `entry|0`, the first says most.
        _ => Vec::from_iter(item.split('|').next().map(str::to_owned)),
    };
    items.iter().flat_map(cells_of).collect()
}

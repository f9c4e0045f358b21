//! Reads the names in a definition's stack comment, such as `( addr u -- n )`.

use crate::stack::ir::ItemNames;

/// A longer comment is prose.
const MAX_WORDS: usize = 32;

/// `source` is a definition from its first word on.
pub fn of_definition(source: &str) -> ItemNames {
    let mut words = source.split_whitespace();
    let first = words.next().unwrap_or_default();
    if first == ":" {
        words.next();
    }
    let mut names = item_names(words);
    if first.eq_ignore_ascii_case("does>") {
        names.takes.push("body".to_owned());
    }
    names
}

/// The names in the comments, or the list of locals, that `words` start with. Floats come last.
pub fn item_names<'a>(mut words: impl Iterator<Item = &'a str>) -> ItemNames {
    let [mut cells, mut floats] = [(); 2].map(|()| ItemNames::default());
    while let Some(closer) = words.next().and_then(closer_of) {
        let comment =
            Vec::from_iter(words.by_ref().take_while(|&word| word != closer).take(MAX_WORDS));
        let (names, items) = match comment.split_first() {
            Some((first, rest)) if closer == ")" && first.eq_ignore_ascii_case("f:") => {
                (&mut floats, rest)
            }
            _ => (&mut cells, &comment[..]),
        };
        let [takes, gives] = items.split(|&word| word == "--").collect::<Vec<_>>()[..] else {
            break;
        };
        // Locals bring their own names.
        *names = ItemNames {
            takes: if closer == ")" { by_cell(takes) } else { Vec::new() },
            gives: by_cell(gives),
            floats_last: false,
        };
    }
    cells.floats_last = floats.takes.len() + floats.gives.len() > 0;
    cells.takes.append(&mut floats.takes);
    cells.gives.append(&mut floats.gives);
    cells
}

fn closer_of(opener: &str) -> Option<&'static str> {
    [("(", ")"), ("{", "}"), ("{:", ":}")]
        .into_iter()
        .find(|pair| pair.0 == opener)
        .map(|pair| pair.1)
}

/// A name for each cell. A double has two, and a name in quotes is parsed and has none.
fn by_cell(items: &[&str]) -> Vec<String> {
    let cells_of = |item: &&str| match item.trim_end_matches(|digit: char| digit.is_ascii_digit()) {
        "d" | "ud" => vec![format!("{item}_low"), format!("{item}_high")],
        parsed if parsed.starts_with('"') => Vec::new(),
        "" => vec!["n".to_owned()],
        "char" => vec![item.replace("char", "character")],
        // Of `entry|0`, the first says most.
        _ => Vec::from_iter(item.split('|').next().map(str::to_owned)),
    };
    items.iter().flat_map(cells_of).collect()
}

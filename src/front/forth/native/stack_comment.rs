//! Names the items of a word after its stack comment.

use crate::front::forth::comment::{self, Comment, Subject};
use crate::stack::ir::ItemNames;

/// `source` is a definition from its first word on.
pub fn of_definition(source: &str) -> ItemNames {
    let mut names = item_names(&comment::of_definition(source));
    names.takes.extend(comment::is_given_body(source).then(|| "body".to_owned()));
    names
}

pub fn item_names(comments: &[Comment]) -> ItemNames {
    let mut names = ItemNames::default();
    for is_floats in [false, true] {
        let Some(found) =
            comments.iter().find(|found| (found.subject == Subject::Floats) == is_floats)
        else {
            continue;
        };
        // Locals bring their own names.
        names.takes.extend(
            found.takes.iter().filter(|_| found.subject != Subject::Locals).flat_map(by_cell),
        );
        names.gives.extend(found.gives.iter().flat_map(by_cell));
        names.floats_last = is_floats;
    }
    names
}

/// A name for each cell. A double has two, and what is parsed has none.
fn by_cell(item: &&str) -> Vec<String> {
    match comment::type_of(item).as_str() {
        _ if comment::is_double(item) => vec![format!("{item}_low"), format!("{item}_high")],
        _ if comment::is_parsed(item) => Vec::new(),
        "" => vec!["n".to_owned()],
        "char" => vec![item.replace("char", "character")],
        // Of `entry|0`, the first says most.
        _ => Vec::from_iter(item.split('|').next().map(str::to_owned)),
    }
}

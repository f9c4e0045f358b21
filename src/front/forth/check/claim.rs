//! What a stack comment claims. People's habits differ, so an item may be read in several ways,
//! and a comment disagrees with its word only if no reading fits.

use std::collections::BTreeSet;

use crate::front::forth::comment::{self, Comment, Subject};
use crate::stack::inspect::{Counts, describes};

/// How many cells and floats an item stands for.
type Width = [usize; 2];

const NOTHING: Width = [0, 0];
const CELL: Width = [1, 0];
const PAIR: Width = [2, 0];
const FLOAT: Width = [0, 1];
const COMPLEX: Width = [0, 2];

/// A comment with one of these is a sentence, a formula or a choice.
const PROSE: &str = "the an of to is are if for and or in on with from no not nothing none empty same as by it its \
    + - * / mod ? ?? ??? etc ie eg varies various stuff args anything whatever";

/// Names that people give to an address and its length, or to a double.
const PAIRS: &str = "str $ name text word file path dbl double pair . 80 128";

/// How many readings of a comment are tried.
const MAX_READINGS: usize = 1024;

pub struct Claim {
    /// What each reading takes and gives.
    readings: Vec<[Width; 2]>,
    speaks_of_cells: bool,
}

impl Claim {
    /// `None` if the comments give no fixed effect.
    pub fn of(comments: &[Comment], is_given_body: bool) -> Option<Claim> {
        let about =
            |subject| Vec::from_iter(comments.iter().filter(|comment| comment.subject == subject));
        let (items, floats) = (about(Subject::Items), about(Subject::Floats));
        // After a list of locals, a comment tells only of the rest.
        if !about(Subject::Locals).is_empty()
            || items.len() > 1
            || floats.len() > 1
            || items.len() + floats.len() == 0
            || items.iter().chain(&floats).any(|comment| is_open(comment))
        {
            return None;
        }
        let mut readings = vec![[NOTHING; 2]];
        if is_given_body {
            readings.insert(0, [CELL, NOTHING]);
        }
        for comment in items.iter().chain(&floats) {
            let sides = [&comment.takes, &comment.gives];
            for name in BTreeSet::from_iter(sides.into_iter().flatten()) {
                let counts = sides.map(|side| side.iter().filter(|item| *item == name).count());
                readings = with(&readings, counts, &widths(name, comment, floats.is_empty()));
            }
        }
        (readings.len() < MAX_READINGS)
            .then_some(Claim { readings, speaks_of_cells: !items.is_empty() })
    }

    /// What it takes and gives by the conventions, for a word that has floats or has none.
    pub fn usual(&self, has_floats: bool) -> [Width; 2] {
        let fits = |[takes, gives]: &[Width; 2]| has_floats || takes[1] + gives[1] == 0;
        self.readings.iter().copied().find(fits).unwrap_or(self.readings[0])
    }

    /// What each reading takes and gives of cells, and of floats.
    pub fn counts(&self) -> Vec<Counts> {
        let of_reading = |[takes, gives]: &[Width; 2]| [0, 1].map(|at| (takes[at], gives[at]));
        self.readings.iter().map(of_reading).collect()
    }

    /// `counts` are what a word takes and gives of cells, and of floats.
    pub fn allows(&self, counts: Counts) -> bool {
        self.counts().into_iter().any(|said| {
            let fits = |stack: usize| describes(said[stack], counts[stack]);
            (fits(0) || !self.speaks_of_cells) && fits(1)
        })
    }
}

/// The readings, each with a name that is taken and given so often, in each of its widths.
fn with(readings: &[[Width; 2]], counts: [usize; 2], widths: &[Width]) -> Vec<[Width; 2]> {
    let mut longer = Vec::new();
    for (reading, width) in
        readings.iter().flat_map(|reading| widths.iter().map(move |width| (reading, width)))
    {
        let sum = [0, 1]
            .map(|side| [0, 1].map(|stack| reading[side][stack] + counts[side] * width[stack]));
        if !longer.contains(&sum) && longer.len() < MAX_READINGS {
            longer.push(sum);
        }
    }
    longer
}

/// Whether a comment leaves the number of items open.
fn is_open(comment: &Comment) -> bool {
    // A quotation may go on over several words, and a result in quotation marks is not parsed.
    comment.takes.iter().any(|item| item.starts_with('"') && !item.ends_with('"'))
        || comment.gives.iter().any(|item| comment::is_parsed(item))
        || comment.takes.iter().chain(&comment.gives).any(|item| is_vague(item))
}

fn is_vague(item: &str) -> bool {
    let lower = item.to_ascii_lowercase();
    let is_many = ["*x", "x*", "*r", "*n", "n*", "i*", "j*", "k*", "u*"]
        .iter()
        .any(|sign| lower.contains(sign))
        && lower != "n*n";
    item.contains("..") && !item.starts_with('"')
        || !comment::is_parsed(item)
            && (is_many
                || item.contains(['|', '…', '[', '{', '(', ',', ':', ';'])
                || PROSE.split(' ').any(|word| word == lower))
}

/// The ways to read a name in a comment, the conventional one first.
fn widths(name: &str, comment: &Comment, may_be_float: bool) -> Vec<Width> {
    let kind = comment::type_of(name);
    match kind.as_str() {
        "z" if comment.subject == Subject::Floats => vec![FLOAT, COMPLEX],
        _ if comment.subject == Subject::Floats => vec![FLOAT],
        _ if name.starts_with('"') => vec![NOTHING],
        // Some put the name of any item between such marks, as in `( <n> 'c' -- )`.
        _ if comment::is_parsed(name) => vec![NOTHING, CELL],
        "d" if has_plain_letters(comment) => vec![PAIR, CELL, FLOAT],
        _ if comment::is_double(name) => vec![PAIR],
        "r" if !may_be_float => vec![CELL],
        // It is as often a row, a result or a remainder.
        "r" => vec![FLOAT, CELL],
        "n" | "u" | "addr" | "c-addr" | "a-addr" | "flag" | "char" | "xt" | "ior" => vec![CELL],
        _ => {
            let lower = name.to_ascii_lowercase();
            let is_pair = kind == "s"
                || kind.starts_with('d')
                || kind.starts_with("ud")
                || PAIRS.split(' ').any(|part| lower.contains(part));
            let is_text = kind.contains("name") || kind == "ccc" || kind == "word";
            let others = [
                is_pair.then_some(PAIR),
                is_text.then_some(NOTHING),
                may_be_float.then_some(FLOAT),
                (may_be_float && kind == "z").then_some(COMPLEX),
            ];
            [CELL].into_iter().chain(others.into_iter().flatten()).collect()
        }
    }
}

/// In a date, `( y m d )`, or a fraction, `( n d )`, the letters are no types.
fn has_plain_letters(comment: &Comment) -> bool {
    [&comment.takes, &comment.gives].into_iter().any(|side| {
        let kinds = Vec::from_iter(side.iter().map(|item| comment::type_of(item)));
        kinds.iter().any(|kind| matches!(kind.as_str(), "a" | "b" | "c" | "e" | "m" | "y"))
            || kinds.windows(2).any(|pair| pair == ["n", "d"])
    })
}

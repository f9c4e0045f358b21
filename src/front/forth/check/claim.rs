//! What a stack comment claims. People's habits differ, so an item may be read in several ways,
//! and a comment disagrees with its word only if no reading fits.

use crate::front::forth::comment::{self, Comment, Subject};

/// How many cells and floats an item stands for.
type Width = [usize; 2];

const NOTHING: Width = [0, 0];
const CELL: Width = [1, 0];
const PAIR: Width = [2, 0];
const FLOAT: Width = [0, 1];

/// A comment with one of these is a sentence, a formula or a choice.
const PROSE: &str = "the an of to is are if for and or in on with from no not nothing none empty same as by it its \
    + - * / mod ? ?? ??? etc varies various stuff args anything whatever";

/// Names that people give to an address and its length, or to a double.
const PAIRS: [&str; 8] = ["str", "$", "name", "text", "word", "file", "path", "dbl"];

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
        let all = || {
            items
                .iter()
                .chain(&floats)
                .flat_map(|comment| comment.takes.iter().chain(&comment.gives))
        };
        // After a list of locals, a comment tells only of the rest.
        if !about(Subject::Locals).is_empty()
            || items.len() > 1
            || floats.len() > 1
            || items.len() + floats.len() == 0
            || all().any(|item| is_open(item))
        {
            return None;
        }
        let mut readings = vec![[NOTHING; 2]];
        if is_given_body {
            readings.insert(0, [CELL, NOTHING]);
        }
        for comment in &floats {
            readings = with(&readings, [comment.takes.len(), comment.gives.len()], &[FLOAT]);
        }
        for comment in &items {
            let mut names = Vec::from_iter(comment.takes.iter().chain(&comment.gives).copied());
            names.sort_unstable();
            names.dedup();
            for name in &names {
                let counts = [&comment.takes, &comment.gives]
                    .map(|side| side.iter().filter(|item| *item == name).count());
                readings = with(&readings, counts, &widths(name, &names, floats.is_empty()));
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

    /// `counts` are what a word takes and gives of cells, and of floats. It need not touch all that
    /// its comment names.
    pub fn allows(&self, counts: [(usize, usize); 2]) -> bool {
        self.readings.iter().any(|[takes, gives]| {
            let fits = |stack: usize| {
                takes[stack] >= counts[stack].0
                    && takes[stack] + counts[stack].1 == gives[stack] + counts[stack].0
            };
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

/// Whether an item leaves the number of items open.
fn is_open(item: &str) -> bool {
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

/// The ways to read a name among others, the conventional one first.
fn widths(name: &str, others: &[&str], may_be_float: bool) -> Vec<Width> {
    let kind = comment::type_of(name);
    // In `( y m d )`, the letters are no types.
    let is_among = |letters: &str| {
        others
            .iter()
            .any(|other| letters.split(' ').any(|letter| letter == comment::type_of(other)))
    };
    match kind.as_str() {
        _ if comment::is_parsed(name) => vec![NOTHING],
        "d" if is_among("a b c e m y n") => vec![PAIR, CELL, FLOAT],
        _ if comment::is_double(name) => vec![PAIR],
        "r" if !may_be_float => vec![CELL],
        // It is as often a row, a result or a remainder.
        "r" => vec![FLOAT, CELL],
        "n" | "u" | "addr" | "c-addr" | "a-addr" | "flag" | "char" | "xt" | "ior" => vec![CELL],
        _ => {
            let is_pair = kind == "s"
                || kind.starts_with('d')
                || kind.starts_with("ud")
                || PAIRS.iter().any(|part| kind.contains(part));
            let is_text = kind.contains("name") || kind == "ccc" || kind == "word";
            let others = [
                is_pair.then_some(PAIR),
                is_text.then_some(NOTHING),
                may_be_float.then_some(FLOAT),
            ];
            [CELL].into_iter().chain(others.into_iter().flatten()).collect()
        }
    }
}

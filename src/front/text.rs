//! What can be said of a text in any language from its tokens alone: their classes, and what the
//! built-in commands do. That comes from the tables of commands, or from those of the manual.

use super::syntax::Highlight;
use super::{bogusforth, brainfuck, false_classic, falsish, forth, som};
use crate::language::Language;
use crate::source::SourceFile;
use crate::stack::command::{Action, Command};

pub struct Entry {
    pub spelling: String,
    /// With its parentheses. Brainfuck has none.
    pub effect: String,
    pub meaning: String,
}

pub fn highlights(file: &SourceFile, language: Language) -> Vec<Highlight> {
    match language {
        Language::False => false_classic::highlights(file),
        Language::Falsish => falsish::highlights(file),
        Language::Forth | Language::ForthCard => forth::highlights(file),
        Language::Brainfuck => brainfuck::classic_highlights(file),
        Language::BrainfuckExt => brainfuck::extended_highlights(file),
        Language::BogusForth => bogusforth::highlights(file),
        Language::Som => som::highlights(file),
    }
}

pub fn glossary(language: Language) -> Vec<Entry> {
    const FORTH: &str = include_str!("../../docs/languages/forth-words.md");
    const CLASSIC: &str = include_str!("../../docs/languages/brainfuck.md");
    const EXTENDED: &str = include_str!("../../docs/languages/brainfuck-ext.md");
    let commands = match language {
        Language::False => false_classic::COMMANDS,
        Language::Falsish => falsish::COMMANDS,
        Language::BogusForth => bogusforth::COMMANDS,
        Language::Som => som::COMMANDS,
        Language::Forth => return entries(FORTH),
        Language::ForthCard => return card_entries(entries(FORTH)),
        Language::Brainfuck => return entries(CLASSIC),
        Language::BrainfuckExt => {
            return [CLASSIC, EXTENDED].into_iter().flat_map(entries).collect();
        }
    };
    let entry = |command: &Command| Entry {
        spelling: command.spelling.into(),
        effect: format!("( {} )", command.effect),
        meaning: command.description.into(),
    };
    commands.iter().filter(|command| !matches!(command.action, Action::Syntax)).map(entry).collect()
}

/// How the glossary spells the command at `offset` in a token.
pub fn spelling(token: &str, offset: usize, language: Language) -> String {
    let (before, after) = token.split_at_checked(offset).unwrap_or_default();
    match language {
        Language::Forth | Language::ForthCard => {
            let start = before.rsplit(char::is_whitespace).next().unwrap_or_default();
            [start, after.split(char::is_whitespace).next().unwrap_or_default()].concat()
        }
        // A run of classic commands is one token.
        Language::Brainfuck | Language::BrainfuckExt
            if token.chars().all(|sign| "+-<>.,".contains(sign)) =>
        {
            after.chars().take(1).collect()
        }
        Language::BrainfuckExt => brainfuck::documented_form(token).to_owned(),
        _ => token.to_owned(),
    }
}

/// The cells of each row, the headings first, in each table that has one of these first headings.
fn tables(page: &str, headings: &[&str]) -> Vec<Vec<Vec<String>>> {
    let is_wanted =
        |block: &&str| headings.iter().any(|heading| block.starts_with(&format!("| {heading} |")));
    let cells = |line: &str| {
        let cells = line.trim_start_matches('|').split_terminator(" |");
        Vec::from_iter(cells.map(|cell| cell.trim().replace("\\|", "|")))
    };
    let rows =
        |table: &str| table.lines().filter(|line| !line.starts_with("| ---")).map(cells).collect();
    page.split("\n\n").filter(is_wanted).map(rows).collect()
}

/// The rows of those tables, without their headings.
pub fn rows(page: &str, headings: &[&str]) -> Vec<Vec<String>> {
    tables(page, headings).into_iter().flat_map(|table| table.into_iter().skip(1)).collect()
}

/// The pieces of code in a cell.
pub fn code_in(mut cell: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    while let Some(start) = cell.find('`') {
        let fence = if cell[start..].starts_with("`` ") { "``" } else { "`" };
        let Some((code, rest)) = cell[start + fence.len()..].split_once(fence) else { break };
        pieces.push(code.trim());
        cell = rest;
    }
    pieces
}

fn entries(page: &str) -> Vec<Entry> {
    let mut entries = Vec::new();
    for table in tables(page, &["Word", "Command", "Form"]) {
        let [headings, rows @ ..] = &table[..] else { continue };
        // A heading such as "Prints" is the start of each sentence below it.
        let lead = headings.last().filter(|last| !matches!(last.as_str(), "Meaning" | "Effect"));
        // A table of conditions has two on each row.
        for cells in rows.iter().flat_map(|row| row.chunks(if row.len() == 3 { 3 } else { 2 })) {
            let [spellings, between @ .., meaning] = cells else { continue };
            let entry = |spelling: &str| Entry {
                spelling: spelling.to_owned(),
                effect: between.iter().flat_map(|cell| code_in(cell)).collect(),
                meaning: lead.map_or(meaning.clone(), |lead| format!("{lead} {meaning}")),
            };
            entries.extend(code_in(spellings).into_iter().map(entry));
        }
    }
    entries
}

/// Adds to each word that `forth-card` changes what it does there.
fn card_entries(mut entries: Vec<Entry>) -> Vec<Entry> {
    let (_, section) = include_str!("../../docs/languages/forth.md")
        .split_once("\n## The `forth-card` dialect")
        .unwrap_or_default();
    for row in rows(section, &["Word"]) {
        let [words, _, meaning] = &row[..] else { continue };
        let words = Vec::from_iter(code_in(words).into_iter().flat_map(str::split_whitespace));
        for entry in entries.iter_mut().filter(|entry| words.contains(&entry.spelling.as_str())) {
            entry.meaning += &format!(". In `forth-card`: {meaning}");
        }
    }
    entries
}

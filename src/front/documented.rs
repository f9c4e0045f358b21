//! The tables of commands in `docs/languages/` say what those in the code say.

use std::collections::BTreeSet;

use super::{bogusforth, false_classic, falsish, som, text};
use crate::stack::command::{Action, Command};

/// For each row of the tables headed "Command", the code in each of its first two columns.
fn rows(page: &str) -> Vec<[Vec<String>; 2]> {
    let code = |cell: &String| text::code_in(cell).into_iter().map(str::to_owned).collect();
    text::rows(page, &["Command"]).iter().map(|cells| [code(&cells[0]), code(&cells[1])]).collect()
}

/// How many items an effect takes and gives, unless that varies.
fn counts(effect: &str) -> Option<Vec<usize>> {
    let is_fixed = effect.contains("--") && !effect.contains(['.', '…', '[']);
    is_fixed.then(|| effect.split("--").map(|side| side.split_whitespace().count()).collect())
}

#[test]
fn the_stack_languages_list_their_commands_and_effects() {
    for (page, table) in [
        (include_str!("../../docs/languages/false.md"), false_classic::COMMANDS),
        (include_str!("../../docs/languages/falsish.md"), falsish::COMMANDS),
        (include_str!("../../docs/languages/bogusforth.md"), bogusforth::COMMANDS),
        (include_str!("../../docs/languages/som.md"), som::COMMANDS),
    ] {
        let commands = table.iter().filter(|command| !matches!(command.action, Action::Syntax));
        let mut missing = BTreeSet::from_iter(commands.map(|command| command.spelling));
        for [spellings, effects] in rows(page) {
            for spelling in spellings {
                let command = Command::find(table, &spelling).expect(&spelling);
                let stated = counts(effects.first().map_or("", String::as_str));
                assert!(
                    stated.zip(counts(command.effect)).is_none_or(|(a, b)| a == b),
                    "{command}"
                );
                missing.remove(command.spelling);
            }
        }
        assert_eq!(missing, BTreeSet::new());
    }
}

#[test]
fn extended_brainfuck_lists_its_commands() {
    let rows = rows(include_str!("../../docs/languages/brainfuck-ext.md"));
    let listed = BTreeSet::from_iter(rows.into_iter().flat_map(|[spellings, _]| spellings));
    let texts =
        ('!'..='™').flat_map(|sign| ["", "$", "r", "e"].map(|start| format!("{start}{sign}")));
    // The classic commands have a page of their own.
    for text in texts.filter(|text| !"+ - < > . ,".contains(text)) {
        let takes_register = text.ends_with(|last: char| last.is_ascii_digit());
        let is_command = super::brainfuck::plain(&text).is_some();
        assert!(takes_register || is_command == listed.contains(&text), "{text}");
    }
}

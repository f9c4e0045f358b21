//! Makes programs from a table of templates.
//!
//! In one, `‹name›` stands for a template of that name, `‹a|b›` for either and `‹1..9›` for a number.

use crate::dice::Dice;

/// A name, and its templates with their weights. Those that name nothing deep come first; the
/// number says how many of them there are.
pub type Rule = (&'static str, usize, &'static [(i64, &'static str)]);

fn expand(rules: &[Rule], template: &str, depth: usize, dice: &mut Dice) -> String {
    let Some((before, rest)) = template.split_once('‹') else { return template.to_owned() };
    let (choices, after) = alternatives(rest);
    let inner = match (&choices[..], choices[0].split_once("..")) {
        ([_], Some((low, high))) => {
            dice.roll(low.parse().unwrap()..=high.parse().unwrap()).to_string()
        }
        ([name], None) => {
            expand(rules, choose(rules, name, depth, dice), depth.saturating_sub(1), dice)
        }
        _ => expand(rules, dice.pick::<&str>(&choices), depth, dice),
    };
    format!("{before}{inner}{}", expand(rules, after, depth, dice))
}

/// The alternatives up to the closing `›`, and what follows that.
fn alternatives(text: &str) -> (Vec<&str>, &str) {
    let (mut choices, mut start, mut open) = (Vec::new(), 0, 0);
    for (index, character) in text.char_indices() {
        if open == 0 && matches!(character, '|' | '›') {
            choices.push(&text[start..index]);
            start = index + character.len_utf8();
            if character == '›' {
                break;
            }
        }
        open += i32::from(character == '‹') - i32::from(character == '›');
    }
    (choices, &text[start..])
}

fn choose(rules: &[Rule], name: &str, depth: usize, dice: &mut Dice) -> &'static str {
    let &(_, shallow, templates) = rules.iter().find(|rule| rule.0 == name).expect(name);
    let templates = if depth == 0 { &templates[..shallow] } else { templates };
    let mut ticket = dice.roll(1..=templates.iter().map(|template| template.0).sum());
    let winner = templates.iter().find(|template| {
        ticket -= template.0;
        ticket <= 0
    });
    winner.unwrap().1
}

/// A prologue, some statements and an epilogue.
pub fn program(rules: &[Rule], [prologue, epilogue]: [&str; 2], dice: &mut Dice) -> String {
    let mut source = expand(rules, prologue, 4, dice);
    for _ in 0..dice.roll(2..=8) {
        let depth = dice.roll(2..=5) as usize;
        source += &expand(rules, "‹step›\n", depth, dice);
    }
    source + epilogue
}

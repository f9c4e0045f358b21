//! Reads the inside of the extension's tokens, and says what is wrong with a broken one.

use pest::Parser;

use super::commands::{self, Command, Operand};
use super::extended::{Grammar, Rule, Token};
use crate::diagnostic::{Diagnostic, Result};
use crate::front::syntax::unclosed;
use crate::source::Span;
use crate::tape::{Primitive, Relation};

pub fn number(text: &str, span: Span) -> Result<i64> {
    text.parse().map_err(|_| {
        Diagnostic::error("number out of range")
            .at(span)
            .hint("a number must fit 64 bits, with sign")
    })
}

fn operand(part: &Token) -> Result<Option<Operand>> {
    Ok(match part.rule {
        Rule::number => Some(Operand::Number(number(part.text, part.span)?)),
        Rule::register => part.text.parse().ok().map(Operand::Register),
        _ => None,
    })
}

/// The command that a token stands for, if any.
pub fn command(token: &Token) -> Result<Option<Command>> {
    let operands = token.parts().filter_map(|part| operand(&part).transpose());
    Ok(match (token.rule, &operands.collect::<Result<Vec<_>>>()?[..]) {
        (Rule::add, &[Operand::Number(amount)]) => Some(Command::Increase(amount)),
        (Rule::add, &[value]) => Some(Command::Combine(Operand::Cell, Primitive::Add, value)),
        (Rule::store, &[register]) => Some(Command::Assign(register, Operand::Cell)),
        (Rule::print_register, &[register]) => Some(commands::print_register(register)),
        (Rule::invert, &[register]) => Some(commands::invert(register)),
        (Rule::arithmetic, &[first, second]) => {
            Some(match token.parts().find_map(|part| commands::operator(part.text)) {
                Some(operator) => Command::Combine(first, operator, second),
                None => Command::Assign(second, first),
            })
        }
        (Rule::seek, &[target]) => Some(Command::Seek(target)),
        (Rule::seek, []) => Some(Command::Seek(Operand::Cell)),
        _ => commands::plain(token.text),
    })
}

/// How the head of a conditional wants the cell to relate to each of its values.
pub fn tests(condition: &Token) -> Result<Vec<(Relation, Operand)>> {
    let (mut lower, mut upper) = (None, None);
    let mut relations = None;
    for part in condition.parts() {
        match part.rule {
            Rule::strict => relations = Some((Relation::Greater, Relation::Less)),
            Rule::inclusive => relations = Some((Relation::AtLeast, Relation::AtMost)),
            Rule::unequal => relations = Some((Relation::Unequal, Relation::Unequal)),
            _ if relations.is_none() => lower = operand(&part)?,
            _ => upper = operand(&part)?,
        }
    }
    let (above, below) = relations.unzip();
    if above == Some(Relation::AtLeast) && lower == upper {
        return Ok(lower.map(|value| (Relation::Equal, value)).into_iter().collect());
    }
    Ok(above.zip(lower).into_iter().chain(below.zip(upper)).collect())
}

pub fn malformed(start: &Token) -> Diagnostic {
    let (expected, forms) = match start.text {
        "|" => ("a number or a register between two `|`", "`|10|`, `|-3|` or `|$1|`"),
        "$" => ("a register or an operation after `$`", "`$1`, `$+`, `${6*7}` or `${!6}`"),
        "{" => (
            "a comparison and `:` after `{`",
            "`{a,b:`, `{a,:`, `{,a:`, `{a=b:`, `{a=:`, `{=a:` or `{!a:`",
        ),
        "j{" => ("a number or a register in `j{}`", "`j{10}` or `j{$6}`"),
        "j[" => ("a number or nothing in `j[]`", "`j[2]`, `j[-5]` or `j[]`"),
        _ => ("a name", "the name of a function between the two signs"),
    };
    Diagnostic::error(format!("expected {expected}")).at(start.span).hint(format!("write {forms}"))
}

pub fn left_open(start: &Token) -> Diagnostic {
    let (what, closer) = match start.text {
        "\\" => ("string", "\\"),
        "/" => ("comment", "/"),
        "(" => ("name", ")"),
        "`" => ("name", "`"),
        _ => ("include", "}"),
    };
    unclosed(what, closer, start.span)
}

/// Where reading goes on after a token. The rest of a broken one would only give more errors.
pub fn end_of_broken(start: &Token, text: &str) -> u32 {
    let rest = &text[start.span.end as usize..];
    let closer = match (start.rule, start.text) {
        (Rule::malformed, "|") => '|',
        (Rule::malformed, "{") => ':',
        (Rule::malformed, "j[") => ']',
        (Rule::malformed, "j{") => '}',
        (Rule::malformed, "$") if rest.starts_with('{') => '}',
        (Rule::unclosed, _) => {
            return start.span.end + rest.find('\n').unwrap_or(rest.len()) as u32;
        }
        _ => return start.span.end,
    };
    let length = rest.find([closer, '\n']).filter(|&end| rest[end..].starts_with(closer));
    start.span.end
        + length.map_or(u32::from(closer == '}' && start.text == "$"), |end| end as u32 + 1)
}

/// The form under which the manual lists a token that has operands.
pub fn documented_form(token: &str) -> &str {
    let Some(pair) = Grammar::parse(Rule::batch, token).ok().and_then(|mut pairs| pairs.next())
    else {
        return token;
    };
    let parts = Vec::from_iter(pair.clone().into_inner().map(|part| part.as_rule()));
    match (pair.as_rule(), &parts[..]) {
        (Rule::add, _) => "|a|",
        (Rule::store, _) => "$0",
        (Rule::print_register, _) => "p0",
        (Rule::invert, _) => "${!a}",
        (Rule::arithmetic, [_, Rule::copy, _]) => "${a,b}",
        (Rule::arithmetic, _) => "${a+b}",
        (Rule::seek, []) => "j[]",
        (Rule::seek, _) => "j{a}",
        (Rule::jump, _) => "j[n]",
        (Rule::string, _) => "\\text\\",
        (Rule::include, _) => "i{file}",
        (Rule::declaration, _) => "(name)",
        (Rule::definition | Rule::end_definition, _) => "(name):code:",
        (Rule::call, _) => "`name`",
        (Rule::condition, [Rule::unequal, _]) => "{!a:code}",
        (Rule::condition, [Rule::strict, _]) => "{,b:code}",
        (Rule::condition, [Rule::inclusive, _]) => "{=b:code}",
        (Rule::condition, [_, Rule::strict]) => "{a,:code}",
        (Rule::condition, [_, Rule::inclusive]) => "{a=:code}",
        (Rule::condition, [_, Rule::strict, _]) => "{a,b:code}",
        (Rule::condition, _) => "{a=b:code}",
        _ => token,
    }
}

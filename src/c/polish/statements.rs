//! The short forms of declarations and assignments.

use crate::c::visit::each_block;
use crate::c::{Expression, Statement, StatementKind};

/// How many declarations may lie between one and the assignment that joins it.
const MAX_DISTANCE: usize = 4;

/// Joins a declaration and the assignment that follows it.
pub fn initialise(body: &mut Vec<Statement>) {
    each_block(body, &mut |block| {
        for mut statement in std::mem::take(block) {
            if let StatementKind::Assign(place @ Expression::Name(name), "=", value) = &statement.kind
                && !value.any(&|part| part == place)
                && let Some(index) = bare_declaration(block, name)
                && let StatementKind::Declare(variable, _) = block.remove(index).kind
            {
                statement.kind = StatementKind::Declare(variable, Some(value.clone()));
            }
            block.push(statement);
        }
    });
}

fn bare_declaration(block: &[Statement], name: &str) -> Option<usize> {
    let passes = |kind: &StatementKind| match kind {
        StatementKind::Declare(_, value) => value.iter().all(|value| value.operands().next().is_none()),
        other => matches!(other, StatementKind::Comment(_)),
    };
    let mut last = block.iter().enumerate().rev().take(MAX_DISTANCE).take_while(|(_, one)| passes(&one.kind));
    last.find(|(_, one)| matches!(&one.kind, StatementKind::Declare(variable, None) if variable.name == name)).map(|(index, _)| index)
}

/// `x = x + y` is `x += y`, and a byte that is printed is a character.
pub fn shorten(body: &mut Vec<Statement>) {
    each_block(body, &mut |block| {
        for Statement { kind, .. } in block {
            match kind {
                StatementKind::Evaluate(Expression::Call(name, bytes)) if PRINTERS.contains(&name.as_str()) => {
                    bytes.iter_mut().for_each(as_character);
                }
                // Compilers warn of an assignment to itself.
                StatementKind::Assign(place, "=", value) if place == value => *kind = StatementKind::unused(place),
                _ => {}
            }
            let StatementKind::Assign(place, assignment @ "=", value) = kind else { continue };
            let Expression::Infix(left, operator, right) = value else { continue };
            let Some(compound) = COMPOUNDS.into_iter().find(|compound| compound.strip_suffix('=') == Some(operator)) else { continue };
            let commutes = matches!(*operator, "+" | "*" | "&" | "|" | "^");
            let other = if **left == *place { right } else if commutes && **right == *place { left } else { continue };
            (*assignment, *value) = (compound, (**other).clone());
        }
    });
}

const COMPOUNDS: [&str; 10] = ["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];

/// The functions that take the code of a character.
const PRINTERS: [&str; 3] = ["bfc_put_byte", "bfc_tape_put_byte", "bfc_forth_emit"];

fn as_character(byte: &mut Expression) {
    if let Some(code) = byte.as_integer().and_then(|code| u32::try_from(code).ok()) {
        *byte = Expression::character(code);
    }
}

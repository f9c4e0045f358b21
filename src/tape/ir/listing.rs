//! Prints the IR for `--stage ir`. `[n]` is the cell `n` places right of the pointer.

use std::fmt::{self, Display, Formatter};

use super::{Block, Function, Op, Polynomial, Program, Role, Side, Target, Test, Variables};
use crate::indent::indent;

fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (number, function) in self.functions.iter().enumerate() {
            let Function { role, parameters, inputs, outputs, body, .. } = function;
            let inputs = joined(parameters.iter().copied().chain(inputs.iter()), ", ");
            let arrow = if *outputs == Variables::default() { "" } else { " -> " };
            let signature = format!("({inputs}){arrow}{}", joined(outputs.iter(), ", "));
            match role {
                Role::Main => writeln!(f, "main:")?,
                Role::Defined(name) => writeln!(f, "\nfunction {number} `{name}` {signature}:")?,
                Role::Part { .. } => writeln!(f, "\nfunction {number} {signature}:")?,
            }
            list(body, 1, f)?;
        }
        Ok(())
    }
}

fn list(block: &Block, depth: usize, f: &mut Formatter<'_>) -> fmt::Result {
    let indent = indent("  ", depth);
    for node in block.nodes() {
        writeln!(f, "{indent}{}", node.op)?;
        for (index, inner) in node.op.blocks().enumerate() {
            if index > 0 && !inner.nodes().is_empty() {
                writeln!(f, "{indent}else")?;
            }
            list(inner, depth + 1, f)?;
        }
    }
    Ok(())
}

/// The operation without its blocks.
impl Display for Op {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Op::Update(update) => {
                joined(update.iter().map(|(cell, value)| format!("[{cell}] = {value}")), ", ")
                    .fmt(f)
            }
            Op::Move(distance) => write!(f, "move {distance}"),
            Op::Seek(target) => write!(f, "move to {target}"),
            Op::Check(check) => {
                let side = if check.side == Side::Left { "left" } else { "right" };
                write!(f, "check {side} [{}]", check.cell)?;
                check.guard.iter().try_for_each(|guard| write!(f, " if {guard}"))
            }
            Op::Print(bytes) => write!(f, "print \"{}\"", bytes.escape_ascii()),
            Op::Act(action) => {
                match action.output {
                    Some(Target::Cell(cell)) => write!(f, "[{cell}] = ")?,
                    Some(Target::Variable(variable)) => write!(f, "{variable} = ")?,
                    None => {}
                }
                write!(f, "{}({})", action.primitive, joined(&action.inputs, ", "))
            }
            Op::Loop(repeat) => write!(f, "while [{}]", repeat.cell),
            Op::If(branch) => write!(f, "if {}", branch.test),
            Op::Call(call) => {
                write!(f, "call {}({})", call.function, joined(&call.arguments, ", "))
            }
            Op::Label(number) => write!(f, "label {number}"),
            Op::Goto(number) => write!(f, "goto {number}"),
        }
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let each = self.0.iter().map(|one| format!("{} {} {}", one.left, one.relation, one.right));
        joined(each, " and ").fmt(f)
    }
}

impl Display for Polynomial {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(constant) = self.as_constant() {
            return constant.fmt(f);
        }
        let terms = self.terms().iter().map(|term| (term.coefficient, joined(&term.factors, "*")));
        let constant = (self.constant_term() != 0).then(|| (self.constant_term(), String::new()));
        for (index, (coefficient, factors)) in terms.chain(constant).enumerate() {
            let coefficient = self.width().signed(coefficient);
            f.write_str(match (index, coefficient < 0) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            match coefficient.abs() {
                size if factors.is_empty() => write!(f, "{size}")?,
                1 => f.write_str(&factors)?,
                size => write!(f, "{size}*{factors}")?,
            }
        }
        Ok(())
    }
}

//! Prints the flow IR for `--stage ir`.

use std::fmt::{self, Display, Formatter};

use super::{Body, Expr, Flow, Function, Origin, Place, StackEffect, Stmt, StmtKind};
use crate::indent::indent;
use crate::stack::ir::{Constant, Kinds};

impl Display for Flow {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, function) in self.functions.iter().enumerate() {
            let listing = Listing { flow: self, function };
            let parameters =
                function.parameters.iter().map(|&local| listing.place(Place::Local(local)));
            let separator = if index == 0 { "" } else { "\n" };
            writeln!(
                f,
                "{separator}{}({})  {}",
                listing.function_name(index),
                list(parameters),
                function.effect
            )?;
            listing.body(&function.body, 1, f)?;
        }
        Ok(())
    }
}

impl Display for StackEffect {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = |kinds: &Kinds| {
            if kinds.bits().count_ones() > 2 { "any ".to_owned() } else { format!("{kinds} ") }
        };
        let takes: String = self.takes.iter().map(name).collect();
        match (&self.gives, self.in_memory) {
            (None, _) => write!(f, "( {takes}-- ) never returns"),
            (Some(gives), None) => {
                write!(f, "( {takes}-- {})", gives.iter().map(name).collect::<String>())
            }
            (Some(_), Some(reason)) => write!(f, "no fixed effect: {reason}"),
        }
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

struct Listing<'a> {
    flow: &'a Flow,
    function: &'a Function,
}

impl Listing<'_> {
    fn function_name(&self, index: usize) -> String {
        match self.flow.functions[index].origin {
            Origin::Main => "main".to_owned(),
            Origin::Dispatcher => "call_lambda".to_owned(),
            Origin::Entry(index) => self.flow.program.entries()[index].c_name.clone(),
            Origin::Lambda(id) => format!(
                "{}#{index}",
                self.flow.program.lambda(id).name.as_deref().unwrap_or("lambda")
            ),
        }
    }

    fn body(&self, body: &Body, depth: usize, f: &mut Formatter<'_>) -> fmt::Result {
        let indent = indent("  ", depth);
        for stmt in body {
            writeln!(f, "{indent}{}", self.head(stmt))?;
            for (index, body) in stmt.bodies().enumerate() {
                match &stmt.kind {
                    StmtKind::If { .. } if index == 1 && !body.is_empty() => {
                        writeln!(f, "{indent}else")?
                    }
                    StmtKind::Switch { cases, .. } => match cases.get(index) {
                        Some((number, _)) => writeln!(f, "{indent}case {number}")?,
                        None => writeln!(f, "{indent}default")?,
                    },
                    _ => {}
                }
                self.body(body, depth + 1, f)?;
            }
        }
        Ok(())
    }

    fn head(&self, stmt: &Stmt) -> String {
        let exprs = self.exprs(stmt.exprs());
        match &stmt.kind {
            StmtKind::Assign { targets, .. } if targets.is_empty() => exprs,
            StmtKind::Assign { targets, .. } => {
                format!("{} = {exprs}", list(targets.iter().map(|&target| self.place(target))))
            }
            StmtKind::Release(_) => format!("release {exprs}"),
            StmtKind::Print(bytes) => format!("print \"{}\"", bytes.escape_ascii()),
            StmtKind::If { .. } => format!("if {exprs}"),
            StmtKind::Switch { .. } => format!("switch {exprs}"),
            StmtKind::Loop(..) => "loop".to_owned(),
            StmtKind::Break => "break".to_owned(),
            StmtKind::Label(label) => format!("label {}", label.0),
            StmtKind::Goto(label) => format!("goto {}", label.0),
            StmtKind::Return(_) => format!("return {exprs}").trim_end().to_owned(),
            StmtKind::Fail(message) => format!("fail {message:?}"),
            StmtKind::Unreachable => "unreachable".to_owned(),
        }
    }

    fn exprs(&self, exprs: &[Expr]) -> String {
        list(exprs.iter().map(|expr| self.expr(expr)))
    }

    fn expr(&self, expr: &Expr) -> String {
        let operands = self.exprs(expr.operands());
        match *expr {
            Expr::Constant(constant) => self.constant(constant),
            Expr::Read(place, _) => self.place(place),
            Expr::Take(variable, _) => format!("move({})", self.place(Place::Variable(variable))),
            Expr::Retain(_) => format!("retain({operands})"),
            Expr::Apply { primitive, .. } => format!("{primitive:?}({operands})"),
            Expr::Call { function, .. } => {
                format!("{}({operands})", self.function_name(function.0 as usize))
            }
            Expr::HasKind(_, kinds) => format!("{operands} is {kinds}"),
            Expr::LambdaNumber(_) => format!("number({operands})"),
        }
    }

    fn constant(&self, constant: Constant) -> String {
        let program = &self.flow.program;
        let character = |code: u32| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        match constant {
            Constant::Int(value) => value.to_string(),
            Constant::Float(bits) => format!("{:?}", f64::from_bits(bits)),
            Constant::Char(code) => format!("{:?}", character(code)),
            Constant::Text(id) => format!(
                "{:?}",
                program.texts[id.0 as usize].iter().copied().map(character).collect::<String>()
            ),
            Constant::Lambda(id) => format!("lambda {}", program.lambda(id).number),
            Constant::Undefined => "undefined".to_owned(),
        }
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Local(id) => {
                format!("{}%{}", self.function.local(id).name.as_deref().unwrap_or(""), id.0)
            }
            Place::Variable(id) => format!("@{}", self.flow.program.variable(id).name),
        }
    }
}

//! AST to stack IR.

use super::ast::{Ast, Node, NodeKind};
use super::commands::{ARGUMENT, FETCH_CELL, STORE_CELL};
use super::exports;
use crate::context::Context;
use crate::diagnostic::Result;
use crate::front::syntax::accesses;
use crate::source::Span;
use crate::stack::arithmetic;
use crate::stack::ir::{Builder, Constant, Dialect, Kinds, OpKind, Program, Scope, VariableId};

/// The address of `a`. Each further variable lies 4 higher.
const FIRST_VARIABLE: i64 = 0x5000_0000;

/// Lambdas are numbered from here, far from small numbers and from addresses.
const FIRST_LAMBDA: i64 = 0x6000_0000;

static DIALECT: Dialect = Dialect {
    int_bits: 32,
    settings: &[("BFC_FALSE_VARIABLES", FIRST_VARIABLE)],
    ..Dialect::new("false", Kinds::INT.union(Kinds::LAMBDA), &arithmetic::NONZERO)
};

pub fn lower(ast: Ast, context: &mut Context) -> Result<Program> {
    if let Some(index) = &mut context.messages.index {
        index.add_variables(accesses(&ast.0));
    }
    let mut program = Program::new(&DIALECT);
    program.call_fallback = vec![OpKind::Fail("expected a lambda, found a number".into())];
    // The effect of an export shows only where its conditions and loops are resolved.
    let resolves_lambdas = context.optimising() || !context.options.exports.is_empty();
    let mut code = Builder::new(program, resolves_lambdas);
    code.span = Span::NONE;
    for (letter, index) in ('a'..='z').zip(0..) {
        let variable = code.program.add_variable(letter, Constant::Int(0), Scope::Global);
        code.program.integer_names.insert(FIRST_VARIABLE + 4 * index, format!("ADDRESS_{letter}"));
        code.emit_all([
            OpKind::Push(Constant::Int(index)),
            OpKind::Apply(&ARGUMENT),
            OpKind::Store(variable),
        ]);
    }
    Lowering { takes_addresses: takes_addresses(&ast.0) }.nodes(&ast.0, &mut code);

    let mut program = code.finish();
    for lambda in &mut program.lambdas {
        let name = format!("LAMBDA_{}", lambda.number);
        lambda.number += FIRST_LAMBDA;
        program.integer_names.insert(lambda.number, name);
    }
    exports::add(&mut program, context)?;
    Ok(program)
}

/// Whether any variable is written without `:` or `;` after it. If none is, its address is no
/// number that the program can know, and so no computed address is a variable's.
fn takes_addresses(nodes: &[Node]) -> bool {
    nodes.iter().enumerate().any(|(index, node)| match &node.kind {
        NodeKind::Variable(_) => !nodes.get(index + 1).is_some_and(is_access),
        NodeKind::Lambda(body) => takes_addresses(body),
        _ => false,
    })
}

fn is_access(node: &Node) -> bool {
    matches!(node.spelling(), ":" | ";")
}

struct Lowering {
    takes_addresses: bool,
}

impl Lowering {
    fn nodes(&self, nodes: &[Node], code: &mut Builder) {
        let mut nodes = nodes.iter().peekable();
        while let Some(node) = nodes.next() {
            if let NodeKind::Variable(letter) = node.kind
                && let Some(access) = nodes.next_if(|next| is_access(next))
            {
                let variable = VariableId((letter - b'a').into());
                code.command(access.span, |code| {
                    if access.spelling() == ":" {
                        code.store(variable)
                    } else {
                        code.emit(OpKind::Load(variable))
                    }
                });
            } else {
                code.command(node.span, |code| self.node(node, code));
            }
        }
    }

    fn node(&self, node: &Node, code: &mut Builder) {
        match &node.kind {
            NodeKind::Number(number) => code.push(Constant::Int((*number).into())),
            NodeKind::Print(bytes) => code.emit(OpKind::Print(bytes.as_slice().into())),
            NodeKind::Variable(letter) => {
                code.push(Constant::Int(FIRST_VARIABLE + 4 * i64::from(letter - b'a')))
            }
            NodeKind::Lambda(body) => code.push_lambda(|code| self.nodes(body, code)),
            NodeKind::Command(_) if is_access(node) && !self.takes_addresses => {
                code.apply(if node.spelling() == ":" { &STORE_CELL } else { &FETCH_CELL });
            }
            NodeKind::Command(command) => command.lower(code),
        }
    }
}

//! AST to stack IR. Logging and tracing cost nothing in a program that cannot switch them on.

use std::collections::HashMap;

use super::ast::{Ast, Leaf, Node, NodeKind};
use super::primitives::{self, ANYTHING};
use crate::context::Context;
use crate::diagnostic::Result;
use crate::front::syntax::{Outline, accesses, any_node};
use crate::index::{Index, SymbolKind};
use crate::source::{SourceFile, Span};
use crate::stack::arithmetic;
use crate::stack::ir::{
    Builder, Constant, Dialect, Kinds, LambdaId, OpKind, Primitive, Program, Scope, VariableId,
};

static DIALECT: Dialect = Dialect {
    int_bits: 32,
    tagged: true,
    nouns: &[(Kinds::INT, "a number"), (Kinds::STRING, "a string"), (Kinds::LAMBDA, "a function")],
    settings: &[("BFC_VOCABULARY", 1)],
    ..Dialect::new("bogus", ANYTHING, &arithmetic::NONZERO)
};

pub fn lower(ast: Ast, context: &mut Context) -> Result<Program> {
    if let Some(index) = &mut context.messages.index {
        index.add_variables(accesses(&ast.0));
        index_names(&ast.0, index);
    }
    let file = &context.main_file();
    let uses = |spelling| any_node(&ast.0, &|node| node.spelling() == spelling);
    let mut program = Program::new(&DIALECT);
    for letter in ('a'..='z').chain('A'..='Z') {
        program.add_variable(letter, Constant::Int(0), Scope::Global);
    }
    program.call_fallback = vec![OpKind::Expect { depth: 0, kinds: Kinds::LAMBDA }];
    if uses("(") {
        program.counted |= Kinds::LAMBDA;
        program.call_fallback.push(OpKind::Apply(&primitives::RUN_LOADED));
    } else {
        program.call_fallback.push(OpKind::Fail("expected a function of this program".into()));
    }
    let mut code = Builder::new(program, context.optimising());
    let mut lowering =
        Lowering { file, names: HashMap::new(), logs: uses("]") || uses("("), traces: uses("z") };
    lowering.nodes(&ast.0, &mut code);
    Ok(code.finish())
}

fn index_names(nodes: &[Node], index: &mut Index) {
    for node in nodes {
        match &node.kind {
            NodeKind::Definition { name, origin, .. } => {
                _ = index.define(name, SymbolKind::Function, *origin, node.span)
            }
            NodeKind::Leaf(Leaf::Call(name)) => index.mention(name, node.span),
            _ => {}
        }
        index_names(node.children(), index);
    }
}

struct Lowering<'a> {
    file: &'a SourceFile,
    names: HashMap<&'a str, LambdaId>,
    logs: bool,
    traces: bool,
}

impl<'a> Lowering<'a> {
    fn nodes(&mut self, nodes: &'a [Node], code: &mut Builder) {
        nodes.iter().for_each(|node| code.command(node.span, |code| self.node(node, code)));
    }

    fn node(&mut self, node: &'a Node, code: &mut Builder) {
        if self.logs && matches!(node.kind, NodeKind::Line(_) | NodeKind::Definition { .. }) {
            self.apply_to_source(&primitives::LOG, node.span, code);
        }
        match &node.kind {
            NodeKind::Line(body) => self.nodes(body, code),
            NodeKind::Definition { name, body, .. } => {
                let lambda = code.lambda(|code, lambda| {
                    self.names.insert(name, lambda);
                    self.nodes(body, code);
                });
                code.program.lambda_mut(lambda).name = Some(name.clone());
            }
            NodeKind::Function(body) => code.push_lambda(|code| self.nodes(body, code)),
            NodeKind::Leaf(leaf) => {
                if self.traces && !matches!(leaf, Leaf::Number(_) | Leaf::String(_)) {
                    self.apply_to_source(&primitives::TRACE, node.span, code);
                }
                self.leaf(leaf, code);
            }
        }
    }

    fn leaf(&self, leaf: &Leaf, code: &mut Builder) {
        let variable = |&letter: &u8| {
            VariableId(
                if letter.is_ascii_lowercase() { letter - b'a' } else { letter - b'A' + 26 }.into(),
            )
        };
        match leaf {
            Leaf::Number(number) => code.push(Constant::Int((*number).into())),
            Leaf::String(bytes) => code.push_text(bytes.iter().copied()),
            Leaf::Fetch(letter) => code.emit(OpKind::Load(variable(letter))),
            Leaf::Store(letter) => code.store(variable(letter)),
            Leaf::Call(name) => {
                code.emit_all(self.names.get(name.as_str()).copied().map(OpKind::Invoke))
            }
            Leaf::Command(command) if self.logs && command.spelling == "<" => {
                code.apply(&primitives::READ_LOGGED_LINE)
            }
            Leaf::Command(command) => command.lower(code),
        }
    }

    fn apply_to_source(&self, primitive: &'static Primitive, span: Span, code: &mut Builder) {
        code.push_text(self.file.own_bytes(&self.file.text()[span.range()]).iter().copied());
        code.apply(primitive);
    }
}

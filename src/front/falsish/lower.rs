//! AST to stack IR.

use std::collections::HashMap;

use super::ast::{Ast, Node, NodeKind, is_letter};
use super::commands::TEXT_MAKERS;
use super::primitives::{ANYTHING, EVALUATE, GREATER, IS_TRUE, REFUSE_TO_RUN, TEXT};
use super::{big, loops, names};
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::front::syntax::any_node;
use crate::options::Integers;
use crate::source::Span;
use crate::stack::ir::{
    Builder, Constant, Dialect, Kinds, OpKind, Primitive, Program, Scope, Shuffle, Type, VariableId,
};

static DIALECT: Dialect = Dialect {
    tagged: true,
    byte_strings: false,
    expects_integers: true,
    nouns: &[
        (Kinds::INT, "an integer"),
        (Kinds::FLOAT, "a float"),
        (Kinds::STRING, "text"),
        (Kinds::LAMBDA, "a lambda"),
    ],
    doubt: number_beside_text,
    settings: &[("BFC_VOCABULARY", 0), ("BFC_STRAY_BYTE_BASE", 0), ("BFC_BIG_INTEGERS", 0)],
    ..Dialect::new("falsish", ANYTHING, &IS_TRUE)
};

/// Any sum may be big there, so a test for integers would not hold for long.
static BIG_DIALECT: Dialect = Dialect {
    kinds: big::ANYTHING,
    expects_integers: false,
    settings: &[("BFC_VOCABULARY", 0), ("BFC_STRAY_BYTE_BASE", 0), ("BFC_BIG_INTEGERS", 1)],
    ..DIALECT
};

fn number_beside_text(primitive: &Primitive, types: &[Type]) -> Option<Diagnostic> {
    let has_no_order = primitive.is(&GREATER)
        && [TEXT, !TEXT].iter().all(|&kinds| types.iter().any(|ty| !ty.may_be(kinds)));
    has_no_order.then(|| {
        Diagnostic::warning("wrong type: a number is compared with text")
            .label("they have no order, so this fails")
    })
}

pub fn lower(ast: Ast, context: &mut Context) -> Result<Program> {
    names::check(&ast.0, context);
    let makes_code = any_node(&ast.0, &|node| match &node.kind {
        NodeKind::Text(text) => text.starts_with('['),
        NodeKind::Command(command) => TEXT_MAKERS.contains(&command.spelling),
        _ => false,
    });
    let is_big = context.options.integers == Integers::Big;
    let mut program = Program::new(if is_big { &BIG_DIALECT } else { &DIALECT });
    let refuse = OpKind::Apply(&REFUSE_TO_RUN);
    program.call_fallback = vec![if makes_code { evaluate_text_else(refuse) } else { refuse }];

    let may_mark = makes_code || any_node(&ast.0, &|node| node.spelling() == "¶");
    let mut lowering = Lowering { variables: HashMap::new(), may_mark, is_big };
    let mut code = Builder::new(program, context.optimising());
    for letter in ('a'..='z').chain('A'..='Z') {
        lowering.variable(&letter.to_string(), &mut code);
    }
    code.program.add_variable("loop mark", Constant::Undefined, Scope::Global);
    lowering.nodes(&ast.0, &mut code);

    let mut program = code.finish();
    for name in program.lambdas.iter_mut().filter_map(|lambda| lambda.name.as_mut()) {
        name.retain(|character| character != '!');
    }
    Ok(program)
}

/// Only a call that may really meet text brings in the evaluator.
fn evaluate_text_else(refuse: OpKind) -> OpKind {
    let block = |kind: OpKind| vec![kind.at(Span::NONE)];
    OpKind::IfKind {
        depth: 0,
        kinds: Kinds::STRING,
        then: block(OpKind::Apply(&EVALUATE)),
        otherwise: block(refuse),
    }
}

struct Lowering {
    variables: HashMap<String, VariableId>,
    /// Whether anything could run a `¶`.
    may_mark: bool,
    is_big: bool,
}

impl Lowering {
    fn variable(&mut self, name: &str, code: &mut Builder) -> VariableId {
        *self.variables.entry(name.to_owned()).or_insert_with(|| {
            let scope = match *name.as_bytes() {
                [letter @ b'a'..=b'z'] => Scope::Stack { item: Some(letter - b'a') },
                [b'a'..=b'z', ..] => Scope::Stack { item: None },
                _ => Scope::Global,
            };
            let initial = if is_letter(name) { Constant::Int(0) } else { Constant::Undefined };
            code.program.add_variable(name, initial, scope)
        })
    }

    fn nodes(&mut self, nodes: &[Node], code: &mut Builder) {
        // A break stands directly in the lambda that it leaves, so it only cuts that short.
        let mut nodes =
            nodes.iter().take_while(|node| !matches!(node.kind, NodeKind::Leave)).peekable();
        while let Some(node) = nodes.next() {
            if let NodeKind::Text(name) = &node.kind
                && !name.contains('\0')
                && let Some(access) = nodes.next_if(|next| matches!(next.spelling(), ":" | ";"))
            {
                code.command(access.span, |code| {
                    if access.spelling() == ":" {
                        self.store(name, code)
                    } else {
                        self.fetch(name, code)
                    }
                });
            } else {
                code.command(node.span, |code| self.node(node, code));
            }
        }
    }

    fn node(&mut self, node: &Node, code: &mut Builder) {
        match &node.kind {
            NodeKind::Integer(number) => code.push(Constant::Int(*number)),
            NodeKind::BigInteger(digits) => {
                code.push_text(digits.chars());
                code.apply(&big::LITERAL);
            }
            NodeKind::Float(number) => code.push(Constant::float(*number)),
            NodeKind::Print(text) => code.emit(OpKind::Print(text.as_bytes().into())),
            NodeKind::Text(text) => code.push_text(text.chars()),
            NodeKind::Define(name) => {
                let variable = self.variable(name, code);
                code.store(variable);
            }
            NodeKind::Run(name) => {
                self.fetch(name, code);
                code.if_kind((0, big::NUMBER), |_| {}, |code| code.emit(OpKind::Call));
            }
            NodeKind::Lambda(body) => code.push_lambda(|code| self.nodes(body, code)),
            NodeKind::Command(_) if node.spelling() == "#" && !self.may_mark => loops::plain(code),
            NodeKind::Command(command) => {
                match big::command(command.spelling).filter(|_| self.is_big) {
                    Some(primitive) => code.apply(primitive),
                    None => command.lower(code),
                }
            }
            NodeKind::Leave => {}
        }
    }

    fn fetch(&mut self, name: &str, code: &mut Builder) {
        let variable = self.variable(name, code);
        code.emit(OpKind::Load(variable));
        if !is_letter(name) {
            let fail = OpKind::Fail(format!("undefined variable: {name}").into());
            code.if_kind((0, Kinds::UNDEFINED), |code| code.emit(fail), |_| {});
        }
    }

    fn store(&mut self, name: &str, code: &mut Builder) {
        if !is_letter(name) {
            // A missing value is noticed before a missing variable.
            code.emit(OpKind::Shuffle(Shuffle { takes: 1, gives: &[0] }));
            self.fetch(name, code);
            code.emit(OpKind::Shuffle(Shuffle::DROP));
        }
        let variable = self.variable(name, code);
        code.store(variable);
    }
}

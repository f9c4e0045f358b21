//! AST to stack IR.

use super::ast::{Ast, Node, NodeKind};
use super::iteration::{self, Source};
use super::{commands, primitives};
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::front::syntax::{Outline, accesses};
use crate::options::SomFold;
use crate::source::Span;
use crate::stack::ir::{
    Builder, Constant, Dialect, Kinds, OpKind, Primitive, Program, Scope, Shuffle, Type, VariableId,
};

static DIALECT: Dialect = Dialect {
    tagged: true,
    true_value: 1,
    byte_strings: false,
    ops_per_statement: 5,
    nouns: &[
        (Kinds::INT, "an int"),
        (Kinds::FLOAT, "a double"),
        (Kinds::CHAR, "a char"),
        (Kinds::STRING, "a string"),
        (Kinds::ARRAY, "an array"),
        (Kinds::LAMBDA, "a block"),
    ],
    doubt: char_beside_string,
    settings: &[("BFC_VOCABULARY", 2), ("BFC_STRAY_BYTE_BASE", 0xdc00)],
    ..Dialect::new("som", Kinds::ANY, &primitives::IS_TRUE)
};

pub fn lower(ast: Ast, context: &mut Context) -> Result<Program> {
    if let Some(index) = &mut context.messages.index {
        index.add_variables(accesses(&ast.0));
    }
    let fold = context.options.som_fold;
    if let Some(span) = unwrapped_fold(&ast.0).filter(|_| fold == SomFold::Bare) {
        context.warn(
            Diagnostic::warning("this seems to unwrap the result of a fold")
                .at(span)
                .label("a fold that leaves one value gives it bare")
                .hint("`--som-fold array` makes every fold give an array"),
        );
    }

    let mut program = Program::new(&DIALECT);
    // Every command looks at the kind of a value before it runs it.
    program.call_fallback = vec![OpKind::Fail("expected a block".into())];
    for letter in 'A'..='Z' {
        program.add_variable(letter, initial_value(letter), Scope::Global);
    }
    let mut code = Builder::new(program, context.optimising());
    Lowering { fold, optimising: context.optimising() }.nodes(&ast.0, &mut code);

    code.span = Span::NONE;
    let all = code.block(|code| code.apply(&primitives::PRINT_STACK));
    let each = code.block(|code| code.apply(&primitives::PRINT));
    code.emit_all([OpKind::ForEachItem { all, each }, OpKind::Print((*b"\n").into())]);
    Ok(code.finish())
}

fn char_beside_string(primitive: &Primitive, types: &[Type]) -> Option<Diagnostic> {
    let [first, second] = types else { return None };
    let outcome = match primitive {
        _ if first.kinds() | second.kinds() != Kinds::CHAR | Kinds::STRING
            || first.may_be(second.kinds()) =>
        {
            return None;
        }
        equal if equal.is(&primitives::EQUAL) => "they are never equal",
        order if order.is(&primitives::LESS) || order.is(&primitives::GREATER) => {
            "they have no order, so this fails"
        }
        _ => return None,
    };
    let warning = Diagnostic::warning("a char is compared with a string").label(outcome);
    Some(warning.hint("`c` gives the first char of a string, as in `\"a\" c`"))
}

fn initial_value(letter: char) -> Constant {
    match letter {
        'A'..='F' => Constant::Int(10 + letter as i64 - 'A' as i64),
        'X'..='Z' => Constant::Int(letter as i64 - 'X' as i64),
        'N' => Constant::Char('\n'.into()),
        'S' => Constant::Char(' '.into()),
        _ => Constant::Int(0),
    }
}

/// The `~` of the first `} * ~`.
fn unwrapped_fold(nodes: &[Node]) -> Option<Span> {
    nodes.iter().enumerate().find_map(|(index, node)| match (&node.kind, &nodes[index + 1..]) {
        (NodeKind::Block(body), [star, tilde, ..])
            if (star.spelling(), tilde.spelling()) == ("*", "~") =>
        {
            unwrapped_fold(body).or(Some(tilde.span))
        }
        _ => unwrapped_fold(node.children()),
    })
}

struct Lowering {
    fold: SomFold,
    optimising: bool,
}

impl Lowering {
    fn nodes(&self, mut nodes: &[Node], code: &mut Builder) {
        while let Some(node) = nodes.first() {
            let taken = self.idiom(nodes, code).unwrap_or_else(|| {
                code.command(node.span, |code| self.node(node, code));
                1
            });
            nodes = &nodes[taken..];
        }
    }

    /// Lowers several nodes as one, and says how many.
    fn idiom(&self, nodes: &[Node], code: &mut Builder) -> Option<usize> {
        match nodes {
            [choice, run, ..]
                if (choice.spelling(), run.spelling()) == ("?", "~")
                    && code.ends_with_lambdas(2) =>
            {
                code.command(choice.span, Builder::if_else);
                Some(2)
            }
            [comma, block @ Node { kind: NodeKind::Block(_), .. }, walk, ..]
                if self.optimising
                    && comma.spelling() == ","
                    && matches!(walk.spelling(), "%" | "," | "*") =>
            {
                code.command(comma.span, |code| commands::comma_for_walk(code, walk.span));
                code.command(block.span, |code| self.node(block, code));
                let source = Source::SequenceOrRange;
                code.command(walk.span, |code| match walk.spelling() {
                    "%" => iteration::map(code, source),
                    "," => iteration::filter(code, source),
                    _ => iteration::fold(code, source, self.fold),
                });
                Some(3)
            }
            _ => None,
        }
    }

    fn node(&self, node: &Node, code: &mut Builder) {
        let variable = |letter: &u8| VariableId((letter - b'A').into());
        match &node.kind {
            NodeKind::Int(number) => code.push(Constant::Int(*number)),
            NodeKind::Double(number) => code.push(Constant::float(*number)),
            NodeKind::String(text) => code.push_text(text.chars()),
            NodeKind::Fetch(letter) => code.emit(OpKind::Load(variable(letter))),
            NodeKind::Store(letter) => {
                code.name_lambda(variable(letter));
                code.emit_all([OpKind::Shuffle(Shuffle::DUP), OpKind::Store(variable(letter))]);
            }
            NodeKind::Array(body) => iteration::array(code, |code| self.nodes(body, code)),
            NodeKind::Block(body) => code.push_lambda(|code| self.nodes(body, code)),
            NodeKind::Command(_) if node.spelling() == "*" => commands::star(code, self.fold),
            NodeKind::Command(command) => command.lower(code),
        }
    }
}

//! Finds the lambdas that exported variables hold.

use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::source::Span;
use crate::stack::exports::{self, Request};
use crate::stack::ir::{Constant, Effects, OpKind, Program, Shuffle};

pub fn add(program: &mut Program, context: &mut Context) -> Result<()> {
    let requests = context.options.exports.iter().map(|name| request(name, program));
    let requests = requests.collect::<Result<_>>()?;
    exports::add(program, requests, context)
}

fn request(name: &str, program: &Program) -> Result<Request> {
    let refusal = |reason| Diagnostic::error(format!("cannot export `{name}`: {reason}"));
    let variable = program.variable_ids().find(|&id| program.variable(id).name == name);
    let variable = variable.ok_or_else(|| refusal("FALSE's variables are `a` to `z`"))?;

    let (mut stored, mut pushed, mut has_wild_stores) = (Vec::new(), None, false);
    program.for_each_op(|op| match op.kind {
        OpKind::Push(Constant::Lambda(id)) => pushed = Some(id),
        // What has no source only gives a variable its first value.
        OpKind::Store(id) if id == variable && op.span != Span::NONE => stored.push(pushed.take()),
        OpKind::Shuffle(Shuffle::DUP) => {}
        OpKind::Apply(primitive) if primitive.effects.contains(Effects::WRITES_VARIABLES) => {
            (has_wild_stores, pushed) = (true, None)
        }
        _ => pushed = None,
    });
    let lambdas = Vec::from_iter(stored.iter().flatten().copied());
    let &last = lambdas.last().ok_or_else(|| {
        refusal("the program stores no lambda in it").hint(format!("write one as `[1+]{name}:`"))
    })?;
    let call = match stored.len() {
        1 if !has_wild_stores => vec![OpKind::Invoke(last)],
        _ => vec![OpKind::Load(variable), OpKind::Call],
    };
    let (name, span) = (name.to_owned(), program.lambda(last).span);
    Ok(Request { name, span, lambdas, call, claims: Vec::new(), item_names: Default::default() })
}

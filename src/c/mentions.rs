//! The names that a piece of the tree mentions. They decide what it needs of the runtime, which
//! functions need prototypes, and what the parts of a long program share.

use super::{Declaration, Function, Inlining, LoopHead, Signature, Statement, StatementKind};

pub const NEVER_INLINED: &str = "BFC_NOINLINE";

impl Declaration {
    pub(super) fn each_name<'c>(&'c self, visit: &mut impl FnMut(&'c str)) {
        match self {
            Declaration::Comment(_) | Declaration::Include(_) => {}
            Declaration::Define(_, value) => value.each_name(visit),
            Declaration::Structure(_, members) => {
                members.iter().for_each(|one| visit(one.ty.base()))
            }
            Declaration::Object(_, variable, value) => {
                visit(variable.ty.base());
                value.each_name(visit);
            }
            Declaration::Prototype(signature) => signature.each_name(visit),
        }
    }
}

impl Signature {
    fn each_name<'c>(&'c self, visit: &mut impl FnMut(&'c str)) {
        if self.inlining == Inlining::Never {
            visit(NEVER_INLINED);
        }
        visit(&self.name);
        visit(self.returns.base());
        self.parameters.iter().for_each(|parameter| visit(parameter.ty.base()));
    }
}

impl Function {
    /// Its own name is among them.
    pub(super) fn each_name<'c>(&'c self, visit: &mut impl FnMut(&'c str)) {
        self.signature.each_name(visit);
        in_block(&self.body, visit);
    }
}

fn in_block<'c>(block: &'c [Statement], visit: &mut impl FnMut(&'c str)) {
    use StatementKind::*;
    for statement in block {
        match &statement.kind {
            Return(None) | Break | Goto(_) | Label(_) | Comment(_) => {}
            Evaluate(value) | Return(Some(value)) => value.each_name(visit),
            Assign(place, _, value) => [place, value].iter().for_each(|side| side.each_name(visit)),
            Declare(variable, value) => {
                visit(variable.ty.base());
                value.iter().for_each(|value| value.each_name(visit));
            }
            If { test, then, otherwise } => {
                test.each_name(visit);
                [then, otherwise].iter().for_each(|arm| in_block(arm, visit));
            }
            Loop(head, body) => {
                match head {
                    LoopHead::Forever => {}
                    LoopHead::While(test) | LoopHead::DoWhile(test) => test.each_name(visit),
                    LoopHead::Hinted(name, test) | LoopHead::Macro(name, test) => {
                        visit(name);
                        test.each_name(visit);
                    }
                }
                in_block(body, visit);
            }
            Switch(subject, cases) => {
                subject.each_name(visit);
                for case in cases {
                    case.value.iter().for_each(|value| value.each_name(visit));
                    in_block(&case.body, visit);
                }
            }
        }
    }
}

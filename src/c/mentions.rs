//! The names that a piece of the tree mentions. They decide what it needs of the runtime, which
//! functions need prototypes, and what the parts of a long program share.

use super::visit::each_statement;
use super::{
    Declaration, Function, Inlining, Linkage, LoopHead, Signature, Statement, StatementKind,
};

pub const NEVER_INLINED: &str = "BFC_NOINLINE";
pub const PUBLIC: &str = "BFC_PUBLIC ";

impl Declaration {
    pub(super) fn each_name<'c>(&'c self, visit: &mut impl FnMut(&'c str)) {
        match self {
            Declaration::Comment(_) | Declaration::Include(_) | Declaration::Position(..) => {}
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
        if self.linkage == Linkage::Public {
            visit(PUBLIC.trim_end());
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
    each_statement(block, &mut |kind| {
        kind.expressions().for_each(|expression| expression.each_name(visit));
        match kind {
            StatementKind::Declare(variable, _) => visit(variable.ty.base()),
            StatementKind::Loop(LoopHead::Hinted(name, _) | LoopHead::Macro(name, _), _) => {
                visit(name)
            }
            StatementKind::Switch(_, cases) => {
                cases.iter().flat_map(|case| &case.value).for_each(|value| value.each_name(visit));
            }
            _ => {}
        }
    });
}

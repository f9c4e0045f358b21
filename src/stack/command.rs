//! A row of a stack language's table of commands.

use super::ir::{Builder, OpKind, Primitive, Shuffle};

#[derive(derive_more::Constructor, derive_more::Display)]
#[display("{spelling}  ( {effect} )  {description}")]
pub struct Command {
    pub spelling: &'static str,
    /// The stack before and after, the top on the right.
    pub effect: &'static str,
    pub description: &'static str,
    pub action: Action,
}

/// What a command is lowered to.
pub enum Action {
    Apply(&'static Primitive),
    Shuffle(Shuffle),
    Build(fn(&mut Builder)),
    /// The grammar deals with it. It is in the table only to be listed.
    Syntax,
}

impl Command {
    pub fn find(table: &'static [Command], spelling: &str) -> Option<&'static Command> {
        table.iter().find(|command| {
            command.spelling == spelling && !matches!(command.action, Action::Syntax)
        })
    }

    pub fn lower(&self, code: &mut Builder) {
        match self.action {
            Action::Apply(primitive) => code.apply(primitive),
            Action::Shuffle(shuffle) => code.emit(OpKind::Shuffle(shuffle)),
            Action::Build(build) => build(code),
            Action::Syntax => {}
        }
    }
}

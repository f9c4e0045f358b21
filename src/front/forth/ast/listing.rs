//! Prints the AST for `--stage ast`: the program's definitions, then its top level.

use std::fmt::{self, Display, Formatter};

use super::{Ast, Kind, Node};
use crate::front::forth::decode::Guard;
use crate::front::forth::kernel::{self, Action, Control, floats};
use crate::indent::indent;

impl Display for Ast {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for word in self.words.values().filter(|word| word.is_colon && word.span.is_some()) {
            let obstacle = word.obstacle.as_ref().map(|reason| format!("  \\ {reason}"));
            writeln!(f, ": {}{}", word.title, obstacle.unwrap_or_default())?;
            self.list(&word.body, 1, f)?;
        }
        writeln!(f, "top level")?;
        self.list(&self.top_level, 1, f)?;
        self.interpreter.iter().try_for_each(|_| writeln!(f, "  interpret the rest"))
    }
}

impl Ast {
    fn list(&self, nodes: &[Node], depth: usize, f: &mut Formatter<'_>) -> fmt::Result {
        let margin = indent("  ", depth);
        for Node { kind, .. } in nodes {
            writeln!(f, "{margin}{}", self.title(kind))?;
            if let Kind::Loop(body) | Kind::If(_, body, _) = kind {
                self.list(body, depth + 1, f)?;
            }
            if let Kind::If(_, _, otherwise) = kind
                && !otherwise.is_empty()
            {
                writeln!(f, "{margin}else")?;
                self.list(otherwise, depth + 1, f)?;
            }
        }
        Ok(())
    }

    fn title(&self, kind: &Kind) -> String {
        let data = |at: &i64| self.data_names.get(at).cloned().unwrap_or_else(|| at.to_string());
        match kind {
            Kind::Number(number) | Kind::Token(number) => self
                .token_names
                .get(number)
                .map_or_else(|| data(number), |name| format!("['] {name}")),
            Kind::Float(bits) => format!("{:e}", floats::value(*bits)),
            Kind::Bound { slot, offset, .. } => format!("bound value {slot}, plus {offset}"),
            Kind::Variable(address, access) => {
                format!("{} {}", data(address), self.title(&Kind::Apply(access)))
            }
            Kind::Local(control, cell, _, name) => {
                let access = match control {
                    Control::LocalStore | Control::FloatLocalStore => "to",
                    Control::LocalAddress => "addr",
                    _ => "local",
                };
                let name = name.clone().unwrap_or_else(|| cell.to_string());
                format!("{access} {name}")
            }
            Kind::TailCall => "tail call".into(),
            Kind::Print(text) => format!("print \"{}\"", text.escape_ascii()),
            Kind::Call(xt) => format!("call {}", self.words[xt].title),
            Kind::Foreign(key) => {
                format!("call {}, in C", self.foreign.words[key].signature.forth_name)
            }
            Kind::CallThreaded(_, name) => format!("call {name}, threaded"),
            Kind::Execute(_) => "execute".into(),
            Kind::If(Guard::Plain, ..) => "if".into(),
            Kind::If(Guard::KeepsNonzero, ..) => "?dup if".into(),
            Kind::If(Guard::JumpsOnNonzero, ..) => "?dup 0= if".into(),
            Kind::Loop(_) => "loop".into(),
            Kind::Leave => "leave".into(),
            Kind::Label(label) => format!("label {label}"),
            Kind::Goto(label) => format!("goto {label}"),
            Kind::Exit => "exit".into(),
            Kind::Run(name, _) => format!("run {name}"),
            _ => kernel::rows()
                .find(|(_, row)| does(kind, row.action))
                .map_or("?", |(_, row)| row.name)
                .into(),
        }
    }
}

fn does(kind: &Kind, action: Action) -> bool {
    match (kind, action) {
        // `=` and `f=` have the same C.
        (Kind::Apply(one), Action::Compute(other, _)) => {
            one.code == other.code && floats::effect(one) == floats::effect(other)
        }
        (Kind::Shuffle(one), Action::Shuffle(other))
        | (Kind::FloatShuffle(one), Action::FloatShuffle(other)) => *one == other,
        (Kind::Transfer(one, _), Action::Transfer(other)) => *one == other,
        (Kind::Control(one, _), Action::Control(other)) => *one == other,
        _ => false,
    }
}

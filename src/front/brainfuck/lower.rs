//! Lowers a linked program to the tape IR, command by command. Functions that no call reaches
//! are left out.

use std::collections::HashMap;

use super::ast::{Kind, Node, Place, Scope};
use super::commands::{Command, FIRST_EXTENDED, FIRST_REGISTER, Operand};
use super::link::{Linked, ScopeId};
use crate::context::Context;
use crate::source::{SourceMap, Span};
use crate::tape::{
    Builder, Function, Machine, Primitive, Program, Relation, Role, Target, Value, Variable,
};

pub fn lower(linked: &Linked, context: &Context) -> Program {
    let machine = Machine::new(context.options.tape);
    let reached = reached_scopes(linked);
    let numbers = reached.iter().enumerate().map(|(number, &id)| (id, number)).collect();
    let traces = reached.iter().flat_map(|&id| scope(linked, id).all_nodes()).any(|node| {
        use Primitive::{ToggleStepping, ToggleVerbose};
        matches!(node.kind, Kind::Command(Command::Perform(ToggleVerbose | ToggleStepping)))
    });
    let functions = reached.iter().map(|&id| {
        let (scope, sources) = (scope(linked, id), &*context.sources);
        let builder = Builder::new(machine.width);
        let body = Lowering { linked, numbers: &numbers, scope, sources, traces, builder }.body();
        match id.1.checked_sub(1).map(|number| &linked.modules[id.0].definitions[number]) {
            Some(found) => Function::new(Role::Defined(found.name.clone()), Some(found.span), body),
            None => Function::new(Role::Main, None, body),
        }
    });
    Program::new(functions.collect(), machine)
}

fn scope(linked: &Linked, (module, number): ScopeId) -> &Scope {
    let module = &linked.modules[module];
    number.checked_sub(1).map_or(&module.top_level, |number| &module.definitions[number].body)
}

/// The main file's top level, then the bodies that it may run.
fn reached_scopes(linked: &Linked) -> Vec<ScopeId> {
    let mut reached = vec![(0, 0)];
    let mut seen = std::collections::HashSet::new();
    let mut next = 0;
    while let Some(&id) = reached.get(next) {
        let callees = scope(linked, id).calls.iter().map(|(_, span)| linked.callees[span]);
        reached.extend(callees.filter(|&callee| seen.insert(callee)));
        next += 1;
    }
    reached
}

struct Lowering<'a> {
    linked: &'a Linked,
    /// The function of the IR that each scope becomes.
    numbers: &'a HashMap<ScopeId, usize>,
    scope: &'a Scope,
    sources: &'a SourceMap,
    /// Whether the program can turn on a mode that acts before each instruction.
    traces: bool,
    builder: Builder,
}

impl Lowering<'_> {
    fn body(mut self) -> crate::tape::Block {
        let scope = self.scope;
        self.nodes(&scope.nodes);
        if let Some(last) =
            scope.nodes.last().filter(|_| scope.jump_targets.contains(&scope.length))
        {
            self.builder.label(scope.length, last.place.span);
        }
        self.builder.finish()
    }

    fn nodes(&mut self, nodes: &[Node]) {
        for node in nodes {
            let span = node.place.span;
            self.arrive(node.place);
            match &node.kind {
                Kind::Command(command) => self.command(command, span),
                Kind::Loop { body, close } => {
                    self.builder.open(span);
                    self.nodes(body);
                    self.arrive(*close);
                    self.builder.close_loop(span, close.span);
                }
                Kind::Conditional { tests, body } => self.conditional(tests, body, span),
                Kind::Call(_) => self.builder.call(self.numbers[&self.linked.callees[&span]], span),
                Kind::Jump { target } => self.builder.goto(*target, span),
            }
        }
    }

    /// What comes before an instruction.
    fn arrive(&mut self, place: Place) {
        if self.scope.jump_targets.contains(&place.number) {
            self.builder.label(place.number, place.span);
        }
        if self.traces {
            self.show_state(Primitive::Trace, place.span);
        }
    }

    fn show_state(&mut self, primitive: Primitive, span: Span) {
        let token = Value::Text(self.sources.text(span).replace(['\n', '\r'], " "));
        self.builder.act(primitive, vec![token], None, span);
    }

    fn conditional(&mut self, tests: &[(Relation, Operand)], body: &[Node], span: Span) {
        self.builder.open(span);
        self.nodes(body);
        let tests = tests.iter().map(|&(relation, bound)| (relation, self.value(bound))).collect();
        self.builder.close_conditional(tests, span);
    }

    fn command(&mut self, command: &Command, span: Span) {
        let spare = Variable::Spare;
        match *command {
            Command::Increase(amount) => self.builder.increase(amount, span),
            Command::Move(distance) => self.builder.step(distance, span),
            Command::Seek(target) => self.builder.seek(self.value(target), span),
            Command::Print(ref bytes) => self.builder.print(bytes, span),
            Command::Assign(Operand::Register(0), _) => {}
            Command::Assign(target, source) => {
                self.store(target, Primitive::Copy, vec![self.value(source)], span);
            }
            Command::Combine(target, primitive, other) => {
                self.store(target, primitive, vec![self.value(target), self.value(other)], span);
            }
            Command::Consume(primitive, operand) => {
                self.builder.act(primitive, vec![self.value(operand)], None, span);
            }
            Command::Produce(primitive, target) => self.store(target, primitive, vec![], span),
            Command::Perform(Primitive::Breakpoint) => self.show_state(Primitive::Breakpoint, span),
            Command::Perform(primitive) => self.builder.act(primitive, vec![], None, span),
            Command::Read => {
                self.store(Operand::Cell, Primitive::Read, vec![self.value(Operand::Cell)], span);
            }
            Command::Swap => {
                self.compute_spare(Primitive::Copy, vec![self.value(Operand::Cell)], span);
                self.command(&Command::Assign(Operand::Cell, FIRST_REGISTER), span);
                self.store(FIRST_REGISTER, Primitive::Copy, vec![spare.into()], span);
            }
            Command::Cube => {
                let base = self.value(FIRST_EXTENDED);
                self.compute_spare(Primitive::Multiply, vec![base.clone(), base.clone()], span);
                self.store(FIRST_EXTENDED, Primitive::Multiply, vec![base, spare.into()], span);
            }
        }
    }

    fn value(&self, operand: Operand) -> Value {
        match operand {
            Operand::Cell => self.builder.cell(),
            Operand::Number(number) => Value::Constant(number),
            Operand::Register(0) => Value::Constant(0),
            Operand::Register(number) => Variable::register(number).into(),
        }
    }

    fn store(&mut self, target: Operand, primitive: Primitive, inputs: Vec<Value>, span: Span) {
        match self.value(target) {
            Value::Cells(_) => self.builder.act(primitive, inputs, Some(Target::Cell(0)), span),
            Value::Variable(Variable::Depth) => {
                self.compute_spare(primitive, inputs, span);
                self.builder.act(Primitive::SetDepth, vec![Variable::Spare.into()], None, span);
            }
            Value::Variable(register) => {
                self.builder.act(primitive, inputs, Some(Target::Variable(register)), span);
            }
            // `$0` discards the result, but a division may still fail.
            _ => self.compute_spare(primitive, inputs, span),
        }
    }

    fn compute_spare(&mut self, primitive: Primitive, inputs: Vec<Value>, span: Span) {
        self.builder.act(primitive, inputs, Some(Target::Variable(Variable::Spare)), span);
    }
}

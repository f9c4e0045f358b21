//! One walk over the body of one instance: it follows the state and writes the code.

use std::collections::HashMap;

use super::Mode;
use super::analysis::Analysis;
use super::facts::Facts;
use super::inlined::Watch;
use super::instance::{Footprint, InstanceId};
use super::loops::Entered;
use super::merge::{Edge, Target};
use super::state::{Operand, State, Value};
use super::versions::Version;
use crate::source::Span;
use crate::stack::flow::{
    Body, Expr, Function, Label, LocalId, Origin, Place, Repr, Shape, StmtKind,
};
use crate::stack::ir::{self, Constant, Kinds, Op, OpKind, Primitive, Type};

/// The path being followed goes no further: it jumped, failed or can never be reached.
pub struct Stopped;

pub type Step<T = ()> = Result<T, Stopped>;

pub struct Outcome {
    pub summary_changed: bool,
    /// The walk was cut short, because the lambda turned out to take more arguments.
    pub wants_more: bool,
}

pub struct Walker<'a, 'p> {
    pub analysis: &'a mut Analysis<'p>,
    pub id: InstanceId,
    pub function: Function,
    pub state: State,
    pub footprint: Footprint,
    /// The command being walked.
    pub span: Span,
    /// The block being written.
    pub code: Body,
    /// Jumps whose targets have not been reached yet.
    pub jumps: Vec<(Target, Edge)>,
    /// The labels passed so far, with the state that a jump back must fit, if they were reached.
    pub passed: HashMap<ir::Label, Option<Entered>>,
    /// For each edge, the code that fits its state to its target's.
    pub edge_code: HashMap<Label, Body>,
    pub labels: HashMap<ir::Label, Label>,
    /// Which version of a loop or a call is being walked.
    pub version: Version,
    /// The values fetched from variables since anything could last change one.
    pub fetched: Vec<(Operand, ir::VariableId)>,
    /// The inlined lambdas that are being walked.
    pub watches: Vec<Watch>,
    pub wants_more: bool,
    /// Whether the operations being walked take the position of the call that led to them.
    pub in_fallback: bool,
    next_label: u32,
}

impl<'a, 'p> Walker<'a, 'p> {
    pub fn walk(analysis: &'a mut Analysis<'p>, id: InstanceId) -> Outcome {
        let program = analysis.program;
        let instance = &analysis.instances[id];
        let (origin, arguments) = (instance.origin, instance.arguments.clone());
        let Some(entry) = instance.entry.clone() else {
            return Outcome { summary_changed: false, wants_more: false };
        };
        let mut walker = Walker {
            footprint: instance.summary.footprint,
            analysis,
            id,
            function: Function::empty(origin),
            state: State::new(Vec::new(), entry.memory, entry.variables),
            span: Span::default(),
            code: Body::new(),
            jumps: Vec::new(),
            passed: HashMap::new(),
            edge_code: HashMap::new(),
            labels: HashMap::new(),
            wants_more: false,
            version: Version::Only,
            fetched: Vec::new(),
            watches: Vec::new(),
            in_fallback: false,
            next_label: 0,
        };
        for ty in arguments {
            let (value, local) = walker.fresh(ty);
            walker.function.parameters.extend(local);
            walker.state.stack.cached.push(value);
        }
        let step = match origin {
            Origin::Main => walker.block(&program.main),
            Origin::Dispatcher => walker.dispatcher(),
            Origin::Lambda(lambda) => {
                walker.span = program.lambda(lambda).span;
                walker.block(&program.lambda(lambda).body)
            }
        };
        if step.is_ok() {
            walker.jump(Target::Return);
        }
        walker.finish()
    }

    pub fn block(&mut self, ops: &[Op]) -> Step {
        let mut step = Ok(());
        let mut rest = ops;
        while let Some((op, after)) = rest.split_first() {
            rest = after;
            if let OpKind::Label(label) = op.kind {
                self.span = op.span;
                step = self.label(label, step.is_ok());
            } else if step.is_ok() {
                step = self.op(op, &mut rest);
            }
        }
        step
    }

    /// Walks one operation. A branch may take some of `rest` into its arms.
    pub fn op(&mut self, op: &Op, rest: &mut &[Op]) -> Step {
        self.analysis.fuel = self.analysis.fuel.checked_sub(1).ok_or(Stopped)?;
        if self.wants_more {
            return Err(Stopped);
        }
        let is_marker = matches!(op.kind, OpKind::BeginInlined(_) | OpKind::EndInlined(_));
        let span = if self.in_fallback || is_marker { self.span } else { op.span };
        if self.is_plain() && span != self.span {
            self.flush();
        }
        self.span = span;
        self.perform(&op.kind, rest)
    }

    pub fn perform(&mut self, kind: &OpKind, rest: &mut &[Op]) -> Step {
        match *kind {
            OpKind::Push(constant) => self.push(Value::constant(constant)),
            OpKind::Shuffle(shuffle) => self.shuffle(shuffle)?,
            OpKind::Apply(primitive) => self.apply(primitive)?,
            OpKind::Expect { depth, kinds } => {
                let value = self.peek(depth.into())?;
                self.expect(value, kinds)?;
            }
            OpKind::Print(ref bytes) => self.emit(StmtKind::Print(bytes.clone())),
            OpKind::Fail(ref message) => return Err(self.fail(message)),
            OpKind::Pick => self.pick()?,
            OpKind::Roll => self.roll()?,
            OpKind::Put => self.put()?,
            OpKind::Depth => self.depth()?,
            OpKind::Clear => self.clear(),
            OpKind::ForEachItem { ref all, ref each } => self.for_each_item(all, each)?,
            OpKind::OpenStack => self.open_stack()?,
            OpKind::CloseStack => self.close_stack(),
            OpKind::Isolated(ref body) => self.isolated(body)?,
            OpKind::ToFloats => self.move_to_floats()?,
            OpKind::FromFloats => self.move_from_floats()?,
            OpKind::Load(variable) => self.load(variable)?,
            OpKind::Store(variable) => self.store(variable)?,
            OpKind::Get(slot) => self.get(slot)?,
            OpKind::Set(slot) => self.set(slot)?,
            OpKind::Forget(slot) => _ = self.state.slots.remove(&slot),
            OpKind::Call => self.call(None)?,
            OpKind::CallLikely(ref likely) => self.call(Some(likely))?,
            OpKind::BeginInlined(lambda) => self.begin_inlined(lambda),
            OpKind::EndInlined(lambda) => self.end_inlined(lambda),
            OpKind::Invoke(lambda) => self.invoke(lambda)?,
            OpKind::If { ref then, ref otherwise } => self.branch(then, otherwise, rest)?,
            OpKind::IfKind { depth, kinds, ref then, ref otherwise } => {
                self.branch_on_kind(depth.into(), kinds, [then, otherwise])?;
            }
            OpKind::Loop(ref body) => self.repeat_in_versions(body)?,
            OpKind::Break => return Err(self.leave_loop()),
            OpKind::Label(label) => self.label(label, true)?,
            OpKind::Goto(label) => return Err(self.goto(label)),
            OpKind::Return => return Err(self.jump(Target::Return)),
        }
        Ok(())
    }

    pub fn is_plain(&self) -> bool {
        self.analysis.mode == Mode::Plain
    }

    pub fn program(&self) -> &'p ir::Program {
        self.analysis.program
    }

    /// The program's facts, on which this instance then relies.
    pub fn facts(&mut self) -> &Facts {
        self.analysis.instances[self.id].uses_facts = true;
        &self.analysis.facts
    }

    pub fn emit(&mut self, kind: StmtKind) {
        self.code.push(kind.at(self.span));
    }

    /// Runs `write`, and gives the code it wrote apart.
    pub fn apart<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (Body, T) {
        let (outer, span) = (std::mem::take(&mut self.code), self.span);
        let result = write(self);
        self.span = span;
        (std::mem::replace(&mut self.code, outer), result)
    }

    pub fn new_label(&mut self) -> Label {
        self.next_label += 1;
        Label(self.next_label)
    }

    pub fn fail(&mut self, message: &str) -> Stopped {
        self.emit(StmtKind::Fail(message.into()));
        Stopped
    }

    pub fn unreachable(&mut self) -> Stopped {
        self.emit(StmtKind::Unreachable);
        Stopped
    }

    pub fn shape(&self, kinds: Kinds) -> Shape {
        Shape::of(kinds, self.program().dialect)
    }

    pub fn new_local(&mut self, shape: Shape, ty: Type) -> (Value, LocalId) {
        let local = self.function.add_local(shape, None);
        (Value { operand: Operand::Local(local), ty }, local)
    }

    /// A value of which only the type is known. It needs a local unless the type says all.
    pub fn fresh(&mut self, ty: Type) -> (Value, Option<LocalId>) {
        if let Some(constant) = ty.constant() {
            return (Value::constant(constant), None);
        }
        let (value, local) = self.new_local(self.shape(ty.kinds()), ty);
        (value, Some(local))
    }

    /// Evaluates `expr`, which gives a value of type `ty`. If no value has that type, it fails.
    pub fn define(&mut self, expr: Expr, ty: Type) -> Step<Value> {
        let (value, local) = if ty.is_empty() { (Value::int(0), None) } else { self.fresh(ty) };
        self.emit(StmtKind::Assign {
            targets: local.map(Place::Local).into_iter().collect(),
            value: expr,
        });
        if ty.is_empty() { Err(self.unreachable()) } else { Ok(value) }
    }

    /// A value as the code uses it.
    pub fn operand(&mut self, value: &Value) -> Expr {
        if let Operand::Constant(Constant::Lambda(lambda)) = value.operand {
            self.analysis.facts.box_lambda(lambda);
        }
        value.expr()
    }

    pub fn application(
        &mut self,
        primitive: &'static Primitive,
        inputs: &[Value],
        kinds: Kinds,
    ) -> Expr {
        let arguments = inputs.iter().map(|input| self.operand(input)).collect();
        Expr::Apply { primitive, arguments, kinds, span: self.span }
    }

    /// Applies a primitive of the runtime's own that has no output.
    pub fn run(&mut self, primitive: &'static Primitive, inputs: &[Value]) {
        let expr = self.application(primitive, inputs, Kinds::empty());
        self.emit(StmtKind::evaluate(expr));
    }

    /// Applies a primitive of the runtime's own that gives a value of type `ty`.
    pub fn fetch(
        &mut self,
        primitive: &'static Primitive,
        inputs: &[Value],
        ty: Type,
    ) -> Step<Value> {
        let expr = self.application(primitive, inputs, ty.kinds());
        self.define(expr, ty)
    }

    /// Whether a value is a comparison's result that has not been turned into a number.
    pub fn is_flag(&self, value: &Value) -> bool {
        let Operand::Local(local) = value.operand else { return false };
        self.function.local(local).shape.repr == Repr::Flag
    }
}

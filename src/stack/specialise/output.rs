//! The function that a walk writes: its statements, its locals and its labels.

use super::state::{Operand, Value};
use super::walker::{Step, Stopped, Walker};
use crate::source::Span;
use crate::stack::flow::{
    Body, Expr, Function, Label, LocalId, Origin, Place, Repr, Shape, StmtKind,
};
use crate::stack::ir::{Constant, Kinds, Primitive, Type};

pub struct Output {
    /// Its body is the block being written.
    pub function: Function,
    /// The command being walked.
    pub span: Span,
    next_label: u32,
}

impl Output {
    pub fn new(origin: Origin) -> Output {
        Output { function: Function::empty(origin), span: Span::default(), next_label: 0 }
    }
}

impl Walker<'_, '_> {
    pub fn emit(&mut self, kind: StmtKind) {
        self.output.function.body.push(kind.at(self.output.span));
    }

    /// Runs `write`, and gives the code it wrote apart.
    pub fn apart<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (Body, T) {
        let (outer, span) = (std::mem::take(&mut self.output.function.body), self.output.span);
        let result = write(self);
        self.output.span = span;
        (std::mem::replace(&mut self.output.function.body, outer), result)
    }

    pub fn new_label(&mut self) -> Label {
        self.output.next_label += 1;
        Label(self.output.next_label)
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
        let local = self.output.function.add_local(shape, None);
        self.output.function.locals[local.0 as usize].is_counted = !ty.has_only_singles();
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
        Expr::Apply { primitive, arguments, kinds, span: self.output.span }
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
        self.output.function.local(local).shape.repr == Repr::Flag
    }
}

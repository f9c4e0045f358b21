//! Applies a primitive: checks its inputs, picks its cheapest form, and follows its effects.

use super::cache::WHOLE_STACK;
use super::state::{Operand, Value};
use super::walker::{Step, Stopped, Walker};
use crate::stack::flow::{Expr, Place, Shape, StmtKind, memory};
use crate::stack::ir::{Effects, Input, Kinds, Output, Passing, Primitive, Seen, Type};

impl Walker<'_, '_> {
    pub fn apply(&mut self, primitive: &'static Primitive) -> Step {
        let inputs = self.pop_many(primitive.inputs.len())?;
        let types = || inputs.iter().map(|input| input.ty).collect::<Vec<_>>();
        if let Some(ops) =
            self.cheapest(primitive, &inputs).expansion.and_then(|expand| expand(&types()))
        {
            inputs.into_iter().for_each(|input| self.push(input));
            return self.perform_here(&ops);
        }
        self.evaluate(primitive, inputs)?.into_iter().for_each(|output| self.push(output));
        Ok(())
    }

    /// A value as a flag, or as the constant that stands for one.
    pub fn truth(&mut self, value: Value) -> Step<Value> {
        if self.is_flag(&value) {
            return Ok(value);
        }
        self.evaluate(self.program().dialect.truth, vec![value])?.pop().ok_or(Stopped)
    }

    /// The value, once it is checked to be of the given kinds.
    pub fn expect(&mut self, value: Value, kinds: Kinds) -> Step<Value> {
        if !self.program().dialect.tagged || value.ty.is_within(kinds) {
            return Ok(value);
        }
        self.run(
            &memory::EXPECT,
            &[value, Value::int((kinds & self.program().dialect.kinds).bits().into())],
        );
        if !value.ty.may_be(kinds) {
            return Err(self.unreachable());
        }
        self.narrow(value.operand, kinds);
        Ok(Value { ty: value.ty.only(kinds), ..value })
    }

    /// Notes that an operand has turned out to be of the given kinds.
    pub fn narrow(&mut self, operand: Operand, kinds: Kinds) {
        self.narrow_source(operand, kinds);
        self.state.refine(operand, |copy| {
            if copy.ty.may_be(kinds) {
                copy.ty = copy.ty.only(kinds);
            }
        });
    }

    fn evaluate(
        &mut self,
        primitive: &'static Primitive,
        mut inputs: Vec<Value>,
    ) -> Step<Vec<Value>> {
        for (value, input) in inputs.iter_mut().zip(primitive.inputs) {
            *value = match input.passing {
                Passing::Flag => self.truth(*value)?,
                _ => self.expect(*value, input.kinds)?,
            };
        }
        let primitive = self.cheapest(primitive, &inputs);
        match self.fold(primitive, &inputs) {
            Some(constant) => Ok(vec![constant]),
            None => self.perform_primitive(primitive, &inputs),
        }
    }

    fn cheapest(&self, primitive: &'static Primitive, values: &[Value]) -> &'static Primitive {
        let fits = |(input, value): (&Input, &Value)| match input.passing {
            Passing::Flag => self.is_flag(value),
            _ => input.fits(&value.ty, value.as_int()),
        };
        let shortcut = primitive
            .shortcuts
            .iter()
            .find(|shortcut| shortcut.inputs.iter().zip(values).all(fits));
        shortcut.map_or(primitive, |shortcut| self.cheapest(shortcut, values))
    }

    pub fn fold(&self, primitive: &'static Primitive, inputs: &[Value]) -> Option<Value> {
        let primitive = self.cheapest(primitive, inputs);
        primitive.fold.filter(|_| !self.is_plain())?;
        let number = |value: &Value| match value.operand {
            Operand::Constant(constant) => constant.as_integer(),
            Operand::Local(_) => None,
        };
        let numbers = inputs.iter().map(number).collect::<Option<Vec<_>>>()?;
        primitive.folded(&numbers, self.program().dialect).map(Value::constant)
    }

    pub fn perform_primitive(
        &mut self,
        primitive: &'static Primitive,
        inputs: &[Value],
    ) -> Step<Vec<Value>> {
        let types: Vec<Type> = inputs.iter().map(|input| input.ty).collect();
        if !self.program().dialect.tagged && !matches!(primitive.outputs, [Output::Flag]) {
            types.iter().for_each(|ty| self.analysis.facts.use_as_integer(ty));
        }
        let (stack, variables) = self.prepare(primitive.effects);
        let seen = Seen { inputs: &types, stack, variables };
        let outputs: Vec<(Shape, Type)> = primitive
            .outputs
            .iter()
            .map(|output| self.output(output, &seen, primitive.outputs.len()))
            .collect();

        let kinds = outputs.first().map_or(Kinds::empty(), |(_, ty)| ty.kinds());
        let value = self.application(primitive, inputs, kinds);
        let (values, locals): (Vec<_>, Vec<_>) =
            outputs.iter().map(|&(shape, ty)| self.new_local(shape, ty)).unzip();
        self.emit(StmtKind::Assign {
            targets: locals.into_iter().map(Place::Local).collect(),
            value,
        });
        if primitive.effects.contains(Effects::ENDS) || outputs.iter().any(|(_, ty)| ty.is_empty())
        {
            return Err(self.unreachable());
        }
        self.follow(primitive, &seen);
        Ok(values)
    }

    /// Puts in memory what a primitive will look for there. Gives the types of the stack's items
    /// and of the variables, where it looks at those.
    fn prepare(&mut self, effects: Effects) -> (Type, Type) {
        let (mut stack, mut variables) = Default::default();
        if effects.contains(Effects::CALLS) {
            self.prepare_unknown_call(effects);
        }
        if effects.intersects(Effects::READS_STACK | Effects::WRITES_STACK) {
            stack = self.expose_stack(WHOLE_STACK).items;
        }
        if effects.contains(Effects::FLOATS) {
            self.footprint.floats = true;
            self.spill_floats(0);
        }
        if effects.intersects(Effects::READS_VARIABLES | Effects::WRITES_VARIABLES) {
            self.save_scopes();
        }
        if effects.contains(Effects::READS_VARIABLES) {
            variables = self.read_any_variable();
        }
        (stack, variables)
    }

    fn output(&self, output: &Output, seen: &Seen, outputs: usize) -> (Shape, Type) {
        let anything = self.program().dialect.kinds;
        let (declared, ty) = match *output {
            Output::Flag => return (Shape::FLAG, Type::of(Kinds::INT)),
            Output::Of(kinds) if kinds.is_single() => (kinds, Type::of(kinds)),
            Output::Of(kinds) => (kinds, Type::of(kinds & anything)),
            Output::Typed(kinds, typing) => (kinds, typing(seen).only(kinds & anything)),
            Output::Item => (anything, seen.stack),
        };
        // What is written through a pointer must have the C type that the function declares.
        (self.shape(if ty.is_empty() || outputs > 1 { declared } else { ty.kinds() }), ty)
    }

    /// Brings the state up to date with what a primitive has done.
    fn follow(&mut self, primitive: &Primitive, seen: &Seen) {
        let anything = self.program().dialect.kinds;
        let stored =
            primitive.stores.map_or(Type::of(anything), |typing| typing(seen).only(anything));
        if primitive.effects.contains(Effects::WRITES_STACK) {
            self.store_items(self.state.level(), &stored, 0, WHOLE_STACK);
            self.memory(WHOLE_STACK).at_least = 0;
        }
        if primitive.effects.contains(Effects::WRITES_VARIABLES) {
            self.write_any_variable(stored);
        }
        if primitive.effects.contains(Effects::CALLS) {
            self.follow_unknown_call(primitive.effects);
        }
    }

    /// Defines a flag.
    pub fn flag(&mut self, test: Expr) -> Value {
        let (value, local) = self.new_local(Shape::FLAG, Type::of(Kinds::INT));
        self.emit(StmtKind::assign(Place::Local(local), test));
        value
    }
}

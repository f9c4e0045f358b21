//! What a primitive makes of the values that it is given.

use super::faults::Fault;
use super::state::{Floor, State, Value};
use super::walker::{Step, Walker};
use crate::stack::ir::{Constant, Effects, Kinds, Output, Passing, Peril, Primitive, Seen, Type};

impl Walker<'_> {
    pub fn apply(&mut self, general: &'static Primitive, state: &mut State) -> Step {
        let dialect = self.program.dialect;
        let mut inputs = self.take(general.inputs.len(), state)?;
        for (value, input) in inputs.iter_mut().zip(general.inputs) {
            *value = match input.passing {
                Passing::Flag => self.truth(*value)?,
                _ => self.expect(*value, input.kinds)?,
            };
        }
        let types = Vec::from_iter(inputs.iter().map(|input| input.ty));
        if dialect.tagged && types.len() == 2 {
            self.verdicts.doubt(self.span, (dialect.doubt)(general, &types));
        }
        let primitive = cheapest(general, &inputs);
        self.face_peril(primitive, &inputs, state)?;
        if primitive.effects.contains(Effects::ENDS) {
            return Err(self.end());
        }
        self.follow(primitive.effects, state);
        if let Some(constant) = self.fold(primitive, &inputs) {
            state.stack.push(Value::constant(constant));
            return Ok(());
        }
        let seen = Seen { inputs: &types, stack: self.unknown.ty, variables: self.unknown.ty };
        for output in primitive.outputs {
            let ty = match *output {
                Output::Flag => Type::of(Kinds::INT),
                Output::Of(kinds) if kinds.is_single() => Type::of(kinds),
                Output::Of(kinds) => Type::of(kinds & dialect.kinds),
                Output::Typed(kinds, typing) => typing(&seen).only(kinds & dialect.kinds),
                Output::Item => self.unknown.ty,
            };
            match types[..] {
                _ if !ty.is_empty() => state.stack.push(Value::of(ty)),
                // Otherwise it has looked into an array that is empty.
                [first, second] if !first.may_be(Kinds::ARRAY) || !first.element().is_empty() => {
                    return Err(
                        self.fail(Fault::wrong_operands([first.kinds(), second.kinds()], dialect))
                    );
                }
                _ => return Err(self.end()),
            }
        }
        Ok(())
    }

    /// A value as a flag.
    pub fn truth(&mut self, value: Value) -> Step<Value> {
        let truth = self.program.dialect.truth;
        let value = self.expect(value, truth.inputs[0].kinds)?;
        let known = value
            .as_integer()
            .map(|number| Constant::Int(i64::from(number != 0) * self.program.dialect.true_value));
        Ok(known.map_or(Value::of(Type::of(Kinds::INT)), Value::constant))
    }

    pub fn expect(&mut self, value: Value, kinds: Kinds) -> Step<Value> {
        let dialect = self.program.dialect;
        match value.ty.only(kinds) {
            _ if !dialect.tagged => Ok(value),
            ty if ty.is_empty() => {
                Err(self.fail(Fault::wrong_kind(kinds, value.ty.kinds(), dialect)))
            }
            ty => Ok(Value { ty, ..value }),
        }
    }

    fn face_peril(&mut self, primitive: &Primitive, inputs: &[Value], state: &mut State) -> Step {
        let last = inputs.last().and_then(|last| last.constant);
        let is_zero = last.map(|last| last.as_integer() == Some(0) || last == Constant::float(0.0));
        match (primitive.peril, is_zero) {
            (Some(Peril::ZeroDivisor), Some(true)) => return Err(self.fail(Fault::zero_divisor())),
            (Some(Peril::NonzeroCode), Some(false)) => return Err(self.end()),
            (Some(Peril::NonzeroCode), None) => state.last_throw = self.fuel,
            _ => {}
        }
        Ok(())
    }

    fn fold(&self, primitive: &Primitive, inputs: &[Value]) -> Option<Constant> {
        primitive.fold?;
        primitive.folded(
            &inputs.iter().map(Value::as_integer).collect::<Option<Vec<_>>>()?,
            self.program.dialect,
        )
    }

    pub fn follow(&self, effects: Effects, state: &mut State) {
        if effects.intersects(Effects::CALLS | Effects::WRITES_VARIABLES) {
            state.variables = Default::default();
        }
        if effects.lends_stacks() {
            return state.lose_stacks();
        }
        for (stack, effect) in
            [(&mut state.stack, Effects::WRITES_STACK), (&mut state.floats, Effects::FLOATS)]
        {
            if effects.contains(effect) {
                stack.restart(Floor::Unknown);
            }
        }
    }
}

fn cheapest(primitive: &'static Primitive, values: &[Value]) -> &'static Primitive {
    let fits = |shortcut: &&Primitive| {
        shortcut.inputs.iter().zip(values).all(|(input, value)| {
            input.passing != Passing::Flag && input.fits(&value.ty, value.as_integer())
        })
    };
    primitive.shortcuts.iter().find(fits).map_or(primitive, |shortcut| cheapest(shortcut, values))
}

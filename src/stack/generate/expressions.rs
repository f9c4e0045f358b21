//! The expressions of one function, as C.

use super::conversions::{Typed, tag};
use super::function::{FunctionWriter, POSITION};
use crate::c::{Expression, opposite};
use crate::source::Span;
use crate::stack::flow::{Expr, FunctionId, Origin, Place, Repr, Shape, memory};
use crate::stack::ir::{Code, Constant, Effects, Input, Kinds, Output, Passing, Primitive};

impl FunctionWriter<'_, '_> {
    pub fn expression(&mut self, expr: &Expr, repr: Repr) -> Expression {
        match (expr, repr) {
            (&Expr::Constant(Constant::Int(value)), Repr::Float) => Expression::float(value as f64),
            (&Expr::Constant(Constant::Int(value)), Repr::Flag) => {
                Expression::name(if value == 0 { "false" } else { "true" })
            }
            (&Expr::Constant(Constant::Int(value)), Repr::Int) => {
                let spelled = self.generator.spellings.of(value, self.span, self.source);
                spelled.unwrap_or_else(|| self.typed(expr, Vec::new()).c)
            }
            _ => self.typed(expr, Vec::new()).into(repr),
        }
    }

    /// `outputs` are the pointers through which a primitive gives its results, if it has several.
    pub fn typed(&mut self, expr: &Expr, outputs: Vec<Expression>) -> Typed {
        let program = &self.generator.flow.program;
        let int = Shape::of(Kinds::INT, program.dialect);
        match *expr {
            Expr::Constant(constant) => {
                let repr = Repr::for_input(constant.kind(), program.dialect);
                Typed::new(
                    self.generator.constants.bare(constant, program),
                    Shape { kinds: constant.kind(), repr },
                )
            }
            Expr::Read(place, kinds) => Typed { kinds, ..self.place(place) },
            Expr::Take(variable, kinds) => {
                let Typed { c, shape, .. } = self.place(Place::Variable(variable));
                Typed { c: counting("bfc_move", shape.repr, [c.prefix("&")]), shape, kinds }
            }
            Expr::Retain(ref value) => {
                let value = self.typed(value, Vec::new());
                Typed { c: counting("bfc_retain", value.shape.repr, [value.c]), ..value }
            }
            Expr::Apply { primitive, ref arguments, kinds, span } => {
                let shape =
                    primitive.outputs.first().map_or(int, |output| self.output_shape(output));
                Typed { c: self.application(primitive, arguments, outputs, span), shape, kinds }
            }
            Expr::Call { function, ref arguments, span } => {
                let name = self.generator.function_names[function.0 as usize].clone();
                let shape = self.generator.flow.function(function).results.first();
                let call = Expression::Call(name, self.arguments(function, arguments, span));
                Typed::new(call, shape.copied().unwrap_or(int))
            }
            Expr::HasKind(ref value, kinds) => {
                let arguments = [self.expression(value, Repr::Value), self.kinds(kinds)];
                Typed::new(Expression::call("bfc_is", arguments), Shape::FLAG)
            }
            Expr::LambdaNumber(ref value) if program.dialect.tagged => Typed::new(
                Expression::call("bfc_lambda_number", [self.expression(value, Repr::Value)]),
                int,
            ),
            Expr::LambdaNumber(ref value) => Typed::new(self.expression(value, Repr::Int), int),
        }
    }

    pub fn arguments(
        &mut self,
        function: FunctionId,
        values: &[Expr],
        span: Span,
    ) -> Vec<Expression> {
        let callee = self.generator.flow.function(function);
        let reprs = callee.parameters.iter().map(|&parameter| callee.local(parameter).shape.repr);
        let position =
            self.generator.takes_position[function.0 as usize].then(|| self.position(span));
        let values = values.iter().zip(reprs).map(|(value, repr)| self.expression(value, repr));
        values.chain(position).collect()
    }

    /// The C for the opposite of a test.
    pub fn negation(&mut self, test: &Expr) -> Expression {
        if let Expr::Apply { primitive, arguments, .. } = test {
            // With floats, not being greater is not the same as being less or equal.
            let is_ordered =
                primitive.inputs.iter().all(|input| self.input_repr(input) == Repr::Int);
            match (primitive.code, &arguments[..]) {
                (Code::Prefix("!"), [flag]) => return self.expression(flag, Repr::Flag),
                (Code::Identity, [value]) => {
                    return self.expression(value, Repr::Int).infix("==", Expression::integer(0));
                }
                (Code::Infix(operator), [left, right]) if is_ordered => {
                    if let Some(opposite) = opposite(operator) {
                        let left = self.expression(left, Repr::Int);
                        return left.infix(opposite, self.expression(right, Repr::Int));
                    }
                }
                _ => {}
            }
        }
        self.expression(test, Repr::Flag).prefix("!")
    }

    fn application(
        &mut self,
        primitive: &Primitive,
        arguments: &[Expr],
        outputs: Vec<Expression>,
        span: Span,
    ) -> Expression {
        if let (Code::Prefix("!"), [flag]) = (primitive.code, arguments) {
            return self.negation(flag);
        }
        let inputs = arguments.iter().zip(primitive.inputs);
        let mut inputs: Vec<Expression> =
            inputs.map(|(value, input)| self.expression(value, self.input_repr(input))).collect();
        if let (true, [_, Expr::Constant(Constant::Int(bits))]) =
            (primitive.is(&memory::EXPECT), arguments)
        {
            inputs[1] = self.kinds(Kinds::from_bits_truncate(*bits as u8));
        }
        inputs.extend(outputs);
        inputs.extend(primitive.effects.contains(Effects::FAILS).then(|| self.position(span)));
        let mut applied = primitive.code.apply(inputs);
        if let &[Expr::Constant(Constant::Int(value))] = arguments {
            self.generator.spellings.name_argument(&mut applied, primitive, value, span);
        }
        match (primitive.code, primitive.outputs, applied) {
            (Code::Identity, [Output::Flag], value) => value.infix("!=", Expression::integer(0)),
            (_, _, value) => value,
        }
    }

    pub fn position(&mut self, span: Span) -> Expression {
        match self.function.origin {
            Origin::Main if span == Span::NONE => Expression::name("NULL"),
            // The dispatcher's code stands at each lambda, but it is the call that fails.
            origin if span == Span::NONE || origin == Origin::Dispatcher => {
                self.uses_position = true;
                Expression::name(POSITION)
            }
            _ => self.generator.positions.at(span),
        }
    }

    fn kinds(&self, kinds: Kinds) -> Expression {
        tag(kinds & (self.generator.flow.program.dialect.kinds | Kinds::UNDEFINED))
    }

    fn input_repr(&self, input: &Input) -> Repr {
        match input.passing {
            Passing::Borrowed | Passing::Looked | Passing::Consumed => {
                Repr::for_input(input.kinds, self.generator.flow.program.dialect)
            }
            Passing::Float => Repr::Float,
            Passing::Flag => Repr::Flag,
            Passing::Item { .. } => self.generator.flow.storage.item().repr,
        }
    }

    fn output_shape(&self, output: &Output) -> Shape {
        match *output {
            Output::Of(kinds) | Output::Typed(kinds, _) => {
                Shape::of(kinds, self.generator.flow.program.dialect)
            }
            Output::Flag => Shape::FLAG,
            Output::Item => self.generator.flow.storage.item(),
        }
    }
}

/// A call of the runtime's function for a tagged value, or of its twin for a bare sequence.
pub fn counting<const N: usize>(
    function: &str,
    repr: Repr,
    arguments: [Expression; N],
) -> Expression {
    Expression::call(
        &format!("{function}{}", if repr == Repr::Sequence { "_sequence" } else { "" }),
        arguments,
    )
}

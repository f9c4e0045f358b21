//! The expressions of one function, as C.

use super::conversions::{Typed, tag};
use super::function::FunctionWriter;
use crate::c::Expression;
use crate::source::Span;
use crate::stack::flow::{Expr, Place, Repr, Shape, memory};
use crate::stack::ir::{Code, Constant, Effects, Input, Kinds, Output, Passing, Primitive};

impl FunctionWriter<'_, '_> {
    pub fn expression(&mut self, expr: &Expr, repr: Repr) -> Expression {
        match (expr, repr) {
            (&Expr::Constant(Constant::Int(value)), Repr::Float) => Expression::float(value as f64),
            (&Expr::Constant(Constant::Int(value)), Repr::Flag) => {
                Expression::atom(if value == 0 { "false" } else { "true" })
            }
            _ => self.typed(expr, Vec::new()).into(repr),
        }
    }

    /// `outputs` are the pointers through which a call gives its results, if it has several.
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
                Typed {
                    c: counting("bfc_move", shape.repr, [Expression::prefix("&", c)]),
                    shape,
                    kinds,
                }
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
            Expr::Call { function, ref arguments } => {
                let callee = self.generator.flow.function(function);
                let parameters =
                    callee.parameters.iter().map(|&parameter| callee.local(parameter).shape.repr);
                let arguments: Vec<_> = arguments
                    .iter()
                    .zip(parameters)
                    .map(|(value, repr)| self.expression(value, repr))
                    .collect();
                let call = Expression::call(
                    &self.generator.function_names[function.0 as usize],
                    arguments.into_iter().chain(outputs),
                );
                Typed::new(call, callee.results.first().copied().unwrap_or(int))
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

    /// The C for the opposite of a test.
    pub fn negation(&mut self, test: &Expr) -> Expression {
        if let Expr::Apply { primitive, arguments, .. } = test {
            // With floats, not being greater is not the same as being less or equal.
            let is_ordered =
                primitive.inputs.iter().all(|input| self.input_repr(input) == Repr::Int);
            match (primitive.code, &arguments[..]) {
                (Code::Prefix("!"), [flag]) => return self.expression(flag, Repr::Flag),
                (Code::Identity, [value]) => {
                    return Expression::infix(
                        self.expression(value, Repr::Int),
                        "==",
                        Expression::integer(0),
                    );
                }
                (Code::Infix(operator), [left, right]) if is_ordered => {
                    if let Some(opposite) = opposite(operator) {
                        return Expression::infix(
                            self.expression(left, Repr::Int),
                            opposite,
                            self.expression(right, Repr::Int),
                        );
                    }
                }
                _ => {}
            }
        }
        Expression::prefix("!", self.expression(test, Repr::Flag))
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
        match (primitive.code, &inputs[..]) {
            (Code::Function(name), _) => {
                let position =
                    primitive.effects.contains(Effects::FAILS).then(|| self.position(span));
                Expression::call(name, inputs.into_iter().chain(outputs).chain(position))
            }
            (Code::Prefix(operator), [operand]) => Expression::prefix(operator, operand.clone()),
            (Code::Infix(operator), [left, right]) => {
                Expression::infix(left.clone(), operator, right.clone())
            }

            (_, [value]) if matches!(primitive.outputs, [Output::Flag]) => {
                Expression::infix(value.clone(), "!=", Expression::integer(0))
            }
            _ => inputs.swap_remove(0),
        }
    }

    pub fn position(&self, span: Span) -> Expression {
        if span == Span::NONE {
            return Expression::atom("NULL");
        }
        Expression::string(self.generator.sources.position(span).as_bytes())
    }

    fn kinds(&self, kinds: Kinds) -> Expression {
        Expression::atom(
            tag(kinds & (self.generator.flow.program.dialect.kinds | Kinds::UNDEFINED)),
        )
    }

    fn input_repr(&self, input: &Input) -> Repr {
        match input.passing {
            Passing::Borrowed | Passing::Consumed => {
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

fn opposite(comparison: &str) -> Option<&'static str> {
    let pairs = [("==", "!="), ("<", ">="), (">", "<=")];
    pairs
        .into_iter()
        .flat_map(|(a, b)| [(a, b), (b, a)])
        .find(|pair| pair.0 == comparison)
        .map(|pair| pair.1)
}

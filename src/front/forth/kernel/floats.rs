//! The kernel's words on floats. Their C is in the C library and in `crt/forth/float.h`.

use super::memory::store;
use super::{Evaluation, MayStop, Outputs, Row, Sandbox, compute, on_cells, one, run};
use crate::stack::ir::{Code, Effects, Input, Kinds, Output, Primitive};

const fn unary(name: &'static str) -> Primitive {
    Primitive::call(name, &[Input::FLOAT], &[Output::FLOAT])
}

const fn binary(code: Code) -> Primitive {
    Primitive::new(code, &[Input::FLOAT; 2], &[Output::FLOAT])
}

const fn test(operator: &'static str) -> Primitive {
    Primitive::new(Code::Infix(operator), &[Input::FLOAT; 2], &[Output::Flag])
}

const fn fetching(name: &'static str) -> Primitive {
    Primitive::call(name, &[Input::INT], &[Output::FLOAT]).fails().with(Effects::READS)
}

const fn storing(name: &'static str) -> Primitive {
    Primitive::call(name, &[Input::FLOAT, Input::INT], &[]).fails().writes()
}

const fn to_cell(name: &'static str) -> Primitive {
    Primitive::call(name, &[Input::FLOAT], &[Output::INT])
}

const fn float(name: &'static str, primitive: &'static Primitive, f: fn(f64, f64) -> f64) -> Row {
    compute(name, primitive, Evaluation::Float(f))
}

const fn flag(name: &'static str, primitive: &'static Primitive, f: fn(f64, f64) -> bool) -> Row {
    compute(name, primitive, Evaluation::FloatTest(f))
}

/// Rust computes these by formulas of its own, which differ from the C library in the last place.
const fn inexact(name: &'static str, primitive: &'static Primitive) -> Row {
    compute(name, primitive, Evaluation::Later([0; 3]))
}

pub static FETCH: Primitive = fetching("bfc_fetch_float");
pub static STORE: Primitive = storing("bfc_store_float");
pub static DEPTH: Primitive = on_cells("bfc_forth_fdepth", 0, 1).with(Effects::FLOATS);
const NEGATE: Primitive = Primitive::new(Code::Prefix("-"), &[Input::FLOAT], &[Output::FLOAT]);
const FROM_CELL: Primitive = Primitive::new(Code::Cast("double"), &[Input::INT], &[Output::FLOAT]);
pub static FROM_BITS: Primitive =
    Primitive::call("bfc_forth_float_of", &[Input::INT], &[Output::FLOAT]);
const PARSE: Primitive = Primitive::call("bfc_forth_to_float", &[Input::INT; 2], &[Output::FLOAT])
    .fails()
    .with(Effects::READS);
const DIGITS: Primitive =
    Primitive::call("bfc_forth_digits", &[Input::FLOAT, Input::INT, Input::INT], &[Output::INT])
        .fails()
        .writes();

pub const ROWS: &[Row] = &[
    run("f@", &FETCH, |machine, n| one(machine.fetch(n[0], 8)?)),
    run("f!", &STORE, |machine, n| store(machine, n[0], n[1], 8)),
    run("sf@", &fetching("bfc_fetch_single"), |machine, n| {
        bits(f32::from_bits(machine.fetch(n[0], 4)? as u32).into())
    }),
    run("sf!", &storing("bfc_store_single"), |machine, n| {
        store(machine, (value(n[0]) as f32).to_bits().into(), n[1], 4)
    }),
    run("fdepth", &DEPTH, |machine, _| one(machine.float_depth()?)),
    run("s>f", &FROM_CELL, |_, n| bits(n[0] as f64)),
    run("f>s", &to_cell("bfc_forth_f_to_s"), |_, n| one(value(n[0]) as i64)),
    run("(f>bits)", &to_cell("bfc_forth_float_bits"), |_, n| one(n[0])),
    run("(bits>f)", &FROM_BITS, |_, n| one(n[0])),
    run("(>float)", &PARSE, |machine, n| {
        bits(String::from_utf8_lossy(machine.bytes(n[0], n[1])?).parse().unwrap_or(0.0))
    }),
    run("(digits)", &DIGITS, |machine, n| digits(machine, value(n[0]), n[1], n[2])),
    float("f+", &binary(Code::Infix("+")), |a, b| a + b),
    float("f-", &binary(Code::Infix("-")), |a, b| a - b),
    float("f*", &binary(Code::Infix("*")), |a, b| a * b),
    float("f/", &binary(Code::Function("bfc_forth_fdiv")), |a, b| a / b),
    float("f**", &binary(Code::Function("pow")), f64::powf),
    float("fatan2", &binary(Code::Function("atan2")), f64::atan2),
    float("fnegate", &NEGATE, |a, _| -a),
    float("fabs", &unary("fabs"), |a, _| a.abs()),
    float("fsqrt", &unary("sqrt"), |a, _| a.sqrt()),
    float("floor", &unary("floor"), |a, _| a.floor()),
    float("fround", &unary("rint"), |a, _| a.round_ties_even()),
    float("ftrunc", &unary("trunc"), |a, _| a.trunc()),
    float("fexp", &unary("exp"), |a, _| a.exp()),
    float("fexpm1", &unary("expm1"), |a, _| a.exp_m1()),
    float("fln", &unary("log"), |a, _| a.ln()),
    float("flnp1", &unary("log1p"), |a, _| a.ln_1p()),
    float("flog", &unary("log10"), |a, _| a.log10()),
    float("fsin", &unary("sin"), |a, _| a.sin()),
    float("fcos", &unary("cos"), |a, _| a.cos()),
    float("ftan", &unary("tan"), |a, _| a.tan()),
    float("fasin", &unary("asin"), |a, _| a.asin()),
    float("facos", &unary("acos"), |a, _| a.acos()),
    float("fatan", &unary("atan"), |a, _| a.atan()),
    float("fsinh", &unary("sinh"), |a, _| a.sinh()),
    float("fcosh", &unary("cosh"), |a, _| a.cosh()),
    float("ftanh", &unary("tanh"), |a, _| a.tanh()),
    inexact("fasinh", &unary("asinh")),
    inexact("facosh", &unary("acosh")),
    inexact("fatanh", &unary("atanh")),
    flag("f=", &test("=="), |a, b| a == b),
    flag("f<>", &test("!="), |a, b| a != b),
    flag("f<", &test("<"), |a, b| a < b),
    flag("f>", &test(">"), |a, b| a > b),
    flag("f<=", &test("<="), |a, b| a <= b),
    flag("f>=", &test(">="), |a, b| a >= b),
];

/// How many floats a primitive takes and gives. Those among its inputs come first.
pub fn effect(primitive: &Primitive) -> (usize, usize) {
    let takes = primitive.inputs.iter().filter(|input| input.kinds == Kinds::FLOAT).count();
    (takes, matches!(primitive.outputs, [Output::Of(Kinds::FLOAT)]).into())
}

pub fn value(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

fn bits(value: f64) -> MayStop<Outputs> {
    one(value.to_bits() as i64)
}

/// Writes the first digits of a finite magnitude, rounded, and gives its decimal exponent.
fn digits(machine: &mut dyn Sandbox, magnitude: f64, address: i64, count: i64) -> MayStop<Outputs> {
    let text = format!("{magnitude:.*e}", count.clamp(1, 17) as usize - 1);
    let (figures, exponent) = text.split_once('e').unwrap_or_default();
    let figures: Vec<u8> = figures.bytes().filter(u8::is_ascii_digit).collect();
    machine.bytes_mut(address, figures.len() as i64)?.copy_from_slice(&figures);
    one(exponent.parse().unwrap_or(0) + 1)
}

//! Writes the C of a program's declarations: its lines, and a function for each declared word.

use std::cell::LazyCell;
use std::collections::HashSet;

use super::callbacks;
use crate::c::{self, Expression, Function, Inlining, Piece, Statement, StatementKind, Unit};
use crate::front::forth::foreign::{Foreign, Item, Parameter, Signature, Type, Word};
use crate::front::forth::kernel::foreign::Form;
use crate::source::SourceMap;

pub const CELL: c::Type = c::Type::named("bfc_int");
pub const FLOAT: c::Type = c::Type::named("double");
pub const POINTER: c::Type = c::Type::named("intptr_t");

/// The types that gforth gives the C of a binding. Each is defined where that names it.
const GFORTH_TYPES: [(&str, &str); 7] = [
    ("Cell", "int64_t "),
    ("UCell", "uint64_t "),
    ("Char", "unsigned char "),
    ("Float", "double "),
    ("Address", "unsigned char *"),
    ("Clongest", "long long "),
    ("UClongest", "unsigned long long "),
];

/// `None` if the program declares nothing.
pub fn section(foreign: &Foreign, interprets: bool, sources: &SourceMap) -> Option<c::Foreign> {
    let uses = LazyCell::new(|| words_in_use(sources));
    let is_spare = |Word { signature, .. }: &Word| {
        interprets
            && signature.form == Form::Function
            && !uses.contains(&signature.forth_name.to_ascii_lowercase())
    };
    let mut pieces = Vec::new();
    for library in &foreign.libraries {
        if !library.lines.is_empty() {
            let title = c::comment(format!("c-library {}", library.name).trim_end());
            pieces.extend([String::new(), title].map(|text| Piece::Line(text, None)));
        }
        pieces.extend(
            library.lines.iter().map(|(text, span)| Piece::Line(text.clone(), Some(*span))),
        );
        let words = library.words.iter().map(|key| &foreign.words[key]);
        pieces.extend(
            words.map(|word| Piece::Binding(binding(word, is_spare(word), sources).into())),
        );
    }
    if pieces.is_empty() && foreign.linkage.is_empty() {
        return None;
    }
    let mut section = c::Foreign { pieces, dependencies: foreign.linkage.clone() };
    let signatures = || foreign.words.values().map(|word| &word.signature);
    let casts = signatures().flat_map(|one| one.parameters.iter().chain([&one.result]));
    let texts = casts.map(|one| &one.cast).chain(signatures().map(|one| &one.target));
    let named =
        texts.flat_map(|text| c::tokens(text)).chain(section.identifiers().map(|one| one.0));
    let named = HashSet::<&str>::from_iter(named);
    let types = GFORTH_TYPES.iter().filter(|(name, _)| named.contains(name));
    let types = types.map(|(name, meaning)| format!("typedef {meaning}{name};"));
    let start = Vec::from_iter(["#include <stddef.h>".to_owned()].into_iter().chain(types));
    section.pieces.splice(..0, start.into_iter().map(|text| Piece::Line(text, None)));
    Some(section)
}

/// The words of the program's text, in lower case, outside its declarations and line comments.
fn words_in_use(sources: &SourceMap) -> HashSet<String> {
    const TAKE_THE_LINE: [&str; 4] = ["\\", "\\c", "c-library", "c-function"];
    let lines = sources.files().flat_map(|file| file.text().lines());
    let words = lines.map(|line| line.split_whitespace().map(str::to_ascii_lowercase));
    words.flat_map(|line| line.take_while(|word| !TAKE_THE_LINE.contains(&word.as_str()))).collect()
}

fn binding(word: &Word, is_spare: bool, sources: &SourceMap) -> c::Binding {
    let mut unit = match word.signature.form {
        Form::Callback => callbacks::of(word, Expression::string(sources.position(word.span))),
        _ => Unit { functions: vec![caller(word)], ..Unit::default() },
    };
    if let Some(called) = unit.functions.last_mut() {
        (called.span, called.signature.inlining) = (Some(word.span), Inlining::Wanted);
    }
    c::Binding { unit, target: word.signature.target.clone(), span: word.span, is_spare }
}

fn type_of(item: Item) -> c::Type {
    if item == Item::Float { FLOAT } else { CELL }
}

pub fn position() -> c::Variable {
    c::Type::string().variable("at")
}

fn at() -> Expression {
    Expression::name(position().name)
}

/// The function that the stack IR calls: it takes the word's items, and gives its results.
fn caller(Word { name, signature, .. }: &Word) -> Function {
    let (takes, gives) = signature.items();
    let parameters =
        takes.iter().zip(1..).map(|(&item, n)| type_of(item).variable(format!("x{n}")));
    let mut parameters = Vec::from_iter(parameters);
    let mut items = parameters.iter().map(|parameter| Expression::name(&parameter.name));
    let mut next = || items.next().unwrap_or(Expression::integer(0));

    let destination = (signature.result.ty == Type::Tuple).then(&mut next);
    let arguments = signature.parameters.iter().map(|one| argument(one, &mut next)).collect();
    let mut body = Vec::new();
    let Signature { target, result, .. } = signature;
    let whole = || Expression::Parenthesised(Box::new(Expression::name(target)));
    let value = match signature.form {
        Form::Value => whole(),
        Form::Variable => whole().prefix("&"),
        Form::FunctionPointer => {
            // The cast knows the pointer by this name.
            body.push(StatementKind::Declare(POINTER.variable("ptr"), Some(checked(next()))));
            Expression::Call(target.clone(), arguments)
        }
        Form::Function | Form::Callback => Expression::Call(target.clone(), arguments),
    };
    match destination {
        Some(address) => body.push(StatementKind::assign(cast(result, checked(address)), value)),
        None => body.extend(give(result.ty, value)),
    }

    if gives.len() == 2 {
        parameters.extend(RESULTS.map(|name| CELL.pointer().variable(name)));
    }
    parameters.extend(signature.checks_addresses().then(position));
    let returns = if let [only] = gives[..] { type_of(only) } else { c::Type::VOID };
    let body = body.into_iter().map(Statement::from).collect();
    Function::private(returns.variable(name), parameters, body)
}

const RESULTS: [&str; 2] = ["first_out", "second_out"];

/// A macro may end in a semicolon, so the call always ends its statement.
fn give(ty: Type, value: Expression) -> Vec<StatementKind> {
    let result = || Expression::name("c_result");
    let (kept, rest) = match ty {
        Type::Void | Type::Null | Type::Tuple => return vec![StatementKind::Evaluate(value)],
        Type::Number | Type::Unsigned | Type::Float => {
            return vec![StatementKind::Return(Some(value))];
        }
        Type::Address | Type::Function => (POINTER, StatementKind::Return(Some(from_c(result())))),
        Type::String | Type::Double | Type::UnsignedDouble => {
            let kept = if ty == Type::String { POINTER } else { CELL };
            (kept, split(ty, result(), RESULTS.map(Expression::name)))
        }
    };
    let value = if kept == POINTER { value.cast(POINTER) } else { value };
    vec![StatementKind::Declare(kept.variable("c_result"), Some(value)), rest]
}

pub fn from_c(pointer: Expression) -> Expression {
    Expression::call("bfc_forth_from_c", [pointer])
}

/// Stores the two cells that a string or a double of C's becomes.
pub fn split(ty: Type, value: Expression, places: [Expression; 2]) -> StatementKind {
    let function = match ty {
        Type::String => "bfc_forth_string_from_c",
        Type::UnsignedDouble => "bfc_forth_unsigned_from_c",
        _ => "bfc_forth_double_from_c",
    };
    StatementKind::call(function, [value].into_iter().chain(places))
}

fn checked(address: Expression) -> Expression {
    Expression::call("bfc_forth_checked_to_c", [address, at()])
}

fn cast(parameter: &Parameter, value: Expression) -> Expression {
    if parameter.cast.is_empty() { value } else { Expression::call(&parameter.cast, [value]) }
}

/// What C gets for a parameter, of the items that `next` gives.
pub fn argument(parameter: &Parameter, next: &mut impl FnMut() -> Expression) -> Expression {
    let value = match parameter.ty {
        Type::Tuple if parameter.is_fetched() => {
            return Expression::call(&format!("*({} *)", parameter.cast), [checked(next())]);
        }
        Type::Address if parameter.is_fetched() => checked(next()),
        Type::Address | Type::Function | Type::Tuple => {
            Expression::call("bfc_forth_to_c", [next()])
        }
        Type::String => Expression::call("bfc_forth_string_to_c", [next(), next(), at()]),
        Type::Number | Type::Unsigned | Type::Float => next(),
        // C's widest integer is one cell.
        Type::Double | Type::UnsignedDouble => [next(), next()][0].clone(),
        Type::Null | Type::Void => Expression::name("NULL"),
    };
    cast(parameter, value)
}

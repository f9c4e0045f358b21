//! Constants as C, and the static data of the strings and lambdas among them.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::c::{Declaration, Expression, MAX_LITERAL_BYTES, Names, Type};
use crate::source::{SourceMap, Span};
use crate::stack::ir::{Constant, Lambda, LambdaId, Program, TextId};

/// A string is named after so many of its characters.
const MAX_NAMING_ELEMENTS: usize = 20;

/// How far past a named address another is still written in terms of it.
const MAX_FOLDED_OFFSET: i64 = 1024;

/// The constants that the code has named so far.
#[derive(Default)]
pub struct Constants {
    texts: BTreeMap<TextId, String>,
    names: Names,
    lambdas: BTreeSet<LambdaId>,
    named_integers: BTreeSet<i64>,
}

impl Constants {
    /// The constant without a tag.
    pub fn bare(&mut self, constant: Constant, program: &Program) -> Expression {
        match constant {
            Constant::Int(value) => self.integer(value, program),
            Constant::Float(bits) => Expression::float(f64::from_bits(bits)),
            Constant::Char(code) => Expression::character(code),
            Constant::Text(id) if program.texts[id.0 as usize].is_empty() => {
                Expression::name("bfc_empty").prefix("&")
            }
            Constant::Text(id) => {
                let start = program.texts[id.0 as usize].iter().take(MAX_NAMING_ELEMENTS);
                let start: String = start.filter_map(|&code| char::from_u32(code)).collect();
                Expression::name(
                    self.texts.entry(id).or_insert_with(|| self.names.for_text("text", &start)),
                )
                .prefix("&")
            }
            Constant::Lambda(id) if program.dialect.tagged => {
                self.lambdas.insert(id);
                Expression::Name(lambda_name(program.lambda(id))).member("text").prefix("&")
            }
            Constant::Lambda(id) => self.integer(program.lambda(id).number, program),
            Constant::Undefined => Expression::call("bfc_undefined", []),
        }
    }

    pub fn integer(&mut self, value: i64, program: &Program) -> Expression {
        // The passes fold an address and an offset into one number.
        let reach = if offset_of(value, program).is_some() { MAX_FOLDED_OFFSET } else { 0 };
        let Some((&start, name)) = program.integer_names.range(value - reach..=value).next_back()
        else {
            return plain_integer(value, program);
        };
        self.named_integers.insert(start);
        let named = Expression::Constant(name.clone(), start);
        if start == value { named } else { named.infix("+", Expression::integer(value - start)) }
    }

    pub fn declarations(&self, program: &Program, sources: &SourceMap) -> Vec<Declaration> {
        // The language's own C may name what the passes have dropped from the program's.
        let mut supporting = HashSet::new();
        program.support.each_name(&mut |name| _ = supporting.insert(name));
        let is_named = |(value, name): &(&i64, &String)| {
            self.named_integers.contains(value) || supporting.contains(name.as_str())
        };
        let integers = program.integer_names.iter().filter(is_named).map(|(value, name)| {
            Declaration::Define(
                name.clone(),
                match plain_integer(*value, program) {
                    sum @ Expression::Infix(..) => Expression::Parenthesised(Box::new(sum)),
                    number => number,
                },
            )
        });
        let texts = self.texts.iter().map(|(id, name)| {
            let elements = &program.texts[id.0 as usize];
            let data = match array(elements) {
                (_, literal @ Expression::String(_)) => literal,
                (_, wide @ Expression::Call(..)) => wide,
                (ty, list) => Expression::Parenthesised(Box::new(list.cast(ty))),
            };
            let variable = Type::named("bfc_sequence").variable(name);
            Declaration::private(variable, sequence(is_wide(elements), elements.len(), data))
        });
        integers.chain(texts).chain(self.lambda_declarations(program, sources)).collect()
    }

    /// A lambda's text is part of that of the outermost one around it, so nesting repeats nothing.
    fn lambda_declarations(&self, program: &Program, sources: &SourceMap) -> Vec<Declaration> {
        let mut lambdas: Vec<_> = self.lambdas.iter().map(|&id| program.lambda(id)).collect();
        lambdas.sort_by_key(|lambda| lambda.span);
        let mut declarations = Vec::new();
        let mut rest = &lambdas[..];
        while let Some(outermost) = rest.first() {
            let inside = rest
                .iter()
                .take_while(|lambda| outermost.span.to(lambda.span) == outermost.span)
                .count();
            let (elements, starts) = elements_of(outermost.span, program, sources);
            let (source, (ty, value)) = (format!("source_{}", outermost.number), array(&elements));
            declarations.push(Declaration::private(ty.variable(&source), value));
            let is_wide = is_wide(&elements);
            for lambda in &rest[..inside] {
                let [start, end] = [lambda.span.start, lambda.span.end]
                    .map(|offset| starts.partition_point(|&start| start < offset));
                let data = match Expression::name(&source) {
                    whole if start == 0 => whole,
                    whole => whole.infix("+", Expression::count(start)),
                };
                let fields =
                    [sequence(is_wide, end - start, data), Expression::integer(lambda.number)];
                let variable = Type::named("bfc_lambda").variable(lambda_name(lambda));
                declarations.push(Declaration::private(variable, Expression::List(fields.into())));
            }
            rest = &rest[inside..];
        }
        declarations
    }
}

/// If a number is an address, the macro for the start of memory and its distance from there.
fn offset_of(value: i64, program: &Program) -> Option<(Expression, i64)> {
    let (name, origin) = program.dialect.origin?;
    let offset = value.checked_sub(origin).filter(|offset| (0..1 << 32).contains(offset))?;
    Some((Expression::Constant(name.to_owned(), origin), offset))
}

fn plain_integer(value: i64, program: &Program) -> Expression {
    match offset_of(value, program) {
        Some((origin, offset)) => origin.infix("+", Expression::hexadecimal(offset)),
        None => Expression::integer(value),
    }
}

/// The elements of a piece of source as a string, each with its offset in the file.
fn elements_of(span: Span, program: &Program, sources: &SourceMap) -> (Vec<u32>, Vec<u32>) {
    let (mut elements, mut starts) = (Vec::new(), Vec::new());
    for (index, character) in sources.text(span).char_indices() {
        if program.dialect.byte_strings && !character.is_ascii() {
            elements.extend(
                sources
                    .file(span.file)
                    .own_bytes(&character.to_string())
                    .iter()
                    .map(|&byte| u32::from(byte)),
            );
        } else {
            elements.push(character.into());
        }
        starts.resize(elements.len(), span.start + index as u32);
    }
    (elements, starts)
}

fn lambda_name(lambda: &Lambda) -> String {
    format!("lambda_{}", lambda.number)
}

fn is_wide(elements: &[u32]) -> bool {
    elements.iter().any(|&element| element > 255)
}

/// The initialiser of a `bfc_sequence` that is never freed.
fn sequence(is_wide: bool, length: usize, data: Expression) -> Expression {
    let layout = Expression::name(if is_wide { "BFC_CODES" } else { "BFC_BYTES" });
    Expression::call("BFC_STATIC", [layout, Expression::count(length), data])
}

/// The type and the initialiser of an array of these elements.
fn array(elements: &[u32]) -> (Type, Expression) {
    let list = || Expression::List(elements.iter().copied().map(Expression::character).collect());
    let (element, value) = if is_wide(elements) {
        ("uint32_t", Expression::wide_string(elements).unwrap_or_else(list))
    } else if elements.len() > MAX_LITERAL_BYTES {
        ("unsigned char", list())
    } else {
        ("char", Expression::String(elements.iter().map(|&byte| byte as u8).collect()))
    };
    (Type::named(element).constant().array(), value)
}

//! Constants as C, and the static data of the strings and lambdas among them.

use std::collections::BTreeSet;

use crate::c::{Declaration, Expression, string_literal};
use crate::source::{SourceMap, Span};
use crate::stack::ir::{Constant, LambdaId, Program, TextId};

/// The constants that the code has named so far.
#[derive(Default)]
pub struct Constants {
    texts: BTreeSet<TextId>,
    lambdas: BTreeSet<LambdaId>,
    named_integers: BTreeSet<i64>,
}

impl Constants {
    /// The constant without a tag.
    pub fn bare(&mut self, constant: Constant, program: &Program) -> Expression {
        match constant {
            Constant::Int(value) => self.integer(value, program),
            Constant::Float(bits) => Expression::float(f64::from_bits(bits)),
            Constant::Char(code) => character(code),
            Constant::Text(id) if program.texts[id.0 as usize].is_empty() => {
                Expression::prefix("&", Expression::atom("bfc_empty"))
            }
            Constant::Text(id) => {
                self.texts.insert(id);
                Expression::prefix("&", Expression::atom(format!("text_{}", id.0 + 1)))
            }
            Constant::Lambda(id) if program.dialect.tagged => {
                self.lambdas.insert(id);
                Expression::prefix(
                    "&",
                    Expression::atom(format!("lambda_{}.text", program.lambda(id).number)),
                )
            }
            Constant::Lambda(id) => self.integer(program.lambda(id).number, program),
            Constant::Undefined => Expression::atom("bfc_undefined()"),
        }
    }

    pub fn integer(&mut self, value: i64, program: &Program) -> Expression {
        let Some(name) = program.integer_names.get(&value) else {
            return Expression::integer(value);
        };
        self.named_integers.insert(value);
        Expression::atom(name)
    }

    pub fn declarations(&self, program: &Program, sources: &SourceMap) -> Vec<Declaration> {
        let integers = self.named_integers.iter().map(|value| {
            format!("#define {} {}", program.integer_names[value], Expression::integer(*value))
        });
        let texts = self.texts.iter().map(|id| {
            let elements = &program.texts[id.0 as usize];
            let (layout, data) = (Layout::of(elements), Layout::of(elements).literal(elements));
            format!(
                "static bfc_sequence text_{} = BFC_STATIC({}, {}, {data});",
                id.0 + 1,
                layout.name(),
                elements.len()
            )
        });
        integers
            .chain(texts)
            .chain(self.lambda_declarations(program, sources))
            .map(Declaration::from)
            .collect()
    }

    /// A lambda's text is part of that of the outermost one around it, so nesting repeats nothing.
    fn lambda_declarations(&self, program: &Program, sources: &SourceMap) -> Vec<String> {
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
            let layout = Layout::of(&elements);
            let source = format!("source_{}", outermost.number);
            declarations.push(layout.array(&source, &elements));
            for lambda in &rest[..inside] {
                let [start, end] = [lambda.span.start, lambda.span.end]
                    .map(|offset| starts.partition_point(|&start| start < offset));
                let data = if start == 0 { source.clone() } else { format!("{source} + {start}") };
                let (number, layout) = (lambda.number, layout.name());
                let text = format!("BFC_STATIC({layout}, {}, {data})", end - start);
                declarations
                    .push(format!("static bfc_lambda lambda_{number} = {{{text}, {number}}};"));
            }
            rest = &rest[inside..];
        }
        declarations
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

fn character(code: u32) -> Expression {
    match char::from_u32(code) {
        Some('\n') => Expression::atom("'\\n'"),
        Some(plain @ ' '..='~') if !"'\\".contains(plain) => Expression::atom(format!("'{plain}'")),
        _ => Expression::integer(code.into()),
    }
}

#[derive(Clone, Copy)]
enum Layout {
    Bytes,
    Codes,
}

impl Layout {
    fn of(elements: &[u32]) -> Layout {
        if elements.iter().all(|&element| element < 256) { Layout::Bytes } else { Layout::Codes }
    }

    fn name(self) -> &'static str {
        match self {
            Layout::Bytes => "BFC_BYTES",
            Layout::Codes => "BFC_CODES",
        }
    }

    /// The elements as one macro argument.
    fn literal(self, elements: &[u32]) -> String {
        let literal = match self {
            Layout::Bytes => {
                string_literal(&elements.iter().map(|&element| element as u8).collect::<Vec<_>>())
            }
            Layout::Codes => format!("(const uint32_t[]){}", braced(elements)),
        };
        if literal.starts_with('"') { literal } else { format!("({literal})") }
    }

    fn array(self, name: &str, elements: &[u32]) -> String {
        match (self, self.literal(elements)) {
            (Layout::Bytes, literal) if literal.starts_with('"') => {
                format!("static const char {name}[] = {literal};")
            }
            (Layout::Bytes, _) => {
                format!("static const unsigned char {name}[] = {};", braced(elements))
            }
            (Layout::Codes, _) => format!("static const uint32_t {name}[] = {};", braced(elements)),
        }
    }
}

fn braced(elements: &[u32]) -> String {
    let row = |row: &[u32]| {
        row.iter().map(|&code| character(code).to_string()).collect::<Vec<_>>().join(", ")
    };
    format!("{{{}}}", elements.chunks(16).map(row).collect::<Vec<_>>().join(",\n    "))
}

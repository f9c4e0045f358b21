//! Builds the stack IR of a whole program: its steps, and a lambda for each word that they reach.

use std::collections::{BTreeMap, HashMap};

use super::definition::Definition;
use super::primitives::{EXECUTE_IDENTIFIED, LOCATE, RESUME};
use super::{spelling, stack_comment};
use crate::c::Names;
use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::front::forth::ast::{Ast, Kind, NAMELESS, quoted};
use crate::front::forth::comment;
use crate::front::forth::kernel::code;
use crate::front::forth::kernel::layout::{CELL, ORIGIN};
use crate::front::forth::kernel::world::RAISE;
use crate::front::forth::plan::Resumption;
use crate::source::{SourceMap, Span};
use crate::stack::arithmetic::NONZERO;
use crate::stack::ir::{
    Block, Constant, Dialect, Kinds, LambdaId, OpKind, Program, Scope, Shuffle, VariableId,
};

const DIALECT: Dialect = Dialect {
    own_stacks: true,
    nouns: &[(Kinds::INT, "a number"), (Kinds::LAMBDA, "an execution token")],
    origin: Some(("BFC_FORTH_ORIGIN", ORIGIN)),
    throw_codes: (&["bfc_forth_throw", "bfc_forth_throw_if"], code::ALL),
    ..Dialect::new("forth", Kinds::INT.union(Kinds::LAMBDA), &NONZERO)
};

/// With the threaded engine, it is the engine that executes tokens, and no value is a lambda.
const DIALECT_WITH_ENGINE: Dialect = Dialect { kinds: Kinds::INT, ..DIALECT };

/// A string is named after so many of its bytes.
const MAX_NAMING_BYTES: i64 = 20;

/// What all the lambdas of a program share.
pub struct Lowering<'a> {
    pub ast: &'a Ast,
    pub program: Program,
    lambdas: BTreeMap<i64, LambdaId>,
    /// The tokens whose lambdas have no body yet.
    unwritten: Vec<i64>,
    variables: HashMap<i64, VariableId>,
    names: Names,
}

pub fn lower(ast: &Ast, context: &mut Context) -> Program {
    let mut lowering = Lowering {
        ast,
        program: Program::new(if ast.interpreter.is_some() {
            &DIALECT_WITH_ENGINE
        } else {
            &DIALECT
        }),
        lambdas: BTreeMap::new(),
        unwritten: Vec::new(),
        variables: HashMap::new(),
        names: Names::default(),
    };
    // Steps share no slots, so that a long top level can be cut between any two.
    let step =
        |node| Definition::new(&mut lowering, None, Span::NONE).whole(std::slice::from_ref(node));
    let mut main: Block = ast.top_level.iter().flat_map(step).collect();
    for &xt in &ast.exported {
        let id = lowering.lambda(xt);
        lowering.program.lambda_mut(id).exported = true;
    }
    let native_exports = ast.exports.iter().filter(|one| ast.words[&one.xt].obstacle.is_none());
    native_exports.for_each(|export| _ = lowering.lambda(export.xt));
    while let Some(xt) = lowering.unwritten.pop() {
        lowering.write(xt);
    }
    lowering.describe_lambdas(context.sources);
    lowering.explain_absences(context);
    let call_fallback = match &ast.interpreter {
        Some(interpreter) => {
            lowering.name(interpreter.resumption.ip, "ADDRESS", "resumption");
            main.extend(resume(&interpreter.resumption).map(|kind| kind.at(Span::NONE)));
            vec![OpKind::Shuffle(Shuffle::DROP), OpKind::Apply(&EXECUTE_IDENTIFIED)]
        }
        None => vec![OpKind::Push(Constant::Int(code::INVALID_MEMORY)), OpKind::Apply(&RAISE)],
    };
    let program = Program { main, call_fallback, catches: ast.catches, ..lowering.program };
    Program { spellings: spelling::spellings(&program, context.sources, &ast.constants), ..program }
}

fn resume(Resumption { place, ip, depths, .. }: &Resumption) -> impl Iterator<Item = OpKind> {
    let push = |number| OpKind::Push(Constant::Int(number));
    let locate = [push(place.text), push(place.offset), OpKind::Apply(&LOCATE), push(*ip)];
    locate.into_iter().chain(depths.map(|depth| push(depth as i64))).chain([OpKind::Apply(&RESUME)])
}

impl Lowering<'_> {
    /// The lambda that runs a token.
    pub fn lambda(&mut self, xt: i64) -> LambdaId {
        *self.lambdas.entry(xt).or_insert_with(|| {
            let word = &self.ast.words[&xt];
            let id = self.program.add_lambda(word.span.unwrap_or(Span::NONE), Block::new());
            let lambda = self.program.lambda_mut(id);
            lambda.number = self.ast.number_of(xt);
            lambda.caption =
                word.span.is_none().then(|| format!("`{}`, from the library", word.title));
            // Chains of calls may be too long to follow by recursion.
            self.unwritten.push(xt);
            id
        })
    }

    fn write(&mut self, xt: i64) {
        let (id, word) = (self.lambda(xt), &self.ast.words[&xt]);
        let span = word.span.filter(|_| word.is_colon).unwrap_or(Span::NONE);
        self.program.lambda_mut(id).body =
            Definition::new(self, Some(word), span).whole(&word.body);
    }

    /// Gives each lambda what its source says of it.
    fn describe_lambdas(&mut self, sources: &SourceMap) {
        for (xt, &id) in &self.lambdas {
            let (word, lambda) = (&self.ast.words[xt], self.program.lambda_mut(id));
            let line = |span: Span| sources.file(span.file).line(span.start as usize);
            let name = match word.span.filter(|_| word.title == NAMELESS) {
                Some(span) => format!("{NAMELESS} line {}", line(span)),
                None => word.title.clone(),
            };
            let number = lambda.number;
            lambda.name = Some(name.clone());
            match word.span {
                // A field is a colon definition too, but has only its defining word for a source.
                Some(span) if word.is_colon && sources.text(span).contains(char::is_whitespace) => {
                    lambda.item_names = stack_comment::of_definition(sources.text(span))
                }
                Some(span) => lambda.span = sources.with_following(span, &word.title),
                None => {
                    lambda.item_names =
                        stack_comment::item_names(&comment::comments(word.comment, 0))
                }
            }
            self.program.integer_names.insert(number, self.names.fresh("XT", &name));
        }
    }

    /// Says why a colon definition has no C function, for `-v` and the side-by-side page.
    fn explain_absences(&mut self, context: &mut Context) {
        for (xt, word) in self.ast.words.iter().filter(|(_, word)| word.is_colon) {
            let Some(span) = word.span.filter(|_| !self.lambdas.contains_key(xt)) else { continue };
            if let Some(reason) = &word.obstacle {
                let remark = format!("{} is not native code: {reason}", quoted(word.name.clone()));
                context.remark(Diagnostic::note(remark).at(span));
            }
            let reason = word.obstacle.as_deref().unwrap_or("no native code calls it");
            self.program.support.notes.push((span, reason.to_owned()));
        }
    }

    /// Has the C write a number by a name, unless it has one.
    pub fn name(&mut self, number: i64, prefix: &str, name: &str) {
        self.program.integer_names.entry(number).or_insert_with(|| self.names.fresh(prefix, name));
    }

    /// A number of the program, which the C names if it is the address of some data.
    pub fn number(&mut self, number: i64) -> Constant {
        if let Some(name) = self.ast.data_names.get(&number) {
            self.name(number, "ADDRESS", name);
        }
        if let Some(&length) = self.ast.strings.get(&number) {
            let start = self.ast.image.read(number..number + length.min(MAX_NAMING_BYTES));
            let name = || self.names.for_text("STRING", &String::from_utf8_lossy(&start));
            self.program.integer_names.entry(number).or_insert_with(name);
        }
        Constant::Int(number)
    }

    /// The C variable that stands for the cell at an address.
    pub fn variable(&mut self, address: i64) -> VariableId {
        if let Some(&id) = self.variables.get(&address) {
            return id;
        }
        let initial = match self.ast.variables[&address] {
            Kind::Float(bits) => Constant::Float(bits as u64),
            Kind::Token(xt) => Constant::Lambda(self.lambda(xt)),
            Kind::Number(number) => self.number(number),
            _ => Constant::Int(0),
        };
        let name = self.ast.data_names.get(&address).cloned();
        let name = name.unwrap_or_else(|| format!("{:x}", address / CELL));
        let id = self.program.add_variable(name, initial, Scope::Global);
        self.variables.insert(address, id);
        id
    }
}

//! Builds the stack IR of a whole plan: its steps, and a lambda for each word that they reach.

use std::collections::HashMap;

use super::inline::Inliner;
use super::instruction::{Body, Op};
use super::late::Late;
use super::lower::Definition;
use super::primitives::{CHECK_DEPTH, EXECUTE_IDENTIFIED, LOCATE, RESUME, RUNNING};
use super::reach::{Reach, Use};
use super::survey::Survey;
use crate::c::Names;
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::layout::{BODY, CELL};
use crate::front::forth::kernel::memory::{STORE, STORE_BYTE};
use crate::front::forth::kernel::world::{EXIT, RAISE};
use crate::front::forth::kernel::{Kind, code};
use crate::front::forth::plan::{Action, Plan, Rest, Step};
use crate::source::Span;
use crate::stack::arithmetic::NONZERO;
use crate::stack::ir::{
    Block, Constant, Dialect, Kinds, LambdaId, OpKind, Program, Scope, Shuffle, VariableId,
};

const DIALECT: Dialect = Dialect {
    prefix: "forth",
    int_bits: 64,
    tagged: false,
    kinds: Kinds::INT.union(Kinds::LAMBDA),
    true_value: -1,
    truth: &NONZERO,
    byte_strings: true,
    lax_underflow: true,
    expects_integers: false,
    own_stacks: true,
    settings: &[],
};

/// With the threaded engine, it is the engine that executes tokens, and no value is a lambda.
const DIALECT_WITH_ENGINE: Dialect = Dialect { kinds: Kinds::INT, ..DIALECT };

/// What all the lambdas of a program share.
pub struct Lowering<'a> {
    pub words: Words<'a>,
    /// Known only for a binary without the text interpreter.
    pub reach: Option<&'a Reach>,
    pub late: &'a Late,
    pub program: Program,
    pub survey: Survey,
    pub inliner: Inliner,
    lambdas: HashMap<i64, LambdaId>,
    /// The tokens whose lambdas have no body yet.
    unwritten: Vec<i64>,
    variables: HashMap<i64, VariableId>,
    names: Names,
}

pub fn lower(plan: &Plan, late: &Late, optimising: bool) -> Program {
    let reach = if let Rest::Nothing(reach) = &plan.rest { Some(reach) } else { None };
    let mut lowering = Lowering {
        words: plan.words(),
        reach,
        late,
        program: Program::new(if reach.is_some() { &DIALECT } else { &DIALECT_WITH_ENGINE }),
        survey: Survey::default(),
        inliner: Inliner::new(optimising),
        lambdas: HashMap::new(),
        unwritten: Vec::new(),
        variables: HashMap::new(),
        names: Names::default(),
    };
    let mut main: Block = plan.steps.iter().flat_map(|step| lowering.step(step)).collect();
    let exported: Vec<i64> = match &plan.rest {
        Rest::Nothing(reach) => {
            lowering.program.catches = reach.catches;
            let in_memory =
                |places: &[i64]| places.iter().any(|place| !reach.variables.contains_key(place));
            reach.tokens.iter().filter(|(_, places)| in_memory(places)).map(|(&xt, _)| xt).collect()
        }
        Rest::Interpret(resumption) => {
            let [data, floats, returns] = resumption.depths.map(|depth| depth as i64);
            let push = |number| OpKind::Push(Constant::Int(number));
            let locate = [
                push(resumption.place.text),
                push(resumption.place.offset),
                OpKind::Apply(&LOCATE),
            ];
            let resume = [resumption.ip, data, floats, returns]
                .map(push)
                .into_iter()
                .chain([OpKind::Apply(&RESUME)]);
            main.extend(locate.into_iter().chain(resume).map(|kind| kind.at(Span::NONE)));
            late.definitions
                .iter()
                .filter(|(_, obstacle)| obstacle.is_none())
                .map(|(&xt, _)| xt)
                .collect()
        }
    };
    for xt in exported {
        let id = lowering.lambda(xt);
        lowering.program.lambda_mut(id).exported = true;
    }
    while let Some(xt) = lowering.unwritten.pop() {
        lowering.write(xt);
    }
    let call_fallback = match reach {
        Some(_) => vec![OpKind::Push(Constant::Int(code::INVALID_MEMORY)), OpKind::Apply(&RAISE)],
        None => vec![OpKind::Shuffle(Shuffle::DROP), OpKind::Apply(&EXECUTE_IDENTIFIED)],
    };
    Program { main, call_fallback, ..lowering.program }
}

impl Lowering<'_> {
    fn step(&mut self, step: &Step) -> Block {
        let store = |address, primitive| Body::of([Op::number(address), Op::Apply(primitive)]);
        let mut kinds = Vec::new();
        let body = match &step.action {
            Action::Push(number) => Body::of([Op::number(*number)]),
            Action::PushFloat(bits) => Body::of([Op::float(*bits)]),
            Action::Drop => Body::of([Op::Shuffle(Shuffle::DROP)]),
            Action::DropFloat => Body::of([Op::FloatShuffle(Shuffle::DROP)]),
            Action::StoreCell(address) => store(*address, &STORE),
            Action::StoreByte(address) => store(*address, &STORE_BYTE),
            Action::Print(text) => Body::of((!text.is_empty()).then(|| Op::Print(text[..].into()))),
            Action::Exit(status) => Body::of([Op::number(*status), Op::Apply(&EXIT)]),
            Action::CheckDepth => {
                kinds = vec![OpKind::Depth, OpKind::Apply(&CHECK_DEPTH)];
                Body::default()
            }
            Action::Run(xt) => {
                let body = self.survey.decoder.call_of(self.words, *xt).unwrap_or_default();
                if body.ops().any(|op| matches!(op, Op::Call(_) | Op::Control(_))) {
                    kinds.push(OpKind::Apply(&RUNNING));
                }
                body
            }
        };
        let start = kinds.into_iter().map(|kind| kind.at(step.span));
        start.chain(Definition::new(self, None, step.span).block(&body)).collect()
    }

    /// The lambda that runs a token. Its number is the token.
    pub fn lambda(&mut self, xt: i64) -> LambdaId {
        *self.lambdas.entry(xt).or_insert_with(|| {
            let span = self.words.entry(xt).map_or(Span::NONE, |entry| entry.span);
            let id = self.program.add_lambda(span, Block::new());
            let lambda = self.program.lambda_mut(id);
            (lambda.number, lambda.name) = (xt, Some(title(self.words, xt)));
            let library_word = self.words.system.words.get(&xt);
            lambda.caption = library_word.map(|word| format!("`{}`, from the library", word.name));
            self.program.integer_names.insert(xt, self.names.fresh("XT", &title(self.words, xt)));
            self.unwritten.push(xt);
            id
        })
    }

    fn write(&mut self, xt: i64) {
        let id = self.lambda(xt);
        let span = self.program.lambda(id).span;
        // The planner has seen to it that whatever is reached decodes.
        let block = if self.words.kind(xt) == Some(Kind::Colon) {
            let body = self.survey.decoder.body(self.words, xt).unwrap_or_default();
            Definition::new(self, Some(xt), span).block(&body)
        } else {
            let body = self.survey.decoder.call_of(self.words, xt).unwrap_or_default();
            Definition::new(self, None, Span::NONE).block(&body)
        };
        self.program.lambda_mut(id).body = block;
    }

    /// Whether `catch` may be given this word's token.
    pub fn may_be_caught(&self, xt: i64) -> bool {
        self.reach.map_or(self.late.tokens.contains(&xt), |reach| {
            reach.catches && reach.tokens.contains_key(&xt)
        })
    }

    /// A number of the program, which may be a token or an address.
    pub fn constant(&mut self, number: i64) -> Constant {
        if self.reach.is_some_and(|reach| reach.tokens.contains_key(&number)) {
            return Constant::Lambda(self.lambda(number));
        }
        if !self.program.integer_names.contains_key(&number)
            && let Some(name) = self.name_of_data(number)
        {
            self.program.integer_names.insert(number, self.names.fresh("ADDRESS", &name));
        }
        Constant::Int(number)
    }

    fn name_of_data(&self, address: i64) -> Option<String> {
        let own = self
            .words
            .entry(address.wrapping_sub(BODY))
            .and_then(|entry| self.words.name(entry.xt));
        own.or_else(|| self.words.system.data_names.get(&address).cloned())
    }

    /// The C variable that stands for the cell at an address, if one does.
    pub fn variable(&mut self, address: i64) -> Option<VariableId> {
        let &(how, first) = self.reach?.variables.get(&address)?;
        if let Some(&id) = self.variables.get(&address) {
            return Some(id);
        }
        let initial =
            if how == Use::Float { Constant::Float(first as u64) } else { self.constant(first) };
        let name = self.name_of_data(address).unwrap_or_else(|| format!("{:x}", address / CELL));
        let id = self.program.add_variable(name, initial, Scope::Global);
        self.variables.insert(address, id);
        Some(id)
    }
}

fn title(words: Words, xt: i64) -> String {
    let does = || Some(format!("{}-does", words.name(words.definer_of(xt)?)?));
    words.name(xt).or_else(does).unwrap_or_else(|| "noname".into())
}

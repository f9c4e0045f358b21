//! Makes the AST of a plan, by decoding its steps and all the words that they and the program have.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::structure::structure;
use super::{Ast, Interpreter, Kind, NAMELESS, Node, Word, reasons};
use crate::front::forth::decode::{Body, Instruction, Op, Origin, Survey, Value, callees};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::foreign::{CALL, CALLBACK};
use crate::front::forth::kernel::layout::{BODY, FLAG_IMMEDIATE, NATIVE_FIELD};
use crate::front::forth::kernel::memory::{STORE, STORE_BYTE};
use crate::front::forth::kernel::world::{EXIT, FAIL, MISTAKE};
use crate::front::forth::kernel::{self, Control};
use crate::front::forth::plan::{
    Action, Export, Late, Plan, Reach, Rest, Review, Step, Use, use_by,
};
use crate::source::Span;
use crate::stack::ir::Shuffle;

/// Programs take the liberty of using the space past `here` without allotting it.
const SPARE_BYTES: i64 = 8 << 20;

/// A word of the compiler that native code calls becomes C too, if it has up to so many instructions
/// with all that it calls. That takes in searching and `create`, but not the text interpreter.
const MAX_COMPILER_INSTRUCTIONS: usize = 700;

struct Builder<'a> {
    words: Words<'a>,
    /// Known only for a binary without the text interpreter. With it, `late` is known.
    reach: Option<&'a Reach>,
    late: &'a Late,
    /// Known only for a check, which follows every call and takes no guess for a constant.
    review: Option<&'a Review>,
    survey: Survey,
    /// The words that have been named, and may not have been decoded yet.
    wanted: Vec<i64>,
    token_names: HashMap<i64, String>,
    strings: BTreeMap<i64, i64>,
    /// For each word of the compiler that has been weighed, whether it may become C.
    small_words: HashMap<i64, bool>,
}

pub fn of_plan(plan: Plan, mut exports: Vec<Export>) -> Ast {
    let words = plan.words();
    let (reach, (late, survey)) = match &plan.rest {
        Rest::Nothing(reach) => (Some(reach), Default::default()),
        Rest::Interpret(resumption) => (None, Late::of(words, resumption)),
    };
    exports.iter_mut().for_each(|export| export.xt = late.original(export.xt));
    let wanted = exports.iter().map(|export| export.xt).collect();
    let mut builder = Builder { survey, wanted, ..Builder::new(words, reach, &late) };
    let ast = builder.program(&plan.steps);
    let mut ast = Ast { token_names: builder.token_names, exports, ..ast };

    // A heap that the build has used lies at the far end of memory.
    let is_fixed =
        |reach: &&Reach| !reach.names(plan.system.here) && plan.areas.end == plan.areas.heap;
    let used_end =
        reach.filter(is_fixed).map(|reach| reach.highest_address.max(plan.dictionary.here));
    ast.fixed_end = used_end.map(|end| plan.areas.end.min(end + SPARE_BYTES));
    (ast.image, ast.memory_end) = (plan.image, plan.areas.end);
    if let Rest::Interpret(resumption) = plan.rest {
        // What the image already holds is bound from the start, and needs no pattern.
        for (xt, number) in late.numbers.range(..resumption.boundary) {
            ast.image.write(xt + NATIVE_FIELD, &number.to_le_bytes());
        }
        let (slot_count, Late { patterns, numbers, .. }) = (late.slots.count(), late);
        ast.interpreter = Some(Interpreter { resumption, patterns, slot_count, numbers });
    }
    ast
}

/// All the definitions of a program, each exported.
pub fn of_review(review: &Review, words: Words) -> Ast {
    let (reach, late) = Default::default();
    let ast = Builder { review: Some(review), ..Builder::new(words, Some(&reach), &late) }
        .program(&review.steps);
    Ast { exported: words.definitions().map(|entry| entry.xt).collect(), ..ast }
}

impl<'a> Builder<'a> {
    fn new(words: Words<'a>, reach: Option<&'a Reach>, late: &'a Late) -> Builder<'a> {
        let (review, survey, wanted, token_names, strings, small_words) = Default::default();
        Builder { words, reach, late, review, survey, wanted, token_names, strings, small_words }
    }

    fn program(&mut self, steps: &[Step]) -> Ast {
        let words = self.words;
        let mut ast = Ast { data_names: words.system.data_names.clone(), ..Ast::default() };
        ast.foreign = words.dictionary.foreign.clone();
        ast.calls_back = self.reach.map_or(ast.foreign.has_callbacks(), |reach| reach.calls_back);
        let entries = words.dictionary.entries.iter();
        ast.data_names.extend(entries.filter_map(|one| Some((one.xt + BODY, words.name(one.xt)?))));
        let constants = words.of_kind(kernel::Kind::Constant).filter_map(|one| words.name(one.xt));
        ast.constants.extend(constants.map(|name| name.to_ascii_lowercase()));
        ast.top_level = steps.iter().flat_map(|step| self.step(step)).collect();
        ast.exported.extend(&self.late.exported);
        if let Some(Reach { tokens, variables, catches, .. }) = self.reach {
            // The optimiser follows a token through a C variable, but not through memory.
            let in_memory = |places: &[i64]| places.iter().any(|at| !variables.contains_key(at));
            ast.exported.extend(tokens.iter().filter(|(_, at)| in_memory(at)).map(|(&xt, _)| xt));
            ast.catches = *catches;
            for (&address, &(how, first)) in variables {
                let first = if how == Use::Float { Kind::Float(first) } else { self.number(first) };
                ast.variables.insert(address, first);
            }
        }
        let definitions = words.definitions().map(|entry| self.late.original(entry.xt));
        self.wanted.extend(definitions.chain(ast.exported.clone()));
        while let Some(xt) = self.wanted.pop() {
            ast.words.entry(xt).or_insert_with(|| self.word(xt));
        }
        ast.strings = std::mem::take(&mut self.strings);
        ast.own_data.extend(words.of_kind(kernel::Kind::Create).map(|one| one.xt + BODY));
        ast
    }

    fn step(&mut self, Step { action, span }: &Step) -> Vec<Node> {
        let store = |address, primitive| vec![Op::number(address), Op::Apply(primitive)];
        let ops = match *action {
            Action::Push(number) => vec![Op::number(number)],
            Action::PushFloat(bits) => vec![Op::float(bits)],
            Action::Drop => vec![Op::Shuffle(Shuffle::DROP)],
            Action::DropFloat => vec![Op::FloatShuffle(Shuffle::DROP)],
            Action::StoreCell(address) => store(address, &STORE),
            Action::StoreByte(address) => store(address, &STORE_BYTE),
            Action::Print(ref text) if text.is_empty() => Vec::new(),
            Action::Print(ref text) => vec![Op::Print(text[..].into())],
            Action::Exit(status) => vec![Op::number(status), Op::Apply(&EXIT)],
            Action::Run(xt) => {
                let body = self.survey.decoder.call_of(self.words, xt).unwrap_or_default();
                let kind = Kind::Run(self.title(xt), self.nodes(&body, xt));
                return vec![Node { kind, span: *span }];
            }
        };
        let nodes = self.nodes(&Body::of(ops), 0).into_iter();
        nodes.map(|node| Node { span: *span, ..node }).collect()
    }

    fn word(&mut self, xt: i64) -> Word {
        let (words, decoder) = (self.words, &mut self.survey.decoder);
        let (name, span) = (words.name(xt), words.entry(xt).map(|entry| entry.span));
        if words.kind(xt) != Some(kernel::Kind::Colon) {
            let body = decoder.call_of(words, xt).unwrap_or_default();
            let (title, body) = (self.title(xt), self.nodes(&body, xt));
            return Word { name, title, span, body, ..Word::default() };
        }
        // What does not decode has an obstacle, and only the engine runs it. To a check it may do
        // anything, as `catch` may.
        let body = decoder
            .body(words, xt)
            .ok()
            .filter(|_| self.review.is_none_or(|review| !review.broken.contains(&xt)));
        let body = body
            .unwrap_or_else(|| Body::of(self.review.map(|_| Op::Control(Control::Catch))).into());
        let obstacle = match self.reach {
            _ if self.review.is_some() => None,
            Some(_) => reasons::why_only_built(words, self.survey.definition(words, xt)),
            None => self
                .late
                .definitions
                .get(&xt)
                .and_then(|found| Some(reasons::explain(words, (*found)?))),
        };
        let is_caught = |reach: &Reach| reach.catches && reach.tokens.contains_key(&xt);
        Word {
            name,
            span,
            obstacle,
            comment: words.system.words.get(&xt).map_or("", |word| word.comment),
            title: self.title(xt),
            is_colon: true,
            body: self.nodes(&body, xt),
            may_be_caught: self.reach.map_or(self.late.tokens.contains(&xt), is_caught),
            frame: body.frame,
        }
    }

    fn title(&self, xt: i64) -> String {
        let does = || Some(format!("{}-does", self.words.name(self.words.definer_of(xt)?)?));
        let inner = || Some(format!("{}-inner", self.words.name(self.words.outer_of(xt)?)?));
        self.words.name(xt).or_else(does).or_else(inner).unwrap_or_else(|| NAMELESS.into())
    }

    /// `own` is the word that the body belongs to.
    fn nodes(&mut self, body: &Body, own: i64) -> Vec<Node> {
        let mut pieces: Vec<(Option<Kind>, Span)> = Vec::new();
        for (instruction, (_, next)) in body.instructions.iter().zip(body.pairs()) {
            // These nodes stand for the operation after their literal too.
            let is_done =
                matches!(pieces.last(), Some((Some(Kind::Variable(..) | Kind::Foreign(_)), _)));
            let kind = if is_done { None } else { self.kind(instruction, next, own) };
            pieces.push((kind, self.words.span_of_cell(instruction.address).unwrap_or(Span::NONE)));
        }
        structure(body, pieces)
    }

    /// `None` for a jump, which [`structure`] deals with.
    fn kind(&mut self, instruction: &Instruction, next: Option<&Op>, own: i64) -> Option<Kind> {
        let Instruction { ref op, address, depth, .. } = *instruction;
        if let (Op::Literal(key), Some(call)) = (op, next)
            && (call.applies(&CALL) || call.applies(&CALLBACK))
            && self.words.dictionary.foreign.words.contains_key(&key.number)
        {
            return Some(Kind::Foreign(key.number));
        }
        if let Op::Literal(value) | Op::Float(value) = *op
            && let Some((slot, offset)) = self.late.slots.of(value)
        {
            return Some(Kind::Bound { slot, offset, is_float: matches!(op, Op::Float(_)) });
        }
        if let (Op::Literal(value), Some(review)) = (op, self.review)
            && (matches!(value.origin, Origin::Constant(xt) if self.words.late_constants.contains(&xt))
                || review.guessed.iter().any(|guessed| guessed.contains(&address)))
        {
            return Some(Kind::Bound { slot: 0, offset: 0, is_float: false });
        }
        let is_variable =
            |address| self.reach.is_some_and(|reach| reach.variables.contains_key(&address));
        Some(match (op, next) {
            (Op::Literal(value), Some(Op::Apply(access)))
                if use_by(next) != Use::Other && is_variable(value.number) =>
            {
                Kind::Variable(value.number, access)
            }
            (Op::Literal(value), _) => {
                if let Origin::Text { word, length: length @ 1.. } = value.origin
                    && self.words.entry(word).is_some()
                {
                    self.strings.insert(value.number, length);
                }
                self.number(value.number)
            }
            (Op::Float(value), _) => Kind::Float(value.number),
            (Op::Print(text), _) => Kind::Print(text.clone()),
            (&Op::Call(xt), _) => self.call(xt, own),
            (Op::TailCall, _) => Kind::TailCall,
            _ if op.applies(&FAIL) && self.words.in_compiler(own) => Kind::Apply(&MISTAKE),
            (Op::Apply(primitive), _) => Kind::Apply(primitive),
            (&Op::Shuffle(shuffle), _) => Kind::Shuffle(shuffle),
            (&Op::FloatShuffle(shuffle), _) => Kind::FloatShuffle(shuffle),
            (&Op::Transfer(transfer), _) => Kind::Transfer(transfer, depth),
            (Op::Control(Control::Execute), _) => {
                // The cell that it comes from may be the call of a deferred word.
                let likely = self.late.likely.tokens(self.words.memory.cell(address));
                Kind::Execute(likely.map(|xt| self.want(xt)).collect())
            }
            (&Op::Control(control), _) => Kind::Control(control, depth),
            (&Op::Local(control, cell, word), _) => Kind::Local(
                control,
                cell,
                word,
                self.words.local_name(word, cell).map(String::from),
            ),
            (Op::Exit, _) => Kind::Exit,
            (Op::Jump(_) | Op::JumpIfZero(..) | Op::Nothing, _) => return None,
        })
    }

    fn call(&mut self, xt: i64, caller: i64) -> Kind {
        // An immediate word runs only while text is read, where C would gain little.
        let is_immediate = self.words.has_flag(caller, FLAG_IMMEDIATE);
        let is_native = if self.review.is_some() {
            true
        } else if self.words.in_compiler(xt) {
            self.reach.is_none() && !is_immediate && self.is_small(xt)
        } else {
            !self.late.is_threaded(self.late.original(xt))
        };
        if is_native {
            return Kind::Call(self.want(self.late.original(xt)));
        }
        let token = match self.late.slots.of(Value { number: xt, origin: Origin::Word(xt) }) {
            Some((slot, offset)) => Kind::Bound { slot, offset, is_float: false },
            None => Kind::Number(xt),
        };
        Kind::CallThreaded(Box::new(token), self.title(xt))
    }

    fn is_small(&mut self, xt: i64) -> bool {
        *self.small_words.entry(xt).or_insert_with(|| {
            let (mut seen, mut unread, mut size) = (HashSet::from([xt]), vec![xt], 0);
            while let Some(word) = unread.pop() {
                let Ok(body) = self.survey.decoder.body(self.words, word) else { return false };
                size += body.instructions.len();
                unread.extend(callees(&body).filter(|&callee| seen.insert(callee)));
            }
            size <= MAX_COMPILER_INSTRUCTIONS
        })
    }

    fn number(&mut self, number: i64) -> Kind {
        if self.words.is_token(number) {
            self.token_names.insert(number, self.title(number));
        }
        let is_token = self.reach.is_some_and(|reach| reach.tokens.contains_key(&number));
        if is_token { Kind::Token(self.want(number)) } else { Kind::Number(number) }
    }

    fn want(&mut self, xt: i64) -> i64 {
        self.wanted.push(xt);
        xt
    }
}

//! Gives each local the plainest name that is free in its scope.

use std::collections::{HashMap, HashSet};

use super::nouns;
use crate::c::names::{LOCAL_MARK, RESULT_KEY};
use crate::c::visit::{each_expression, each_statement};
use crate::c::{Expression, Function, LoopHead, Statement, StatementKind, Variable};

/// C's keywords, and what compilers and the system's headers define as macros in lower case.
const RESERVED: &str = "alignas alignof asm at auto bool break case cdecl char complex const constexpr continue default do \
    double else enum environ errno extern false far float for goto hyper i386 if inline int interface linux long math_errhandling mips near \
    nullptr pascal pixel powerpc register restrict return short signed sizeof small sparc static static_assert stderr stdin stdout struct \
    sun switch thread_local true typedef typeof union unix unsigned vector void volatile while";

/// Whole families of such macros, and the runtime's own names.
const RESERVED_STARTS: [&str; 6] = ["bfc_", "d_", "sa_", "si_", "st_", "sigev_"];

const COUNTERS: [&str; 3] = ["i", "j", "k"];

const PARAMETERS: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];

pub fn name(function: &mut Function) {
    let mut namer = Namer::default();
    each_expression(&function.body, &mut |part| {
        if let Expression::Name(name) | Expression::Call(name, _) = part {
            namer.visible.insert(name.clone());
        }
        namer
            .purposes
            .extend(nouns::for_operand(part).map(|(local, noun)| (local.to_owned(), noun)));
    });
    each_statement(&function.body, &mut |kind| namer.survey(kind));
    function.signature.parameters.iter_mut().for_each(|parameter| namer.declare(parameter, None));
    namer.block(&mut function.body);
}

#[derive(Default)]
struct Namer {
    /// What each local is later set to, and a noun for how it is used.
    values: HashMap<String, Vec<Expression>>,
    uses: HashMap<String, String>,
    /// A noun for what each local is to the function that takes it.
    purposes: HashMap<String, String>,
    /// The variable that each local is copied to.
    feeds: HashMap<String, String>,
    names: HashMap<String, String>,
    visible: HashSet<String>,
    /// Those of the visible names that are locals, innermost last.
    declared: Vec<String>,
    /// For each wish, a number below which no suffix is free.
    suffixes: HashMap<String, usize>,
}

/// A name that no header can have taken for a macro.
pub fn allowed(wish: &str) -> String {
    let name = if wish.len() > 1 || wish == "I" { wish.to_lowercase() } else { wish.to_owned() };
    let starts_badly = name.starts_with(|first: char| first.is_ascii_digit())
        || RESERVED_STARTS.iter().any(|start| name.starts_with(start));
    if starts_badly || name.ends_with("_t") || RESERVED.split(' ').any(|word| word == name) {
        format!("the_{name}")
    } else {
        name
    }
}

impl Namer {
    fn survey(&mut self, kind: &StatementKind) {
        let (variable, noun) = match kind {
            StatementKind::Assign(Expression::Name(name), "=", value)
                if nouns::is_step(name, value) =>
            {
                (Some(name.as_str()), Some("count"))
            }
            StatementKind::Assign(Expression::Name(name), "=", value) => {
                self.feeds.extend(value.as_name().map(|local| (local.to_owned(), name.clone())));
                return self.values.entry(name.clone()).or_default().push(value.clone());
            }
            StatementKind::Assign(Expression::Prefix("*", result), _, value) => {
                let values =
                    result.as_name().map(|name| self.values.entry(name.to_owned()).or_default());
                return values.into_iter().for_each(|values| values.push(value.clone()));
            }
            StatementKind::Evaluate(call) => return self.uses.extend(nouns::for_results(call)),
            StatementKind::Assign(place, operator, amount) => {
                (place.as_name(), nouns::for_update(operator, amount))
            }
            StatementKind::Loop(LoopHead::For { start, test, step }, _) => {
                let stepped = step.iter().flat_map(|step| step.kind.expressions()).next();
                let limits = test.iter().flat_map(Expression::operands);
                let limits =
                    limits.filter(|&side| Some(side) != stepped).filter_map(Expression::as_name);
                self.uses.extend(limits.map(|limit| (limit.to_owned(), "limit".to_owned())));
                (stepped.and_then(Expression::as_name), start.first().map(|_| COUNTERS[0]))
            }
            StatementKind::Return(Some(value)) => (value.as_name(), Some("result")),
            _ => return,
        };
        if let Some((variable, noun)) = variable.zip(noun) {
            self.uses.entry(variable.to_owned()).or_insert(noun.to_owned());
        }
    }

    /// What a local is called, or else what the source would have it called.
    fn name_of(&self, local: &str) -> Option<String> {
        let wish =
            || local.split_once(LOCAL_MARK).map(|(wish, _)| wish).filter(|wish| !wish.is_empty());
        self.names.get(local).map(String::as_str).or_else(wish).map(str::to_owned)
    }

    fn wish(&self, variable: &Variable, first: Option<&Expression>) -> String {
        let name_of = |local: &str| self.name_of(local);
        let from = |value| nouns::for_value(value, &name_of);
        let used = self.uses.get(&variable.name).cloned();
        let later = self.values.get(&variable.name).map_or(&[][..], Vec::as_slice);
        let noun = match (used.as_deref(), first.and_then(from)) {
            (Some("result") | None, Some(noun)) => Some(noun),
            (Some("count"), Some(noun)) if matches!(first, Some(Expression::Call(..))) => {
                Some(noun)
            }
            (Some("limit"), Some(noun)) if noun.ends_with("length") => Some(noun),
            // Several sources name a variable only if they agree.
            _ => used.or_else(|| {
                let mut nouns = later.iter().filter_map(from);
                nouns.next().filter(|noun| nouns.all(|other| other == *noun))
            }),
        };
        let changes = first.is_some() && !later.is_empty();
        let says_little =
            |noun: &String| nouns::is_additive(noun) || noun == "cell" || noun == "item";
        let purpose =
            self.purposes.get(&variable.name).filter(|_| noun.as_ref().is_none_or(says_little));
        purpose.cloned().or(noun).unwrap_or_else(|| nouns::for_type(variable, changes).to_owned())
    }

    /// `first` is `None` for a parameter, and else holds the local's first value if it has one.
    fn declare(&mut self, variable: &mut Variable, first: Option<Option<&Expression>>) {
        let Some((given, key)) = variable.name.split_once(LOCAL_MARK) else { return };
        let result = key.strip_prefix(RESULT_KEY).and_then(|index| index.parse::<usize>().ok());
        let wish = allowed(&match (given, first, result) {
            ("", _, Some(index)) => format!("{}_out", self.result_noun(variable, index)),
            (_, _, Some(_)) => format!("{given}_out"),
            ("", Some(first), _) => self.wish(variable, first),
            ("", None, _) if variable.ty.base() == "bfc_sequence" => {
                nouns::for_type(variable, false).to_owned()
            }
            ("", None, _) => PARAMETERS[0].to_owned(),
            _ => given.to_owned(),
        });
        let mut choices = self.choices(&wish, variable, first.flatten()).into_iter();
        let name = choices
            .find(|name| !self.visible.contains(name))
            .unwrap_or_else(|| self.numbered(wish));
        self.visible.insert(name.clone());
        self.declared.push(name.clone());
        self.names.insert(std::mem::replace(&mut variable.name, name.clone()), name);
    }

    /// A result is named after the local that the function gives, if that has a name.
    fn result_noun(&self, pointer: &Variable, index: usize) -> String {
        let mut given = self.values.get(&pointer.name).into_iter().flatten();
        given
            .find_map(|value| self.name_of(value.as_name()?))
            .unwrap_or_else(|| nouns::ordinal(index))
    }

    /// The wish, and then what tells it from another local of that name.
    fn choices(&self, wish: &str, variable: &Variable, first: Option<&Expression>) -> Vec<String> {
        if let Some(series) =
            [&COUNTERS[..], &PARAMETERS].into_iter().find(|series| series[0] == wish)
        {
            return series.iter().map(|&name| name.to_owned()).collect();
        }
        let source =
            first.and_then(|value| nouns::subject(value, &|local| self.names.get(local).cloned()));
        let fed = self.feeds.get(&variable.name).and_then(|local| self.names.get(local));
        let reads = |part: &Expression| {
            part.as_name().and_then(|local| self.names.get(local)).is_some_and(|name| name == wish)
        };
        let renews =
            first.is_some_and(|value| value.any(&reads)) || fed.is_some_and(|fed| fed == wish);
        let source = source.filter(|source| {
            !wish.split('_').any(|word| word.eq_ignore_ascii_case(source)) && !source.contains('_')
        });
        let age = if first.is_some_and(reads) { "old" } else { "new" };
        let qualifiers = [renews.then_some(age), source.as_deref(), Some("other")];
        let qualified = qualifiers
            .into_iter()
            .flatten()
            .map(|word| format!("{word}_{wish}").to_lowercase())
            .filter(|name| *name == allowed(name));
        [wish.to_owned()].into_iter().chain(qualified).collect()
    }

    fn numbered(&mut self, wish: String) -> String {
        let suffix = self.suffixes.entry(wish.clone()).or_insert(2);
        while self.visible.contains(&format!("{wish}_{suffix}")) {
            *suffix += 1;
        }
        format!("{wish}_{suffix}")
    }

    fn block(&mut self, block: &mut [Statement]) {
        let outer = self.declared.len();
        block.iter_mut().for_each(|statement| self.statement(&mut statement.kind));
        self.close_scope(outer);
    }

    fn close_scope(&mut self, outer: usize) {
        for name in self.declared.split_off(outer) {
            if let Some((wish, _)) = name.rsplit_once('_') {
                self.suffixes.remove(wish);
            }
            self.visible.remove(&name);
        }
    }

    fn statement(&mut self, kind: &mut StatementKind) {
        if let StatementKind::Declare(variable, first) = kind {
            self.declare(variable, Some(first.as_ref()));
        }
        let outer = self.declared.len();
        if let StatementKind::Loop(LoopHead::For { start, .. }, _) = kind {
            start.iter_mut().for_each(|start| self.statement(&mut start.kind));
        }
        for expression in kind.expressions_mut() {
            expression.walk_mut(&mut |part| {
                if let Some(name) = part.as_name().and_then(|local| self.names.get(local)) {
                    *part = Expression::name(name);
                }
            });
        }
        kind.blocks_mut().into_iter().for_each(|block| self.block(block));
        self.close_scope(outer);
    }
}

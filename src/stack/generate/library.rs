//! The functions that a library exports. Each guards an entry, so that an error returns to the host.

use std::collections::HashSet;

use super::Generator;
use crate::c::{
    self, Expression, Function, Header, Linkage, Names, Statement, StatementKind, Type, Variable,
};
use crate::stack::exports::{ERROR, INIT};
use crate::stack::flow::{Expr, Flow, Origin, StmtKind, memory, walk};
use crate::stack::ir::{Effects, Entry, Kinds, Program};

const STATUS: Type = Type::named("int");

/// The names that are given: those of a library's header, and those of the program's own C.
pub fn reserved_names(program: &Program) -> Names {
    let mut names = Names::default();
    let own = program.support.foreign.iter().flat_map(c::Foreign::identifiers);
    own.for_each(|(word, _)| names.reserve(word));
    program.entries().iter().for_each(|entry| names.reserve(&entry.c_name));
    if let Some(library) = &program.library {
        [INIT, ERROR].iter().for_each(|name| names.reserve(&format!("{}_{name}", library.prefix)));
    }
    names
}

/// The functions of a library's header, and those that only they call.
#[derive(Default)]
pub struct Face {
    /// Each with what it does.
    public: Vec<(String, Function)>,
    private: Vec<Function>,
}

impl Face {
    /// Also hides all other functions from the linker.
    pub fn add_to(self, unit: &mut c::Unit, program: &Program) {
        let Some(library) = &program.library else { return };
        unit.hide_externals();
        let declared =
            self.public.iter().map(|(purpose, one)| (purpose.clone(), one.signature.clone()));
        unit.header =
            Some(Header { prefix: library.prefix.clone(), functions: declared.collect() });
        unit.functions
            .extend(self.public.into_iter().map(|(_, function)| function).chain(self.private));
    }
}

impl Generator<'_> {
    pub fn face(&self) -> Face {
        let mut face = Face::default();
        let Some(library) = &self.flow.program.library else { return face };
        let giving = |ty: Type, name: &str, value| {
            let name = ty.variable(format!("{}_{name}", library.prefix));
            public(Function::external(name, Vec::new(), vec![give(value)]))
        };
        let purpose = "Runs the top level, once. The first other call does so if need be.";
        face.public.push((purpose.into(), giving(STATUS, INIT, call("bfc_start_library"))));
        for (number, entry) in library.entries.iter().enumerate() {
            let mut functions = self.flow.functions.iter();
            if let Some(index) = functions.position(|one| one.origin == Origin::Entry(number)) {
                self.add_entry(entry, index, &mut face);
            }
        }
        let text = Type::string();
        let purpose = "The last error with its position, or an empty string.";
        face.public.push((purpose.into(), giving(text, ERROR, Expression::name("bfc_last_error"))));
        face
    }

    /// `index` is that of the entry's function.
    fn add_entry(&self, entry: &Entry, index: usize, face: &mut Face) {
        let integer = if self.flow.program.dialect.int_bits == 32 { "int32_t" } else { "int64_t" };
        let type_of =
            |kinds: &Kinds| Type::named(if *kinds == Kinds::FLOAT { "double" } else { integer });
        let takes = entry.takes.iter().map(|(kinds, name)| type_of(kinds).variable(name));
        let gives = entry.gives.iter().map(|(kinds, name)| type_of(kinds).pointer().variable(name));
        let parameters = Vec::from_iter(takes.chain(gives));
        let names = || parameters.iter().map(|parameter| Expression::name(&parameter.name));

        let (takes, gives) = parameters.split_at(entry.takes.len());
        let held = entry.gives.iter().zip(1..);
        let held = held.map(|((kinds, _), n)| type_of(kinds).variable(format!("bfc_result_{n}")));
        let mut body = work(&self.function_names[index], takes, &Vec::from_iter(held), gives);
        let perils = Perils::of(self.flow, index);
        if perils.fails {
            // Beside the mark, any earlier call would make the C compiler keep the arguments in memory.
            let jumped = Expression::call("BFC_MARK_PLACE", [Expression::name("bfc_host")]);
            body.insert(
                0,
                give_if(jumped.infix("!=", Expression::integer(0)), call("bfc_recover")),
            );
            let name = format!("bfc_guarded_{}", entry.c_name);
            let guarded =
                std::mem::replace(&mut body, vec![give(Expression::call(&name, names()))]);
            face.private.push(Function::private(
                STATUS.variable(name),
                parameters.clone(),
                guarded,
            ));
        }
        body.splice(..0, perils.recurses.then(|| Statement::call("bfc_watch_stack", [])));
        body.insert(0, give_if(call("bfc_enter_library").prefix("!"), Expression::integer(1)));
        let function = Function::external(STATUS.variable(&entry.c_name), parameters, body);
        face.public.push((purpose(entry), public(function)));
    }
}

/// Calls an entry. Its results are `held` until nothing can fail, and then go to the host's `places`.
fn work(entry: &str, takes: &[Variable], held: &[Variable], places: &[Variable]) -> Vec<Statement> {
    let name = |variable: &Variable| Expression::name(&variable.name);
    let arguments = takes.iter().map(name);
    let mut body = match held {
        [only] => {
            vec![StatementKind::Declare(only.clone(), Some(Expression::call(entry, arguments)))]
        }
        _ => {
            let pointers = held.iter().map(|one| name(one).prefix("&"));
            let declarations = held.iter().map(|one| StatementKind::Declare(one.clone(), None));
            declarations.chain([StatementKind::call(entry, arguments.chain(pointers))]).collect()
        }
    };
    body.push(StatementKind::call("bfc_leave_library", []));
    let stores = places.iter().zip(held);
    body.extend(
        stores.map(|(place, one)| StatementKind::assign(name(place).prefix("*"), name(one))),
    );
    body.into_iter().map(Statement::from).chain([give(Expression::integer(0))]).collect()
}

fn public(function: Function) -> Function {
    Function { is_library: false, ..function.linked(Linkage::Public) }
}

fn call(function: &str) -> Expression {
    Expression::call(function, [])
}

fn give(value: Expression) -> Statement {
    StatementKind::Return(Some(value)).into()
}

fn give_if(test: Expression, status: Expression) -> Statement {
    StatementKind::If { test, then: vec![give(status)], otherwise: Vec::new() }.into()
}

fn purpose(entry: &Entry) -> String {
    let [takes, gives] = [&entry.takes, &entry.gives]
        .map(|side| String::from_iter(side.iter().map(|(_, name)| format!(" {name}"))));
    format!("{} ({takes} --{gives} )", entry.name)
}

/// What may happen in a function and in all that it calls. A call pays only for those.
#[derive(Default)]
struct Perils {
    fails: bool,
    recurses: bool,
}

impl Perils {
    fn of(flow: &Flow, index: usize) -> Perils {
        let (mut perils, mut seen, mut unread) = (Perils::default(), HashSet::new(), vec![index]);
        while let Some(function) = unread.pop().map(|index| &flow.functions[index]) {
            walk(&function.body, &mut |stmt| {
                perils.fails |= matches!(
                    stmt.kind,
                    StmtKind::Print(_) | StmtKind::Fail(_) | StmtKind::Unreachable
                );
            });
            function.for_each_expr(|expr| {
                if let Expr::Call { function, .. } = *expr {
                    unread.extend(seen.insert(function).then_some(function.0 as usize));
                }
                // Output can fail too, though it is told no position.
                perils.fails |= !expr.own_effects().difference(Effects::READS).is_empty();
                perils.recurses |= expr.own_effects().contains(Effects::CALLS)
                    || expr.primitive().is_some_and(|applied| applied.is(&memory::ENTER));
            });
        }
        perils
    }
}

//! Writes the part of the threaded engine that follows from the kernel's table.

use crate::c::{Case, Declaration, Expression, Function, Statement, StatementKind, Unit};
use crate::front::forth::kernel::{self, Action, Transfer};
use crate::stack::ir::{Code, Effects, Kinds, Output, Primitive, Shuffle};

/// The C of one word, and how it changes the data stack.
#[derive(Default)]
struct Word {
    takes: usize,
    gives: usize,
    takes_addresses: bool,
    code: Vec<String>,
}

pub fn add_kernel(unit: &mut Unit) {
    let (mut shapes, mut cases) = (String::new(), Vec::new());
    for (kind, row) in kernel::rows() {
        let word = match row.action {
            Action::Control(_) => continue,
            Action::Shuffle(data) => {
                transfer(Transfer { returns: Shuffle { takes: 0, gives: &[] }, data })
            }
            Action::Transfer(moves) => transfer(moves),
            Action::FloatShuffle(shuffle) => shuffle_floats(shuffle),
            Action::Compute(primitive, _) => compute(primitive, None),
            Action::ComputeWith(primitive, last) => compute(primitive, Some(last)),
        };
        let separator = if cases.len() % 8 == 0 { "\n    " } else { " " };
        shapes += &format!(
            "{separator}{{{}, {}, {}}},",
            word.takes,
            word.gives,
            u8::from(word.takes_addresses)
        );
        let comment = Statement::from(StatementKind::Comment(row.name.into()));
        let body = [comment].into_iter().chain(word.code.iter().map(Statement::simple)).collect();
        cases.push(Case { value: Some(Expression::integer(kind)), body });
    }
    let comment = "Each kernel word: the cells it takes and gives, and whether it takes addresses.";
    let table = format!("const bfc_forth_shape bfc_forth_shapes[] = {{{shapes}\n}};");
    unit.declarations.extend([
        Declaration { comment: Some(comment.into()), text: table },
        format!("const size_t bfc_forth_shape_count = {};", cases.len()).into(),
    ]);
    unit.functions.push(Function {
        returns: "void".into(),
        name: "bfc_forth_compute".into(),
        parameters: vec!["bfc_int kind".into(), "bfc_int *items".into()],
        body: vec![StatementKind::Switch { subject: Expression::atom("kind"), cases }.into()],
        ..Function::default()
    });
}

fn transfer(Transfer { returns, data }: Transfer) -> Word {
    let mut code = Vec::new();
    let place = |index: u8| match index.checked_sub(returns.takes) {
        None => format!("returns[{index}]"),
        Some(index) => format!("items[{index}]"),
    };
    let targets = (0..).zip(returns.gives).map(|(at, &index)| (format!("returns[{at}]"), index));
    let targets =
        targets.chain((0..).zip(data.gives).map(|(at, &index)| (format!("items[{at}]"), index)));
    let moves: Vec<(String, u8)> =
        targets.filter(|(target, index)| *target != place(*index)).collect();
    if returns.takes > 0 || !returns.gives.is_empty() {
        let declared = if moves.is_empty() { "" } else { "bfc_int *returns = " };
        code.push(format!(
            "{declared}bfc_forth_return_items({}, {})",
            returns.takes,
            returns.gives.len()
        ));
    }
    let needed =
        (0..returns.takes + data.takes).filter(|index| moves.iter().any(|(_, from)| from == index));
    code.extend(needed.map(|index| format!("bfc_int x{index} = {}", place(index))));
    code.extend(moves.iter().map(|(target, index)| format!("{target} = x{index}")));
    Word { takes: data.takes.into(), gives: data.gives.len(), takes_addresses: false, code }
}

fn pop_float(index: usize, is_needed: bool) -> String {
    format!(
        "{}bfc_float_pop(NULL)",
        if is_needed { format!("double f{index} = ") } else { String::new() }
    )
}

fn shuffle_floats(shuffle: Shuffle) -> Word {
    let pops = (0..shuffle.takes)
        .rev()
        .map(|index| pop_float(index.into(), shuffle.gives.contains(&index)));
    let pushes = shuffle.gives.iter().map(|index| format!("bfc_float_push(f{index}, NULL)"));
    Word { code: pops.chain(pushes).collect(), ..Word::default() }
}

fn compute(primitive: &Primitive, last: Option<i64>) -> Word {
    let item = |index: usize| Expression::atom(format!("items[{index}]"));
    let floats = primitive.inputs.iter().filter(|input| input.kinds == Kinds::FLOAT).count();
    let takes = primitive.inputs.len() - floats - usize::from(last.is_some());
    let mut arguments: Vec<Expression> =
        (0..floats).map(|index| Expression::atom(format!("f{index}"))).collect();
    arguments.extend((0..takes).map(item).chain(last.map(Expression::integer)));
    if primitive.outputs.len() > 1 {
        arguments
            .extend((0..primitive.outputs.len()).map(|index| Expression::prefix("&", item(index))));
    }
    let fails = primitive.effects.contains(Effects::FAILS);
    arguments.extend(fails.then(|| Expression::atom("NULL")));
    let value = match (primitive.code, &arguments[..]) {
        (Code::Prefix(operator), [operand]) => Expression::prefix(operator, operand.clone()),
        (Code::Infix(operator), [left, right]) => {
            Expression::infix(left.clone(), operator, right.clone())
        }
        (Code::Function(name), _) => Expression::call(name, arguments),
        _ => item(0),
    };
    let (gives, statement) = match primitive.outputs {
        [Output::Of(Kinds::FLOAT)] => (0, format!("bfc_float_push({value}, NULL)")),
        [Output::Flag] => (1, format!("items[0] = bfc_flag({value})")),
        [_] => (1, format!("items[0] = {value}")),
        outputs => (outputs.len(), value.to_string()),
    };
    let code = (0..floats).rev().map(|index| pop_float(index, true)).chain([statement]).collect();
    Word { takes, gives, takes_addresses: kernel::takes_addresses(primitive), code }
}

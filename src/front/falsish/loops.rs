//! `#` and `¶`.
//!
//! `¶` marks the innermost running loop, through any calls. The mark is an ordinary variable that
//! is undefined while it is not set, so type inference removes it wherever no `¶` can run.

use super::primitives::EXPECT_LAMBDA;
use crate::stack::ir::{Builder, Constant, Kinds, OpKind, Shuffle, VariableId};

/// It follows the 52 letters, where the evaluator expects it.
pub const MARK: VariableId = VariableId(52);

pub fn mark(code: &mut Builder) {
    code.push(Constant::Int(1));
    code.store(MARK);
}

/// `( test body -- )` in a program where no `¶` can run.
pub fn plain(code: &mut Builder) {
    expect_lambdas(code);
    code.while_do();
}

/// Both must be lambdas, even if the body never runs.
fn expect_lambdas(code: &mut Builder) {
    if !code.ends_with_lambdas(2) {
        for depth in [1, 0] {
            let copy = OpKind::Shuffle(if depth == 0 { Shuffle::DUP } else { Shuffle::OVER });
            code.if_kind(
                (depth, Kinds::LAMBDA),
                |_| {},
                |code| code.emit_all([copy, OpKind::Apply(&EXPECT_LAMBDA)]),
            );
        }
    }
}

/// `( test body -- )`
pub fn markable(code: &mut Builder) {
    expect_lambdas(code);
    let body = code.take_lambda();
    let test = code.take_lambda();
    code.emit(OpKind::Load(MARK));
    let outer_mark = code.set_aside();
    code.emit_all([OpKind::Push(Constant::Undefined), OpKind::Store(MARK)]);
    code.repeat(|code| {
        code.append(test);
        code.break_unless();
        break_if_marked(code);
        code.append(body);
        break_if_marked(code);
    });
    code.emit_all([OpKind::Get(outer_mark), OpKind::Store(MARK)]);
}

fn break_if_marked(code: &mut Builder) {
    let drop = || OpKind::Shuffle(Shuffle::DROP);
    code.emit(OpKind::Load(MARK));
    code.if_kind(
        (0, Kinds::UNDEFINED),
        // Storing what the test has shown tells it to the code that follows.
        |code| code.emit_all([drop(), OpKind::Push(Constant::Undefined), OpKind::Store(MARK)]),
        |code| code.emit_all([drop(), OpKind::Break]),
    );
}

//! Array literals, map, filter, fold and sort, as plain loops around a fresh stack.

use super::{elements, primitives};
use crate::options::SomFold;
use crate::stack::arithmetic;
use crate::stack::ir::OpKind::{Apply, Get, Push, Set};
use crate::stack::ir::{Block, Builder, Constant, Kinds, OpKind, Shuffle, Slot};

/// What lies under the block.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Sequence,
    /// That, or the length of a range that was never built.
    SequenceOrRange,
}

/// A sequence or a range being walked.
struct Walk {
    /// A sequence, or the end of a range.
    source: Slot,
    length: Slot,
    index: Slot,
}

impl Walk {
    /// Pops the block, and what it is to walk over.
    fn start(code: &mut Builder, source: Source) -> (Walk, Block) {
        let body = code.take_lambda();
        if source == Source::Sequence {
            code.expect(0, Kinds::SEQUENCE);
        }
        code.shuffle(Shuffle::DUP);
        code.if_kind((0, Kinds::INT), |_| {}, |code| code.apply(&primitives::LENGTH));
        let (length, sequence) = (code.set_aside(), code.set_aside());
        code.push(Constant::Int(0));
        (Walk { source: sequence, length, index: code.set_aside() }, body)
    }

    /// `( -- x )` gives the next element.
    fn next(&self, code: &mut Builder) {
        code.emit_all([Get(self.source), Get(self.index)]);
        code.if_kind(
            (1, Kinds::INT),
            |code| code.shuffle(Shuffle::NIP),
            |code| code.apply(&elements::VISIT),
        );
    }

    fn advance(&self, code: &mut Builder) {
        code.emit_all([
            Get(self.index),
            Push(Constant::Int(1)),
            Apply(&arithmetic::ADD),
            Set(self.index),
        ]);
    }

    fn has_more(&self, code: &mut Builder) {
        code.emit_all([Get(self.index), Get(self.length), Apply(&arithmetic::LESS)]);
    }

    fn each(&self, code: &mut Builder, round: impl FnOnce(&mut Builder)) {
        code.repeat(|code| {
            self.has_more(code);
            code.break_unless();
            round(code);
            self.advance(code);
        });
    }

    /// An empty array with room for as many elements as the walk has.
    fn new_array(&self, code: &mut Builder) -> Slot {
        code.emit_all([Get(self.length), Apply(&elements::NEW_ARRAY)]);
        code.set_aside()
    }

    /// Pushes what was collected: as a string, if it is text and came from one.
    fn finish(&self, code: &mut Builder, collected: Slot) {
        code.emit_all([Get(collected), Get(self.source)]);
        code.if_kind(
            (0, Kinds::STRING),
            |code| {
                code.emit_all([OpKind::Shuffle(Shuffle::DROP), Apply(&primitives::STRING_IF_TEXT)])
            },
            |code| code.shuffle(Shuffle::DROP),
        );
    }
}

fn on_fresh_stack(code: &mut Builder, build: impl FnOnce(&mut Builder)) {
    let body = code.block(build);
    code.emit(OpKind::Isolated(body));
}

/// `( x -- )`
fn append(code: &mut Builder, array: Slot) {
    code.emit_all([
        Get(array),
        OpKind::Shuffle(Shuffle::SWAP),
        Apply(&elements::COLLECT),
        Set(array),
    ]);
}

/// `( ... -- )` moves the whole stack to the end of an array.
fn collect(code: &mut Builder, array: Slot) {
    let all = code.block(|code| {
        code.emit_all([Get(array), Apply(&primitives::GATHER), Set(array), OpKind::Clear])
    });
    let each = code.block(|code| append(code, array));
    code.emit(OpKind::ForEachItem { all, each });
}

/// `( -- array )` of what `build` leaves on a fresh stack.
pub fn array(code: &mut Builder, build: impl FnOnce(&mut Builder)) {
    let array = code.slot();
    on_fresh_stack(code, |code| {
        let span = code.span;
        build(code);
        code.span = span;
        collect_new(code, array);
    });
    code.emit(Get(array));
}

fn collect_new(code: &mut Builder, array: Slot) {
    code.emit_all([OpKind::Depth, Apply(&elements::NEW_LITERAL), Set(array)]);
    collect(code, array);
}

/// `( seq block -- seq )`
pub fn map(code: &mut Builder, source: Source) {
    let (walk, body) = Walk::start(code, source);
    let results = walk.new_array(code);
    walk.each(code, |code| {
        on_fresh_stack(code, |code| {
            walk.next(code);
            code.append(body);
            collect(code, results);
        });
    });
    walk.finish(code, results);
}

/// `( seq block -- seq )`
pub fn filter(code: &mut Builder, source: Source) {
    let (walk, body) = Walk::start(code, source);
    let kept = walk.new_array(code);
    walk.each(code, |code| {
        on_fresh_stack(code, |code| {
            walk.next(code);
            code.append(body);
            let keep = |code: &mut Builder| {
                walk.next(code);
                append(code, kept);
            };
            code.branch(keep, |_| {});
        });
    });
    walk.finish(code, kept);
}

/// `( seq block -- seq )`
pub fn sort(code: &mut Builder) {
    let (walk, body) = Walk::start(code, Source::Sequence);
    if body.is_empty() {
        return code.emit_all([Get(walk.source), Get(walk.source), Apply(&primitives::SORT)]);
    }
    let keys = walk.new_array(code);
    walk.each(code, |code| {
        on_fresh_stack(code, |code| {
            walk.next(code);
            code.append(body);
            append(code, keys);
        });
    });
    code.emit_all([Get(walk.source), Get(keys), Apply(&primitives::SORT)]);
}

/// `( seq block -- x )`
pub fn fold(code: &mut Builder, source: Source, shape: SomFold) {
    let (walk, body) = Walk::start(code, source);
    walk.has_more(code);
    code.branch(
        |_| {},
        |code| code.emit(OpKind::Fail("out of range: there is nothing to fold".into())),
    );
    let result = code.slot();
    on_fresh_stack(code, |code| {
        walk.next(code);
        walk.advance(code);
        walk.each(code, |code| {
            walk.next(code);
            code.append(body);
        });
        if shape == SomFold::Array {
            return collect_new(code, result);
        }
        code.emit_all([OpKind::Depth, Push(Constant::Int(1)), Apply(&arithmetic::EQUAL)]);
        code.branch(|code| code.emit(Set(result)), |code| collect_new(code, result));
    });
    code.emit(Get(result));
}

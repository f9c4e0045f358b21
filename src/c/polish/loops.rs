//! Puts a loop's test at its top where that says the same, and its counter in a `for`.

use std::collections::HashMap;

use super::signs::operator_of;
use crate::c::names::is_local;
use crate::c::visit::{each_block, has_label, mentions};
use crate::c::{Expression, LoopHead, Statement, StatementKind, opposite};

/// How far before a loop the declaration of its counter is sought.
const MAX_PREAMBLE: usize = 8;

/// A loop is a `do` if all that follows its test prepares locals for the next round.
pub fn test_last(body: &mut Vec<Statement>) {
    let in_function = mentions(body);
    each_block(body, &mut |block| {
        for index in 0..block.len() {
            let Some((exit, test)) = late_exit(&block[..=index], &in_function) else { continue };
            let StatementKind::Loop(head, round) = &mut block[index].kind else { continue };
            let copies = round.split_off(exit + 1);
            round.pop();
            // The counter's step stays last, for a `for` to take it.
            let is_step = |one: &&Statement| {
                copy_target(one).is_some_and(|name| !mentions(&copies).contains_key(name))
                    && copies
                        .iter()
                        .filter_map(copy_target)
                        .all(|name| !mentions(std::slice::from_ref(one)).contains_key(name))
                    && !one.kind.expressions().any(|part| part.any(&is_opaque))
            };
            let at = round.len() - round.last().filter(is_step).iter().count();
            round.splice(at..at, copies);
            *head = LoopHead::DoWhile(test);
        }
    });
}

fn is_opaque(part: &Expression) -> bool {
    matches!(part, Expression::Call(name, _) if operator_of(name).is_none())
}

fn copy_target(statement: &Statement) -> Option<&str> {
    let is_assignment = matches!(statement.kind, StatementKind::Assign(..));
    statement.kind.definition().filter(|_| is_assignment).map(|(name, _)| name)
}

/// Where the loop that ends a block is left, and the test for going on, if only copies follow that.
fn late_exit(
    block: &[Statement],
    in_function: &HashMap<String, usize>,
) -> Option<(usize, Expression)> {
    let (last, before) = block.split_last()?;
    let StatementKind::Loop(LoopHead::Forever, round) = &last.kind else { return None };
    let exit = round.iter().rposition(|one| copy_target(one).and(copy(&one.kind)).is_none())?;
    let StatementKind::If {
        test: test @ Expression::Infix(left, operator @ ("==" | "!="), right),
        then,
        otherwise,
    } = &round[exit].kind
    else {
        return None;
    };
    let declares = |block: &[Statement], name: &str| {
        block
            .iter()
            .any(|one| matches!(&one.kind, StatementKind::Declare(local, _) if local.name == name))
    };
    let (preamble, in_loop) = (
        &before[before.len().saturating_sub(MAX_PREAMBLE)..],
        mentions(std::slice::from_ref(last)),
    );
    let reads_global =
        |(_, source): (&str, &Expression)| source.as_name().is_some_and(|name| !is_local(name));
    let dies_with_loop = |name| {
        declares(preamble, name) && in_loop.get(name) == in_function.get(name) && !test.names(name)
    };
    (matches!(then[..], [Statement { kind: StatementKind::Break, .. }])
        && otherwise.is_empty()
        // The copies will come before the test, so it must not change what they read.
        && !(test.any(&is_opaque) && code(&round[exit + 1..]).filter_map(copy).any(reads_global))
        && !test.any(&|part| part.as_name().is_some_and(|name| declares(round, name)))
        && !has_label(preamble)
        && round[exit + 1..].iter().filter_map(copy_target).all(dies_with_loop))
    .then_some((exit, Expression::Infix(left.clone(), opposite(operator)?, right.clone())))
}

/// `if (test) do … while (test)` is a `while`, and so is a `do` whose first test is sure to hold.
pub fn test_first(body: &mut Vec<Statement>) {
    each_block(body, &mut |block| {
        for mut statement in std::mem::take(block) {
            if let StatementKind::If { test, then, otherwise } = &mut statement.kind
                && guards_its_loop(test, then, otherwise)
            {
                then.last_mut().into_iter().for_each(|last| turn(&mut last.kind));
                block.append(then);
                continue;
            }
            if let StatementKind::Loop(LoopHead::DoWhile(test), _) = &statement.kind
                && let Expression::Infix(left, "!=", right) = after_copies(test, block)
                && left
                    .as_integer()
                    .zip(right.as_integer())
                    .is_some_and(|(left, right)| left != right)
            {
                turn(&mut statement.kind);
            }
            block.push(statement);
        }
    });
}

fn turn(kind: &mut StatementKind) {
    if let StatementKind::Loop(head @ LoopHead::DoWhile(_), _) = kind
        && let LoopHead::DoWhile(test) = std::mem::replace(head, LoopHead::Forever)
    {
        *head = LoopHead::While(test);
    }
}

fn code(block: &[Statement]) -> impl DoubleEndedIterator<Item = &StatementKind> + Clone {
    block.iter().map(|one| &one.kind).filter(|kind| !matches!(kind, StatementKind::Comment(_)))
}

/// The variable that a statement sets to a constant or to another variable, and that value.
fn copy(kind: &StatementKind) -> Option<(&str, &Expression)> {
    kind.definition().filter(|(_, value)| value.as_name().is_some() || value.as_integer().is_some())
}

/// A test after a block, in terms of what holds before the copies at the block's end.
fn after_copies(test: &Expression, block: &[Statement]) -> Expression {
    let mut test = test.clone();
    for (name, value) in code(block).rev().map_while(copy).take(MAX_PREAMBLE) {
        test.walk_mut(&mut |part| {
            if part.as_name() == Some(name) {
                *part = value.clone();
            }
        });
    }
    test
}

fn guards_its_loop(guard: &Expression, then: &[Statement], otherwise: &[Statement]) -> bool {
    let Some((Statement { kind: StatementKind::Loop(LoopHead::DoWhile(test), _), .. }, start)) =
        then.split_last()
    else {
        return false;
    };
    let assigned = code(start).filter(|kind| matches!(kind, StatementKind::Assign(..)));
    let is_same = match (after_copies(test, start), guard) {
        (Expression::Infix(left, "!=", right), Expression::Infix(first, "!=", second)) => {
            [(&left, &right), (&right, &left)].contains(&(first, second))
        }
        (first, guard) => first == *guard,
    };
    is_same
        && !guard.has_call()
        && start.len() <= MAX_PREAMBLE
        && code(start).all(|kind| copy(kind).is_some())
        && assigned.map(copy).eq(code(otherwise).map(copy))
}

pub fn count(body: &mut Vec<Statement>) {
    let in_function = mentions(body);
    each_block(body, &mut |block| {
        for mut statement in std::mem::take(block) {
            if let Some(counter) = counter_of(&statement.kind)
                && let start = start_of(counter, &statement, block, &in_function)
                && let StatementKind::Loop(head, body) = &mut statement.kind
            {
                let test = if let LoopHead::While(test) = head { Some(test.clone()) } else { None };
                let start = Vec::from_iter(start.map(|index| block.remove(index)));
                *head = LoopHead::For { start, test, step: Vec::from_iter(take_step(body)) };
            }
            block.push(statement);
        }
    });
}

/// A `do` that counts to a limit has its step in its test. It is no `for`, since it runs even if
/// it starts at its limit.
pub fn step_in_test(body: &mut Vec<Statement>) {
    each_block(body, &mut |block| {
        for Statement { kind, .. } in block {
            if let StatementKind::Loop(LoopHead::DoWhile(test), body) = kind
                && let Expression::Infix(tested, "!=" | "<" | "<=" | ">" | ">=", limit) = test
                && let Some(StatementKind::Assign(counter, operator @ ("+=" | "-="), step)) =
                    { code(body).next_back() }
                && counter == &**tested
                && step.is_number()
                && !limit.any(&|part| part == counter || is_opaque(part))
            {
                tested.rewrite(|counter| match (*operator, step.as_integer()) {
                    ("+=", Some(1)) => counter.prefix("++"),
                    ("-=", Some(1)) => counter.prefix("--"),
                    _ => counter.infix(operator, step.clone()),
                });
                take_step(body);
            }
        }
    });
}

/// Removes the last statement of a loop, and the quotations around it.
fn take_step(body: &mut Vec<Statement>) -> Option<Statement> {
    let is_comment = |last: &mut Statement| matches!(last.kind, StatementKind::Comment(_));
    while body.pop_if(is_comment).is_some() {}
    let step = body.pop();
    body.pop_if(is_comment);
    step
}

/// What a loop steps at its end, and tests at its top or just before the step.
fn counter_of(kind: &StatementKind) -> Option<&str> {
    let StatementKind::Loop(head, body) = kind else { return None };
    let mut backwards = code(body).rev();
    let (counter, step) = match backwards.next()? {
        StatementKind::Assign(counter, "+=" | "-=", step) => (counter, step),
        // A signed counter that may wrap.
        StatementKind::Assign(counter, "=", Expression::Infix(cast, "+" | "-", step))
            if cast.operands().eq([counter]) =>
        {
            (counter, &**step)
        }
        _ => return None,
    };
    let ((LoopHead::While(test), _) | (LoopHead::Forever, Some(StatementKind::If { test, .. }))) =
        (head, backwards.next())
    else {
        return None;
    };
    counter.as_name().filter(|_| step.is_number() && test.any(&|part| part == counter))
}

/// The statement before a loop that starts its counter, if that can move into its head.
fn start_of(
    name: &str,
    statement: &Statement,
    before: &[Statement],
    in_function: &HashMap<String, usize>,
) -> Option<usize> {
    let starts = |one: &Statement| one.kind.value_given_to(name).is_some();
    let distance = before.iter().rev().take(MAX_PREAMBLE).position(starts)?;
    let (start, between) = before[before.len() - 1 - distance..].split_first()?;
    let is_next = code(between).next().is_none();
    let is_constant = start.kind.definition()?.1.as_integer().is_some();
    let is_movable = if matches!(start.kind, StatementKind::Declare(..)) {
        (is_next || is_constant && !has_label(between))
            && mentions(std::slice::from_ref(statement)).get(name) == in_function.get(name)
    } else {
        is_next
    };
    is_movable.then_some(before.len() - 1 - distance)
}

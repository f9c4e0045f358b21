//! Drops the checks that cannot fail, by following how much tape lies on each side of the pointer.

use crate::backend::CallGraph;
use crate::tape::ir::{Block, Loop, Machine, Node, Op, Program, Side, Value};

/// For each side, the least number of cells between the pointer and the edge.
type Room = [i64; 2];

/// Far enough from the limits of `i64` for any move to be added.
const UNKNOWN: Room = [i64::MIN / 2; 2];

/// How often the room at a function's start may shrink before it counts as unknown. Recursion
/// that moves the pointer would shrink it for ever.
const MAX_REVISIONS: u32 = 3;

pub fn prune(program: &mut Program) {
    let machine = program.machine;
    let graph = program.call_graph();
    let exits = &rooms_at_exit(program, &graph);
    let entries = rooms_at_entry(program, &graph, exits);
    for (function, entry) in program.functions.iter_mut().zip(entries) {
        let mut room = entry.unwrap_or(UNKNOWN);
        function
            .rewrite(|body| Pruner { machine, exits, calls: Vec::new() }.block(body, &mut room));
    }
}

/// For each function, the room that its own checks prove by the time it returns.
fn rooms_at_exit(program: &Program, graph: &CallGraph) -> Vec<Room> {
    let mut exits = vec![UNKNOWN; program.functions.len()];
    for &number in graph.order.iter().filter(|&&number| !graph.callers[number].is_empty()) {
        let mut room = UNKNOWN;
        let mut pruner = Pruner { machine: program.machine, exits: &exits, calls: Vec::new() };
        pruner.block(program.functions[number].body.clone(), &mut room);
        exits[number] = room.map(|room| room.max(UNKNOWN[0]));
    }
    exits
}

/// For each function, the room that all of its calls leave it.
fn rooms_at_entry(program: &Program, graph: &CallGraph, exits: &[Room]) -> Vec<Option<Room>> {
    let machine = program.machine;
    let mut entries = vec![None; program.functions.len()];
    entries[0] = Some(Side::BOTH.map(|side| machine.room(0, side)));
    let mut visits = vec![0; entries.len()];
    graph.settle_downward(|caller| {
        let Some(mut room) = entries[caller].filter(|_| !graph.callees[caller].is_empty()) else {
            return Vec::new();
        };
        visits[caller] += 1;
        let mut pruner = Pruner { machine, exits, calls: Vec::new() };
        pruner.block(program.functions[caller].body.clone(), &mut room);
        let mut changed = Vec::new();
        for (callee, room) in pruner.calls {
            let common = entries[callee].map_or(room, |entry| least(entry, room));
            if entries[callee] != Some(common) && entries[callee] != Some(UNKNOWN) {
                entries[callee] =
                    Some(if visits[callee] < MAX_REVISIONS { common } else { UNKNOWN });
                changed.push(callee);
            }
        }
        changed
    });
    entries
}

fn least(first: Room, second: Room) -> Room {
    [0, 1].map(|side| first[side].min(second[side]))
}

struct Pruner<'a> {
    machine: Machine,
    exits: &'a [Room],
    /// Each call that was passed, and the room there.
    calls: Vec<(usize, Room)>,
}

impl Pruner<'_> {
    fn block(&mut self, block: Block, room: &mut Room) -> Block {
        let mut nodes = block.into_nodes();
        nodes.retain_mut(|node| self.is_needed(node, room));
        Block::new(nodes)
    }

    fn is_needed(&mut self, node: &mut Node, room: &mut Room) -> bool {
        match &mut node.op {
            Op::Check(check) if room[check.side as usize] >= check.reach() => return false,
            Op::Check(check) if check.guard.is_none() => room[check.side as usize] = check.reach(),
            Op::Move(distance) => {
                *room = Side::BOTH.map(|side| room[side as usize] - side.distance(*distance));
            }
            Op::Seek(target) => *room = self.room_after_seek(target),
            Op::Loop(repeat) => self.repeat(repeat, room),
            Op::If(_) => {
                let entry = std::mem::replace(room, [i64::MAX; 2]);
                node.op.rewrite_blocks(|branch| {
                    let mut end = entry;
                    let branch = self.block(branch, &mut end);
                    *room = least(*room, end);
                    branch
                });
            }
            Op::Call(call) => {
                self.calls.push((call.function, *room));
                let kept = if call.keeps_pointer { *room } else { UNKNOWN };
                *room = [0, 1].map(|side| kept[side].max(self.exits[call.function][side]));
            }
            Op::Label(_) => *room = UNKNOWN,
            Op::Check(_) | Op::Update(_) | Op::Print(_) | Op::Act(_) | Op::Goto(_) => {}
        }
        true
    }

    fn room_after_seek(&self, target: &Value) -> Room {
        let (lowest, highest) = match *target {
            Value::Constant(cell) if (0..self.machine.cells).contains(&cell) => (cell, cell),
            _ => (0, self.machine.cells - 1),
        };
        [self.machine.room(lowest, Side::Left), self.machine.room(highest, Side::Right)]
    }

    fn repeat(&mut self, repeat: &mut Loop, room: &mut Room) {
        // The cell that a loop tests has always been checked.
        let drift = repeat.body.summary().drift;
        let mut inside = Side::BOTH.map(|side| {
            if drift.may_approach(side) { side.distance(repeat.cell) } else { room[side as usize] }
        });
        repeat.body = self.block(std::mem::take(&mut repeat.body), &mut inside);
        *room = least(*room, inside);
    }
}

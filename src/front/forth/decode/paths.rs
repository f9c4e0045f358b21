//! Follows every path through a definition, so that each item of the return stack has one place.
//!
//! A callee that reaches past its own items, as by `rdrop`, is followed too, as part of the caller.
//! Its return address is an item like any other, and an `exit` goes where the mark on that says.

use std::collections::HashMap;

use super::decoder::Decoder;
use super::instruction::{Body, Obstacle, Op, Origin, Value};
use super::marks::{Marks, NO_ITEMS, Site};
use crate::front::forth::dictionary::Words;
use crate::front::forth::kernel::Transfer;
use crate::front::forth::kernel::layout::BODY;
use crate::stack::ir::Shuffle;

/// In how many states one cell may be reached, how many callees may lie one within another, and
/// how many tokens they may add.
const MAX_STATES: usize = 8;
const MAX_CALLS: usize = 8;
const MAX_ADDED_TOKENS: usize = 4000;

const TO_RETURNS: Transfer =
    Transfer { returns: Shuffle { takes: 0, gives: &[0] }, data: Shuffle::DROP };
const DROP_RETURN: Transfer = Transfer { returns: Shuffle::DROP, data: NO_ITEMS };

#[derive(Clone, PartialEq, Eq)]
struct Point {
    site: Site,
    depth: usize,
    marks: Marks,
}

/// One token, as it is reached at one point. Its jumps and its `next` name nodes by their indices.
#[derive(Default)]
struct Node {
    ops: Vec<Op>,
    next: Option<usize>,
}

struct Follower<'a> {
    decoder: &'a mut Decoder,
    words: Words<'a>,
    own: i64,
    body: Body,
    points: Vec<Point>,
    nodes_at: HashMap<Site, Vec<usize>>,
    added_tokens: usize,
}

pub fn follow(decoder: &mut Decoder, words: Words, own: i64) -> Result<Body, Obstacle> {
    let (body, points, nodes_at, added_tokens) = Default::default();
    let mut follower = Follower { decoder, words, own, body, points, nodes_at, added_tokens };
    let site = Site { calls: Vec::new(), address: own + BODY };
    follower.node_of(Point { site, depth: 0, marks: Marks::default() })?;
    let mut nodes = Vec::new();
    while let Some(point) = follower.points.get(nodes.len()).cloned() {
        let callee = point.site.calls.first().map(|&(_, callee)| callee);
        nodes.push(follower.read(point).map_err(|obstacle| match callee {
            Some(callee) if obstacle != Obstacle::ReturnStack => Obstacle::Calls(callee),
            _ => obstacle,
        })?);
    }
    follower.lay_out(nodes)
}

impl Follower<'_> {
    fn node_of(&mut self, point: Point) -> Result<usize, Obstacle> {
        let nodes = self.nodes_at.entry(point.site.clone()).or_default();
        if let Some(&node) = nodes.iter().find(|&&node| self.points[node] == point) {
            return Ok(node);
        }
        self.added_tokens += usize::from(!point.site.calls.is_empty() || !nodes.is_empty());
        if nodes.len() == MAX_STATES || self.added_tokens > MAX_ADDED_TOKENS {
            return Err(Obstacle::UnevenLoop);
        }
        nodes.push(self.points.len());
        self.points.push(point);
        Ok(self.points.len() - 1)
    }

    fn read(&mut self, mut point: Point) -> Result<Node, Obstacle> {
        let address = point.site.address;
        let word = point.site.calls.last().map_or(self.own, |&(_, callee)| callee);
        if !self.words.body(word).contains(&address) {
            return Err(Obstacle::NotCode);
        }
        let (mut ops, next) = self.decoder.read_step(self.words, word, address, &mut self.body)?;
        point.site.address = next;
        let turn = ops.pop_if(|last| match *last {
            Op::Call(callee) => self.decoder.reaches_out(callee),
            Op::Exit => point.depth > 0,
            _ => false,
        });
        ops.iter().try_for_each(|op| self.apply(&mut point, op))?;
        match turn {
            Some(Op::Call(callee)) => ops.extend(self.enter(&mut point, word, address, callee)?),
            Some(_) => {
                point.site = point.marks.top().ok_or(Obstacle::ReturnAddress)?.clone();
                ops.push(Op::Transfer(DROP_RETURN));
                self.apply(&mut point, &Op::Transfer(DROP_RETURN))?;
            }
            None => {}
        }
        if let Some(Op::Jump(target) | Op::JumpIfZero(target, _)) = ops.last_mut() {
            let site = Site { address: *target, calls: point.site.calls.clone() };
            *target = self.node_of(Point { site, ..point.clone() })? as i64;
        }
        let goes_on = ops.last().is_none_or(Op::falls_through);
        Ok(Node { ops, next: goes_on.then(|| self.node_of(point)).transpose()? })
    }

    fn apply(&mut self, point: &mut Point, op: &Op) -> Result<(), Obstacle> {
        point.depth = op.return_depth_after(point.depth)?;
        point.marks.apply(op, self.words, &mut self.body)
    }

    fn enter(
        &mut self,
        point: &mut Point,
        caller: i64,
        call: i64,
        callee: i64,
    ) -> Result<[Op; 2], Obstacle> {
        // Two runs of one word at once would share its locals.
        let sites = point.marks.sites().chain([&point.site]);
        let is_running = sites.flat_map(|site| &site.calls).any(|&(_, other)| other == callee);
        if is_running || point.site.calls.len() == MAX_CALLS {
            return Err(Obstacle::Calls(callee));
        }
        let origin = Origin::Text { word: caller, length: 0 };
        let ops =
            [Op::Literal(Value { number: point.site.address, origin }), Op::Transfer(TO_RETURNS)];
        ops.iter().try_for_each(|op| self.apply(point, op))?;
        point.marks.set_top(point.site.clone());
        point.site.calls.push((call, callee));
        point.site.address = callee + BODY;
        self.body.merged.insert(callee);
        Ok(ops)
    }

    /// Puts the nodes in the order of the source, with each callee's after its call.
    fn lay_out(mut self, mut nodes: Vec<Node>) -> Result<Body, Obstacle> {
        let mut order = Vec::from_iter(0..nodes.len());
        order.sort_by_cached_key(|&node| {
            let Site { calls, address } = &self.points[node].site;
            Vec::from_iter(calls.iter().map(|&(call, _)| call).chain([*address]))
        });
        let mut places = vec![0; nodes.len()];
        order.iter().zip(0..).for_each(|(&node, place)| places[node] = place);
        for (node, place) in order.into_iter().zip(0..) {
            let Node { mut ops, next } = std::mem::take(&mut nodes[node]);
            if let Some(Op::Jump(target) | Op::JumpIfZero(target, _)) = ops.last_mut() {
                *target = places[*target as usize];
            }
            ops.extend(next.map(|next| places[next]).filter(|&to| to != place + 1).map(Op::Jump));
            let Point { site, depth, .. } = &self.points[node];
            self.body.append(ops, place, site.address, *depth)?;
        }
        Ok(self.body)
    }
}

//! Reads a place where its copy would be read, if the place has not changed since the copy.
//!
//! So fetching a variable neither copies it nor counts a reference. Statements are numbered in
//! the order of the text, and "since" is judged by those numbers alone.

use std::collections::{HashMap, HashSet};

use super::usage::Usage;
use crate::stack::flow::{Body, Expr, Function, LocalId, Place, Stmt, StmtKind, VariableSet};
use crate::stack::ir::Kinds;

pub fn forward_copies(function: &mut Function, usage: &Usage) {
    let mut timeline = Timeline::default();
    timeline.body(&function.body, usage);

    let mut read_as: HashMap<LocalId, HashSet<Kinds>> = HashMap::new();
    function.for_each_expr(|expr| {
        if let Expr::Read(Place::Local(local), kinds) = *expr
            && !kinds.is_empty()
        {
            read_as.entry(local).or_default().insert(kinds);
        }
    });

    let mut sources: HashMap<LocalId, (Place, Kinds)> = HashMap::new();
    for &Copy { target, mut source, mut kinds, time } in &timeline.copies {
        if let Some(&(first, held)) = source.local().and_then(|local| sources.get(&local)) {
            (source, kinds) = (first, narrowed(kinds, held));
        }
        // Code that never runs may read the copy as a kind that its source has no C type for.
        let fits = read_as.get(&target).into_iter().flatten().all(|read| read.intersects(kinds));
        let is_temporary = function.local(target).name.is_none()
            && timeline.writes[&Place::Local(target)].len() == 1;
        if is_temporary
            && fits
            && !timeline.changes(
                source,
                time,
                timeline.last_read.get(&target).copied().unwrap_or(time),
            )
        {
            sources.insert(target, (source, kinds));
        }
    }
    replace(&mut function.body, &sources);
}

fn narrowed(read: Kinds, held: Kinds) -> Kinds {
    if read.is_empty() { held } else { read & held }
}

fn replace(body: &mut Body, sources: &HashMap<LocalId, (Place, Kinds)>) {
    body.retain(
        |stmt| !matches!(stmt.targets(), [Place::Local(target)] if sources.contains_key(target)),
    );
    for stmt in body.iter_mut() {
        for expr in stmt.exprs_mut() {
            expr.walk_mut(&mut |expr| {
                if let Expr::Read(Place::Local(local), here) = *expr
                    && let Some(&(source, kinds)) = sources.get(&local)
                {
                    *expr = Expr::Read(source, narrowed(here, kinds));
                }
            });
        }
        stmt.bodies_mut().for_each(|inner| replace(inner, sources));
    }
    body.retain(|stmt| !matches!((stmt.targets(), stmt.exprs()), ([target], [Expr::Read(source, _)]) if target == source));
}

type Time = usize;

struct Copy {
    target: LocalId,
    source: Place,
    kinds: Kinds,
    time: Time,
}

#[derive(Default)]
struct Timeline {
    now: Time,
    /// For each loop around the statement: its start, and the older locals read in it.
    loops: Vec<(Time, Vec<LocalId>)>,
    copies: Vec<Copy>,
    last_read: HashMap<LocalId, Time>,
    writes: HashMap<Place, Vec<Time>>,
    /// The variables that calls and primitives set.
    clobbers: Vec<(Time, VariableSet)>,
    labels: Vec<Time>,
}

impl Timeline {
    fn body(&mut self, body: &Body, usage: &Usage) {
        for stmt in body {
            self.statement(stmt, usage);
            let is_loop = matches!(stmt.kind, StmtKind::Loop(..));
            if is_loop {
                self.loops.push((self.now, Vec::new()));
            }
            stmt.bodies().for_each(|inner| self.body(inner, usage));
            if is_loop {
                // What one round reads, the next reads after everything else in the loop.
                let read = self.loops.pop().map(|(_, read)| read).unwrap_or_default();
                self.last_read.extend(read.into_iter().map(|local| (local, self.now)));
            }
        }
    }

    /// A statement reads at one time and writes at the next.
    fn statement(&mut self, stmt: &Stmt, usage: &Usage) {
        let reading = self.now + 1;
        self.now += 2;
        stmt.for_each_read(|place| {
            let Place::Local(local) = place else { return };
            self.last_read.insert(local, reading);
            let written = self.writes.get(&place).map_or(0, |times| times[0]);
            if let Some((_, read)) = self.loops.iter_mut().find(|(start, _)| *start > written) {
                read.push(local);
            }
        });
        stmt.targets()
            .iter()
            .for_each(|&target| self.writes.entry(target).or_default().push(self.now));
        for expr in stmt.exprs() {
            // A primitive goes on borrowing its inputs while it works.
            let time = if matches!(expr, Expr::Call { .. }) { self.now } else { reading };
            let written = usage.hidden(expr).writes;
            self.clobbers.extend((written != VariableSet::default()).then_some((time, written)));
        }
        match (&stmt.kind, stmt.targets()) {
            (StmtKind::Label(_), _) => self.labels.push(self.now),
            (
                &StmtKind::Assign { value: Expr::Read(source, kinds), .. },
                &[Place::Local(target)],
            ) => {
                self.copies.push(Copy { target, source, kinds, time: self.now });
            }
            _ => {}
        }
    }

    /// Whether a place may be set after `from` and up to `to`.
    fn changes(&self, place: Place, from: Time, to: Time) -> bool {
        let any_within = |times: &[Time]| {
            times.get(times.partition_point(|&time| time <= from)).is_some_and(|&time| time <= to)
        };
        let later_clobbers =
            &self.clobbers[self.clobbers.partition_point(|&(time, _)| time <= from)..];
        let mut clobbers = later_clobbers.iter().take_while(|&&(time, _)| time <= to);
        any_within(&self.labels)
            || self.writes.get(&place).is_some_and(|times| any_within(times))
            || place
                .variable()
                .is_some_and(|variable| clobbers.any(|(_, written)| written.may_hold(variable)))
    }
}

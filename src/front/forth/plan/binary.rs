//! The steps that a binary without the text interpreter takes, and the memory that it starts with.
//!
//! The binary runs only the words that the build leaves for it. All else that the build does must
//! reach it as data: in the image, if no earlier step could see that memory, or else as stores and
//! pushes just before the next step.

use std::collections::BTreeSet;

use super::session::{MAX_OUTPUT_BYTES, Session};
use crate::front::forth::kernel::layout::{CELL, COMPILER_AREA, COUNT_FIELD, ORIGIN};
use crate::front::forth::machine::{Frontier, Stack, Zone};
use crate::front::forth::memory::Image;
use crate::source::Span;

/// How many bytes may wait to be stored by the binary, an instruction for each cell.
const MAX_PENDING_BYTES: usize = 4096;

pub struct Step {
    pub action: Action,
    pub span: Span,
}

pub enum Action {
    Push(i64),
    PushFloat(i64),
    Drop,
    DropFloat,
    /// Stores the top of the stack at this address.
    StoreCell(i64),
    StoreByte(i64),
    Print(Vec<u8>),
    Run(i64),
    Exit(i64),
}

/// How the binary's stack stands to the build's.
#[derive(Clone, Copy, Default)]
struct StackOverlap {
    /// How many bottom items they share.
    shared: usize,
    /// How many more the binary has.
    stale: usize,
}

/// The binary as far as it has been planned.
#[derive(Default)]
pub struct Binary {
    pub steps: Vec<Step>,
    pub image: Image,
    /// What the steps so far could see.
    pub exposed: Frontier,
    /// The end of the highest access to data space, which may be past its end.
    data_end: i64,
    /// The exposed bytes that the build has changed since.
    pending: BTreeSet<i64>,
    /// What the binary holds for `here`.
    here: i64,
    overlaps: [StackOverlap; 2],
    printed: usize,
}

impl Binary {
    pub fn add(&mut self, action: Action, span: Span) {
        self.steps.push(Step { action, span });
    }

    /// How many bytes the binary would have to store to catch up with the machine's last word.
    pub fn exposed_changes(&self, session: &Session) -> i64 {
        let (memory, knowledge) = (&session.machine.memory, &session.machine.knowledge);
        let changes = memory
            .changes()
            .filter(|range| self.exposed.covers(range.start, knowledge.zone(range.start)));
        changes.map(|range| range.end - range.start).sum()
    }

    /// Whether the machine's last word has used no result of a step and no data, so that its output
    /// is as good as a literal, and there is ample room for that.
    pub fn prints_only_literals(&self, session: &Session) -> bool {
        let machine = &session.machine;
        let mut stacks = self.overlaps.iter().zip([&machine.data, &machine.floats]);
        stacks.all(|(overlap, stack)| stack.untouched() >= overlap.shared)
            && machine.knowledge.seen.data_end == 0
            && self.printed + machine.output.len() <= MAX_OUTPUT_BYTES / 2
    }

    /// Accounts for what the machine has done in the binary's place. Fails if that is too much.
    pub fn absorb(&mut self, session: &Session, span: Span) -> Result<(), &'static str> {
        let machine = &session.machine;
        for (overlap, stack) in self.overlaps.iter_mut().zip([&machine.data, &machine.floats]) {
            // What the build has consumed, the binary still holds, and must drop before its next
            // step.
            let shared = overlap.shared.min(stack.untouched());
            *overlap = StackOverlap { shared, stale: overlap.stale + overlap.shared - shared };
        }
        self.printed += machine.output.len();
        if self.printed > MAX_OUTPUT_BYTES {
            return Err("the compiler prints too much");
        }
        if !machine.output.is_empty() {
            self.add(Action::Print(machine.output.clone()), span);
        }
        let shrank = machine.here() < session.dictionary.here;
        self.data_end = if shrank { 0 } else { self.data_end.max(machine.knowledge.seen.data_end) };
        if shrank && machine.here() < self.exposed.data {
            return Err("this frees memory that earlier words have used");
        }
        // Before the first step, every change simply ends up in the image.
        if self.exposed.data == 0 { Ok(()) } else { self.absorb_stores(session) }
    }

    fn absorb_stores(&mut self, session: &Session) -> Result<(), &'static str> {
        let knowledge = &session.machine.knowledge;
        for range in session.machine.memory.changes() {
            let zone = knowledge.zone(range.start);
            // `here` changes with every definition, so it is stored only for a step that uses it.
            if !self.exposed.covers(range.start, zone) || range.start == knowledge.here.address {
                continue;
            }
            if zone == Zone::Header {
                // Only the compiler looks at a word's flags.
                if session.words().entry(range.start - COUNT_FIELD).is_none() {
                    return Err("this changes a word that earlier words may have used");
                }
            } else if self.pending.len() as i64 + range.end - range.start > MAX_PENDING_BYTES as i64
            {
                return Err("this changes much memory that earlier words may have used");
            } else {
                self.pending.extend(range);
            }
        }
        Ok(())
    }

    /// Brings the binary to the machine's state, bar the token on top of the stack. The next step
    /// will see data space up to `data_end` at least.
    pub fn catch_up(&mut self, session: &Session, span: Span, data_end: i64, needs_here: bool) {
        self.catch_up_memory(session, span, data_end, needs_here);
        let machine = &session.machine;
        let [data, floats] = self.overlaps;
        let arguments = machine.data.items().split_last().map_or(&[][..], |(_, below)| below);
        let actions = (0..data.stale).map(|_| Action::Drop);
        let actions = actions.chain((0..floats.stale).map(|_| Action::DropFloat));
        let actions =
            actions.chain(arguments.iter().skip(data.shared).map(|&item| Action::Push(item)));
        let floats = machine.floats.items().iter().skip(floats.shared);
        let actions = actions.chain(floats.map(|&bits| Action::PushFloat(bits)));
        self.steps.extend(actions.map(|action| Step { action, span }));
    }

    /// The same, without the stacks.
    pub fn catch_up_memory(
        &mut self,
        session: &Session,
        span: Span,
        data_end: i64,
        needs_here: bool,
    ) {
        let machine = &session.machine;
        self.expose(session, data_end);
        while let Some(address) = self.pending.pop_first() {
            let cell = machine.memory.peek(address);
            // A whole cell lets a variable that is only fetched and stored become a C variable.
            if (1..CELL).all(|offset| self.pending.contains(&(address + offset))) {
                self.pending = self.pending.split_off(&(address + CELL));
                self.add(Action::Push(cell), span);
                self.add(Action::StoreCell(address), span);
            } else {
                self.add(Action::Push(cell & 0xff), span);
                self.add(Action::StoreByte(address), span);
            }
        }
        if needs_here && std::mem::replace(&mut self.here, machine.here()) != machine.here() {
            self.add(Action::Push(machine.here()), span);
            self.add(Action::StoreCell(machine.knowledge.here.address), span);
        }
    }

    /// Notes that the binary's stacks are the machine's once more.
    pub fn settle(&mut self, data: &Stack, floats: &Stack) {
        self.overlaps = [data, floats].map(|stack| StackOverlap { shared: stack.len(), stale: 0 });
    }

    /// Copies into the image what no step could see so far, and the next one can.
    pub fn expose(&mut self, session: &Session, data_end: i64) {
        let (memory, knowledge) = (&session.machine.memory, &session.machine.knowledge);
        if self.exposed.data == 0 {
            memory.copy_into(&mut self.image, ORIGIN..COMPILER_AREA);
            memory.copy_into(&mut self.image, knowledge.areas.heap..memory.end());
            self.exposed =
                Frontier { data: knowledge.data_start, strings: knowledge.areas.strings };
            self.here = session.machine.here();
        }
        let Frontier { data, strings } = session.frontier();
        // Programs use the space past `here` without allotting it.
        let data = data.max(data_end).max(self.data_end).max(self.exposed.data);
        memory.copy_into(&mut self.image, self.exposed.data..data);
        memory.copy_into(&mut self.image, self.exposed.strings..strings);
        self.exposed = Frontier { data, strings };
    }
}

//! The inner interpreter of the build. `crt/forth/engine.h` is its twin in the binary.

use super::compute::rearrange;
use super::sandbox::INVALID_MEMORY;
use super::{Handler, Machine};
use crate::front::forth::kernel::layout::{
    BODY, CELL, DICTIONARY, EXTRA_FIELD, FRAME_HEAD, FRAMES, KIND_FIELD, SOURCE_RECORD, aligned,
};
use crate::front::forth::kernel::{
    Action, Behaviour, Control, Evaluation, Kind, MayStop, Sandbox, Stop, code,
};
use crate::stack::ir::Primitive;

/// The return address that `catch` gives the word that it runs. No code lies there.
const END_OF_CATCH: i64 = 1;

impl Machine<'_> {
    /// Runs until something stops it.
    pub fn run(&mut self) -> Stop {
        self.run_after(Ok(()))
    }

    /// At [`Stop::Ready`], performs the token. If it is `whole`, the words that it makes the text
    /// interpreter perform are part of it, and the machine does not stop for them.
    pub fn perform(&mut self, whole: bool) -> Stop {
        self.registers.ip += CELL;
        self.registers.nesting = whole.into();
        let started = self.data.pop().and_then(|xt| self.execute(xt));
        self.run_after(started)
    }

    /// At [`Stop::Ready`], drops the token and goes on as if it had been performed.
    pub fn skip(&mut self) {
        self.registers.ip += 2 * CELL;
        _ = self.data.pop();
    }

    fn run_after(&mut self, mut progress: MayStop<()>) -> Stop {
        loop {
            progress = match progress {
                Ok(()) => self.step(),
                Err(Stop::Thrown(code)) => match self.handlers.pop() {
                    Some(handler) => self.unwind(handler, code),
                    None => return Stop::Thrown(code),
                },
                Err(stop) => return stop,
            }
        }
    }

    fn step(&mut self) -> MayStop<()> {
        self.burn(1)?;
        match self.registers.ip {
            0 => Err(Stop::Exit(0)),
            END_OF_CATCH => {
                self.registers.ip = self.handlers.pop().ok_or(INVALID_MEMORY)?.registers.ip;
                self.data.push(0)
            }
            _ => {
                let xt = self.operand()?;
                self.execute(xt)
            }
        }
    }

    /// A cell of code, or a field of a header: what the build always knows.
    #[inline(always)]
    fn cell(&self, address: i64) -> MayStop<i64> {
        match self.memory.cell(address) {
            Some(cell) => Ok(cell),
            None => Err(INVALID_MEMORY),
        }
    }

    #[inline(always)]
    fn operand(&mut self) -> MayStop<i64> {
        let operand = self.cell(self.registers.ip)?;
        self.registers.ip += CELL;
        Ok(operand)
    }

    fn execute(&mut self, mut xt: i64) -> MayStop<()> {
        loop {
            let number = self.cell(xt.wrapping_add(KIND_FIELD))? as u64;
            // A program may execute any address. Number 0 has no behaviour.
            let is_kind = number < self.behaviours.len() as u64;
            let kind = match self.behaviours[if is_kind { number as usize } else { 0 }] {
                Some(Behaviour::Defined(kind)) => kind,
                Some(Behaviour::Kernel(Action::Control(Control::Execute))) => {
                    xt = self.data.pop()?;
                    continue;
                }
                Some(Behaviour::Kernel(Action::Control(Control::Catch))) => {
                    xt = self.data.pop()?;
                    self.open_catch()?;
                    continue;
                }
                Some(Behaviour::Kernel(action)) => return self.act(action),
                None => return Err(INVALID_MEMORY),
            };
            xt = match kind {
                Kind::Colon => return self.call(xt),
                Kind::Create => return self.push_body(xt),
                Kind::Constant => return self.push_constant(xt),
                Kind::Value => return self.fetch(xt + BODY, 8).and_then(|x| self.data.push(x)),
                Kind::Defer => self.fetch(xt + BODY, 8)?,
                Kind::Alias => self.cell(xt + EXTRA_FIELD)?,
                Kind::Does => self.push_body(xt).and(self.cell(xt + EXTRA_FIELD))?,
            };
            // A deferred word may lead back to itself.
            self.burn(1)?;
        }
    }

    fn push_body(&mut self, xt: i64) -> MayStop<()> {
        self.knowledge.seen.guess |= xt >= self.knowledge.late_start;
        self.data.push(xt + BODY)
    }

    fn push_constant(&mut self, xt: i64) -> MayStop<()> {
        if xt >= self.knowledge.data_start && self.knowledge.late_constants.contains(&xt) {
            self.guess()?;
        }
        self.data.push(self.cell(xt + BODY)?)
    }

    #[inline(always)]
    fn call(&mut self, xt: i64) -> MayStop<()> {
        self.returns.push(self.registers.ip)?;
        self.registers.ip = xt + BODY;
        let cells = self.cell(xt + EXTRA_FIELD)?;
        if cells == 0 {
            return Ok(());
        }
        let frame = self.registers.frames_end;
        if frame < FRAMES || !(0..(DICTIONARY - frame - FRAME_HEAD) / CELL).contains(&cells) {
            return Err(Stop::Thrown(code::RETURN_OVERFLOW));
        }
        // No frame outlives a token of the top level, so there is nothing to roll back.
        self.memory.set_unjournaled(frame, self.registers.frame);
        self.memory.set_unjournaled(frame + CELL, self.returns.len() as i64);
        (self.registers.frame, self.registers.frames_end) =
            (frame, frame + FRAME_HEAD + cells * CELL);
        Ok(())
    }

    #[inline(always)]
    fn exit(&mut self) -> MayStop<()> {
        let frame = self.registers.frame;
        // The depth tells whether this return ends the word that owns the frame, even if the
        // program has dropped return addresses.
        if frame != 0 && self.cell(frame.wrapping_add(CELL))? >= self.returns.len() as i64 {
            (self.registers.frame, self.registers.frames_end) = (self.cell(frame)?, frame);
        }
        self.registers.ip = self.returns.pop()?;
        Ok(())
    }

    fn open_catch(&mut self) -> MayStop<()> {
        let depths = [self.data.len(), self.floats.len(), self.returns.len()];
        let source_record = self.cell(SOURCE_RECORD)?;
        self.handlers.push(Handler { registers: self.registers, depths, source_record });
        self.registers.ip = END_OF_CATCH;
        self.burn(1)
    }

    fn unwind(&mut self, handler: Handler, code: i64) -> MayStop<()> {
        if matches!(code, code::STACK_OVERFLOW | code::RETURN_OVERFLOW | code::FLOAT_OVERFLOW) {
            // The binary's stacks may be larger.
            return Err(Stop::NeedsRun);
        }
        self.registers = handler.registers;
        // A throw also leaves the files and strings that were being interpreted.
        self.memory.poke(SOURCE_RECORD, handler.source_record);
        for (stack, depth) in self.stacks().into_iter().zip(handler.depths) {
            stack.set_depth(depth as i64)?;
        }
        self.data.push(code)
    }

    #[inline(always)]
    fn act(&mut self, action: &'static Action) -> MayStop<()> {
        match action {
            Action::Control(control) => self.control(*control),
            Action::Shuffle(shuffle) => rearrange(&mut self.data, shuffle),
            Action::FloatShuffle(shuffle) => rearrange(&mut self.floats, shuffle),
            Action::Transfer(transfer) => self.transfer(transfer),
            Action::Compute(primitive @ Primitive { inputs: [_, _], .. }, Evaluation::Fold) => {
                self.data.pop().and_then(|last| self.fold(primitive, last))
            }
            Action::ComputeWith(primitive, last) => self.fold(primitive, *last),
            Action::Compute(primitive, evaluation) => self.compute(primitive, evaluation),
        }
    }

    #[inline(always)]
    fn control(&mut self, control: Control) -> MayStop<()> {
        match control {
            Control::Exit => self.exit(),
            Control::Literal => self.operand().and_then(|value| self.data.push(value)),
            Control::FloatLiteral => self.operand().and_then(|bits| self.floats.push(bits)),
            Control::String | Control::Print => self.inline_text(control),
            Control::Branch => self.branch(1, true),
            Control::CellBranch => self.branch(CELL, true),
            Control::ZeroBranch => self.data.pop().and_then(|x| self.branch(1, x == 0)),
            Control::CellZeroBranch => self.data.pop().and_then(|x| self.branch(CELL, x == 0)),
            Control::Loop => {
                let (index, limit) = self.advance_index(1)?;
                self.data.push(-i64::from(index.wrapping_add(1) == limit))
            }
            Control::PlusLoop => {
                let step = self.data.pop()?;
                let (index, limit) = self.advance_index(step)?;
                [step, index, limit].into_iter().try_for_each(|item| self.data.push(item))
            }
            Control::LocalFetch
            | Control::LocalStore
            | Control::FloatLocalFetch
            | Control::FloatLocalStore
            | Control::LocalAddress => self.local(control),
            // The planner decides what becomes of the token, and `perform` or `skip` steps past.
            Control::Perform if self.registers.nesting == 0 => {
                self.registers.ip -= CELL;
                Err(Stop::Ready)
            }
            Control::Perform | Control::Execute | Control::Catch => {
                self.registers.nesting += 1;
                self.data.pop().and_then(|xt| self.execute(xt))
            }
            Control::Performed => {
                self.registers.nesting = self.registers.nesting.saturating_sub(1);
                if self.registers.nesting == 0 { Err(Stop::Performed) } else { Ok(()) }
            }
            // `quit` goes on with standard input.
            Control::Restart => Err(Stop::NeedsRun),
            Control::Pick => {
                let index = self.data.pop()?;
                let item = self.data.top_items(index)?[0];
                self.data.push(item)
            }
            Control::Roll => {
                let index = self.data.pop()?;
                self.data.top_items(index)?.rotate_left(1);
                self.burn(index / 16)
            }
            Control::Depth => self.data.whole_depth().and_then(|n| self.data.push(n as i64)),
            Control::ClearStack => self.data.whole_depth().and_then(|_| self.data.set_depth(0)),
        }
    }

    #[inline(always)]
    fn branch(&mut self, unit: i64, taken: bool) -> MayStop<()> {
        let here = self.registers.ip;
        let offset = self.operand()?;
        if taken {
            self.registers.ip = here.wrapping_add(offset.wrapping_mul(unit));
        }
        Ok(())
    }

    fn inline_text(&mut self, control: Control) -> MayStop<()> {
        let length = self.operand()?;
        let address = self.registers.ip;
        self.registers.ip = aligned(address.wrapping_add(length));
        if control == Control::String {
            return self.data.push(address).and(self.data.push(length));
        }
        let text =
            usize::try_from(length).ok().and_then(|length| self.memory.bytes(address, length));
        let text = text.ok_or(INVALID_MEMORY)?.to_vec();
        self.print(&text);
        self.burn(length)
    }

    /// Gives the index as it was, and the limit.
    fn advance_index(&mut self, step: i64) -> MayStop<(i64, i64)> {
        let (index, limit) = (self.returns.pop()?, self.returns.pop()?);
        self.returns.push(limit)?;
        self.returns.push(index.wrapping_add(step))?;
        Ok((index, limit))
    }

    fn local(&mut self, control: Control) -> MayStop<()> {
        let offset = self.operand()?.wrapping_mul(CELL).wrapping_add(FRAME_HEAD);
        let address = self.registers.frame.wrapping_add(offset);
        if !(FRAMES..DICTIONARY - CELL).contains(&address) {
            return Err(INVALID_MEMORY);
        }
        let value = self.cell(address)?;
        match control {
            Control::LocalFetch => self.data.push(value),
            Control::FloatLocalFetch => self.floats.push(value),
            Control::LocalStore => {
                self.data.pop().map(|value| self.memory.set_unjournaled(address, value))
            }
            Control::FloatLocalStore => {
                self.floats.pop().map(|bits| self.memory.set_unjournaled(address, bits))
            }
            _ => self.data.push(address),
        }
    }

    pub(super) fn jump(&mut self, address: i64) {
        self.registers.ip = address;
    }
}

//! One walk over the body of one instance: it follows the state and writes the code.

use super::Mode;
use super::analysis::Analysis;
use super::facts::Facts;
use super::floats::Mixing;
use super::inlined::InlinedEffects;
use super::instance::{Footprint, InstanceId};
use super::loops::Labels;
use super::merge::{Edges, Target};
use super::output::Output;
use super::state::{State, Value};
use super::variables::Fetches;
use super::versions::Version;
use crate::stack::flow::{Origin, StmtKind};
use crate::stack::ir::{self, Op, OpKind};

/// The path being followed goes no further: it jumped, failed or can never be reached.
pub struct Stopped;

pub type Step<T = ()> = Result<T, Stopped>;

pub struct Outcome {
    pub summary_changed: bool,
    /// The walk was cut short, because the lambda turned out to take more arguments.
    pub wants_more: bool,
}

/// Each file of this folder adds the methods for one subject, and owns the part named after it.
pub struct Walker<'a, 'p> {
    pub analysis: &'a mut Analysis<'p>,
    pub id: InstanceId,
    pub state: State,
    pub footprint: Footprint,
    pub output: Output,
    pub edges: Edges,
    pub labels: Labels,
    pub fetches: Fetches,
    pub inlined: InlinedEffects,
    pub version: Version,
    pub mixing: Mixing,
    wants_more: bool,
    /// Whether the operations being walked take the position of the command that led to them.
    keeps_position: bool,
}

impl<'a, 'p> Walker<'a, 'p> {
    pub fn walk(analysis: &'a mut Analysis<'p>, id: InstanceId) -> Outcome {
        let program = analysis.program;
        let instance = &analysis.instances[id];
        let (origin, arguments) = (instance.origin, instance.arguments.clone());
        let Some(entry) = instance.entry.clone() else {
            return Outcome { summary_changed: false, wants_more: false };
        };
        let mut walker = Walker {
            footprint: instance.summary.footprint,
            version: Version::of_instance(instance.distrusts),
            analysis,
            id,
            output: Output::new(origin),
            state: State::new(Vec::new(), entry.memory, entry.variables),
            edges: Edges::default(),
            labels: Labels::default(),
            fetches: Fetches::default(),
            inlined: InlinedEffects::default(),
            mixing: Mixing::default(),
            wants_more: false,
            keeps_position: false,
        };
        for ty in arguments.types() {
            let (value, local) = walker.fresh(ty);
            walker.output.function.parameters.extend(local);
            walker.state.stack.cached.push(value);
        }
        walker.state.floats = walker.state.stack.cached.split_off(arguments.items.len());
        let step = match origin {
            Origin::Main => walker.block(&program.main),
            Origin::Dispatcher => walker.dispatcher(),
            Origin::Entry(index) => walker.entry(&program.entries()[index]),
            Origin::Lambda(lambda) => {
                walker.output.span = program.lambda(lambda).span;
                walker.block(&program.lambda(lambda).body)
            }
        };
        if step.is_ok() {
            walker.jump(Target::Return);
        }
        if walker.wants_more {
            Outcome { summary_changed: false, wants_more: true }
        } else {
            walker.finish()
        }
    }

    pub fn block(&mut self, ops: &[Op]) -> Step {
        let mut step = Ok(());
        let mut rest = ops;
        while let Some((op, after)) = rest.split_first() {
            rest = after;
            if let OpKind::Label(label) = op.kind {
                self.output.span = op.span;
                step = self.label(label, step.is_ok());
            } else if step.is_ok() {
                step = self.op(op, &mut rest);
            }
        }
        step
    }

    /// Walks one operation. A branch may take some of `rest` into its arms.
    fn op(&mut self, op: &Op, rest: &mut &[Op]) -> Step {
        self.analysis.fuel = self.analysis.fuel.checked_sub(1).ok_or(Stopped)?;
        if self.wants_more {
            return Err(Stopped);
        }
        let is_marker = matches!(op.kind, OpKind::BeginInlined(_) | OpKind::EndInlined(_));
        let span = if self.keeps_position || is_marker { self.output.span } else { op.span };
        if self.is_plain() && span != self.output.span {
            self.flush();
        }
        self.output.span = span;
        self.perform(&op.kind, rest)
    }

    /// Walks operations that have no source of their own.
    pub fn perform_here(&mut self, kinds: &[OpKind]) -> Step {
        let kept = std::mem::replace(&mut self.keeps_position, true);
        let step = kinds.iter().try_for_each(|kind| self.perform(kind, &mut &[][..]));
        self.keeps_position = kept;
        step
    }

    /// Ends the walk, to be made again with more arguments.
    pub fn abandon(&mut self) -> Stopped {
        self.wants_more = true;
        Stopped
    }

    fn perform(&mut self, kind: &OpKind, rest: &mut &[Op]) -> Step {
        match *kind {
            OpKind::Push(constant) => self.push(Value::constant(constant)),
            OpKind::Shuffle(shuffle) => self.shuffle(shuffle)?,
            OpKind::Apply(primitive) => self.apply(primitive)?,
            OpKind::Expect { depth, kinds } => {
                let value = self.peek(depth.into())?;
                self.expect(value, kinds)?;
            }
            OpKind::Print(ref bytes) => self.emit(StmtKind::Print(bytes.clone())),
            OpKind::Fail(ref message) => return Err(self.fail(message)),
            OpKind::Pick => self.pick()?,
            OpKind::Roll => self.roll()?,
            OpKind::Put => self.put()?,
            OpKind::Depth => self.depth()?,
            OpKind::Clear => self.clear(),
            OpKind::ForEachItem { ref all, ref each } => self.for_each_item(all, each)?,
            OpKind::OpenStack => self.open_stack()?,
            OpKind::CloseStack => self.close_stack(),
            OpKind::Isolated(ref body) => self.isolated(body)?,
            OpKind::ToFloats => self.move_to_floats()?,
            OpKind::FromFloats => self.move_from_floats()?,
            OpKind::Load(variable) => self.load(variable)?,
            OpKind::Store(variable) => self.store(variable)?,
            OpKind::Get(slot) => self.get(slot)?,
            OpKind::Set(slot) => self.set(slot)?,
            OpKind::Forget(slot) => _ = self.state.slots.remove(&slot),
            OpKind::Call => self.call(None)?,
            OpKind::CallLikely(ref likely) => self.call(Some(likely))?,
            OpKind::BeginInlined(lambda) => self.begin_inlined(lambda),
            OpKind::EndInlined(lambda) => self.end_inlined(lambda),
            OpKind::Invoke(lambda) => self.invoke_on_trust(lambda)?,
            OpKind::If { ref then, ref otherwise } => self.branch(then, otherwise, rest)?,
            OpKind::IfKind { depth, kinds, ref then, ref otherwise } => {
                self.branch_on_kind(depth.into(), kinds, [then, otherwise])?;
            }
            OpKind::Loop(ref body) => self.repeat_in_versions(body)?,
            OpKind::Break => return Err(self.leave_loop()),
            OpKind::Label(label) => self.label(label, true)?,
            OpKind::Goto(label) => return Err(self.goto(label)),
            OpKind::Return => return Err(self.jump(Target::Return)),
        }
        Ok(())
    }

    pub fn is_plain(&self) -> bool {
        self.analysis.mode == Mode::Plain
    }

    pub fn program(&self) -> &'p ir::Program {
        self.analysis.program
    }

    /// The program's facts, on which this instance then relies.
    pub fn facts(&mut self) -> &Facts {
        self.analysis.instances[self.id].uses_facts = true;
        &self.analysis.facts
    }
}

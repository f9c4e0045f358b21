//! Keeps the steps of the top level that the review cannot run, for the analysis to follow instead.

use crate::diagnostic::Diagnostic;
use crate::front::forth::kernel::{Stop, code};
use crate::front::forth::machine::Floor;
use crate::front::forth::plan::binary::{Action, Step};
use crate::front::forth::plan::session::{Session, Token};

/// A deeper stack is of no interest: nothing will find it short.
const MAX_ITEMS: usize = 64;

#[derive(Default, PartialEq)]
enum Phase {
    /// All has been run as the binary would run it.
    #[default]
    Exact,
    Recording,
    Lost,
}

#[derive(Default)]
pub struct TopLevel {
    pub steps: Vec<Step>,
    pub failure: Option<Diagnostic>,
    phase: Phase,
    /// What has been pushed since the last step, by the text interpreter or else by exact runs.
    pushed: Vec<Action>,
    /// The depths of the data and float stacks after the last token.
    depths: [usize; 2],
    was_defining: bool,
    noop: i64,
}

impl TopLevel {
    pub fn new(session: &Session) -> TopLevel {
        TopLevel { noop: session.system.xt("noop"), ..TopLevel::default() }
    }

    pub fn before(&mut self, session: &Session) {
        let (data, floats) = (session.machine.data.items(), session.machine.floats.items());
        self.was_defining = session.is_defining();
        self.pushed.clear();
        if self.phase != Phase::Lost && !self.was_defining && data.len() + floats.len() <= MAX_ITEMS
        {
            let [items, reals] = if self.phase == Phase::Exact { [0; 2] } else { self.depths };
            // The token itself lies on top.
            let items = data
                .get(items..data.len().saturating_sub(1))
                .unwrap_or_default()
                .iter()
                .copied()
                .map(Action::Push);
            self.pushed.extend(items.chain(
                floats.get(reals..).unwrap_or_default().iter().copied().map(Action::PushFloat),
            ));
        } else if !self.was_defining {
            self.phase = Phase::Lost;
        }
    }

    pub fn after(&mut self, session: &Session, token: Token, stop: Stop) {
        let machine = &session.machine;
        let is_exact = stop == Stop::Performed && !machine.has_guessed();
        let is_idle = || {
            let stacks = [&machine.data, &machine.floats].into_iter().zip(self.depths);
            is_exact
                && (self.was_defining
                    || stacks
                        .into_iter()
                        .all(|(stack, depth)| stack.len() == depth && stack.untouched() == depth))
        };
        match self.phase {
            Phase::Lost => return,
            Phase::Exact if is_exact => return,
            Phase::Exact if !machine.has_guessed() => {
                self.failure = failure(stop).map(|warning| warning.at(token.span))
            }
            _ => {}
        }
        if token.can_wait {
            let run = (token.xt != self.noop).then_some(Action::Run(token.xt));
            self.steps.extend(
                self.pushed.drain(..).chain(run).map(|action| Step { action, span: token.span }),
            );
            self.phase = Phase::Recording;
        } else if !is_idle() {
            self.phase = Phase::Lost;
        }
    }

    pub fn settle(&mut self, session: &Session) {
        if self.phase == Phase::Exact && session.machine.data.floor != Floor::Nothing {
            self.phase = Phase::Lost;
        }
        self.depths = [session.machine.data.len(), session.machine.floats.len()];
    }
}

fn failure(stop: Stop) -> Option<Diagnostic> {
    let message = match stop {
        Stop::Thrown(code::STACK_UNDERFLOW) => "stack underflow",
        Stop::Thrown(code::FLOAT_UNDERFLOW) => "float stack underflow",
        Stop::Thrown(code::DIVISION_BY_ZERO) => "division by zero",
        _ => return None,
    };
    Some(Diagnostic::warning(message).label("every run fails here"))
}

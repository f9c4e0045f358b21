//! Finds division: a loop that counts a wheel down, winds it up again, and so goes round in laps.
//!
//! A *lap* is the rounds of a path that only counts, until one of its counters reaches zero, and then
//! one round of another path, the *turn*. If each lap is as long as the last, and the other counters fall
//! evenly, then the number of whole laps is a quotient.

use super::paths::Path;
use super::{Condition, guarded};
use crate::source::Span;
use crate::tape::ir::{Node, Polynomial};
use crate::tape::passes::round::Round;

/// The conditional that does all whole laps at once. `run` must be steady.
pub fn around_wheel(run: &Path, turn: &Path, span: Span) -> Option<Node> {
    let is_wheel = |value: &&Polynomial| {
        run.round.varies(value) && turn.conditions.contains(&((*value).clone(), false))
    };
    run.conditions.iter().map(|(value, _)| value).filter(is_wheel).find_map(|wheel| {
        let length = run.round.rounds_until_zero(wheel)?;
        Lap { run, turn, counted: run.round.times(&length), length }.shortcut(span)
    })
}

/// The same for a path that flips a flag, as halving does: its lap is two rounds.
pub fn in_pairs(path: &Path, span: Span) -> Option<Node> {
    let length = path.round.width.constant(1);
    Lap { run: path, turn: path, length, counted: path.round.clone() }.shortcut(span)
}

struct Lap<'a> {
    run: &'a Path,
    turn: &'a Path,
    /// How many rounds come before the turn.
    length: Polynomial,
    /// What they do.
    counted: Round,
}

impl Lap<'_> {
    fn shortcut(&self, span: Span) -> Option<Node> {
        // The turn counts like any other round, or not at all.
        [true, false].into_iter().find_map(|turn_counts| self.all_laps(turn_counts, span))
    }

    fn all_laps(&self, turn_counts: bool, span: Span) -> Option<Node> {
        let Lap { run, turn, length, counted } = self;
        let is_counter = |(value, nonzero): &Condition| {
            let descent = run.round.descent(value).filter(|descent| *nonzero && descent % 2 == 1);
            descent.is_some_and(|descent| {
                turn.round.descent(value) == Some(descent * u32::from(turn_counts))
            })
        };
        let (mut limits, mut conditions) = (Vec::new(), Vec::new());
        for condition @ (value, nonzero) in &run.conditions {
            if is_counter(condition) {
                limits.push(run.round.rounds_until_zero(value)?);
            } else if run.round.varies(value) {
                let lasts = run.round.rounds_until_zero(value).filter(|_| *nonzero)?;
                conditions.push((length - &lasts.least(length), false));
            } else {
                conditions.push(condition.clone());
            }
        }
        for condition @ (value, nonzero) in &turn.conditions {
            if turn_counts && is_counter(condition) {
                limits.push(run.round.rounds_until_zero(value)?);
            } else {
                conditions.push((counted.later(value)?, *nonzero));
            }
        }
        let rounds = limits.into_iter().reduce(|all, one| all.least(&one))?;

        // The period goes with the conditions, since it too must be the same in every lap.
        let last = length.width().constant(turn_counts.into());
        conditions.insert(0, (length + &last, true));
        let mut lap =
            Path { round: counted.then(&turn.round)?, conditions, checks: Vec::new() }.steady()?;
        if lap.conditions.iter().any(|(value, _)| lap.round.varies(value)) {
            return None;
        }
        let (period, _) = lap.conditions.remove(0);
        let laps = Some(rounds.quotient(&period)).filter(|laps| laps.as_constant().is_none())?;
        let have_run = &laps.is_nonzero() * &(&period - &last);
        let mut nodes = Vec::from_iter(turn.checks_if(&laps).chain(run.checks_if(&have_run)));
        nodes.push(lap.round.repeated(&laps, |_| true).at(span));
        guarded(lap.conditions, nodes, span)
    }
}

//! Which value each name has, and which it had when an earlier declaration was read.
//!
//! A deferred declaration is built later than it was read, and must still see the names of its
//! own line. So time is counted in deferred declarations, and a name keeps one binding for each
//! moment at which it changed. While nothing is deferred, time stands still, and a new binding
//! simply replaces the old one.

use super::Value;
use std::collections::BTreeMap;

/// The number of declarations that had been deferred so far. The n-th one is read at moment n.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment(pub(super) usize);

/// How a name got its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// By a line that names it.
    Declared,
    /// A variable of a curve. Where a call names a curve, the name means that curve's variable.
    Variable,
    /// The new variable, inside its own equation.
    Unknown,
    /// The counter of a loop, which `x_i` may use as a subscript.
    Counter,
}

/// A value, or the promise of one.
#[derive(Clone, Debug)]
pub(super) enum Slot {
    Ready(Value),
    /// The value of the declaration that was deferred at this moment.
    Deferred(Moment),
}

#[derive(Clone, Debug)]
pub(super) struct Binding {
    pub(super) role: Role,
    pub(super) slot: Slot,
    /// If set, the slot holds a curve, and the name stands for its variable of that name.
    pub(super) is_of_curve: bool,
}

impl Binding {
    pub(super) fn new(role: Role, slot: Slot) -> Self {
        Self {
            role,
            slot,
            is_of_curve: false,
        }
    }

    pub(super) fn ready(role: Role, value: Value) -> Self {
        Self::new(role, Slot::Ready(value))
    }
}

/// What a name means from one moment on. The counter of a finished loop means nothing.
#[derive(Clone, Debug)]
struct Change {
    since: Moment,
    binding: Option<Binding>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Environment {
    /// The changes of each name, in order.
    histories: BTreeMap<String, Vec<Change>>,
}

impl Environment {
    /// Gives a name a binding, or none, from `now` on.
    pub(super) fn set(&mut self, name: String, binding: Option<Binding>, now: Moment) {
        let history = self.histories.entry(name).or_default();
        history.pop_if(|change| change.since == now);
        history.push(Change {
            since: now,
            binding,
        });
    }

    pub(super) fn get(&self, name: &str, moment: Moment) -> Option<&Binding> {
        binding_at(self.histories.get(name)?, moment)
    }

    /// The names that have a binding at a moment, in alphabetical order.
    pub(super) fn names(&self, moment: Moment) -> impl Iterator<Item = &str> {
        self.histories
            .iter()
            .filter(move |(_, history)| binding_at(history, moment).is_some())
            .map(|(name, _)| name.as_str())
    }
}

fn binding_at(history: &[Change], moment: Moment) -> Option<&Binding> {
    let past = history.partition_point(|change| change.since <= moment);
    history[..past].last()?.binding.as_ref()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_earlier_moment_sees_the_earlier_binding() {
        let mut environment = Environment::default();
        let binding = |role| Some(Binding::ready(role, true.into()));
        environment.set("i".into(), binding(Role::Counter), Moment(1));
        environment.set("i".into(), None, Moment(3));
        environment.set("i".into(), binding(Role::Declared), Moment(4));

        let roles = [0, 1, 2, 3, 4].map(|n| Some(environment.get("i", Moment(n))?.role));
        let counter = Some(Role::Counter);
        assert_eq!(roles, [None, counter, counter, None, Some(Role::Declared)]);
    }
}

//! Declarations that wait until they are used.
//!
//! A deferred declaration keeps its text and the moment at which it was read. Building it means
//! evaluating that text with the names of that moment, which may build earlier ones in turn.
//! A user's function takes a moment in the same way, for its body to be evaluated at.

use super::declare::Definition;
use super::environment::{Moment, Slot};
use super::error::{At, Result, invalid};
use super::interpreter::Frame;
use super::source::Source;
use super::{Interpreter, UserFunction, Value};
use fftower_towers::Curve;

/// Beyond this depth of evaluation, a chain of declarations is built from its start and not by
/// recursion, so that no chain overflows the stack.
const RECURSION_LIMIT: usize = 128;

/// Building a declaration takes about as much stack as this many nested expressions.
const DEPTH_OF_A_BUILD: usize = 3;

/// When a declaration is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Timing {
    AtOnce,
    WhenUsed,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Deferrals {
    /// By the moment at which each was read.
    all: Vec<Deferred>,
    /// Every declaration before this moment has been tried.
    tried_until: Moment,
    /// While this is set, using a declaration that is not built yet fails.
    is_building_forbidden: bool,
    has_function: bool,
    /// Once this is set, any call may make a compositum.
    has_function_with_compositum: bool,
}

#[derive(Clone, Debug)]
struct Deferred {
    definition: Definition,
    source: Source,
    scope: Option<Curve>,
    outcome: Option<Result<Value>>,
}

impl Interpreter {
    pub(super) fn now(&self) -> Moment {
        Moment(self.deferrals.all.len())
    }

    /// The moment whose names the text that is being evaluated sees.
    pub(super) fn moment(&self) -> Moment {
        self.frame.moment.unwrap_or(self.now())
    }

    /// The moment of the line that is being evaluated. A user's function takes its names from its
    /// own line, but its arguments may lie on any curve that its caller knows.
    pub(super) fn moment_of_line(&self) -> Moment {
        self.frame.calls.map_or(self.moment(), |calls| calls.line)
    }

    /// Keeps the names as they are now for a function that has just been read.
    pub(super) fn keep_names_for(&mut self, function: &UserFunction) {
        let definition = Definition::Function(function.clone());
        self.deferrals.has_function = true;
        self.deferrals.has_function_with_compositum |= definition.makes_compositum();

        self.deferrals.all.push(Deferred {
            definition,
            source: self.frame.source.clone(),
            scope: self.frame.scope.clone(),
            outcome: Some(Ok(Value::UserFunction(function.clone()))),
        });
    }

    /// The text and the names that a function was read with, if this interpreter has read it.
    pub(super) fn frame_of(&self, function: &UserFunction) -> Option<Frame> {
        let moment = function.moment();
        match &self.deferrals.all.get(moment.0)?.definition {
            Definition::Function(own) if own.is(function) => Some(self.frame_at(moment)),
            _ => None,
        }
    }

    fn frame_at(&self, moment: Moment) -> Frame {
        let deferred = &self.deferrals.all[moment.0];
        Frame {
            source: deferred.source.clone(),
            moment: Some(moment),
            scope: deferred.scope.clone(),
            ..Frame::default()
        }
    }

    /// The value of a definition, or the promise of it.
    pub(super) fn schedule(&mut self, definition: Definition, timing: Timing) -> Result<Slot> {
        if timing == Timing::AtOnce {
            return Ok(Slot::Ready(self.build(&definition)?));
        }
        if let Some(value) = self.try_plain_arithmetic(&definition) {
            return Ok(Slot::Ready(value));
        }

        let moment = self.now();
        self.deferrals.all.push(Deferred {
            definition,
            source: self.frame.source.clone(),
            scope: self.frame.scope.clone(),
            outcome: None,
        });
        Ok(Slot::Deferred(moment))
    }

    /// The value, if it is plain arithmetic on values that are at hand. Waiting would save little,
    /// and a loop over `let n = n*i` would keep every n.
    fn try_plain_arithmetic(&mut self, definition: &Definition) -> Option<Value> {
        if !definition.is_plain_arithmetic() {
            return None;
        }

        self.deferrals.is_building_forbidden = true;
        let outcome = self.build(definition);
        self.deferrals.is_building_forbidden = false;

        // An error comes up again if the name is ever used.
        outcome.ok()
    }

    /// The value in a slot, if it has been built.
    pub(super) fn peek<'a>(&'a self, slot: &'a Slot) -> Option<&'a Value> {
        match slot {
            Slot::Ready(value) => Some(value),
            Slot::Deferred(moment) => self.deferrals.all[moment.0].outcome.as_ref()?.as_ref().ok(),
        }
    }

    /// Whether a slot holds a curve, or promises one.
    pub(super) fn holds_curve(&self, slot: &Slot) -> bool {
        match (self.peek(slot), slot) {
            (None, Slot::Deferred(moment)) => self.deferrals.all[moment.0].definition.is_curve(),
            (value, _) => matches!(value, Some(Value::Curve(_))),
        }
    }

    /// The value in a slot, which is built now if it has not been.
    pub(super) fn force(&mut self, slot: &Slot) -> Result<Value> {
        match slot {
            Slot::Ready(value) => Ok(value.clone()),
            Slot::Deferred(moment) => self.force_deferred(*moment),
        }
    }

    /// Builds the composita that were declared before `end`, in order. Two functions meet in the
    /// first compositum that holds both, so these must not be missing or out of order.
    pub(super) fn build_composita_before(&mut self, end: Moment) -> Result<()> {
        for moment in (0..end.0).map(Moment) {
            let is_built = self.deferrals.all[moment.0].outcome.is_some();
            if !is_built && self.may_make_compositum(moment) {
                self.try_to_build(moment)?;
            }
        }
        Ok(())
    }

    fn may_make_compositum(&self, moment: Moment) -> bool {
        let definition = &self.deferrals.all[moment.0].definition;
        definition.makes_compositum()
            || (self.deferrals.has_function_with_compositum && definition.may_call())
    }

    fn force_deferred(&mut self, moment: Moment) -> Result<Value> {
        if let Some(outcome) = &self.deferrals.all[moment.0].outcome {
            return outcome.clone();
        }

        if self.depth > RECURSION_LIMIT && self.deferrals.has_function {
            // This deep, each call in the chain would have to change stacks by itself.
            self.with_room_on_stack(|this| this.build_all_before(moment))?;
        } else if self.depth > RECURSION_LIMIT {
            self.build_all_before(moment)?;
        }
        if self.may_make_compositum(moment) {
            self.build_composita_before(moment)?;
        }

        self.try_to_build(moment)?;
        self.force_deferred(moment)
    }

    /// In order, each declaration finds those that it uses built, so nothing recurses.
    fn build_all_before(&mut self, end: Moment) -> Result<()> {
        while self.deferrals.tried_until < end {
            let next = self.deferrals.tried_until;
            if self.deferrals.all[next.0].outcome.is_none() {
                self.try_to_build(next)?;
            }
            self.deferrals.tried_until = Moment(next.0 + 1);
        }
        Ok(())
    }

    /// Builds a declaration, and keeps its value or its error. This fails only if it could not try.
    fn try_to_build(&mut self, moment: Moment) -> Result<()> {
        if self.deferrals.is_building_forbidden {
            return invalid("this uses a declaration that is not built yet");
        }

        let definition = self.deferrals.all[moment.0].definition.clone();
        let outcome = self.as_read_at(moment, |this| this.build(&definition));

        match outcome {
            Err(fault) if fault.is_interrupt() => Err(fault),
            outcome => {
                self.deferrals.all[moment.0].outcome = Some(outcome);
                Ok(())
            }
        }
    }

    /// Does some work with the text and the names that a declaration was read with.
    fn as_read_at<T>(
        &mut self,
        moment: Moment,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let frame = self.frame_at(moment);
        let source = frame.source.clone();

        let outer = std::mem::replace(&mut self.frame, frame);
        self.depth += DEPTH_OF_A_BUILD;
        let outcome = work(self).within(&source);
        self.depth -= DEPTH_OF_A_BUILD;
        self.frame = outer;
        outcome
    }

    /// A curve that the code in a slot lies on or above, if its line tells that without building
    /// it.
    pub(super) fn curve_under_code(&mut self, slot: &Slot) -> Result<Option<Curve>> {
        let Slot::Deferred(moment) = *slot else {
            return Ok(None);
        };
        let definition = self.deferrals.all[moment.0].definition.clone();
        let Some(argument) = definition.first_argument_of_code() else {
            return Ok(None);
        };

        Ok(
            match self.as_read_at(moment, |this| this.value_of(argument))? {
                Value::Curve(curve) => Some(curve),
                value => value.as_divisor().map(|divisor| divisor.curve().clone()),
            },
        )
    }
}

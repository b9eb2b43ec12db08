//! What a name means.

use super::declare::Declared;
use super::environment::{Binding, Role};
use super::error::{At, Result, invalid};
use super::syntax::{Expr, Name};
use super::{Builtin, Interpreter, Value, WarningKind, suggest};
use fftower_towers::{Curve, Function};

/// A name with more subscripts than this is not searched for a list among them.
const MOST_SUBSCRIPTS: usize = 8;

/// The value of a name, and how the name got it.
pub(super) struct Meaning {
    pub(super) value: Value,
    pub(super) role: Role,
}

impl Meaning {
    fn of_variable(variable: Function) -> Self {
        Self {
            value: variable.into(),
            role: Role::Variable,
        }
    }
}

impl Interpreter {
    pub(super) fn look_up(&mut self, name: &Name) -> Result<Meaning> {
        match self.try_look_up(name)? {
            Some(meaning) => Ok(meaning),
            None => {
                let spelled = self.spell(name)?;
                invalid(self.unknown(&spelled)).at(name.span)
            }
        }
    }

    /// The subscripts may be part of the name, as in `x[2]`, or indices into a list.
    pub(super) fn try_look_up(&mut self, name: &Name) -> Result<Option<Meaning>> {
        if !name.subscripts.is_empty()
            && let Some(list) = self.list_called(&name.base)?
        {
            return self.member_at(list, &name.subscripts).map(Some);
        }

        if let Some(spelled) = self.spell_unless_indexed(name)? {
            if let Some(meaning) = self.meaning(&spelled)? {
                return Ok(Some(meaning));
            }
            if let Some(meaning) = self.meaning(&twin(&spelled))? {
                return Ok(Some(meaning));
            }
        }

        // The last subscript may be an index into a list whose name has subscripts.
        if !(2..=MOST_SUBSCRIPTS).contains(&name.subscripts.len()) {
            return Ok(None);
        }
        let mut list_name = name.clone();
        let index = list_name.subscripts.split_off(name.subscripts.len() - 1);
        match self.try_look_up(&list_name)? {
            Some(list) => self.member_at(list.value, &index).map(Some),
            None => Ok(None),
        }
    }

    /// The list of this name, if there is one. `F[1]` does not build a curve called `F`.
    fn list_called(&mut self, name: &str) -> Result<Option<Value>> {
        let Some(binding) = self.binding(name).cloned() else {
            return Ok(None);
        };
        if self.holds_curve(&binding.slot) {
            return Ok(None);
        }

        let value = self.force(&binding.slot)?;
        let is_list = value.count().is_some() && !matches!(value, Value::Field(_));
        Ok(is_list.then_some(value))
    }

    fn member_at(&mut self, list: Value, indices: &[Expr]) -> Result<Meaning> {
        Ok(Meaning {
            value: self.indexed(list, indices)?,
            role: Role::Declared,
        })
    }

    /// The meaning of a name whose subscripts have been worked out.
    pub(super) fn meaning(&mut self, name: &str) -> Result<Option<Meaning>> {
        let binding = self.binding(name).cloned();

        // Several curves may share the name of a variable. The one in scope has the first claim.
        let may_be_variable = binding
            .as_ref()
            .is_none_or(|own| own.role == Role::Variable);
        if may_be_variable
            && let Some(scope) = &self.frame.scope
            && let Some(variable) = scope.variable_called(name)
        {
            return Ok(Some(Meaning::of_variable(variable)));
        }

        let Some(binding) = binding else {
            return self.variable_of_fixed_field(name);
        };
        let value = self.force(&binding.slot)?;
        if binding.is_of_curve {
            return Ok(own_variable(&value.curve()?, name).map(Meaning::of_variable));
        }

        let role = binding.role;
        Ok(Some(Meaning { value, role }))
    }

    /// The variables that `fixed` makes have no binding, so any name of the user's hides them.
    fn variable_of_fixed_field(&mut self, name: &str) -> Result<Option<Meaning>> {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if !["u", "v", "w"].contains(&stem) {
            return Ok(None);
        }

        let earlier = self
            .curve_lines()
            .filter(|line| line.since <= self.moment());
        let unlisted = earlier.filter(|line| !line.lists_variables);
        let lines: Vec<Declared> = unlisted.cloned().collect();
        for line in lines {
            let curve = self.force(&line.slot)?.curve()?;
            if let Some(variable) = curve.variable_called(name) {
                return Ok(Some(Meaning::of_variable(variable)));
            }
        }
        Ok(None)
    }

    /// The binding that the text which is being evaluated sees.
    pub(super) fn binding(&self, name: &str) -> Option<&Binding> {
        match self.frame.locals.iter().rfind(|(local, _)| local == name) {
            Some((_, binding)) => Some(binding),
            None => self.environment.get(name, self.moment()),
        }
    }

    /// The value that a name is bound to, unless it is a curve or a variable.
    pub(super) fn plain_value(&mut self, name: &str) -> Result<Option<Value>> {
        match self.binding(name).cloned() {
            Some(binding) if !self.holds_curve(&binding.slot) => {
                self.force(&binding.slot).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Every name that the user has bound.
    pub(super) fn bound_names(&self) -> Vec<String> {
        let global = self.environment.names(self.moment());
        let local = self.frame.locals.iter().map(|(name, _)| name.as_str());
        global.chain(local).map(str::to_owned).collect()
    }

    /// Does some work while a name has a binding of its own.
    pub(super) fn with_local<T>(
        &mut self,
        name: &str,
        binding: Binding,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.frame.locals.push((name.to_owned(), binding));
        let result = work(self);
        self.frame.locals.pop();
        result
    }

    /// The name with its subscripts worked out, as `x[2]`.
    pub(super) fn spell(&mut self, name: &Name) -> Result<String> {
        let mut spelled = self.spell_base(name)?;
        for subscript in &name.subscripts {
            let index: u32 = self.value_of(subscript)?.small().at(subscript.span)?;
            spelled += &format!("[{index}]");
        }
        Ok(spelled)
    }

    /// [`Self::spell`], unless a subscript is negative or a range, as only an index can be.
    fn spell_unless_indexed(&mut self, name: &Name) -> Result<Option<String>> {
        let mut spelled = self.spell_base(name)?;
        for subscript in &name.subscripts {
            let index: u32 = match self.value_of(subscript)? {
                Value::Range(..) => return Ok(None),
                Value::Number(n) if n < 0 => return Ok(None),
                value => value.small().at(subscript.span)?,
            };
            spelled += &format!("[{index}]");
        }
        Ok(Some(spelled))
    }

    /// `x_i` is `x[i]` in a loop over i, and also where only that name exists.
    fn spell_base(&mut self, name: &Name) -> Result<String> {
        let base = &name.base;
        let Some((stem, letter)) = base.rsplit_once('_') else {
            return Ok(base.clone());
        };
        let is_counter = self
            .binding(letter)
            .is_some_and(|i| i.role == Role::Counter);
        let is_bound = self.binding(base).is_some();
        if is_bound && !is_counter {
            return Ok(base.clone());
        }
        let Some(Value::Number(index)) = self.plain_value(letter)? else {
            return Ok(base.clone());
        };

        let subscripted = format!("{stem}[{index}]");
        if is_bound {
            let message = format!(
                "in this loop `{base}` is read as `{stem}[{letter}]`; write that, \
                 or rename the loop's counter to reach the name `{base}`"
            );
            self.warn(WarningKind::SubscriptOrName, message, name.span);
        }

        if is_counter || self.binding(&subscripted).is_some() {
            Ok(subscripted)
        } else {
            Ok(base.clone())
        }
    }

    /// The message for a name that has no value.
    pub(super) fn unknown(&self, name: &str) -> String {
        if let Some(builtin) = Builtin::find(name) {
            return format!("`{name}` is a function; write {}", builtin.signature());
        }

        let known: Vec<&str> = self.names().collect();
        let functions: Vec<&str> = Builtin::all().map(Builtin::name).collect();
        suggest::unknown(name, &known, &functions)
    }
}

/// `x1` and `x[1]` stand for each other where only one of them is declared.
fn twin(name: &str) -> String {
    if name.ends_with(']') {
        return name.replace(['[', ']'], "");
    }
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    format!("{stem}[{}]", &name[stem.len()..])
}

/// A variable that the line of a curve lists. The x of a plane curve lies on K(x), as it does where
/// the two are declared one after the other.
fn own_variable(curve: &Curve, name: &str) -> Option<Function> {
    let is_x = curve.model().is_none() && curve.names()[0] == name;
    if is_x {
        return Some(curve.levels()[0].x());
    }
    curve.variable_called(name)
}

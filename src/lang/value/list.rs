//! Lists, and the other values that have members: ranges, fields, words and sets of places.

use super::Value;
use crate::lang::error::{Error, Result, invalid};
use fftower_towers::{Budget, Limit, Semigroup};
use malachite::{Integer, Natural};
use std::sync::Arc;

/// The deepest nesting of lists, which keeps every walk of a value within the stack.
const MAX_DEPTH: usize = 100;

/// A list of values. Clones are cheap.
///
/// ```
/// use fftower::lang::{Interpreter, Value};
///
/// let Value::List(squares) = Interpreter::default().eval("[n^2 for n in 1..4]")? else {
///     panic!("a comprehension is a list");
/// };
/// assert_eq!(squares.len(), 4);
/// assert_eq!(squares[2].to_text()?, "9");
/// # Ok::<(), fftower::lang::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct List {
    items: Arc<[Value]>,
    /// The number of entries at all depths, so that sharing cannot hide a huge list.
    size: usize,
    depth: usize,
    holds_residues: bool,
    /// The semigroup, if the items are its generators. `in` then asks for any of its members.
    semigroup: Option<Arc<Semigroup>>,
}

impl List {
    fn new(items: Vec<Value>) -> Self {
        let mut size = items.len();
        let mut depth = 1;
        let mut holds_residues = false;

        for item in &items {
            holds_residues |= matches!(item, Value::Residue(..));
            if let Value::List(inner) = item {
                size = size.saturating_add(inner.size);
                depth = depth.max(inner.depth + 1);
                holds_residues |= inner.holds_residues;
            }
        }

        Self {
            items: items.into(),
            size,
            depth,
            holds_residues,
            semigroup: None,
        }
    }

    /// The semigroup, if the members are its minimal generators.
    pub fn semigroup(&self) -> Option<&Semigroup> {
        self.semigroup.as_deref()
    }

    pub(super) fn holds_residues(&self) -> bool {
        self.holds_residues
    }
}

impl std::ops::Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(List::new(items.into_iter().map(Into::into).collect()))
    }
}

impl Value {
    /// The number of members of a list, a range, a field, a word or a set of places.
    pub fn count(&self) -> Option<Natural> {
        match self {
            Self::Range(first, last) => {
                let count = last - first + Integer::from(1);
                Some(Natural::try_from(count).unwrap_or_default())
            }
            Self::List(list) => Some(list.len().into()),
            Self::Field(k) => Some(k.order().into()),
            Self::Points(points) => Some(points.len().into()),
            Self::Word(word) => Some(word.len().into()),
            _ => None,
        }
    }

    /// The member at an index below [`Self::count`].
    pub fn member(&self, index: u64) -> std::result::Result<Self, Error> {
        Ok(self.get(index)?)
    }

    pub(in crate::lang) fn get(&self, index: u64) -> Result<Self> {
        let Some(count) = self.count() else {
            return self.mismatch("a list");
        };

        let member = match self {
            _ if count <= index => None,
            Self::Range(first, _) => Some((first + Integer::from(index)).into()),
            Self::List(list) => list.get(index as usize).cloned(),
            Self::Field(k) => k.element(index).map(|element| Self::Element(*k, element)),
            Self::Points(points) => Some(points.place(index as usize)?.into()),
            Self::Word(word) => word.get(index as usize).map(Into::into),
            _ => None,
        };
        match member {
            Some(member) => Ok(member),
            None => invalid(format!(
                "there is no entry {index}: the list has {count}, counted from 0"
            )),
        }
    }

    /// `list[index]`. A negative index counts from the end, and a range gives a slice.
    pub(in crate::lang) fn select(&self, index: &Self, budget: &Budget) -> Result<Self> {
        let Some(count) = self.count().map(Integer::from) else {
            return self.mismatch("a list");
        };
        if let Self::Range(first, last) = index {
            // As in Python, a slice is cut off at the ends of the list.
            let first = from_start(first, &count).max(Integer::from(0));
            let last = from_start(last, &count).min(count - Integer::from(1));
            return self.slice(first, last, budget);
        }

        let index = index.integer()?;
        let position = from_start(&index, &count);
        if position < 0 {
            return invalid(format!("there is no entry {index}: the list has {count}"));
        }
        self.get(Self::from(position).small()?)
    }

    /// The members from one position up to another.
    fn slice(&self, first: Integer, last: Integer, budget: &Budget) -> Result<Self> {
        if let Self::Range(start, _) = self {
            return Ok(Self::Range(start + first, start + last));
        }

        let positions = Self::Range(first, last).members(budget)?;
        let members = positions.iter().map(|position| self.get(position.small()?));
        members.collect()
    }

    /// The members, if they are within the limit on steps.
    pub(in crate::lang) fn members(&self, budget: &Budget) -> Result<Vec<Self>> {
        let Some(count) = self.count() else {
            return self.mismatch("a list, a range or a field");
        };
        budget.check(Limit::Steps, count.clone())?;

        let count = u64::try_from(&count).expect("the count is within a limit");
        (0..count).map(|index| self.get(index)).collect()
    }

    /// A list that the user has written, if it is within the limits.
    pub(in crate::lang) fn checked_list(items: Vec<Self>, budget: &Budget) -> Result<Self> {
        let list = List::new(items);
        if list.depth > MAX_DEPTH {
            return invalid(format!(
                "lists are nested more than {MAX_DEPTH} deep, which is the limit"
            ));
        }

        budget.check(Limit::Steps, list.size)?;
        Ok(Self::List(list))
    }

    /// A semigroup, which prints and indexes as its minimal generators.
    pub(in crate::lang) fn semigroup(semigroup: Semigroup) -> Self {
        let generators = semigroup.generators().into_iter().map(Self::from);

        let mut list = List::new(generators.collect());
        list.semigroup = Some(Arc::new(semigroup));
        Self::List(list)
    }
}

/// The position that an index stands for in a list of `count` members.
fn from_start(index: &Integer, count: &Integer) -> Integer {
    if *index < 0 {
        index + count
    } else {
        index.clone()
    }
}

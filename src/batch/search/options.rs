//! What a search is asked.

/// A parameter, and an expression for the values that it takes.
#[derive(Clone, Debug)]
pub(super) struct Varied {
    pub(super) name: String,
    pub(super) values: String,
}

/// A random sample of the choices.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub(super) size: u64,
    pub(super) seed: u64,
}

/// The expression whose value ranks the choices. Ties keep the order of the choices.
///
/// ```
/// use fftower::batch::{Input, Ranking, Search, SearchOptions};
///
/// let options = SearchOptions::default()
///     .varying("n", "1..9")
///     .with_ranking(Ranking::Minimize("(n - 4)^2".into()));
/// let report = Search::new(&Input::from_text("param n = 0")?, &options)?.run(|_, _| {})?;
/// assert_eq!(report.hits[0].to_string(), "0: n = 4");
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ranking {
    /// The greatest value comes first.
    Maximize(String),
    /// The least value comes first.
    Minimize(String),
}

impl Ranking {
    pub(super) fn expression(&self) -> &str {
        match self {
            Self::Maximize(expression) | Self::Minimize(expression) => expression,
        }
    }
}

/// Which choices of the parameters a search tries, which it keeps, and how it ranks them.
///
/// ```
/// use fftower::batch::{Input, Search, SearchOptions};
///
/// let input = Input::from_text("param m = 0\nparam n = 0")?;
/// let options = SearchOptions::default()
///     .varying("m", "1..4")
///     .varying("n", "1..m")
///     .with_condition("m + n == 5");
/// let report = Search::new(&input, &options)?.run(|_, _| {})?;
/// assert_eq!((report.tried, report.matched), (10, 2));
/// # Ok::<(), fftower::batch::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SearchOptions {
    pub(super) varied: Vec<Varied>,
    pub(super) conditions: Vec<String>,
    pub(super) ranking: Option<Ranking>,
    pub(super) top: Option<usize>,
    pub(super) sample: Option<Sample>,
}

impl SearchOptions {
    /// These options with one more `param` to vary. Its values are a range, a list or a field, and
    /// may use the parameters before it. The last parameter changes fastest.
    #[must_use]
    pub fn varying(mut self, name: &str, values: &str) -> Self {
        self.varied.push(Varied {
            name: name.to_owned(),
            values: values.to_owned(),
        });
        self
    }

    /// These options with one more condition that a choice must meet. They are tried in order.
    #[must_use]
    pub fn with_condition(mut self, condition: &str) -> Self {
        self.conditions.push(condition.to_owned());
        self
    }

    /// These options with a ranking.
    #[must_use]
    pub fn with_ranking(mut self, ranking: Ranking) -> Self {
        self.ranking = Some(ranking);
        self
    }

    /// These options with a number of hits to keep. The default is 10 with a ranking, and else all.
    #[must_use]
    pub fn with_top(mut self, top: usize) -> Self {
        self.top = Some(top);
        self
    }

    /// These options with `size` different random choices to try, if there are more than that.
    #[must_use]
    pub fn with_sample(mut self, size: u64, seed: u64) -> Self {
        self.sample = Some(Sample { size, seed });
        self
    }
}

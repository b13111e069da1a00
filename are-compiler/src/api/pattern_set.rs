//! Sets compiled at run time.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use are_runtime::MatcherSet;

use super::set_machine::PatternSetMachine;
use crate::base::error::{Error, Warning};
use crate::base::limits::{SET_PATTERNS, SET_WORDS};
use crate::compile::members::{Members, SetKind};
use crate::compile::set;
use crate::expr::alphabet::Alphabet;
use crate::expr::cost_table::CostTable;
use crate::syntax::entry::{Body, Subject};
use crate::syntax::origin::Origin;
use crate::syntax::settings::Settings;

/// Many patterns compiled at run time. Its methods are those of [`MatcherSet`].
///
/// ```
/// use are::{MatcherSet, PatternSet};
///
/// let dictionary = PatternSet::from_words("T<2>(_)", ["receive", "recipe", "relieve"])?;
/// let hints: Vec<_> = dictionary.ranked("recieve").map(|(id, _)| dictionary.label(id)).collect();
/// assert_eq!(hints, ["receive", "relieve", "recipe"]);
/// # Ok::<(), are::Error>(())
/// ```
#[derive(Clone)]
pub struct PatternSet(PatternSetMachine);

impl PatternSet {
    /// Compiles each of `patterns`, as [`Pattern::new`](crate::Pattern::new) would.
    ///
    /// # Errors
    ///
    /// If one is not a pattern or passes a limit, if they disagree on `bytes`, `alphabet` or folding, or if
    /// there are more than 10,000. [`Error::member`] says which it is.
    ///
    /// ```
    /// use are::{MatcherSet, PatternSet};
    ///
    /// let fields = PatternSet::new([r#"L<1>("invoice")"#, "[0-9]{4}"])?;
    /// assert_eq!(fields.nearest("2026").one(), Some(1));
    /// # Ok::<(), are::Error>(())
    /// ```
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, Error> {
        Self::of_patterns(patterns, &[])
    }

    /// Compiles `template` for each of `words`, with `_` standing for the word as quoted text would.
    ///
    /// # Errors
    ///
    /// If the template is not a pattern or has no `_`, if it cannot take one of the words, or if
    /// there are more than 1,000,000. With `disjoint`, also if two words accept one input.
    ///
    /// ```
    /// use are::{MatcherSet, PatternSet};
    ///
    /// let names = PatternSet::from_words("ignore_case; word!(T<1>(_))", ["Oslo", "Lisbon"])?;
    /// let (id, found) = names.find_iter("fly to lisbno").next().unwrap();
    /// assert_eq!((names.label(id), found.range()), ("Lisbon", 7..13));
    /// # Ok::<(), are::Error>(())
    /// ```
    pub fn from_words(
        template: &str,
        words: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, Error> {
        Self::of_words(template, words, &[])
    }

    /// What in its patterns or its template probably does not mean what their author thinks.
    #[must_use]
    pub fn warnings(&self) -> &[Warning] {
        &self.0.program().warnings
    }

    pub(super) fn of_patterns(
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
        costs: &[(String, CostTable)],
    ) -> Result<Self, Error> {
        // One more than the limit, so that an endless iterator is an error too.
        let patterns: Vec<_> = patterns.into_iter().take(SET_PATTERNS + 1).collect();
        compile_patterns(
            &patterns.iter().map(AsRef::as_ref).collect::<Vec<&str>>(),
            Origin::Text(costs),
        )
    }

    pub(super) fn of_words(
        template: &str,
        words: impl IntoIterator<Item = impl AsRef<str>>,
        costs: &[(String, CostTable)],
    ) -> Result<Self, Error> {
        let words: Vec<_> = words.into_iter().take(SET_WORDS + 1).collect();
        compile_words(
            template,
            &words.iter().map(AsRef::as_ref).collect::<Vec<&str>>(),
            Origin::Text(costs),
        )
    }
}

fn compile_words(text: &str, labels: &[&str], origin: Origin<'_>) -> Result<PatternSet, Error> {
    let compile = || {
        let (settings, span) = Settings::read(text, origin, Subject::Set)?;
        let bodies =
            [Body { text, span, settings: &settings, origin, item: "", fields: &[] }].into();
        set::compile(&Members { kind: SetKind::Words, is_macro: false, bodies, labels })
    };
    let mut program = compile().map_err(|error| error.within(text))?;
    program.warnings =
        program.warnings.into_iter().map(|warning| Warning(warning.0.within(text))).collect();
    Ok(PatternSet(PatternSetMachine::read(program)))
}

const SAME_HELP: &str = "give every member the same, or put them in separate sets";
const SAME_FOLDING_HELP: &str = "give every member the same `fold`, `normalize` and `ignore_accents`, and the same case directive if a rule has letters; or put them in separate sets";

/// Whether a member reads its input in another way than the first does.
type Differs<'a> = &'a dyn Fn(&Alphabet) -> bool;

fn compile_patterns(labels: &[&str], origin: Origin<'_>) -> Result<PatternSet, Error> {
    if labels.is_empty() {
        return compile_words("_", &[], origin);
    }
    let blame =
        |member: usize, error: Error| error.within(labels[member]).about(member, labels[member]);
    let read = |(member, text): (usize, &&str)| {
        Settings::read(text, origin, Subject::OnePattern).map_err(|error| blame(member, error))
    };
    let settings: Vec<(Settings, _)> =
        labels.iter().enumerate().map(read).collect::<Result<_, _>>()?;
    let first = settings[0].0.alphabet();
    let disagreements: [(Differs<'_>, &str, &str); 3] = [
        (
            &|own| own.bytes != first.bytes || own.symbols != first.symbols,
            "`bytes` or `alphabet`",
            SAME_HELP,
        ),
        (&|own| own.folds != first.folds, "folding", SAME_FOLDING_HELP),
        (&|own| own.word_symbols != first.word_symbols, "`word_symbols`", SAME_HELP),
    ];
    for (differs, what, help) in disagreements {
        if let Some(member) = settings.iter().position(|(own, _)| differs(own.alphabet())) {
            let message = format!("this pattern and the first disagree on {what}");
            return Err(blame(member, Error::new(0..settings[member].1.start, message, help)));
        }
    }
    let bodies = labels.iter().zip(&settings).map(|(text, (settings, span))| Body {
        text,
        span: span.clone(),
        settings,
        origin,
        item: "",
        fields: &[],
    });
    let program = set::compile(&Members {
        kind: SetKind::Patterns,
        is_macro: false,
        bodies: bodies.collect(),
        labels,
    })?;
    Ok(PatternSet(PatternSetMachine::read(program)))
}

impl fmt::Debug for PatternSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("PatternSet").field("len", &self.len()).finish_non_exhaustive()
    }
}

impl MatcherSet for PatternSet {
    type Id = usize;
    type Machine = PatternSetMachine;

    #[inline(always)]
    fn __machine(&self) -> &PatternSetMachine {
        &self.0
    }
}

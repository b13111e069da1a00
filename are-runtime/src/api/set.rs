//! The [`MatcherSet`] trait.

use core::fmt;

use super::matcher::Matcher;
use super::nearest::Nearest;

use crate::engine::dfa::Winners;
use crate::program::plan::SetPlan;
use crate::search::found::Match;
use crate::search::matches::Search;
#[cfg(feature = "alloc")]
use crate::search::overlaps;
use crate::set::machine::{MemberMachine, SetMachine, complete_member, member_distance};
use crate::set::nearest::{nearest, whole_match};
use crate::set::ranked::{FIRST_PAGE, Ranking};
use crate::set::ranking::{Leaders, Levels, Pages, Rank};
use crate::set::search::{SearchIndex, SetCursor, SetSearch};
use crate::set::shared::Sharing;

/// What the members of a set are known by.
#[doc(hidden)]
pub trait MemberId: Copy + 'static {
    fn from_number(number: usize) -> Option<Self>;
    fn number(self) -> usize;
}

impl MemberId for usize {
    #[inline(always)]
    fn from_number(number: usize) -> Option<Self> {
        Some(number)
    }

    #[inline(always)]
    fn number(self) -> usize {
        self
    }
}

/// Many patterns, searched and ranked at once: the `SET` of an enum, an `are!` with `words`, or a
/// `PatternSet`.
///
/// A member is known by its variant, or else by its place in the list, counting from 0. Input is
/// read as for a [`Matcher`]. Only this crate implements the trait.
///
/// ```
/// use are::{MatcherSet, Nearest, are};
///
/// let commands = are!(words = ["add", "commit", "config"]; T<2>(_));
/// assert_eq!(commands.nearest("comit"), Nearest::One(1, 1));
/// let hints: Vec<_> = commands.ranked("confit").map(|(id, _)| commands.label(id)).collect();
/// assert_eq!(hints, ["config", "commit"]);
/// ```
pub trait MatcherSet {
    /// The enum, or `usize`.
    type Id: MemberId;
    #[doc(hidden)]
    type Machine: SetMachine;

    #[doc(hidden)]
    fn __machine(&self) -> &Self::Machine;

    /// The member that is nearest to the **whole** input, or the first two of a tie.
    ///
    /// ```
    /// use are::{MatcherSet, Nearest, are};
    ///
    /// let animals = are!(words = ["cat", "cot", "dog"]; L<1>(_));
    /// assert_eq!(animals.nearest("dig"), Nearest::One(2, 1));
    /// assert_eq!(animals.nearest("cut"), Nearest::Tie(0, 1, 1));
    /// ```
    #[inline]
    fn nearest(&self, input: impl AsRef<[u8]>) -> Nearest<Self::Id> {
        nearest_of(nearest(self.__machine(), input.as_ref()))
    }

    /// Every member that takes the whole input, with its distance: by distance, and then in order.
    ///
    /// It is lazy. The first member costs about as much as [`nearest`](Self::nearest).
    ///
    /// ```
    /// use are::{MatcherSet, are};
    ///
    /// let commands = are!(words = ["push", "pull", "fetch"]; L<2>(_));
    /// let ranked: Vec<_> = commands.ranked("pul").map(|(id, edits)| (commands.label(id), edits)).collect();
    /// assert_eq!(ranked, [("pull", 1), ("push", 2)]);
    /// ```
    fn ranked(&self, input: impl AsRef<[u8]>) -> impl Iterator<Item = (Self::Id, u32)> {
        let set = self.__machine();
        let mut levels = Levels::default();
        let mut ranking =
            Ranking::<_, <Self::Machine as SetMachine>::ShortPage>::new(set.finds_nearest_first());
        core::iter::from_fn(move || {
            let input = input.as_ref();
            if const { matches!(Self::Machine::SHARING, Sharing::Everything) } {
                let rank_of =
                    |member| Some(Rank::of_match(member_distance(set, member, input)?, member));
                let rank = levels.next(self.len(), &rank_of)?;
                return Some((Self::Id::from_number(rank.member())?, rank.distance()));
            }
            let (id, found) = with_id(ranking.next(set, &|visit| {
                set.each_match(input, &mut |member, distance| {
                    visit(member, whole_match(distance)).distance()
                });
            })?)?;
            Some((id, found.distance))
        })
    }

    /// The members that input which is still being typed may become, each with its least distance
    /// over that input followed by anything. It is lazy, so take as many as there is room to show.
    ///
    /// The order is by distance. At one distance, members that take the input itself at that distance
    /// come first. The rest are in order, so a list that is sorted by frequency gives the likeliest
    /// first. Assertions that are still ahead are taken to hold.
    ///
    /// ```
    /// use are::{MatcherSet, are};
    ///
    /// let commands = are!(words = ["status", "stash", "show", "start"]; T<1>(_));
    /// let hints: Vec<_> = commands.complete("stat").map(|(id, edits)| (commands.label(id), edits)).collect();
    /// assert_eq!(hints, [("status", 0), ("start", 1), ("stash", 1)]);
    /// ```
    fn complete(&self, input: impl AsRef<[u8]>) -> impl Iterator<Item = (Self::Id, u32)> {
        let completions = completions(self.__machine(), input);
        completions
            .filter_map(|(member, distance)| Some((Self::Id::from_number(member)?, distance)))
    }

    /// Every member that occurs in the text, with its [`find_best`](Matcher::find_best): by
    /// distance, and then in order.
    ///
    /// It is lazy. The first member costs about as much as [`nearest_in`](Self::nearest_in).
    ///
    /// ```
    /// use are::{MatcherSet, are};
    ///
    /// let cities = are!(words = ["Lisbon", "Oslo", "Rome"]; L<1>(_));
    /// let found: Vec<_> = cities.ranked_in("from Lisbn to Rome").map(|(id, _)| cities.label(id)).collect();
    /// assert_eq!(found, ["Rome", "Lisbon"]);
    /// ```
    fn ranked_in(&self, text: impl AsRef<[u8]>) -> impl Iterator<Item = (Self::Id, Match)> {
        let set = self.__machine();
        let is_by_distance =
            set.search_index(text.as_ref()).is_some_and(SearchIndex::finds_nearest_first);
        let mut ranking =
            Ranking::<_, <Self::Machine as SetMachine>::LongPage>::new(is_by_distance);
        core::iter::from_fn(move || {
            with_id(ranking.next(set, &|visit| {
                with_search(set, text.as_ref(), |search| search.each_best(visit));
            })?)
        })
    }

    /// The first of [`ranked_in`](Self::ranked_in), or the first two if they are equally near.
    ///
    /// ```
    /// use are::{MatcherSet, are};
    ///
    /// let barcodes = are!(words = ["AAGGTCAC", "CTTGACGA"]; L<1>(_));
    /// let (id, found) = barcodes.nearest_in("GGCTTGCGATT").one().unwrap();
    /// assert_eq!((id, found.range()), (1, 2..9));
    /// ```
    fn nearest_in(&self, text: impl AsRef<[u8]>) -> Nearest<(Self::Id, Match)> {
        let mut leaders = Leaders::default();
        with_search(self.__machine(), text.as_ref(), |search| {
            search.each_best(&mut |member, found| {
                leaders.offer(member, found);
                leaders.last_wanted()
            })
        });
        let Some([first, second]) = leaders.0 else { return Nearest::None };
        let rival = (second.0 != first.0).then_some(second);
        Nearest::new(first, rival, first.1.distance, with_id)
    }

    /// The matches that do not overlap, chosen best first among those of all members, in text
    /// order. Of equal matches, the earlier member's is chosen.
    ///
    /// ```
    /// use are::{MatcherSet, are};
    ///
    /// let pets = are!(words = ["cat", "dog"]; word!(L<1>(_)));
    /// let found: Vec<_> = pets.find_iter("a dig, a cat").map(|(id, it)| (id, it.range())).collect();
    /// assert_eq!(found, [(1, 2..5), (0, 9..12)]);
    /// ```
    fn find_iter(&self, text: impl AsRef<[u8]>) -> impl Iterator<Item = (Self::Id, Match)> {
        let mut cursor = SetCursor::new(Self::Machine::HAS_HEAP);
        core::iter::from_fn(move || {
            with_id(with_search(self.__machine(), text.as_ref(), |search| {
                search.next(&mut cursor)
            })?)
        })
    }

    /// Every span that a member matches, with its least distance: by start, then end, then member.
    /// See [`Matcher::find_overlapping_iter`].
    ///
    /// ```
    /// use are::{MatcherSet, are};
    ///
    /// let words = are!(words = ["sea", "seat", "eat"]; _);
    /// let found: Vec<_> = words.find_overlapping_iter("seat").map(|(id, _)| words.label(id)).collect();
    /// assert_eq!(found, ["sea", "seat", "eat"]);
    /// ```
    #[cfg(feature = "alloc")]
    fn find_overlapping_iter(
        &self,
        text: impl AsRef<[u8]>,
    ) -> impl Iterator<Item = (Self::Id, Match)> {
        overlapping(self.__machine(), text).filter_map(with_id)
    }

    /// Matches that do not overlap, in text order. They are chosen by the least key, and then as
    /// [`find_iter`](Self::find_iter) chooses. See [`Matcher::find_iter_by_key`].
    ///
    /// ```
    /// use std::cmp::Reverse;
    ///
    /// use are::{MatcherSet, are};
    ///
    /// // The longer name wins, though the shorter has no edit.
    /// let places = are!(words = ["York", "New York"]; word!(L<1>(_)));
    /// let longest = places.find_iter_by_key("Nev York", |_, it| Reverse(it.range().len()));
    /// assert_eq!(longest.map(|(id, _)| places.label(id)).collect::<Vec<_>>(), ["New York"]);
    /// ```
    #[cfg(feature = "alloc")]
    fn find_iter_by_key<K: Ord>(
        &self,
        text: impl AsRef<[u8]>,
        mut key: impl FnMut(Self::Id, Match) -> K,
    ) -> impl Iterator<Item = (Self::Id, Match)> {
        let key = move |hit: (usize, Match)| with_id(hit).map(|(id, found)| key(id, found));
        overlaps::by_key(overlapping(self.__machine(), text), key).filter_map(with_id)
    }

    /// The text with each match of [`find_iter`](Self::find_iter) replaced by what `with` makes of it.
    /// See [`Matcher::replace_all`].
    ///
    /// ```
    /// use are::{MatcherSet, are};
    ///
    /// let cities = are!(words = ["Lisbon", "Oslo"]; word!(T<1>(_)));
    /// assert_eq!(cities.replace_all("Olso to Lisbn", |id, _| cities.label(id)), "Oslo to Lisbon");
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    fn replace_all<R: AsRef<str>>(
        &self,
        text: &str,
        mut with: impl FnMut(Self::Id, Match) -> R,
    ) -> alloc::string::String {
        super::matcher::replaced(
            text,
            self.find_iter(text).map(|(id, found)| (found, with(id, found))),
        )
    }

    /// One member as a [`Matcher`], for its groups and alignments. A number past the last member
    /// gives a matcher that matches nothing.
    ///
    /// ```
    /// use are::{Matcher, MatcherSet, are};
    ///
    /// let tags = are!(words = ["GATTACA", "CATCATC"]; L<1>(_) (umi: [ACGT]{4}));
    /// let read = "TTGATACAGGCC";
    /// let (id, found) = tags.nearest_in(read).one().unwrap();
    /// assert_eq!(tags.member(id).groups_at(read, found.range()).unwrap().get("umi"), Some(8..12));
    /// ```
    fn member(&self, id: Self::Id) -> Member<'_, Self> {
        Member(MemberMachine::new(self.__machine(), id.number()))
    }

    /// The variant's name, the word, or the pattern's text. It is empty past the last member.
    ///
    /// ```
    /// use are::{MatcherSet, are};
    ///
    /// let pets = are!(words = ["cat", "dog"]; L<1>(_));
    /// let id = pets.nearest("dig").one().unwrap();
    /// assert_eq!(pets.label(id), "dog");
    /// ```
    #[must_use]
    fn label(&self, id: Self::Id) -> &str {
        let label = (id.number() < self.len()).then(|| self.__machine().labels().get(id.number()));
        label.and_then(|label| str::from_utf8(label).ok()).unwrap_or_default()
    }

    /// The number of members.
    #[must_use]
    fn len(&self) -> usize {
        self.__machine().member_count()
    }

    /// Whether it has no members, and so matches nothing.
    #[must_use]
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Which engine and index does each job, to be printed.
    #[must_use]
    fn plan(&self) -> SetPlan {
        self.__machine().plan()
    }
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<S: MatcherSet + ?Sized> MatcherSet for $pointer {
            type Id = S::Id;
            type Machine = S::Machine;

            #[inline(always)]
            fn __machine(&self) -> &S::Machine {
                S::__machine(self)
            }
        }
    )*};
}

pointers!(&S);
#[cfg(feature = "alloc")]
pointers!(alloc::boxed::Box<S>, alloc::rc::Rc<S>);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pointers!(alloc::sync::Arc<S>);

#[inline]
pub(super) fn nearest_of<Id: MemberId>(verdict: Option<Winners>) -> Nearest<Id> {
    let Some(Winners { first, second, distance }) = verdict else { return Nearest::None };
    let rival = (second != first).then_some(second);
    Nearest::new(first, rival, distance, Id::from_number)
}

fn with_id<Id: MemberId>((member, found): (usize, Match)) -> Option<(Id, Match)> {
    Some((Id::from_number(member)?, found))
}

pub(crate) fn with_search<R>(
    set: &impl SetMachine,
    text: &[u8],
    act: impl FnOnce(&SetSearch<'_>) -> R,
) -> R {
    let members = |member: usize, act: &mut dyn FnMut(&Search<'_>)| {
        act(&MemberMachine::new(set, member).search())
    };
    act(&SetSearch { index: set.search_index(text), roster: set.roster(), members: &members, text })
}

#[cfg(feature = "alloc")]
fn overlapping<S: SetMachine>(
    set: &S,
    text: impl AsRef<[u8]>,
) -> impl Iterator<Item = (usize, Match)> {
    let mut cursor = SetCursor::new(S::HAS_HEAP);
    overlaps::spans(
        text,
        move |text, window| {
            with_search(set, text, |search| search.next_window(&mut cursor, window))
        },
        move |member, act| act(crate::program::machine::anchored(&MemberMachine::new(set, member))),
    )
}

/// The members of `set` that `input` may become, with their distances.
pub(crate) fn completions<S: SetMachine>(
    set: &S,
    input: impl AsRef<[u8]>,
) -> impl Iterator<Item = (usize, u32)> {
    let mut pages = Pages::<S::ShortPage, S::MemberBits>::new();
    let mut room = FIRST_PAGE;
    let mut levels = Levels::default();
    core::iter::from_fn(move || {
        let input = input.as_ref();
        if const { matches!(S::SHARING, Sharing::Everything) } {
            let rank =
                levels.next(set.member_count(), &|member| complete_member(set, member, input))?;
            return Some((rank.member(), rank.distance()));
        }
        if pages.next_page().is_some() {
            pages.fill(set.member_count(), room, &|page| set.each_completion(input, page))?;
            room = room.saturating_mul(4);
        }
        let (member, found) = pages.pop()?;
        Some((member, found.distance))
    })
}

/// One member of a set as a [`Matcher`], from [`MatcherSet::member`].
pub struct Member<'s, S: MatcherSet + ?Sized>(MemberMachine<'s, S::Machine>);

impl<'s, S: MatcherSet + ?Sized> Matcher for Member<'s, S> {
    type Machine = MemberMachine<'s, S::Machine>;

    #[inline(always)]
    fn __machine(&self) -> &Self::Machine {
        &self.0
    }
}

#[cfg(feature = "fst")]
crate::__impl_fst!(['s, S: MatcherSet + ?Sized] Member<'s, S>);

impl<S: MatcherSet + ?Sized> Clone for Member<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: MatcherSet + ?Sized> Copy for Member<'_, S> {}

impl<S: MatcherSet + ?Sized> fmt::Debug for Member<'_, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Member").finish_non_exhaustive()
    }
}

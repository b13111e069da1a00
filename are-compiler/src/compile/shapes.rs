//! Groups a set's members by their template and the length of their word.

use alloc::vec::Vec;

use are_runtime::parts::Form;

use super::members::{Members, SetKind};
use super::words::KeyWords;
use crate::base::error::{Result, Span};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, WORK};
use crate::base::map::Map;
use crate::expr::alphabet::Alphabet;
use crate::expr::rewrite::Rewrite;
use crate::expr::signs::Signs;
use crate::expr::tree::{Expr, Kind};
use crate::syntax::entry::Parsed;
use crate::syntax::item_text::FieldText;
use crate::syntax::parser::Slot;

/// What two members have in common if they have one shape: the length and the signs of their word,
/// the text before and after it, and their fields.
type ShapeKey<'a> = (usize, Signs, Option<(&'a str, &'a str)>, &'a [FieldText]);

/// The rules over text that can be applied to a member's word beforehand.
#[derive(Default)]
pub(super) struct WordRules {
    pub rewrites: Vec<Rewrite>,
    /// That of their operator.
    pub bound: u32,
}

/// A template, read for words of one length.
pub(super) struct WordShape {
    /// The first member that has it.
    pub member: usize,
    pub symbols: usize,
    /// Absent if the members have no word, or cannot be read without it.
    pub parsed: Option<Parsed>,
    pub rules: WordRules,
    /// Whether it reads its word as text, and whether as bases.
    pub reads_text: bool,
    pub reads_bases: bool,
}

/// The shapes, and the number of each member's. `places` are where the words were taken from.
pub(super) fn of(
    members: &Members<'_>,
    written: &[&str],
    words: &KeyWords<'_>,
    places: &[Option<Span>],
) -> Result<(Vec<WordShape>, Vec<u32>)> {
    let mut shapes = Vec::new();
    let mut numbers = Vec::with_capacity(words.len());
    let mut known: Map<ShapeKey<'_>> = Map::default();
    let alphabet = members.bodies[0].settings.alphabet();
    let has_whole_word = members.bodies.iter().any(|body| body.text.contains("word"));
    for (member, word) in written.iter().enumerate() {
        let body = members.body(member);
        let place = places.get(member).cloned().flatten();
        let symbols = words.symbol_count(member);
        // A pattern's directives are in its own text, and a variant's are those of all the others.
        let start = if members.kind == SetKind::Enum { body.span.start } else { 0 };
        let template = place
            .as_ref()
            .map(|place| (&body.text[start..place.start], &body.text[place.end..body.span.end]));
        let signs = if has_whole_word { Signs::of(word, alphabet) } else { Signs::default() };
        let number = known.number((symbols, signs, template, body.fields), ());
        if number == shapes.len() {
            let slot = Slot::Placeholders {
                symbols: symbols as u32,
                signs,
                at: place.as_ref().map(|place| place.start),
            };
            let has_word = members.kind == SetKind::Words || place.is_some();
            shapes.push(WordShape::new(
                member,
                symbols,
                has_word.then(|| body.parse(slot, &mut Fuel(WORK)).ok()).flatten(),
                body.settings.alphabet(),
            ));
        }
        let shape = &shapes[number];
        let is_bad = |symbol: u32| {
            let lacks_base = || {
                Form::Dna.bases(symbol).is_empty()
                    || !b"ACGTN".iter().all(|&base| alphabet.symbols.contains(base.into()))
            };
            let is_outside = shape.reads_text && !alphabet.symbols.contains(symbol);
            is_outside || (shape.reads_bases && lacks_base())
        };
        let may_be_bad =
            shape.reads_bases || alphabet.symbols.ranges() != [(0, alphabet.last_possible())];
        let is_suspect =
            || shape.parsed.is_none() || (may_be_bad && words.symbols(member).any(is_bad));
        if members.kind == SetKind::Words && is_suspect() {
            // Reading the member with its own word gives the error, if there is one.
            members.parse(member)?;
        }
        numbers.push(number as u32);
    }
    Ok((shapes, numbers))
}

impl WordShape {
    /// Whether its word is one symbol that a union would merge with others into a class. An edit of a
    /// class has no spelling, so such a member aligns as its own pattern does only with its own program.
    pub fn merges_into_a_class(&self) -> bool {
        let is_word = |part: &Expr| matches!(part.kind, Kind::MemberWord { .. });
        let merges = |part: &Expr| match &part.kind {
            Kind::Union(alternatives) => {
                let singles =
                    alternatives.iter().filter(|one| is_word(one) || one.symbols().is_some());
                alternatives.iter().any(is_word) && singles.count() > 1
            }
            _ => false,
        };
        self.symbols == 1
            && self.parsed.as_ref().is_some_and(|parsed| parsed.plain.walk().any(merges))
    }

    fn new(member: usize, symbols: usize, parsed: Option<Parsed>, alphabet: &Alphabet) -> Self {
        let parts = parsed.iter().flat_map(|parsed| parsed.plain.walk());
        let forms: Vec<Form> = parts
            .filter_map(|part| {
                if let Kind::MemberWord { form, .. } = part.kind { Some(form) } else { None }
            })
            .gather();
        let reads_text = forms.contains(&Form::Text);
        let reads_bases = forms.iter().any(|&form| form != Form::Text);
        let rules = parsed
            .as_ref()
            .filter(|_| forms == [Form::Text])
            .and_then(|parsed| rules(&parsed.plain, alphabet));
        Self { member, symbols, parsed, rules: rules.unwrap_or_default(), reads_text, reads_bases }
    }
}

/// The rules of the operator around the word that want something and see one text, and its bound.
fn rules(template: &Expr, alphabet: &Alphabet) -> Option<WordRules> {
    let (costs, bound) = template.walk().find_map(|part| match &part.kind {
        Kind::Similar(operator, operand) if matches!(operand.kind, Kind::MemberWord { .. }) => {
            operator.known()
        }
        _ => None,
    })?;
    let is_text =
        |rule: &&Rewrite| rule.seen.iter().all(|set| alphabet.letter(set, set.first()).is_some());
    let usable = costs.rewrites.iter().filter(|rule| !rule.wanted.is_empty()).filter(is_text);
    Some(WordRules { rewrites: usable.cloned().gather(), bound })
}

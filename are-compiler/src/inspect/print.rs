//! Terms and symbols, written in the syntax of patterns.

use alloc::format;
use alloc::string::String;

use crate::alphabet::Alphabet;
use crate::derive::{Deriver, Node, Term};
use crate::expr::UNLIMITED;
use crate::limits::Fueled;
use crate::partition::Partition;
use crate::symbol_set::SymbolSet;

pub(super) struct Printer<'a> {
    pub deriver: Deriver,
    pub alphabet: &'a Alphabet,
}

/// How tightly a form binds. A term is put in parentheses where a tighter one is needed.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Union,
    Both,
    Concat,
    Unary,
    Atom,
}

impl Printer<'_> {
    pub fn term(&mut self, term: Term) -> Fueled<String> {
        let mut out = String::new();
        self.write(term, Level::Union, &mut out)?;
        Ok(out)
    }

    fn write(&mut self, mut term: Term, needed: Level, out: &mut String) -> Fueled<()> {
        let node = self.deriver.terms.node(term);
        let level = match node {
            Node::Sum => Level::Union,
            Node::Both => Level::Both,
            Node::Concat(..) => Level::Concat,
            Node::Not(_) | Node::Repeat { .. } => Level::Unary,
            _ => Level::Atom,
        };
        self.deriver.fuel.spend(4)?;
        out.extend((level < needed).then_some('('));
        match node {
            Node::Empty => out.push_str("[]"),
            Node::Epsilon | Node::Variant(_) => out.push_str("()"),
            Node::Symbols(label) => {
                let class = self.class(self.deriver.labels.classes(label));
                self.deriver.fuel.spend(10 + 4 * class.len())?;
                push_word(out, &class);
            }
            Node::Concat(..) => {
                while let Node::Concat(head, tail) = self.deriver.terms.node(term) {
                    self.write(head, Level::Unary, out)?;
                    term = tail;
                }
                self.write(term, Level::Unary, out)?;
            }
            Node::Sum | Node::Both => {
                let (sign, needed) = if level == Level::Union {
                    (" | ", Level::Both)
                } else {
                    (" & ", Level::Concat)
                };
                for (at, member) in self.deriver.terms.members(term).into_iter().enumerate() {
                    out.push_str(if at > 0 { sign } else { "" });
                    self.write(member, needed, out)?;
                }
            }
            Node::Not(operand) => {
                out.push('~');
                self.write(operand, Level::Unary, out)?;
            }
            Node::Repeat { body, min, max } => {
                self.write(body, Level::Atom, out)?;
                out.push_str(&counts(min, max));
            }
            Node::Similar { function, bound, operand } => {
                let name = &self.deriver.labels.functions[function as usize].name;
                self.deriver.fuel.spend(name.len())?;
                out.extend(
                    out.ends_with(|last: char| !matches!(last, '(' | ' ' | '~')).then_some(' '),
                );
                out.push_str(&format!("{name}<{bound}>("));
                self.write(operand, Level::Union, out)?;
                out.push(')');
            }
        }
        out.extend((level < needed).then_some(')'));
        Ok(())
    }

    /// One symbol of these classes, in the shortest of its forms.
    pub fn class(&self, classes: &[u32]) -> String {
        let set = self.deriver.partition.symbols_of(classes);
        let others = self.alphabet.symbols.without(&set);
        match (set.first(), set.len()) {
            (Some(only), 1) => self.symbol(only),
            (_, ..=4) => format!("[{}]", self.ranges(&set)),
            _ if others.is_empty() => ".".into(),
            _ if others.ranges().len() < set.ranges().len() => {
                format!("[^{}]", self.ranges(&others))
            }
            _ => format!("[{}]", self.ranges(&set)),
        }
    }

    fn ranges(&self, set: &SymbolSet) -> String {
        let mut out = String::new();
        for (first, last) in
            set.char_ranges().map(|(first, last)| (u32::from(first), u32::from(last)))
        {
            push_word(&mut out, &self.symbol(first));
            if last == first + 2 && char::from_u32(first + 1).is_some() {
                push_word(&mut out, &self.symbol(first + 1));
            } else if last > first + 1 {
                out.push('-');
            }
            if last > first {
                push_word(&mut out, &self.symbol(last));
            }
        }
        out
    }

    fn symbol(&self, symbol: u32) -> String {
        match char::from_u32(symbol) {
            Some(bare) if bare.is_ascii_alphanumeric() => bare.into(),
            _ => quoted_symbol(symbol, self.alphabet.bytes),
        }
    }
}

/// Keeps a quote apart from a letter before it, which could pass for its prefix, and after it.
fn push_word(out: &mut String, word: &str) {
    let touches = |last: char| last == '\'' || last.is_alphanumeric() && word.ends_with('\'');
    out.extend(out.ends_with(touches).then_some(' '));
    out.push_str(word);
}

fn counts(min: u32, max: u32) -> String {
    match (min, max) {
        (0, UNLIMITED) => "*".into(),
        (0, 1) => "?".into(),
        (_, UNLIMITED) => format!("{{{min},}}"),
        _ if min == max => format!("{{{min}}}"),
        _ => format!("{{{min},{max}}}"),
    }
}

pub(crate) fn quoted_symbol(symbol: u32, is_byte: bool) -> String {
    match char::from_u32(symbol) {
        Some(character) if character.is_ascii() || !is_byte => format!("{character:?}"),
        _ => format!("b'\\x{symbol:02X}'"),
    }
}

/// A string literal with a symbol from each of `classes`, readable where a class allows.
pub(crate) fn quoted_example(classes: &[u32], partition: &Partition, is_bytes: bool) -> String {
    let symbols = classes.iter().map(|&class| {
        let set = &partition.classes[class as usize];
        let readable = (0x61..0x7F).chain(0x20..0x61).find(|&symbol| set.contains(symbol));
        readable.or(set.first()).and_then(char::from_u32).unwrap_or_default()
    });
    let text: String = symbols.collect();
    if is_bytes && !text.is_ascii() {
        let escaped = text.chars().flat_map(|byte| (byte as u8).escape_ascii()).map(char::from);
        format!("b\"{}\"", escaped.collect::<String>())
    } else {
        format!("{text:?}")
    }
}

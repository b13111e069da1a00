//! Terms and symbols, written in the syntax of patterns.

use alloc::string::String;
use alloc::vec::Vec;

use are_runtime::parts::Assertion;

use crate::base::limits::{Fueled, UNLIMITED};
use crate::base::symbol_set::{SymbolSet, quoted_symbol};
use crate::derive::deriver::Deriver;
use crate::derive::term::{Node, Term};
use crate::expr::alphabet::Alphabet;
use crate::expr::extent::Part;
use crate::expr::positions;

pub(super) struct Printer<'a> {
    pub deriver: Deriver,
    pub alphabet: &'a Alphabet,
}

/// How tightly a form binds. A term is put in parentheses where a tighter one is needed.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Union,
    Both,
    Concat,
    Unary,
    Atom,
}

impl Printer<'_> {
    pub fn term(&mut self, term: Term) -> Fueled<String> {
        let mut out = String::new();
        self.write(term, Precedence::Union, &mut out)?;
        Ok(out)
    }

    fn write(&mut self, mut term: Term, needed: Precedence, out: &mut String) -> Fueled<()> {
        let node = self.deriver.terms.node(term);
        let precedence = match node {
            Node::Sum => Precedence::Union,
            Node::Both | Node::AtLeast { part: Part::Whole, .. } => Precedence::Both,
            Node::Concat(..) => Precedence::Concat,
            Node::Not(_) | Node::Repeat { .. } => Precedence::Unary,
            _ => Precedence::Atom,
        };
        self.deriver.fuel.spend(4)?;
        out.extend((precedence < needed).then_some('('));
        match node {
            Node::Empty => out.push_str("[]"),
            Node::Epsilon | Node::Member(_) => out.push_str("()"),
            Node::Symbols(label) => {
                let class = self.class(self.deriver.labels.classes(label));
                self.deriver.fuel.spend(10 + 4 * class.len())?;
                push_word(out, &class);
            }
            Node::Concat(..) => {
                while let Node::Concat(head, tail) = self.deriver.terms.node(term) {
                    self.write(head, Precedence::Unary, out)?;
                    term = tail;
                }
                self.write(term, Precedence::Unary, out)?;
            }
            Node::Sum | Node::Both => {
                let (sign, needed) = if precedence == Precedence::Union {
                    (" | ", Precedence::Both)
                } else {
                    (" & ", Precedence::Concat)
                };
                for (at, member) in self.deriver.terms.members(term).into_iter().enumerate() {
                    out.push_str(if at > 0 { sign } else { "" });
                    self.write(member, needed, out)?;
                }
            }
            Node::Interleave(one, other) => {
                push_name(out, "interleave!(");
                self.write(one, Precedence::Union, out)?;
                self.call(", ", other, out)?;
            }
            Node::Not(operand) => {
                out.push('~');
                self.write(operand, Precedence::Unary, out)?;
            }
            Node::Repeat { body, min, max } => {
                self.write(body, Precedence::Atom, out)?;
                out.push_str(&counts(min, max));
            }
            Node::Similar { function, bound, operand } => {
                let name = &self.deriver.labels.functions[function as usize].name;
                self.deriver.fuel.spend(name.len())?;
                self.call(&format!("{name}<{bound}>("), operand, out)?;
            }
            Node::Within { bound, body } => self.call(&format!("within!({bound}, "), body, out)?,
            Node::AtLeast { symbols, part: Part::Prefix, body } => {
                self.call(&format!("prefix!({symbols}, "), body, out)?
            }
            Node::AtLeast { symbols, body, .. } => {
                self.write(body, Precedence::Concat, out)?;
                out.push_str(&format!(" & .{{{symbols},}}"));
            }
            Node::Assertion(assertion) => push_name(out, &self.assertion(assertion)),
        }
        out.extend((precedence < needed).then_some(')'));
        Ok(())
    }

    /// Writes `opening`, then `operand`, and then a closing parenthesis.
    fn call(&mut self, opening: &str, operand: Term, out: &mut String) -> Fueled<()> {
        push_name(out, opening);
        self.write(operand, Precedence::Union, out)?;
        out.push(')');
        Ok(())
    }

    /// An assertion is one of those that have a name, or a union of them.
    fn assertion(&self, assertion: Assertion) -> String {
        let named = positions::named().filter(|named| {
            named.1.or(assertion) == assertion
                && !(self.alphabet.bytes && named.0.starts_with("(?u"))
        });
        let mut named: Vec<(String, Assertion)> = named.collect();
        if let Some(same) = named.iter().position(|named| named.1 == assertion) {
            named = [named.swap_remove(same)].into();
        }
        match &named.iter().map(|named| named.0.as_str()).collect::<Vec<_>>().join("|")[..] {
            sign @ ("^" | "$") => sign.into(),
            regex => format!("re!(r\"{regex}\")"),
        }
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

/// Keeps a name apart from the symbols before it.
fn push_name(out: &mut String, name: &str) {
    out.extend(out.ends_with(|last: char| !matches!(last, '(' | ' ' | '~')).then_some(' '));
    out.push_str(name);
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

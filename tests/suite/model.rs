//! Random patterns, and their distances straight from the definitions, with no automata.

use std::collections::BTreeMap;

use fastrand::Rng;

/// One symbol of every kind that the patterns tell apart. The last is never named.
const CHARACTERS: [u32; 8] = [0x61, 0x62, 0x41, 0x42, 0xE9, 0xC9, 0xFFFD, 0x7A];
const BYTES: [u32; 8] = [0x61, 0x62, 0x41, 0x42, 0xE9, 0xC9, 0x00, 0x7A];
const ANY: u8 = u8::MAX;

/// A set of symbols is a bit for each, and `None` is the empty word.
type Rule = (Option<u8>, Option<u8>, u32);

enum Expr {
    Set(u8),
    Epsilon,
    Union(Box<Expr>, Box<Expr>),
    Concat(Box<Expr>, Box<Expr>),
    Both(Box<Expr>, Box<Expr>),
    Not(Box<Expr>),
    Repeat(Box<Expr>, u32, Option<u32>),
    Similar(char, u32, Box<Expr>),
}

pub struct Model {
    pub directives: String,
    pub expression: String,
    pub bytes: bool,
    /// How many of the pairs a/A, b/B and é/É fold together.
    folded_pairs: usize,
    alphabet: u8,
    rules: Vec<Rule>,
    expr: Expr,
}

pub type Memo = BTreeMap<(usize, u64), Option<u32>>;

impl Model {
    pub fn random(rng: &mut Rng) -> Self {
        let (bytes, case) = (rng.u8(..4) == 0, rng.usize(..4).saturating_sub(1));
        let folded_pairs = [0, 2, if bytes { 2 } else { 3 }][case];
        let directives = String::from(if bytes { "bytes; " } else { "" })
            + ["", "ignore_ascii_case; ", "ignore_case; "][case];
        let mut model = Self {
            directives,
            expression: String::new(),
            bytes,
            folded_pairs,
            alphabet: ANY,
            rules: Vec::new(),
            expr: Expr::Epsilon,
        };
        if rng.u8(..4) == 0 {
            model.directives += &format!("alphabet [a b {}]; ", model.symbol(4));
            model.alphabet = model.widen(0b1_0011);
        }
        model.declare_costs(rng);
        (model.expr, model.expression) = model.expr(rng, 4, 2);
        model
    }

    /// The longest input that the model measures quickly. Free edits multiply the candidates.
    pub fn longest_input(&self) -> usize {
        if self.expression.contains("C<") && self.rules.iter().any(|rule| rule.2 == 0) {
            2
        } else {
            4
        }
    }

    pub fn text(&self) -> String {
        format!("{}{}", self.directives, self.expression)
    }

    fn symbol(&self, index: usize) -> String {
        if self.bytes {
            format!("b'\\x{:02X}'", BYTES[index])
        } else {
            format!("'\\u{{{:X}}}'", CHARACTERS[index])
        }
    }

    fn widen(&self, set: u8) -> u8 {
        let pairs = [0b101, 0b1010, 0b11_0000].into_iter().take(self.folded_pairs);
        pairs.fold(set, |set, pair| if set & pair != 0 { set | pair } else { set }) & self.alphabet
    }

    fn set(&self, rng: &mut Rng, in_regex: bool) -> (u8, String) {
        let named = loop {
            let index = if rng.bool() { rng.usize(..2) } else { rng.usize(..7) };
            if self.alphabet >> index & 1 == 1 {
                break index;
            }
        };
        let (one, symbol) = (self.widen(1 << named), self.symbol(named));
        match rng.u8(..if in_regex { 12 } else { 10 }) {
            0 => (self.alphabet, ".".into()),
            1 => (self.alphabet & !one, format!("[^{symbol}]")),
            2 => (self.widen(0b11), "[a-b]".into()),
            3 => (self.widen(0b1100) | one, format!("[A-B {symbol}]")),
            10 => (self.alphabet & !self.widen(1), "re!(\"(?s)[^a]\")".into()),
            11 => (self.widen(0b1010), "re!(\"(?i)b\")".into()),
            _ => (one, symbol),
        }
    }

    fn declare_costs(&mut self, rng: &mut Rng) {
        let mut texts = Vec::new();
        while texts.is_empty() || rng.u8(..4) > 0 {
            let mut side = || match rng.u8(..4) {
                0 => (None, "()".into()),
                _ => Some(self.set(rng, false)).map(|(set, text)| (Some(set), text)).unwrap(),
            };
            let ((seen, left), (wanted, right)) = (side(), side());
            // Free omissions would let the model's list of candidates grow for ever.
            let cost = rng.u32(u32::from(seen.is_none())..3);
            let before = self.cost_matrix();
            self.rules.push((seen, wanted, cost));
            if self.cost_matrix() != before {
                texts.push(format!("{left} -> {right}: {cost}"));
            }
        }
        self.directives += &format!("cost C = {{ {} }}; cost R = symmetric(H); ", texts.join(", "));
    }

    fn cost_matrix(&self) -> Vec<Option<u32>> {
        let sides = || self.symbols().map(Some).chain([None]);
        sides().flat_map(|seen| sides().map(move |wanted| self.cost('C', seen, wanted))).collect()
    }

    fn expr(&self, rng: &mut Rng, depth: u32, operators: u32) -> (Expr, String) {
        let choice = if depth == 0 { rng.u8(..2) * 100 } else { rng.u8(..16) };
        let child = |rng: &mut Rng, operators| {
            let (expr, text) = self.expr(rng, depth - 1, operators);
            (Box::new(expr), format!("({text})"))
        };
        match choice {
            1..=7 => {
                let ((left, first), (right, second)) =
                    (child(rng, operators), child(rng, operators));
                match choice {
                    1 => (Expr::Both(left, right), format!("{first} & {second}")),
                    2 | 3 => (Expr::Union(left, right), format!("{first} + {second}")),
                    _ => (Expr::Concat(left, right), format!("{first} {second}")),
                }
            }
            8 => Some(child(rng, operators))
                .map(|(inner, text)| (Expr::Not(inner), format!("~{text}")))
                .unwrap(),
            9 | 10 => {
                let (inner, text) = child(rng, operators);
                let signs = [
                    (0, None, "*"),
                    (0, Some(1), "?"),
                    (1, None, "{1,}"),
                    (2, Some(2), "{2}"),
                    (1, Some(3), "{1,3}"),
                ];
                let (min, max, sign) = signs[rng.usize(..5)];
                (Expr::Repeat(inner, min, max), text + sign)
            }
            11..=15 if operators > 0 => {
                let (name, bound) = (
                    rng.choice("HLDITCCR".chars().collect::<Vec<_>>()).unwrap(),
                    rng.u32(..=operators).max(u32::from(rng.bool())),
                );
                let (inner, text) = child(rng, operators - bound.max(1));
                (Expr::Similar(name, bound, inner), format!("{name}<{bound}>{text}"))
            }
            _ if rng.u8(..20) == 0 => (Expr::Epsilon, "()".into()),
            _ => Some(self.set(rng, true)).map(|(set, text)| (Expr::Set(set), text)).unwrap(),
        }
    }

    /// Random input as bytes, and as the model's symbols. U+FFFD is often invalid UTF-8.
    pub fn input(&self, rng: &mut Rng, longest: usize) -> (Vec<u8>, Vec<u8>) {
        let symbols: Vec<u8> = (0..rng.usize(..=longest))
            .map(|_| if rng.bool() { rng.u8(..2) } else { rng.u8(..8) })
            .collect();
        let encode = |&symbol: &u8| match symbol as usize {
            index if self.bytes => vec![BYTES[index] as u8],
            6 if rng.bool() => {
                [&b"\xFF"[..], b"\xE2\x82", b"\xF0\x9F\xA6", b"\xC3"][rng.usize(..4)].to_vec()
            }
            index => char::from_u32(CHARACTERS[index]).unwrap().to_string().into_bytes(),
        };
        (symbols.iter().flat_map(encode).collect(), symbols)
    }

    fn symbols(&self) -> impl Iterator<Item = u8> {
        (0..8).filter(|symbol| self.alphabet >> symbol & 1 == 1)
    }

    fn cost(&self, name: char, seen: Option<u8>, wanted: Option<u8>) -> Option<u32> {
        let fits = |side: Option<u8>, symbol: Option<u8>| match (side, symbol) {
            (Some(set), Some(symbol)) => set >> symbol & 1 == 1,
            _ => side.is_none() && symbol.is_none(),
        };
        match (name, seen, wanted) {
            _ if seen == wanted => Some(0),
            ('C', ..) => self
                .rules
                .iter()
                .find(|rule| fits(rule.0, seen) && fits(rule.1, wanted))
                .map(|rule| rule.2),
            ('L' | 'T', ..) | ('H' | 'R', Some(_), Some(_)) | ('D', None, _) | ('I', _, None) => {
                Some(1)
            }
            _ => None,
        }
    }

    pub fn distance(&self, word: &[u8], memo: &mut Memo) -> Option<u32> {
        let inside = word.iter().all(|symbol| self.alphabet >> symbol & 1 == 1);
        inside.then(|| self.measure(&self.expr, word, memo))?
    }

    fn measure(&self, expr: &Expr, word: &[u8], memo: &mut Memo) -> Option<u32> {
        let key = (
            expr as *const Expr as usize,
            word.iter().fold(1, |key, &symbol| key * 8 + u64::from(symbol)),
        );
        if let Some(&known) = memo.get(&key) {
            return known;
        }
        let mut of = |expr, word: &[u8]| self.measure(expr, word, memo);
        let distance = match expr {
            Expr::Set(set) => matches!(word, [only] if set >> only & 1 == 1).then_some(0),
            Expr::Epsilon => word.is_empty().then_some(0),
            Expr::Union(left, right) => of(left, word).into_iter().chain(of(right, word)).min(),
            Expr::Both(left, right) => {
                of(left, word).and_then(|first| Some(first + of(right, word)?))
            }
            Expr::Concat(left, right) => (0..=word.len())
                .filter_map(|cut| Some(of(left, &word[..cut])? + of(right, &word[cut..])?))
                .min(),
            Expr::Not(inner) => of(inner, word).is_none().then_some(0),
            Expr::Repeat(body, min, max) => {
                self.repeated(body, *min, max.unwrap_or(min + word.len() as u32), word, memo)
            }
            Expr::Similar(name, bound, inner) => {
                let mut near = Vec::new();
                self.align(*name, word, *bound, 0, &mut Vec::new(), &mut near);
                near.iter().filter_map(|(other, cost)| Some(cost + of(inner, other)?)).min()
            }
        };
        memo.insert(key, distance);
        distance
    }

    fn repeated(
        &self,
        body: &Expr,
        min: u32,
        max: u32,
        word: &[u8],
        memo: &mut Memo,
    ) -> Option<u32> {
        if min == 0 && word.is_empty() {
            return Some(0);
        }
        let cuts = (usize::from(min == 0)..=word.len()).filter(|_| max > 0);
        cuts.filter_map(|cut| {
            Some(
                self.measure(body, &word[..cut], memo)?
                    + self.repeated(body, min.saturating_sub(1), max - 1, &word[cut..], memo)?,
            )
        })
        .min()
    }

    /// Lists every word that `seen` can stand for within `bound`, once for each alignment.
    fn align(
        &self,
        name: char,
        seen: &[u8],
        bound: u32,
        spent: u32,
        wanted: &mut Vec<u8>,
        near: &mut Vec<(Vec<u8>, u32)>,
    ) {
        if seen.is_empty() {
            near.push((wanted.clone(), spent));
        }
        if spent == bound && name != 'C' {
            near.push(([wanted, seen].concat(), spent));
            return;
        }
        let mut steps = Vec::new();
        for read in [None].into_iter().chain(seen.first().map(|&first| Some(first))) {
            for symbol in self.symbols().map(Some).chain(read.map(|_| None)) {
                steps.extend(
                    self.cost(name, read, symbol)
                        .map(|cost| (usize::from(read.is_some()), Vec::from_iter(symbol), cost)),
                );
            }
        }
        if let ('T', [first, second, ..]) = (name, seen) {
            steps.push((2, vec![*second, *first], 1));
        }
        for (read, symbols, cost) in steps.into_iter().filter(|step| spent + step.2 <= bound) {
            wanted.extend(&symbols);
            self.align(name, &seen[read..], bound, spent + cost, wanted, near);
            wanted.truncate(wanted.len() - symbols.len());
        }
    }
}

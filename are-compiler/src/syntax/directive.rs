//! The directives before a pattern.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::class::SymbolReader;
use super::costs::Costs;
use super::fold;
use super::lexer::TokenKind;
use super::origin::Origin;
use super::parser::{Parser, Slot};
use super::settings::{
    CORE_ONLY, DIRECTIVES, FORMS, FastPath, OptimizeFor, SMALL_PLAN, Settings, WITHOUT,
};
use super::tokens::TokenCursor;
use crate::base::error::{Error, Result, Span, abridged};
use crate::base::limits::Fuel;
use crate::base::map::sorted;
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::{Alphabet, Case};
use crate::expr::fold::Folds;
use crate::expr::names::Names;

/// One directive, before its value has been read.
#[derive(Clone)]
struct Statement<'a> {
    keyword: &'a str,
    span: Span,
    /// The positions of the token after the keyword, and of the `;`.
    value: usize,
    semicolon: usize,
}

impl Statement<'_> {
    /// Directives are read in this order, as each reads its symbols as the earlier ones have left them.
    fn rank(&self) -> u8 {
        match self.keyword {
            "fold" | "word_symbols" => 0,
            "protect" => 2,
            "cost" => 3,
            "let" => 4,
            _ => 1,
        }
    }
}

/// The place of the directive with this keyword, if there is one.
fn place_of(statements: &[Statement<'_>], keyword: &str) -> Option<Span> {
    statements.iter().find(|given| given.keyword == keyword).map(|given| given.span.clone())
}

/// Reads every statement that ends in `;`. Their order does not matter, except that a cost
/// function or a `let` is declared before another is made from it.
pub(super) fn parse(
    tokens: &mut TokenCursor<'_>,
    origin: Origin<'_>,
    default: OptimizeFor,
    fuel: &mut Fuel,
) -> Result<Settings> {
    let statements = statements(tokens, origin)?;
    let body = tokens.position;
    let find = |keyword| place_of(&statements, keyword);
    let alphabet = alphabet_of(&statements)?;
    let mut folds = built_in_folds(&statements, &alphabet)?;
    // The core needs the interpreter for long searches, and `require_dfa` may leave no room for it.
    let is_switched = option_env!("ARE_CORE_ONLY") == Some("1") && find("require_dfa").is_none();
    let mut settings = Settings {
        costs: Costs::new(alphabet),
        max_table_bytes: None,
        require_dfa: find("require_dfa"),
        disjoint: find("disjoint"),
        // Tokens are fed one at a time, so no engine or prefilter that reads text is of use.
        is_core_only: find(CORE_ONLY).or(find("tokens")).is_some() || is_switched,
        optimize_for: Cell::new(find(SMALL_PLAN).map_or(default, |_| OptimizeFor::Size)),
        without: None,
        max_scratch_bytes: None,
        definitions: Vec::new(),
        supplied_bounds: RefCell::default(),
        items: Vec::new(),
        declared: Vec::new(),
        is_for_a_small_chip: false,
    };
    for statement in sorted(&statements, |one, other| one.rank().cmp(&other.rank())) {
        let Statement { keyword, span, value, semicolon } = statement.clone();
        tokens.position = value;
        // `fold` and `alphabet` take their symbols as they are written. All that follows is folded.
        if ["protect", "cost", "let"].contains(&keyword) && !folds.is_empty() {
            settings.costs.alphabet.folds = core::mem::take(&mut folds);
        }
        match keyword {
            "fold" => fold::rules(
                tokens,
                &mut SymbolReader { alphabet: settings.alphabet(), fuel },
                &mut folds,
            )?,
            "max_table_bytes" => {
                let help = "write a number of bytes, as in `max_table_bytes = 65536;`";
                tokens.expect('=', help)?;
                settings.max_table_bytes =
                    Some(tokens.number("a table size", u32::MAX, help)? as usize);
            }
            "optimize_for" | "max_scratch_bytes" if matches!(origin, Origin::Text(_)) => {
                let message = format!("`{keyword}` works only in the `are!` macro");
                let help = "remove it: a pattern that is compiled at run time has its tables on the heap, and `max_table_bytes` limits those";
                return Err(Error::new(span, message, help));
            }
            WITHOUT => settings.without = Some(fast_path(tokens)?),
            "optimize_for" => settings.optimize_for.set(optimize_for(tokens)?),
            "max_scratch_bytes" => {
                let help = "write a number of bytes, as in `max_scratch_bytes = 512;`";
                tokens.expect('=', help)?;
                let limit = tokens.number("a size", u32::MAX, help)?;
                settings.max_scratch_bytes = Some((limit, tokens.since(span.start)));
            }
            "alphabet" => {
                settings.costs.alphabet.symbols =
                    SymbolReader { alphabet: settings.alphabet(), fuel }.class(tokens)?.set;
                if settings.alphabet().symbols.is_empty() {
                    let help = "list its symbols, as in `alphabet [acgt];`";
                    let message = "the alphabet is empty";
                    return Err(Error::new(tokens.since(span.start), message, help));
                }
            }
            "word_symbols" => {
                let symbols = word_symbols(&settings, tokens, semicolon, origin, fuel)?;
                settings.costs.alphabet.word_symbols = Some(symbols);
            }
            "protect" => {
                let class = SymbolReader { alphabet: settings.alphabet(), fuel }.class(tokens)?;
                settings.costs.protected = Some(class.set);
            }
            "cost" => settings.costs.declare(tokens, origin, fuel)?,
            "let" => define(&mut settings, tokens, semicolon, origin, fuel)?,
            // The macro takes its list out before the text is read.
            "words" => {
                let help = "in the macro, write `words = [\"add\", \"commit\"];`; at run time, use `PatternSet::from_words`";
                let message = "`words` needs a list, and works only in the `are!` macro";
                return Err(Error::new(span, message, help));
            }
            _ => {}
        }
        tokens.expect(';', "end each directive with `;`")?;
    }
    if !folds.is_empty() {
        settings.costs.alphabet.folds = folds;
    }
    tokens.position = body;
    Ok(settings)
}

/// What a symbol is, and which cases are alike.
fn alphabet_of(statements: &[Statement<'_>]) -> Result<Alphabet> {
    let find = |keyword| place_of(statements, keyword);
    let case = match (find("ignore_case"), find("ignore_ascii_case")) {
        (Some(_), _) => Case::Ignore,
        (_, Some(_)) => Case::IgnoreAscii,
        _ => Case::Exact,
    };
    let mut alphabet = Alphabet::new(find("bytes").is_some(), case);
    if find("tokens").is_some() {
        for (other, help) in [
            ("bytes", "remove one of them"),
            ("ignore_case", "write `ignore_ascii_case;`, or fold the tokens before matching"),
            ("ignore_accents", "fold the tokens before matching"),
            ("normalize", "normalize the tokens before matching"),
            ("word_symbols", "remove it: a token is a whole word already"),
            (
                "fold",
                "list the tokens that are alike in a class, or give them one name before matching",
            ),
        ] {
            if let Some(span) = find(other) {
                return Err(Error::new(span, format!("`{other}` cannot go with `tokens`"), help));
            }
        }
        alphabet.case = Case::Exact;
        alphabet.names = Some(Names::new(case != Case::Exact));
    }
    Ok(alphabet)
}

/// The folding that `ignore_accents` and `normalize` ask for.
fn built_in_folds(statements: &[Statement<'_>], alphabet: &Alphabet) -> Result<Folds> {
    let find = |keyword| place_of(statements, keyword);
    let mut folds = Folds::default();
    if let Some(span) = find("ignore_accents") {
        if alphabet.bytes {
            let help = r"remove `bytes` to read UTF-8, or name the bytes of your encoding, as in `fold { b'\xE9' -> e };`";
            return Err(Error::new(
                span,
                "`ignore_accents` cannot go with `bytes`, as a byte has no accent",
                help,
            ));
        }
        folds.ignores_accents = true;
    }
    if let Some(span) = find("normalize") {
        if alphabet.bytes {
            let message = "`normalize` cannot go with `bytes`, as it is about Unicode's characters";
            return Err(Error::new(
                span,
                message,
                "remove `bytes` to read UTF-8, or list your own rules in `fold`",
            ));
        }
        folds.normalizes = true;
    }
    Ok(folds)
}

/// Reads a class or an `re!` of one, up to the token at `semicolon`.
fn word_symbols(
    settings: &Settings,
    tokens: &mut TokenCursor<'_>,
    semicolon: usize,
    origin: Origin<'_>,
    fuel: &mut Fuel,
) -> Result<SymbolSet> {
    const HELP: &str = r#"write one class, as in `word_symbols [0-9 a-z];` or `word_symbols re!(r"[\p{Latin}\d]");`"#;
    if !tokens.is('[') && tokens.word().is_none_or(|(word, _)| word != "re") {
        return Err(tokens.expected("a class", HELP));
    }
    let start = tokens.span().start;
    tokens.position = semicolon;
    let text = TokenCursor::new(tokens.text, start..tokens.span().start)?;
    let class = Parser::new(text, settings, origin, Slot::None, fuel).all()?;
    let Some(symbols) = class.symbols() else {
        return Err(Error::new(
            tokens.since(start),
            "`word_symbols` takes a class of single symbols",
            HELP,
        ));
    };
    let line_breaks = SymbolSet::single('\n'.into()).union(&SymbolSet::single('\r'.into()));
    Ok(symbols.without(&line_breaks))
}

/// Reads `=` and the name of a filter or an index.
fn fast_path(tokens: &mut TokenCursor<'_>) -> Result<FastPath> {
    let help = format!("`{WITHOUT}` is for the benchmarks of `are`: remove it");
    tokens.expect('=', &help)?;
    let name = tokens.word().map(|(name, _)| name);
    let known = FastPath::NAMES.iter().find(|known| Some(known.0) == name);
    let &(_, path) = known.ok_or_else(|| tokens.expected("a filter or an index", &help))?;
    tokens.take_word();
    Ok(path)
}

/// Reads `= size` or `= speed`.
fn optimize_for(tokens: &mut TokenCursor<'_>) -> Result<OptimizeFor> {
    const HELP: &str = "write `optimize_for = size;` or `optimize_for = speed;`";
    tokens.expect('=', HELP)?;
    let goal = match tokens.word() {
        Some(("size", _)) => OptimizeFor::Size,
        Some(("speed", _)) => OptimizeFor::Speed,
        Some((other, span)) => {
            let message = format!("`optimize_for` has no value `{}`", abridged(other));
            return Err(Error::new(span, message, HELP));
        }
        None => return Err(tokens.expected("`size` or `speed`", HELP)),
    };
    tokens.take_word();
    Ok(goal)
}

fn statements<'a>(tokens: &mut TokenCursor<'a>, origin: Origin<'_>) -> Result<Vec<Statement<'a>>> {
    let mut statements: Vec<Statement<'a>> = Vec::new();
    while let Some(next) = tokens.after_next(';') {
        let Some((keyword, span)) = tokens.word().filter(|(word, _)| {
            DIRECTIVES.contains(word) || [CORE_ONLY, SMALL_PLAN, WITHOUT].contains(word)
        }) else {
            return Err(not_a_directive(tokens, next, origin));
        };
        if !["cost", "let"].contains(&keyword)
            && statements.iter().any(|earlier| earlier.keyword == keyword)
        {
            return Err(Error::new(span, format!("`{keyword}` is given twice"), "remove one"));
        }
        tokens.take_word();
        statements.push(Statement { keyword, span, value: tokens.position, semicolon: next - 1 });
        tokens.position = next;
    }
    Ok(statements)
}

/// The error for what stands before the `;` that is just before `next`.
fn not_a_directive(tokens: &mut TokenCursor<'_>, next: usize, origin: Origin<'_>) -> Error {
    if let Some(error) = tokens.item_in_text(origin) {
        return error;
    }
    let help = format!(
        "only directives end in `;`, and they are `{}`; the symbol is written `';'`",
        DIRECTIVES.join("`, `")
    );
    let error = tokens.expected("a directive", &help);
    let is_word =
        tokens.word().is_some() && matches!(tokens.after_word(), Some(';' | '=' | '[') | None);
    while tokens.position < next - 1 {
        if let Some((word, span)) =
            tokens.whole_word().filter(|(word, _)| !is_word && DIRECTIVES.contains(word))
        {
            return directive_too_late(word, span);
        }
        tokens.advance();
    }
    let semicolon = tokens.span();
    tokens.advance();
    match (tokens.word(), tokens.peek(), origin) {
        (Some((word, span)), ..) if DIRECTIVES.contains(&word) && !is_word => {
            directive_too_late(word, span)
        }
        (_, TokenKind::End, Origin::MacroExpression | Origin::Text(_)) => Error::new(
            semicolon,
            "a pattern does not end in `;`",
            "remove it, or write `';'` for the symbol",
        ),
        _ => error,
    }
}

fn directive_too_late(keyword: &str, span: Span) -> Error {
    Error::new(
        span,
        format!("the directive `{keyword}` comes after the pattern"),
        "move it before the pattern, and end it with `;`",
    )
}

/// Reads `name = expression`, up to the token at `semicolon`.
fn define(
    settings: &mut Settings,
    tokens: &mut TokenCursor<'_>,
    semicolon: usize,
    origin: Origin<'_>,
    fuel: &mut Fuel,
) -> Result<()> {
    const HELP: &str = "write `let digits = [0-9]{1,};`, and then `digits!` wherever it is wanted";
    let Some((name, span)) =
        tokens.word().filter(|(name, _)| !name.starts_with(char::is_numeric) && *name != "_")
    else {
        return Err(tokens.expected("a name", HELP));
    };
    if FORMS.contains(&name)
        || name == "lines"
        || settings.definitions.iter().any(|known| known.0 == name)
    {
        let help = "choose another name";
        return Err(Error::new(span, format!("there is already a `{}!`", abridged(name)), help));
    }
    tokens.take_word();
    tokens.expect('=', HELP)?;
    let start = tokens.span().start;
    tokens.position = semicolon;
    let text = start..tokens.span().start;
    // Read once now, so that a fault shows even if it is never used.
    let body = TokenCursor::new(tokens.text, text.clone())?;
    Parser::new(body, settings, origin, Slot::of_length(1), fuel).all()?;
    settings.definitions.push((name.into(), text));
    Ok(())
}

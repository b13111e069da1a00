//! Warnings, for patterns that are valid but probably do not mean what their author thinks.

use super::lexer::TokenKind;
use super::origin::Origin;
use super::parser::Parser;
use super::settings::{FORMS, HIDEABLE_FORMS};
use crate::base::error::{Span, abridged};

impl Parser<'_, '_> {
    /// Looks at the `+` that was just read, which has something after it.
    pub fn check_union_sign(&mut self, sign: Span) {
        let Some(before) = self.tokens.text[..sign.start].chars().next_back() else { return };
        // The paper writes `(aba+abb)+c`, with no quotes or classes and the same space on both sides.
        let group = self.tokens.text[..sign.start].rsplit('(').next().unwrap_or_default();
        let is_as_in_the_paper = before.is_alphanumeric()
            || before == '*'
            || (before == ')' && !group.contains(['[', '"', '\'', '.']));
        if !before.is_whitespace() && (!is_as_in_the_paper || !self.tokens.touches_previous(0)) {
            let message =
                "`+` is union here, so this matches either what is before it or what is after it";
            self.notes.warn(sign, message, "for one or more, write `{1,}`; for union, write `|`");
        }
    }

    /// Looks at the factor that is about to be read.
    pub fn check_factor(&mut self, follows_another: bool) {
        if self.tokens.is('.') {
            return self.check_dot();
        } else if self.settings.has_tokens() {
            return self.check_token();
        }
        let tokens = &self.tokens;
        if follows_another
            && tokens.is('~')
            && matches!(tokens.token(1).kind, TokenKind::Bare('0'..='9', _))
        {
            let span = tokens.span().start..tokens.token(1).span.end;
            let help = "edits are allowed by an operator around the text, as in `L<2>(\"hello\")`; for the complement, write `~'2'`";
            return self.notes.warn(
                span,
                "`~` is a complement, so this matches anything but that digit",
                help,
            );
        }
        if let TokenKind::Quoted(quoted) = tokens.peek() {
            return self.check_quoted(&quoted.clone());
        }
        let Some((word, span)) =
            tokens.whole_word().filter(|_| !matches!(tokens.after_word(), Some('<' | '!')))
        else {
            return;
        };
        let length = word.chars().count();
        if let (1, &TokenKind::Bare(only, _)) = (length, tokens.peek()) {
            self.check_dropped(only, span.clone());
        }
        let tokens = &self.tokens;
        let shown = abridged(word);
        let name = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
        if self.is_call(length)
            && [word, name].iter().any(|name| self.settings.costs.is_name(name, self.origin))
        {
            let message =
                format!("this matches the letters `{shown}`, and then what is in the parentheses");
            let name =
                if self.settings.costs.is_name(word, self.origin) { shown } else { abridged(name) };
            self.notes.warn(span, message, format!("an operator has its bound in angle brackets, as in `{name}<1>(…)`; for the letters, quote them"));
        } else if tokens.is_ahead(length, '(')
            && (FORMS.contains(&word) || HIDEABLE_FORMS.contains(&word))
        {
            let message =
                format!("this matches the letters `{shown}`, and then what is in the parentheses");
            self.notes.warn(
                span,
                message,
                format!("write `{shown}!(…)`; for the letters, quote them"),
            );
        } else if word != self.item && self.settings.items.iter().any(|item| item == word) {
            let help = format!(
                "for the pattern of an earlier item, write `{shown}!`; for the letters, write `\"{shown}\"`"
            );
            self.notes.warn(
                span,
                format!("this matches the letters of `{shown}`, not the item of that name"),
                help,
            );
        } else if ["c", "cr"].contains(&word)
            && tokens.touches_previous(length)
            && tokens.text[span.end..].starts_with(['"', '#'])
        {
            self.notes.warn(
                span,
                "this matches the letter `c`, and then the text",
                "drop the `c`; for the letter, add a space after it",
            );
        } else if let Some(next) =
            self.next_word(length).filter(|_| length > 1 && word.chars().all(char::is_alphabetic))
        {
            let both = abridged(&tokens.text[span.start..next.end]);
            let message = format!(
                "spaces between bare letters mean nothing, so this matches `{}`",
                both.replace(' ', "")
            );
            self.notes.warn(
                span.start..next.end,
                message,
                format!("to match the space, quote the text: `\"{both}\"`"),
            );
        }
    }

    /// Under `tokens` any word is a token, so only a missing `!` or bound is worth a warning.
    fn check_token(&mut self) {
        let Some((word, span)) =
            self.tokens.whole_word().filter(|_| self.tokens.after_word() == Some('('))
        else {
            return;
        };
        let meant = match word {
            "within" | "prefix" | "suffix" | "interleave" => "!(…)",
            _ if self.settings.costs.is_name(word, self.origin) => "<1>(…)",
            _ => return,
        };
        let word = abridged(word);
        let message =
            format!("this matches the token `{word}`, and then what is in the parentheses");
        self.notes.warn(span, message, format!("write `{word}{meant}`; for the token, quote it"));
    }

    /// Whether what is `ahead` reads as the arguments of a call, and not as the paper's `T(a+b)`.
    fn is_call(&self, ahead: usize) -> bool {
        let is_long = |ahead: usize| self.next_word(ahead).is_some_and(|span| span.len() > 2);
        let is_argument = match self.tokens.token(ahead + 1).kind {
            TokenKind::Bare(first, _) => {
                first.is_ascii_digit()
                    || first == '_'
                    || is_long(ahead + 1)
                    || self.is_form(ahead + 1)
            }
            ref other => matches!(other, TokenKind::Quoted(_) | TokenKind::Punct('[')),
        };
        self.tokens.is_ahead(ahead, '(') && (is_argument || ahead > 1)
    }

    fn is_form(&self, ahead: usize) -> bool {
        matches!(self.tokens.token(ahead).kind, TokenKind::Bare(_, end) if self.tokens.text[end..].trim_start().starts_with(['!', '<']))
    }

    /// The word of two or more bare letters that is `ahead`.
    fn next_word(&self, ahead: usize) -> Option<Span> {
        let token = self.tokens.token(ahead);
        let TokenKind::Bare(first, end) = token.kind else { return None };
        (first.is_alphabetic() && end > token.span.end && !self.is_form(ahead))
            .then_some(token.span.start..end)
    }

    /// Looks at the class that was just read, from the token at `first` on.
    pub fn check_class(&mut self, first: usize, span: Span) {
        let inside = &self.tokens.text[span.start + 1..span.end - 1];
        let members = inside.strip_prefix('^').unwrap_or(inside);
        // The macro cannot see spaces, and `[ a b ]` is only roomy.
        let is_lopsided = members.starts_with(' ') != members.ends_with(' ') || members == " ";
        if self.settings.has_tokens() {
            return;
        }
        self.check_digits_in_class(first, span.clone());
        let means_a_space =
            is_lopsided && matches!(self.origin, Origin::Text(_)) && !members.contains("' '");
        if inside.trim() == "^" || means_a_space {
            let message = "spaces in a class mean nothing, so the space is not one of its symbols";
            self.notes.warn(
                span,
                message,
                "quote it, as in `[^' ']` or `[a-z ' ']`; for any symbol, write `.`",
            );
        }
    }

    /// Looks at the operand that was just read, from the token at `first` on.
    pub fn check_operand(&mut self, first: usize, span: Span) {
        if self.tokens.position == first + 2 {
            let message = "this operator has nothing in it, so it matches any symbols that its bound can pay for";
            let help = "put its operand in the parentheses, as in `T<2>(\"word\")`; for the empty word, write `T<2>(())`";
            return self.notes.warn(span, message, help);
        }
        // The paper's words have the first few letters, and a sequence of bases is all capitals.
        let is_name = |word: &str| {
            word.chars().count() > 2
                && word.contains(|letter: char| letter.is_lowercase() && letter > 'd')
        };
        let last = self.tokens.position;
        let mut previous = None::<Span>;
        let mut are_steps = false;
        for position in first..last {
            self.tokens.position = position;
            let word = self.tokens.whole_word().filter(|(word, _)| is_name(word));
            if let Some((_, word)) =
                word.filter(|_| !matches!(self.tokens.after_word(), Some('<' | '!' | ':')))
            {
                // A mere list of alternatives, such as `cat | dog`, does mean letters.
                let is_listed = |before: Span| {
                    ["|", "+"].contains(&self.tokens.text[before.end..word.start].trim())
                };
                are_steps |=
                    previous.replace(word.clone()).is_some_and(|before| !is_listed(before));
            }
        }
        self.tokens.position = last;
        if are_steps && !self.settings.has_tokens() {
            let message = "the bound counts edits of letters here, and not of whole words";
            self.notes.warn(span, message, "to make each word one symbol, start the pattern with `tokens;`; for the letters, quote them");
        }
    }

    /// Looks at the whole pattern, once it has been read.
    pub fn check_laziness(&mut self) {
        if let Some(span) = self.notes.lazy_sign.clone().filter(|_| self.notes.groups.is_empty()) {
            let message = "laziness only decides groups, so this still matches the longest span";
            self.notes.warn(span, message, "exclude what should end the match, as in `<[^>]*>`");
        }
    }
}

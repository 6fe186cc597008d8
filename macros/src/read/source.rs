//! Tokens as text again. `stringify!` makes `[1 .5]` into `[1.5]`, so the gaps come from the spans.

use super::cursor::{CLOSE, OPEN, UNKNOWN};
use super::tokens::{is_punct, trees};
use proc_macro2::{Delimiter, Group, Span, TokenTree};

#[derive(Clone, PartialEq)]
struct Place {
    file: String,
    /// The line and the column.
    start: (usize, usize),
    end: (usize, usize),
}

impl Place {
    fn of(span: Span) -> Self {
        let (start, end) = (span.unwrap(), span.unwrap().end());
        Self { file: start.file(), start: (start.line(), start.column()), end: (end.line(), end.column()) }
    }

    fn holds(&self, inner: &Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}

#[derive(Default)]
pub struct Source {
    pub text: String,
    /// Whether a macro has put tokens between brackets that were written elsewhere.
    pub is_forwarded: bool,
    /// Where in the text each token starts.
    spans: Vec<(usize, Span)>,
}

/// Whether there is a point that is a token of its own, and then a number.
fn has_bare_point(group: &Group) -> bool {
    let tokens = trees(group.stream());
    tokens.windows(2).any(|pair| is_punct(&pair[0], '.') && matches!(pair[1], TokenTree::Literal(_)))
        || tokens.iter().any(|token| matches!(token, TokenTree::Group(inner) if has_bare_point(inner)))
}

/// Whether the first two tokens are parts of `.5` or `1.e-3`, whatever was between them.
fn is_one_number(tokens: &[TokenTree]) -> bool {
    match tokens {
        [_, point, TokenTree::Ident(_), ..] if is_punct(point, '.') => true,
        [point, next, ..] => is_punct(point, '.') && !matches!(next, TokenTree::Punct(_)),
        _ => false,
    }
}

impl Source {
    pub fn of(tokens: &[TokenTree]) -> Self {
        let mut source = Self::default();
        source.sequence(tokens, None);
        source
    }

    fn sequence(&mut self, tokens: &[TokenTree], brackets: Option<&Place>) {
        let mut last: Option<(Place, bool)> = None;
        for (i, token) in tokens.iter().enumerate() {
            let place = Place::of(token.span());
            let is_inside = brackets.is_none_or(|brackets| brackets.holds(&place));
            self.is_forwarded |= !is_inside;
            match last {
                None => {}
                Some((last, _)) if last == place && is_one_number(&tokens[i - 1..]) => {}
                // Tokens that were not written together have no gap to measure.
                Some((last, was_inside))
                    if was_inside != is_inside || last.file != place.file || last.end > place.start =>
                {
                    self.text.push(UNKNOWN)
                }
                Some((last, _)) if last.end.0 < place.start.0 => self.text.push('\n'),
                Some((last, _)) => self.text.extend((last.end.1..place.start.1).map(|_| ' ')),
            }
            self.spans.push((self.text.len(), token.span()));
            match token {
                TokenTree::Group(group) => self.group(group, &place),
                _ => self.text += &token.to_string(),
            }
            last = Some((place, is_inside));
        }
    }

    fn group(&mut self, group: &Group, place: &Place) {
        let tokens = trees(group.stream());
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ('(', ')'),
            Delimiter::Brace => ('{', '}'),
            Delimiter::Bracket => ('[', ']'),
            Delimiter::None => (OPEN, CLOSE),
        };
        // A procedural macro gives all its tokens one span. The compiler still knows most of their gaps.
        let is_generated = tokens.len() > 1 && tokens.iter().all(|token| Place::of(token.span()) == *place);
        self.text.push(open);
        if is_generated && !has_bare_point(group) {
            self.text += &group.stream().to_string().replace('\n', " ");
        } else {
            self.sequence(&tokens, (open != OPEN).then_some(place));
        }
        self.spans.push((self.text.len(), group.span_close()));
        self.text.push(close);
    }

    /// The token at a place in the text.
    pub fn span(&self, at: usize) -> Span {
        let before = self.spans.iter().take_while(|(start, _)| *start <= at);
        before.last().map_or_else(Span::call_site, |(_, span)| *span)
    }

    /// The text on one line.
    pub fn line(&self) -> String {
        let plain = self.text.replace([OPEN, CLOSE], "").replace(UNKNOWN, " ");
        plain.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The start of that line.
    pub fn quoted(&self) -> String {
        let line = self.line();
        match line.char_indices().nth(60) {
            Some((end, _)) => format!("{}..", &line[..end]),
            None => line,
        }
    }
}

//! Splits the text of a grammar into tokens, each with its line and column.
//!
//! Rules are often pasted from a paper, so typeset arrows, quotes and minus signs are read as the
//! plain ones. `//` and `#` start a comment. No token spans lines, and the last is always `End`.

use crate::base::arithmetic::{decimal_prefix, prefix_while};
use crate::base::{Error, Place, Result};

/// The sign that every spelling of a rule's arrow is read as.
pub const ARROW: &str = "~>";

const ARROW_SPELLINGS: [&str; 8] = ["~>", "->", "\\leadsto", "⇝", "↝", "⤳", "→", "⟶"];

/// A longer sign comes before any that it starts with, so the first match is the longest.
const SIGNS: [&str; 25] = [
    "<=", ">=", "==", "!=", "&&", "||", "(", ")", "[", "]", "{", "}", ",", ":", ";", "|", "+", "-",
    "*", "/", "%", "^", "<", ">", "!",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenKind<'a> {
    /// It may hold dots, as `F1.length1` does.
    Name(&'a str),
    Number(f64),
    /// What stands between quotes.
    Text(&'a str),
    Sign(&'a str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind<'a>,
    pub line: usize,
    column: usize,
    /// Whether it is the first on a line that has an arrow, or the end of the text. A rule that is
    /// being read ends before such a token, even with no semicolon.
    pub starts_rule: bool,
}

impl Token<'_> {
    pub fn place(&self) -> Place {
        Place::default().line(self.line).column(self.column)
    }

    /// An error that is placed at this token.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::invalid(message).at(self.place())
    }
}

/// The tokens of a grammar, and a position among them. Past the last, it goes on giving `End`.
pub struct TokenStream<'a> {
    tokens: Vec<Token<'a>>,
    position: usize,
}

impl<'a> TokenStream<'a> {
    pub fn new(source: &'a str) -> Result<Self> {
        let mut tokens = Vec::new();
        for (index, text) in source.lines().enumerate() {
            scan_line(text, index + 1, &mut tokens)?;
        }

        let last_line = source.lines().last().unwrap_or_default();
        tokens.push(Token {
            kind: TokenKind::End,
            line: source.lines().count().max(1),
            column: 1 + last_line.chars().count(),
            starts_rule: true,
        });
        Ok(Self {
            tokens,
            position: 0,
        })
    }

    /// All of the tokens, whether or not they have been consumed.
    pub fn all(&self) -> &[Token<'a>] {
        &self.tokens
    }

    pub fn peek(&self) -> Token<'a> {
        self.token_at(self.position)
    }

    /// The token after the next one.
    pub fn peek_second(&self) -> Token<'a> {
        self.token_at(self.position + 1)
    }

    fn token_at(&self, position: usize) -> Token<'a> {
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    pub fn is_next(&self, sign: &str) -> bool {
        self.peek().kind == TokenKind::Sign(sign)
    }

    pub fn skip(&mut self, count: usize) {
        self.position += count;
    }

    pub fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.skip(1);
        token
    }

    /// Consumes a sign if it comes next, and tells whether it did.
    pub fn eat(&mut self, sign: &str) -> bool {
        self.eat_kind(TokenKind::Sign(sign))
    }

    /// Consumes a name such as `else` if it comes next, and tells whether it did.
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.eat_kind(TokenKind::Name(keyword))
    }

    fn eat_kind(&mut self, kind: TokenKind) -> bool {
        let is_next = self.peek().kind == kind;
        if is_next {
            self.skip(1);
        }
        is_next
    }

    /// Consumes a sign, or fails with a message if something else comes next.
    pub fn expect(&mut self, sign: &str, message: &str) -> Result<()> {
        if self.eat(sign) {
            Ok(())
        } else {
            Err(self.peek().error(message))
        }
    }

    /// Consumes a name, or fails with a message if something else comes next.
    pub fn expect_name(&mut self, message: &str) -> Result<&'a str> {
        let token = self.take();
        match token.kind {
            TokenKind::Name(name) => Ok(name),
            _ => Err(token.error(message)),
        }
    }
}

/// Appends the tokens of one line.
fn scan_line<'a>(text: &'a str, line: usize, tokens: &mut Vec<Token<'a>>) -> Result<()> {
    let first_on_line = tokens.len();
    let mut rest = text;
    let mut column = 1;

    loop {
        column += prefix_while(rest, char::is_whitespace).chars().count();
        rest = rest.trim_start();
        if rest.is_empty() || rest.starts_with("//") || rest.starts_with('#') {
            break;
        }

        let follows_open_paren = tokens
            .last()
            .is_some_and(|last| last.kind == TokenKind::Sign("("));
        let (kind, length) = scan_token(rest, follows_open_paren)
            .map_err(|error| error.at(Place::default().line(line).column(column)))?;
        tokens.push(Token {
            kind,
            line,
            column,
            starts_rule: false,
        });

        column += rest[..length].chars().count();
        rest = &rest[length..];
    }

    let on_line = &mut tokens[first_on_line..];
    let arrow = TokenKind::Sign(ARROW);
    if on_line.iter().any(|token| token.kind == arrow) {
        on_line[0].starts_rule = true;
    }
    Ok(())
}

/// The token that `rest` starts with, and its length in bytes.
fn scan_token(rest: &str, follows_open_paren: bool) -> Result<(TokenKind<'_>, usize)> {
    let first = rest.chars().next().unwrap_or_default();

    // A name in italics is pasted as `I(*leaf.obj*)`. A star cannot mean multiplication straight
    // after a parenthesis, so there it is a quote.
    if matches!(first, '"' | '“' | '\'') || (first == '*' && follows_open_paren) {
        return scan_text(rest, first);
    }
    if first.is_ascii_digit() || first == '.' {
        return scan_number(rest);
    }
    if first.is_alphabetic() || first == '_' {
        let name = prefix_while(rest, |letter| {
            letter.is_alphanumeric() || letter == '_' || letter == '.'
        });
        return Ok((TokenKind::Name(name), name.len()));
    }
    scan_sign(rest, first)
}

fn scan_text(rest: &str, opening_quote: char) -> Result<(TokenKind<'_>, usize)> {
    let inside = &rest[opening_quote.len_utf8()..];
    let (end, closing_quote) = inside
        .char_indices()
        .find(|&(_, letter)| letter == opening_quote || letter == '”')
        .ok_or_else(|| Error::invalid("this text has no closing quote."))?;

    let length = opening_quote.len_utf8() + end + closing_quote.len_utf8();
    Ok((TokenKind::Text(&inside[..end]), length))
}

fn scan_number(rest: &str) -> Result<(TokenKind<'_>, usize)> {
    let mantissa_length = decimal_prefix(rest).len();
    let length = mantissa_length + exponent_length(&rest[mantissa_length..]);

    let text = &rest[..length];
    match text.parse::<f64>() {
        Ok(number) if number.is_finite() => Ok((TokenKind::Number(number), length)),
        _ => Err(Error::invalid(format!("\"{text}\" is not a number."))),
    }
}

/// The length of an exponent such as `e-3` at the start of `rest`, or 0 if there is none.
fn exponent_length(rest: &str) -> usize {
    let Some(signed) = rest.strip_prefix(['e', 'E']) else {
        return 0;
    };
    let unsigned = signed.strip_prefix(['-', '+']).unwrap_or(signed);
    let digits = prefix_while(unsigned, |letter| letter.is_ascii_digit());
    if digits.is_empty() {
        return 0;
    }
    rest.len() - unsigned.len() + digits.len()
}

fn scan_sign(rest: &str, first: char) -> Result<(TokenKind<'_>, usize)> {
    let comes_next = |sign: &&str| rest.starts_with(*sign);
    if let Some(spelling) = ARROW_SPELLINGS.into_iter().find(comes_next) {
        return Ok((TokenKind::Sign(ARROW), spelling.len()));
    }
    if let Some(sign) = SIGNS.into_iter().find(comes_next) {
        return Ok((TokenKind::Sign(sign), sign.len()));
    }

    let sign = match first {
        // A lone `=` is one more spelling of the arrow. It is tried last, so that `==` wins.
        '=' => ARROW,
        // The typeset minus sign, U+2212.
        '−' => "-",
        _ => {
            let message = format!("\"{first}\" has no meaning in a grammar.");
            return Err(Error::invalid(message));
        }
    };
    Ok((TokenKind::Sign(sign), first.len_utf8()))
}

//! The words and signs of a grammar, with their places.

use crate::base::{Error, Result};

pub const ARROW: &str = "~>";
/// Longer signs come before those that they start with.
const SIGNS: [&str; 27] = [
    "~>", "->", "<=", ">=", "==", "!=", "&&", "||", "(", ")", "[", "]", "{", "}", ",", ":", ";",
    "|", "+", "-", "*", "/", "%", "^", "<", ">", "!",
];
const OTHER_ARROWS: [&str; 8] = ["~>", "->", "\\leadsto", "⇝", "↝", "⤳", "→", "⟶"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word<'a> {
    /// It may hold dots, as in `F1.length1`.
    Name(&'a str),
    Number(f64),
    Text(&'a str),
    Sign(&'a str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub word: Word<'a>,
    pub line: usize,
    column: usize,
    /// It is the first on a line that has an arrow.
    pub starts_rule: bool,
}

impl Token<'_> {
    pub fn error(&self, why: impl std::fmt::Display) -> Error {
        Error::invalid(format!("line {}, column {}: {why}", self.line, self.column))
    }
}

pub struct Tokens<'a> {
    all: Vec<Token<'a>>,
    place: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Result<Self> {
        let mut all: Vec<Token> = Vec::new();
        for (number, line) in source.lines().enumerate() {
            let (first, mut rest, mut column) = (all.len(), line, 1);
            while !rest.is_empty() && !rest.starts_with("//") && !rest.starts_with('#') {
                let mut token = Token {
                    word: Word::End,
                    line: number + 1,
                    column,
                    starts_rule: false,
                };
                let follows_bracket = all.last().is_some_and(|last| last.word == Word::Sign("("));
                let length = match rest.len() - rest.trim_start().len() {
                    0 => {
                        let (word, length) =
                            word(rest, follows_bracket).map_err(|why| token.error(why))?;
                        token.word = word;
                        all.push(token);
                        length
                    }
                    spaces => spaces,
                };
                (column, rest) = (column + rest[..length].chars().count(), &rest[length..]);
            }
            if all[first..]
                .iter()
                .any(|token| token.word == Word::Sign(ARROW))
            {
                all[first].starts_rule = true;
            }
        }
        let (line, column) = (
            source.lines().count().max(1),
            1 + source.lines().last().map_or(0, |line| line.chars().count()),
        );
        all.push(Token {
            word: Word::End,
            line,
            column,
            starts_rule: true,
        });
        Ok(Self { all, place: 0 })
    }

    pub fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> Token<'a> {
        self.all[(self.place + count).min(self.all.len() - 1)]
    }

    pub fn take(&mut self) -> Token<'a> {
        self.place += 1;
        self.all[(self.place - 1).min(self.all.len() - 1)]
    }

    pub fn eat(&mut self, word: Word) -> bool {
        let is_next = self.peek().word == word;
        self.place += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, sign: &str, why: &str) -> Result<()> {
        if self.eat(Word::Sign(sign)) {
            Ok(())
        } else {
            Err(self.peek().error(why))
        }
    }
}

fn word(rest: &str, follows_bracket: bool) -> Result<(Word<'_>, usize), String> {
    let length_while =
        |test: fn(char) -> bool| rest.find(|letter| !test(letter)).unwrap_or(rest.len());
    let first = rest.chars().next().unwrap_or_default();
    if matches!(first, '"' | '“' | '\'') || (first == '*' && follows_bracket) {
        let text = &rest[first.len_utf8()..];
        let (end, closing) = text
            .char_indices()
            .find(|&(_, letter)| letter == first || letter == '”')
            .ok_or("this text has no closing quote.")?;
        return Ok((
            Word::Text(&text[..end]),
            first.len_utf8() + end + closing.len_utf8(),
        ));
    }
    if first.is_ascii_digit() || first == '.' {
        let mut length = length_while(|letter| letter.is_ascii_digit() || letter == '.');
        let exponent = rest[length..]
            .strip_prefix(['e', 'E'])
            .map(|after| after.strip_prefix(['-', '+']).unwrap_or(after));
        if let Some(digits) =
            exponent.filter(|digits| digits.starts_with(|letter: char| letter.is_ascii_digit()))
        {
            length = rest.len()
                - digits
                    .trim_start_matches(|letter: char| letter.is_ascii_digit())
                    .len();
        }
        let number = rest[..length]
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite());
        return number
            .map(|number| (Word::Number(number), length))
            .ok_or(format!("\"{}\" is not a number.", &rest[..length]));
    }
    if first.is_alphabetic() || first == '_' {
        let length =
            length_while(|letter| letter.is_alphanumeric() || letter == '_' || letter == '.');
        return Ok((Word::Name(&rest[..length]), length));
    }
    let arrow = OTHER_ARROWS
        .iter()
        .find(|arrow| rest.starts_with(**arrow))
        .map(|arrow| (ARROW, arrow.len()));
    let sign = arrow.or_else(|| {
        SIGNS
            .iter()
            .find(|sign| rest.starts_with(**sign))
            .map(|sign| (*sign, sign.len()))
    });
    let sign = sign
        .or((first == '=').then_some((ARROW, 1)))
        .or((first == '−').then_some(("-", first.len_utf8())));
    sign.map(|(sign, length)| (Word::Sign(sign), length))
        .ok_or(format!("\"{first}\" has no meaning in a grammar."))
}

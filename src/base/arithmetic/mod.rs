//! The arithmetic that users type, in a field's formula or in the rules of a growth grammar.
//!
//! Both languages have the same binary operators, precedence and brackets. `operators` defines and
//! evaluates the operators, and `parser` groups an expression by them. A language implements
//! [`ArithmeticLanguage`] to supply the rest:
//!
//! |                   | Formula               | Growth grammar                           |
//! |-------------------|-----------------------|------------------------------------------|
//! | Unary operators   | `-`                   | `-`, `+` and `!`                         |
//! | `a < b < c`       | refused               | means `(a < b) < c`                      |
//! | Numbers           | digits and a point    | may also have an exponent                |
//! | Names             | letters               | may also hold digits, `_` and `.`        |
//! | Functions' names  | in lower case         | in any case                              |
//! | Most terms        | 400                   | 300                                      |
//! | An error's place  | a letter              | a line and a column                      |
//! | Parsed into       | closures              | a tree                                   |
//!
//! Since their numbers, names and places all differ, each language has a lexer of its own.

mod operators;
mod parser;

pub use operators::{BinaryOperator, UnaryOperator, is_true, power, quotient, remainder};
pub use parser::{ArithmeticLanguage, ArithmeticParser};

/// The longest start of `text` whose characters all pass a test.
pub fn prefix_while(text: &str, is_wanted: impl Fn(char) -> bool) -> &str {
    let end = text.find(|letter| !is_wanted(letter));
    &text[..end.unwrap_or(text.len())]
}

/// The digits and points that `text` starts with. They need not make a number: `1.2.3` does not.
pub fn decimal_prefix(text: &str) -> &str {
    prefix_while(text, |letter| letter.is_ascii_digit() || letter == '.')
}

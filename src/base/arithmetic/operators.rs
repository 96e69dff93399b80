//! The operators of typed arithmetic: how each is written, how tightly it binds and what it gives.
//!
//! Every value is an `f64`. A comparison gives 1 or 0, and a value of a half or more is true.
//!
//! Division, remainder and power give 0 where arithmetic has no answer. An expression is evaluated
//! at many thousands of points, and one bad point should not cost the picture.

/// Halfway between false, which is 0, and true, which is 1.
const TRUTH_THRESHOLD: f64 = 0.5;

/// How tightly an operator binds, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
}

/// An operator that stands before its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Plus,
    Minus,
    Not,
}

impl UnaryOperator {
    pub(super) fn sign(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "!",
        }
    }

    #[inline]
    pub fn apply(self, value: f64) -> f64 {
        match self {
            Self::Plus => value,
            Self::Minus => -value,
            Self::Not => f64::from(value < TRUTH_THRESHOLD),
        }
    }
}

/// An operator that stands between its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Or,
    And,
    LessOrEqual,
    GreaterOrEqual,
    Equal,
    NotEqual,
    Less,
    Greater,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl BinaryOperator {
    /// Each operator after its sign. `<=` comes before `<`, so the first match is the longest.
    pub(super) const SIGNS: [(&'static str, Self); 14] = [
        ("||", Self::Or),
        ("&&", Self::And),
        ("<=", Self::LessOrEqual),
        (">=", Self::GreaterOrEqual),
        ("==", Self::Equal),
        ("!=", Self::NotEqual),
        ("<", Self::Less),
        (">", Self::Greater),
        ("+", Self::Add),
        ("-", Self::Subtract),
        ("*", Self::Multiply),
        ("/", Self::Divide),
        ("%", Self::Remainder),
        ("^", Self::Power),
    ];

    pub(super) fn precedence(self) -> Precedence {
        match self {
            Self::Or => Precedence::Or,
            Self::And => Precedence::And,
            Self::LessOrEqual
            | Self::GreaterOrEqual
            | Self::Equal
            | Self::NotEqual
            | Self::Less
            | Self::Greater => Precedence::Comparison,
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::Multiply | Self::Divide | Self::Remainder => Precedence::Product,
            Self::Power => Precedence::Power,
        }
    }

    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Or => f64::from(is_true(a) || is_true(b)),
            Self::And => f64::from(is_true(a) && is_true(b)),
            Self::LessOrEqual => f64::from(a <= b),
            Self::GreaterOrEqual => f64::from(a >= b),
            Self::Equal => f64::from(a == b),
            Self::NotEqual => f64::from(a != b),
            Self::Less => f64::from(a < b),
            Self::Greater => f64::from(a > b),
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => quotient(a, b),
            Self::Remainder => remainder(a, b),
            Self::Power => power(a, b),
        }
    }
}

/// Whether a number counts as true.
#[inline]
pub fn is_true(value: f64) -> bool {
    value >= TRUTH_THRESHOLD
}

/// `a / b`, or 0 if `b` is 0.
pub fn quotient(a: f64, b: f64) -> f64 {
    if b == 0.0 { 0.0 } else { a / b }
}

/// The remainder of `a / b`, which is never negative, or 0 if `b` is 0.
pub fn remainder(a: f64, b: f64) -> f64 {
    if b == 0.0 { 0.0 } else { a.rem_euclid(b) }
}

/// `a` to the power of `b`, or 0 if that is not a real number.
pub fn power(a: f64, b: f64) -> f64 {
    let result = libm::pow(a, b);
    if result.is_nan() { 0.0 } else { result }
}

//! Carries errors into rhai, and back out of it.
//!
//! A function that a script calls fails by throwing a string, which the script may catch and read.
//! What a script must not catch, such as a cancellation, terminates it instead. When an error
//! leaves the engine, it is put in the user's words and given the script's line as its [`Place`].

use rhai::{Dynamic, EvalAltResult, ParseError, Position};

use crate::base::{Error, Place, Result};

/// The result of a function that scripts call.
pub type ScriptResult<T> = Result<T, Box<EvalAltResult>>;

/// The value with which a script is terminated when it has used up its operations. Any other
/// termination carries an [`Error`].
#[derive(Clone)]
pub struct TooManyOperations;

/// Reads as `script line 3`. Lines count from 1.
pub fn script_line(line: usize) -> Place {
    Place::default().label("script").line(line)
}

/// Fails as the script's own `throw` would.
pub fn throw<T>(message: impl AsRef<str>) -> ScriptResult<T> {
    Err(message.as_ref().into())
}

/// Passes a result from the rest of Inkloom on to a script.
pub trait OrThrow<T> {
    fn or_throw(self) -> ScriptResult<T>;
}

impl<T> OrThrow<T> for Result<T> {
    fn or_throw(self) -> ScriptResult<T> {
        match self {
            Ok(value) => Ok(value),
            // These are not the script's doing, so they pass through it unchanged.
            Err(error) if error.is_cancelled() || error.blamed_node().is_some() => {
                let reason = Dynamic::from(error);
                Err(EvalAltResult::ErrorTerminated(reason, Position::NONE).into())
            }
            // This has to be text, since that is what a script's `catch` receives.
            Err(error) => throw(error.to_string()),
        }
    }
}

pub fn from_parse_error(error: &ParseError) -> Error {
    let line = error.position().line().unwrap_or(1);
    Error::invalid(format!("{}.", error.err_type())).at(script_line(line))
}

pub fn from_run_error(mut error: EvalAltResult) -> Error {
    // rhai wraps an error once for each call that it leaves. The innermost known line is the best.
    let mut position = error.take_position();
    while let EvalAltResult::ErrorInFunctionCall(_, _, inner, _) = error {
        error = *inner;
        position = error.take_position().or_else(position);
    }

    let error = match error {
        EvalAltResult::ErrorTerminated(reason, _) if !reason.is::<TooManyOperations>() => {
            return reason.try_cast().unwrap_or_else(Error::cancelled);
        }
        other => in_plain_words(other),
    };
    match position.line() {
        Some(line) => error.at(script_line(line)),
        None => error.within("at the end of the script"),
    }
}

/// Rewords those of rhai's messages that speak of its own workings or of Rust's types.
fn in_plain_words(error: EvalAltResult) -> Error {
    match error {
        EvalAltResult::ErrorTerminated(..) => {
            Error::invalid("it took more than a million steps for one cell.")
                .hint("Does a loop never end?")
        }
        EvalAltResult::ErrorRuntime(thrown, _) => Error::invalid(thrown.to_string()),
        EvalAltResult::ErrorFunctionNotFound(signature, _) => {
            let signature = signature
                .replace("(())", "(nothing)")
                .replace("i64", "whole number")
                .replace("f64", "fraction");
            Error::invalid(format!("there is no function {signature}."))
        }
        EvalAltResult::ErrorMismatchDataType(wanted, given, _)
            if wanted == "i64" && given == "f64" =>
        {
            Error::invalid("a whole number is needed here.").hint("Use floor or round to make one.")
        }
        other => Error::invalid(format!("{other}.")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_in_a_function_is_placed_on_the_innermost_known_line() {
        let call_on_line_5 = |position| {
            let thrown = EvalAltResult::ErrorRuntime("no.".into(), position);
            let name = String::from("f");
            let call = Position::new(5, 1);
            EvalAltResult::ErrorInFunctionCall(name, String::new(), thrown.into(), call)
        };

        let error = from_run_error(call_on_line_5(Position::new(2, 1)));
        assert_eq!(error.places()[0].line, Some(2));
        assert_eq!(error.to_string(), "script line 2: no.");

        let error = from_run_error(call_on_line_5(Position::NONE));
        assert_eq!(error.places()[0].line, Some(5));
    }
}

//! Replacements for some of rhai's own functions on lists, strings and function pointers.
//!
//! Each original either hides a mistake in a callback, or can use unbounded time or memory before
//! the engine checks its limits. A replacement is called in the same way as its original.

use rhai::{Array, Dynamic, Engine, EvalAltResult, FnPtr, ImmutableString, NativeCallContext};

use super::errors::{ScriptResult, throw};
use super::sandbox::{MAX_LIST_ITEMS, MAX_STRING_LENGTH};
use super::values::to_number;

/// `curry` is a keyword and cannot be overridden, so calls of it are renamed to this.
const BOUNDED_CURRY: &str = "curry_";

pub fn register(engine: &mut Engine) {
    engine
        .register_fn("map", map)
        .register_fn("zip", zip)
        .register_fn("order", sorted)
        .register_fn("order_by", sorted)
        .register_fn("sort", sort_in_place)
        .register_fn("sort_by", sort_in_place)
        .register_fn("pad", pad);
    register_curry(engine);
}

/// rhai has no variadic functions, so there is one for each number of arguments up to six.
fn register_curry(engine: &mut Engine) {
    let name = BOUNDED_CURRY;
    engine.register_fn(name, |function, a| curry(function, [a]));
    engine.register_fn(name, |function, a, b| curry(function, [a, b]));
    engine.register_fn(name, |function, a, b, c| curry(function, [a, b, c]));
    engine.register_fn(name, |function, a, b, c, d| curry(function, [a, b, c, d]));
    engine.register_fn(name, |function, a, b, c, d, e| {
        curry(function, [a, b, c, d, e])
    });
    engine.register_fn(name, |function, a, b, c, d, e, f| {
        curry(function, [a, b, c, d, e, f])
    });
}

/// Renames each call of `curry` in a script's code to [`BOUNDED_CURRY`].
pub fn with_bounded_curry(code: &str) -> String {
    let is_name_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut renamed = String::new();
    let mut copied_up_to = 0;

    for (start, word) in code.match_indices("curry") {
        let end = start + word.len();
        let ends_longer_name = code[..start].ends_with(is_name_letter);
        let is_call = code[end..].trim_start().starts_with('(');
        if is_call && !ends_longer_name {
            renamed += &code[copied_up_to..start];
            renamed += BOUNDED_CURRY;
            copied_up_to = end;
        }
    }
    renamed + &code[copied_up_to..]
}

fn curry<const N: usize>(mut function: FnPtr, arguments: [Dynamic; N]) -> ScriptResult<Dynamic> {
    function.extend(arguments);
    let function = Dynamic::from(function);
    ItemCounter::default().add(&function)?;
    Ok(function)
}

/// Counts the items of values against the limit for one list. Unlike rhai, it also counts the
/// arguments that a curried function holds.
#[derive(Default)]
struct ItemCounter {
    count: usize,
}

impl ItemCounter {
    /// Counts a value and all that it holds, and fails as soon as there are too many.
    fn add(&mut self, value: &Dynamic) -> ScriptResult<()> {
        self.count += 1;
        if self.count > MAX_LIST_ITEMS {
            return throw(format!("this holds more than {MAX_LIST_ITEMS} items."));
        }

        if let Some(function) = value.read_lock::<FnPtr>() {
            function.iter_curry().try_for_each(|item| self.add(item))
        } else if let Ok(list) = value.as_array_ref() {
            list.iter().try_for_each(|item| self.add(item))
        } else if let Ok(map) = value.as_map_ref() {
            map.values().try_for_each(|item| self.add(item))
        } else {
            Ok(())
        }
    }
}

fn map(context: NativeCallContext, list: Array, callback: FnPtr) -> ScriptResult<Array> {
    let argument_lists = list.into_iter().map(|item| vec![item]);
    collect_calls(&context, &callback, argument_lists)
}

fn zip(
    context: NativeCallContext,
    first: Array,
    second: Array,
    callback: FnPtr,
) -> ScriptResult<Array> {
    let argument_lists = first.into_iter().zip(second).map(|(a, b)| vec![a, b]);
    collect_calls(&context, &callback, argument_lists)
}

/// The results of a callback for each list of arguments. Their size is checked as they come in.
fn collect_calls(
    context: &NativeCallContext,
    callback: &FnPtr,
    argument_lists: impl Iterator<Item = Vec<Dynamic>>,
) -> ScriptResult<Array> {
    let mut results = Array::new();
    let mut items = ItemCounter::default();
    for (arguments, index) in argument_lists.zip(0..) {
        let result = call_in_any_form(context, callback, arguments, index)?;
        items.add(&result)?;
        results.push(result);
    }
    Ok(results)
}

/// Tries each form that rhai allows a callback: `|item|`, `|item, index|`, and `||` with the item
/// as `this`. If none fits, the error is that of the first.
fn call_in_any_form(
    context: &NativeCallContext,
    callback: &FnPtr,
    mut arguments: Vec<Dynamic>,
    index: i64,
) -> ScriptResult<Dynamic> {
    let plain = callback.call_raw(context, None, arguments.clone());
    if !is_function_not_found(&plain) {
        return plain;
    }

    let arguments_and_index = [&arguments[..], &[Dynamic::from(index)]].concat();
    let indexed = callback.call_raw(context, None, arguments_and_index);
    if !is_function_not_found(&indexed) {
        return indexed;
    }

    let as_method = callback.call_raw(context, arguments.first_mut(), []);
    if !is_function_not_found(&as_method) {
        return as_method;
    }
    plain
}

fn is_function_not_found(result: &ScriptResult<Dynamic>) -> bool {
    let error = result.as_ref().err().map(Box::as_ref);
    matches!(error, Some(EvalAltResult::ErrorFunctionNotFound(..)))
}

fn sort_in_place(context: NativeCallContext, list: &mut Array, compare: FnPtr) -> ScriptResult<()> {
    *list = sorted(context, list.clone(), compare)?;
    Ok(())
}

/// A stable binary insertion sort. Unlike the standard sorts, it can stop at an error in `compare`,
/// and it cannot panic if `compare` contradicts itself.
fn sorted(context: NativeCallContext, list: Array, compare: FnPtr) -> ScriptResult<Array> {
    let mut sorted = Array::with_capacity(list.len());
    for item in list {
        let mut low = 0;
        let mut high = sorted.len();
        while low < high {
            let middle = usize::midpoint(low, high);
            if comes_before(&context, &compare, &item, &sorted[middle])? {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        sorted.insert(low, item);
    }
    Ok(sorted)
}

/// `compare` gives true, or any number below 0, if its first argument comes first.
fn comes_before(
    context: &NativeCallContext,
    compare: &FnPtr,
    a: &Dynamic,
    b: &Dynamic,
) -> ScriptResult<bool> {
    let order = compare.call_raw(context, None, [a.clone(), b.clone()])?;
    match order.as_bool() {
        Ok(is_before) => Ok(is_before),
        Err(_) => Ok(to_number(&order)? < 0.0),
    }
}

/// Lengthens a string by repeating `padding`. rhai's own never ends if the padding is empty.
fn pad(text: &mut ImmutableString, length: i64, padding: &str) -> ScriptResult<()> {
    let length = usize::try_from(length.max(0)).unwrap_or(usize::MAX);
    if length > MAX_STRING_LENGTH {
        return throw(format!(
            "a string holds at most {MAX_STRING_LENGTH} letters."
        ));
    }

    let missing = length.saturating_sub(text.chars().count());
    let filler = padding.chars().cycle().take(missing);
    let padded: String = text.chars().chain(filler).collect();
    *text = padded.into();
    Ok(())
}

//! Stands in for those of rhai's own functions that hide a mistake, or that can pass the limits before they are checked.

use rhai::{Array, Dynamic, Engine, EvalAltResult, FnPtr, ImmutableString, NativeCallContext};

use super::sandbox::{Answer, ITEMS, LETTERS, number, refuse};

/// What `curry`, a keyword that cannot be overridden, is renamed to.
const CURRY: &str = "curry_";

pub fn register(engine: &mut Engine) {
    engine.register_fn(
        "map",
        |context: NativeCallContext, list: Array, function: FnPtr| {
            gathered(&context, &function, list.into_iter().map(|item| vec![item]))
        },
    );
    engine.register_fn(
        "zip",
        |context: NativeCallContext, one: Array, other: Array, function: FnPtr| {
            gathered(
                &context,
                &function,
                one.into_iter()
                    .zip(other)
                    .map(|(one, other)| vec![one, other]),
            )
        },
    );
    for (in_place, copying) in [("sort", "order"), ("sort_by", "order_by")] {
        engine.register_fn(copying, sorted);
        engine.register_fn(
            in_place,
            |context: NativeCallContext, list: &mut Array, compare: FnPtr| {
                sorted(context, list.clone(), compare).map(|sorted| *list = sorted)
            },
        );
    }
    engine.register_fn("pad", pad);
    engine.register_fn(CURRY, |function, a| curried(function, vec![a]));
    engine.register_fn(CURRY, |function, a, b| curried(function, vec![a, b]));
    engine.register_fn(CURRY, |function, a, b, c| curried(function, vec![a, b, c]));
    engine.register_fn(CURRY, |function, a, b, c, d| {
        curried(function, vec![a, b, c, d])
    });
    engine.register_fn(CURRY, |function, a, b, c, d, e| {
        curried(function, vec![a, b, c, d, e])
    });
    engine.register_fn(CURRY, |function, a, b, c, d, e, f| {
        curried(function, vec![a, b, c, d, e, f])
    });
}

pub fn with_bounded_curry(script: &str) -> String {
    let is_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    let (mut renamed, mut copied) = (String::new(), 0);
    for (start, word) in script.match_indices("curry") {
        let rest = &script[start + word.len()..];
        if !script[..start].ends_with(is_name) && rest.trim_start().starts_with('(') {
            renamed.extend([&script[copied..start], CURRY]);
            copied = start + word.len();
        }
    }
    renamed + &script[copied..]
}

/// Takes the items of a value from the room that is left, with those that a function holds, which rhai does not count.
fn fit(value: &Dynamic, room: &mut usize) -> Answer<()> {
    *room = room.checked_sub(1).map_or_else(
        || refuse(format!("this holds more than {ITEMS} items.")),
        Ok,
    )?;
    if let Some(function) = value.read_lock::<FnPtr>() {
        function.iter_curry().try_for_each(|held| fit(held, room))
    } else if let Ok(list) = value.as_array_ref() {
        list.iter().try_for_each(|item| fit(item, room))
    } else {
        value.as_map_ref().map_or(Ok(()), |map| {
            map.values().try_for_each(|item| fit(item, room))
        })
    }
}

fn curried(mut function: FnPtr, values: Vec<Dynamic>) -> Answer<Dynamic> {
    function.extend(values);
    let function = Dynamic::from(function);
    fit(&function, &mut { ITEMS }).map(|()| function)
}

/// What a function makes of each set of values. As in rhai, it may also take their place, or take a lone one as `this`.
fn gathered(
    context: &NativeCallContext,
    function: &FnPtr,
    all: impl Iterator<Item = Vec<Dynamic>>,
) -> Answer<Array> {
    let is_unsuited =
        |error: &EvalAltResult| matches!(error, EvalAltResult::ErrorFunctionNotFound(..));
    let mut room = ITEMS;
    let call = |(mut values, place): (Vec<Dynamic>, i64)| {
        let made = match function.call_raw(context, None, values.clone()) {
            Err(first) if is_unsuited(&first) => function
                .call_raw(context, None, [&values[..], &[place.into()]].concat())
                .or_else(|error| {
                    if is_unsuited(&error) {
                        function.call_raw(context, values.first_mut(), [])
                    } else {
                        Err(error)
                    }
                })
                .map_err(|error| if is_unsuited(&error) { first } else { error }),
            made => made,
        }?;
        fit(&made, &mut room).map(|()| made)
    };
    all.zip(0..).map(call).collect()
}

/// `compare` gives true, or any number below 0, if its first value comes first.
fn sorted(context: NativeCallContext, list: Array, compare: FnPtr) -> Answer<Array> {
    let mut sorted = Array::with_capacity(list.len());
    for item in list {
        let (mut low, mut high) = (0, sorted.len());
        while low < high {
            let middle = low.midpoint(high);
            let answer =
                compare.call_raw(&context, None, [item.clone(), sorted[middle].clone()])?;
            let is_before = answer
                .as_bool()
                .or_else(|_| number(&answer).map(|order| order < 0.0))?;
            (low, high) = if is_before {
                (low, middle)
            } else {
                (middle + 1, high)
            };
        }
        sorted.insert(low, item);
    }
    Ok(sorted)
}

/// rhai's never ends when there is nothing to pad with.
fn pad(text: &mut ImmutableString, length: i64, padding: &str) -> Answer<()> {
    if length > LETTERS as i64 {
        return refuse(format!("a string holds at most {LETTERS} letters."));
    }
    let missing = (length.max(0) as usize).saturating_sub(text.chars().count());
    *text = text
        .chars()
        .chain(padding.chars().cycle().take(missing))
        .collect::<String>()
        .into();
    Ok(())
}

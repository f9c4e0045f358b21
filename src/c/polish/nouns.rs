//! Names a value after where it comes from, or after what is done with it.

use crate::c::names::is_local;
use crate::c::{Expression, Variable};

/// What the runtime's functions give, by a part of their names. The first that fits counts.
const RESULTS: &[(&str, &str)] = &[
    ("length", "length"),
    ("depth", "depth"),
    ("call_lambda", "has_run"),
    ("read_all", "input"),
    ("read_line", "line"),
    ("lines", "lines"),
    ("words", "words"),
    ("split", "pieces"),
    ("parse", "number"),
    ("to_number", "number"),
    ("find", "position"),
    ("byte", "byte"),
    ("key", "key"),
    ("fetch", "cell"),
    ("element", "item"),
    ("index", "item"),
    ("_at", "item"),
    ("pop", "item"),
    ("take", "item"),
    ("pick", "item"),
    ("borrow", "item"),
    ("extract", "letter"),
    ("substring", "part"),
    ("head", "head"),
    ("tail", "rest"),
    ("sort", "sorted"),
    ("array", "array"),
    ("collect", "array"),
    ("append", "joined"),
    ("prepend", "joined"),
    ("concatenate", "joined"),
    ("pin", "view"),
    ("add", "sum"),
    ("sub", "difference"),
    ("mul", "product"),
    ("div", "quotient"),
    ("rem", "remainder"),
    ("mod", "remainder"),
    ("max", "greater"),
    ("min", "lesser"),
];

/// How the name of a word's slower version may end.
const VERSIONS: [&str; 3] = ["_partly_on_stack", "_on_stack", "_mixed"];

/// How the name of a function starts if the source gives it none.
const NAMELESS: [&str; 2] = ["lambda_line", "noname_line"];

/// The noun for a value, unless it is a mere constant. `name_of` knows the locals named so far.
pub fn for_value(value: &Expression, name_of: &impl Fn(&str) -> Option<String>) -> Option<String> {
    let noun = match value {
        Expression::Name(name) if is_local(name) => return name_of(name),
        Expression::Name(name) | Expression::Constant(name, _) => {
            return ["var_", "ADDRESS_", "LATE_"]
                .iter()
                .find_map(|start| name.strip_prefix(start))
                .map(str::to_owned);
        }
        Expression::Member(whole, _) | Expression::Cast(_, whole) => {
            return for_value(whole, name_of);
        }
        Expression::Call(name, operands) => {
            return for_call(&name.to_lowercase(), operands, name_of);
        }
        Expression::Infix(_, "+" | "-", step) if matches!(&**step, Expression::Literal(one) if one.trim_end_matches(['u', 'l']) == "1") => {
            if matches!(value, Expression::Infix(_, "+", _)) {
                "next"
            } else {
                "previous"
            }
        }
        Expression::Infix(left, operator, _) => match *operator {
            "+" if matches!(&**left, Expression::Constant(name, _) if name.starts_with("ADDRESS_")) => {
                "address"
            }
            "+" => "sum",
            "-" => "difference",
            "*" => "product",
            "/" => "quotient",
            "%" => "remainder",
            "&" | "|" | "^" | "<<" | ">>" => "bits",
            _ => "holds",
        },
        _ => return None,
    };
    Some(noun.to_owned())
}

fn for_call(
    function: &str,
    operands: &[Expression],
    name_of: &impl Fn(&str) -> Option<String>,
) -> Option<String> {
    let Some(runtime) = function.strip_prefix("bfc_") else {
        // A word of the program, after its language's prefix.
        return VERSIONS
            .iter()
            .find_map(|version| function.strip_suffix(version))
            .unwrap_or(function)
            .split_once('_')
            .map(|(_, word)| {
                word.trim_start_matches("dot_")
                    .trim_end_matches(|one: char| one == '_' || one.is_ascii_digit())
            })
            .filter(|word| !NAMELESS.iter().any(|start| word.starts_with(start)))
            .map(|word| if word.len() > 2 { word.to_owned() } else { format!("from_{word}") });
    };
    let subject = || operands.first().and_then(|first| for_value(first, name_of));
    if ["_value", "_late"].iter().any(|end| runtime.ends_with(end))
        || ["retain", "move"].iter().any(|start| runtime.starts_with(start))
    {
        return subject();
    }
    let noun = RESULTS.iter().find(|(part, _)| runtime.contains(part)).map(|row| row.1);
    match noun {
        Some("length") => {
            Some(subject().map_or("length".to_owned(), |whole| format!("{whole}_length")))
        }
        // A field or a variable of Forth says what its cell holds.
        Some("cell") if matches!(operands.first(), Some(Expression::Call(..))) => subject(),
        Some("item") => Some(match operands.get(1).and_then(Expression::as_integer) {
            Some(index @ 0..4) => ordinal(index as usize),
            _ => "item".to_owned(),
        }),
        _ => noun.or(runtime.rsplit('_').next()).map(str::to_owned),
    }
}

/// The first local or variable that a value is made of.
pub fn subject(value: &Expression, name_of: &impl Fn(&str) -> Option<String>) -> Option<String> {
    match value {
        Expression::Name(_) | Expression::Constant(..) => for_value(value, name_of),
        _ => value.operands().find_map(|operand| subject(operand, name_of)),
    }
}

pub fn ordinal(index: usize) -> String {
    let words = ["first", "second", "third", "fourth", "fifth", "sixth"];
    words.get(index).map_or_else(|| format!("result{}", index + 1), |&word| word.to_owned())
}

/// The locals that a call fills through pointers, each with its noun.
pub fn for_results(call: &Expression) -> Vec<(String, String)> {
    let filled = Vec::from_iter(call.operands().filter_map(|operand| match operand {
        Expression::Prefix("&", local) => local.as_name().filter(|name| is_local(name)),
        _ => None,
    }));
    let Some(whole) = for_value(call, &|_| None).filter(|_| filled.len() > 1) else {
        return Vec::new();
    };
    filled
        .iter()
        .enumerate()
        .map(|(index, &local)| (local.to_owned(), format!("{whole}_{}", ordinal(index))))
        .collect()
}

/// The functions that reach into Forth's memory, each with the index of the address among its operands.
const ACCESSES: [(&str, usize); 5] = [
    ("bfc_fetch", 0),
    ("bfc_fetch_byte", 0),
    ("bfc_store", 1),
    ("bfc_store_byte", 1),
    ("bfc_add_store", 1),
];

/// Whether a noun says only that something was added or subtracted.
pub fn is_additive(noun: &str) -> bool {
    ["sum", "difference", "next", "previous"].contains(&noun)
}

/// The local that this very node uses as an address or stores in a variable, and a noun for that.
pub fn for_operand(part: &Expression) -> Option<(&str, String)> {
    let Expression::Call(name, operands) = part else { return None };
    if let [Expression::Prefix("&", variable), value] = &operands[..]
        && name.starts_with("bfc_set")
    {
        return value.as_name().zip(for_value(variable, &|_| None));
    }
    let address = operands.get(ACCESSES.iter().find(|access| access.0 == name)?.1)?;
    Some((address.as_name()?, "address".to_owned()))
}

/// Whether a value is a variable and a constant, added or subtracted in any way.
pub fn is_step(variable: &str, value: &Expression) -> bool {
    let is_variable = |operand: &Expression| match operand {
        Expression::Cast(_, inner) => inner.as_name() == Some(variable),
        other => other.as_name() == Some(variable),
    };
    let mut operands = value.operands();
    operands.next().is_some_and(is_variable)
        && operands.next().is_some_and(Expression::is_number)
        && for_value(value, &|_| None).is_some_and(|noun| is_additive(&noun))
}

/// The noun for a variable that is changed in place.
pub fn for_update(operator: &str, amount: &Expression) -> Option<&'static str> {
    match operator {
        "+=" | "-=" if amount.is_number() => Some("count"),
        "+=" | "-=" => Some("sum"),
        "*=" => Some("product"),
        _ => None,
    }
}

/// The noun for a variable of which only the type is known.
pub fn for_type(variable: &Variable, changes: bool) -> &'static str {
    match variable.ty.base() {
        "bool" => "flag",
        _ if changes => "current",
        "double" => "x",
        "bfc_sequence" => "items",
        "bfc_value" => "item",
        _ => "n",
    }
}

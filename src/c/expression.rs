//! C expressions. They print with the parentheses that C needs and those that compilers ask for.

use std::fmt::{self, Display, Formatter};

use super::Type;
use super::escape::{MAX_LITERAL_BYTES, string_in_lines, string_literal, wide_literal};

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    Name(String),
    /// A number or a character, as C spells it.
    Literal(String),
    /// A macro that stands for this integer.
    Constant(String, i64),
    String(Vec<u8>),
    /// A string that is data of its own, cut into lines.
    Text(Vec<u8>),
    Call(String, Vec<Expression>),
    Prefix(&'static str, Box<Expression>),
    Cast(Type, Box<Expression>),
    Infix(Box<Expression>, &'static str, Box<Expression>),
    Index(Box<Expression>, i64),
    Member(Box<Expression>, String),
    /// Keeps the commas of a list from parting a macro's arguments.
    Parenthesised(Box<Expression>),
    /// An initialiser in braces. After a cast, it is a compound literal.
    List(Vec<Expression>),
    /// An initialiser below its declaration, with so many items on a line.
    Table(Vec<Expression>, usize),
    /// An item of an initialiser that names its member.
    Designated(&'static str, Box<Expression>),
}

/// How C spells an operation of an IR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Function(&'static str),
    /// An operator on one input.
    Prefix(&'static str),
    /// An operator on two inputs.
    Infix(&'static str),
    /// A conversion of one input to this type.
    Cast(&'static str),
    /// The one input, as it is.
    Identity,
}

impl Code {
    pub fn apply(self, inputs: Vec<Expression>) -> Expression {
        let mut inputs = inputs.into_iter();
        // The verifiers see to it that an operator has its inputs.
        let mut next = || inputs.next().unwrap_or(Expression::integer(0));
        match self {
            Code::Function(name) => Expression::call(name, inputs),
            Code::Prefix(operator) => next().prefix(operator),
            Code::Infix(operator) => next().infix(operator, next()),
            Code::Cast(ty) => next().cast(Type::named(ty)),
            Code::Identity => next(),
        }
    }
}

/// How many items of a [`Expression::List`] stand on a line.
const ITEMS_PER_LINE: usize = 16;

impl Expression {
    pub fn name(name: impl ToString) -> Expression {
        Expression::Name(name.to_string())
    }

    pub fn integer(value: i64) -> Expression {
        // C has no negative literals, and the magnitude of these two does not fit their type.
        match value {
            i64::MIN => Expression::name("INT64_MIN"),
            -0x8000_0000 => Expression::name("INT32_MIN"),
            _ if value < 0 => Expression::integer(-value).prefix("-"),
            _ => Expression::Literal(value.to_string()),
        }
    }

    pub fn hexadecimal(value: i64) -> Expression {
        // From 2^31 to 2^32, C would make it unsigned.
        let suffix = if value >> 31 == 1 { "LL" } else { "" };
        Expression::Literal(format!("{value:#x}{suffix}"))
    }

    pub fn count(count: usize) -> Expression {
        Expression::Literal(count.to_string())
    }

    pub fn float(value: f64) -> Expression {
        if value.is_nan() {
            Expression::name("BFC_NAN")
        } else if value.is_sign_negative() {
            Expression::float(-value).prefix("-")
        } else if value.is_infinite() {
            Expression::name("BFC_INFINITY")
        } else {
            Expression::Literal(format!("{value:?}"))
        }
    }

    pub fn character(code: u32) -> Expression {
        Expression::Literal(match char::from_u32(code) {
            Some(escaped @ ('\n' | '\t' | '\r' | '\'' | '\\')) => {
                format!("'{}'", escaped.escape_default())
            }
            Some(plain @ ' '..='~') => format!("'{plain}'"),
            _ => code.to_string(),
        })
    }

    pub fn string(bytes: impl AsRef<[u8]>) -> Expression {
        Expression::String(bytes.as_ref().to_vec())
    }

    /// An array of 32-bit codes, if C has a literal for them.
    pub fn wide_string(codes: &[u32]) -> Option<Expression> {
        let text = codes.iter().map(|&code| char::from_u32(code)).collect::<Option<String>>()?;
        let literal = wide_literal(&text).filter(|_| codes.len() <= MAX_LITERAL_BYTES / 4)?;
        Some(Expression::call("BFC_WIDE", [Expression::Literal(literal)]))
    }

    pub fn call(function: &str, arguments: impl IntoIterator<Item = Expression>) -> Expression {
        Expression::Call(function.to_owned(), arguments.into_iter().collect())
    }

    pub fn prefix(self, operator: &'static str) -> Expression {
        Expression::Prefix(operator, Box::new(self))
    }

    pub fn cast(self, ty: Type) -> Expression {
        Expression::Cast(ty, Box::new(self))
    }

    pub fn infix(self, operator: &'static str, right: Expression) -> Expression {
        Expression::Infix(Box::new(self), operator, Box::new(right))
    }

    /// `array[index]`
    pub fn element(array: &str, index: i64) -> Expression {
        Expression::Index(Box::new(Expression::name(array)), index)
    }

    pub fn member(self, name: impl ToString) -> Expression {
        Expression::Member(Box::new(self), name.to_string())
    }

    /// Calls `visit` on each variable, function, macro and type that it names.
    pub fn each_name<'e>(&'e self, visit: &mut impl FnMut(&'e str)) {
        self.walk(&mut |part| match part {
            Expression::Name(name) | Expression::Constant(name, _) | Expression::Call(name, _) => {
                visit(name)
            }
            Expression::Cast(ty, _) => visit(ty.base()),
            _ => {}
        });
    }

    /// Whether this stands as an operand of `outer` without parentheses, and without a warning.
    fn is_clear_within(&self, outer: &str) -> bool {
        match *self {
            Expression::Infix(_, inner, _) => {
                rank(inner).zip(rank(outer)).is_some_and(|(i, o)| i < o)
            }
            Expression::Prefix("!", _) => matches!(outer, "&&" | "||"),
            _ => true,
        }
    }
}

/// The comparison that holds of integers whenever this one does not.
pub fn opposite(comparison: &str) -> Option<&'static str> {
    let pairs = [("==", "!="), ("<", ">="), (">", "<=")];
    pairs
        .into_iter()
        .flat_map(|(a, b)| [(a, b), (b, a)])
        .find(|pair| pair.0 == comparison)
        .map(|pair| pair.1)
}

/// The precedences that everyone knows. Other operators always get parentheses when mixed.
fn rank(operator: &str) -> Option<u8> {
    match operator {
        "*" | "/" | "%" => Some(0),
        "+" | "-" => Some(1),
        "<" | "<=" | ">" | ">=" | "==" | "!=" => Some(2),
        "&&" | "||" => Some(3),
        _ => None,
    }
}

/// `operand`, in parentheses unless it may stand bare.
fn operand(operand: &Expression, bare: bool) -> String {
    if bare { operand.to_string() } else { format!("({operand})") }
}

pub(super) fn joined<T: Display>(items: &[T]) -> String {
    items.iter().map(T::to_string).collect::<Vec<_>>().join(", ")
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Expression::*;
        let is_postfix = |whole: &Expression| !matches!(whole, Prefix(..) | Cast(..) | Infix(..));
        match self {
            Name(text) | Literal(text) | Constant(text, _) => f.write_str(text),
            String(bytes) => f.write_str(&string_literal(bytes)),
            Text(bytes) => f.write_str(&string_in_lines(bytes)),
            Call(function, arguments) => write!(f, "{function}({})", joined(arguments)),
            Prefix(operator, inner) => {
                // The same sign twice in a row would read as another operator.
                let doubles = matches!(**inner, Prefix(next, _) if next == *operator);
                write!(f, "{operator}{}", operand(inner, !doubles && !matches!(**inner, Infix(..))))
            }
            Cast(ty, inner) => {
                write!(f, "({}){}", ty.declare(""), operand(inner, !matches!(**inner, Infix(..))))
            }
            Infix(left, operator, right) => {
                let chained = matches!(**left, Infix(_, inner, _) if inner == *operator || [inner, operator].map(rank) == [Some(1); 2])
                    && matches!(*operator, "+" | "-" | "*" | "&" | "|" | "^" | "&&" | "||");
                let left = operand(left, chained || left.is_clear_within(operator));
                write!(f, "{left} {operator} {}", operand(right, right.is_clear_within(operator)))
            }
            Index(array, index) => write!(f, "{}[{index}]", operand(array, is_postfix(array))),
            Member(whole, name) => write!(f, "{}.{name}", operand(whole, is_postfix(whole))),
            Parenthesised(inner) => write!(f, "({inner})"),
            List(items) => {
                let lines: Vec<_> = items.chunks(ITEMS_PER_LINE).map(joined).collect();
                write!(f, "{{{}}}", lines.join(",\n    "))
            }
            Table(items, per_line) => {
                f.write_str("{\n")?;
                for line in items.chunks(*per_line).map(joined) {
                    writeln!(f, "    {},", line.replace('\n', "\n    "))?;
                }
                f.write_str("}")
            }
            Designated(member, value) => write!(f, ".{member} = {value}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pair(operator: &'static str) -> Expression {
        Expression::name("a").infix(operator, Expression::name("b"))
    }

    #[test]
    fn parentheses_appear_only_where_they_help() {
        assert_eq!(pair("*").infix("+", pair("-")).to_string(), "a * b + (a - b)");
        assert_eq!(pair("&").infix("==", pair("+")).to_string(), "(a & b) == a + b");
        assert_eq!(Expression::integer(-1).prefix("-").to_string(), "-(-1)");
    }
}

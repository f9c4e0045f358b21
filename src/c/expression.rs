//! C expressions, with the parentheses that C needs and those that compilers ask for.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expression {
    text: String,
    binding: Binding,
}

/// How tightly the outermost operator binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Binding {
    Atom,
    Prefix(&'static str),
    Infix(&'static str),
}

impl Expression {
    /// A name, a literal or anything else that needs no parentheses as an operand.
    pub fn atom(text: impl Into<String>) -> Expression {
        Expression { text: text.into(), binding: Binding::Atom }
    }

    pub fn integer(value: i64) -> Expression {
        // C has no negative literals, and the magnitude of these two does not fit their type.
        match value {
            i64::MIN => Expression::atom("INT64_MIN"),
            -0x8000_0000 => Expression::atom("INT32_MIN"),
            _ if value < 0 => Expression::prefix("-", Expression::integer(-value)),
            _ => Expression::atom(value.to_string()),
        }
    }

    pub fn float(value: f64) -> Expression {
        if value.is_nan() {
            Expression::atom("BFC_NAN")
        } else if value.is_sign_negative() {
            Expression::prefix("-", Expression::float(-value))
        } else if value.is_infinite() {
            Expression::atom("BFC_INFINITY")
        } else {
            Expression::atom(format!("{value:?}"))
        }
    }

    pub fn string(bytes: &[u8]) -> Expression {
        Expression::atom(super::string_literal(bytes))
    }

    pub fn call(function: &str, arguments: impl IntoIterator<Item = Expression>) -> Expression {
        let arguments: Vec<String> = arguments.into_iter().map(|argument| argument.text).collect();
        Expression::atom(format!("{function}({})", arguments.join(", ")))
    }

    /// A unary operator or a cast.
    pub fn prefix(operator: &'static str, operand: Expression) -> Expression {
        let bare = match operand.binding {
            Binding::Atom => true,
            Binding::Prefix(inner) => inner != operator,
            Binding::Infix(_) => false,
        };
        Expression {
            text: format!("{operator}{}", operand.wrap(bare)),
            binding: Binding::Prefix(operator),
        }
    }

    pub fn infix(left: Expression, operator: &'static str, right: Expression) -> Expression {
        let chained = left.binding == Binding::Infix(operator)
            && matches!(operator, "+" | "-" | "*" | "&" | "|" | "^" | "&&" | "||");
        let left = left.wrap(chained || left.is_clear_within(operator));
        let right = right.wrap(right.is_clear_within(operator));
        Expression { text: format!("{left} {operator} {right}"), binding: Binding::Infix(operator) }
    }

    pub fn member(self, name: &str) -> Expression {
        Expression::atom(format!("{}.{name}", self.wrap(self.binding == Binding::Atom)))
    }

    /// Whether this stands as an operand of `outer` without parentheses, and without a warning.
    fn is_clear_within(&self, outer: &str) -> bool {
        match self.binding {
            Binding::Atom => true,
            Binding::Prefix(inner) => inner != "!" || matches!(outer, "&&" | "||"),
            Binding::Infix(inner) => rank(inner).zip(rank(outer)).is_some_and(|(i, o)| i < o),
        }
    }

    fn wrap(&self, bare: bool) -> String {
        if bare { self.text.clone() } else { format!("({})", self.text) }
    }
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

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pair(operator: &'static str) -> Expression {
        Expression::infix(Expression::atom("a"), operator, Expression::atom("b"))
    }

    #[test]
    fn parentheses_appear_only_where_they_help() {
        assert_eq!(Expression::infix(pair("*"), "+", pair("-")).to_string(), "a * b + (a - b)");
        assert_eq!(Expression::infix(pair("&"), "==", pair("+")).to_string(), "(a & b) == a + b");
        assert_eq!(Expression::prefix("-", Expression::integer(-1)).to_string(), "-(-1)");
    }
}

//! C types, and how one wraps itself around the name that it declares.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Named(Cow<'static, str>),
    Const(Box<Type>),
    Pointer(Box<Type>),
    /// Its initialiser gives its length.
    Array(Box<Type>),
}

/// A local, a parameter, a member or an object at file scope.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, derive_more::Display)]
#[display("{}", ty.declare(name))]
pub struct Variable {
    pub ty: Type,
    pub name: String,
}

impl Type {
    pub const VOID: Type = Type::named("void");

    pub const fn named(name: &'static str) -> Type {
        Type::Named(Cow::Borrowed(name))
    }

    /// `const char *`
    pub fn string() -> Type {
        Type::named("char").constant().pointer()
    }

    /// `const char *const`
    pub fn fixed_string() -> Type {
        Type::string().constant()
    }

    pub fn constant(self) -> Type {
        Type::Const(Box::new(self))
    }

    pub fn pointer(self) -> Type {
        Type::Pointer(Box::new(self))
    }

    pub fn array(self) -> Type {
        Type::Array(Box::new(self))
    }

    pub fn variable(self, name: impl ToString) -> Variable {
        Variable { ty: self, name: name.to_string() }
    }

    /// Whether an object of this type can never change.
    pub fn is_constant(&self) -> bool {
        match self {
            Type::Array(element) => element.is_constant(),
            other => matches!(other, Type::Const(_)),
        }
    }

    /// The name of the type that it is derived from.
    pub fn base(&self) -> &str {
        match self {
            Type::Named(name) => name,
            Type::Const(inner) | Type::Pointer(inner) | Type::Array(inner) => inner.base(),
        }
    }

    /// The type with `declarator` in the place of a name. An empty one gives what a cast takes.
    pub fn declare(&self, declarator: &str) -> String {
        match self {
            Type::Named(name) if matches!(declarator, "" | "[]") => format!("{name}{declarator}"),
            Type::Named(name) => format!("{name} {declarator}"),
            Type::Const(inner) => match &**inner {
                Type::Pointer(target) => target.declare(&format!("*const {declarator}")),
                _ => format!("const {}", inner.declare(declarator)),
            },
            Type::Pointer(target) => target.declare(&format!("*{declarator}")),
            Type::Array(element) => element.declare(&format!("{declarator}[]")),
        }
    }
}

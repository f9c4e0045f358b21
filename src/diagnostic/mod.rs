//! Errors, warnings and notes as data. [`render`] draws them.

pub mod render;

use crate::source::Span;

pub type Result<T> = std::result::Result<T, Diagnostic>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    /// A few words beside the caret.
    pub label: String,
    /// Other places that help to understand it, each with its label.
    pub related: Vec<(Span, String)>,
    /// What the user can do about it.
    pub hints: Vec<String>,
}

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Diagnostic {
        let (span, label, related, hints) = Default::default();
        Diagnostic { severity, message, span, label, related, hints }
    }

    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, message.into())
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, message.into())
    }

    pub fn note(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Note, message.into())
    }

    /// A fault of bfc, not of the user's program.
    pub fn bug(message: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::error(format!("internal error: {message}"))
            .hint("this is a bug in bfc, not in your program; please report it with the program")
    }

    pub fn at(self, span: Span) -> Diagnostic {
        Diagnostic { span: Some(span), ..self }
    }

    pub fn label(self, label: impl Into<String>) -> Diagnostic {
        Diagnostic { label: label.into(), ..self }
    }

    pub fn also(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.extend((span != Span::NONE).then(|| (span, label.into())));
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hints.push(hint.into());
        self
    }
}

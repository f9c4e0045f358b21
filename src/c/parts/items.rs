//! Reads a generated C file back as its top-level items. It relies on the layout that the writer
//! and `crt/` keep: an item starts in the first column, and all that is inside it is indented.

use crate::c::runtime::tokens;

#[derive(Debug, PartialEq, Eq)]
pub enum Kind<'c> {
    /// With its name.
    Function(&'c str),
    Prototype(&'c str),
    /// A `static` object that can change.
    Variable,
    /// The definition of an object that is not `static`.
    Global,
    /// Constants, types, comments and directives.
    Other,
}

pub struct Item<'c> {
    pub kind: Kind<'c>,
    pub text: &'c str,
}

impl Item<'_> {
    /// Whether a program must have only one of it.
    pub fn is_unique(&self) -> bool {
        let is_variable = |line: &str| kind_of(line.trim_start()) == Kind::Variable;
        matches!(self.kind, Kind::Variable | Kind::Global)
            || self.text.lines().skip(1).any(is_variable)
    }
}

pub fn items(c: &str) -> Vec<Item<'_>> {
    let mut starts = vec![0];
    let mut offset = 0;
    for line in c.split_inclusive('\n') {
        let is_label = line.ends_with(":;\n") || line.ends_with(":\n");
        if line.starts_with(|first: char| first.is_ascii_alphabetic()) && !is_label {
            starts.push(offset);
        }
        offset += line.len();
        if line == "}\n" {
            starts.push(offset);
        }
    }
    starts.push(c.len());
    let texts = starts.windows(2).map(|bounds| &c[bounds[0]..bounds[1]]);
    texts.filter(|text| !text.is_empty()).map(|text| Item { kind: kind_of(text), text }).collect()
}

fn kind_of(text: &str) -> Kind<'_> {
    if !text.starts_with(|first: char| first.is_ascii_alphabetic()) {
        return Kind::Other;
    }
    let (mut is_static, mut is_constant, mut name) = (false, false, "");
    let mut tokens = tokens(text).peekable();
    while let Some(token) = tokens.next() {
        match token {
            "static" => is_static = true,
            "extern" | "typedef" => return Kind::Other,
            "const" => is_constant = true,
            // What is constant then is the target, not the pointer.
            "*" => is_constant = false,
            "(" if tokens.peek() != Some(&"*") => {
                let has_body = tokens.find(|&token| token == "{" || token == ";") == Some("{");
                return if has_body { Kind::Function(name) } else { Kind::Prototype(name) };
            }
            "{" if !is_static => return Kind::Other,
            ")" | "[" | "{" | "=" | ";" | "," => break,
            _ => name = token,
        }
    }
    match (is_static, is_constant) {
        (true, true) => Kind::Other,
        (true, false) => Kind::Variable,
        (false, _) => Kind::Global,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_can_change_is_a_variable() {
        let declarations = [
            ("static const char *name = \"\";", Kind::Variable),
            ("static void (*handler)(int);", Kind::Variable),
            ("static struct {\n    int a;\n} pool;", Kind::Variable),
            ("static const char *const names[] = {0};", Kind::Other),
            ("static void (*const table[])(void) = {f};", Kind::Other),
            ("BFC_COLD static char *f(int a,\n    int b) {\n}", Kind::Function("f")),
            ("const int count = 1;", Kind::Global),
            ("extern const int count;", Kind::Other),
            ("enum { COUNT };", Kind::Other),
            ("static int f(void);", Kind::Prototype("f")),
        ];
        for (text, kind) in declarations {
            assert_eq!(kind_of(text), kind, "{text}");
        }
    }
}

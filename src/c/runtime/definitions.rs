//! Cuts a file of `crt/` into top-level definitions and finds the names that each defines.
//!
//! A definition ends at a blank line outside all braces and `#if`s.

use super::tokens::tokens;

pub struct Definition<'a> {
    /// With the comment above it.
    pub text: &'a str,
    pub names: Vec<&'a str>,
}

pub fn is_runtime_name(name: &str) -> bool {
    name.starts_with("bfc_") || name.starts_with("BFC_")
}

/// The file that a line includes from `crt/`.
pub fn local_include(line: &str) -> Option<&str> {
    line.strip_prefix("#include \"")?.strip_suffix('"')
}

/// The system's headers that a definition includes.
pub fn headers(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.strip_prefix("#include <")?.split('>').next())
}

/// The definitions of a file, less its first paragraph: its title and its includes from `crt/`.
pub fn split(text: &str) -> Vec<Definition<'_>> {
    let mut paragraphs = Vec::new();
    let (mut start, mut end) = (0, 0);
    let (mut open_conditions, mut in_braces) = (0, false);
    for line in text.split_inclusive('\n') {
        if line == "\n" && open_conditions == 0 && !in_braces {
            paragraphs.push(&text[start..end]);
            start = end + 1;
        } else if line.starts_with("#if") {
            open_conditions += 1;
        } else if line.starts_with("#endif") {
            open_conditions -= 1;
        } else if line.starts_with('}') {
            in_braces = false;
        } else if line.ends_with("{\n") {
            in_braces = true;
        }
        end += line.len();
    }
    paragraphs.push(&text[start..]);
    // Only its comment is left of a setting's default, once the setting is resolved.
    let definitions = paragraphs.into_iter().skip(1).filter(|text| tokens(text).next().is_some());
    definitions.map(|text| Definition { text, names: defined_names(text) }).collect()
}

fn defined_names(text: &str) -> Vec<&str> {
    let mut names = Vec::new();
    let mut scanner = Scanner::default();
    let (mut code_start, mut offset, mut continued) = (0, 0, false);
    for line in text.split_inclusive('\n') {
        if continued || line.starts_with('#') {
            scanner.scan(&text[code_start..offset], &mut names);
            names.extend(line.strip_prefix("#define ").and_then(|rest| tokens(rest).next()));
            continued = line.ends_with("\\\n");
            code_start = offset + line.len();
        }
        offset += line.len();
    }
    scanner.scan(&text[code_start..], &mut names);
    names.retain(|name| is_runtime_name(name));
    names
}

/// Finds the declarators at file scope, and enumerators.
#[derive(Default)]
struct Scanner<'a> {
    depth: usize,
    in_initialiser: bool,
    in_enum: bool,
    /// The last three tokens, newest first.
    recent: [&'a str; 3],
}

impl<'a> Scanner<'a> {
    fn scan(&mut self, code: &'a str, names: &mut Vec<&'a str>) {
        for token in tokens(code) {
            if self.ends_declarator(token) {
                names.push(self.recent[0]);
            }
            match token {
                // What came before a pointer to a function was its type.
                "*" if self.depth == 1 && self.recent[0] == "(" => {
                    _ = names.pop_if(|name| *name == self.recent[1])
                }
                "(" | "[" | "{" => self.depth += 1,
                ")" | "]" | "}" => self.depth = self.depth.saturating_sub(1),
                "enum" if self.depth == 0 => self.in_enum = true,
                "=" if self.depth == 0 => self.in_initialiser = true,
                ";" if self.depth == 0 => (self.in_initialiser, self.in_enum) = (false, false),
                _ => {}
            }
            self.recent = [token, self.recent[0], self.recent[1]];
        }
    }

    /// Whether `token` shows that the token before it is being declared.
    fn ends_declarator(&self, token: &str) -> bool {
        let [_, before, two_before] = self.recent;
        match self.depth {
            _ if self.in_initialiser => false,
            0 => matches!(token, "(" | "[" | "{" | "=" | ";" | ","),
            1 if self.in_enum => matches!(before, "{" | ","),
            1 => token == ")" && (two_before, before) == ("(", "*"),
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_declaration_gives_its_names() {
        let cases = [
            ("static bfc_no (*bfc_a)(void);", vec!["bfc_a"]),
            ("#define BFC_A(x) \\\n    bfc_no(x);\n", vec!["BFC_A"]),
            ("static bfc_no *bfc_a = &bfc_no;\nstatic int bfc_b[BFC_NO];", vec!["bfc_a", "bfc_b"]),
            ("BFC_NO static bfc_no bfc_a(bfc_no x) { bfc_no(); }", vec!["bfc_a"]),
            ("typedef enum { BFC_A = BFC_NO, BFC_B } bfc_c;", vec!["BFC_A", "BFC_B", "bfc_c"]),
            ("typedef void (*bfc_a)(bfc_no *);", vec!["bfc_a"]),
        ];
        for (text, names) in cases {
            assert_eq!(defined_names(text), names);
        }
    }
}

//! Finds the state in a definition of `crt/`, of which a program in several files must have one.

use super::tokens::code;

/// Stands in place of `static`. The linker keeps one of the definitions. This is GNU C.
pub const SHARED: &str = "__attribute__((weak, visibility(\"hidden\"))) ";

/// The definition, with [`SHARED`] on each variable and on each function that has a static one.
pub fn shared(definition: &str) -> String {
    let line_before = |offset| definition[..offset].rsplit('\n').next().unwrap_or_default();
    let tokens = code(definition).filter(|&(offset, _)| !line_before(offset).starts_with('#'));
    let tokens: Vec<(usize, &str)> = tokens.collect();
    let (mut text, mut copied) = (String::new(), 0);
    // The last `static` at file scope, until it has been replaced.
    let (mut depth, mut outer) = (0, None);
    for (index, &(_, token)) in tokens.iter().enumerate() {
        depth += i32::from(token == "{") - i32::from(token == "}");
        if token != "static" {
            continue;
        }
        outer = if depth == 0 { Some(index) } else { outer };
        if let Some(first) = outer.take_if(|_| declares_variable(&tokens[index..])) {
            let next = if tokens[first + 1].1 == "inline" { first + 2 } else { first + 1 };
            text.extend([&definition[copied..tokens[first].0], SHARED]);
            copied = tokens[next].0;
        }
    }
    text + &definition[copied..]
}

/// Whether the declaration that starts here is of something that can change.
fn declares_variable(tokens: &[(usize, &str)]) -> bool {
    let mut is_constant = false;
    for pair in tokens.windows(2) {
        match (pair[0].1, pair[1].1) {
            ("const", _) => is_constant = true,
            // What is constant then is the target, not the pointer.
            ("*", _) => is_constant = false,
            ("(", next) if next != "*" => return false,
            (")" | "[" | "{" | "=" | ";" | ",", _) => break,
            _ => {}
        }
    }
    !is_constant
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_can_change_is_shared() {
        for definition in [
            "@const char *name = \"\";",
            "@void (*handler)(int);",
            "@struct { int a; } pool;",
            "static const char *const names[] = {0};",
            "static void (*const table[])(void) = {f};",
            "static char *f(int a) { static const int b = 1; }",
            "#define BFC_INLINE static inline\n",
            "BFC_COLD @int f(void) { static int a; static int b; }",
        ] {
            assert_eq!(
                shared(&definition.replace('@', "static ")),
                definition.replace('@', SHARED)
            );
        }
    }
}

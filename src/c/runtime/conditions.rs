//! Resolves the `#if`s that test a program's settings, so that the C shows only what applies.
//!
//! The forms understood are `#if NAME`, `#if NAME == n`, `#ifndef NAME`, and `#elif` likewise.

enum Open {
    /// Left for the C preprocessor.
    Foreign,
    Resolved {
        active: bool,
        was_active: bool,
    },
}

pub fn resolve(text: &str, settings: &[(&str, i64)]) -> String {
    let mut resolved = String::with_capacity(text.len());
    let mut open = Vec::new();
    for line in text.split_inclusive('\n') {
        let consumed = line.starts_with('#') && follow_directive(line, settings, &mut open);
        let hidden = open.iter().any(|open| matches!(open, Open::Resolved { active: false, .. }));
        if !consumed && !hidden {
            resolved.push_str(line);
        }
    }
    resolved
}

/// Tracks the open conditions, and says whether the directive belongs to a resolved one.
fn follow_directive(line: &str, settings: &[(&str, i64)], open: &mut Vec<Open>) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let value =
        |name: &str| settings.iter().find(|setting| setting.0 == name).map(|setting| setting.1);
    let holds = match words[..] {
        ["#ifndef", name] => value(name).map(|_| false),
        ["#if" | "#elif", name] => value(name).map(|value| value != 0),
        ["#if" | "#elif", name, "==", number] => {
            value(name).map(|value| number.parse() == Ok(value))
        }
        _ => None,
    };
    match (words.first().copied().unwrap_or_default(), open.last_mut()) {
        ("#if" | "#ifdef" | "#ifndef", _) => {
            open.push(
                holds.map_or(Open::Foreign, |active| Open::Resolved { active, was_active: active }),
            );
            holds.is_some()
        }
        ("#elif" | "#else", Some(Open::Resolved { active, was_active })) => {
            *active = !*was_active && holds.unwrap_or(true);
            *was_active |= *active;
            true
        }
        ("#endif", _) => matches!(open.pop(), Some(Open::Resolved { .. })),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_are_resolved_and_other_conditions_stay() {
        let text = "#if A == 1\none\n#elif A == 2\n#if B\ntwo\n#endif\n#else\nmore\n#endif\n";
        assert_eq!(resolve(text, &[("A", 2)]), "#if B\ntwo\n#endif\n");
        assert_eq!(resolve(text, &[("A", 3)]), "more\n");
    }
}

//! No bytes make a front end panic or hang: each gives C, or an error in the user's terms.

use std::fs;
use std::path::PathBuf;

use bfc::{Language, Program};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::programs::{files_in, is_program};

fn assert_orderly(program: Program) -> Result<(), TestCaseError> {
    // A panic on the compiler's own thread comes back as an internal error.
    match program.to_c() {
        Ok(c) => prop_assert!(c.contains("int main(")),
        Err(error) => prop_assert!(!error.to_string().contains("internal error"), "{error}"),
    }
    Ok(())
}

/// Mostly the characters that the languages are made of, with any others among them.
fn noise() -> impl Strategy<Value = Vec<u8>> {
    vec(prop_oneof![8 => b' '..=b'~', 2 => select(&b" \n[]"[..]), 1 => any::<u8>()], 0..80)
}

fn valid_programs() -> Vec<PathBuf> {
    ["examples", "benches/programs"]
        .into_iter()
        .flat_map(files_in)
        .filter(|path| is_program(path))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        failure_persistence: None,
        ..ProptestConfig::with_cases(150)
    })]

    #[test]
    fn arbitrary_bytes(language in select(Language::ALL), bytes in noise(), optimise: bool) {
        assert_orderly(Program::new("prog", bytes).language(language).optimise(optimise))?;
    }

    #[test]
    fn damaged_programs(
        path in select(valid_programs()),
        edits in vec((any::<Index>(), 0..4_usize, any::<Index>(), 0..4_usize), 1..4),
    ) {
        let mut source = fs::read(&path).unwrap();
        // Each edit puts a few bytes from one place in the stead of a few at another.
        for (to, removed, from, copied) in edits {
            let (to, from) = (to.index(source.len()), from.index(source.len()));
            let patch: Vec<u8> = source[from..].iter().take(copied).copied().collect();
            source.splice(to..source.len().min(to + removed), patch);
        }
        assert_orderly(Program::new(path, source))?;
    }
}

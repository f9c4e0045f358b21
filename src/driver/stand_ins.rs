//! Stands in for the functions that a binding declares and its library lacks.
//!
//! A binary that interprets has C for every declared word, and a binding may be newer than the
//! installed library. As in gforth, that is an error only if such a word is called.

use std::collections::BTreeSet;

use super::blame::{missing_symbols, undefined};
use crate::c::{Expression, Foreign};
use crate::source::SourceMap;

/// A C file that defines those of the missing symbols which the program's text never calls.
pub fn for_missing(complaint: &str, foreign: &Foreign, sources: &SourceMap) -> Option<String> {
    let stand_in = |symbol| {
        let bindings = Vec::from_iter(foreign.bindings().filter(|one| one.target == symbol));
        let span = bindings.first().filter(|_| bindings.iter().all(|one| one.is_spare))?.span;
        let message = Expression::string(format!(
            "{}: error: {}\n",
            sources.position(span),
            undefined(symbol)
        ));
        Some(format!(
            "void {symbol}(void) {{ fflush(stdout); fputs({message}, stderr); exit(1); }}\n"
        ))
    };
    let symbols = BTreeSet::from_iter(missing_symbols(complaint));
    let functions: String = symbols.into_iter().filter_map(stand_in).collect();
    (!functions.is_empty()).then(|| format!("#include <stdio.h>\n#include <stdlib.h>\n{functions}"))
}

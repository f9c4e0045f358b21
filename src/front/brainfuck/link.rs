//! Loads the included files and finds the function that each call means.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::ast::{Include, Module, Scope};
use super::extended;
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::source::Span;

/// A scope of a program: its module, and its place among that module's [`Module::scopes`].
pub type ScopeId = (usize, usize);

pub struct Linked {
    /// The main file comes first.
    pub modules: Vec<Module>,
    /// The body that each call runs.
    pub callees: HashMap<Span, ScopeId>,
}

pub fn link(main: Module, context: &mut Context) -> Result<Linked> {
    let (modules, included) = load(main, context)?;
    let mut linker = Linker { included: &included, supplies: Vec::new() };
    linker.supplies = modules.iter().enumerate().map(|module| linker.supplies_of(module)).collect();
    let mut callees = HashMap::new();
    for (index, module) in modules.iter().enumerate() {
        let mut requested = Vec::new();
        for (number, scope) in module.scopes().enumerate() {
            requested.push(linker.requests(scope, (index, number))?);
        }
        for (scope, requested) in module.scopes().zip(requested) {
            for (name, span) in &scope.calls {
                let callee = requested.get(name.as_str()).copied();
                let callee = callee.or_else(|| linker.supply(index, name));
                callees.insert(*span, callee.ok_or_else(|| linker.undefined(index, name, *span))?);
            }
        }
    }
    Ok(Linked { modules, callees })
}

/// Every file of the program, and which of them each include names.
fn load(main: Module, context: &mut Context) -> Result<(Vec<Module>, HashMap<Span, usize>)> {
    let mut modules = vec![main];
    let mut module_of = HashMap::from([(context.file, 0)]);
    let mut included = HashMap::new();
    let mut next = 0;
    while let Some(module) = modules.get(next) {
        let includes = module.scopes().flat_map(|scope| &scope.includes);
        for (name, span) in
            includes.map(|found| (found.path.clone(), found.span)).collect::<Vec<_>>()
        {
            let folder = context.sources.file(span.file).path().parent().unwrap_or(Path::new(""));
            let file = context.sources.load(&folder.join(&name)).map_err(|error| {
                Diagnostic::error(format!("cannot open `{name}`: {error}"))
                    .at(span)
                    .hint("the path is relative to this file, and no extension is added")
            })?;
            let index = *module_of.entry(file).or_insert(modules.len());
            if index == modules.len() {
                modules.push(extended::parse_and_warn(file, context)?);
            }
            included.insert(span, index);
        }
        next += 1;
    }
    Ok((modules, included))
}

#[derive(Clone, Copy)]
enum Supply {
    Found(ScopeId),
    ForwardedTo(usize),
}

struct Linker<'a> {
    included: &'a HashMap<Span, usize>,
    /// For each module, what it defines and what its top level requests.
    supplies: Vec<HashMap<&'a str, Supply>>,
}

impl<'a> Linker<'a> {
    fn supplies_of(&self, (index, module): (usize, &'a Module)) -> HashMap<&'a str, Supply> {
        let mut supplies = HashMap::new();
        for (number, definition) in module.definitions.iter().enumerate() {
            supplies.insert(definition.name.as_str(), Supply::Found((index, number + 1)));
        }
        for Include { span, names, .. } in &module.top_level.includes {
            for name in names {
                supplies.entry(name).or_insert(Supply::ForwardedTo(self.included[span]));
            }
        }
        supplies
    }

    /// Follows a name through the files that forward it.
    fn supply(&mut self, mut module: usize, name: &'a str) -> Option<ScopeId> {
        let mut passed = HashSet::new();
        let found = loop {
            match *self.supplies[module].get(name)? {
                Supply::Found(found) => break found,
                Supply::ForwardedTo(next) if passed.insert(module) => module = next,
                Supply::ForwardedTo(_) => return None,
            }
        };
        for module in passed {
            self.supplies[module].insert(name, Supply::Found(found));
        }
        Some(found)
    }

    /// What the includes of a scope bring into it.
    fn requests(&mut self, scope: &'a Scope, id: ScopeId) -> Result<HashMap<&'a str, ScopeId>> {
        let (module, is_top_level) = (id.0, id.1 == 0);
        let mut requested = HashMap::new();
        for Include { path, span, names } in &scope.includes {
            for name in names {
                let own = self.supplies[module].get(name.as_str());
                if is_top_level && matches!(own, Some(Supply::Found(found)) if found.0 == module) {
                    continue;
                }
                let found = self.supply(self.included[span], name).ok_or_else(|| {
                    Diagnostic::error(format!("undefined function `{name}`"))
                        .at(*span)
                        .label(format!("`{path}` does not supply it"))
                        .hint("an include requests every name initialized since the previous one")
                })?;
                requested.entry(name.as_str()).or_insert(found);
            }
        }
        Ok(requested)
    }

    fn undefined(&self, module: usize, name: &str, call: Span) -> Diagnostic {
        let distances =
            self.supplies[module].keys().map(|known| (strsim::osa_distance(known, name), known));
        let hint = match distances.min().filter(|&(distance, _)| distance <= name.len().div_ceil(3))
        {
            Some((_, near)) => format!("did you mean `{near}`?"),
            None => format!("define it with `({name}):…:`, or include it with `({name})i{{file}}`"),
        };
        Diagnostic::error(format!("undefined function `{name}`")).at(call).hint(hint)
    }
}

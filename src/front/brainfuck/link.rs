//! Loads the included files and finds the function that each call means.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::ast::{Definition, Include, Module, Scope};
use super::extended;
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::index::{Index, SymbolKind};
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
    let (mut callees, mut errors) = (HashMap::new(), Vec::new());
    for (index, module) in modules.iter().enumerate() {
        let mut requested = Vec::new();
        for (number, scope) in module.scopes().enumerate() {
            requested.push(linker.requests(scope, (index, number), &mut errors));
        }
        for (scope, requested) in module.scopes().zip(requested) {
            for (name, span) in scope.calls.iter().chain(&scope.declarations) {
                let known = requested.get(name.as_str()).copied();
                let callee = known.unwrap_or_else(|| linker.supply(index, name));
                callees.extend(callee.map(|callee| (*span, callee)));
            }
            // A name that an include has failed to supply is reported there.
            let undefined = scope.calls.iter().filter(|(name, span)| {
                !callees.contains_key(span)
                    && !requested.contains_key(name.as_str())
                    && !linker.supplies[index].contains_key(name.as_str())
            });
            errors.extend(undefined.map(|(name, span)| linker.undefined(index, name, *span)));
        }
    }
    // What has not been read may define the names that are missing.
    if modules.iter().all(|module| module.is_whole) {
        errors.into_iter().try_for_each(|error| context.report(error))?;
    }
    let linked = Linked { modules, callees };
    context.messages.index.iter_mut().for_each(|index| linked.add_names(index));
    Ok(linked)
}

impl Linked {
    fn add_names(&self, index: &mut Index) {
        let mut symbols = HashMap::new();
        for (number, module) in self.modules.iter().enumerate() {
            for (Definition { name, span, .. }, place) in module.definitions.iter().zip(1..) {
                let origin = Span {
                    start: span.start + 1,
                    end: span.start + 1 + name.len() as u32,
                    ..*span
                };
                symbols.insert(
                    (number, place),
                    index.define(name, SymbolKind::Function, origin, *span),
                );
            }
        }
        let name_in = |call: &Span| Span { start: call.start + 1, end: call.end - 1, ..*call };
        index
            .uses
            .extend(self.callees.iter().map(|(call, callee)| (name_in(call), symbols[callee])));
    }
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
            let index = match context.sources.load(&folder.join(&name)) {
                Ok(file) => {
                    let index = *module_of.entry(file).or_insert(modules.len());
                    if index == modules.len() {
                        modules.push(extended::parse(file, context)?);
                    }
                    index
                }
                Err(error) => {
                    let error =
                        Diagnostic::error(format!("cannot open `{name}`: {error}")).at(span);
                    context.report(
                        error.hint("the path is relative to this file, and no extension is added"),
                    )?;
                    modules.push(Module::default());
                    modules.len() - 1
                }
            };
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

    /// What the includes of a scope bring into it, and what they fail to.
    fn requests(
        &mut self,
        scope: &'a Scope,
        id: ScopeId,
        errors: &mut Vec<Diagnostic>,
    ) -> HashMap<&'a str, Option<ScopeId>> {
        let (module, is_top_level) = (id.0, id.1 == 0);
        let mut requested = HashMap::new();
        for Include { path, span, names } in &scope.includes {
            for name in names {
                let own = self.supplies[module].get(name.as_str());
                if is_top_level && matches!(own, Some(Supply::Found(found)) if found.0 == module) {
                    continue;
                }
                let found = self.supply(self.included[span], name);
                errors.extend(found.is_none().then(|| {
                    Diagnostic::error(format!("undefined function `{name}`"))
                        .at(*span)
                        .label(format!("`{path}` does not supply it"))
                        .hint("an include requests every name initialized since the previous one")
                }));
                requested.entry(name.as_str()).or_insert(found);
            }
        }
        requested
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

//! Cuts a very long unit into several that link to the same program, so that they can be compiled
//! at once and each in little memory.
//!
//! Each part has some of the functions, and the declarations that they need. What holds state is shared, which
//! hides some facts from the C compiler's optimiser.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Declaration, Function, Linkage, Unit};

/// A function that mentions up to so many names and calls no other is copied to the parts that call
/// it, where it can be inlined.
const MAX_COPIED_SIZE: usize = 50;

/// Each part, and whether all its own functions are cold.
pub fn split(unit: &Unit, count: usize) -> impl Iterator<Item = (Unit, bool)> {
    let names = unit.functions.iter().map(|function| function.signature.name.as_str());
    let numbers: HashMap<&str, usize> = names.zip(0..).collect();
    let mut sizes = vec![0; unit.functions.len()];
    let mut mentions = vec![BTreeSet::<usize>::new(); unit.functions.len()];
    for (number, function) in unit.functions.iter().enumerate() {
        function.each_name(&mut |name| {
            sizes[number] += 1;
            mentions[number].extend(numbers.get(name).copied());
        });
    }

    // Neighbours, which tend to call each other, stay together. The cold ones go last.
    let part_size = sizes.iter().sum::<usize>() / count + 1;
    let (cold, hot): (Vec<usize>, Vec<usize>) =
        (0..sizes.len()).partition(|&number| unit.functions[number].is_cold);
    let (mut homes, mut start) = (vec![0; sizes.len()], 0);
    for &number in hot.iter().chain(&cold) {
        homes[number] = start / part_size;
        start += sizes[number];
    }
    let last_hot = hot.last().map(|&number| homes[number]);
    let mut wanted = vec![BTreeSet::<usize>::new(); count];
    homes.iter().zip(&mentions).for_each(|(&home, named)| wanted[home].extend(named));

    (0..count).map(move |part| {
        let mut own = Unit::default();
        for &number in &wanted[part] {
            let function = &unit.functions[number];
            let is_private = wanted.iter().filter(|named| named.contains(&number)).count() == 1;
            let is_copied = sizes[number] <= MAX_COPIED_SIZE && mentions[number].len() == 1;
            let mut signature = function.signature.clone();
            if !is_private && !is_copied {
                signature.linkage = Linkage::External;
            }
            if signature.linkage == Linkage::Static || homes[number] == part {
                own.functions.push(Function { signature, ..function.clone() });
            } else {
                own.declarations.push(Declaration::Prototype(signature));
            }
        }
        own.declarations
            .extend(needed_by(&own, &unit.declarations).into_iter().cloned().map(shared));
        (own, Some(part) > last_hot)
    })
}

/// All but the objects that the part does not name, which may be megabytes of data.
fn needed_by<'a>(part: &Unit, declarations: &'a [Declaration]) -> Vec<&'a Declaration> {
    let mut names = HashSet::new();
    part.each_name(&mut |name| _ = names.insert(name));
    let mut needed = Vec::new();
    // A declaration names only those before it.
    for declaration in declarations.iter().rev() {
        let is_idle = matches!(declaration, Declaration::Object(Linkage::Static, variable, _)
            if !names.contains(variable.name.as_str()));
        if !is_idle {
            declaration.each_name(&mut |name| _ = names.insert(name));
            needed.push(declaration);
        }
    }
    needed.into_iter().rev().collect()
}

fn shared(mut declaration: Declaration) -> Declaration {
    if let Declaration::Object(linkage, variable, _) = &mut declaration
        && (*linkage == Linkage::External || !variable.ty.is_constant())
    {
        *linkage = Linkage::Shared;
    }
    declaration
}

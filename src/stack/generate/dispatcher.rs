//! Makes `bfc_call_lambda` a table of jumps, by giving each of its cases a function.
//!
//! With many lambdas inlined in it, each call would pay for the registers that the largest needs.

use super::function::POSITION;
use crate::c::{Expression, Function, Inlining, Linkage, Names, Signature, StatementKind};

/// Up to so many cases stay where they are.
const MAX_CASES: usize = 32;

/// The functions for the cases, which have to stand before the dispatcher.
pub fn take_cases(dispatcher: &mut Function, names: &mut Names) -> Vec<Function> {
    let switch = dispatcher.body.iter_mut().find_map(|statement| match &mut statement.kind {
        StatementKind::Switch(_, cases) if cases.len() > MAX_CASES => Some(cases),
        _ => None,
    });
    let cases = switch.into_iter().flatten().filter(|case| case.value.is_some());
    let functions = cases.map(|case| {
        let name =
            names.fresh("run", &case.value.iter().map(ToString::to_string).collect::<String>());
        let call = Expression::call(&name, [Expression::name(POSITION)]);
        let mut body =
            std::mem::replace(&mut case.body, vec![StatementKind::Return(Some(call)).into()]);
        body.insert(0, StatementKind::unused(POSITION).into());
        let signature = Signature {
            name,
            linkage: Linkage::Static,
            inlining: Inlining::Never,
            returns: dispatcher.signature.returns.clone(),
            parameters: dispatcher.signature.parameters[1..].to_vec(),
        };
        Function { signature, body, span: None, effect: None, is_cold: false, is_library: true }
    });
    functions.collect()
}

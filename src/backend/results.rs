//! How a C function gives back any number of results. One is its value; several need a convention.

use crate::c::{
    Declaration, Expression, Function, Inlining, Linkage, Signature, Statement, StatementKind,
    Type, Variable,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    /// Through pointers that follow the arguments, as in the runtime. This reads best.
    Pointers,
    /// In a structure. No local of the caller has its address taken, so a store to a byte of
    /// memory, which may alias anything, does not make the C compiler load it again.
    Structure,
}

pub struct Results<'a> {
    pub function: &'a str,
    pub variables: Vec<Variable>,
    pub passing: Passing,
}

impl Results<'_> {
    fn uses(&self, passing: Passing) -> bool {
        self.variables.len() > 1 && self.passing == passing
    }

    fn return_type(&self) -> Type {
        match &self.variables[..] {
            [only] => only.ty.clone(),
            _ if self.uses(Passing::Structure) => {
                Type::Named(format!("struct {}_result", self.function).into())
            }
            _ => Type::VOID,
        }
    }

    /// The structure that the function returns, if it returns one.
    pub fn declaration(&self) -> Option<Declaration> {
        let members = self.uses(Passing::Structure).then(|| self.variables.clone())?;
        Some(Declaration::Structure(self.return_type(), members))
    }

    /// The function, given its arguments and a body that ends each path with [`Results::give`].
    pub fn define(
        &self,
        inlining: Inlining,
        mut parameters: Vec<Variable>,
        mut body: Vec<Statement>,
    ) -> Function {
        let pointers = self.variables.iter().filter(|_| self.uses(Passing::Pointers));
        parameters
            .extend(pointers.map(|result| result.ty.clone().pointer().variable(&result.name)));
        body.pop_if(|last| matches!(last.kind, StatementKind::Return(None)));
        let (returns, name) = (self.return_type(), self.function.to_owned());
        let signature = Signature { linkage: Linkage::Static, inlining, returns, name, parameters };
        Function { signature, body, span: None, effect: None, is_cold: false, is_library: false }
    }

    /// Leaves the function with these values.
    pub fn give(&self, mut values: Vec<Expression>) -> Vec<StatementKind> {
        if self.uses(Passing::Structure) {
            values = vec![Expression::List(values).cast(self.return_type())];
        }
        if !self.uses(Passing::Pointers) {
            return vec![StatementKind::Return(values.pop())];
        }
        let places = self.variables.iter().map(|result| Expression::name(&result.name).prefix("*"));
        let stores = places.zip(values).map(|(place, value)| StatementKind::assign(place, value));
        stores.chain([StatementKind::Return(None)]).collect()
    }

    /// Calls the function and puts its results in `places`. Also gives the temporary that this
    /// needs, if any.
    pub fn receive(
        &self,
        mut arguments: Vec<Expression>,
        mut places: Vec<Expression>,
    ) -> (Vec<StatementKind>, Option<Variable>) {
        if self.uses(Passing::Pointers) {
            arguments.extend(places.drain(..).map(|place| place.prefix("&")));
        }
        let call = Expression::call(self.function, arguments);
        if !self.uses(Passing::Structure) {
            let statement = match places.pop() {
                Some(place) => StatementKind::assign(place, call),
                None => StatementKind::Evaluate(call),
            };
            return (vec![statement], None);
        }
        let temporary = self.return_type().variable(format!("from_{}", self.function));
        let whole = || Expression::name(&temporary.name);
        let members = self.variables.iter().map(|result| whole().member(&result.name));
        let copies =
            places.into_iter().zip(members).map(|(to, from)| StatementKind::assign(to, from));
        (
            [StatementKind::assign(whole(), call)].into_iter().chain(copies).collect(),
            Some(temporary),
        )
    }
}

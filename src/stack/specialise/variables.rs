//! Variables and slots.

use super::state::{Bindings, Operand, Value, VariableTypes};
use super::versions::is_doubtful;
use super::walker::{Step, Walker};
use crate::stack::flow::{Expr, Place, StmtKind, VariableSet, memory};
use crate::stack::ir::{Kinds, Slot, Type, VariableId};

/// The values fetched from variables since anything could last change one.
#[derive(Default)]
pub struct Fetches(Vec<(Operand, VariableId)>);

impl Fetches {
    pub fn forget(&mut self) {
        self.0.clear();
    }

    /// The variable that still holds this operand, if it came from one.
    pub fn source(&self, operand: Operand) -> Option<VariableId> {
        self.0.iter().rfind(|fetched| fetched.0 == operand).map(|fetched| fetched.1)
    }
}

impl Walker<'_, '_> {
    /// The value of a scoped variable, if the current scope is cached.
    pub fn binding(&mut self, variable: VariableId) -> Option<&mut Value> {
        let Bindings::Cached(bound) = &mut self.state.stack.scope else { return None };
        bound.get_mut(self.analysis.scoped.binary_search(&variable).ok()?)
    }

    fn variable_type(&mut self, variable: VariableId) -> Type {
        let index = variable.0 as usize;
        match self.state.variables.get(index) {
            Some(ty) if !self.is_plain() => ty,
            _ => self.facts().variables[index],
        }
    }

    pub fn load(&mut self, variable: VariableId) -> Step {
        let value = if let Some(&mut value) = self.binding(variable) {
            self.name_argument(&value, variable);
            value
        } else {
            self.footprint.reads |= VariableSet::of(variable);
            let ty = self.variable_type(variable);
            match ty.constant() {
                Some(constant) => Value::constant(constant),
                None => {
                    let value =
                        self.define(Expr::Read(Place::Variable(variable), ty.kinds()), ty)?;
                    self.fetches.0.push((value.operand, variable));
                    value
                }
            }
        };
        if is_doubtful(&value.ty) {
            self.mixing.read |= VariableSet::of(variable);
        }
        self.push(value);
        Ok(())
    }

    pub fn store(&mut self, variable: VariableId) -> Step {
        let value = self.pop()?;
        match self.binding(variable) {
            Some(bound) => *bound = value,
            None => self.write(variable, value),
        }
        Ok(())
    }

    fn write(&mut self, variable: VariableId, value: Value) {
        let expr = self.operand(&value);
        self.emit(StmtKind::assign(Place::Variable(variable), expr));
        self.retype(variable, value.ty);
        if !self.version.distrusts {
            self.analysis.facts.expect_in(variable.0 as usize, &value.ty);
        }
    }

    fn retype(&mut self, variable: VariableId, ty: Type) {
        self.fetches.forget();
        self.footprint.writes |= VariableSet::of(variable);
        self.state.variables.set(variable.0 as usize, ty);
        self.analysis.facts.store(variable.0 as usize, &ty);
    }

    /// Notes of the variable that an operand was fetched from what a test has told of the operand.
    pub fn narrow_source(&mut self, operand: Operand, kinds: Kinds) {
        let Some(variable) = self.fetches.source(operand) else {
            return;
        };
        let index = variable.0 as usize;
        if let Some(ty) = self.state.variables.get(index).filter(|ty| ty.may_be(kinds)) {
            self.state.variables.set(index, ty.only(kinds));
        }
    }

    /// What a primitive that may read any variable can find.
    pub fn read_any_variable(&mut self) -> Type {
        self.footprint.reads = VariableSet::ALL;
        let types = self.program().variable_ids().map(|variable| self.variable_type(variable));
        types.fold(Type::default(), Type::join).only(Kinds::ANY)
    }

    /// Notes that a primitive may have stored a value of type `ty` in any variable.
    pub fn write_any_variable(&mut self, ty: Type) {
        self.analysis.facts.has_wild_stores = true;
        for variable in self.program().variable_ids() {
            let old = self.variable_type(variable);
            self.retype(variable, old.join(ty));
        }
    }

    /// Moves the cached scopes into the globals, where other code can see them.
    pub fn save_scopes(&mut self) {
        self.save_scopes_up_to(self.state.level());
    }

    pub fn save_scopes_up_to(&mut self, last: usize) {
        for level in 0..=last {
            let scope = &mut self.state.stack_at(level).scope;
            let Bindings::Cached(bound) = scope else { continue };
            let bound = std::mem::take(bound);
            *scope = Bindings::Saved;
            self.run(&memory::OPEN_SCOPE, &[]);
            for (variable, value) in self.analysis.scoped.clone().into_iter().zip(bound) {
                if value.operand == Operand::Constant(self.program().variable(variable).initial) {
                    self.retype(variable, value.ty);
                } else {
                    self.write(variable, value);
                }
            }
        }
    }

    pub fn restore_scope(&mut self) {
        self.run(&memory::CLOSE_SCOPE, &[]);
        for variable in self.analysis.scoped.clone() {
            let ever = self.facts().variables[variable.0 as usize];
            self.retype(variable, ever);
        }
    }

    /// The types that the variables would have if the scopes were saved.
    pub fn visible_variables(&self) -> VariableTypes {
        let mut types = self.state.variables.clone();
        if let Bindings::Cached(bound) = &self.state.stack.scope {
            let bound = self.analysis.scoped.iter().zip(bound);
            bound.for_each(|(variable, value)| types.set(variable.0 as usize, value.ty));
        }
        types
    }

    pub fn get(&mut self, slot: Slot) -> Step {
        let value = self.state.slots.get(&slot).copied();
        let value = value.ok_or_else(|| self.unreachable())?;
        self.push(value);
        Ok(())
    }

    pub fn set(&mut self, slot: Slot) -> Step {
        let value = self.pop()?;
        self.name_after(&value, slot);
        self.state.slots.insert(slot, value);
        Ok(())
    }

    /// Names a parameter after the scoped variable through which it is read.
    fn name_argument(&mut self, value: &Value, variable: VariableId) {
        let (name, function) = (&self.program().variable(variable).name, &mut self.output.function);
        if let Operand::Local(local) = value.operand
            && function.parameters.contains(&local)
        {
            function.locals[local.0 as usize].name.get_or_insert_with(|| name.clone());
        }
    }

    /// Gives a value's local the slot's name in the source, unless it has one.
    pub fn name_after(&mut self, value: &Value, slot: Slot) {
        let name = self.program().slot_names.get(slot.0 as usize).and_then(Option::as_ref);
        if let (Operand::Local(local), Some(name)) = (value.operand, name) {
            self.output.function.locals[local.0 as usize].name.get_or_insert_with(|| name.clone());
        }
    }
}

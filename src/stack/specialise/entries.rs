//! The entries of a library, whose arguments and results are as its header says.

use super::instance::Passed;
use super::state::Value;
use super::walker::{Step, Stopped, Walker};
use crate::stack::flow::{StmtKind, memory};
use crate::stack::ir::{Entry, Kinds, Primitive, Type};

pub fn arguments(entry: &Entry) -> Passed {
    let integers = Entry::integers(&entry.takes);
    Passed { items: vec![Type::of(Kinds::INT); integers], floats: entry.takes.len() - integers }
}

impl Walker<'_, '_> {
    /// The host may have made any other calls before, and an error may have cut them short.
    pub fn entry(&mut self, entry: &Entry) -> Step {
        let anywhere = self.anywhere();
        (self.state.stack.memory, self.state.variables) =
            (Some(anywhere.memory), anywhere.variables);
        self.output.function.results =
            entry.gives.iter().map(|(kinds, _)| self.shape(*kinds)).collect();
        self.output.span = entry.span;
        let conversions = self.program().library.as_ref().and_then(|library| library.conversions);
        let [inward, outward] = conversions.map_or([None; 2], |both| both.each_ref().map(Some));
        let arguments = std::mem::take(&mut self.state.stack.cached);
        self.state.stack.cached = self.converted(arguments, inward)?;
        self.block(&entry.body)?;

        let integers = Entry::integers(&entry.gives);
        let results = self.pop_many(integers)?;
        results.iter().for_each(|result| self.analysis.facts.use_as_integer(&result.ty));
        let mut results = self.converted(results, outward)?;
        for _ in integers..entry.gives.len() {
            self.move_from_floats()?;
            results.insert(integers, self.pop()?);
        }
        if !entry.is_proved {
            self.perform_primitive(&memory::EXPECT_NO_MORE, &[])?;
        }
        let results = results.iter().map(|result| self.operand(result)).collect();
        self.emit(StmtKind::Return(results));
        Err(Stopped)
    }

    fn converted(
        &mut self,
        values: Vec<Value>,
        by: Option<&'static Primitive>,
    ) -> Step<Vec<Value>> {
        let Some(conversion) = by else { return Ok(values) };
        values.iter().map(|&value| self.fetch(conversion, &[value], Type::of(Kinds::INT))).collect()
    }
}

//! Classic Brainfuck, interpreted one character at a time: what the compiler is compared with.

pub struct Machine {
    pub cell_bits: u32,
    pub cells: usize,
    /// How many more cells lie left of cell 0.
    pub margin: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Finished,
    OutOfRange,
    OutOfInput,
    OutOfSteps,
}

/// For each bracket, where its partner is.
fn partners(code: &[u8]) -> Vec<usize> {
    let (mut partners, mut open) = (vec![0; code.len()], Vec::new());
    for (index, &command) in code.iter().enumerate() {
        if command == b'[' {
            open.push(index);
        } else if command == b']' {
            let start = open.pop().unwrap();
            (partners[start], partners[index]) = (index, start);
        }
    }
    partners
}

/// How the program ends, and what it prints.
pub fn interpret(code: &[u8], machine: &Machine, input: &[u8], steps: usize) -> (End, Vec<u8>) {
    let (partners, maximum) = (partners(code), u32::MAX >> (32 - machine.cell_bits));
    let mut tape = vec![0u32; machine.margin + machine.cells];
    let (mut next, mut pointer) = (0, machine.margin);
    let (mut input, mut output) = (input.iter(), Vec::new());
    for _ in 0..steps {
        match (code.get(next), tape.get_mut(pointer)) {
            (None, _) => return (End::Finished, output),
            (Some(b'>'), _) => pointer = pointer.wrapping_add(1),
            (Some(b'<'), _) => pointer = pointer.wrapping_sub(1),
            (Some(b'+' | b'-' | b'.' | b',' | b'[' | b']'), None) => {
                return (End::OutOfRange, output);
            }
            (Some(b'+'), Some(cell)) => *cell = cell.wrapping_add(1) & maximum,
            (Some(b'-'), Some(cell)) => *cell = cell.wrapping_sub(1) & maximum,
            (Some(b'.'), Some(cell)) => output.push(*cell as u8),
            (Some(b','), Some(cell)) => match input.next() {
                Some(&byte) => *cell = byte.into(),
                None => return (End::OutOfInput, output),
            },
            (Some(b'['), Some(0)) | (Some(b']'), Some(1..)) => next = partners[next],
            _ => {}
        }
        next += 1;
    }
    (End::OutOfSteps, output)
}

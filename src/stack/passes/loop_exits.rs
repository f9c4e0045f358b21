//! Moves the releases on a loop's only way out to after the loop, so that its test can be its head.

use crate::stack::flow::{Body, Function, StmtKind};

pub fn hoist_releases(function: &mut Function) {
    hoist_in(&mut function.body);
}

fn hoist_in(body: &mut Body) {
    for mut stmt in std::mem::take(body) {
        stmt.bodies_mut().for_each(hoist_in);
        let mut releases = Body::new();
        if let StmtKind::Loop(_, inner) = &mut stmt.kind {
            let mut exits = 0;
            for_each_exit(inner, &mut |_, _| exits += 1);
            for_each_exit(inner, &mut |block, exit| {
                let before = block[..exit].iter().rev();
                let count = before
                    .take_while(|stmt| exits == 1 && matches!(stmt.kind, StmtKind::Release(_)))
                    .count();
                releases.extend(block.drain(exit - count..exit));
            });
        }
        body.push(stmt);
        body.append(&mut releases);
    }
}

/// Shows `visit` each block with a `Break` out of this loop, and the index of that.
fn for_each_exit(body: &mut Body, visit: &mut impl FnMut(&mut Body, usize)) {
    for stmt in body.iter_mut().filter(|stmt| !matches!(stmt.kind, StmtKind::Loop(..))) {
        stmt.bodies_mut().for_each(|inner| for_each_exit(inner, visit));
    }
    let is_exit = |&index: &usize| matches!(body[index].kind, StmtKind::Break);
    let exits: Vec<usize> = (0..body.len()).filter(is_exit).collect();
    exits.into_iter().for_each(|index| visit(body, index));
}

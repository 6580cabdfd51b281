//! An `update_struct/4` that names its struct and its fields becomes two unifications, as in ECLiPSe.
//!
//! ```text
//! update_struct(room, [rate:95], Old, New)    Old = room(A, B, _), New = room(A, B, 95)
//! ```
//!
//! One that has a typed, an inherited or a wrong field stays a call, which checks it.

use super::Expander;
use crate::engine::Exception;
use crate::records::FieldType;
use crate::term::{Term, functors};

pub(super) fn expand(expander: &mut Expander, body: Term) -> Result<Term, Exception> {
    let (heap, database) = (&expander.machine.heap, &expander.machine.database);
    let holds = |functor| heap.find(body, |part| heap.has_functor(part, functor)).is_some();
    // Under `@` the struct would be another module's.
    if database.records().structs.is_empty()
        || !holds(functors::UPDATE_STRUCT)
        || holds(functors::AT)
        || !database.means_builtin(expander.module, functors::UPDATE_STRUCT)
    {
        return Ok(body);
    }
    expander.map_goals(body, &mut |expander, goal, _| Ok(unifications(expander, goal).unwrap_or(goal)))
}

fn unifications(expander: &mut Expander, goal: Term) -> Option<Term> {
    let heap = &mut expander.machine.heap;
    let [name, changes, old, new] = heap.unpack(goal, functors::UPDATE_STRUCT)?;
    let declared = expander.machine.database.struct_named(expander.module, name.as_atom()?)?;
    let pattern = heap.most_general(declared.functor);
    let mut values: Vec<Term> = heap.args(pattern).collect();
    for change in heap.list_items(changes)? {
        let [field, value] = heap.unpack(change, functors::COLON)?;
        let index = declared.position(field.as_atom()?)?;
        if declared.fields[index].kind != FieldType::Any || values[index] != heap.arg(pattern, index) {
            return None;
        }
        values[index] = value;
    }
    let updated = heap.flat(declared.functor, &values);
    let goals = [heap.flat(functors::EQUALS, &[old, pattern]), heap.flat(functors::EQUALS, &[new, updated])];
    expander.because(|_| {
        "the fields are known, so one unification takes the struct apart and one builds the new".to_owned()
    });
    Some(expander.machine.heap.conjunction(&goals))
}

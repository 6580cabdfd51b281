//! `draw/1,2`: a term as boxes and arrows, one box for each piece of memory.

mod diagram;
mod placing;
mod svg;

use std::fs::{self, File};
use std::io::{ErrorKind, Write};

use self::diagram::Diagram;
use super::exhibit::{Exhibit, exhibit};
use crate::builtins::system::{expect_path, file_error};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::syntax::Variable;
use crate::term::Term;

pub const TABLE: &[Builtin] = &[
    Builtin::det(
        "draw(?Term)",
        "Draws a term as boxes and arrows, with what is shared drawn once: in a notebook's cell, or else in a new SVG file.",
        draw,
    )
    .details("The file is drawing-1.svg in the current folder, or the next such name if that holds something else.")
    .library(),
    Builtin::det("draw(?Term, +File)", "Writes the same picture to File, as SVG.", draw_to)
        .details("Errors: 4 or 5 if File is no text, and 170 if it cannot be written.")
        .library(),
];

/// Those of the query that is running, which no collection moves.
#[derive(Default)]
struct QueryVariables(Vec<Variable>);

/// Has pictures name the values of these variables, until it is called again.
pub fn name_in_pictures(machine: &mut Machine, variables: &[Variable]) {
    variables.clone_into(&mut machine.state::<QueryVariables>().0);
}

fn diagram(machine: &Machine, args: Args) -> Diagram {
    let variables = machine.peek_state::<QueryVariables>().map_or(&[][..], |named| &named.0);
    Diagram::of(machine, args[0], variables, args.module)
}

fn draw(machine: &mut Machine, args: Args) -> Outcome {
    let diagram = diagram(machine, args);
    let picture = svg::render(&diagram);
    if !exhibit(machine, Exhibit::Svg(&picture), &diagram.to_string()) {
        let name = save_anew(&picture)?;
        machine.streams().print(&format!("% the picture is in {name}\n"))?;
    }
    Ok(true)
}

fn draw_to(machine: &mut Machine, args: Args) -> Outcome {
    let path = expect_path(machine, args[1])?;
    let picture = svg::render(&diagram(machine, args));
    fs::write(path, picture).map(|()| true).map_err(|error| file_error("open", args[1], &error))
}

/// Overwrites nothing. A picture that is there already keeps its name, so that a transcript can be replayed.
fn save_anew(picture: &str) -> Result<String, Exception> {
    let mut number = 0;
    loop {
        number += 1;
        let name = format!("drawing-{number}.svg");
        let holds_picture = || {
            fs::metadata(&name).is_ok_and(|file| file.len() == picture.len() as u64)
                && fs::read(&name).is_ok_and(|bytes| bytes == picture.as_bytes())
        };
        match File::create_new(&name).and_then(|mut file| file.write_all(picture.as_bytes())) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                return Err(file_error("open", Term::named(&name), &error).help("draw/2 takes the name of the file"));
            }
            Err(_) if !holds_picture() => {}
            _ => return Ok(name),
        }
    }
}

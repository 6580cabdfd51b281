//! The help on notations, which are no predicates. Each example is a transcript that the tests replay.

pub struct Topic {
    /// What `help/1` finds it by, between spaces.
    names: &'static str,
    pub text: &'static str,
}

const TOPICS: &[Topic] = &[
    Topic {
        names: "struct structs {} of with",
        text: "\
Structs give names to the arguments of a term. Declare one above its first use,
with `:-` before the declaration if it is in a file.

    [eclipse 1]: local struct(book(title, author, year)).

    yes.

`book{...}` has the fields that you care about, in any order. It becomes the
plain term as it is read, so it also serves as a pattern. `Field of Name` is
the field's position, for arg/3 and sort/4.

    [eclipse 2]: B = book{year:1815, title:emma, author:austen}, B = book{title:T}.

    B = book(emma, austen, 1815)
    T = emma
    yes.
    [eclipse 3]: N = year of book.

    N = 3
    yes.

A field may have a type, as in `year:integer`, or be another struct, whose
fields it inherits. See also help(dot), help(^) and update_struct/4.
",
    },
    Topic {
        names: "dict dicts",
        text: "\
A dict is written `Tag{key:Value, ...}`, where Tag is a variable or a name that
is no struct's. It needs no declaration. Two dicts unify only if they have the
same keys; `:<` matches some of them.

    [eclipse 1]: D = size{width:4, height:3}, size{width:W} :< D.

    D = size{height:3, width:4}
    W = 4
    yes.

See also help(dot).
",
    },
    Topic {
        names: ". dot",
        text: "\
`Record.key` stands for a value of a dict or a struct. It is looked up just
before the goal that holds it, and a missing key is an error.

    [eclipse 1]: _D = size{width:4, height:3}, Area is _D.width * _D.height.

    Area = 12
    yes.

`Record.get(Key)` fails instead, and `Record.put(Key, Value)` is a changed copy.

    [eclipse 2]: Wide = size{width:4, height:3}.put(width, 9).

    Wide = size{height:3, width:9}
    yes.
",
    },
    Topic {
        names: "^ := caret",
        text: "\
`Record ^ field` stands for the value of a field, as in Mercury. The field must
be one of a declared struct; `Dict ^ elem(Key)` reads any key of a dict.

    [eclipse 1]: local struct(point(x, y)), struct(line(start, finish)).

    yes.
    [eclipse 2]: _L = line(point(0, 0), point(3, 4)), Y = _L ^ finish ^ y.

    Y = 4
    yes.

`Record ^ field := Value` stands for a copy with that field replaced. It is a
value and no goal, so give it a name. The old record stays as it was.

    [eclipse 3]: Old = point(3, 4), New = (Old ^ x := 5).

    Old = point(3, 4)
    New = point(5, 4)
    yes.

Before anything but a field, `^` is the operator that it always was.
",
    },
    Topic {
        names: "mercury ---> !. !: state",
        text: "\
After lib(mercury), or in a file whose name ends in .m, a type declares structs,
functions are applied, and arithmetic is evaluated wherever it stands.

    [eclipse 1]: lib(mercury).

    yes.
    [eclipse 2]: type point ---> point(x :: int, y :: int).

    yes.

A state variable names a chain of values. `!.P` is the latest, `!:P` is the next,
and `!P` is both, as two arguments. `!P ^ x := V` is `!:P = !.P ^ x := V`.

    [eclipse 3]: !:P = point(3, 4), !P ^ x := !.P ^ x + 1, !P ^ y := x(!.P).

    P = point(4, 4)
    yes.

explain/1 shows the chain. `reclipse mercury FILE.m` runs a program's main/2.
",
    },
];

pub fn find(name: &str) -> Option<&'static Topic> {
    TOPICS.iter().find(|topic| topic.names.split(' ').any(|known| known == name))
}

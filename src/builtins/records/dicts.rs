//! The dict predicates, with SWI-Prolog's meaning. Unlike the dot, they take no structs.

use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::records::dicts::{
    build, expect_dict, expect_dict_or_pairs, expect_key, expect_pairs, missing_key, unify_each_pair,
};
use crate::term::{Dict, Heap, Term, functors};

pub const TABLE: &[Builtin] = &[
    Builtin::det("is_dict(@Term)", "Term is a dict.", is_dict).library().details("    [eclipse 1]: is_dict(size{width:4}), \\+ is_dict(size(4)).

    yes."),
    Builtin::det("is_dict(@Term, ?Tag)", "Term is a dict whose tag is Tag.", is_dict).library().details("    [eclipse 1]: is_dict(size{width:4}, Tag).

    Tag = size
    yes."),
    Builtin::nondet("get_dict(?Key, +Dict, -Value)", "Dict has Value under Key. An unbound Key enumerates the keys in standard order.", get_dict).library().details("Errors: 4 if Dict is unbound; 5 if it is no dict, or Key is no key.
    [eclipse 1]: get_dict(width, size{width:4, height:3}, Width).

    Width = 4
    yes."),
    Builtin::det("get_dict(+Key, +Dict, -Value, ?NewValue, -NewDict)", "Dict has Value under Key, and NewDict has NewValue there instead.", exchange).library().details("Fails if Dict lacks the key. If the fourth argument is unbound and the fifth is neither unbound nor a dict,
the two change places, which is SWI-Prolog's order.
Errors: 4 if Key or Dict is unbound; 5 if Key is no key or Dict is no dict.
    [eclipse 1]: get_dict(hits, tally{hits:1}, Old, New, Next), New is Old + 1.

    Old = 1
    New = 2
    Next = tally{hits:2}
    yes."),
    Builtin::nondet("get_dict_ex(?Key, +Dict, -Value)", "As get_dict/3, but a missing key is an error.", get_dict_ex).library().details("Errors: 4 if Dict is unbound; 5 if it is no dict, or Key is no key; 45 if it lacks the key.
    [eclipse 1]: catch(get_dict_ex(depth, size{width:4}, _), error(Error, _), true).

    Error = existence_error(key, depth, size{width:4})
    yes."),
    Builtin::det("put_dict(+New, +Dict, -NewDict)", "NewDict is Dict with the pairs of New, a dict or a list, added or in place of its own.", put_pairs).library().details("Errors: 4 if New or Dict is unbound; 5 if one is neither a dict nor a list of pairs; 6 if a list has a key twice.
    [eclipse 1]: put_dict([height = 3, width = 5], size{width:4}, Size).

    Size = size{height:3, width:5}
    yes."),
    Builtin::det("put_dict(+Key, +Dict, ?Value, -NewDict)", "NewDict is Dict with Value under Key.", put_dict).library().details("Errors: 4 if Key or Dict is unbound; 5 if Key is no key or Dict is no dict.
    [eclipse 1]: put_dict(height, size{width:4}, 3, Size).

    Size = size{height:3, width:4}
    yes."),
    Builtin::nondet("del_dict(?Key, +Dict, ?Value, -NewDict)", "NewDict is Dict without Key, whose value is Value.", del_dict).library().details("Fails if Dict lacks the key.
Errors: 4 if Dict is unbound; 5 if it is no dict, or Key is no key.
    [eclipse 1]: del_dict(width, size{width:4, height:3}, Width, Rest).

    Width = 4
    Rest = size{height:3}
    yes."),
    Builtin::det("dict_create(-Dict, ?Tag, +Pairs)", "Dict has this tag and these pairs, each Key = Value, Key - Value, Key:Value or Key(Value).", dict_create).library().details("Errors: 4 if Pairs or a key is unbound; 5 if an element is no pair, or its key is no key; 6 if a key occurs twice.
    [eclipse 1]: dict_create(Size, size, [width = 4, height(3)]).

    Size = size{height:3, width:4}
    yes."),
    Builtin::det("dict_pairs(?Dict, ?Tag, ?Pairs)", "Dict has this tag, and Pairs lists its Key - Value in standard order.", dict_pairs).library().details("With an unbound Dict it is dict_create/3, and has its errors. Otherwise error 5 if Dict is no dict.
    [eclipse 1]: dict_pairs(size{width:4, height:3}, Tag, Pairs).

    Tag = size
    Pairs = [height - 3, width - 4]
    yes."),
    Builtin::det("dict_keys(+Dict, -Keys)", "Lists the keys of Dict in standard order.", dict_keys).library().details("Errors: 4 if Dict is unbound; 5 if it is no dict.
    [eclipse 1]: dict_keys(size{width:4, height:3}, Keys).

    Keys = [height, width]
    yes."),
    Builtin::det("dict_size(+Dict, -Count)", "Counts the keys of Dict.", dict_size).library().details("Errors: 4 if Dict is unbound; 5 if it is no dict.
    [eclipse 1]: dict_size(size{width:4, height:3}, Count).

    Count = 2
    yes."),
    Builtin::det("dict_same_keys(?Dict1, ?Dict2)", "The two dicts have the same keys. One that is unbound becomes a dict whose tag and values are unbound.", dict_same_keys).library().details("Errors: 4 if both are unbound; 5 if one is bound and no dict.
    [eclipse 1]: dict_same_keys(size{width:4}, Other), Other = box{width:9}.

    Other = box{width:9}
    yes."),
    Builtin::det("':<'(+Select, +From)", "The tags unify, and each key of Select is in From with a value that unifies.", |machine, args| Ok(select(machine, args)?.is_some())).library().details("Errors: 4 if an argument is unbound; 5 if it is neither a dict nor a list of pairs.
    [eclipse 1]: _{width:Width} :< size{width:4, height:3}.

    Width = 4
    yes."),
    Builtin::det("'>:<'(+Dict1, +Dict2)", "The tags unify, and so do the values of the keys that both dicts have.", partial_unify).library().details("Errors: 4 if an argument is unbound; 5 if it is neither a dict nor a list of pairs.
    [eclipse 1]: _{width:Width, depth:1} >:< size{width:4, height:3}.

    Width = 4
    yes."),
    Builtin::det("select_dict(+Select, +From, -Rest)", "As Select :< From, and Rest is a dict with the other pairs of From and an unbound tag.", select_dict).library().details("Errors: 4 if Select or From is unbound; 5 if it is neither a dict nor a list of pairs.
    [eclipse 1]: select_dict(_{width:Width}, size{width:4, height:3}, Rest), is_dict(Rest, rest).

    Width = 4
    Rest = rest{height:3}
    yes."),
    Builtin::det("b_set_dict(+Key, +Dict, ?Value)", "Changes the value of a key in place, until backtracking.", b_set_dict).library().details("Errors: 4 if Key or Dict is unbound; 5 if Key is no key or Dict is no dict; 45 if it lacks the key.
    [eclipse 1]: Tally = tally{hits:0}, b_set_dict(hits, Tally, 1).

    Tally = tally{hits:1}
    yes."),
    Builtin::det("nb_set_dict(+Key, +Dict, ?Value)", "Changes the value of a key in place to a copy of Value, which backtracking does not undo.", nb_set_dict).library().details("Errors: 4 if Key or Dict is unbound; 5 if Key is no key or Dict is no dict; 45 if it lacks the key.
    [eclipse 1]: Tally = tally{hits:0}, \\+ \\+ nb_set_dict(hits, Tally, 1).

    Tally = tally{hits:1}
    yes."),
];

fn is_dict(machine: &mut Machine, args: Args) -> Outcome {
    let tag = machine.heap.as_dict(args[0]).map(|dict| dict.tag(&machine.heap));
    Ok(tag.is_some_and(|tag| args.get(1).is_none_or(|wanted| machine.unify(wanted, tag))))
}

fn get_dict(machine: &mut Machine, args: Args) -> Outcome {
    Ok(match_pair(machine, args)?.is_some())
}

/// Unifies the first and third arguments with a pair of the dict in the second, and returns its position.
#[inline]
fn match_pair(machine: &mut Machine, args: Args) -> Result<Option<(Dict, usize)>, Exception> {
    let dict = expect_dict(machine, args[1])?;
    let position = if args[0].is_var() {
        unify_each_pair(machine, args, dict, [args[0], args[2]])
    } else {
        let position = dict.position(&machine.heap, expect_key(machine, args[0])?);
        position.filter(|&position| machine.unify(args[2], dict.value(&machine.heap, position)))
    };
    Ok(position.map(|position| (dict, position)))
}

fn get_dict_ex(machine: &mut Machine, args: Args) -> Outcome {
    if !args[0].is_var() {
        existing_argument(machine, args)?;
    }
    get_dict(machine, args)
}

fn exchange(machine: &mut Machine, args: Args) -> Outcome {
    let (key, dict) = (expect_key(machine, args[0])?, expect_dict(machine, args[1])?);
    let heap = &mut machine.heap;
    let is_dict_fourth = args[3].is_var() && !args[4].is_var() && heap.as_dict(args[4]).is_none();
    let (value, result) = if is_dict_fourth { (args[4], args[3]) } else { (args[3], args[4]) };
    Ok(dict.get(heap, key).is_some_and(|old| heap.unify(args[2], old))
        && dict.replace(heap, key, value).is_some_and(|new| heap.unify(result, new)))
}

fn put_pairs(machine: &mut Machine, args: Args) -> Outcome {
    let (new, dict) = (expect_dict_or_pairs(machine, args[0])?, expect_dict_or_pairs(machine, args[1])?);
    let merged = dict.merge(&mut machine.heap, new);
    Ok(machine.unify(args[2], merged))
}

fn put_dict(machine: &mut Machine, args: Args) -> Outcome {
    let key = expect_key(machine, args[0])?;
    let dict = match machine.heap.as_dict(args[1]) {
        Some(dict) => dict,
        None => expect_dict_or_pairs(machine, args[1]).or_else(|_| expect_dict(machine, args[1]))?,
    };
    let new = dict.put(&mut machine.heap, key, args[2]);
    Ok(machine.unify(args[3], new))
}

fn del_dict(machine: &mut Machine, args: Args) -> Outcome {
    let Some((dict, position)) = match_pair(machine, args)? else { return Ok(false) };
    let rest = dict.without(&mut machine.heap, position);
    Ok(machine.unify(args[3], rest))
}

fn dict_create(machine: &mut Machine, args: Args) -> Outcome {
    let pairs = expect_pairs(machine, args[2])?;
    let dict = build(&mut machine.heap, args[1], pairs)?;
    Ok(machine.unify(args[0], dict))
}

fn dict_pairs(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_var() {
        return dict_create(machine, args);
    }
    let dict = expect_dict(machine, args[0])?;
    let heap = &mut machine.heap;
    let entries: Vec<[Term; 2]> = dict.pairs(heap).map(|(key, value)| [key.term(), value]).collect();
    let pairs: Vec<Term> = entries.iter().map(|entry| heap.flat(functors::PAIR, entry)).collect();
    let pairs = heap.list(&pairs);
    Ok(heap.unify(args[1], dict.tag(heap)) && heap.unify(args[2], pairs))
}

fn dict_keys(machine: &mut Machine, args: Args) -> Outcome {
    let keys: Vec<Term> = expect_dict(machine, args[0])?.keys(&machine.heap).iter().map(|key| key.term()).collect();
    let keys = machine.heap.list(&keys);
    Ok(machine.unify(args[1], keys))
}

fn dict_size(machine: &mut Machine, args: Args) -> Outcome {
    let size = expect_dict(machine, args[0])?.keys(&machine.heap).len();
    Ok(machine.unify(args[1], size))
}

fn dict_same_keys(machine: &mut Machine, args: Args) -> Outcome {
    let (model, other) = if args[0].is_var() { (args[1], args[0]) } else { (args[0], args[1]) };
    let model = expect_dict(machine, model)?;
    if !other.is_var() {
        expect_dict(machine, other)?;
    }
    let blank = model.most_general(&mut machine.heap);
    Ok(machine.unify(other, blank))
}

/// Unifies the tags, and the values of the keys that both have. Returns how many such keys there are.
fn unify_common(heap: &mut Heap, left: Dict, right: Dict) -> Option<usize> {
    let mut common = 0;
    for position in 0..left.keys(heap).len() {
        if let Some(value) = right.get(heap, left.keys(heap)[position]) {
            heap.unify(left.value(heap, position), value).then_some(())?;
            common += 1;
        }
    }
    heap.unify(left.tag(heap), right.tag(heap)).then_some(common)
}

/// The two dicts of `Select :< From`, if that holds.
fn select(machine: &mut Machine, args: Args) -> Result<Option<(Dict, Dict)>, Exception> {
    let (wanted, from) = (expect_dict_or_pairs(machine, args[0])?, expect_dict_or_pairs(machine, args[1])?);
    let size = wanted.keys(&machine.heap).len();
    Ok((unify_common(&mut machine.heap, wanted, from) == Some(size)).then_some((wanted, from)))
}

fn select_dict(machine: &mut Machine, args: Args) -> Outcome {
    let Some((wanted, from)) = select(machine, args)? else { return Ok(false) };
    let heap = &mut machine.heap;
    let others = from.pairs(heap).filter(|&(key, _)| wanted.position(heap, key).is_none()).collect();
    let tag = heap.new_var();
    let rest = build(heap, tag, others)?;
    Ok(heap.unify(args[2], rest))
}

fn partial_unify(machine: &mut Machine, args: Args) -> Outcome {
    let (left, right) = (expect_dict_or_pairs(machine, args[0])?, expect_dict_or_pairs(machine, args[1])?);
    Ok(unify_common(&mut machine.heap, left, right).is_some())
}

/// Which argument of the dict, the second argument, holds the key that is the first.
fn existing_argument(machine: &mut Machine, args: Args) -> Result<usize, Exception> {
    let (key, dict) = (expect_key(machine, args[0])?, expect_dict(machine, args[1])?);
    dict.argument_of(&machine.heap, key).ok_or_else(|| missing_key(machine, dict, key, args.module))
}

fn b_set_dict(machine: &mut Machine, args: Args) -> Outcome {
    let index = existing_argument(machine, args)?;
    machine.heap.set_arg(args[1], index, args[2]);
    Ok(true)
}

fn nb_set_dict(machine: &mut Machine, args: Args) -> Outcome {
    let index = existing_argument(machine, args)?;
    machine.heap.set_arg_for_good(args[1], index, args[2]);
    Ok(true)
}

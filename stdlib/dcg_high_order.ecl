% Nonterminals that take nonterminals. They read and write alike.
:- module(dcg_high_order).

%! sequence(:Element, ?List, ?Before, ?After) is nondet.
%! sequence(:Element, :Separator, ?List, ?Before, ?After) is nondet.
%! sequence(:Start, :Element, :Separator, :End, ?List, ?Before, ?After) is semidet.
%  Nonterminals for a list, with call(Element, X) for each X. The longest comes first; after a separator there must be
%  another element.
%      [eclipse 1]: string_codes("(4,15)", _Codes), phrase(sequence("(", integer, ",", ")", Numbers), _Codes).
%
%      Numbers = [4, 15]
%      yes.
:- tool(sequence/4, sequence_in/5), tool(sequence/5, sequence_in/6), tool(sequence/7, sequence_in/8).
sequence_in(Element, List, Before, After, M) :-
    (   List == [] -> After = Before
    ;   nonvar(List) -> List = [X|Xs], call(Element, X, Before, Next)@M, sequence_in(Element, Xs, Next, After, M)
    ;   List = [_|_], sequence_in(Element, List, Before, After, M)
    ;   List = [], After = Before
    ).

sequence_in(Element, Separator, List, Before, After, M) :-
    (   List = [X|Xs], call(Element, X, Before, Next)@M
    *-> (   Xs \== [], body(Separator, Next, Later, M)
        ->  !, Xs = [_|_], sequence_in(Element, Separator, Xs, Later, After, M)
        ;   Xs = [], After = Next
        )
    ;   List = [], After = Before
    ).

sequence_in(Start, Element, Separator, End, List, Before, After, M) :-
    body(Start, Before, First, M),
    sequence_in(Element, Separator, List, First, Last, M),
    body(End, Last, After, M),
    !.

body(Body, Before, After, M) :- call(phrase(Body, Before, After))@M.

%! optional(:Wanted, :Otherwise, ?Before, ?After) is nondet.
%  A nonterminal for the first match of Wanted, or if there is none for Otherwise.
:- tool(optional/4, optional_in/5).
optional_in(Wanted, Otherwise, Before, After, M) :-
    ( body(Wanted, Before, Rest, M) -> After = Rest ; body(Otherwise, Before, After, M) ).

%! foreach(:Generator, :Element, ?Before, ?After) is nondet.
%! foreach(:Generator, :Element, :Separator, ?Before, ?After) is nondet.
%  Nonterminals for Element once for each solution of the goal Generator.
:- tool(foreach/4, foreach_in/5), tool(foreach/5, foreach_in/6).
foreach_in(Generator, Element, Before, After, M) :- foreach_in(Generator, Element, [], Before, After, M).
foreach_in(Generator, Element, Separator, Before, After, M) :-
    '$instances'(Generator, Element, Elements, M),
    (   Elements = [First|Others]
    ->  body(First, Before, Next, M), foldl(separated(Separator, M), Others, Next, After)
    ;   After = Before
    ).

separated(Separator, M, Element, Before, After) :- body(Separator, Before, Next, M), body(Element, Next, After, M).

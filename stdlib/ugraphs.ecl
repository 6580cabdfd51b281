% Directed graphs. One is an ordered list of Vertex-Neighbours, where the neighbours are ordered too.
:- module(ugraphs).

%! vertices_edges_to_ugraph(+Vertices, +Edges, -Graph) is det.
%  Makes a graph of a list of From-To, and of any further vertices.
%      [eclipse 1]: vertices_edges_to_ugraph([], [a-b, b-c], Graph), reachable(b, Graph, Reached).
%
%      Graph = [a - [b], b - [c], c - []]
%      Reached = [b, c]
%      yes.
vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    '$must_be'(list(pair), Edges, vertices_edges_to_ugraph(Vertices, Edges, Graph)),
    pairs_keys_values(Edges, Sources, Targets),
    append([Vertices, Sources, Targets], Mentioned),
    sort(Mentioned, All),
    sort(Edges, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(with_neighbours, All, Graph, Groups, []).

with_neighbours(Vertex, Vertex-Neighbours, Groups, Rest) :-
    (   Groups = [Key-Targets|Later], Key == Vertex -> Neighbours = Targets, Rest = Later
    ;   Neighbours = [], Rest = Groups
    ).

%! vertices(+Graph, -Vertices) is det.
%! edges(+Graph, -Edges) is det.
%  Lists the vertices of a graph, or its edges as From-To.
vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).
edges(Graph, Edges) :- foldl(edges_from, Graph, Edges, []).

edges_from(From-Targets) --> foldl(edge(From), Targets).

edge(From, To) --> [From-To].

%! neighbours(+Vertex, +Graph, -Neighbours) is semidet.
%! neighbors(+Vertex, +Graph, -Neighbours) is semidet.
%  Lists where the edges from a vertex lead.
neighbours(Vertex, [Key-Targets|Graph], Neighbours) :-
    ( Key == Vertex -> Neighbours = Targets ; neighbours(Vertex, Graph, Neighbours) ).
neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

%! add_vertices(+Graph, +Vertices, -Larger) is det.
%! add_edges(+Graph, +Edges, -Larger) is det.
%! ugraph_union(+Graph1, +Graph2, -Union) is det.
%  Adds vertices, edges or all of another graph to a graph.
add_vertices(Graph, Vertices, Larger) :- vertices_edges_to_ugraph(Vertices, [], New), ugraph_union(Graph, New, Larger).
add_edges(Graph, Edges, Larger) :- vertices_edges_to_ugraph([], Edges, New), ugraph_union(Graph, New, Larger).
ugraph_union(Graph1, Graph2, Union) :-
    merge(1, @=<, Graph1, Graph2, Merged),
    group_pairs_by_key(Merged, Groups),
    ( foreach(Vertex-Sets, Groups), foreach(Vertex-Targets, Union) do ord_union(Sets, Targets) ).

%! del_vertices(+Graph, +Vertices, -Rest) is det.
%! del_edges(+Graph, +Edges, -Rest) is det.
%  Takes vertices with their edges, or edges alone, out of a graph.
del_vertices(Graph, Vertices, Rest) :-
    sort(Vertices, Gone),
    ( foreach(Vertex-Targets, Graph), fromto(Rest, List, Later, []), param(Gone) do
        ( ord_memberchk(Vertex, Gone) -> List = Later ; ord_subtract(Targets, Gone, Kept), List = [Vertex-Kept|Later] )
    ).
del_edges(Graph, Edges, Rest) :-
    sort(Edges, Gone),
    edges(Graph, All),
    ord_subtract(All, Gone, Kept),
    with_edges(Graph, Kept, Rest).

with_edges(Graph, Edges, New) :- vertices(Graph, Vertices), vertices_edges_to_ugraph(Vertices, Edges, New).

%! transpose_ugraph(+Graph, -Reversed) is det.
%! complement(+Graph, -Complement) is det.
%! transitive_closure(+Graph, -Closure) is det.
%  Gives the graph with each edge reversed; with the edges that Graph lacks, but for loops; with an edge for each path.
transpose_ugraph(Graph, Reversed) :-
    edges(Graph, Edges),
    transpose_pairs(Edges, Back),
    with_edges(Graph, Back, Reversed).
complement(Graph, Complement) :-
    vertices(Graph, All),
    ( foreach(Vertex-Targets, Graph), foreach(Vertex-Others, Complement), param(All) do
        ord_add_element(Targets, Vertex, Excluded), ord_subtract(All, Excluded, Others)
    ).
transitive_closure(Graph, Closure) :-
    list_to_assoc(Graph, Table),
    ( foreach(Vertex-Targets, Graph), foreach(Vertex-Reached, Closure), param(Table) do
        reached(Targets, Table, Reached)
    ).

%! reachable(+Vertex, +Graph, -Vertices) is semidet.
%  Lists Vertex and all that a path leads to from it.
reachable(Vertex, Graph, Vertices) :- list_to_assoc(Graph, Table), reached([Vertex], Table, Vertices).

reached(Starts, Table, Vertices) :-
    empty_assoc(None),
    foldl(visit(Table), Starts, None, Seen),
    assoc_to_keys(Seen, Vertices).

visit(Table, Vertex, Before, After) :-
    (   get_assoc(Vertex, Before, _) -> After = Before
    ;   get_assoc(Vertex, Table, Targets),
        put_assoc(Vertex, Before, true, Seen),
        foldl(visit(Table), Targets, Seen, After)
    ).

%! compose(+Graph1, +Graph2, -Composition) is det.
%  Composition has an edge for each edge of Graph1 that is followed by one of Graph2.
compose(Graph1, Graph2, Composition) :-
    list_to_assoc(Graph2, Table),
    vertices(Graph2, Others),
    add_vertices(Graph1, Others, First),
    ( foreach(Vertex-Targets, First), foreach(Vertex-Reached, Composition), param(Table) do
        convlist(targets(Table), Targets, Sets), ord_union(Sets, Reached)
    ).

targets(Table, Vertex, Targets) :- get_assoc(Vertex, Table, Targets).

%! top_sort(+Graph, -Vertices) is semidet.
%! top_sort(+Graph, -Vertices, ?Tail) is semidet.
%  Lists the vertices so that each edge leads onwards, and fails if the graph has a cycle.
top_sort(Graph, Vertices) :- top_sort(Graph, Vertices, []).
top_sort(Graph, Vertices, Tail) :-
    transpose_ugraph(Graph, Reversed),
    ( foreach(Vertex-Targets, Graph), foreach(_-Sources, Reversed), foreach(Vertex-node(Waiting, Targets), Nodes),
      fromto(Ready, List, Rest, []) do
        length(Sources, Waiting), ( Waiting =:= 0 -> List = [Vertex|Rest] ; List = Rest )
    ),
    list_to_assoc(Nodes, Table),
    take_ready(Ready, Table, Sorted),
    same_length(Sorted, Graph),
    append(Sorted, Tail, Vertices).

take_ready([], _, []).
take_ready([Vertex|Ready], Table, [Vertex|Sorted]) :-
    get_assoc(Vertex, Table, node(_, Targets)),
    foldl(release, Targets, Ready-Table, Next-Updated),
    take_ready(Next, Updated, Sorted).

release(Vertex, Ready-Table, Next-Updated) :-
    get_assoc(Vertex, Table, node(Waiting, Targets), Updated, node(Left, Targets)),
    Left is Waiting - 1,
    ( Left =:= 0 -> Next = [Vertex|Ready] ; Next = Ready ).

%! ugraph_layers(+Graph, -Layers) is semidet.
%  Lists the vertices that no edge leads to, then those that only these lead to, and so on. Fails if there is a cycle.
ugraph_layers(Graph, Layers) :-
    (   Graph == [] -> Layers = []
    ;   pairs_keys_values(Graph, Vertices, Sets), ord_union(Sets, Targets), ord_subtract(Vertices, Targets, Sources),
        Sources \== [], Layers = [Sources|Later], del_vertices(Graph, Sources, Rest), ugraph_layers(Rest, Later)
    ).

%! connect_ugraph(+Graph, -Start, -Connected) is det.
%  Adds a vertex that comes before all others, with an edge to each.
connect_ugraph([], 0, []).
connect_ugraph([First-Targets|Graph], Start, [Start-Vertices, First-Targets|Graph]) :-
    vertices([First-Targets|Graph], Vertices),
    ( number(First) -> Start is First - 1 ; Start = 0 ).

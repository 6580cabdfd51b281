:- module(ic_edge_finder3).

% Another name for the same constraints.
:- reexport(ic_edge_finder).

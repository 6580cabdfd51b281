:- module(ic_global_gac).

% Another name for the same constraints.
:- reexport(ic_global).

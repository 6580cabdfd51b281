% Input from a list of codes and output to one. The names with chars are older, and mean codes too.
:- module(codesio).

:- tool(format_to_codes/3, format_in/4), tool(format_to_chars/3, format_in/4), tool(format_to_codes/4, format_in/5),
   tool(write_to_codes/2, write_in/3), tool(write_to_chars/2, write_in/3), tool(write_to_codes/3, write_in/4),
   tool(write_term_to_codes/3, write_term_in/4), tool(with_output_to_codes/2, capture_in/3),
   tool(with_output_to_chars/2, capture_in/3), tool(with_output_to_codes/3, capture_in/4),
   tool(read_from_codes/2, read_in/3), tool(read_from_chars/2, read_in/3), tool(read_term_from_codes/3, read_in/4),
   tool(read_term_from_chars/3, read_in/4).

%! format_to_codes(+Format, +Arguments, -Codes) is det.
%! format_to_codes(+Format, +Arguments, -Codes, ?Tail) is det.
%! format_to_chars(+Format, +Arguments, -Codes) is det.
%! write_to_codes(?Term, -Codes) is det.
%! write_to_codes(?Term, -Codes, ?Tail) is det.
%! write_to_chars(?Term, -Codes) is det.
%! write_term_to_codes(?Term, -Codes, +Options) is det.
%! with_output_to_codes(:Goal, -Codes) is semidet.
%! with_output_to_codes(:Goal, -Codes, ?Tail) is semidet.
%! with_output_to_chars(:Goal, -Codes) is semidet.
%  Lists the codes that format/2, write/1, write_term/2 or Goal writes.
format_in(Format, Arguments, Codes, M) :- format_in(Format, Arguments, Codes, [], M).
format_in(Format, Arguments, Codes, Tail, M) :- capture_in(format(Format, Arguments), Codes, Tail, M).
write_in(Term, Codes, M) :- capture_in(write(Term), Codes, M).
write_in(Term, Codes, Tail, M) :- capture_in(write(Term), Codes, Tail, M).
write_term_in(Term, Codes, Options, M) :- capture_in(write_term(Term, Options), Codes, M).
capture_in(Goal, Codes, M) :- capture_in(Goal, Codes, [], M).
capture_in(Goal, Codes, Tail, M) :- with_output_to(codes(Written), call(Goal)@M), append(Written, Tail, Codes).

%! read_from_codes(+Codes, -Term) is det.
%! read_from_chars(+Codes, -Term) is det.
%! read_term_from_codes(+Codes, -Term, +Options) is det.
%! read_term_from_chars(+Codes, -Term, +Options) is det.
%  Reads the term that a list of codes spells.
read_in(Codes, Term, M) :- read_in(Codes, Term, [], M).
read_in(Codes, Term, Options, M) :-
    text_to_string(Codes, String),
    call(term_string(Read, String, Options))@M,
    Term = Read.

%! open_codes_stream(+Codes, -Stream) is det.
%! open_chars_stream(+Codes, -Stream) is det.
%  Opens a list of codes for reading.
open_codes_stream(Codes, Stream) :- text_to_string(Codes, String), open_string(String, Stream).
open_chars_stream(Codes, Stream) :- open_codes_stream(Codes, Stream).

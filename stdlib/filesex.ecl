% Files, folders and their names, as SWI-Prolog's programs ask for them. Names come back as atoms.
:- module(filesex).

%! file_base_name(+Path, -Name) is det.
%! file_directory_name(+Path, -Folder) is det.
%  Gives the last part of a path, or all before it.
file_base_name(Path, Name) :-
    split(Path, Front, Base),
    ( Front-Base == "/"-"" -> Name = (/) ; atom_string(Name, Base) ).
file_directory_name(Path, Folder) :-
    split(Path, Front, _),
    ( Front == "" -> Folder = '.' ; without_slashes(Front, Plain), atom_string(Folder, Plain) ).

split(Path, Front, Base) :- text(Path, String), without_slashes(String, Plain), pathname(Plain, Front, Base).

without_slashes(Path, Plain) :-
    ( Path \== "/", string_concat(Front, "/", Path) -> without_slashes(Front, Plain) ; Plain = Path ).

text(Path, String) :-
    (   nonvar(Path), Path = Folder/Name -> text(Folder, Front), concat_string([Front, /, Name], String)
    ;   concat_string([Path], String)
    ).

%! file_name_extension(?Base, ?Extension, ?Name) is semidet.
%  Name is Base with Extension, which is not added twice.
file_name_extension(Base, Extension, Name) :-
    (   nonvar(Name), ( var(Base) ; var(Extension) )
    ->  text(Name, String), pathname(String, Folder, File),
        split_string(File, ".", "", Parts),
        (   append([First|Others], [Suffix], Parts) -> join_string([First|Others], ".", Stem)
        ;   Stem = File, Suffix = ""
        ),
        concat_atom([Folder, Stem], Base),
        ( var(Extension) -> undotted(Suffix, Extension) ; undotted(Suffix, Plain), undotted(Extension, Plain) )
    ;   undotted(Extension, Plain), concat_atom(['.', Plain], Suffix),
        (   ( Plain == '' ; atom_concat(_, Suffix, Base) ) -> concat_atom([Base], Name)
        ;   concat_atom([Base, Suffix], Name)
        )
    ).

undotted(Suffix, Plain) :- concat_atom([Suffix], Atom), ( atom_concat('.', Rest, Atom) -> Plain = Rest ; Plain = Atom ).

%! directory_file_path(?Folder, ?Name, ?Path) is semidet.
%  Path is Name inside Folder.
directory_file_path(Folder, Name, Path) :-
    (   nonvar(Folder), nonvar(Name)
    ->  (   ( is_absolute_file_name(Name) ; text(Folder, ".") ) -> Path = Name
        ;   ended(Folder, Front), concat_atom([Front, Name], Path)
        )
    ;   nonvar(Folder) -> ended(Folder, Front), atom_concat(Front, Name, Path)
    ;   file_directory_name(Path, Folder), file_base_name(Path, Name)
    ).

ended(Folder, Front) :-
    text(Folder, String),
    ( string_concat(_, "/", String) -> Front = String ; string_concat(String, "/", Front) ).

%! is_absolute_file_name(?Path) is semidet.
%  Path does not depend on the current folder.
is_absolute_file_name(Path) :-
    ( atom(Path) -> true ; string(Path) ),
    text(Path, String),
    split_string(String, "/", "", [First|Others]),
    ( First == "" -> Others \== [] ; First == "~" ).

%! absolute_file_name(+Path, -Absolute) is det.
%! absolute_file_name(+Path, -Absolute, +Options) is semidet.
%  Gives the absolute name of a file. While a file is loaded, the second starts from that file's folder.
%  Options: relative_to(Path), extensions(List), file_type(prolog or directory), access(Mode), file_errors(fail).
absolute_file_name(Path, Absolute) :- is_aliased(Path), !, absolute_file_name(Path, Absolute, []).
absolute_file_name(Path, Absolute) :-
    text(Path, String),
    canonical_path_name(String, Full),
    without_slashes(Full, Plain),
    atom_string(Absolute, Plain).
absolute_file_name(Path, Options, Absolute) :- is_list(Options), !, absolute_file_name(Path, Absolute, Options).
absolute_file_name(Path, Absolute, Options) :-
    '$search_paths'(Path, Paths),
    option(file_type(Type), Options, txt),
    ( memberchk(Type, [prolog, source]) -> Usual = [pl, ecl, ''] ; Usual = [''] ),
    option(extensions(Extensions), Options, Usual),
    option(access(Mode), Options, none),
    (   member(String, Paths), start(Options, Folder), directory_file_path(Folder, String, Base),
        member(Extension, Extensions), file_name_extension(Base, Extension, File),
        access_file(File, Mode),
        ( Type == directory -> exists_directory(File) ; Mode == none -> true ; \+ exists_directory(File) )
    ->  absolute_file_name(File, Absolute)
    ;   \+ option(file_errors(fail), Options),
        '$raise'(existence_error(source_sink, Path), absolute_file_name(Path, Absolute, Options))
    ).

%! expand_file_search_path(+Specification, -Path) is nondet.
%! '$search_paths'(+Specification, -Paths) is det.
%  For Alias(Name), Path is Name in each folder that user:file_search_path(Alias, Folder) gives. Folder may be such a
%  term too.
expand_file_search_path(Specification, Path) :- expanded(Specification, 0, String), atom_string(Path, String).
'$search_paths'(Specification, Paths) :- findall(Path, expanded(Specification, 0, Path), Paths).

expanded(Specification, Depth, Path) :-
    (   \+ is_aliased(Specification) -> text(Specification, Path)
    ;   Depth > 32 -> '$raise'(domain_error(acyclic_alias, Specification), file_search_path(Specification, _))
    ;   Specification =.. [Alias, Name],
        current_predicate(user:file_search_path/2),
        call(file_search_path(Alias, Place))@user,
        Deeper is Depth + 1,
        expanded(Place, Deeper, Folder),
        text(Name, Tail),
        ended(Folder, Front),
        string_concat(Front, Tail, Path)
    ).

is_aliased(Specification) :- compound(Specification), arity(Specification, 1).

start(Options, Folder) :-
    (   option(relative_to(Origin), Options)
    ->  ( exists_directory(Origin) -> Folder = Origin ; file_directory_name(Origin, Folder) )
    ;   prolog_load_context(directory, Folder)
    ;   Folder = '.'
    ).

%! access_file(+Path, +Mode) is semidet.
%  The file can be opened to read, write or append; or can execute, or does exist. The mode none always holds.
access_file(Path, Mode) :-
    '$must_be'(oneof([none, exist, read, write, append, execute, search]), Mode, access_file(Path, Mode)),
    (   Mode == none -> true
    ;   memberchk(Mode, [write, append]), \+ exists(Path)
    ->  file_directory_name(Path, Folder), exists_directory(Folder), access_file(Folder, write)
    ;   Mode == exist -> exists(Path)
    ;   memberchk(Mode-Right, [read-readable, write-writable, append-writable, _-executable]),
        get_file_info(Path, Right, on)
    ).

%! same_file(+Path1, +Path2) is semidet.
%! size_file(+Path, -Bytes) is det.
%! time_file(+Path, -Seconds) is det.
%  Tests that two paths lead to one file; gives a file's size, or when it was last changed.
same_file(Path1, Path2) :- absolute_file_name(Path1, Absolute), absolute_file_name(Path2, Absolute).
size_file(Path, Bytes) :- must_exist(Path, size_file(Path, Bytes)), get_file_info(Path, size, Bytes).
time_file(Path, Seconds) :-
    must_exist(Path, time_file(Path, Seconds)),
    get_file_info(Path, mtime, Time),
    Seconds is float(Time).

must_exist(Path, Culprit) :- ( exists(Path) -> true ; '$raise'(existence_error(file, Path), Culprit) ).

%! directory_files(+Folder, -Names) is det.
%! expand_file_name(+Pattern, -Paths) is det.
%  Lists all that a folder holds, with . and ..; or in order the paths that fit a pattern of wildcard_match/2.
directory_files(Folder, ['.', '..'|Names]) :- '$folder_entries'(Folder, Names).
expand_file_name(Pattern, Paths) :-
    (   has_wildcard(Pattern)
    ->  atomic_list_concat(Parts, /, Pattern),
        findall(Path, ( foldl(step, Parts, start, path(Path)), exists(Path) ), Found),
        sort(Found, Paths)
    ;   concat_atom([Pattern], Path), Paths = [Path]
    ).

has_wildcard(Text) :- sub_atom(Text, _, 1, _, Char), memberchk(Char, [*, ?, '[', '{']), !.

step(Part, Before, path(Path)) :-
    ( Before = path(Front) -> atom_concat(Front, /, Folder) ; Folder = '' ),
    (   has_wildcard(Part)
    ->  atom_concat(Folder, '.', Here), exists_directory(Here), '$folder_entries'(Here, Names),
        member(Name, Names), wildcard_match(Part, Name), ( atom_prefix(Name, '.') -> atom_prefix(Part, '.') ; true )
    ;   Name = Part
    ),
    atom_concat(Folder, Name, Path).

%! working_directory(-Old, +New) is det.
%! chdir(+Folder) is det.
%  Gives the current folder, and moves to New, which may be the same variable.
working_directory(Old, New) :- getcwd(Here), atom_string(Old, Here), ( New == '' -> true ; cd(New) ).
chdir(Folder) :- cd(Folder).

%! make_directory(+Folder) is det.
%! make_directory_path(+Folder) is det.
%! delete_directory(+Folder) is det.
%  Makes a folder, or also those above it that are missing; removes one that is empty.
make_directory(Folder) :- mkdir(Folder).
make_directory_path(Folder) :-
    (   exists_directory(Folder) -> true
    ;   file_directory_name(Folder, Parent),
        make_directory_path(Parent),
        ( exists_directory(Folder) -> true ; mkdir(Folder) )
    ).
delete_directory(Folder) :-
    (   exists_directory(Folder) -> delete(Folder)
    ;   '$raise'(existence_error(directory, Folder), delete_directory(Folder))
    ).

%! directory_member(+Folder, -Path, +Options) is nondet.
%  Enumerates what a folder holds. Options: recursive(Bool), extensions(List), matches(Pattern), hidden(Bool).
directory_member(Folder, Path, Options) :-
    '$folder_entries'(Folder, Names),
    member(Name, Names),
    \+ ( option(hidden(false), Options), atom_prefix(Name, '.') ),
    directory_file_path(Folder, Name, Entry),
    (   (   option(extensions(Wanted), Options) -> file_name_extension(_, Extension, Name), memberchk(Extension, Wanted)
        ;   true
        ),
        ( option(matches(Pattern), Options) -> wildcard_match(Pattern, Name) ; true ),
        Path = Entry
    ;   option(recursive(true), Options), exists_directory(Entry), directory_member(Entry, Path, Options)
    ).

%! rename_file(+Old, +New) is det.
%! copy_file(+File, +Target) is det.
%  Moves a file, or copies it to a new name or into a folder.
rename_file(Old, New) :- rename(Old, New).
copy_file(File, Target) :-
    ( exists_directory(Target) -> file_base_name(File, Name), directory_file_path(Target, Name, Copy) ; Copy = Target ),
    (   same_file(File, Copy) -> '$raise'(permission_error(overwrite, source_sink, Copy), copy_file(File, Target))
    ;   true
    ),
    setup_call_cleanup(
        open(File, read, In, [type(binary)]),
        setup_call_cleanup(open(Copy, write, Out, [type(binary)]), copy_stream_data(In, Out), close(Out)),
        close(In)).

%! tmp_file(+Word, -Path) is det.
%! tmp_file_stream(+Encoding, -Path, -Stream) is det.
%  Gives a new path in a folder that goes when the session ends; the second opens it to write text, or binary.
tmp_file(Word, Path) :- '$temporary_folder'(Folder), concat_atom([Folder, /, Word, '_'], Base), gensym(Base, Path).
tmp_file_stream(Path, Stream, Options) :- is_list(Options), !,
    option(encoding(Encoding), Options, text),
    option(extension(Extension), Options, ''),
    tmp_file(stream, Base),
    file_name_extension(Base, Extension, Path),
    ( memberchk(Encoding, [binary, octet]) -> Type = binary ; Type = text ),
    open(Path, write, Stream, [type(Type)]).
tmp_file_stream(Encoding, Path, Stream) :- tmp_file_stream(Path, Stream, [encoding(Encoding)]).

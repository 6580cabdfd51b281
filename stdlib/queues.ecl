:- module(queues).

% A queue is queue(Front, Back), with its newest elements in Back, last first. Front is empty only if Back is.

%! make_queue(-Queue) is det.
%! empty_queue(?Queue) is semidet.
%  Queue is a queue with no elements.
make_queue(queue([], [])).
empty_queue(queue([], [])).

%! join_queue(?Element, +Queue, -Longer) is det.
%! list_join_queue(+List, +Queue, -Longer) is det.
%  Adds at the back of a queue.
join_queue(X, queue(Front, Back), Longer) :- balanced(Front, [X|Back], Longer).
list_join_queue(List, Queue, Longer) :- foldl(join_queue, List, Queue, Longer).

%! jump_queue(?Element, +Queue, -Longer) is det.
%! list_jump_queue(+List, +Queue, -Longer) is det.
%  Adds at the front of a queue.
jump_queue(X, queue(Front, Back), queue([X|Front], Back)).
list_jump_queue(List, queue(Front, Back), queue(Longer, Back)) :- append(List, Front, Longer).

%! head_queue(+Queue, ?First) is semidet.
%! serve_queue(+Queue, ?First, -Rest) is semidet.
%  First is at the front of a queue, and Rest is the queue without it.
head_queue(queue([X|_], _), X).
serve_queue(queue([X|Front], Back), X, Rest) :- balanced(Front, Back, Rest).

%! length_queue(+Queue, -Length) is det.
%  Counts the elements of a queue.
length_queue(Queue, Length) :- queue_to_list(Queue, List), length(List, Length).

%! list_to_queue(+List, -Queue) is det.
%! queue_to_list(+Queue, -List) is det.
%  List has the elements of the queue, from its front to its back.
list_to_queue(List, queue(List, [])).
queue_to_list(queue(Front, Back), List) :- reverse(Back, Newest), append(Front, Newest, List).

balanced([], Back, queue(Front, [])) :- reverse(Back, Front).
balanced([X|Front], Back, queue([X|Front], Back)).

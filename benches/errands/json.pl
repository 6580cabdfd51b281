% Reads the 10 MB of JSON that the benchmark has written.

:- use_module(library(http/json)).

total([], Sum, Sum).
total([Order|Orders], Done, Sum) :- More is Done + Order.customer.age, total(Orders, More, Sum).

answer(Sum) :- open('orders.json', read, Stream), json_read_dict(Stream, Orders), close(Stream), total(Orders, 0, Sum).

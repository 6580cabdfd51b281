"""What a cell means, and what it shows."""

from xml.etree import ElementTree

from support import KernelCase


class Programs(KernelCase):
    def test_running_a_cell_again_replaces_its_predicates(self) -> None:
        code = """
            :- lib(tabling).
            :- dynamic d/1.
            :- multifile m/1.
            :- table t/1.
            s(N). d(N). m(N). t(N).
            ?- findall(_X, (s(_X) ; d(_X) ; m(_X) ; t(_X)), All).
        """
        for number in "112":
            self.assertEqual(self.answer(code.replace("N", number)), f"All = [{', '.join(number * 4)}]\nyes.")

    def test_a_cell_replaces_what_a_file_or_a_query_defined(self) -> None:
        (self.folder / "old.ecl").write_text("f(old).\n")
        self.cell("?- [old], assert(q(old)).")
        self.assertEqual(self.answer("f(new).\nq(new).\n?- f(F), q(Q)."), "F = new\nQ = new\nyes.")

    def test_pieces_run_from_the_top_down_and_comments_not_at_all(self) -> None:
        run = self.cell("p(1).\n?- p(X).\n/*\n?- throw(no).\n*/\n% ?- throw(no).\nq(2).\n?- q(X),\n   true")
        self.assertEqual((run.answers, run.error), (["X = 1\nyes.", "X = 2\nyes."], ""))

    def test_a_goal_without_its_prompt_is_not_loaded(self) -> None:
        self.assertIn("put `?-` before it", self.cell("writeln(hi).").error)
        self.assertIn("X = 1\n  | ^^^^^\n", self.cell("X = 1").error)
        self.assertEqual(self.cell("?- writeln(hi).").stream("stdout"), "hi\n")

    def test_halt_ends_the_cell_and_keeps_the_database(self) -> None:
        run = self.cell("p(1).\n?- halt.\n?- p(X).")
        self.assertEqual((run.answers, run.reply["status"]), ([], "ok"))
        self.assertEqual(self.answer("?- p(X)."), "X = 1\nyes.")


class Notations(KernelCase):
    def test_a_predicate_keeps_its_dialect_wherever_it_is_called(self) -> None:
        self.cell("base(X) :- X is 4 / 2.")
        self.cell("%%swi\nswi(X) :- X is 4 / 2.")
        for choice in ["", "%%swi\n"]:
            self.assertEqual(self.answer(choice + "?- base(B), swi(S)."), "B = 2.0\nS = 2\nyes.")

    def test_the_latest_definition_wins_in_any_dialect(self) -> None:
        for number, choice in enumerate(["", "%%swi\n", "%%iso\n", ""]):
            self.cell(f"{choice}p({number}).")
            for asking in ["", "%%swi\n", "%%iso\n"]:
                self.assertEqual(self.answer(asking + "?- p(X)."), f"X = {number}\nyes.")

    def test_mercurys_types_and_functions_reach_the_other_cells(self) -> None:
        self.cell("%%mercury\n:- type t ---> box(w :: int).\n:- func wider(t) = t.\nwider(B) = B ^ w := B ^ w + 1.")
        self.assertEqual(self.answer("%%mercury\n?- X = wider(box(1))."), "X = box(2)\nyes.")
        self.assertEqual(self.answer("?- wider(box{w:5}, X)."), "X = box(6)\nyes.")

    def test_a_whole_mercury_module_is_imported(self) -> None:
        code = """%%mercury
            :- module hello.
            :- interface.
            :- import_module io.
            :- pred main(io::di, io::uo) is det.
            :- implementation.
            main(!IO) :- io.write_string("Hello", !IO).
            ?- main(_, _).
        """
        for _ in range(2):
            self.assertEqual(self.cell(code).stream("stdout"), "Hello")

    def test_gazprea_lasts_for_one_cell_and_may_hold_queries(self) -> None:
        run = self.cell("%%gazprea\nfunction square(integer n) returns integer = n * n;\nsquare(3)\n?- square(4, X).")
        self.assertEqual((run.stream("stdout"), run.answers), ("9\n", ["X = 16\nyes."]))
        self.assertEqual(self.answer("p(1).\n?- p(X)."), "X = 1\nyes.")

    def test_an_unknown_notation_is_a_comment_with_a_warning(self) -> None:
        self.assertIn("did you mean `%%mercury`?", self.cell("%%mercry\np(1).").stream("stderr"))
        self.assertEqual(self.answer("%% p/1 is a fact\n?- p(X)."), "X = 1\nyes.")


class Answers(KernelCase):
    def test_up_to_ten_solutions_are_sought(self) -> None:
        ten = " ;\n".join(f"X = {number}" for number in range(1, 11))
        self.assertEqual(self.answer("?- between(1, 10, X)."), f"{ten}\nyes.")
        run = self.cell("?- between(1, 99, X), write(X).")
        self.assertEqual(run.answers, [f"{ten}\n% These are the first 10 solutions, and there may be more."])
        self.assertEqual(run.stream("stdout"), "12345678910")

    def test_each_ending(self) -> None:
        self.assertEqual(self.answer("?- fail."), "no (more) solution.")
        self.assertEqual(self.answer("?- repeat."), "yes.")
        self.assertEqual(self.answer("?- member(X-Y, [1-a, 2-b, 3-c]), X < 3."), "X = 1\nY = a ;\n\nX = 2\nY = b\nyes.")

    def test_goals_that_still_wait_are_part_of_the_answer(self) -> None:
        answer = self.answer(":- lib(ic).\n?- [X, Y] :: 1..4, X #< Y.")
        self.assertEqual(answer, "X = X{1 .. 3}\nY = Y{2 .. 4}\nDelayed goals:\n    X #< Y\nyes.")
        self.assertEqual(self.answer("?- dif(_A, a)."), "Delayed goals:\n    dif(_A, a)\nyes.")

    def test_output_keeps_its_order(self) -> None:
        run = self.cell("?- write(a), write(error, b), show(c), write(d).")
        kinds = [output["content"].get("name", output["msg_type"]) for output in run.outputs[2:]]
        self.assertEqual(kinds, ["stdout", "stderr", "display_data", "stdout", "execute_result"])

    def test_a_flood_of_output_arrives_whole(self) -> None:
        run = self.cell("?- for(_N, 1, 100000) do writeln(é).")
        self.assertEqual(run.stream("stdout"), "é\n" * 100000)

    def test_a_silent_cell_runs_and_shows_nothing(self) -> None:
        run = self.finish(self.client.execute("p(1).\n?- writeln(hush).", silent=True))
        self.assertEqual(([it["msg_type"] for it in run.outputs], run.reply["execution_count"]), (["status"], 0))
        self.assertEqual(self.answer("?- p(X)."), "X = 1\nyes.")


class Errors(KernelCase):
    def test_an_error_has_colour_and_points_into_the_cell(self) -> None:
        run = self.cell("p(1).\n\n?- member(X, [1, a]),\n   Y is X + 1.\n?- writeln(never).")
        self.assertEqual((run.answers, run.stream("stdout"), run.reply["status"]), (["X = 1\nY = 2"], "", "error"))
        self.assertIn("--> cell[1]:4:4\n  |\n4 |    Y is X + 1.\n  |    ^^^^^^^^^^", run.error)

    def test_messages_have_colours_that_the_dark_theme_shows(self) -> None:
        run = self.cell("p(Alone).\n?- X is foo + 1.")
        [warning], [error] = run.of("stream"), run.reply["traceback"]
        self.assertIn("\x1b[31m^^^", error)
        for message in [warning["text"], error]:
            self.assertIn("\x1b[34m", message)
            self.assertNotRegex(message, "\x1b\\[9[0-7]m")

    def test_the_last_caller_is_the_query(self) -> None:
        self.assertIn("called from the query at cell[1]:2: f(_)", self.cell("f(X) :- X is foo + 1.\n?- f(_).").error)

    def test_each_kind_of_error_has_its_cell_line_and_column(self) -> None:
        self.cell("\nf(X) :- X is foo + 1.")
        for code, place in [
            ("?- f(X).", "cell[1]:2:"),
            ("\n  ?- f(,).", "cell[3]:2:8"),
            ("?- true.\np(1 2).", "cell[4]:2:5"),
            ('%%gazprea\ninteger n = 1;\nn = "x";', "cell[5]:3:5"),
            ("%%swi\n?- true. nothing(1).", "cell[6]:2:10"),
        ]:
            run = self.cell(code)
            self.assertIn(f"--> {place}", run.error)
            self.assertNotIn("[user]", run.error)

    def test_an_error_calls_off_the_cells_sent_with_it(self) -> None:
        for stop_on_error, status in [(True, "aborted"), (False, "ok")]:
            first = self.client.execute("?- read(_), throw(oops).", stop_on_error=stop_on_error)
            second = self.client.execute("?- true.")
            self.client.get_stdin_msg()
            self.client.input("go.")
            self.assertEqual([self.reply_to(it)["status"] for it in (first, second)], ["error", status])


class Displays(KernelCase):
    def cells_of(self, query: str) -> list[list[str]]:
        [display] = self.cell(query).displays
        rows = ElementTree.fromstring(display["text/html"]).iter("tr")
        return [[cell.text or "" for cell in row] for row in rows]

    def test_show_makes_trees_and_tables(self) -> None:
        tree = [["a", "dict", "in"], ["b", "integer", "1"], ["c", "atom", "x"]]
        self.assertEqual(self.cells_of("?- show(out{a:in{b:1}, c:x})."), tree)
        table = [["x", "y"], ["1", "2"], ["3", "4"]]
        self.assertEqual(self.cells_of("?- show([p{x:1, y:2}, p{x:3, y:4}])."), table)

    def test_plain_text_stands_beside_each_display(self) -> None:
        displays = self.cell("?- show(a{b:1}), explain(true), P = f(X, X), draw([P]).").displays
        texts = [
            "a (dict)\n└─ b  integer  1",
            "% nothing to expand; it runs as\n    true.",
            "#1 list: 1 → #2\n#2 P = f: 1 → #3, 2 → #3\n#3 X",
        ]
        self.assertEqual([display["text/plain"] for display in displays], texts)

    def test_redirected_output_is_text(self) -> None:
        run = self.cell("?- with_output_to(string(S), show(a)).")
        self.assertEqual((run.displays, run.answers), ([], ['S = "a\\n"\nyes.']))

    def test_a_programs_text_stays_text(self) -> None:
        markup = "<i a=b>&lt;</i>"
        record = f"'{markup}'{{'{markup}':\"{markup}\"}}"
        goals = f"show({record}), show([{record}, {record}]), explain(_ = {record}.'{markup}'), draw({record})"
        displays = self.cell(f"?- {goals}.").displays
        self.assertEqual(len(displays), 4)
        for display in displays:
            root = ElementTree.fromstring(display.get("text/html") or display["image/svg+xml"])
            self.assertIn(markup, "".join(root.itertext()))
            self.assertEqual([it for it in root.iter() if it.tag.rpartition("}")[2] == "i"], [])


class Typing(KernelCase):
    def completions(self, code: str) -> tuple[str, list[str]]:
        """What is replaced at the `|`, and by what."""
        reply = self.reply_to(self.client.complete(code.replace("|", ""), code.index("|")))
        return code[reply["cursor_start"] : reply["cursor_end"]], reply["matches"]

    def help_at(self, code: str) -> str:
        reply = self.reply_to(self.client.inspect(code.replace("|", ""), code.index("|")))
        self.assertEqual(reply["found"], bool(reply["data"]))
        return str(reply["data"].get("text/plain", ""))

    def test_completion_knows_fields_predicates_and_notations(self) -> None:
        self.cell(":- local struct(person(name, age)), struct(pet(kind)).\nzebra_count(0).")
        self.assertEqual(self.completions("p('😀é').\n?- P = person{name:x, |}."), ("", ["age:"]))
        self.assertEqual(self.completions("?- P = pet{}.\n?- P = person{}, X = P.|"), ("", ["age", "name"]))
        self.assertEqual(self.completions("?- P = person{}, X = P ^ n|"), ("n", ["name"]))
        self.assertEqual(self.completions("%%swi\n?- X = '😀', zeb|."), ("zeb", ["zebra_count"]))
        self.assertEqual(self.completions("%%gazprea\n1 -> std_o|"), ("std_o", ["std_output"]))
        self.assertEqual(self.completions("%%m|"), ("%%m", ["%%mercury"]))

    def test_inspection_describes_what_is_at_the_cursor_or_around_it(self) -> None:
        self.cell(":- local struct(person(name, age:integer)).\nlikes(a, b).\nlikes(b, c).")
        self.assertIn("sort(+", self.help_at("?- so|rt(L, S)."))
        self.assertEqual(self.help_at("?- likes(f(x), [Y, |"), "likes/2 has 2 clauses, at cell[1]:2\n")
        self.assertRegex(self.help_at("?- P = person{|"), r"struct\(person\(name, age ?: ?integer\)\)")
        self.assertEqual(self.help_at("?- nothing|"), "")

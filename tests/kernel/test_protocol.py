"""Jupyter's own tests of a kernel, and the example notebook."""

import unittest

import jupyter_kernel_test
import nbformat
from nbclient import NotebookClient

from support import PATIENCE, PROJECT


class Protocol(jupyter_kernel_test.KernelTests):
    kernel_name = "reclipse"
    language_name = "prolog"
    file_extension = ".ecl"
    code_hello_world = '?- writeln("hello, world").'
    code_stderr = "?- writeln(error, oops)."
    code_generate_error = "?- X is foo + 1."
    code_inspect_sample = "append"
    completion_samples = [{"text": "?- update_str", "matches": {"update_struct"}}]
    complete_code_samples = ["p(1).", "?- p(X).\n", "", "%%gazprea\ninteger n = 1;", "%%swi\n:- table p/1."]
    incomplete_code_samples = ["p(X) :-", "?- X = 'a.", "p(1).\n?- p(X)", "%%swi", "%%gazprea\nloop {"]
    invalid_code_samples = ["p(1 2).", "?- X = )."]
    code_execute_result = [{"code": "?- X is 6 * 7.", "result": "X = 42\nyes."}]
    code_display_data = [
        {"code": "?- show(a{b:1}).", "mime": "text/html"},
        {"code": "?- explain(X = D.key).", "mime": "text/html"},
        {"code": "?- draw(f(X, X)).", "mime": "image/svg+xml"},
    ]


class Example(unittest.TestCase):
    def test_the_tour_runs_twice_with_the_same_results(self) -> None:
        notebook = nbformat.read(PROJECT / "examples/tour.ipynb", as_version=4)
        notebook.cells += nbformat.read(PROJECT / "examples/tour.ipynb", as_version=4).cells
        NotebookClient(notebook, timeout=PATIENCE).execute()
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        shown = [it.get("text") or it.get("evalue") or it.data["text/plain"] for it in outputs]
        self.assertEqual(shown[: len(shown) // 2], shown[len(shown) // 2 :])
        self.assertEqual([output for output in outputs if output.get("name") == "stderr"], [])
        self.assertEqual(sum("image/svg+xml" in output.get("data", {}) for output in outputs), 4)
        for result in ["Who = ann ;\nWho = cy", "Mean = 32", "point(11, 2)", "Size(width: 20, height: 3)", ".aeg"]:
            self.assertIn(result, "\n".join(shown))

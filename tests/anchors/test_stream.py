import inspect
import pickle

import pyarrow as pa
import pytest

import killick


@pytest.mark.parametrize("name", ["find_mums", "find_mems", "find_xmismatch", "game_filter"])
def test_a_finder_is_an_ordinary_function_that_returns_a_table(name):
    function = getattr(killick, name)
    signature = inspect.signature(function)
    assert (function.__name__, signature.return_annotation) == (name, pa.Table)
    assert list(signature.parameters)[:2] == ["a", "b"]
    assert "min_length" in signature.parameters
    assert function.__doc__
    assert pickle.loads(pickle.dumps(function)) is function

from tests.report.conftest import make

__all__ = ["make"]

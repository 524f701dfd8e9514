import io

import pytest

import fasttree as ft


def _csv(text, **options):
    return ft.read(io.StringIO(text), **options)


def _pandas(text, **options):
    return ft.as_graph(pytest.importorskip("pandas").read_csv(io.StringIO(text)), **options)


def _polars(text, **options):
    return ft.as_graph(pytest.importorskip("polars").read_csv(text.encode()), **options)


def _parquet(text, **options):
    file = io.BytesIO()
    table = pytest.importorskip("pyarrow.csv").read_csv(io.BytesIO(text.encode()))
    pytest.importorskip("pyarrow.parquet").write_table(table, file)
    return ft.read(io.BytesIO(file.getvalue()), **options)


@pytest.fixture(params=[_csv, _pandas, _polars, _parquet])
def load_table(request):
    """Reads a CSV with a header: as it is, or by way of a frame or of Parquet."""
    return request.param

import gep
from gep.report.export.documents import document
from tests.chronological_cases import small_case


def test_the_documents_and_charts_take_a_chronological_plan():
    case = small_case()
    plan = gep.evaluate(case, [[2, 1, 1, 1], [1, 2, 0, 0]])
    result = gep.Result("feasible", "evaluate", plan)
    assert b"Level of Dam" in document(".html", case, result)
    assert document(".xlsx", case, result).startswith(b"PK")
    assert not {"Line", "Export"} & {bar.name for bar in gep.charts(case, plan)["capacity"].data}

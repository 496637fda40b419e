"""How sections and results show themselves in a notebook: a picture and a table."""

from matplotlib.figure import Figure

from .answers import answers
from .plots.cross_section import draw_section
from .plots.style import styled
from .printer import Printer
from .report.page import picture, templates
from .subjects import Subject, focus, solution_of
from .tables import Table, checks_table, reactions_table, section_table


@styled()
def html(subject: Subject) -> str:
    solution = solution_of(subject)
    shown, say = focus(solution), Printer(solution._problem.units)
    figure = Figure((5, 4.9), layout="constrained")
    draw_section(
        figure.subplots(), solution.section, say, shown.field, shown.result, torsion=solution.torsion
    )
    tables = [Table("", (), answers(solution, shown)), checks_table(solution, say)]
    tables.append(
        reactions_table(shown.result, say) if shown.result else section_table(solution.section, say, solution)
    )
    template = templates().get_template("notebook.html")
    return template.render(picture=picture(figure, "The section"), tables=tables, warnings=solution.warnings)

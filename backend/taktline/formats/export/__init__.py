"""Files to hand on: a line as a workbook, the template, a balance as a workbook or flat CSV, a comparison."""

from taktline.formats.export.balance_table import balance_csv
from taktline.formats.export.balance_workbook import balance_workbook
from taktline.formats.export.comparison_workbook import comparison_workbook
from taktline.formats.export.line_workbook import line_workbook
from taktline.formats.export.template import template_workbook

__all__ = ["balance_csv", "balance_workbook", "comparison_workbook", "line_workbook", "template_workbook"]

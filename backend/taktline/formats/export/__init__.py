"""Files to hand on: a line as a workbook, the template, and a balance as a workbook or flat CSV."""

from taktline.formats.export.balance_table import balance_csv
from taktline.formats.export.balance_workbook import balance_workbook
from taktline.formats.export.line_workbook import line_workbook
from taktline.formats.export.template import template_workbook

__all__ = ["balance_csv", "balance_workbook", "line_workbook", "template_workbook"]

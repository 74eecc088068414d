"""The variants that matter on a line: derived from orders, and merged where they are the same work."""

from taktline.analysis.variants.from_orders import variants_from_orders
from taktline.analysis.variants.merging import merge_variants

__all__ = ["merge_variants", "variants_from_orders"]

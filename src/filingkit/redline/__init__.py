"""Takes an old and a new document tree, and gives one tree in which what differs is marked.

It knows nothing of contracts or of output formats. `blocks` pairs rules and clauses, `tables` rows and columns, and
`passages` words; `align` and `matching` choose the pairs.

A paragraph of the result keeps its origin. That is the new text's, unless the paragraph is deleted whole. Origins
play no part in what is compared.
"""

from filingkit.redline.abridge import abridge
from filingkit.redline.blocks import compare
from filingkit.redline.marks import accept, has_marks, reject

__all__ = ["abridge", "accept", "compare", "has_marks", "reject"]

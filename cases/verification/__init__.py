"""Every closed form, published table, experiment and independent program that the product is checked against.

`femodels verify`, the tests and docs/verification.md all come from the one list in `catalog`.
"""

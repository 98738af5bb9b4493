"""The tables of a case file, checked at the edge and turned into SI."""

"""Writes a model and an analysis as a plain OpenSeesPy script."""

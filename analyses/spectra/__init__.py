"""Spectra of ground motions, and design spectra."""

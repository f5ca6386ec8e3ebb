"""Fitting a scene to images."""

"""Scenes as data: objects, constraints, files and generated examples."""

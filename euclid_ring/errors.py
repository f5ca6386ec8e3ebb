"""The error for algebra that has no geometric meaning."""


class GeometryError(TypeError, ValueError):
    """An operation was given the wrong kind of object, or one it is not defined for."""

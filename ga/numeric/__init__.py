"""Numeric geometric algebra."""

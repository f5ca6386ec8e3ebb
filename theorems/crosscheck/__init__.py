"""Independent opinions on a verdict, and whether they agree."""

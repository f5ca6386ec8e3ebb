"""Finding the theorems of a figure, and proving them."""

"""The proof methods, one folder for each."""

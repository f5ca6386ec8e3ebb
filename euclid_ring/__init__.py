"""Points, vectors and their products; constructions and predicates."""

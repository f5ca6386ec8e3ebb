"""The `products` method: angle and ratio chasing as products of vectors."""

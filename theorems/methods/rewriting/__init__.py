"""The `rewriting` method: eliminate constructed points, and normalise in inner products and brackets."""

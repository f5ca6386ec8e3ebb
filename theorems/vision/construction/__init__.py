"""Constructive orders: terms in join, meet and orthinf, and the search for them."""

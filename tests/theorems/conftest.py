import euclid_ring

# Some tests evaluate text in `vars(euclid_ring)`, which holds only the names that have been loaded.
for name in euclid_ring.__all__:
    getattr(euclid_ring, name)

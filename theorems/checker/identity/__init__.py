"""The replay of identities of Clifford algebra. To read it, start at `certificate.py`."""

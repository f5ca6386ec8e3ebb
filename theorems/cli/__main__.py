"""`python -m theorems.cli` is `gaprove`."""

from theorems.cli import main

if __name__ == "__main__":
    main(prog_name="gaprove")

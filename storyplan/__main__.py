"""`python -m storyplan` is the `storyplan` command."""

from storyplan.cli import main

if __name__ == "__main__":
    main()

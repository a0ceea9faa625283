"""`python -m capcenter` is the `capcenter` command."""

from capcenter.cli.main import main

if __name__ == "__main__":
    main()

"""`python -m uhfplanner`."""

from uhfplanner.cli import main

raise SystemExit(main())

"""`python -m tt` is the `tt` command."""

import sys

from tt.cli.main import main

sys.exit(main())

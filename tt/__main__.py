"""`python -m tt` is the `tt` command."""

import sys

from tt.frontend.cli import main

sys.exit(main())

"""Where the frozen program starts."""

from navtexdesk.cli.main import main

main()

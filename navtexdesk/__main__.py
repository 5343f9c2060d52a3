from navtexdesk.cli.main import main

main()

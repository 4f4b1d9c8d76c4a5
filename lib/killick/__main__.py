from killick.cli.console import killick

killick()

"""The command line: how options are declared, parsed and run."""

"""As `solvwatch.cli.commands`. All are loaded for any command, so the rules wait until one runs."""

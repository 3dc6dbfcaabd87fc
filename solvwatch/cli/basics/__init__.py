"""What every command uses: options, output and exit codes."""

"""What comes out: verdicts, audits, designs, their diagrams, and the archive in a report."""

"""What a contract is: its terms, the kinds of contract, quantities and schedules. It reads no files."""

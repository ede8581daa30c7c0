"""Takes a document that filingkit did not write, and gives what it states of each contract."""
